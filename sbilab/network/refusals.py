"""The refusals of the network. Each names the member at fault by its JSON Pointer."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus

from sbilab.common.refusal import Refusal, pointer, quoted


def invalid(detail: str, *member: str | int) -> Refusal:
    return Refusal(HTTPStatus.BAD_REQUEST, detail, pointer(*member))


def conflict(detail: str, *member: str | int) -> Refusal:
    """The request is well made, but the network's state does not allow it now."""
    return Refusal(HTTPStatus.CONFLICT, detail, *([pointer(*member)] if member else []))


def not_found(noun: str, key: object) -> Refusal:
    return Refusal(HTTPStatus.NOT_FOUND, f"there is no {noun} {quoted(key)}")


@contextmanager
def within(*member: str | int, whole: bool = False) -> Iterator[None]:
    """Makes a refusal name its place under `member`; with `whole`, `member` itself."""
    try:
        yield
    except Refusal as refusal:
        places = [""] if whole else list(refusal.invalid_params) or [""]
        refusal.invalid_params = {pointer(*member) + place: refusal.detail for place in places}
        raise
