"""Subscribe, update and unsubscribe (TS 29.520 clauses 4.2.2.2 and 4.2.2.3)."""

import time
import uuid
from collections.abc import Iterable
from http import HTTPStatus
from typing import TypedDict, TypeVar

from sbilab.common.refusal import Cause, Refusal, in_path, quoted
from sbilab.generated.events_subscription import (
    NnwdafEventsSubscription,
    TermCause,
)
from sbilab.nwdaf.features import API, Feature, label
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.acceptance import Acceptance, Accepted
from sbilab.nwdaf.subscriptions.index_terms import old_id_term
from sbilab.nwdaf.subscriptions.reporting import AnalyticsReporter
from sbilab.nwdaf.subscriptions.stored import (
    EventState,
    Redirect,
    Subscription,
    agreed_features,
    redirection,
    report_tally,
    reporting_information,
    uri_of,
)
from sbilab.nwdaf.subscriptions.triggers import Triggers
from sbilab.nwdaf.subscriptions.updates import Replaced
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

T = TypeVar("T")


class Moved(TypedDict):
    """What remains of a subscription that another NWDAF took over."""

    oldId: str | None
    redirect: Redirect


def _moved_terms(moved: Moved) -> Iterable[str]:
    return [] if moved["oldId"] is None else [old_id_term(moved["oldId"])]


class Subscriptions:
    def __init__(
        self,
        runtime: Runtime,
        acceptance: Acceptance,
        triggers: Triggers,
        reporter: AnalyticsReporter,
        policy: NwdafPolicy,
    ) -> None:
        self._runtime = runtime
        self._acceptance = acceptance
        self._triggers = triggers
        self._reporter = reporter
        self._policy = policy
        self._moved: Collection[Moved] = runtime.store.collection("nwdaf.moved", _moved_terms)
        self._moved_timer = runtime.timers.kind("nwdaf.moved", self._forget_moved)

    def create(self, body: NnwdafEventsSubscription) -> tuple[str, NnwdafEventsSubscription]:
        """The new subscription's URI, and the reply."""
        with self._runtime.store.transaction():
            accepted = self._acceptance.accept(body).require_an_event()
            subscription = self.start(accepted)
            return uri_of(subscription), self._save_and_reply(subscription, accepted)

    def replace(self, key: str, body: NnwdafEventsSubscription) -> NnwdafEventsSubscription:
        with self._runtime.store.transaction():
            old = self._addressed(key)
            accepted = self._acceptance.accept(body, old=old).require_an_event()
            new = old.copy()
            new["resource"], new["features"] = accepted.resource, int(accepted.features)
            new["implied"], new["watches"] = accepted.implied, self._event_states(accepted, old)
            if report_tally(new).limit != report_tally(old).limit:
                new["sent"] = {}
            self._reporter.open_channel(new)
            if reporting_information(new).get("notifFlag") == "DEACTIVATE":
                new["storedUntil"] = None
            else:
                self._reporter.send_stored_reports(new)
            return self._save_and_reply(new, accepted)

    def delete(self, key: str) -> None:
        with self._runtime.store.transaction():
            self._reporter.end(self._addressed(key)["id"], discard=True)

    def start(self, accepted: Accepted) -> Subscription:
        """Makes a subscription and opens its channel. The caller has the reporter save it."""
        subscription = Subscription(
            id=uuid.uuid4().hex,
            apiRoot=self._runtime.api_root(),
            resource=accepted.resource,
            features=int(accepted.features),
            implied=accepted.implied,
            watches=self._event_states(accepted, None),
            sent={},
            stored=[],
            storedUntil=None,
            redirect=None,
            oldId=None,
            consumerId=None,
            leavingUntil=0,
        )
        self._reporter.open_channel(subscription)
        return subscription

    def end_as_moved(self, subscription: Subscription, redirect: Redirect) -> None:
        """Another NWDAF has taken it over. With feature ES3XX (10), its URI redirects there."""
        key = subscription["id"]
        self._reporter.end(key)
        if Feature.ES3XX in agreed_features(subscription):
            self._moved.put(key, Moved(oldId=subscription["oldId"], redirect=redirect))
            self._moved_timer.set(key, self._runtime.clock.now() + self._policy.redirect_time)

    # For the lab API

    def require(self, key: str) -> Subscription:
        subscription = self._reporter.subscriptions.get(key)
        if subscription is None:
            raise _not_found(key)
        return subscription

    def page(self, offset: int, limit: int) -> tuple[int, list[Subscription]]:
        stored = self._reporter.subscriptions
        return stored.count(), stored.values(offset=offset, limit=limit)

    def redirect(self, key: str, redirect: Redirect | None) -> None:
        with self._runtime.store.transaction():
            subscription = self.require(key)
            if redirect and Feature.ES3XX not in agreed_features(subscription):
                raise without_es3xx("subscription")
            subscription["redirect"] = redirect
            self._reporter.save(subscription)

    def terminate(self, key: str, cause: TermCause) -> None:
        with self._runtime.store.transaction():
            subscription = self.require(key)
            if Feature.TermRequest not in agreed_features(subscription):
                detail = f"the subscription did not agree {label(Feature.TermRequest)}"
                raise Refusal(HTTPStatus.CONFLICT, detail)
            self._reporter.terminate(subscription, cause)

    def _addressed(self, key: str) -> Subscription:
        """The subscription that a consumer's PUT or DELETE addresses, unless it is redirected.

        The key may be the id from before a transfer. A source NWDAF is never told the new id, so
        it can only redirect to the old one.
        """
        subscription = _by_id_or_old_id(self._reporter.subscriptions, key)
        if subscription is None:
            moved = _by_id_or_old_id(self._moved, key)
            raise redirection(moved["redirect"]) if moved else _not_found(key)
        if subscription["redirect"]:
            raise redirection(subscription["redirect"])
        if time.time() < subscription["leavingUntil"]:
            detail = "the subscription is being handed to another NWDAF; try again"
            raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, detail, headers={"Retry-After": "1"})
        return subscription

    def _event_states(self, accepted: Accepted, old: Subscription | None) -> list[EventState]:
        resource, features = accepted.resource, accepted.features
        return Replaced(old, self._runtime.clock.now()).event_states(
            resource, lambda request: self._triggers.initial_state(resource, request, features)
        )

    def _save_and_reply(
        self, subscription: Subscription, accepted: Accepted
    ) -> NnwdafEventsSubscription:
        reply = subscription["resource"].copy()
        wanted = reporting_information(subscription).get("immRep")
        if wanted and (reports := self._reporter.immediate_report(subscription, accepted)):
            reply["eventNotifications"] = reports
        if not self._runtime.specs.describes(API, "NnwdafEventsSubscription", "failEventReports"):
            for refused in accepted.refused:  # Release 15 cannot tell the consumer
                self._runtime.findings.tolerate(refused.refusal)
        elif accepted.refused:
            reply["failEventReports"] = [refused.failure_report() for refused in accepted.refused]
        self._reporter.save(subscription)
        return reply

    def _forget_moved(self, key: str, _: float) -> None:
        self._moved.delete(key)


def without_es3xx(noun: str) -> Refusal:
    detail = f"the {noun} did not agree {label(Feature.ES3XX)}, so it cannot be redirected"
    return Refusal(HTTPStatus.CONFLICT, detail)


def _by_id_or_old_id(collection: Collection[T], key: str) -> T | None:
    """If two transferred subscriptions had the same old id, it finds neither."""
    if (found := collection.get(key)) is not None:
        return found
    candidates = collection.values(old_id_term(key), limit=2)
    return candidates[0] if len(candidates) == 1 else None


def _not_found(key: str) -> Refusal:
    detail = f"there is no subscription {quoted(key)}"
    return Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail, in_path("subscriptionId"))
