"""The network's refusals of lab input. Each names the wrong member by its JSON Pointer."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus

from sbilab.common.refusal import Refusal, pointer, quoted


def invalid(detail: str, *member: str | int) -> Refusal:
    return Refusal(HTTPStatus.BAD_REQUEST, detail, pointer(*member))


def conflict(detail: str, *member: str | int) -> Refusal:
    """The request is well formed, but the network's state does not allow it now."""
    return Refusal(HTTPStatus.CONFLICT, detail, *([pointer(*member)] if member else []))


def not_found(noun: str, key: object) -> Refusal:
    return Refusal(HTTPStatus.NOT_FOUND, f"there is no {noun} {quoted(key)}")


@contextmanager
def located_at(*member: str | int, whole: bool = False) -> Iterator[None]:
    """Prefixes the pointers of any refusal inside with `member`. `whole` replaces them instead."""
    try:
        yield
    except Refusal as refusal:
        places = [""] if whole else list(refusal.invalid_params) or [""]
        refusal.invalid_params = {pointer(*member) + place: refusal.detail for place in places}
        raise
