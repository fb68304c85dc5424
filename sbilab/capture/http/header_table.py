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
_LOST: _Field = (None, "")
_ENTRY_OVERHEAD = 32
# A sender never refers to an entry that it has evicted, so a table that is too large does no harm.
# If it is too small, the oldest entries count as lost.
_USUAL_SIZE, _LARGEST_SIZE = 4096, 65_536
_LONGEST_CACHED = 200
_MOST_FIELDS = 1000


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
        at, is_whole = 0, True
        try:
            for _ in range(_MOST_FIELDS):
                if at >= len(block):
                    return headers, is_whole
                first = block[at]
                if first & 0x80:
                    index, at = _integer(block, at, 7)
                    name, value = self._entry(index)
                elif first & 0xE0 == 0x20:
                    size, at = _integer(block, at, 5)
                    self._limit = max(self._limit, min(size, _LARGEST_SIZE))
                    continue
                else:
                    index, at = _integer(block, at, 6 if first & 0x40 else 4)
                    name, at = (self._entry(index)[0], at) if index else _name(block, at)
                    value, at = _string(block, at)
                    if first & 0x40:
                        self._add(name, value)
                if name is None:
                    is_whole = False
                else:
                    add_header(headers, name, value)
        except (HPACKError, IndexError):
            pass
        self.forget()
        return headers, False

    def _entry(self, index: int) -> _Field:
        if not index:
            raise IndexError
        if index <= len(_STATIC):
            return _STATIC[index - 1]
        index -= len(_STATIC) + 1
        return self._entries[index] if index < len(self._entries) else _LOST

    def _add(self, name: str | None, value: str) -> None:
        self._entries.appendleft((name, value))
        self._size += _ENTRY_OVERHEAD + len(name or "") + len(value)
        while self._size > self._limit:
            name, value = self._entries.pop()
            self._size -= _ENTRY_OVERHEAD + len(name or "") + len(value)


def _integer(block: bytes, at: int, bits: int) -> tuple[int, int]:
    mask = (1 << bits) - 1
    if (value := block[at] & mask) < mask:
        return value, at + 1
    value, used = decode_integer(block[at : at + 6], bits)
    return value, at + used


def _name(block: bytes, at: int) -> tuple[str, int]:
    name, at = _string(block, at)
    return name.lower(), at


def _string(block: bytes, at: int) -> tuple[str, int]:
    is_coded = block[at] & 0x80
    size, at = _integer(block, at, 7)
    raw = block[at : at + size]
    if len(raw) < size:
        raise IndexError
    if not is_coded:
        return raw.decode("latin-1"), at + size
    return (_decoded if size <= _LONGEST_CACHED else _decoded.__wrapped__)(raw), at + size


@lru_cache(maxsize=4096)
def _decoded(raw: bytes) -> str:
    return decode_huffman(raw).decode("latin-1")
