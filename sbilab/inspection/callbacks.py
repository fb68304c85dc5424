"""Learns the callback URIs that requests announce, to know a notification by its path."""

import contextlib
import json
import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from sbilab.inspection.recent import Recent
from sbilab.judge.judge import Callback

_MEMBER = re.compile(rb'"(\w{1,80})"\s*:\s*("(?:[^"\\]|\\.){1,2000}")')
_URI_NAME = re.compile(r"(?i)callback|cbUri|notif\w*(?:Ur[il]|Dest|Addr)|StatusUri")
# Runtime expressions are spelt in many wrong ways, so only the last name in one counts.
_EXPRESSION = re.compile(r"\{[^}]*?(\w+)\W*?(?:\}(.*))?")
_MOST_PER_PATH, _MOST_PER_BODY = 16, 64
_DEEPEST_SUFFIX = 3


class Announcement(NamedTuple):
    authority: str
    # None if the document does not say which callback the URI is for.
    callback: Callback | None
    # Then these are the ones that it can be for.
    candidates: Sequence[Callback] = ()


class Announcements:
    """A relay changes a request's authority and not its path, so they are found by path."""

    def __init__(self) -> None:
        self._by_path: Recent[str, dict[tuple[str, int], Announcement]] = Recent()

    def learn(self, body: bytes, declared: list[Callback], of_api: list[Callback]) -> list[str]:
        """`declared` are the callbacks of the request's operation. Returns the announced paths."""
        by_name: dict[str, list[Callback]] = {}
        for callback in declared:
            by_name.setdefault(_expression(callback.operation.path)[0], []).append(callback)
        paths = []
        for _, (name, uri) in zip(range(_MOST_PER_BODY), _uris(body, by_name), strict=False):
            authority, path = split_uri(uri)
            known = self._by_path.get(path) or {}
            for callback in by_name.get(name, ()):
                known[authority, id(callback)] = Announcement(authority, callback)
            if name not in by_name:
                known[authority, id(of_api)] = Announcement(authority, None, declared or of_api)
            while len(known) > _MOST_PER_PATH:
                del known[next(iter(known))]
            self._by_path.put(path, known)
            paths.append(path)
        return paths

    def find(self, path: str, authorities: list[str]) -> tuple[str, list[Announcement]]:
        """The announced path that begins this one, and what was announced with it."""
        base = path.rstrip("/")
        for _ in range(_DEEPEST_SUFFIX + 1):
            suffix = path[len(base) :].rstrip("/")
            known = (self._by_path.get(base) or {}).values()
            fitting = [one for one in known if _fits(one, suffix)]
            here = [one for one in fitting if one.authority in authorities]
            # A URI without a path would fit every request to anybody.
            if found := here or (fitting if base else []):
                return base, found
            base = base.rpartition("/")[0]
        return "", []


@lru_cache(maxsize=256)
def split_uri(uri: str) -> tuple[str, str]:
    """The authority and the path. OAI leaves the scheme out."""
    rest = re.split("[?#]", uri, maxsplit=1)[0].split("://", 1)[-1]
    authority, slash, path = rest.partition("/")
    return authority.rpartition("@")[2].lower(), (slash + path).rstrip("/")


def _uris(body: bytes, names: dict[str, list[Callback]]) -> Iterator[tuple[str, str]]:
    """The text is searched, so that a body which is cut short or invalid still tells."""
    for name, value in _MEMBER.findall(body):
        if (name := name.decode()) in names or (b"/" in value and _is_uri_name(name)):
            with contextlib.suppress(ValueError):
                yield name, json.loads(value)


@lru_cache(maxsize=1024)
def _is_uri_name(name: str) -> bool:
    return _URI_NAME.search(name) is not None


def _fits(announcement: Announcement, suffix: str) -> bool:
    if announcement.callback is None:
        return True
    return _expression(announcement.callback.operation.path)[1].fullmatch(suffix) is not None


@cache
def _expression(text: str) -> tuple[str, re.Pattern[str]]:
    """The name of the member with the URI, and the pattern of what a notification adds to it."""
    found = _EXPRESSION.fullmatch(text.strip())
    name, suffix = (found[1], (found[2] or "").rstrip("/")) if found else ("", "")
    return name, re.compile("[^/]+".join(map(re.escape, re.split(r"\{[^}]*\}", suffix))))
