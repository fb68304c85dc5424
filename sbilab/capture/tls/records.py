"""Reads the records of a TLS connection, and feeds their plain text to another reader."""

import re
import struct
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sbilab.capture.omissions import Omission, Omissions
from sbilab.capture.tcp.streams import SEQUENCE_MASK, Chunk, Connection, StreamReader
from sbilab.capture.tls import keys
from sbilab.capture.tls.ciphers import (
    APPLICATION_DATA,
    SUITES_12,
    SUITES_13,
    Decrypter,
    Tls12,
    Tls13,
)

# The type, the version, and the upper byte of a length of at most 18,432.
RECORD = re.compile(rb"[\x14-\x17]\x03[\x00-\x03][\x00-\x48]")

_HANDSHAKE, _CLIENT_HELLO, _SERVER_HELLO = 22, 1, 2
_ENCRYPT_THEN_MAC, _SUPPORTED_VERSIONS = 22, 43
# The start of the random number that marks a HelloRetryRequest (RFC 8446 clause 4.1.3).
_RETRY = bytes.fromhex("cf21ad74e59a6111")
# After a loss, so many record numbers are tried. After so many failures in a row, none is.
_MOST_LOST, _MOST_FAILURES = 256, 32


@dataclass(slots=True)
class _Side:
    buffer: bytes = b""
    # The packets of the record in the buffer, without their data.
    chunks: list[Chunk] = field(default_factory=list)
    in_step: bool = True
    decrypter: Decrypter | None = None
    number: int = 0
    after_gap: bool = False
    has_decrypted: bool = False
    failures: int = 0


class TlsReader:
    """Only application data is decrypted. The handshake of TLS 1.3 has keys of its own, so its
    records fail, and the first that does not is record 0.
    """

    def __init__(
        self,
        connection: Connection,
        key_log: keys.KeyLog,
        omissions: Omissions,
        reader_for: Callable[[Connection], StreamReader],
    ) -> None:
        self._key_log = key_log
        self._omissions = omissions
        self._inner = reader_for(replace(connection, from_start=(True, True)))
        self._sides = (_Side(), _Side())
        self._client_random = b""
        # Why the connection cannot be read, as far as is known yet.
        self._obstacle: Omission | None = Omission.TLS_NO_HANDSHAKE
        self._first_frame = 0

    def feed(self, chunk: Chunk) -> None:
        side = self._sides[chunk.side]
        self._first_frame = self._first_frame or chunk.frame
        if not side.in_step:
            if not RECORD.match(chunk.data):
                return
            side.in_step = True
        data, at, known = side.buffer + chunk.data, 0, len(side.buffer)
        side.chunks.append(chunk._replace(data=b""))
        while len(data) - at >= 5:
            if not RECORD.match(data, at):
                self.lose(chunk.side, None)
                return
            end = at + 5 + int.from_bytes(data[at + 3 : at + 5])
            if end > len(data):
                break
            if data[at] == APPLICATION_DATA:
                self._decrypt(side, data[at:end])
            elif data[at] == _HANDSHAKE and self._obstacle is Omission.TLS_NO_HANDSHAKE:
                self._hello(chunk.side, data[at + 5 : end])
            at = end
            side.chunks = [chunk._replace(data=b"", seq=(chunk.seq + at - known) & SEQUENCE_MASK)]
        side.buffer = data[at:]
        if not side.buffer:
            side.chunks = []

    def lose(self, side: int, size: int | None) -> None:
        state = self._sides[side]
        state.buffer, state.chunks, state.in_step, state.after_gap = b"", [], False, True
        if state.has_decrypted:
            self._inner.lose(side, None)

    def end(self, side: int) -> None:
        self._inner.end(side)

    def close(self) -> None:
        if not any(side.has_decrypted for side in self._sides):
            # A handshake alone has a record or a few that are not ours to decrypt.
            has_data = all(side.failures > 1 for side in self._sides) or any(
                side.failures and isinstance(side.decrypter, Tls12) for side in self._sides
            )
            if obstacle := self._obstacle or (has_data and Omission.TLS_WRONG_KEYS):
                self._omissions.add(obstacle, self._first_frame)
        self._inner.close()

    def _hello(self, side: int, message: bytes) -> None:
        random = message[6:38]
        if len(random) < 32:
            return
        if message[0] == _CLIENT_HELLO:
            self._client_random = random
        elif message[0] == _SERVER_HELLO and self._client_random and random[:8] != _RETRY:
            try:
                self._obstacle = self._derive(side, message, random)
            except (IndexError, struct.error):
                self._obstacle = Omission.TLS_CIPHER

    def _derive(self, server: int, hello: bytes, random: bytes) -> Omission | None:
        at = 39 + hello[38]
        [number], extensions = struct.unpack_from("!H", hello, at), set()
        at, end = at + 5, min(4 + int.from_bytes(hello[1:4]), len(hello))
        while at + 4 <= end:
            kind, size = struct.unpack_from("!HH", hello, at)
            extensions.add(kind)
            at += 4 + size
        is_13 = _SUPPORTED_VERSIONS in extensions
        suite = (SUITES_13 if is_13 else SUITES_12).get(number)
        if suite is None or hello[4:6] != b"\x03\x03":
            return Omission.TLS_CIPHER
        for side, label in ((server, keys.SERVER_TRAFFIC), (1 - server, keys.CLIENT_TRAFFIC)):
            state = self._sides[side]
            secret = self._key_log.get(label if is_13 else keys.MASTER, self._client_random)
            if secret is None:
                return Omission.TLS_NO_KEYS
            if is_13:
                state.decrypter = Tls13(suite, secret)
            else:
                # Record 0 is the Finished message.
                state.number = 1
                state.decrypter = Tls12(
                    suite,
                    secret,
                    random + self._client_random,
                    is_server=side == server,
                    mac_is_last=_ENCRYPT_THEN_MAC in extensions,
                )
        return None

    def _decrypt(self, side: _Side, record: bytes) -> None:
        first, last = side.chunks[0], side.chunks[-1]
        expected = side.number
        text = _open(side, record)
        if text is None:
            side.failures += 1
            is_early_data = (
                bool(self._client_random) and self._obstacle is Omission.TLS_NO_HANDSHAKE
            )
            if side.has_decrypted or (is_early_data and not self._sides[1 - first.side].after_gap):
                self._omissions.add(Omission.TLS_RECORD, last.frame)
                self._inner.lose(first.side, None)
                side.after_gap = True
            if side.has_decrypted or self._obstacle or side.failures > _MOST_FAILURES:
                self._omissions.add_loss(last.time)
            return
        if not side.has_decrypted and side.number != expected + 1:
            self._inner.lose(first.side, None)
        side.has_decrypted, side.after_gap, side.failures = True, False, 0
        # Each packet of the record gets a part of the text, so that all count as its carriers.
        count = min(len(side.chunks), len(text))
        for n, chunk in enumerate(side.chunks[-count:] if count else ()):
            part = text[len(text) * n // count : len(text) * (n + 1) // count]
            self._inner.feed(Chunk(chunk.side, part, chunk.frame, chunk.time, chunk.seq, chunk.ack))


def _open(side: _Side, record: bytes) -> bytes | None:
    """Finds the key and the number of a record, and moves on to the next."""
    decrypter, first = side.decrypter, side.number
    tries = _MOST_LOST if side.after_gap and side.failures < _MOST_FAILURES else 1
    for _ in range(2):
        if decrypter is None:
            break
        for number in range(first, first + tries):
            if (text := decrypter.decrypt(record, number)) is not None:
                side.decrypter, side.number = decrypter, number + 1
                return text
        decrypter, first = decrypter.updated() if side.has_decrypted else None, 0
    return None
