"""Decides which events of a requested subscription are served (TS 29.520 clause 4.2.2.2.2)."""

from dataclasses import dataclass
from typing import NamedTuple

from sbilab.common.features import negotiate, to_hex
from sbilab.common.jsontext import clone
from sbilab.common.refusal import Cause, Refusal, quoted
from sbilab.common.times import format_time
from sbilab.generated.events_subscription import (
    EventSubscription,
    FailureEventInfo,
    NnwdafEventsSubscription,
    NwdafEvent,
)
from sbilab.judge.usage import HONOURED, STORED
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.evaluation import Evaluator, Result
from sbilab.nwdaf.analytics.period import is_live
from sbilab.nwdaf.analytics.query import Obstacle
from sbilab.nwdaf.analytics.target_ues import lacks_consent, target_of
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import API, PREREQUISITES, Feature, label, served_features
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.methods import ends_before_first_period
from sbilab.nwdaf.subscriptions.negotiation import (
    feature_members,
    implied_features,
    remove_unserved_members,
    required_features,
)
from sbilab.nwdaf.subscriptions.stored import Subscription, agreed_features
from sbilab.nwdaf.subscriptions.targets import check_target_and_filters
from sbilab.nwdaf.subscriptions.updates import Replaced
from sbilab.nwdaf.subscriptions.usage import event_usage, subscription_usage
from sbilab.nwdaf.subscriptions.validation import (
    check_event,
    check_period,
    check_subscription,
)
from sbilab.openapi.specs import OWN_RELEASE
from sbilab.runtime.runtime import Runtime

# The causes that NwdafFailureCode has under the same name (clause 5.1.6.3.13).
FAILURE_CODES = (
    Cause.UNAVAILABLE_DATA,
    Cause.BOTH_STAT_PRED_NOT_ALLOWED,
    Cause.PREDICTION_NOT_ALLOWED,
)


class RefusedEvent(NamedTuple):
    event: NwdafEvent
    refusal: Refusal

    def failure_report(self) -> FailureEventInfo:
        cause = self.refusal.cause
        code = cause.name if cause and cause in FAILURE_CODES else "OTHER"
        return {"event": self.event, "failureCode": code}


@dataclass(frozen=True, slots=True)
class Accepted:
    resource: NnwdafEventsSubscription  # with only the events that are served
    features: Feature
    implied: bool  # the consumer named no features, so it has those that its request needs
    refused: list[RefusedEvent]
    # An event with a period is evaluated when it is checked, and a reply can use that result.
    results: list[tuple[EventSubscription, Result]]

    def result_of(self, request: EventSubscription) -> Result | None:
        return next((result for one, result in self.results if one is request), None)

    def require_an_event(self) -> "Accepted":
        """If no event is served, the first one's refusal is the reply."""
        if not self.resource["eventSubscriptions"]:
            raise self.refused[0].refusal
        return self


class Acceptance:
    def __init__(
        self, runtime: Runtime, network: Network, evaluator: Evaluator, policy: NwdafPolicy
    ) -> None:
        self._runtime = runtime
        self._network = network
        self._evaluator = evaluator
        self._policy = policy
        self._events = runtime.specs.enum(API, "NwdafEvent")
        self.served_features = served_features(runtime.specs)

    def accept(
        self,
        body: NnwdafEventsSubscription,
        *,
        at: str = "",
        old: Subscription | None = None,
        transfer: bool = False,
    ) -> Accepted:
        """Validates a subscription, agrees on its features, and sorts out its events.

        `at` is its JSON Pointer in the request. `old` is the subscription that a PUT replaces.
        """
        agreed, implied = (agreed_features(old), old["implied"]) if old else (None, False)
        replaced = Replaced(old, self._runtime.clock.now())
        resource = self._known_members(body)
        if len(resource["eventSubscriptions"]) > self._policy.max_events:
            detail = f"more than {self._policy.max_events} events (setting nwdaf.max_events)"
            raise Refusal(
                Cause.MANDATORY_IE_INCORRECT, detail, f"{at}/eventSubscriptions", blameless=True
            )
        if "supportedFeatures" in resource:
            features = negotiate(resource["supportedFeatures"], self.served_features, PREREQUISITES)
            implied = False
        elif agreed is None or implied:
            if agreed is None:
                self._tolerate("supportedFeatures is required", f"{at}/supportedFeatures")
            needed = implied_features(resource) | (Feature.EneNA if transfer else Feature.NONE)
            features, implied = (needed | (agreed or Feature.NONE)) & self.served_features, True
        else:
            features = agreed
        resource["supportedFeatures"] = to_hex(features)
        self._remove_members_not_agreed(resource, features, at, transfer)
        check_subscription(self._runtime, resource, at, new=agreed is None and not transfer)
        findings = self._runtime.findings
        served, refused, results = [], [], []
        for index, request in enumerate(resource["eventSubscriptions"]):
            place, sent = f"{at}/eventSubscriptions/{index}", body["eventSubscriptions"][index]
            refusal = self._refusal_of_event(resource, request, sent, features, at, place)
            result = None
            if refusal is None and not replaced.has_same_input(request):
                # A period that was accepted stays so, though it may have begun since.
                if (running := replaced.with_running_period(request)) is None:
                    refusal = check_period(request, place, self._runtime.clock.now())
                if refusal is None and not is_live(request.get("extraReportReq", {})):
                    result = self._evaluator.evaluate(resource, running or request, features)
                    results.append((request, result))
                    refusal = self._refusal_of_result(request, result, features, place)
            if refusal:
                refused.append(RefusedEvent(request["event"], refusal))
                detail = f"an event is not served, because {refusal.detail}"
                findings.note(detail, *refusal.invalid_params, clause=refusal.clause)
            else:
                served.append(request)
                self._apply_usage(resource, request, sent, features, place, result)
        if transfer:
            # The reply to a transfer refuses events by name, so the source NWDAF keeps every
            # event of that name. Serving one of them here too would report it twice.
            names = {one.event for one in refused}
            served = [request for request in served if request["event"] not in names]
        resource["eventSubscriptions"] = served
        usage = subscription_usage(resource, transfer=transfer) if served else STORED
        findings.honour(API, "NnwdafEventsSubscription", body, usage, at=_path_of(at))
        return Accepted(resource, features, implied, refused, results)

    def _known_members(self, body: NnwdafEventsSubscription) -> NnwdafEventsSubscription:
        """A copy without what the loaded release lacks, or what only a reply may hold."""
        specs = self._runtime.specs
        resource = clone(body)
        if specs.release < OWN_RELEASE:
            resource = specs.prune(API, "NnwdafEventsSubscription", resource)
            for pruned, given in zip(
                resource["eventSubscriptions"], body["eventSubscriptions"], strict=True
            ):
                if "snssais" in given:  # the standard's text has it, though no official file does
                    pruned["snssais"] = given["snssais"]
        resource.pop("eventNotifications", None)
        resource.pop("failEventReports", None)
        resource.get("evtReq", {}).pop("mutingSetting", None)
        return resource

    def _remove_members_not_agreed(
        self, resource: NnwdafEventsSubscription, features: Feature, at: str, transfer: bool
    ) -> None:
        """A member counts only if its feature was agreed (TS 29.500 clause 6.6.2)."""
        for member in list(feature_members(resource)):
            # In a transfer, the source NWDAF may have added timeAnaNeeded itself.
            exempt = transfer and member.name == "timeAnaNeeded"
            if member.feature not in features and not exempt:
                detail = f"{member.name} is ignored without {label(member.feature)}"
                self._tolerate(detail, at + member.pointer, Cause.OPTIONAL_IE_INCORRECT)
                member.remove()

    def _refusal_of_event(
        self,
        resource: NnwdafEventsSubscription,
        request: EventSubscription,
        sent: EventSubscription,
        features: Feature,
        root: str,
        at: str,
    ) -> Refusal | None:
        """Returns why this event is not served. It raises what fails the whole request.

        `root` is the JSON Pointer of the subscription, and `at` that of the event.
        """
        event = request["event"]
        if event not in self._events:
            detail = f"{quoted(event)} is not an event of Release {self._runtime.specs.release}"
            return Refusal(Cause.MANDATORY_IE_INCORRECT, detail, f"{at}/event", blameless=True)
        if missing := required_features(request) & ~features:
            detail = f"this {event} request needs {' and '.join(map(label, missing))}"
            return Refusal(
                Cause.MANDATORY_IE_INCORRECT,
                detail,
                f"{root}/supportedFeatures",
                blameless=missing not in self.served_features,
            )
        check_target_and_filters(self._runtime, self._network, request, sent, at)
        for harmless in check_event(resource, request, root, at):
            self._runtime.findings.tolerate(harmless)
        if lacks_consent(self._network, target_of(request)):
            detail = "the user has not consented to analytics"
            raise Refusal(Cause.USER_CONSENT_NOT_GRANTED, detail, f"{at}/tgtUe")
        return None

    def _refusal_of_result(
        self,
        request: EventSubscription,
        result: Result,
        features: Feature,
        at: str,
    ) -> Refusal | None:
        event, rule = request["event"], rule_for(request["event"])
        if result.period.kind == "prediction" and not rule.predictable:
            named = Feature.PredictionError in features
            cause = Cause.PREDICTION_NOT_ALLOWED if named else Cause.OPTIONAL_IE_INCORRECT
            return Refusal(
                cause, f"{event} has statistics only", f"{at}/extraReportReq", blameless=True
            )
        # With offsetPeriod, the period moves with each report, so its data may be still to come.
        if (
            result.period.kind == "statistics"
            and "offsetPeriod" not in request["extraReportReq"]
            and not result.items
        ):
            detail = f"there is no data for {event} with this target, these filters and this period"
            return Refusal(Cause.UNAVAILABLE_DATA, detail, f"{at}/extraReportReq")
        if result.cut_at is not None:
            reason = f"the nwdaf.history_ settings have cut it off at {format_time(result.cut_at)}"
            self._runtime.findings.note_each(
                f"the result of {event} covers only a part of the period",
                {f"{at}/extraReportReq": reason},
            )
        return None

    def _apply_usage(
        self,
        resource: NnwdafEventsSubscription,
        request: EventSubscription,
        sent: EventSubscription,
        features: Feature,
        at: str,
        result: Result | None,
    ) -> None:
        """Notes what a served event ignores, and what keeps it from being reported."""
        findings, specs = self._runtime.findings, self._runtime.specs
        usage = event_usage(resource, request, features)
        findings.honour(API, "EventSubscription", sent, usage, at=_path_of(at))
        if "snssais" in sent and usage["snssais"] is HONOURED:
            findings.was_read(f"{at}/snssais")  # The official documents lack it.
        remove_unserved_members(specs, request, usage)
        obstacles = self._evaluator.obstacles(resource, request, features, usage, result)
        if ends_before_first_period(resource, request, self._runtime.clock.now()):
            obstacles.append(Obstacle("", "monDur comes before the end of the first period"))
        reasons: dict[str, str] = {}
        for below, reason in obstacles:
            earlier = reasons.get(at + below)
            reasons[at + below] = f"{earlier}; {reason}" if earlier else reason
        if reasons:
            detail = f"{request['event']} cannot be reported, or only in part, while this holds"
            findings.note_each(detail, reasons)

    def _tolerate(self, detail: str, param: str, cause: Cause = Cause.MANDATORY_IE_MISSING) -> None:
        self._runtime.findings.tolerate(
            Refusal(cause, detail, param, clause="TS 29.520 clause 5.1.6.2.2")
        )


def _path_of(json_pointer: str) -> tuple[str, ...]:
    return tuple(json_pointer.split("/")[1:])
