"""Checks a new or updated monitoring request, and finds the UE, group or slice it is about.

TS 29.122 clauses 4.4.2.2.1 and 4.4.2.2.4.
"""

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.model import Session, Ue
from sbilab.scef.callbacks import checked_callback_uri, checked_destination
from sbilab.scef.clients import check_provider
from sbilab.scef.lookup import address_in, malformed_address, named_ue, require_group
from sbilab.scef.monitoring.features import Feature, describe
from sbilab.scef.monitoring.model import (
    ADDED,
    EXCLUDED,
    IDENTIFIERS,
    VIA_PCRF,
    Member,
    Target,
    copy_member,
    has_pcrf_address,
    identifier_of,
    is_via_pcrf,
    types_of,
)
from sbilab.scef.monitoring.requests.incoming import IncomingRequest, breach
from sbilab.scef.monitoring.requests.ranges import enforce_ranges
from sbilab.scef.monitoring.types.sessions import is_selected
from sbilab.scef.monitoring.types.slices import named_slice
from sbilab.scef.monitoring.types.table import FOR_ANY_UE, TYPES, ue_types

# An update cannot change the first members at all, and the second once they have been given.
_FIXED: tuple[Member, ...] = (*IDENTIFIERS, "mtcProviderId")
_FIXED_ONCE_GIVEN: tuple[Member, ...] = ("requestTestNotification", "websockNotifConfig")


def validate(incoming: IncomingRequest, earlier: Target | None = None) -> Target:
    """Runs all the checks, and returns the request's target.

    An update keeps the UE of its `earlier` target, even if its number or address has changed.
    """
    request, names = incoming.body, types_of(incoming.body)
    if earlier is not None or not lacks_destination(incoming):
        request["notificationDestination"] = checked_destination(
            incoming.context.runtime, request["notificationDestination"]
        )
    check_provider(incoming.policy, request.get("mtcProviderId"))
    if incoming.one_time and "monitorExpireTime" in request:
        incoming.tolerate("a one-time request has no monitorExpireTime", "monitorExpireTime")
    if ue_types(names):
        _check_consent_handling(incoming)
    # The types that are about the UE or the group that the request names.
    about_ues = [n for n in ue_types(names) if identifier_of(request) or n not in FOR_ANY_UE]
    if about_ues:
        _check_identifier(incoming, about_ues)
    for name in names:
        TYPES[name].check(incoming)
    if not incoming.policy.idle_status:
        request.pop("idleStatusIndication", None)
    enforce_ranges(incoming)

    target: Target = {}
    scopes = {TYPES[name].scope for name in names}
    if "slice" in scopes:
        target["slice"] = named_slice(incoming)["id"]
    if (about_ues or "group" in scopes) and "externalGroupId" in request:
        require_group(incoming.context.network, request["externalGroupId"], "/externalGroupId")
        target["group"] = request["externalGroupId"]
        return target
    if about_ues and earlier and "ue" in earlier:
        target["ue"] = earlier["ue"]
    elif about_ues:
        target["ue"] = _single_ue(incoming)["externalId"]
    request.pop("groupReportGuardTime", None)
    if listed := [member for lists in (ADDED, EXCLUDED) for member in lists if member in request]:
        raise breach("only a subscription for a group has members to add or exclude", *listed)
    return target


def lacks_destination(incoming: IncomingRequest) -> bool:
    """Whether --tolerant has let a one-time request in that has no notificationDestination."""
    repairs = incoming.context.runtime.findings.repairs()
    return not incoming.body["notificationDestination"] and any(
        one["path"] == ["notificationDestination"] for one in repairs
    )


def keep_fixed(request: Subscription, old: Subscription, *, patched: bool) -> None:
    """Refuses an update that changes a fixed member (clause 4.4.2.2.1).

    A PUT may leave such a member out, and then keeps the old value. A PATCH must not remove it.
    """
    fixed = [*_FIXED, *(member for member in _FIXED_ONCE_GIVEN if member in old)]
    changed = [
        member
        for member in fixed
        if (patched or member in request) and request.get(member) != old.get(member)
    ]
    if changed:
        raise cannot_change(*changed)
    for member in _FIXED:
        if member in old:
            copy_member(member, old, request)


def cannot_change(*members: Member) -> Refusal:
    detail = f"{' and '.join(members)} cannot be changed after creation"
    places = map(pointer, members)
    return Refusal(
        Cause.MODIFICATION_NOT_ALLOWED, detail, *places, clause="TS 29.122 clause 4.4.2.2.1"
    )


def _check_consent_handling(incoming: IncomingRequest) -> None:
    request, needed = incoming.body, Feature.UserConsentRevocation
    if incoming.policy.require_consent and needed not in incoming.features:
        detail = f"the client must offer feature {describe(needed)} (setting scef.require_consent)"
        raise Refusal(Cause.CONSENT_REVOCATION_NOT_SUPPORTED, detail, "/supportedFeatures")
    if "revocationNotifUri" in request:
        request["revocationNotifUri"] = checked_callback_uri(
            incoming.context.runtime,
            request["revocationNotifUri"],
            "/revocationNotifUri",
            Cause.OPTIONAL_IE_INCORRECT,
        )


def _check_identifier(incoming: IncomingRequest, names: list[str]) -> None:
    via_pcrf = has_pcrf_address(incoming.body)
    for name in names:
        if identifier_of(incoming.body) is None or (via_pcrf and name not in VIA_PCRF):
            incoming.require(name, "externalId", "msisdn", "externalGroupId")
        elif via_pcrf and VIA_PCRF[name] not in incoming.features:  # table 5.3.2.1.2-1 NOTE 1
            member: Member = "ipv4Addr" if "ipv4Addr" in incoming.body else "ipv6Addr"
            incoming.tolerate(f"{member} needs feature {describe(VIA_PCRF[name])}", member)
    if via_pcrf:
        incoming.require_one_time(
            "an event of a UE that is named by ipv4Addr or ipv6Addr", "TS 29.122 clause 4.4.2.2.4.1"
        )


def _single_ue(incoming: IncomingRequest) -> Ue:
    request, policy, network = incoming.body, incoming.policy, incoming.context.network
    member = identifier_of(request)
    if member is None or member in ("externalId", "msisdn"):
        return named_ue(network, request)
    # Feature UEId_retrieval: the client names an address, and learns the UE's identifier.
    retrieval, at = not is_via_pcrf(request), pointer(member)
    if retrieval and not policy.ue_id_retrieval:
        detail = "this client may not retrieve UE identifiers (setting scef.ue_id_retrieval)"
        raise Refusal(Cause.REQUEST_NOT_AUTHORIZED, detail, at)
    address = address_in(request[member]) if member == "ueIpAddr" else request[member]
    narrowing = [name for name in ("dnn", "snssai", "ipDomain") if retrieval and name in request]
    if member != "ueIpAddr" and "ipDomain" in narrowing:
        narrowing.remove("ipDomain")

    def fits(session: Session) -> bool:
        in_domain = "ipDomain" not in narrowing or session.get("ipDomain") == request["ipDomain"]
        return in_domain and is_selected(request, session)

    ue = network.ues.by_address(address, fits if narrowing else None)
    if member in ("ipv4Addr", "ipv6Addr") and (malformed := malformed_address(member, address)):
        if ue is None:
            raise malformed
        incoming.context.runtime.findings.tolerate(malformed)
    if ue is None:
        whose = "no single UE has an address in" if "/" in address else "no UE has the address"
        where = f" in a session with that {' and '.join(narrowing)}" if narrowing else ""
        raise Refusal(Cause.UE_NOT_FOUND, f"{whose} {quoted(address)}{where}", at)
    if retrieval:
        domain = ue["externalId"].rpartition("@")[2]
        if policy.ue_id_domains is not None and domain not in policy.ue_id_domains:
            detail = "the UE has no identifier for this client (setting scef.ue_id_domains)"
            raise Refusal(Cause.UE_ID_NOT_AVAILABLE, detail, at)
        request["externalId"] = ue["externalId"]
    return ue
