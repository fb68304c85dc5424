"""What handlers and generated code import. It is public, and stays compatible."""

from sbilab.openapi.binding import (
    Accepted,
    Call,
    Created,
    NoContent,
    NotModified,
    Ok,
    Problem,
    Reply,
    Signature,
    Store,
)

__all__ = [
    "Accepted",
    "Call",
    "Created",
    "NoContent",
    "NotModified",
    "Ok",
    "Problem",
    "Reply",
    "Signature",
    "Store",
]
