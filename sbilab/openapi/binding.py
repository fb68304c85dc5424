"""What a handler gets and gives, and how it is bound to an operation."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from sbilab.openapi.apis import Api
from sbilab.openapi.operations import operation_key

Q = TypeVar("Q", covariant=True)
T = TypeVar("T", covariant=True)
Handler = Callable[..., Awaitable[Any]]
H = TypeVar("H", bound=Handler)


@dataclass(slots=True)
class Call(Generic[Q]):
    """A validated request, apart from its path variables and body."""

    query: Q
    # Names are in lower case.
    headers: Mapping[str, str]
    # The query parameters that the loaded document does not declare.
    unknown_query: Sequence[str]


class Reply:
    """A success. Its media type is the one that the loaded document declares."""

    __slots__ = ("body", "headers")
    status: ClassVar[int]

    def __init__(self, *, headers: Mapping[str, str] | None = None) -> None:
        self.body: object = None
        self.headers = headers or {}


class Ok(Reply, Generic[T]):
    status = 200

    def __init__(self, body: T, *, headers: Mapping[str, str] | None = None) -> None:
        self.body = body
        self.headers = headers or {}


class Created(Reply, Generic[T]):
    status = 201

    def __init__(self, body: T, *, location: str, headers: Mapping[str, str] | None = None) -> None:
        self.body = body
        self.headers = {"Location": location, **(headers or {})}


class NoContent(Reply):
    status = 204


class NotModified(Reply):
    status = 304


class Signature(Generic[H]):
    """A generated operation. As a decorator it binds a handler, whose type mypy checks."""

    def __init__(self, api: Api, method: str, path: str) -> None:
        self._key = (api, operation_key(method, path))

    def __call__(self, handler: H) -> H:
        _bound[self._key] = handler
        return handler


def handler_for(api: Api, key: tuple[str, str]) -> Handler | None:
    return _bound.get((api, key))


_bound: dict[tuple[Api, tuple[str, str]], Handler] = {}
