"""The IP and MAC addresses of UEs and sessions."""

from collections.abc import Mapping
from ipaddress import IPv4Address, IPv6Address, IPv6Network
from typing import Any

from sbilab.common.refusal import quoted
from sbilab.network.refusals import invalid

MEMBERS = ("ipv4Addr", "ipv6Addr", "macAddr")

# A session gets its address from these pools if its UE has no free address of that kind.
POOLS = {"ipv4Addr": "100.64.0.0", "ipv6Addr": "2001:db8:ffff::", "macAddr": "02-ff-00-00-00-00"}


def canonical(document: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of the document with each address in its canonical spelling."""
    result = dict(document)
    if "macAddr" in result:
        result["macAddr"] = result["macAddr"].lower()
    if "ipv6Addr" in result:
        try:
            address = IPv6Address(result["ipv6Addr"])
        except ValueError:
            detail = f"ipv6Addr must be an IPv6 address, not {quoted(result['ipv6Addr'])}"
            raise invalid(detail, "ipv6Addr") from None
        if address.ipv4_mapped:
            raise invalid("ipv6Addr must not be a mapped IPv4 address", "ipv6Addr")
        result["ipv6Addr"] = str(address)
    return result


def terms(document: Mapping[str, Any]) -> list[str]:
    return [f"address:{document[member]}" for member in MEMBERS if member in document]


def prefix_terms(document: Mapping[str, Any]) -> list[str]:
    return [_prefix_term(IPv6Address(document["ipv6Addr"]))] if "ipv6Addr" in document else []


def term(text: str) -> str:
    """The index term for an address in any spelling, or an IPv6 prefix of 64 or 128 bits."""
    try:
        network = IPv6Network(text, strict=False) if ":" in text else None
    except ValueError:
        network = None
    if network is None:
        return f"address:{text.lower()}"
    if network.prefixlen == 64:
        return _prefix_term(network.network_address)
    return f"address:{network.network_address if network.prefixlen == 128 else network}"


def plus(member: str, address: str, offset: int) -> str:
    """The address that is `offset` higher. Raises ValueError if there is none."""
    if member != "macAddr":
        return str((IPv4Address if member == "ipv4Addr" else IPv6Address)(address) + offset)
    number = int(address.replace("-", ""), 16) + offset
    if number >> 48:
        raise ValueError(number)
    return number.to_bytes(6).hex("-")


def _prefix_term(address: IPv6Address) -> str:
    return f"prefix:{int(address) >> 64:x}"
