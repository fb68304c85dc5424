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
from sbilab.openapi.lab_access import Network, network_of, notify, parts_of, with_parts
from sbilab.openapi.schemas.multipart import Part

__all__ = [
    "Accepted",
    "Call",
    "Created",
    "Network",
    "NoContent",
    "NotModified",
    "Ok",
    "Part",
    "Problem",
    "Reply",
    "Signature",
    "Store",
    "network_of",
    "notify",
    "parts_of",
    "with_parts",
]
