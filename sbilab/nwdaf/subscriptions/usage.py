"""What the NWDAF honours of a subscription (TS 29.520 clauses 5.1.6.2.2 and 5.1.6.2.3).

Each event declares the members that it reads. This adds those that all events share.
"""

from collections.abc import Mapping

from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.judge.usage import HONOURED, NOT_SERVED, SET_BY_SERVER, STORED, Ignored, Usage, one_of
from sbilab.nwdaf.analytics.target_ues import is_one_ue
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.subscriptions.methods import method_of

# The members of an EventSubscription that belong to the features of this NWDAF. Each has an
# effect only where its event reads it, but a reply repeats it in any case.
OF_SERVED_FEATURES = (
    *("tgtUe", "snssaia", "snssais", "anySlice", "nsiIdInfos", "networkArea", "appIds", "dnns"),
    *("dnais", "nfInstanceIds", "nfSetIds", "nfTypes", "listOfAnaSubsets", "matchingDir"),
    *("loadLevelThreshold", "nsiLevelThrds", "nfLoadLvlThds", "congThresholds", "nwPerfRequs"),
    *("qosRequ", "qosFlowRetThds", "ranUeThrouThds", "maxTopAppUlNbr", "maxTopAppDlNbr"),
    *("excepRequs", "exptAnaType", "exptUeBehav", "bwRequs", "dnPerfReqs", "disperReqs"),
    *("redTransReqs", "wlanReqs", "pduSesTrafReqs", "dataVlTrnsTmRqs", "movBehavReqs"),
    *("locAccReqs", "location", "relProxReqs"),
)
# Further members that the feature of one event includes.
OF_EVENT_FEATURE: Mapping[str, tuple[str, ...]] = {
    "DN_PERFORMANCE": ("upfInfo", "appServerAddrs"),
    "MOVEMENT_BEHAVIOUR": ("fineGranAreas", "locGranularity", "locOrientation"),
}
# The members of `extraReportReq` that belong to those features: first those that have an effect.
READ_REQUIREMENTS = ("startTs", "endTs", "offsetPeriod", "timeAnaNeeded", "maxObjectNbr")
UNREAD_REQUIREMENTS = ("accuracy", "accPerSubset", "histAnaTimePeriod", "sampRatio", "maxSupiNbr")


def subscription_usage(resource: NnwdafEventsSubscription, *, transfer: bool) -> Reads:
    """Its events are declared one by one, with `event_usage`."""
    return {
        **dict.fromkeys(["notificationURI", "notifCorrId", "supportedFeatures"], HONOURED),
        "eventSubscriptions": STORED,
        "evtReq": _reporting_usage(resource),
        "consNfInfo": STORED,  # A handover passes it on.
        "prevSub": {"subscriptionId": HONOURED} if transfer else NOT_SERVED,
        **dict.fromkeys(["eventNotifications", "failEventReports"], SET_BY_SERVER),
    }


def event_usage(
    resource: NnwdafEventsSubscription, request: EventSubscription, features: Feature
) -> dict[str, Usage]:
    """It names just the members that a reply repeats."""
    event, rule = request["event"], rule_for(request["event"])
    method, reporting = method_of(resource, request), resource.get("evtReq", {})
    idle = Ignored(f"has no effect on {event}")
    usage: dict[str, Usage] = dict.fromkeys(OF_SERVED_FEATURES, idle)
    usage |= dict.fromkeys(OF_EVENT_FEATURE.get(event, ()), idle)
    usage["tgtUe"] = Ignored(f"does not narrow {event}, and counts only for its user's consent")
    if rule.always_any_ue and request.get("tgtUe") == {"anyUe": True}:
        usage["tgtUe"] = HONOURED
    usage |= rule.reads(Asked(request, features, method == "THRESHOLD"))
    requirements = dict.fromkeys(UNREAD_REQUIREMENTS, NOT_SERVED)
    usage["extraReportReq"] = {
        **requirements,
        **dict.fromkeys(READ_REQUIREMENTS, HONOURED),
        "maxSupiNbr": HONOURED if rule.lists_supis else idle,
    }
    usage["event"] = usage["notificationMethod"] = usage["repetitionPeriod"] = HONOURED
    if request.get("notificationMethod", method) != method:
        usage["notificationMethod"] = Ignored(f"has no effect, as the method is {method}")
    if method != "PERIODIC":
        usage["repetitionPeriod"] = Ignored("applies only to periodic reporting")
    elif reporting.get("repPeriod", request.get("repetitionPeriod")) != request.get(
        "repetitionPeriod"
    ):
        usage["repetitionPeriod"] = Ignored("is overridden by evtReq.repPeriod")
    return usage


def _reporting_usage(resource: NnwdafEventsSubscription) -> Usage:
    requests = resource["eventSubscriptions"]
    targets = [one.get("tgtUe") for one in requests]
    usage: dict[str, Usage] = {
        **dict.fromkeys(["immRep", "maxReportNbr", "monDur", "repPeriod"], HONOURED),
        **dict.fromkeys(["grpRepTime", "sampRatio"], HONOURED),
        "notifMethod": one_of("PERIODIC", "ONE_TIME", "ON_EVENT_DETECTION"),
        "notifFlag": one_of("ACTIVATE", "DEACTIVATE", "RETRIEVAL"),
        "partitionCriteria": one_of("TAC", "GEOAREA", "SUBPLMN", "SNSSAI", "DNN"),
        "notifFlagInstruct": Ignored("does not apply to this API"),
        "mutingSetting": SET_BY_SERVER,
    }
    if all(method_of(resource, one) != "PERIODIC" for one in requests):
        usage["repPeriod"] = Ignored("applies only to periodic reporting")
    if not any(target and not is_one_ue(target) for target in targets):
        usage["grpRepTime"] = Ignored("applies only to a target of several UEs")
    if not any(map(is_sampled, requests)):
        several = Ignored("applies only to a result that is worked out from several UEs")
        usage |= dict.fromkeys(["sampRatio", "partitionCriteria"], several)
    return usage


def is_sampled(request: EventSubscription) -> bool:
    rule, target = rule_for(request["event"]), request.get("tgtUe", {})
    if target.get("anyUe") or not target:
        return rule.about_ues
    return rule.always_any_ue or (not is_one_ue(target) and bool(rule.about_ues or rule.targets))
