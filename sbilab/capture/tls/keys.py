"""The secrets of an SSLKEYLOGFILE (RFC 9850), by the random number of each ClientHello."""

import re

LARGEST_KEY_LOG = 256 * 2**20
MASTER, CLIENT_TRAFFIC, SERVER_TRAFFIC = (
    b"CLIENT_RANDOM",
    b"CLIENT_TRAFFIC_SECRET_0",
    b"SERVER_TRAFFIC_SECRET_0",
)

_MOST_SECRETS = 1_000_000
_LINE = re.compile(
    rb"^[ \t]*(%b|%b|%b)[ \t]+([0-9A-Fa-f]{64})[ \t]+((?:[0-9A-Fa-f]{2}){32,48})[ \t\r]*$"
    % (MASTER, CLIENT_TRAFFIC, SERVER_TRAFFIC),
    re.M,
)


class KeyLog:
    def __init__(self) -> None:
        self._secrets: dict[bytes, bytes] = {}

    def __len__(self) -> int:
        return len(self._secrets)

    def add(self, text: bytes) -> int:
        """Returns the number of secrets in the text."""
        found = 0
        for line in _LINE.finditer(text):
            found += 1
            if len(self._secrets) < _MOST_SECRETS:
                key = line[1] + bytes.fromhex(line[2].decode())
                self._secrets[key] = bytes.fromhex(line[3].decode())
        return found

    def get(self, label: bytes, client_random: bytes) -> bytes | None:
        return self._secrets.get(label + client_random)
