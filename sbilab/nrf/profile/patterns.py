"""Compares the regular expressions (ECMA-262) in profiles and subscriptions with each other."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice

from sbilab.common.patterns import fullmatch, is_usable, whole_text_matcher

_MOST_EXAMPLES = 64
_LONGEST_EXAMPLE = 255
_TOKEN = re.compile(
    r"(?P<atom>\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?:)?|.)(?:\{(?P<times>[0-9]{1,3})[,0-9]*\}|[*+?])?\??"
)
# The example text for an anchor, a wildcard or a character class.
_EXAMPLE_OF = {"^": "", "$": "", ".": "0", r"\d": "0", r"\w": "0", r"\S": "0"}
_LOWEST_FIRST = "0123456789ABCDEFabcdefghijklmnopqrstuvwxyzGHIJKLMNOPQRSTUVWXYZ-_.@"


@lru_cache(maxsize=256)
def any_of(patterns: tuple[str, ...]) -> Callable[[str], bool]:
    """Whether one of the patterns matches a whole text. They are joined into few automata."""
    joined = "|".join(f"(?:{one})" for one in patterns)
    if len(patterns) > 1 and not is_usable(f"^(?:{joined})$"):
        first, second = (
            any_of(patterns[: len(patterns) // 2]),
            any_of(patterns[len(patterns) // 2 :]),
        )
        return lambda text: first(text) or second(text)
    return whole_text_matcher(joined) if patterns else lambda _: False


def candidates(pattern: str) -> tuple[str, ...]:
    """Texts that the pattern may match. A plain name is often given with unescaped dots."""
    return pattern.strip("^$").replace("\\", ""), *examples(pattern)


def overlap(some: Sequence[str], others: Sequence[str]) -> bool:
    """Whether two of the patterns are equal, or both match an example that is made from one."""
    in_some, in_others = any_of(tuple(some)), any_of(tuple(others))
    return not set(some).isdisjoint(others) or any(
        in_some(text) and in_others(text) for one in (*some, *others) for text in candidates(one)
    )


@lru_cache(maxsize=1024)
def examples(pattern: str) -> tuple[str, ...]:
    """Roughly the lowest text that each alternative matches. The caller has to confirm a match."""
    outer: list[tuple[list[str], list[str]]] = []
    finished: list[str] = []
    growing = [""]
    for token in _TOKEN.finditer(pattern):
        atom = token["atom"]
        if atom.startswith("("):
            outer.append((finished, growing))
            finished, growing = [], [""]
        elif atom == "|":
            finished, growing = finished + growing, [""]
        else:
            if atom == ")" and outer:
                endings = finished + growing
                finished, growing = outer.pop()
            else:
                endings = [_lowest(atom)]
            times = int(token["times"] or 1)
            longer = (text + ending * times for text in growing for ending in endings)
            growing = [text[:_LONGEST_EXAMPLE] for text in islice(longer, _MOST_EXAMPLES)]
    return tuple(finished + growing)[:_MOST_EXAMPLES]


def _lowest(atom: str) -> str:
    if atom.startswith("["):
        return next((character for character in _LOWEST_FIRST if fullmatch(atom, character)), "")
    return _EXAMPLE_OF.get(atom, atom[-1])
