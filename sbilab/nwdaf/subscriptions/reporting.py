"""Notify (TS 29.520 clause 4.2.2.4.2): gathers, holds back and sends a subscription's reports.

Muting, `grpRepTime`, `maxReportNbr` and `monDur` follow TS 29.523 clause 5.6.2.4.
"""

from math import inf
from typing import cast

from sbilab.generated.events_subscription import (
    EventSubscription,
    NnwdafEventsSubscriptionNotification,
    TermCause,
)
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.supplied_filters import without_ue
from sbilab.nwdaf.analytics.target_ues import is_one_ue, lacks_consent, target_of
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.acceptance import Accepted
from sbilab.nwdaf.subscriptions.index_terms import change_terms, event_terms, subscription_terms
from sbilab.nwdaf.subscriptions.methods import interval_of
from sbilab.nwdaf.subscriptions.stored import (
    HeldNotification,
    Report,
    Subscription,
    active_events,
    agreed_features,
    all_events,
    count_report,
    expiry_of,
    is_muted,
    report_counters,
    report_tally,
    reporting_information,
    take_stored_reports,
)
from sbilab.nwdaf.subscriptions.triggers import Triggers
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection


def notification_for(subscription: Subscription) -> NnwdafEventsSubscriptionNotification:
    """A notification that so far only says which subscription it belongs to."""
    notification: NnwdafEventsSubscriptionNotification = {"subscriptionId": subscription["id"]}
    if "notifCorrId" in subscription["resource"]:
        notification["notifCorrId"] = subscription["resource"]["notifCorrId"]
    return notification


class AnalyticsReporter:
    """Keeps the subscriptions with their timers and channels. Call it inside a transaction."""

    def __init__(
        self, runtime: Runtime, network: Network, triggers: Triggers, policy: NwdafPolicy
    ) -> None:
        self._clock = runtime.clock
        self._network = network
        self._triggers = triggers
        self._policy = policy
        self.subscriptions: Collection[Subscription] = runtime.store.collection(
            "nwdaf.subscriptions", subscription_terms
        )
        self._due_timer = runtime.timers.kind("nwdaf.due", self._on_due)
        self._change_timer = runtime.timers.kind("nwdaf.change", self._on_change)
        self._notifier = runtime.outbox.notifier(
            "nwdaf.notify",
            nf_type="NWDAF",
            sbi_callback="Nnwdaf_EventsSubscription_myNotification",
            on_gone=lambda key: self.end(key, discard=True),
        )

    # From the start of a subscription to its end

    def open_channel(self, subscription: Subscription) -> None:
        self._notifier.open(subscription["id"], subscription["resource"]["notificationURI"])

    def save(self, subscription: Subscription) -> None:
        """Stores it and sets its timer, or ends it if it has no report left to make."""
        key, events = subscription["id"], active_events(subscription)
        exhausted = report_tally(subscription).exhausted(report_counters(subscription))
        if exhausted or not (events or subscription["stored"]):
            self.end(key)
            return
        self.subscriptions.put(key, subscription)
        times = [time for _, state in events for time in (state["due"], state["needed"])]
        times += [subscription["storedUntil"], expiry_of(subscription)]
        if (due := min(time for time in times if time is not None)) < inf:
            self._due_timer.set(key, due)
        else:
            self._due_timer.cancel(key)

    def end(self, key: str, *, discard: bool = False) -> None:
        """`discard` also drops the notifications that are still waiting to be delivered."""
        self.subscriptions.delete(key)
        self._due_timer.cancel(key)
        self._notifier.close(key, discard=discard)

    def terminate(self, subscription: Subscription, cause: TermCause) -> None:
        """Ends it, and tells the consumer why if it has feature TermRequest (26)."""
        if cause != "USER_CONSENT_REVOKED" and not is_muted(subscription):
            self.send_stored_reports(subscription)
        if Feature.TermRequest in agreed_features(subscription):
            requests = subscription["resource"]["eventSubscriptions"]
            events = dict.fromkeys(request["event"] for request in requests)
            notification = notification_for(subscription)
            # The schema requires eventNotifications, so they name the events that end.
            notification["eventNotifications"] = [{"event": event} for event in events]
            notification["termCause"] = cause
            self.notify(subscription, [notification])
        self.end(subscription["id"])

    # Making reports

    def immediate_report(self, subscription: Subscription, accepted: Accepted) -> Report:
        """What `immRep` puts in the reply. It counts as a report."""
        report: Report = []
        for request, state in active_events(subscription):
            report += self._triggers.immediate(
                subscription, request, state, accepted.result_of(request)
            )
        return count_report(subscription, report)

    def input_changed(self, kind: str, subject: str = "") -> None:
        """Sets a timer for now, so that subscriptions are evaluated once the change is complete."""
        stored = self.subscriptions
        if stored.count() and any(map(stored.has, change_terms(kind, subject))):
            self._change_timer.set(f"{kind}:{subject}", self._clock.now())

    def _on_change(self, key: str, _: float) -> list[TimerEffect]:
        kind, _colon, subject = key.partition(":")
        terms, now, effects = change_terms(kind, subject), self._clock.now(), []
        is_revoked = kind == "consent" and lacks_consent(self._network, {"supis": [subject]})
        for subscription in self.subscriptions.find(*terms):
            if now >= expiry_of(subscription):
                continue
            if is_revoked and self._has_lost_consent(subscription):
                detail = "the subscription ended, because the user of its UE no longer consents"
                effects.append(self._effect(subscription["id"], "Consent revoked", detail))
                self.terminate(subscription, "USER_CONSENT_REVOKED")
                continue
            if is_revoked and subscription["stored"]:
                self.keep_consented_reports(subscription)
                self.save(subscription)
            self._reevaluate(subscription, terms, now, subject if kind == "nf" else "")
        return effects

    def keep_consented_reports(self, subscription: Subscription) -> None:
        """Takes the UEs without consent out of the stored reports (TS 23.288 clause 6.2.9)."""

        def is_barred(name: str) -> bool:
            return lacks_consent(self._network, {"supis": [name], "gpsis": [name]})

        def is_allowed(held: HeldNotification) -> bool:
            """If its target is not known, it may be that of any event of its name."""
            alike = (one for one, _ in all_events(subscription) if one["event"] == held["event"])
            targets = [held["tgtUe"]] if "tgtUe" in held else map(target_of, alike)
            return not any(lacks_consent(self._network, target) for target in targets)

        reports = (
            [
                rest
                for one in report
                if is_allowed(cast(HeldNotification, one)) and (rest := without_ue(one, is_barred))
            ]
            for report in subscription["stored"]
        )
        subscription["stored"] = [report for report in reports if report]
        if not subscription["stored"]:
            subscription["storedUntil"] = None

    def _has_lost_consent(self, subscription: Subscription) -> bool:
        events = active_events(subscription) or all_events(subscription)
        targets = (target_of(request) for request, _ in events)
        return all(lacks_consent(self._network, target) for target in targets)

    def _reevaluate(
        self, subscription: Subscription, terms: set[str], now: float, only_nf: str
    ) -> None:
        """Evaluates the events that depend on the changed input, which `terms` name."""
        report: Report = []
        must_save = False
        for request, state in active_events(subscription):
            if interval_of(subscription["resource"], request):
                continue  # it has a term only so that it can end with its UE's consent
            if not terms.isdisjoint(event_terms(subscription["resource"], request)):
                before, state["changed"] = (state["marks"], state["due"]), now
                made = self._triggers.reevaluate(subscription, request, state, only_nf)
                report += _with_target(made, request)
                # The time of the change is worth saving only if a further evaluation is due.
                must_save |= state["due"] is not None or before != (state["marks"], None)
        if report or must_save:
            self._send_or_store(subscription, report)
            self.save(subscription)

    def _on_due(self, key: str, _: float) -> TimerEffect | None:
        subscription, now = self.subscriptions.get(key), self._clock.now()
        if subscription is None:
            return None
        if now >= expiry_of(subscription):
            detail = "the subscription ended at its monDur, of which no notification tells"
            if not is_muted(subscription):
                self.send_stored_reports(subscription)
            elif subscription["stored"]:
                detail += "; the reports that were muted are lost"
            effect = self._effect(key, "Subscription expiry", detail)
            self.end(key)
            return effect
        report: Report = []
        for request, state in active_events(subscription):
            made = self._triggers.on_timer(subscription, request, state, now)
            report += _with_target(made, request)
        self._send_or_store(subscription, report)
        if subscription["storedUntil"] is not None and subscription["storedUntil"] <= now:
            self.send_stored_reports(subscription)
        self.save(subscription)
        return None

    def _effect(self, key: str, timer: str, detail: str) -> TimerEffect:
        return self._notifier.effect(key, timer, f"/subscriptions/{key}", detail)

    # Sending reports

    def notify(
        self, subscription: Subscription, body: list[NnwdafEventsSubscriptionNotification]
    ) -> None:
        self._notifier.post(subscription["id"], body)

    def send_stored_reports(self, subscription: Subscription) -> None:
        """Sends them in one request, as far as `maxReportNbr` allows."""
        if reports := take_stored_reports(subscription):
            common = notification_for(subscription)
            self.notify(subscription, [{**common, "eventNotifications": r} for r in reports])

    def _send_or_store(self, subscription: Subscription, report: Report) -> None:
        if report:
            subscription["stored"].append(report)
            self.send_unless_held(subscription)

    def send_unless_held(self, subscription: Subscription) -> None:
        """Sends the stored reports, or leaves them to muting or to `grpRepTime`."""
        full = len(subscription["stored"]) >= self._policy.max_stored_reports
        if is_muted(subscription):
            if full:  # a muting exception: the reports are sent, and the subscription stays muted
                self.send_stored_reports(subscription)
        elif (guard := _guard_time(subscription)) and not full:
            subscription["storedUntil"] = subscription["storedUntil"] or self._clock.now() + guard
        else:
            self.send_stored_reports(subscription)


def _with_target(report: Report, request: EventSubscription) -> Report:
    """Only a single UE is noted, as a list of UEs can be long."""
    target = target_of(request) if is_one_ue(target_of(request)) else {}
    return [cast(HeldNotification, {**one, "tgtUe": target}) for one in report]


def _guard_time(subscription: Subscription) -> int:
    """For how long reports are gathered. `grpRepTime` applies only to a target of several UEs."""
    targets = (request.get("tgtUe") for request in subscription["resource"]["eventSubscriptions"])
    several = any(target and not is_one_ue(target) for target in targets)
    return int(reporting_information(subscription).get("grpRepTime", 0)) if several else 0
