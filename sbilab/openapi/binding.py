"""What a handler receives and returns, and how it is bound to an operation.

sbilab.sdk exports these classes, so their signatures must stay compatible.
"""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import TYPE_CHECKING, Any, Generic, Literal, Protocol, TypeVar

from sbilab.openapi.operations import operation_key

if TYPE_CHECKING:
    # Before Python 3.13, only type checkers know a default. It keeps a bare `Reply` valid.
    import typing_extensions

    S = typing_extensions.TypeVar("S", bound=int, covariant=True, default=int)
else:
    S = TypeVar("S")
Q = TypeVar("Q", covariant=True)
T = TypeVar("T", covariant=True)
Handler = Callable[..., Awaitable[Any]]
H = TypeVar("H", bound=Handler)
# An API's title, and the key of one of its operations.
ApiOperation = tuple[str, tuple[str, str]]


class Store(Protocol):
    """JSON values by key. They are kept in the lab's store, and a reset removes them."""

    def get(self, key: str) -> Any:
        """A copy of the value, or None."""

    def put(self, key: str, value: object) -> None: ...

    def delete(self, key: str) -> bool:
        """Returns False if there was nothing to delete."""

    def keys(self) -> list[str]:
        """The keys, in the order in which they were first put."""


@dataclass(slots=True)
class Call(Generic[Q]):
    """A validated request, apart from its path variables and body."""

    query: Q
    # The header names are in lower case.
    headers: Mapping[str, str]
    # The query parameters that the loaded document does not declare.
    unknown_query: Sequence[str]
    # The request's URL as the client knows it, without the query.
    url: str
    # Each API has a store of its own.
    store: Store


class Reply(Generic[S]):
    """An answer with any status. Its media type is the one that the loaded document declares."""

    __slots__ = ("body", "headers", "status")

    def __init__(
        self, status: S, body: object = None, *, headers: Mapping[str, str] | None = None
    ) -> None:
        self.status: int = status
        self.body = body
        self.headers = headers or {}


class Ok(Reply[Literal[200]], Generic[T]):
    def __init__(self, body: T, *, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(200, body, headers=headers)


class Created(Reply[Literal[201]], Generic[T]):
    def __init__(self, body: T, *, location: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(201, body, headers={"Location": location, **(headers or {})})


class Accepted(Reply[Literal[202]], Generic[T]):
    def __init__(self, body: T, *, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(202, body, headers=headers)


class NoContent(Reply[Literal[204]]):
    def __init__(self, *, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(204, headers=headers)


class NotModified(Reply[Literal[304]]):
    def __init__(self, *, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(304, headers=headers)


class Problem(Exception):
    """Raise it to answer with ProblemDetails. `invalid_params` gives each parameter its reason."""

    def __init__(
        self,
        status: int,
        detail: str,
        *,
        cause: str | None = None,
        invalid_params: Mapping[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        if HTTPStatus(status) < HTTPStatus.BAD_REQUEST:
            raise ValueError(f"{status} is no error; return Reply({status}) instead")
        super().__init__(detail)
        self.status = status
        self.detail = detail
        self.cause = cause
        self.invalid_params = invalid_params or {}
        self.headers = headers or {}


class Signature(Generic[H]):
    """A generated operation. As a decorator it binds a handler, whose type mypy checks."""

    def __init__(self, api: str, method: str, path: str) -> None:
        self._operation = (api, operation_key(method, path))

    def __call__(self, handler: H) -> H:
        # A skeleton whose body only raises NotImplementedError is not bound. Otherwise it would
        # hide a handler that a later sbilab brings.
        names = getattr(getattr(handler, "__code__", None), "co_names", None)
        if names != ("NotImplementedError",):
            bound.setdefault(self._operation, []).append(handler)
        return handler


def is_built_in(handler: Handler) -> bool:
    return getattr(handler, "__module__", "").startswith("sbilab.handlers.")


def handler_for(title: str, key: tuple[str, str]) -> Handler | None:
    """The handler of an operation. A user's handler takes precedence over ours."""
    return min(bound.get((title, key), ()), key=is_built_in, default=None)


# Every handler that a decorator has bound so far.
bound: dict[ApiOperation, list[Handler]] = {}
