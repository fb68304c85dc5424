"""The members by which a monitoring request names its UEs (TS 29.122 table 5.3.2.1.2-1)."""

from collections.abc import Container, Mapping
from typing import Any

# If a request has several of these, the first counts.
IDENTIFIERS = (
    *("externalGroupId", "externalId", "msisdn"),
    *("ueIpAddr", "ueMacAddr", "ipv4Addr", "ipv6Addr"),
)
# The members that change who is in a group, and the identifier that each lists.
ADDED = {"addedExternalIds": "externalId", "addedMsisdns": "msisdn"}
EXCLUDED = {"excludedExternalIds": "externalId", "excludedMsisdns": "msisdn"}


def identifier_of(members: Container[str]) -> str | None:
    return next(filter(members.__contains__, IDENTIFIERS), None)


def is_via_pcrf(request: Mapping[str, Any]) -> bool:
    """TS 29.122 clause 4.4.2.2.4."""
    return identifier_of(request) in ("ipv4Addr", "ipv6Addr")
