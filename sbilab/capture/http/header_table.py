"""Decodes HTTP/2 header blocks (RFC 7541) with a table that may lack its older entries.

`hpack.Decoder` refuses a block that refers to such an entry, so only its parts are used here.
"""

from collections import deque
from functools import lru_cache

from hpack import HPACKError
from hpack.hpack import decode_integer
from hpack.huffman_table import decode_huffman
from hpack.table import HeaderTable as _Standard

from sbilab.capture.exchanges import add_header

# The name is None if it came from an entry that was lost.
_Field = tuple[str | None, str]

_STATIC: list[_Field] = [(name.decode(), value.decode()) for name, value in _Standard.STATIC_TABLE]
_STATIC_SIZE = len(_STATIC)
_LOST: _Field = (None, "")
_ENTRY_OVERHEAD = 32
# A sender never refers to an entry that it has evicted, so a table that is too large does no harm.
# If it is too small, the oldest entries count as lost.
_USUAL_SIZE, _LARGEST_SIZE = 4096, 65_536
_LONGEST_CACHED = 200
# One byte can repeat a long entry, so a repeated header needs a limit of its own.
_LONGEST_LIST = 16_384


class HeaderTable:
    """An index counts from the newest entry, so what was added after a loss is still right."""

    __slots__ = ("_entries", "_limit", "_size")

    def __init__(self, *, from_start: bool) -> None:
        self._entries: deque[_Field] = deque()
        self._size = 0
        self._limit = _USUAL_SIZE if from_start else 4 * _USUAL_SIZE

    def forget(self) -> None:
        self._entries.clear()
        self._size = 0

    def decode(self, block: bytes) -> tuple[dict[str, str], bool]:
        """The headers that are known, and whether they are all. A damaged block ends the table."""
        headers: dict[str, str] = {}
        entries, at, end, is_whole = self._entries, 0, len(block), True
        # This runs for every header, so the usual cases make no call.
        try:
            while at < end:
                first = block[at]
                at += 1
                if first & 0x80:
                    index, literal = first & 0x7F, False
                    if index == 0x7F:
                        index, at = _long_integer(block, at - 1, 7)
                elif first & 0xE0 == 0x20:
                    size, at = _long_integer(block, at - 1, 5)
                    self._limit = max(self._limit, min(size, _LARGEST_SIZE))
                    continue
                else:
                    mask = 0x3F if first & 0x40 else 0x0F
                    index, literal = first & mask, True
                    if index == mask:
                        index, at = _long_integer(block, at - 1, mask.bit_length())
                if index > _STATIC_SIZE:
                    index -= _STATIC_SIZE + 1
                    name, value = entries[index] if index < len(entries) else _LOST
                elif index:
                    name, value = _STATIC[index - 1]
                elif literal:
                    name, at = _string(block, at)
                    name = name.lower()
                else:
                    raise IndexError
                if literal:
                    value, at = _string(block, at)
                    if first & 0x40:
                        self._add(name, value)
                if name is None:
                    is_whole = False
                elif name not in headers:
                    headers[name] = value
                elif len(headers[name]) < _LONGEST_LIST:
                    add_header(headers, name, value)
                else:
                    is_whole = False
        except (HPACKError, IndexError):
            self.forget()
            return headers, False
        return headers, is_whole

    def _add(self, name: str | None, value: str) -> None:
        self._entries.appendleft((name, value))
        self._size += _ENTRY_OVERHEAD + len(name or "") + len(value)
        while self._size > self._limit:
            name, value = self._entries.pop()
            self._size -= _ENTRY_OVERHEAD + len(name or "") + len(value)


def _long_integer(block: bytes, at: int, bits: int) -> tuple[int, int]:
    mask = (1 << bits) - 1
    if block[at] & mask == mask and block[at + 1] < 0x80:
        return mask + block[at + 1], at + 2
    value, used = decode_integer(block[at : at + 6], bits)
    return value, at + used


def _string(block: bytes, at: int) -> tuple[str, int]:
    is_coded, size = block[at] & 0x80, block[at] & 0x7F
    size, at = (size, at + 1) if size < 0x7F else _long_integer(block, at, 7)
    raw = block[at : at + size]
    if len(raw) < size:
        raise IndexError
    if not is_coded:
        return raw.decode("latin-1"), at + size
    return (_decoded if size <= _LONGEST_CACHED else _decoded.__wrapped__)(raw), at + size


@lru_cache(maxsize=4096)
def _decoded(raw: bytes) -> str:
    return decode_huffman(raw).decode("latin-1")
