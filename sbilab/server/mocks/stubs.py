"""The replies that a tester has chosen for the operations of mocks."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any, NotRequired, TypedDict, cast

from jsonpointer import JsonPointerException, resolve_pointer

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, in_path
from sbilab.runtime.store.collection import Collection, Store
from sbilab.server.mocks.exchange import MockRequest

_MOST_STUBS = 1000
_ABSENT = object()


class Stub(TypedDict):
    """A stub as the lab API shows it. specs/lab/mocks.yaml explains the members."""

    id: int
    operation: str
    used: int
    match: NotRequired[Json]
    status: NotRequired[int]
    headers: NotRequired[dict[str, str]]
    body: NotRequired[Any]
    parts: NotRequired[list[Json]]
    count: NotRequired[int]


class Stubs:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._stubs = store.collection("mock.stubs", _terms)
        self._counters: Collection[int] = store.collection("mock.counters")

    def add(self, checked: Mapping[str, Any]) -> Stub:
        with self._store.transaction():
            if self._stubs.count() >= _MOST_STUBS:
                detail = f"there are {_MOST_STUBS} stubs already; delete some"
                raise Refusal(HTTPStatus.CONFLICT, detail)
            number = (self._counters.get("stub") or 0) + 1
            stub = cast(Stub, {**checked, "id": number, "used": 0})
            self._counters.put("stub", number)
            self._stubs.add(str(number), stub)
        return stub

    def all(self) -> list[Stub]:
        return self._stubs.values()

    def require(self, number: int) -> Stub:
        if (stub := self._stubs.get(str(number))) is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"there is no stub {number}", in_path("id"))
        return stub

    def delete(self, *numbers: int) -> None:
        with self._store.transaction():
            for number in numbers:
                self._stubs.delete(str(self.require(number)["id"]))

    def clear(self) -> None:
        with self._store.transaction():
            self.delete(*(stub["id"] for stub in self.all()))

    def use(self, operation: str, request: MockRequest, status: int | None) -> Stub | None:
        """The stub that answers a request, if any. With `status`, it has to have that status."""
        if not self._stubs.has(operation):
            return None
        with self._store.transaction():
            matching = (
                stub
                for stub in self._stubs.find(operation)
                if status in (None, stub.get("status")) and _matches(stub.get("match", {}), request)
            )
            if stub := max(matching, key=_precedence, default=None):
                stub["used"] += 1
                self._stubs.put(str(stub["id"]), stub)
        return stub


def _terms(stub: Stub) -> list[str]:
    """A stub that has used up its `count` has no term, so it is no longer found."""
    return [] if stub["used"] == stub.get("count") else [stub["operation"]]


def _precedence(stub: Stub) -> tuple[int, bool, int]:
    """Stubs with a count form a sequence. One without replaces the older ones that are like it."""
    is_counted = "count" in stub
    return len(stub.get("match", ())), is_counted, -stub["id"] if is_counted else stub["id"]


def _matches(match: Json, request: MockRequest) -> bool:
    return all(_contains(_value_of(name, request), wanted) for name, wanted in match.items())


def _value_of(name: str, request: MockRequest) -> Any:
    if name.startswith("/"):
        try:
            return resolve_pointer(request.body, name, _ABSENT)
        except (JsonPointerException, TypeError):
            return _ABSENT
    if name.startswith("header:"):
        return request.headers.get(name.removeprefix("header:").strip().lower(), _ABSENT)
    members = request.body if isinstance(request.body, dict) else {}
    return (members | request.query | request.variables).get(name, _ABSENT)


def _contains(value: Any, wanted: Any) -> bool:
    """An object may have more members than are wanted. null stands for an absent value."""
    if isinstance(wanted, dict) and isinstance(value, dict):
        return all(_contains(value.get(name, _ABSENT), one) for name, one in wanted.items())
    if value is _ABSENT:
        return wanted is None
    return bool(value == wanted) and isinstance(value, bool) == isinstance(wanted, bool)
