"""Derives the keys of one direction, and decrypts its records.

RFC 8446 clauses 5.2 and 7; RFC 5246 clauses 5, 6.2.3 and 6.3; RFC 5288, 7366 and 7905.
"""

import hmac
import struct
from typing import Literal, NamedTuple, Protocol

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.ciphers.aead import AESCCM, AESGCM, ChaCha20Poly1305
from cryptography.hazmat.primitives.kdf.hkdf import HKDFExpand

APPLICATION_DATA = 23
_TAG = 16


class Suite(NamedTuple):
    mode: Literal["gcm", "ccm", "chacha", "cbc"]
    key_size: int
    hash: str = "sha256"
    # Of CBC only.
    mac: str = ""


SUITES_13 = {
    0x1301: Suite("gcm", 16),
    0x1302: Suite("gcm", 32, "sha384"),
    0x1303: Suite("chacha", 32),
    0x1304: Suite("ccm", 16),
}
# Each with RSA, DHE-RSA, ECDHE-ECDSA and ECDHE-RSA. The key log makes the key exchange irrelevant.
SUITES_12 = {
    number: suite
    for suite, numbers in {
        Suite("gcm", 16): (0x009C, 0x009E, 0xC02B, 0xC02F),
        Suite("gcm", 32, "sha384"): (0x009D, 0x009F, 0xC02C, 0xC030),
        Suite("chacha", 32): (0xCCAA, 0xCCA9, 0xCCA8),
        Suite("cbc", 16, mac="sha1"): (0x002F, 0x0033, 0xC009, 0xC013),
        Suite("cbc", 32, mac="sha1"): (0x0035, 0x0039, 0xC00A, 0xC014),
        Suite("cbc", 16, mac="sha256"): (0x003C, 0x0067, 0xC023, 0xC027),
        Suite("cbc", 32, mac="sha256"): (0x003D, 0x006B),
        Suite("cbc", 32, "sha384", "sha384"): (0xC024, 0xC028),
    }.items()
    for number in numbers
}
_AEADS: dict[str, type[AESGCM | AESCCM | ChaCha20Poly1305]] = {
    "gcm": AESGCM,
    "ccm": AESCCM,
    "chacha": ChaCha20Poly1305,
}
_MAC_SIZES = {"": 0, "sha1": 20, "sha256": 32, "sha384": 48}


class Decrypter(Protocol):
    def decrypt(self, record: bytes, number: int) -> bytes | None:
        """The application data in a whole record. None if the key or the number is not its own."""

    def updated(self) -> "Decrypter | None":
        """The decrypter for the records after a KeyUpdate."""


class Tls13:
    def __init__(self, suite: Suite, secret: bytes) -> None:
        self._suite, self._secret = suite, secret
        self._aead = _AEADS[suite.mode](self._expand(b"key", suite.key_size))
        self._iv = int.from_bytes(self._expand(b"iv", 12))

    def decrypt(self, record: bytes, number: int) -> bytes | None:
        try:
            inner = self._aead.decrypt((self._iv ^ number).to_bytes(12), record[5:], record[:5])
        except InvalidTag:
            return None
        inner = inner.rstrip(b"\0")
        return inner[:-1] if inner[-1:] == bytes([APPLICATION_DATA]) else b""

    def updated(self) -> "Tls13":
        return Tls13(self._suite, self._expand(b"traffic upd", len(self._secret)))

    def _expand(self, label: bytes, size: int) -> bytes:
        info = struct.pack("!HB", size, len(label) + 6) + b"tls13 " + label + b"\0"
        algorithm = hashes.SHA384() if self._suite.hash == "sha384" else hashes.SHA256()
        return HKDFExpand(algorithm, size, info).derive(self._secret)


class Tls12:
    """`randoms` is the server's and then the client's."""

    def __init__(
        self, suite: Suite, master: bytes, randoms: bytes, *, is_server: bool, mac_is_last: bool
    ) -> None:
        self._suite, self._mac_is_last = suite, mac_is_last
        sizes = (_MAC_SIZES[suite.mac], suite.key_size, {"gcm": 4, "chacha": 12}.get(suite.mode, 0))
        block = _prf(master, b"key expansion" + randoms, 2 * sum(sizes), suite.hash)
        starts = (2 * sum(sizes[:n]) + is_server * size for n, size in enumerate(sizes))
        self._mac_key, self._key, self._iv = (
            block[start : start + size] for start, size in zip(starts, sizes, strict=True)
        )
        self._aead = None if suite.mode == "cbc" else _AEADS[suite.mode](self._key)

    def decrypt(self, record: bytes, number: int) -> bytes | None:
        prefix, data = number.to_bytes(8) + record[:3], record[5:]
        if self._aead is None:
            return self._decrypt_blocks(prefix, data)
        if self._suite.mode == "gcm":
            nonce, data = self._iv + data[:8], data[8:]
        else:
            nonce = (int.from_bytes(self._iv) ^ number).to_bytes(12)
        if len(data) < _TAG:
            return None
        try:
            return self._aead.decrypt(nonce, data, prefix + (len(data) - _TAG).to_bytes(2))
        except InvalidTag:
            return None

    def updated(self) -> None:
        return None

    def _decrypt_blocks(self, prefix: bytes, data: bytes) -> bytes | None:
        size = len(self._mac_key)

        def verified(signed: bytes) -> bytes | None:
            text, mac = signed[:-size], signed[-size:]
            right = hmac.digest(
                self._mac_key, prefix + len(text).to_bytes(2) + text, self._suite.mac
            )
            return text if mac == right else None

        blocks = verified(data) if self._mac_is_last else data
        if blocks is None or len(blocks) < 32 or len(blocks) % 16:
            return None
        cipher = Cipher(algorithms.AES(self._key), modes.CBC(blocks[:16]))
        padded = cipher.decryptor().update(blocks[16:])
        text = padded[: -padded[-1] - 1]
        return text if self._mac_is_last else verified(text)


def _prf(secret: bytes, seed: bytes, size: int, algorithm: str) -> bytes:
    result, link = b"", seed
    while len(result) < size:
        link = hmac.digest(secret, link, algorithm)
        result += hmac.digest(secret, link + seed, algorithm)
    return result
