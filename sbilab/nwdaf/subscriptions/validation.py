"""The rules for a subscription that TS 29.520 states in its text and not in its schema.

Clauses 4.2.2.2.2, 5.1.6.2.3, 5.1.6.2.7 and 5.1.6.2.8.
"""

from collections.abc import Iterator

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import parse_time
from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.period import spans_now
from sbilab.nwdaf.analytics.query import area_of
from sbilab.nwdaf.events import abnormal_behaviour, nf_load, qos_sustainability
from sbilab.nwdaf.events.table import ANY_UE, GPSIS, GROUPS, SUPIS, TargetKind, rule_for
from sbilab.nwdaf.subscriptions.methods import interval_of, method_of
from sbilab.runtime.runtime import Runtime

_PROCEDURE = "TS 29.520 clause 4.2.2.2.2"
_TARGET_KINDS: tuple[TargetKind, ...] = (SUPIS, GROUPS, GPSIS, ANY_UE)


def _missing(detail: str, *params: str) -> Refusal:
    return Refusal(Cause.MANDATORY_IE_MISSING, detail, *params, clause=_PROCEDURE)


def _incorrect(detail: str, *params: str) -> Refusal:
    return Refusal(Cause.MANDATORY_IE_INCORRECT, detail, *params, clause=_PROCEDURE)


def _unusable(detail: str, *params: str) -> Refusal:
    return Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *params, clause=_PROCEDURE)


def check_subscription(
    runtime: Runtime, resource: NnwdafEventsSubscription, at: str, *, new: bool
) -> None:
    if "notificationURI" not in resource:
        raise _missing("notificationURI is required", f"{at}/notificationURI")
    uri = runtime.findings.callback_uri(resource["notificationURI"], f"{at}/notificationURI")
    resource["notificationURI"], now = uri, runtime.clock.now()
    reporting, at = resource.get("evtReq", {}), f"{at}/evtReq"
    if reporting.get("maxReportNbr") == 0:
        raise _unusable("maxReportNbr 0 allows no report at all", f"{at}/maxReportNbr")
    if "monDur" in reporting and parse_time(reporting["monDur"]) <= now:
        raise _unusable(
            "monDur, the time at which the subscription ends, has passed", f"{at}/monDur"
        )
    if reporting.get("grpRepTime", 0) < 0:
        raise _unusable("grpRepTime must not be negative", f"{at}/grpRepTime")
    if "partitionCriteria" in reporting and "sampRatio" not in reporting:
        raise _missing("partitionCriteria needs sampRatio", f"{at}/sampRatio")
    if new and reporting.get("notifFlag") == "RETRIEVAL":
        raise _unusable("a new subscription has nothing to retrieve", f"{at}/notifFlag")


def check_target_and_filters(
    runtime: Runtime, network: Network, request: EventSubscription, at: str
) -> None:
    """Under --tolerant, one that is missing stands for the whole network, and is added."""
    rule, excuse = rule_for(request["event"]), runtime.findings.excuse
    if "tgtUe" not in request and rule.targets and not rule.optional_target:
        if ANY_UE not in rule.targets and not rule.computable_for_any_ue:
            raise _no_target(request, at)
        excuse(_no_target(request, at), "it was taken to be any UE")
        if ANY_UE in rule.targets:
            request["tgtUe"] = {"anyUe": True}
    for harmless in _check_target(request, at):
        runtime.findings.tolerate(harmless)
    for choices, refusal in _lacking(request, at):
        if "anySlice" in choices:
            excuse(refusal, "it was taken to be any slice")
            request["anySlice"] = True
        elif "networkArea" in choices and (cells := network.cells.all()):
            excuse(refusal, "the area was taken to be all cells")
            request["networkArea"] = area_of(cell["id"] for cell in cells)
        else:
            raise refusal


def check_event(
    resource: NnwdafEventsSubscription, request: EventSubscription, root: str, at: str
) -> Iterator[Refusal]:
    """Raises a breach that cannot be served, and yields each one that can be tolerated.

    `root` is the JSON Pointer of the subscription, and `at` that of the event.
    """
    event, any_ue = request["event"], request.get("tgtUe", {}).get("anyUe")
    method = method_of(resource, request)
    if method == "PERIODIC":
        _check_interval(resource, request, root, at)
    elif "offsetPeriod" in request.get("extraReportReq", {}):
        detail = "offsetPeriod goes with periodic reporting"
        yield _unusable(detail, f"{at}/extraReportReq/offsetPeriod")
    if method == "THRESHOLD":
        yield from _check_thresholds(request, at)
    if request.get("extraReportReq", {}).get("maxObjectNbr") == 0:
        raise _unusable("maxObjectNbr 0 allows no result", f"{at}/extraReportReq/maxObjectNbr")
    if event == "ABNORMAL_BEHAVIOUR":
        _check_exceptions(request, at)
    # Before Release 18, the schema allows both.
    if "excepRequs" in request and "exptAnaType" in request:
        yield _unusable("give excepRequs or exptAnaType, not both", f"{at}/exptAnaType")
    if event == "LOC_ACCURACY" and "networkArea" in request and "location" in request:
        raise _incorrect("LOC_ACCURACY takes networkArea or location, not both", f"{at}/location")
    if "nfInstanceIds" in request and "nfSetIds" in request:
        yield _unusable("give nfInstanceIds or nfSetIds, not both", f"{at}/nfSetIds")
    if "bwRequs" in request and "appIds" not in request:
        yield _unusable("bwRequs needs appIds", f"{at}/bwRequs")
    if event == "DN_PERFORMANCE":
        # The table of the data type requires these members, though the procedure does not.
        if "nsiIdInfos" not in request and not request.get("anySlice"):
            yield _missing(f"{event} needs nsiIdInfos or anySlice", f"{at}/nsiIdInfos")
        if any_ue and "networkArea" not in request:
            yield _missing(f"{event} for any UE needs networkArea", f"{at}/networkArea")
    if event == "E2E_DATA_VOL_TRANS_TIME":
        if "qosRequ" not in request:
            yield _missing(f"{event} needs qosRequ", f"{at}/qosRequ")
        if "networkArea" not in request:
            yield _missing(f"{event} needs networkArea", f"{at}/networkArea")


def check_period(request: EventSubscription, at: str, now: float) -> Refusal | None:
    """Raises if the period is malformed, and returns why it is not served (clause 5.1.6.2.7)."""
    requirement, at = request.get("extraReportReq", {}), f"{at}/extraReportReq"
    if "offsetPeriod" in requirement and ("startTs" in requirement or "endTs" in requirement):
        raise _unusable("offsetPeriod excludes startTs and endTs", f"{at}/offsetPeriod")
    if "endTs" not in requirement:
        return None
    start = parse_time(requirement["startTs"]) if "startTs" in requirement else now
    if parse_time(requirement["endTs"]) < start:
        raise _unusable("endTs lies before startTs, which is by default now", f"{at}/endTs")
    if spans_now(requirement, now):
        detail = "the period begins in the past and ends in the future"
        return Refusal(
            Cause.BOTH_STAT_PRED_NOT_ALLOWED,
            detail,
            f"{at}/startTs",
            f"{at}/endTs",
            clause=_PROCEDURE,
        )
    return None


def _lacking(request: EventSubscription, at: str) -> Iterator[tuple[tuple[str, ...], Refusal]]:
    """Each choice of members of which the event needs one and has none."""
    event, rule = request["event"], rule_for(request["event"])
    any_ue = request.get("tgtUe", {}).get("anyUe")
    for choices in rule.required + (rule.required_for_any_ue if any_ue else ()):
        if not any(_holds(request, member) for member in choices):
            places = (f"{at}/{member}" for member in choices)
            yield choices, _missing(f"{event} needs {' or '.join(choices)}", *places)


def _no_target(request: EventSubscription, at: str) -> Refusal:
    kinds = " or ".join(rule_for(request["event"]).targets)
    return _missing(f"{request['event']} needs a tgtUe with {kinds}", f"{at}/tgtUe")


def _holds(request: EventSubscription, member: str) -> bool:
    """Whether a member that the event table requires is present, and not false."""
    outer, _, inner = member.partition("/0/")
    if inner:
        elements = request.get(outer)
        return isinstance(elements, list) and any(inner in element for element in elements)
    return request.get(member, False) is not False


def _check_target(request: EventSubscription, at: str) -> Iterator[Refusal]:
    """`tgtUe` holds one kind of identifier, which the event must allow (clause 5.1.6.2.8)."""
    event, rule = request["event"], rule_for(request["event"])
    if not rule.targets or "tgtUe" not in request:
        return
    wanted, at = _no_target(request, at).detail, f"{at}/tgtUe"
    given = [kind for kind in _TARGET_KINDS if request["tgtUe"].get(kind)]
    if len(given) > 1:
        raise _incorrect(f"tgtUe holds one kind of identifier, not {' and '.join(given)}", at)
    if not given or (kind := given[0]) not in rule.targets:
        raise _incorrect(wanted, at)
    if kind != ANY_UE and len(request["tgtUe"][kind]) > 1 and not rule.several_targets:
        yield _incorrect(f"for {event}, {kind} has one element", f"{at}/{kind}")
    # An MNC may have a third digit, so this tells only some PLMNs apart.
    imsis = [supi for supi in request["tgtUe"].get(SUPIS, ()) if supi.startswith("imsi-")]
    if len({imsi[: len("imsi-00101")] for imsi in imsis}) > 1:
        yield _incorrect("the targeted UEs belong to one PLMN", f"{at}/{SUPIS}")


def _check_interval(
    resource: NnwdafEventsSubscription, request: EventSubscription, root: str, at: str
) -> None:
    reporting = resource.get("evtReq", {})
    common = "repPeriod" in reporting or (
        reporting.get("notifMethod") == "PERIODIC" and "repetitionPeriod" not in request
    )
    param = f"{root}/evtReq/repPeriod" if common else f"{at}/repetitionPeriod"
    if "repPeriod" not in reporting and "repetitionPeriod" not in request:
        raise _missing("periodic reporting needs evtReq.repPeriod or repetitionPeriod", param)
    if interval_of(resource, request) < 1:
        raise _incorrect("the reporting period must be 1 second or more", param)


def _check_thresholds(request: EventSubscription, at: str) -> Iterator[Refusal]:
    """An event that is reported by threshold must have one (clause 5.1.6.2.3, note 4)."""
    event, member = request["event"], rule_for(request["event"]).threshold
    if event == "QOS_SUSTAINABILITY":
        member = qos_sustainability.threshold_member(request)
    if member and member not in request:
        raise _missing(f"reporting {event} by threshold needs {member}", f"{at}/{member}")
    if event == "SLICE_LOAD_LEVEL" and not 0 <= request["loadLevelThreshold"] <= 100:
        raise _incorrect("a load level runs from 0 to 100", f"{at}/loadLevelThreshold")
    if event == "NSI_LOAD_LEVEL" and max(request["nsiLevelThrds"]) > 100:
        raise _incorrect("a load level runs from 0 to 100", f"{at}/nsiLevelThrds")
    if event == "NF_LOAD":
        for index, level in enumerate(request["nfLoadLvlThds"]):
            given = [level[name] for name in nf_load.THRESHOLDS if name in level]
            if not given or not all(0 <= value <= 100 for value in given):
                names = ", ".join(nf_load.THRESHOLDS)
                detail = f"a threshold of NF_LOAD sets one of {names}, from 0 to 100"
                raise _incorrect(detail, f"{at}/nfLoadLvlThds/{index}")
    if event == "NETWORK_PERFORMANCE":
        for index, wanted in enumerate(request["nwPerfRequs"]):
            if "relativeRatio" not in wanted and "absoluteNum" not in wanted:
                detail = "reporting by threshold needs relativeRatio or absoluteNum"
                raise _missing(detail, f"{at}/nwPerfRequs/{index}")
    if event == "USER_DATA_CONGESTION":
        thresholds = request.get("congThresholds")
        if thresholds is None or not all("congLevel" in threshold for threshold in thresholds):
            detail = f"reporting {event} by threshold needs congThresholds with a congLevel"
            yield _missing(detail, f"{at}/congThresholds")


def _check_exceptions(request: EventSubscription, at: str) -> None:
    member = "excepRequs" if "excepRequs" in request else "exptAnaType"
    exceptions = abnormal_behaviour.requested_exceptions(request)
    analytics_types = {abnormal_behaviour.DETECTORS[name].analytics_type for name in exceptions}
    if not analytics_types:
        raise _incorrect(f"{member} names no exception that the standard has", f"{at}/{member}")
    if len(analytics_types) > 1 and request["tgtUe"].get("anyUe"):
        detail = "for any UE, ask about mobility or about communication, not both"
        raise _incorrect(detail, f"{at}/{member}")
