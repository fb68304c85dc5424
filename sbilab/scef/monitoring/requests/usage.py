"""What the SCEF honours of a monitoring request (TS 29.122 table 5.3.2.1.2-1).

The declaration follows from the tables that decide what is applied, so the two cannot differ.
"""

from collections.abc import Container, Iterable, Mapping, Sequence

from sbilab.judge.usage import HONOURED, SET_BY_SERVER, Ignored, Usage, needs_feature
from sbilab.network.topology.area_usage import AREA
from sbilab.scef.monitoring.features import API, PREREQUISITES, SCHEMA, Feature
from sbilab.scef.monitoring.model import (
    ADDED,
    EXCLUDED,
    IDENTIFIERS,
    Member,
    identifier_of,
    types_of,
)
from sbilab.scef.monitoring.requests.incoming import IncomingRequest
from sbilab.scef.monitoring.requests.negotiation import BESIDE_AN_ADDRESS, GENERAL
from sbilab.scef.monitoring.types.presence import AREAS
from sbilab.scef.monitoring.types.table import TYPES, ue_types

_ALWAYS: Mapping[str, Usage] = {
    **dict.fromkeys(["monitoringType", "notificationDestination", "supportedFeatures"], HONOURED),
    **dict.fromkeys(["monitoringEventReport", "addnMonEventReports"], SET_BY_SERVER),
}
_OF_SOME_TYPE = frozenset(member for kind in TYPES.values() for member in kind.parameters)


def declare_usage(
    incoming: IncomingRequest, *, is_update: bool, patched: Iterable[str] | None = None
) -> None:
    """Call it after the checks. `patched` has the JSON Pointers that a patch wrote to."""
    names, sent = types_of(incoming.body), incoming.sent
    uses: dict[Member, list[Usage]] = {}
    for member, usage in _general_usage(incoming, is_update).items():
        uses[member] = [usage]
    for name in names:
        kind = TYPES[name]
        partial = dict(kind.usage(incoming))
        if address := kind.session_address(incoming.body):
            partial[address] = HONOURED
        for member in {*kind.parameters, *partial}.intersection(sent):
            usage = partial.get(member, AREA if member in AREAS else HONOURED)
            need = kind.parameters.get(member)
            uses.setdefault(member, []).append(_if_agreed(usage, need, incoming))
    declared: dict[str, Usage] = {member: _of_all(each) for member, each in uses.items()}
    for other in _OF_SOME_TYPE.intersection(sent).difference(uses):
        declared[other] = Ignored(f"does not apply to {' or '.join(names)}")
    if not incoming.policy.idle_status and "idleStatusIndication" in uses:
        why = "has no effect, as the network gives no idle status (setting scef.idle_status)"
        declared["idleStatusIndication"] = Ignored(why)
    declared["self"] = HONOURED if sent.get("self") == incoming.body["self"] else SET_BY_SERVER
    findings = incoming.context.runtime.findings
    findings.honour(API, SCHEMA, sent, {**declared, **_ALWAYS}, patched=patched)


def _general_usage(incoming: IncomingRequest, is_update: bool) -> dict[Member, Usage]:
    request, sent = incoming.body, incoming.sent
    usage = {
        member: _if_agreed(HONOURED, need, incoming)
        for member, need in GENERAL.items()
        if member in sent
    }
    if "groupReportGuardTime" in usage and "groupReportGuardTime" not in request:
        usage["groupReportGuardTime"] = Ignored("applies only to the UEs of a group")
    names, counting = types_of(request), identifier_of(sent)
    if "ueIpAddr" in request or "ueMacAddr" in request:
        # They narrow the search for the UE, which another identifier makes needless.
        searches = is_update or counting in ("ueIpAddr", "ueMacAddr")
        narrowing = HONOURED if searches else Ignored(f"has no effect beside {counting}")
        members: list[Member] = [*BESIDE_AN_ADDRESS, "ipDomain"]
        usage |= {member: narrowing for member in members if member in sent}
    if "ipDomain" in request and "ueIpAddr" not in request:
        usage["ipDomain"] = Ignored("applies only to ueIpAddr")
    for member in usage.keys() & {*IDENTIFIERS, *ADDED, *EXCLUDED, "revocationNotifUri"}:
        if not ue_types(names):
            usage[member] = Ignored(f"does not apply to {' or '.join(names)}")
        elif (
            member in IDENTIFIERS
            and member != counting
            and not _is_checked(member, sent, is_update)
        ):
            usage[member] = Ignored(f"has no effect beside {counting}")
    return usage


def _is_checked(member: Member, sent: Container[str], is_update: bool) -> bool:
    """An MSISDN has to fit the externalId. An update has both an address and the id it led to."""
    if member == "msisdn":
        return identifier_of(sent) == "externalId"
    return is_update and member in ("ueIpAddr", "ueMacAddr")


def _if_agreed(usage: Usage, need: Feature | None, incoming: IncomingRequest) -> Usage:
    if not need or need in incoming.features:
        return usage
    # A feature that was offered is not agreed without its prerequisite.
    choices = PREREQUISITES.get(need, ())
    if len(choices) == 1 and choices[0] not in incoming.features:
        need |= choices[0]
    return needs_feature(need)


def _of_all(usages: Sequence[Usage]) -> Usage:
    """A member has an effect as far as any of the request's types gives it one."""
    used = [one for one in usages if not isinstance(one, Ignored)] or usages[-1:]
    parts = [one for one in used if isinstance(one, Mapping)]
    if len(parts) < len(used) or len(parts) == 1:
        return next((one for one in used if not isinstance(one, Mapping)), used[0])
    merged: dict[str, Usage] = {}
    for name, usage in (item for part in parts for item in part.items()):
        if name not in merged or isinstance(merged[name], Ignored):
            merged[name] = usage
    return merged
