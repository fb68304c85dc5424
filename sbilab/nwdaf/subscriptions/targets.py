"""The target and the filters that each event requires (TS 29.520 clauses 4.2.2.2.2, 5.1.6.2.8).

Under --tolerant, one that is missing stands for the whole network, unless the consumer has tried
to name it.
"""

from collections.abc import Sequence
from typing import Any

from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.common.spelling import near_name, respelt
from sbilab.generated.events_subscription import EventSubscription
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.query import area_of, requested_slices
from sbilab.nwdaf.events.table import ANY_UE, GPSIS, GROUPS, SUPIS, TargetKind, rule_for
from sbilab.nwdaf.features import API
from sbilab.runtime.runtime import Runtime

_PROCEDURE = "TS 29.520 clause 4.2.2.2.2"
_TARGET_KINDS: tuple[TargetKind, ...] = (SUPIS, GROUPS, GPSIS, ANY_UE)
_SLICE_LISTS = ("snssaia", "snssais")


def check_target_and_filters(
    runtime: Runtime, network: Network, request: EventSubscription, sent: EventSubscription, at: str
) -> None:
    """`request` gains what --tolerant adds. `sent` is the event as it came."""
    event, rule = request["event"], rule_for(request["event"])
    findings = runtime.findings
    if "tgtUe" in request and rule.targets:
        _check_target(runtime, request, f"{at}/tgtUe")
    elif rule.targets and not rule.optional_target:
        refusal = _refusal(Cause.MANDATORY_IE_MISSING, _wanted_target(event), f"{at}/tgtUe")
        if _read_respelt(runtime, request, sent, ["tgtUe"], refusal, at):
            _check_target(runtime, request, f"{at}/tgtUe")
        elif ANY_UE in rule.targets or rule.computable_for_any_ue:
            findings.excuse(refusal, "it was taken to be any UE")
            request["tgtUe"] = {"anyUe": True}
        else:
            raise refusal
    any_ue = request.get("tgtUe", {}).get("anyUe")
    for choices in rule.required + (rule.required_for_any_ue if any_ue else ()):
        if any(_holds(request, member) for member in choices):
            continue
        places = (f"{at}/{member}" for member in choices)
        detail = f"{event} needs {' or '.join(choices)}"
        refusal = _refusal(Cause.MANDATORY_IE_MISSING, detail, *places)
        if _read_respelt(runtime, request, sent, choices, refusal, at):
            continue
        if "nsiIdInfos" in choices and (slices := requested_slices(request)):
            findings.excuse(refusal, "the list of slices was read in their place")
            request["nsiIdInfos"] = [{"snssai": one} for one in slices]
            for name in _SLICE_LISTS:
                findings.was_read(f"{at}/{name}")
        elif "anySlice" in choices and not _names_any(sent, ["anySlice", *_SLICE_LISTS]):
            findings.excuse(refusal, "it was taken to be any slice")
            request["anySlice"] = True
        elif "networkArea" in choices and (cells := network.cells.all()):
            findings.excuse(refusal, "the area was taken to be all cells")
            request["networkArea"] = area_of(cell["id"] for cell in cells)
        else:
            raise refusal


def _read_respelt(
    runtime: Runtime,
    request: EventSubscription,
    sent: EventSubscription,
    choices: Sequence[str],
    refusal: Refusal,
    at: str,
) -> bool:
    """Takes a missing member from another spelling of its name. Refuses one that is only near."""
    by_name: Any = request
    for member in choices:
        if (other := respelt(member, sent)) and (value := sent.get(other)):
            try:
                name = "snssaia" if member == "snssais" else member
                runtime.specs.check(API, "EventSubscription", {"event": sent["event"], name: value})
            except Refusal:
                raise refusal from None
            runtime.findings.excuse(refusal, f"{other} was read as {member}")
            runtime.findings.was_read(at + pointer(other))
            by_name.pop(other, None)
            by_name[member] = value
            return True
    if _names_any({name: None for name in sent if name not in (*choices, *_SLICE_LISTS)}, choices):
        raise refusal
    return False


def _names_any(sent: Any, members: Sequence[str]) -> bool:
    return any(name in members or near_name(name, tuple(members)) for name in sent)


def _holds(request: EventSubscription, member: str) -> bool:
    """Whether a member that the event table requires is present, and not false."""
    outer, _, inner = member.partition("/0/")
    if inner:
        elements = request.get(outer)
        return isinstance(elements, list) and any(inner in element for element in elements)
    return request.get(member, False) is not False


def _check_target(runtime: Runtime, request: EventSubscription, at: str) -> None:
    """`tgtUe` holds one kind of identifier, which the event must allow."""
    event, rule, incorrect = (
        request["event"],
        rule_for(request["event"]),
        Cause.MANDATORY_IE_INCORRECT,
    )
    given = [kind for kind in _TARGET_KINDS if request["tgtUe"].get(kind)]
    if len(given) > 1:
        detail = f"tgtUe holds one kind of identifier, not {' and '.join(given)}"
        raise _refusal(incorrect, detail, at)
    if given == [ANY_UE] and rule.computable_for_any_ue:
        runtime.findings.excuse(_refusal(incorrect, _wanted_target(event), at), "any UE is served")
        return
    if not given or (kind := given[0]) not in rule.targets:
        raise _refusal(incorrect, _wanted_target(event), at)
    if kind != ANY_UE and len(request["tgtUe"][kind]) > 1 and not rule.several_targets:
        detail = f"for {event}, {kind} has one element"
        runtime.findings.tolerate(_refusal(incorrect, detail, f"{at}/{kind}"))
    # An MNC may have a third digit, so this tells only some PLMNs apart.
    imsis = [supi for supi in request["tgtUe"].get(SUPIS, ()) if supi.startswith("imsi-")]
    if len({imsi[: len("imsi-00101")] for imsi in imsis}) > 1:
        detail = "the targeted UEs belong to one PLMN"
        runtime.findings.tolerate(_refusal(incorrect, detail, f"{at}/{SUPIS}"))


def _wanted_target(event: str) -> str:
    return f"{event} needs a tgtUe with {' or '.join(rule_for(event).targets)}"


def _refusal(cause: Cause, detail: str, *params: str) -> Refusal:
    return Refusal(cause, detail, *params, clause=_PROCEDURE)
