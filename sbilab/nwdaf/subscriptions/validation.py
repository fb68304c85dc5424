"""The rules for a subscription that TS 29.520 states in prose and its schema does not."""

from collections.abc import Iterator

from sbilab.common.identifiers import require_http_uri
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal
from sbilab.common.times import parse_time
from sbilab.nwdaf.analytics.period import spans_now
from sbilab.nwdaf.events import abnormal_behaviour, qos_sustainability
from sbilab.nwdaf.events.nf_load import THRESHOLDS
from sbilab.nwdaf.events.table import A, G, P, S, interval_of, method_of, rule_for

_PROCEDURE = "TS 29.520 clause 4.2.2.2.2"


def _missing(detail: str, *params: str) -> Refusal:
    return Refusal(Cause.MANDATORY_IE_MISSING, detail, *params, clause=_PROCEDURE)


def _incorrect(detail: str, *params: str) -> Refusal:
    return Refusal(Cause.MANDATORY_IE_INCORRECT, detail, *params, clause=_PROCEDURE)


def _unusable(detail: str, *params: str) -> Refusal:
    return Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *params, clause=_PROCEDURE)


def check_subscription(resource: Json, at: str, now: float, *, new: bool) -> None:
    if "notificationURI" not in resource:
        raise _missing("notificationURI is required", f"{at}/notificationURI")
    require_http_uri(resource["notificationURI"], f"{at}/notificationURI")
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


def check_event(resource: Json, request: Json, root: str, at: str) -> Iterator[Refusal]:
    """Raises what cannot be served, and yields the breaches that are harmless."""
    event, rule = request["event"], rule_for(request["event"])
    yield from _check_target(request, at)
    any_ue = request.get("tgtUe", {}).get("anyUe")
    for choices in rule.required + (rule.required_for_any_ue if any_ue else ()):
        if not any(_holds(request, member) for member in choices):
            raise _missing(f"{event} needs {' or '.join(choices)}", *(f"{at}/{m}" for m in choices))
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
    if {"excepRequs", "exptAnaType"} <= request.keys():  # the schema allows it up to Release 17
        yield _unusable("give excepRequs or exptAnaType, not both", f"{at}/exptAnaType")
    if event == "LOC_ACCURACY" and {"networkArea", "location"} <= request.keys():
        raise _incorrect("LOC_ACCURACY takes networkArea or location, not both", f"{at}/location")
    if {"nfInstanceIds", "nfSetIds"} <= request.keys():
        yield _unusable("give nfInstanceIds or nfSetIds, not both", f"{at}/nfSetIds")
    if "bwRequs" in request and "appIds" not in request:
        yield _unusable("bwRequs needs appIds", f"{at}/bwRequs")
    if event == "DN_PERFORMANCE":
        # The data table requires what follows, though the procedure does not.
        if "nsiIdInfos" not in request and not request.get("anySlice"):
            yield _missing(f"{event} needs nsiIdInfos or anySlice", f"{at}/nsiIdInfos")
        if any_ue and "networkArea" not in request:
            yield _missing(f"{event} for any UE needs networkArea", f"{at}/networkArea")
    if event == "E2E_DATA_VOL_TRANS_TIME":
        for member in {"qosRequ", "networkArea"} - request.keys():
            yield _missing(f"{event} needs {member}", f"{at}/{member}")


def check_period(request: Json, at: str, now: float) -> Refusal | None:
    """Clause 5.1.6.2.7. Raises for a malformed period; returns why a proper one is not served."""
    requirement, at = request.get("extraReportReq", {}), f"{at}/extraReportReq"
    if "offsetPeriod" in requirement and requirement.keys() & {"startTs", "endTs"}:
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


def _holds(request: Json, member: str) -> bool:
    """`list/0/member` stands for that member in any element of the list."""
    outer, _, inner = member.partition("/0/")
    if inner:
        return any(inner in element for element in request.get(outer, ()))
    return request.get(member, False) is not False


def _check_target(request: Json, at: str) -> Iterator[Refusal]:
    """Clause 5.1.6.2.8."""
    event, rule, at = request["event"], rule_for(request["event"]), f"{at}/tgtUe"
    if not rule.targets or (rule.optional_target and "tgtUe" not in request):
        return
    wanted = f"{event} needs a tgtUe with {' or '.join(rule.targets)}"
    if "tgtUe" not in request:
        raise _missing(wanted, at)
    given = [kind for kind in (S, G, P, A) if request["tgtUe"].get(kind)]
    if len(given) > 1:
        raise _incorrect(f"tgtUe holds one kind of identifier, not {' and '.join(given)}", at)
    if not given or given[0] not in rule.targets:
        raise _incorrect(wanted, at)
    if given != [A] and len(request["tgtUe"][given[0]]) > 1 and not rule.several_targets:
        yield _incorrect(f"for {event}, {given[0]} has one element", f"{at}/{given[0]}")
    # An MNC may have a third digit, so this tells only some PLMNs apart.
    imsis = [supi for supi in request["tgtUe"].get(S, ()) if supi.startswith("imsi-")]
    if len({imsi[: len("imsi-00101")] for imsi in imsis}) > 1:
        yield _incorrect("the targeted UEs belong to one PLMN", f"{at}/{S}")


def _check_interval(resource: Json, request: Json, root: str, at: str) -> None:
    reporting = resource.get("evtReq", {})
    common = "repPeriod" in reporting or (
        reporting.get("notifMethod") == "PERIODIC" and "repetitionPeriod" not in request
    )
    param = f"{root}/evtReq/repPeriod" if common else f"{at}/repetitionPeriod"
    if "repPeriod" not in reporting and "repetitionPeriod" not in request:
        raise _missing("periodic reporting needs evtReq.repPeriod or repetitionPeriod", param)
    if interval_of(resource, request) < 1:
        raise _incorrect("the reporting period must be 1 second or more", param)


def _check_thresholds(request: Json, at: str) -> Iterator[Refusal]:
    """Clause 5.1.6.2.3, note 4."""
    event, member = request["event"], rule_for(request["event"]).threshold
    if event == "QOS_SUSTAINABILITY":
        member = "qosFlowRetThds" if qos_sustainability.is_gbr(request) else "ranUeThrouThds"
    if member and member not in request:
        raise _missing(f"reporting {event} by threshold needs {member}", f"{at}/{member}")
    if event == "SLICE_LOAD_LEVEL" and not 0 <= request["loadLevelThreshold"] <= 100:
        raise _incorrect("a load level runs from 0 to 100", f"{at}/loadLevelThreshold")
    if event == "NSI_LOAD_LEVEL" and max(request["nsiLevelThrds"]) > 100:
        raise _incorrect("a load level runs from 0 to 100", f"{at}/nsiLevelThrds")
    if event == "NF_LOAD":
        for index, level in enumerate(request["nfLoadLvlThds"]):
            given = [level[name] for name in THRESHOLDS if name in level]
            if not given or not all(0 <= value <= 100 for value in given):
                detail = (
                    f"a threshold of NF_LOAD sets one of {', '.join(THRESHOLDS)}, from 0 to 100"
                )
                raise _incorrect(detail, f"{at}/nfLoadLvlThds/{index}")
    if event == "NETWORK_PERFORMANCE":
        for index, wanted in enumerate(request["nwPerfRequs"]):
            if not wanted.keys() & {"relativeRatio", "absoluteNum"}:
                detail = "reporting by threshold needs relativeRatio or absoluteNum"
                raise _missing(detail, f"{at}/nwPerfRequs/{index}")
    if event == "USER_DATA_CONGESTION":
        thresholds = request.get("congThresholds", [{}])
        if not all("congLevel" in threshold for threshold in thresholds):
            detail = f"reporting {event} by threshold needs congThresholds with a congLevel"
            yield _missing(detail, f"{at}/congThresholds")


def _check_exceptions(request: Json, at: str) -> None:
    member = "excepRequs" if "excepRequs" in request else "exptAnaType"
    families = {
        abnormal_behaviour.DETECTORS[name].family for name in abnormal_behaviour.requested(request)
    }
    if not families:
        raise _incorrect(f"{member} names no exception that the standard has", f"{at}/{member}")
    if len(families) > 1 and request["tgtUe"].get("anyUe"):
        detail = "for any UE, ask about mobility or about communication, not both"
        raise _incorrect(detail, f"{at}/{member}")
