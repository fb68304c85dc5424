"""Finds the name that a sender probably meant."""

import difflib
from collections.abc import Iterable
from functools import lru_cache

_LONGEST_NAME = 64
_SEPARATORS = str.maketrans("", "", "-_ ")


def respelt(name: str, others: Iterable[str]) -> str | None:
    """The one of `others` that differs from `name` only in letter case and separators."""
    letters = _letters(name)
    return next((one for one in others if one != name and _letters(one) == letters), None)


def near_name(name: str, known: tuple[str, ...]) -> str | None:
    return _near_name(name, known) if len(name) <= _LONGEST_NAME else None


@lru_cache(1024)  # A client repeats its slip in each request, and the search is slow.
def _near_name(name: str, known: tuple[str, ...]) -> str | None:
    by_letters = {_letters(one): one for one in known if one != name}
    near = difflib.get_close_matches(_letters(name), by_letters, 1, 0.85)
    return by_letters[near[0]] if near else None


def _letters(name: str) -> str:
    return name.translate(_SEPARATORS).lower()
