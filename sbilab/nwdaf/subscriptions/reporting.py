"""When reports are made, held back and sent, and when a subscription ends.

TS 29.520 clauses 4.2.2.2.2 and 4.2.2.4.2, and TS 29.523 clause 5.6.2.4.
"""

from bisect import bisect_left
from math import inf

from sbilab.common.jsontext import Json
from sbilab.common.times import parse_time
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.evaluation import Analyst, Answer
from sbilab.nwdaf.analytics.period import is_live
from sbilab.nwdaf.analytics.query import is_one_ue, named_ues
from sbilab.nwdaf.events.table import direction_of, interval_of, method_of
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions import stored as record
from sbilab.nwdaf.subscriptions.stored import Subscription, Watch
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

# A result over a stretch of time drifts after its input has changed. It is looked at again this
# many times over the setting recent_time, and then ever more seldom.
_LOOKS = 15


class Reporter:
    def __init__(
        self, runtime: Runtime, network: Network, analyst: Analyst, policy: NwdafPolicy
    ) -> None:
        self._clock = runtime.clock
        self._network = network
        self._analyst = analyst
        self._policy = policy
        self.subscriptions: Collection[Subscription] = runtime.store.collection(
            "nwdaf.subscriptions", record.terms
        )
        self._due = runtime.timers.kind("nwdaf.due", self._on_due)
        self._changes = runtime.timers.kind("nwdaf.change", self._on_change)
        self._notifier = runtime.outbox.notifier(
            "nwdaf.notify",
            nf_type="NWDAF",
            sbi_callback="Nnwdaf_EventsSubscription_myNotification",
            on_gone=lambda key: self.end(key, discard=True),
        )

    # The life of a subscription. Each of these needs a transaction.

    def watch(self, resource: Json, request: Json, features: Feature) -> Watch:
        """The start of an event's reporting."""
        now, requirement = self._clock.now(), request.get("extraReportReq", {})
        needed = None
        if "timeAnaNeeded" in requirement:
            needed = max(now, parse_time(requirement["timeAnaNeeded"]))
        watch = Watch(due=now, needed=needed, changed=now, marks=None, done=False)
        method = method_of(resource, request)
        if method == "PERIODIC":
            watch["due"] = min(
                now + interval_of(resource, request), inf if needed is None else needed
            )
        elif method == "THRESHOLD" and is_live(requirement):
            # What is past a threshold already has not crossed it.
            watch["marks"] = sorted(_marks(self._analyst.answer(resource, request, features)))
        return watch

    def open(self, subscription: Subscription) -> None:
        self._notifier.open(subscription["id"], subscription["resource"]["notificationURI"])

    def immediate_reports(self, subscription: Subscription) -> list[Json]:
        """What `immRep` puts in the reply. It counts as a report."""
        notifications = []
        for request, watch in record.watched(subscription):
            answer = self._answer(subscription, request)
            if found := answer.notifications():
                notifications += found
                method = method_of(subscription["resource"], request)
                watch["needed"], watch["done"] = None, method == "ONE_TIME"
                if method == "THRESHOLD":
                    watch["marks"] = sorted(_marks(answer))
        return record.count(subscription, notifications)

    def release(self, subscription: Subscription) -> None:
        """Sends the stored reports, as far as `maxReportNbr` allows, in one request."""
        if reports := record.take_stored(subscription):
            self.notify(subscription, *({"eventNotifications": report} for report in reports))

    def notify(self, subscription: Subscription, *contents: Json) -> None:
        about = {"subscriptionId": subscription["id"]}
        if "notifCorrId" in subscription["resource"]:
            about["notifCorrId"] = subscription["resource"]["notifCorrId"]
        self._notifier.post(subscription["id"], [about | content for content in contents])

    def save(self, subscription: Subscription) -> None:
        """Stores it and sets its timer, or ends it if it has no report left to make."""
        key, watched = subscription["id"], record.watched(subscription)
        exhausted = record.tally(subscription).exhausted(record.counters(subscription))
        if exhausted or not (watched or subscription["stored"]):
            self.end(key)
            return
        self.subscriptions.put(key, subscription)
        times = [time for _, watch in watched for time in (watch["due"], watch["needed"])]
        times += [subscription["storedUntil"], _expiry(subscription)]
        if (due := min(time for time in times if time is not None)) < inf:
            self._due.set(key, due)
        else:
            self._due.cancel(key)

    def end(self, key: str, *, discard: bool = False) -> None:
        self.subscriptions.delete(key)
        self._due.cancel(key)
        self._notifier.close(key, discard=discard)

    def terminate(self, subscription: Subscription, cause: str) -> None:
        """Ends it, and tells the consumer why if it can understand (feature TermRequest)."""
        if Feature.TERM_REQUEST in record.agreed(subscription):
            # A notification must have eventNotifications, so it names the events that end.
            requests = subscription["resource"]["eventSubscriptions"]
            events = [{"event": event} for event in dict.fromkeys(r["event"] for r in requests)]
            self.notify(subscription, {"eventNotifications": events, "termCause": cause})
        self.end(subscription["id"])

    # What makes a report

    def changed(self, topic: str, subject: str = "") -> None:
        """Has the subscriptions looked at once the whole change is made, and only once."""
        stored = self.subscriptions
        if stored.count() and any(map(stored.has, _terms(topic, subject))):
            self._changes.set(f"{topic}:{subject}", self._clock.now())

    def _on_change(self, key: str, _: float) -> None:
        topic, _colon, subject = key.partition(":")
        terms, now = _terms(topic, subject), self._clock.now()
        for subscription in self.subscriptions.find(*terms):
            if now >= _expiry(subscription):
                continue
            if topic == "consent":
                if all(
                    self._has_revoked(request) for request, _watch in record.watched(subscription)
                ):
                    self.terminate(subscription, "USER_CONSENT_REVOKED")
                continue
            notifications, stirred = [], False
            for request, watch in record.watched(subscription):
                if not terms.isdisjoint(record.topics(subscription["resource"], request)):
                    before, watch["changed"] = (watch["marks"], watch["due"]), now
                    only_nf = subject if topic == "nf" else ""
                    notifications += self._look(subscription, request, watch, only_nf)
                    # `changed` matters only while a further look is due.
                    stirred |= watch["due"] is not None or before != (watch["marks"], None)
            if notifications or stirred:
                self._report(subscription, notifications)
                self.save(subscription)

    def _on_due(self, key: str, _: float) -> None:
        subscription, now = self.subscriptions.get(key), self._clock.now()
        if subscription is None:
            return
        if now >= _expiry(subscription):
            if not record.is_muted(subscription):
                self.release(subscription)
            self.end(key)
            return
        notifications = []
        for request, watch in record.watched(subscription):
            if watch["due"] is not None and watch["due"] <= now:
                if interval := interval_of(subscription["resource"], request):
                    notifications += self._periodic(subscription, request, watch, interval)
                else:
                    notifications += self._look(subscription, request, watch)
            if watch["needed"] is not None and watch["needed"] <= now:
                notifications += self._overdue(subscription, request, watch)
        self._report(subscription, notifications)
        if subscription["storedUntil"] is not None and subscription["storedUntil"] <= now:
            self.release(subscription)
        self.save(subscription)

    def _periodic(
        self, subscription: Subscription, request: Json, watch: Watch, interval: int
    ) -> list[Json]:
        """Periods that passed while the lab was stopped make one report, not a burst."""
        due = watch["due"] or 0
        missed = (self._clock.now() - due) // interval
        due += missed * interval
        watch["due"] = due + interval
        answer = self._answer(subscription, request, at=due, interval=(missed + 1) * interval)
        if answer.findings:
            watch["needed"] = None
            return answer.notifications()
        if Feature.STATISTICS_FAILURE in record.agreed(subscription) and watch["needed"] is None:
            return [{"event": request["event"], "failNotifyCode": "UNAVAILABLE_DATA"}]
        return []

    def _look(
        self, subscription: Subscription, request: Json, watch: Watch, only_nf: str = ""
    ) -> list[Json]:
        """For ONE_TIME, the result once there is one; for THRESHOLD, what has crossed or is new."""
        remembered = watch["marks"]
        answer = self._answer(subscription, request, only_nf="" if remembered is None else only_nf)
        if method_of(subscription["resource"], request) == "ONE_TIME":
            notifications = answer.notifications()
            watch["done"] = bool(notifications)
        else:
            direction, marks = direction_of(request), remembered or []
            start, end = 0, len(marks)
            if answer.partial:  # the marks are sorted, and each begins with its NF and a space
                start, end = (bisect_left(marks, only_nf + after) for after in " !")
            known = set(marks[start:end])
            notifications = answer.notifications(
                finding
                for finding in answer.findings
                if (
                    finding.meets(direction)
                    if remembered is None
                    else finding.is_event(known, direction)
                )
            )
            watch["marks"] = marks[:start] + sorted(_marks(answer)) + marks[end:]
        if notifications:
            watch["needed"] = None
        watch["due"] = self._next_look(watch) if _drifts(request, answer) else None
        return notifications

    def _next_look(self, watch: Watch) -> float | None:
        now = self._clock.now()
        still = now - watch["changed"]
        if still > self._policy.history_time:
            return None
        look = now + max(self._policy.recent_time, still) / _LOOKS
        # Steady changes must not put a look off for ever.
        return min(look, watch["due"]) if watch["due"] and watch["due"] > now else look

    def _overdue(self, subscription: Subscription, request: Json, watch: Watch) -> list[Json]:
        """`timeAnaNeeded` has come and nothing was reported."""
        watch["needed"] = None
        watch["done"] = method_of(subscription["resource"], request) == "ONE_TIME"
        if Feature.ENENA not in record.agreed(subscription):
            return []
        if not watch["done"] and self._answer(subscription, request).findings:
            return []  # the analytics are ready; they have only not crossed a threshold
        return [
            {"event": request["event"], "failNotifyCode": "UNSATISFIED_REQUESTED_ANALYTICS_TIME"}
        ]

    def _answer(
        self,
        subscription: Subscription,
        request: Json,
        *,
        at: float | None = None,
        interval: float = 0,
        only_nf: str = "",
    ) -> Answer:
        resource, features = subscription["resource"], record.agreed(subscription)
        return self._analyst.answer(
            resource, request, features, at=at, interval=interval, only_nf=only_nf
        )

    def _has_revoked(self, request: Json) -> bool:
        target = request.get("tgtUe", {})
        ues = named_ues(self._network, target) if is_one_ue(target) else []
        return any(not ue["analyticsConsent"] for ue in ues)

    # Holding back

    def _report(self, subscription: Subscription, notifications: list[Json]) -> None:
        if not notifications:
            return
        subscription["stored"].append(notifications)
        full = len(subscription["stored"]) >= self._policy.max_stored_reports
        if record.is_muted(subscription):
            if full:  # a muting exception: nothing is lost, and it stays muted
                self.release(subscription)
        elif (guard := _guard_time(subscription)) and not full:
            subscription["storedUntil"] = subscription["storedUntil"] or self._clock.now() + guard
        else:
            self.release(subscription)


def _terms(topic: str, subject: str) -> set[str]:
    return {topic, f"{topic}:{subject}"} if subject else {topic}


def _marks(answer: Answer) -> set[str]:
    return {mark for finding in answer.findings for mark in finding.marks()}


def _drifts(request: Json, answer: Answer) -> bool:
    """Whether the result can change while its input stands still."""
    if answer.period.kind == "live":
        return request["event"] == "ABNORMAL_BEHAVIOUR" and bool(_marks(answer))
    fixed = answer.period.kind == "statistics" and "endTs" in request["extraReportReq"]
    return not fixed


def _expiry(subscription: Subscription) -> float:
    end = record.reporting(subscription).get("monDur")
    return inf if end is None else parse_time(end)


def _guard_time(subscription: Subscription) -> int:
    """`grpRepTime` applies where several UEs are targeted."""
    targets = (request.get("tgtUe") for request in subscription["resource"]["eventSubscriptions"])
    many = any(target and not is_one_ue(target) for target in targets)
    return int(record.reporting(subscription).get("grpRepTime", 0)) if many else 0
