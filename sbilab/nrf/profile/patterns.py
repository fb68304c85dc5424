"""Compares the regular expressions (ECMA-262) in profiles and subscriptions with each other."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import islice

from sbilab.common.patterns import fullmatch

_MOST_EXAMPLES = 64
_LONGEST_EXAMPLE = 255
_TOKEN = re.compile(
    r"(?P<atom>\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?:)?|.)(?:\{(?P<times>[0-9]{1,3})[,0-9]*\}|[*+?])?\??"
)
# The example text for an anchor, a wildcard or a character class.
_EXAMPLE_OF = {"^": "", "$": "", ".": "0", r"\d": "0", r"\w": "0", r"\S": "0"}
_LOWEST_FIRST = "0123456789ABCDEFabcdefghijklmnopqrstuvwxyzGHIJKLMNOPQRSTUVWXYZ-_.@"


def lower_case(pattern: str) -> str:
    """The pattern in lower case, for FQDNs and TACs. Escapes such as `\\D` keep their case.

    Wrapping it in `(?i:...)` instead could push an accepted pattern over the engine's size limit.
    """
    return re.sub(r"(\\.)|[A-Z]", lambda found: found[1] or found[0].lower(), pattern)


def overlap(one: str, other: str, matches: Callable[[str, str], bool] = fullmatch) -> bool:
    """Whether two patterns are equal, or both match an example that is made from one of them."""
    # A plain name is often given as a pattern, with dots that stand for themselves.
    names = [pattern.strip("^$").replace("\\", "") for pattern in (one, other)]
    return one == other or any(
        matches(one, text) and matches(other, text)
        for text in (*names, *examples(one), *examples(other))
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
