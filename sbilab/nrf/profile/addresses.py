"""Compares IP addresses, prefixes and their ranges (TS 29.510 clauses 6.1.6.2.22 and .23)."""

from collections.abc import Iterable
from ipaddress import ip_network
from typing import TypeAlias

from sbilab.generated.nf_management import IpAddr, Ipv4AddressRange

# An Ipv6PrefixRange has the same members.
Span: TypeAlias = Ipv4AddressRange
_Number: TypeAlias = tuple[int, int]


def _bounds(text: str) -> tuple[_Number, _Number] | None:
    """The first and last address, with the IP version. --tolerant may have let a name in."""
    try:
        network = ip_network(text, strict=False)
    except ValueError:
        return None
    return (network.version, int(network[0])), (network.version, int(network[-1]))


def key(address: str) -> str:
    return str(_bounds(address) or address.lower())


def in_spans(spans: Iterable[Span], address: str) -> bool:
    """Whether the whole address or prefix lies in one range. A missing bound leaves it open."""
    if (wanted := _bounds(address)) is None:
        return False
    for span in spans:
        first = _bounds(span["start"]) if "start" in span else wanted
        last = _bounds(span["end"]) if "end" in span else wanted
        if first and last and first[0] <= wanted[0] and wanted[1] <= last[1]:
            return True
    return False


def is_after(one: str, other: str) -> bool:
    """Whether all of one address or prefix comes after the other."""
    first, second = _bounds(one), _bounds(other)
    return first is not None and second is not None and first[0] > second[1]


def is_listed(listed: Iterable[IpAddr], wanted: IpAddr) -> bool:
    return in_spans(({"start": _text(one), "end": _text(one)} for one in listed), _text(wanted))


def _text(address: IpAddr) -> str:
    return address.get("ipv4Addr") or address.get("ipv6Addr") or address.get("ipv6Prefix", "")
