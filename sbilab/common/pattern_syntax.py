"""Rewrites an ECMA-262 pattern in the few forms that every regex engine reads alike.

It follows the grammar of ECMA-262 clause B.1.2, which is that of a pattern without flags.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

# The first and the last code point.
Span = tuple[int, int]

_FIRST_WIDE, _LAST = 0x80, 0x10FFFF
_ESCAPE = r"\\(?:x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|c[A-Za-z]|0[0-7]{0,2}|.)"
_TOKEN = re.compile(
    r"(?P<same>[0-9a-z_^$|*+?)]+|\\[bB]|\{[0-9]*,[0-9]+\}|\{[0-9]+,?\})"
    r"|(?P<group>\((?:\?:|\?<[\w$]+>|(?!\?)))"
    rf"|\[(?:\\.|[^\]\\])*\]|{_ESCAPE}|.",
    re.DOTALL,
)
_MEMBER = re.compile(rf"({_ESCAPE}|.)(?:-({_ESCAPE}|.))?", re.DOTALL)
_POSIX_CLASS = re.compile(r"\[:[a-z]{4,6}:\]")
_FLAGGED = re.compile(r"(\\[pPu]\{|\(\?[-ims]+:)|\\.")
# The engine's own translation takes time by the square of the number of escapes such as \d.
_MOST_CLASS_ESCAPES = 32
_CONTROLS = {"b": 8, "t": 9, "n": 10, "v": 11, "f": 12, "r": 13}
_LINE_ENDS = ((10, 10), (13, 13), (0x2028, 0x2029))
_SPACES = (32, 0xA0, 0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000, 0xFEFF)
_CLASSES: dict[str, Sequence[Span]] = {
    r"\d": [(48, 57)],
    r"\w": [(48, 57), (65, 90), (95, 95), (97, 122)],
    r"\s": [(9, 13), (0x2000, 0x200A), *((one, one) for one in _SPACES)],
}


class Simplified(NamedTuple):
    pattern: str
    # What a text has to be turned into before it is matched.
    prepare: Callable[[str], str]


class _Characters(NamedTuple):
    spans: Sequence[Span]
    negated: bool = False


def simplified(pattern: str) -> Simplified:
    """Raises ValueError for some malformed patterns, and leaves the others to the engine.

    An automaton for all of UTF-8 is large, and `.{1,255}` has 255 of them. So each run of
    characters beyond ASCII that the pattern cannot tell apart is replaced by one character.
    """
    if _needs_flags(pattern):
        if sum(map(pattern.lower().count, _CLASSES)) > _MOST_CLASS_ESCAPES:
            raise ValueError(pattern)
        return Simplified(pattern, str)
    tokens = list(_tokens(pattern))
    atoms = {text: _characters(text) for text, is_atom in dict.fromkeys(tokens) if is_atom}
    edges = {edge for one in atoms.values() for low, high in one.spans for edge in (low, high + 1)}
    starts = sorted(edge for edge in edges if _FIRST_WIDE < edge <= _LAST)

    def narrow(code: int) -> int:
        return code if code < _FIRST_WIDE else _FIRST_WIDE + bisect_right(starts, code)

    def as_class(one: _Characters) -> str:
        spans = _complement(one.spans) if one.negated else one.spans
        unused = narrow(_LAST) + 1
        return _written([(narrow(low), narrow(high)) for low, high in spans] or [(unused, unused)])

    def prepare(text: str) -> str:
        return text if text.isascii() else "".join(chr(narrow(ord(one))) for one in text)

    classes = {text: f"[{as_class(one)}]" for text, one in atoms.items()}
    return Simplified(
        "".join(classes[text] if is_atom else text for text, is_atom in tokens), prepare
    )


def _needs_flags(pattern: str) -> bool:
    """Whether it has a form such as `\\p{L}` or `(?i:a)`, which only the engine can read."""
    return any(_FLAGGED.findall(pattern))


@lru_cache(maxsize=1024)
def lower_case(pattern: str) -> str:
    """The pattern for texts in lower case, such as FQDNs and TACs, whose case does not count."""
    if not _needs_flags(pattern):
        try:
            return "".join(_lower(text) if is_atom else text for text, is_atom in _tokens(pattern))
        except ValueError:
            return pattern
    return re.sub(r"(\\[pP]\{[^}]*\}|\\.)|[A-Z]", lambda one: one[1] or one[0].lower(), pattern)


@lru_cache(maxsize=1024)
def _lower(atom: str) -> str:
    if atom == "." or atom.lower() in _CLASSES:
        return atom
    given, negated = _characters(atom)
    capitals = [(max(low, 65), min(high, 90)) for low, high in given if low <= 90 and high >= 65]
    if not capitals:
        return atom
    others = _complement([*_complement(given), *capitals])
    spans = _merged([*others, *((low + 32, high + 32) for low, high in capitals)])
    return f"[{'^' * negated}{_written(spans)}]" if atom[0] == "[" else chr(spans[0][0])


def _tokens(pattern: str) -> Iterator[tuple[str, bool]]:
    """Each part, and whether it stands for one character. Groups lose their names."""
    for token in _TOKEN.finditer(pattern):
        if token[0] in ("(", "[", "\\") and not token["group"]:
            raise ValueError(token[0])
        yield "(?:" if token["group"] else token[0], token.lastgroup is None


@lru_cache(maxsize=1024)
def _characters(atom: str) -> _Characters:
    if atom == ".":
        return _Characters(_LINE_ENDS, negated=True)
    if atom[0] != "[":
        return _Characters(_merged(_spans(atom)))
    if _POSIX_CLASS.search(atom, 1):
        raise ValueError(atom)
    negated, spans = atom[1] == "^", list[Span]()
    for first, last in _MEMBER.findall(atom[1 + negated : -1]):
        if not last:
            spans += _spans(first)
        elif first.lower() in _CLASSES or last.lower() in _CLASSES:
            spans += [*_spans(first), *_spans("-"), *_spans(last)]  # As in [\w-.], it is no range.
        elif _code(first) <= _code(last):
            spans.append((_code(first), _code(last)))
        else:
            raise ValueError(atom)
    return _Characters(_merged(spans), negated)


def _spans(member: str) -> Sequence[Span]:
    if member.lower() in _CLASSES:
        return _CLASSES.get(member) or _complement(_CLASSES[member.lower()])
    return [(_code(member), _code(member))]


def _code(member: str) -> int:
    if len(member) == 1:
        return ord(member)
    kind, rest = member[1], member[2:]
    if kind == "0":
        return int(member[1:], 8)
    if rest:
        return ord(rest) % 32 if kind == "c" else int(rest, 16)
    if kind in _CONTROLS:
        return _CONTROLS[kind]
    if kind.isascii() and kind.isalnum():
        # It is a back-reference, or is meant for another dialect, as \A is.
        raise ValueError(member)
    return ord(kind)


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def _complement(spans: Iterable[Span]) -> list[Span]:
    merged = _merged(spans)
    lows, highs = [0, *(high + 1 for _, high in merged)], [*(low - 1 for low, _ in merged), _LAST]
    return [(low, high) for low, high in zip(lows, highs, strict=True) if low <= high]


def _written(spans: Iterable[Span]) -> str:
    """The inside of a class."""
    ends = (dict.fromkeys(span) for span in spans)
    return "".join("-".join(map(_spelled, one)) for one in ends)


def _spelled(code: int) -> str:
    return chr(code) if code >= _FIRST_WIDE or chr(code).isalnum() else f"\\x{code:02x}"
