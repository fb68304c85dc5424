"""Finds in the network what a request names, or says why it is not there."""

import re
from collections.abc import Mapping
from typing import Any

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.network.topology.areas import Area
from sbilab.runtime.runtime import Runtime

# TS 29.122 clause 5.2.1.3.2. The schemas leave all three as plain strings.
_AT_DOMAIN = (re.compile("[^@]+@[^@]+"), "local@domain")
_FORMS = {
    "externalId": _AT_DOMAIN,
    "externalGroupId": _AT_DOMAIN,
    "msisdn": (re.compile("[0-9]{1,15}"), "up to 15 digits"),
}


def named_ue(network: Network, request: Mapping[str, Any]) -> Ue:
    """The UE of a request that has `externalId` or `msisdn`."""
    member = "externalId" if "externalId" in request else "msisdn"
    ue = ue_by(network, member, request[member], pointer(member))
    if request.get("msisdn", ue.get("msisdn")) != ue.get("msisdn"):
        detail = "externalId and msisdn do not name the same UE"
        raise Refusal(
            Cause.MANDATORY_IE_INCORRECT, detail, "/externalId", "/msisdn", blameless=True
        )
    return ue


def ue_by(network: Network, identifier: str, value: str, at: str) -> Ue:
    ue = known_ue(network, identifier, value)
    if ue is None:
        raise _absent("UE", identifier, value, at)
    return ue


def known_ue(network: Network, identifier: str, value: str) -> Ue | None:
    return network.ues.by_msisdn(value) if identifier == "msisdn" else network.ues.get(value)


def require_group(network: Network, group: str, at: str) -> None:
    if network.groups.get(group) is None:
        raise _absent("group", "externalGroupId", group, at)


def address_in(ip_addr: Mapping[str, Any]) -> str:
    """The one member of an IpAddr."""
    return str(ip_addr.get("ipv4Addr") or ip_addr.get("ipv6Addr") or ip_addr["ipv6Prefix"])


def checked_area(runtime: Runtime, network: Network, member: str, given: Mapping[str, Any]) -> Area:
    """Refuses an area that means nothing here: a mistyped id must not pass for an empty place."""
    area = network.area(given)
    if not area.cells and not area.has_shapes:
        raise covers_no_cell(member)
    if unknown := [place for place in area.unknown_parts if "geographicAreas" not in place]:
        detail = "this part of the area names no cell of the network"
        places = (pointer(member) + place for place in unknown)
        runtime.tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *places, blameless=True))
    return area


def covers_no_cell(member: str) -> Refusal:
    detail = f"{member} covers no cell of the network; GET /lab/v1/cells lists them"
    return Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(member), blameless=True)


def _absent(noun: str, identifier: str, value: str, at: str) -> Refusal:
    pattern, form = _FORMS[identifier]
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
