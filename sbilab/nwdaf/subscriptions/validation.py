"""The rules for a subscription that TS 29.520 states in its text and not in its schema.

Clauses 4.2.2.2.2, 5.1.6.2.3, 5.1.6.2.7 and 5.1.6.2.8.
"""

from collections.abc import Iterator
from math import inf

from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import parse_time
from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.nwdaf.analytics.offences import DETECTORS
from sbilab.nwdaf.analytics.period import spans_now
from sbilab.nwdaf.events import abnormal_behaviour, nf_load, qos_sustainability
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.subscriptions.methods import interval_of, method_of
from sbilab.runtime.runtime import Runtime

_PROCEDURE = "TS 29.520 clause 4.2.2.2.2"
# Each entry of these lists is computed on its own, while other requests wait.
_COMPUTED_LISTS = {
    *("disperReqs", "classCriters", "movBehavReqs", "relProxReqs", "sigStormReqs"),
    *("dataVlTrnsTmRqs", "qosPolAssistReqs", "qosParamSets", "pduSesTrafReqs", "domainDescs"),
    *("ranUeThrouThds", "qosFlowRetThds"),
}
_MOST_FURTHER_ENTRIES = 200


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
    if sum(map(_further_entries, resource["eventSubscriptions"])) > _MOST_FURTHER_ENTRIES:
        detail = f"lists of requirements have more than {_MOST_FURTHER_ENTRIES} further entries"
        raise Refusal(
            Cause.OPTIONAL_IE_INCORRECT, detail, f"{at}/eventSubscriptions", blameless=True
        )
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
    if event == "SM_CONGESTION" and request.get("extraReportReq", {}).get("maxSupiNbr") == 0:
        detail = f"maxSupiNbr 0 allows no result, as that of {event} consists of SUPIs"
        raise _unusable(detail, f"{at}/extraReportReq/maxSupiNbr")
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
    for limit in ("maxTopAppUlNbr", "maxTopAppDlNbr"):
        if request.get(limit) == 0:
            yield Refusal(
                Cause.OPTIONAL_IE_INCORRECT,
                f"{limit} is 1 or more",
                f"{at}/{limit}",
                clause="TS 29.520 clause 5.1.6.2.3",
            )
    for index, accuracy in enumerate(request.get("locAccReqs", ())):
        for name in ("accThres", "inOutThres"):
            if name in accuracy and not 1 <= accuracy[name] <= 100:
                yield Refusal(
                    Cause.OPTIONAL_IE_INCORRECT,
                    f"{name} is a percentage from 1 to 100",
                    f"{at}/locAccReqs/{index}/{name}",
                    clause="TS 29.520 clause 5.1.6.2.96",
                )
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
        for index, wanted in enumerate(request.get("dataVlTrnsTmRqs", ())):
            if wanted.get("highTransTmThr", inf) < wanted.get("lowTransTmThr", 0):
                yield Refusal(
                    Cause.OPTIONAL_IE_INCORRECT,
                    "highTransTmThr must not be less than lowTransTmThr",
                    f"{at}/dataVlTrnsTmRqs/{index}/highTransTmThr",
                    clause="TS 29.520 clause 5.1.6.2.82",
                )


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


def _further_entries(part: object) -> int:
    """The first entry of each list does not count, as `max_events` bounds those."""
    members = part.items() if isinstance(part, dict) else ()
    return sum(
        max(len(entries) - 1, 0) + sum(map(_further_entries, entries))
        for name, entries in members
        if name in _COMPUTED_LISTS and isinstance(entries, list)
    )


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
    analytics_types = {DETECTORS[name].analytics_type for name in exceptions}
    if not analytics_types:
        raise _incorrect(f"{member} names no exception that the standard has", f"{at}/{member}")
    if len(analytics_types) > 1 and request["tgtUe"].get("anyUe"):
        detail = "for any UE, ask about mobility or about communication, not both"
        raise _incorrect(detail, f"{at}/{member}")
