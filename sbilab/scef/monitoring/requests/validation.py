"""Checks a new or updated monitoring request, and finds whom it is about."""

from collections.abc import Mapping
from typing import Any

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.network.model import Ue
from sbilab.scef.callbacks import check_destination
from sbilab.scef.clients import check_provider
from sbilab.scef.lookup import address_in, named_ue, require_group
from sbilab.scef.monitoring.monitors.monitor import Target, types_of
from sbilab.scef.monitoring.requests.draft import Draft, breach
from sbilab.scef.monitoring.requests.identifiers import (
    ADDED,
    EXCLUDED,
    IDENTIFIERS,
    identifier_of,
    is_via_pcrf,
)
from sbilab.scef.monitoring.requests.ranges import hold_to_ranges
from sbilab.scef.monitoring.types.slices import named_slice
from sbilab.scef.monitoring.types.table import TYPES

_VIA_PCRF = ("LOCATION_REPORTING", "COMMUNICATION_FAILURE")


def admit(draft: Draft, earlier: Target | None = None) -> Target:
    """An update stays with its `earlier` UE, even if that has another number or address by now."""
    request, names = draft.request, types_of(draft.request)
    check_destination(draft.context.runtime, request["notificationDestination"])
    check_provider(draft.terms, request)
    if draft.one_time and "monitorExpireTime" in request:
        draft.tolerate("a one-time request has no monitorExpireTime", "monitorExpireTime")
    about_ues = [name for name in names if TYPES[name].scope == "ue"]
    if about_ues:
        _check_identifier(draft, about_ues)
    for name in names:
        TYPES[name].check(draft)
    if not draft.terms.idle_status:
        request.pop("idleStatusIndication", None)
    hold_to_ranges(draft)

    target: Target = {}
    if "slice" in [TYPES[name].scope for name in names]:
        target["slice"] = named_slice(draft)["id"]
    if about_ues and "externalGroupId" in request:
        require_group(draft.context.network, request["externalGroupId"], "/externalGroupId")
        target["group"] = request["externalGroupId"]
        return target
    if about_ues and earlier and "ue" in earlier:
        target["ue"] = earlier["ue"]
    elif about_ues:
        draft.ue = _individual(draft)
        target["ue"] = draft.ue["externalId"]
    request.pop("groupReportGuardTime", None)
    if listed := [member for member in (*ADDED, *EXCLUDED) if member in request]:
        raise breach("only a subscription for a group has members to add or exclude", *listed)
    return target


def keep_fixed(request: dict[str, Any], old: Mapping[str, Any], *, patched: bool) -> None:
    """Clause 4.4.2.2.1. A PUT may leave a fixed member out; a patch that removes it changes it."""
    once_given = [name for name in ("requestTestNotification", "websockNotifConfig") if name in old]
    fixed = [*IDENTIFIERS, "mtcProviderId"]
    changed = [
        name
        for name in fixed + once_given
        if (patched or name in request) and request.get(name) != old.get(name)
    ]
    if changed:
        raise cannot_change(*changed)
    request.update((name, old[name]) for name in fixed if name in old)


def cannot_change(*members: str) -> Refusal:
    detail = f"{' and '.join(members)} cannot be changed after creation"
    places = map(pointer, members)
    return Refusal(
        Cause.MODIFICATION_NOT_ALLOWED, detail, *places, clause="TS 29.122 clause 4.4.2.2.1"
    )


def _check_identifier(draft: Draft, names: list[str]) -> None:
    via_pcrf = is_via_pcrf(draft.request)
    for name in names:
        if identifier_of(draft.request) is None or (via_pcrf and name not in _VIA_PCRF):
            draft.require(name, "externalId", "msisdn", "externalGroupId")
    if via_pcrf:
        draft.require_one_time(
            "an event of a UE that is named by ipv4Addr or ipv6Addr", "TS 29.122 clause 4.4.2.2.4.1"
        )


def _individual(draft: Draft) -> Ue:
    request, terms, network = draft.request, draft.terms, draft.context.network
    member = identifier_of(request)
    if member is None or member in ("externalId", "msisdn"):
        return named_ue(network, request)
    # Feature UEId_retrieval: the client names an address, and learns the UE's identifier.
    retrieval, at = not is_via_pcrf(request), pointer(member)
    if retrieval and not terms.ue_id_retrieval:
        detail = "this client may not retrieve UE identifiers (setting scef.ue_id_retrieval)"
        raise Refusal(Cause.REQUEST_NOT_AUTHORIZED, detail, at)
    address = address_in(request[member]) if member == "ueIpAddr" else request[member]
    ue = network.ues.by_address(address)
    if ue is None:
        raise Refusal(Cause.UE_NOT_FOUND, f"no UE has the address {quoted(address)}", at)
    if retrieval:
        domain = ue["externalId"].rpartition("@")[2]
        if terms.ue_id_domains is not None and domain not in terms.ue_id_domains:
            detail = "the UE has no identifier for this client (setting scef.ue_id_domains)"
            raise Refusal(Cause.UE_ID_NOT_AVAILABLE, detail, at)
        request["externalId"] = ue["externalId"]
    return ue
