"""Decides which events of a requested subscription are served (TS 29.520 clause 4.2.2.2.2)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from sbilab.common.features import negotiate, to_hex
from sbilab.common.jsontext import Json, clone
from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.evaluation import Analyst
from sbilab.nwdaf.analytics.period import is_live
from sbilab.nwdaf.analytics.query import is_one_ue, named_ues
from sbilab.nwdaf.events.network_performance import RESOURCE_USAGE
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import API, PREREQUISITES, Feature, label, served_features
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.validation import check_event, check_period, check_subscription
from sbilab.openapi.specs import OWN_RELEASE
from sbilab.runtime.runtime import Runtime

# Members that count only with a feature, by the object that holds them or by their event.
_TIED: Mapping[str, Mapping[str, Feature]] = {
    "subscription": {"notifCorrId": Feature.ENENA, "consNfInfo": Feature.ANA_SUB_TRANSFER},
    "evtReq": {"notifFlag": Feature.ENENA, "partitionCriteria": Feature.ENENA},
    "event": {"listOfAnaSubsets": Feature.ENENA},
    "extraReportReq": {"offsetPeriod": Feature.ENENA, "timeAnaNeeded": Feature.ENENA},
    "NF_LOAD": {"networkArea": Feature.NF_LOAD_EXT},
    "NSI_LOAD_LEVEL": dict.fromkeys(
        ["networkArea", "nfTypes", "matchingDir"], Feature.NSI_LOAD_EXT
    ),
    "USER_DATA_CONGESTION": dict.fromkeys(
        ["maxTopAppUlNbr", "maxTopAppDlNbr"], Feature.USER_DATA_CONGESTION_EXT
    ),
}
# Members of features that this NWDAF lacks, with the events whose own feature has them too.
_UNSERVED: Mapping[tuple[str, ...], tuple[str, ...]] = {
    ("accuReq", "pauseFlg", "resumeFlg", "feedback", "roamingInfo", "useCaseCxt"): (),
    ("temporalGranSize", "spatialGranSizeTa", "spatialGranSizeCell", "deviations"): (),
    ("ladnDnns", "visitedAreas", "ueMobilityReqs", "ueCommReqs", "userDataConOrderCri"): (),
    ("ratFreqs", "pduSesInfos", "anaMeta", "anaMetaInd"): (),
    ("upfInfo", "appServerAddrs"): ("DN_PERFORMANCE",),
    ("fineGranAreas", "locGranularity", "locOrientation"): ("MOVEMENT_BEHAVIOUR",),
}
# Causes that fail one event, under the same name in NwdafFailureCode (clause 5.1.6.3.13).
_FAILURE_CODES = (
    Cause.UNAVAILABLE_DATA,
    Cause.BOTH_STAT_PRED_NOT_ALLOWED,
    Cause.PREDICTION_NOT_ALLOWED,
)


@dataclass(frozen=True, slots=True)
class Admitted:
    resource: Json  # the subscription, with the accepted events alone
    features: Feature
    implied: bool  # the consumer named no features, so it has those that it needs
    failures: list[tuple[str, Refusal]]

    def require_an_event(self) -> "Admitted":
        if not self.resource["eventSubscriptions"]:
            raise self.failures[0][1]
        return self

    def failure_reports(self) -> list[Json]:
        return [{"event": event, "failureCode": _failure_code(why)} for event, why in self.failures]


class Admission:
    def __init__(
        self, runtime: Runtime, network: Network, analyst: Analyst, policy: NwdafPolicy
    ) -> None:
        self._runtime = runtime
        self._network = network
        self._analyst = analyst
        self._policy = policy
        self._events = runtime.specs.enum(API, "NwdafEvent")
        self.served = served_features(runtime.specs)

    def admit(
        self,
        body: Json,
        *,
        at: str = "",
        agreed: Feature | None = None,
        implied: bool = False,
        transfer: bool = False,
    ) -> Admitted:
        """`agreed` and `implied` are those of the subscription that a PUT replaces."""
        resource = self._known_members(body)
        if len(resource["eventSubscriptions"]) > self._policy.max_events:
            detail = f"more than {self._policy.max_events} events (setting nwdaf.max_events)"
            raise Refusal(
                Cause.MANDATORY_IE_INCORRECT, detail, f"{at}/eventSubscriptions", blameless=True
            )
        if "supportedFeatures" in resource:
            features = negotiate(resource["supportedFeatures"], self.served, PREREQUISITES)
            implied = False
        elif agreed is None or implied:
            if agreed is None:
                self._tolerate("supportedFeatures is required", f"{at}/supportedFeatures")
            needed = _needed(resource) | (Feature.ENENA if transfer else Feature.NONE)
            features, implied = (needed | (agreed or Feature.NONE)) & self.served, True
        else:
            features = agreed
        resource["supportedFeatures"] = to_hex(features)
        self._drop_what_was_not_agreed(resource, features, at, transfer)
        check_subscription(
            resource, at, self._runtime.clock.now(), new=agreed is None and not transfer
        )
        accepted, failures = [], []
        for index, request in enumerate(resource["eventSubscriptions"]):
            place = f"{at}/eventSubscriptions/{index}"
            if refusal := self._failure(resource, request, features, at, place):
                failures.append((request["event"], refusal))
            else:
                accepted.append(request)
        if transfer:  # its answer refuses events by name, and the source keeps all of that name
            refused = {event for event, _ in failures}
            accepted = [request for request in accepted if request["event"] not in refused]
        return Admitted(resource | {"eventSubscriptions": accepted}, features, implied, failures)

    def _known_members(self, body: Json) -> Json:
        specs = self._runtime.specs
        resource: Json = clone(body)
        if specs.release < OWN_RELEASE:
            resource = specs.prune(API, "NnwdafEventsSubscription", resource)
            for pruned, given in zip(
                resource["eventSubscriptions"], body["eventSubscriptions"], strict=True
            ):
                if "snssais" in given:
                    pruned["snssais"] = given["snssais"]
        for member in "eventNotifications", "failEventReports":
            resource.pop(member, None)
        resource.get("evtReq", {}).pop("mutingSetting", None)
        for request in resource["eventSubscriptions"]:
            _drop_unserved(request)
        return resource

    def _drop_what_was_not_agreed(
        self, resource: Json, features: Feature, at: str, transfer: bool
    ) -> None:
        """TS 29.500 clause 6.6.2. In a transfer, timeAnaNeeded may be the source's own."""
        for place, holder, member, feature in list(_tied_members(resource)):
            if feature not in features and not (transfer and member == "timeAnaNeeded"):
                detail = f"{member} is ignored without {label(feature)}"
                self._tolerate(detail, f"{at}{place}/{member}", Cause.OPTIONAL_IE_INCORRECT)
                del holder[member]

    def _failure(
        self, resource: Json, request: Json, features: Feature, root: str, at: str
    ) -> Refusal | None:
        """Why the event alone is not served. A malformed event raises, and fails the request."""
        event, rule = request["event"], rule_for(request["event"])
        if event not in self._events:
            detail = f"{quoted(event)} is not an event of Release {self._runtime.specs.release}"
            return Refusal(Cause.MANDATORY_IE_INCORRECT, detail, f"{at}/event", blameless=True)
        if missing := _event_features(request) & ~features:
            detail = f"this {event} request needs {' and '.join(map(label, missing))}"
            return Refusal(
                Cause.MANDATORY_IE_INCORRECT,
                detail,
                f"{root}/supportedFeatures",
                blameless=missing not in self.served,
            )
        for harmless in check_event(resource, request, root, at):
            self._runtime.tolerate(harmless)
        self._require_consent(request, at)
        if refusal := check_period(request, at, self._runtime.clock.now()):
            return refusal
        if is_live(requirement := request.get("extraReportReq", {})):
            return None
        answer = self._analyst.answer(resource, request, features)
        if answer.period.kind == "prediction" and not rule.predictable:
            named = Feature.PREDICTION_ERROR in features
            cause = Cause.PREDICTION_NOT_ALLOWED if named else Cause.OPTIONAL_IE_INCORRECT
            return Refusal(
                cause, f"{event} has statistics only", f"{at}/extraReportReq", blameless=True
            )
        # A period that ends at each report has yet to see its data.
        if (
            answer.period.kind == "statistics"
            and "offsetPeriod" not in requirement
            and not answer.findings
        ):
            detail = f"there is no data for {event} with this target, these filters and this period"
            return Refusal(Cause.UNAVAILABLE_DATA, detail, f"{at}/extraReportReq")
        return None

    def _require_consent(self, request: Json, at: str) -> None:
        target = request.get("tgtUe", {})
        if is_one_ue(target):
            for ue in named_ues(self._network, target):
                if not ue["analyticsConsent"]:
                    detail = "the user has not consented to analytics"
                    raise Refusal(Cause.USER_CONSENT_NOT_GRANTED, detail, f"{at}/tgtUe")

    def _tolerate(self, detail: str, param: str, cause: Cause = Cause.MANDATORY_IE_MISSING) -> None:
        self._runtime.tolerate(Refusal(cause, detail, param, clause="TS 29.520 clause 5.1.6.2.2"))


def _drop_unserved(request: Json) -> None:
    """A reply that repeated them would claim that they apply (TS 29.500 clause 6.6.2)."""
    if not rule_for(request["event"]).described:
        return  # its features may have any of them
    for members, events in _UNSERVED.items():
        for member in () if request["event"] in events else members:
            request.pop(member, None)
            request.get("extraReportReq", {}).pop(member, None)


def _failure_code(why: Refusal) -> str:
    return why.cause.name if why.cause and why.cause in _FAILURE_CODES else "OTHER"


def _tied_members(resource: Json) -> Iterator[tuple[str, Json, str, Feature]]:
    holders = [("", resource, "subscription"), ("/evtReq", resource.get("evtReq", {}), "evtReq")]
    for index, request in enumerate(resource["eventSubscriptions"]):
        at = f"/eventSubscriptions/{index}"
        holders.append((at, request, "event"))
        holders.append(
            (f"{at}/extraReportReq", request.get("extraReportReq", {}), "extraReportReq")
        )
        if rule_for(request["event"]).compute:
            holders.append((at, request, request["event"]))
    for at, holder, kind in holders:
        for member, feature in _TIED.get(kind, {}).items():
            if member in holder:
                yield at, holder, member, feature


def _event_features(request: Json) -> Feature:
    """The features without which the event cannot be served at all."""
    event, features = request["event"], rule_for(request["event"]).feature
    if event == "USER_DATA_CONGESTION" and "gpsis" in request.get("tgtUe", {}):
        features |= Feature.USER_DATA_CONGESTION_EXT
    return features


def _needed(resource: Json) -> Feature:
    needed = Feature.NONE
    for *_, feature in _tied_members(resource):
        needed |= feature
    for request in resource["eventSubscriptions"]:
        needed |= _event_features(request)
        detailed = "listOfAnaSubsets" in request or not is_live(request.get("extraReportReq", {}))
        if request["event"] == "NSI_LOAD_LEVEL" and detailed:
            needed |= Feature.NSI_LOAD_EXT
        if request["event"] == "USER_DATA_CONGESTION" and "listOfAnaSubsets" in request:
            needed |= Feature.USER_DATA_CONGESTION_EXT
        if any(wanted["nwPerfType"] in RESOURCE_USAGE for wanted in request.get("nwPerfRequs", ())):
            needed |= Feature.NETWORK_PERFORMANCE | Feature.NETWORK_PERFORMANCE_EXT_AIML
        if not rule_for(request["event"]).predictable and detailed:
            needed |= Feature.PREDICTION_ERROR
    return needed
