"""The resources that mocks keep, and the marks that deleted ones leave."""

import hashlib
from collections.abc import Callable, Iterator
from typing import Any, NotRequired, TypedDict
from urllib.parse import quote, unquote_to_bytes

from sbilab.common.refusal import Refusal
from sbilab.runtime.store.collection import Collection, Store
from sbilab.server.mocks.layout import parent_of

_LIVE, _DELETED = "live", "deleted"


class Resource(TypedDict):
    # From the API root on, in the spelling of `canonical`.
    path: str
    # A deleted resource has nothing more.
    deleted: NotRequired[bool]
    url: NotRequired[str]
    # The title of its mock, the root of that, and its path in the document.
    title: NotRequired[str]
    api: NotRequired[str]
    template: NotRequired[str]
    # Who created it, as the journal names clients.
    client: NotRequired[str]
    # The variables of its path. The last stands for its id, if the path ends with one.
    variables: NotRequired[dict[str, Any]]
    body: NotRequired[Any]
    # What clients have sent of it. Nothing in here is made up, so callback URIs come from here.
    sent: NotRequired[Any]
    # The media type and the base64 of a body that is not JSON. `body` has it only as text.
    raw: NotRequired[list[str] | None]
    # By Content-Id: the media type, and the content in base64.
    parts: NotRequired[dict[str, list[str]]]


def canonical(path: str) -> str:
    """One spelling for the paths that differ only in their percent-encoding or a final slash."""
    segments = path.rstrip("/").split("/")
    return "/".join(quote(unquote_to_bytes(one), safe="@:=,+") for one in segments)


def key_of(path: str) -> str:
    """Clients choose paths, and PostgreSQL indexes only short keys."""
    return hashlib.sha256(path.encode()).hexdigest()[:32]


class Resources:
    """Writes need a transaction."""

    def __init__(self, store: Store, note: Callable[[str], None]) -> None:
        self._note = note
        self._resources = store.collection("mock.resources", _terms)
        self._counters: Collection[int] = store.collection("mock.counters")

    def get(self, path: str) -> Resource | None:
        """The resource, or the mark that it has left."""
        return self._resources.get(key_of(path))

    def nearest(self, path: str) -> Resource | None:
        """The same for this path, or else for the nearest one above it."""
        return next(filter(None, map(self.get, (path, *_ancestors(path)))), None)

    def children(self, path: str) -> list[Resource]:
        """Oldest first, and with the marks of the deleted ones."""
        return self._resources.values(f"in:{path}")

    def page(self, api: str | None, offset: int, limit: int) -> tuple[list[Resource], int]:
        term = _LIVE if api is None else f"api:{api}"
        return self._resources.values(term, offset=offset, limit=limit), self._resources.count(term)

    def next_number(self) -> int:
        number = (self._counters.get("resource") or 0) + 1
        self._counters.put("resource", number)
        return number

    def put(self, resource: Resource) -> None:
        """In a full store, it takes the place of the oldest mark."""
        try:
            self._resources.put(key_of(resource["path"]), resource)
        except Refusal:
            if not (marks := self._resources.keys(_DELETED, limit=1)):
                raise
            self._resources.delete(marks[0])
            self._resources.put(key_of(resource["path"]), resource)
            self._note("the mocks are at limits.resources, so they forgot their oldest deletion")

    def delete(self, path: str) -> None:
        """What lies below goes too. The one mark answers for all of it."""
        for key in self._resources.keys(f"below:{path}"):
            self._resources.delete(key)
        self.put({"path": path, "deleted": True})

    def delete_by_key(self, key: str) -> None:
        if resource := self._resources.get(key):
            self.delete(resource["path"])


def _ancestors(path: str) -> Iterator[str]:
    while path := parent_of(path):
        yield path


def _terms(resource: Resource) -> list[str]:
    path = resource["path"]
    terms = [f"in:{parent_of(path)}", *(f"below:{one}" for one in _ancestors(path))]
    return (
        [*terms, _DELETED] if "deleted" in resource else [*terms, _LIVE, f"api:{resource['api']}"]
    )
