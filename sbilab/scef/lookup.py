"""Looks up the UE, group or area that a request names, and refuses if there is none.

TS 29.122 clause 5.2.1.3.2 gives the formats of the identifiers.
"""

import re
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address
from typing import Literal

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.ecr_control import ECRControl
from sbilab.generated.monitoring_event import IpAddr, LocationArea, LocationArea5G
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.network.topology.areas import Area
from sbilab.runtime.runtime import Runtime

UeIdentifier = Literal["externalId", "msisdn"]

# The formats of TS 29.122 clause 5.2.1.3.2. The schemas leave all three as plain strings.
_AT_DOMAIN = (re.compile("[^@]+@[^@]+"), "local@domain")
_FORMATS = {
    "externalId": _AT_DOMAIN,
    "externalGroupId": _AT_DOMAIN,
    "msisdn": (re.compile("[0-9]{1,15}"), "up to 15 digits"),
}
# A shape may lie outside every cell, because a UE can still have a position in it.
_SHAPES = "geographicAreas"


def named_ue(network: Network, request: Subscription | ECRControl) -> Ue:
    """The UE of a request that has `externalId` or `msisdn`."""
    member: UeIdentifier = "externalId" if "externalId" in request else "msisdn"
    ue = require_ue(network, member, request[member], pointer(member))
    if request.get("msisdn", ue.get("msisdn")) != ue.get("msisdn"):
        detail = "externalId and msisdn do not name the same UE"
        raise Refusal(
            Cause.MANDATORY_IE_INCORRECT, detail, "/externalId", "/msisdn", blameless=True
        )
    return ue


def require_ue(network: Network, identifier: UeIdentifier, value: str, at: str) -> Ue:
    """`at` is the JSON Pointer that a refusal names."""
    ue = find_ue(network, identifier, value)
    if ue is None:
        raise _not_found("UE", identifier, value, at)
    return ue


def find_ue(network: Network, identifier: UeIdentifier, value: str) -> Ue | None:
    return network.ues.by_msisdn(value) if identifier == "msisdn" else network.ues.get(value)


def require_group(network: Network, group: str, at: str) -> None:
    if network.groups.get(group) is None:
        raise _not_found("group", "externalGroupId", group, at)


def address_in(ip_addr: IpAddr) -> str:
    """The address or prefix in an IpAddr, which has exactly one of them."""
    return ip_addr.get("ipv4Addr") or ip_addr.get("ipv6Addr") or ip_addr["ipv6Prefix"]


def malformed_address(member: Literal["ipv4Addr", "ipv6Addr"], value: str) -> Refusal | None:
    """The schemas of T8 leave both members as plain strings."""
    version, parse = (4, IPv4Address) if member == "ipv4Addr" else (6, IPv6Address)
    with suppress(ValueError):
        parse(value)
        if "%" not in value:  # Python also reads a zone
            return None
    return Refusal(
        Cause.MANDATORY_IE_INCORRECT,
        f"{quoted(value)} is not an IPv{version} address",
        pointer(member),
        clause="TS 29.122 clause 5.2.1.3.2",
    )


def checked_area(
    runtime: Runtime, network: Network, member: str, given: LocationArea | LocationArea5G
) -> Area:
    """Refuses an area that matches nothing, so that a typo is not taken for an empty area."""
    area = network.area(given)
    if void := [pointer(member) + place for place in area.void_parts if _SHAPES in place]:
        detail = "this shape is ignored: it is unknown, incomplete, or a point or line in no cell"
        runtime.findings.note(detail, *void)
    if not area.cells and not area.has_shapes:
        raise covers_no_cell(member)
    if unknown := [place for place in area.void_parts if _SHAPES not in place]:
        detail = "this part of the area names no cell of the network"
        places = (pointer(member) + place for place in unknown)
        runtime.findings.tolerate(
            Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *places, blameless=True)
        )
    return area


def covers_no_cell(member: str) -> Refusal:
    detail = f"{member} covers no cell of the network; GET /lab/v1/cells lists them"
    return Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(member), blameless=True)


def _not_found(noun: str, identifier: str, value: str, at: str) -> Refusal:
    """A malformed identifier is refused as malformed, and a well-formed one as unknown."""
    pattern, form = _FORMATS[identifier]
    if not pattern.fullmatch(value):
        return Refusal(
            Cause.MANDATORY_IE_INCORRECT,
            f"{quoted(value)} is not {form}",
            at,
            clause="TS 29.122 clause 5.2.1.3.2",
        )
    return Refusal(
        Cause.UE_NOT_FOUND, f"the network has no {noun} with {identifier} {quoted(value)}", at
    )
