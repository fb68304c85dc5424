"""Subscribe, update and unsubscribe (TS 29.520 clauses 4.2.2.2 and 4.2.2.3)."""

import time
import uuid
from collections import defaultdict
from collections.abc import Iterable
from http import HTTPStatus
from typing import TypedDict, TypeVar

import orjson

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, in_path, quoted
from sbilab.nwdaf.events.table import interval_of, method_of
from sbilab.nwdaf.features import API, Feature, label
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions import stored as record
from sbilab.nwdaf.subscriptions.acceptance import Admission, Admitted
from sbilab.nwdaf.subscriptions.reporting import Reporter
from sbilab.nwdaf.subscriptions.stored import Redirect, Subscription, Watch
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

T = TypeVar("T")


class Moved(TypedDict):
    """What remains of a subscription that another NWDAF took over."""

    oldId: str | None
    redirect: Redirect


def _moved_terms(moved: Moved) -> Iterable[str]:
    return [] if moved["oldId"] is None else [f"was:{moved['oldId']}"]


class Subscriptions:
    def __init__(
        self, runtime: Runtime, admission: Admission, reporter: Reporter, policy: NwdafPolicy
    ) -> None:
        self._runtime = runtime
        self._admission = admission
        self._reporter = reporter
        self._policy = policy
        self._moved: Collection[Moved] = runtime.store.collection("nwdaf.moved", _moved_terms)
        self._lapse = runtime.timers.kind("nwdaf.moved", self._forget_moved)

    def create(self, body: Json) -> tuple[str, Json]:
        """The new subscription's URI, and the reply."""
        with self._runtime.store.transaction():
            admitted = self._admission.admit(body).require_an_event()
            subscription = self.begin(admitted)
            return record.uri(subscription), self._answered(subscription, admitted)

    def replace(self, key: str, body: Json) -> Json:
        with self._runtime.store.transaction():
            old = self._addressed(key)
            admitted = self._admission.admit(
                body, agreed=record.agreed(old), implied=old["implied"]
            ).require_an_event()
            new = old.copy()
            new["resource"], new["features"] = admitted.resource, int(admitted.features)
            new["implied"], new["watches"] = admitted.implied, self._watches(admitted, old)
            if record.tally(new).limit != record.tally(old).limit:
                new["sent"] = {}
            self._reporter.open(new)
            if record.reporting(new).get("notifFlag") == "DEACTIVATE":
                new["storedUntil"] = None
            else:
                self._reporter.release(new)
            return self._answered(new, admitted)

    def delete(self, key: str) -> None:
        with self._runtime.store.transaction():
            self._reporter.end(self._addressed(key)["id"], discard=True)

    def begin(self, admitted: Admitted) -> Subscription:
        """A subscription with its channel open. It lives once the reporter has saved it."""
        subscription = Subscription(
            id=uuid.uuid4().hex,
            apiRoot=self._runtime.api_root(),
            resource=admitted.resource,
            features=int(admitted.features),
            implied=admitted.implied,
            watches=self._watches(admitted, None),
            sent={},
            stored=[],
            storedUntil=None,
            redirect=None,
            oldId=None,
            consumerId=None,
            leavingUntil=0,
        )
        self._reporter.open(subscription)
        return subscription

    def leave(self, subscription: Subscription, redirect: Redirect) -> None:
        """Another NWDAF has taken it over. With ES3XX, its URI leads there for a while."""
        key = subscription["id"]
        self._reporter.end(key)
        if Feature.ES3XX in record.agreed(subscription):
            self._moved.put(key, Moved(oldId=subscription["oldId"], redirect=redirect))
            self._lapse.set(key, self._runtime.clock.now() + self._policy.redirect_time)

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
            if redirect and Feature.ES3XX not in record.agreed(subscription):
                raise without_es3xx("subscription")
            subscription["redirect"] = redirect
            self._reporter.save(subscription)

    def terminate(self, key: str, cause: str) -> None:
        with self._runtime.store.transaction():
            subscription = self.require(key)
            if Feature.TERM_REQUEST not in record.agreed(subscription):
                detail = (
                    f"the subscription did not agree TermRequest, {label(Feature.TERM_REQUEST)}"
                )
                raise Refusal(HTTPStatus.CONFLICT, detail)
            self._reporter.terminate(subscription, cause)

    def _addressed(self, key: str) -> Subscription:
        """The subscription that a consumer means.

        A source NWDAF is never told the new id, so it can only redirect to the old one.
        """
        subscription = _by_id_or_old_id(self._reporter.subscriptions, key)
        if subscription is None:
            moved = _by_id_or_old_id(self._moved, key)
            raise record.redirection(moved["redirect"]) if moved else _not_found(key)
        if subscription["redirect"]:
            raise record.redirection(subscription["redirect"])
        if time.time() < subscription["leavingUntil"]:
            detail = "the subscription is being handed to another NWDAF; try again"
            raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, detail, headers={"Retry-After": "1"})
        return subscription

    def _watches(self, admitted: Admitted, old: Subscription | None) -> list[Watch]:
        """An event that a PUT leaves as it was keeps its rhythm and its side of each threshold."""
        kept: defaultdict[bytes, list[Watch]] = defaultdict(list)
        if old:
            for request, watch in record.events(old):
                kept[_identity(old["resource"], request)].append(watch)
        resource = admitted.resource
        return [
            alike.pop(0)
            if (alike := kept[_identity(resource, request)])
            else self._reporter.watch(resource, request, admitted.features)
            for request in resource["eventSubscriptions"]
        ]

    def _answered(self, subscription: Subscription, admitted: Admitted) -> Json:
        reply = dict(subscription["resource"])
        wanted = record.reporting(subscription).get("immRep")
        if wanted and (reports := self._reporter.immediate_reports(subscription)):
            reply["eventNotifications"] = reports
        if not self._runtime.specs.describes(API, "NnwdafEventsSubscription", "failEventReports"):
            for _, refusal in admitted.failures:  # Release 15 cannot tell the consumer
                self._runtime.tolerate(refusal)
        elif admitted.failures:
            reply["failEventReports"] = admitted.failure_reports()
        self._reporter.save(subscription)
        return reply

    def _forget_moved(self, key: str, _: float) -> None:
        self._moved.delete(key)


def without_es3xx(noun: str) -> Refusal:
    detail = f"the {noun} did not agree ES3XX, {label(Feature.ES3XX)}, so it cannot be redirected"
    return Refusal(HTTPStatus.CONFLICT, detail)


def _identity(resource: Json, request: Json) -> bytes:
    method, interval = method_of(resource, request), interval_of(resource, request)
    if interval:  # the rhythm does not depend on the filters
        return orjson.dumps([request["event"], interval])
    sampling = [resource.get("evtReq", {}).get(m) for m in ("sampRatio", "partitionCriteria")]
    return orjson.dumps([request, method, sampling], option=orjson.OPT_SORT_KEYS)


def _by_id_or_old_id(collection: Collection[T], key: str) -> T | None:
    """An old id that two sources have used names neither subscription."""
    if (found := collection.get(key)) is not None:
        return found
    candidates = collection.values(f"was:{key}", limit=2)
    return candidates[0] if len(candidates) == 1 else None


def _not_found(key: str) -> Refusal:
    detail = f"there is no subscription {quoted(key)}"
    return Refusal(Cause.SUBSCRIPTION_NOT_FOUND, detail, in_path("subscriptionId"))
