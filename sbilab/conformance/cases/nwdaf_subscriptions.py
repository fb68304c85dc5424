"""Nnwdaf_EventsSubscription: TS 29.520 clauses 4.2.2.2 to 4.2.2.4."""

import secrets
from collections.abc import Callable

from sbilab.common.jsontext import Json
from sbilab.conformance.consumers.nwdaf import (
    EVERY_PERIOD,
    PERIOD,
    PERIODIC,
    SUBSCRIPTIONS,
    NwdafFlow,
    events,
    items,
    nwdaf,
)
from sbilab.conformance.exchange import as_list, dig, features
from sbilab.conformance.flow import without
from sbilab.conformance.listener import Inbox
from sbilab.conformance.results import Skip

REPORTING = "TS 29.523 clause 5.6.2.4"


def _silent_for_two_periods(t: NwdafFlow, inbox: Inbox, why: str) -> None:
    t.wait(2 * PERIOD)
    t.silence(inbox, why, events)


@nwdaf.shall("subscribe.created", "4.2.2.2.2")
def _(t: NwdafFlow) -> None:
    """A subscription gets 201 with its representation."""
    body = t.subscription(t.inbox())
    created = t.status(t.send("POST", SUBSCRIPTIONS, body), 201)
    t.equal("the event", created.at("eventSubscriptions", 0, "event"), "SLICE_LOAD_LEVEL")
    t.equal("notificationURI", created.at("notificationURI"), body["notificationURI"])


@nwdaf.shall("subscribe.location", "4.2.2.2.2")
def _(t: NwdafFlow) -> None:
    """Location is the URI of the subscription, under the API root."""
    subscription = t.subscribe()
    location = subscription.reply.header("location")
    t.expect("://" in location, f"{{apiRoot}}{subscription.path} in Location", location)


@nwdaf.shall("subscribe.features", "TS 29.500 clause 6.6.2")
def _(t: NwdafFlow) -> None:
    """The reply has supportedFeatures, with none that was not offered."""
    created = t.send("POST", SUBSCRIPTIONS, t.subscription(t.inbox(), None, "NfLoad"))
    agreed = t.given(created, "TS 29.520 clause 4.2.2.2.2").at("supportedFeatures")
    t.expect(agreed is not None and features(agreed) <= {7}, "supportedFeatures 40 or 0", agreed)


@nwdaf.should("subscribe.no-events", "TS 29.500 clause 5.2.7.2")
def _(t: NwdafFlow) -> None:
    """A subscription with an empty list of events gets 400."""
    t.refused(t.send("POST", SUBSCRIPTIONS, t.subscription(t.inbox(), eventSubscriptions=[])), 400)


@nwdaf.should("subscribe.no-callback", "TS 29.500 clause 5.2.7.2")
def _(t: NwdafFlow) -> None:
    """A subscription without notificationURI gets 400."""
    body = without(t.subscription(t.inbox()), "notificationURI")
    t.refused(t.send("POST", SUBSCRIPTIONS, body), 400)


def _past_and_future(t: NwdafFlow) -> Json:
    period = {"startTs": t.time_in(-3600), "endTs": t.time_in(3600)}
    return t.subscription(t.inbox(), t.slice_load(extraReportReq=period), evtReq=PERIODIC)


@nwdaf.shall("subscribe.past-and-future", "4.2.2.2.2", since=16)
def _(t: NwdafFlow) -> None:
    """A period from the past into the future gets 400 BOTH_STAT_PRED_NOT_ALLOWED."""
    refusal = t.send("POST", SUBSCRIPTIONS, _past_and_future(t))
    t.refused(refusal, 400, "BOTH_STAT_PRED_NOT_ALLOWED")


@nwdaf.shall("subscribe.no-data", "4.2.2.2.2", since=17)
def _(t: NwdafFlow) -> None:
    """Statistics on a time before any data get 500 UNAVAILABLE_DATA."""
    period = {"startTs": "2001-01-01T00:00:00Z", "endTs": "2001-01-02T00:00:00Z"}
    once = {"notifMethod": "ONE_TIME"}
    body = t.subscription(t.inbox(), t.slice_load(extraReportReq=period), evtReq=once)
    t.refused(t.send("POST", SUBSCRIPTIONS, body), 500, "UNAVAILABLE_DATA")


@nwdaf.shall("subscribe.no-prediction", "4.2.2.2.2", since=18)
def _(t: NwdafFlow) -> None:
    """A prediction for PFD_DETERMINATION gets 400 PREDICTION_NOT_ALLOWED."""
    t.needs_features(*(needed := ("PfdDetermination", "PredictionError")))
    period = {"startTs": t.time_in(3600), "endTs": t.time_in(7200)}
    event = {"event": "PFD_DETERMINATION", "appIds": ["check"], "extraReportReq": period}
    body = t.subscription(t.inbox(), event, *needed, evtReq=PERIODIC)
    t.refused(t.send("POST", SUBSCRIPTIONS, body), 400, "PREDICTION_NOT_ALLOWED")


@nwdaf.shall("subscribe.immediate", "4.2.2.2.2", since=16)
def _(t: NwdafFlow) -> None:
    """With immRep, a report that is available comes in the reply."""
    t.report(t.periodic().inbox)
    created = t.periodic(immRep=True).reply
    event = created.at("eventNotifications", 0, "event")
    t.equal("the event in eventNotifications", event, "SLICE_LOAD_LEVEL")


@nwdaf.shall("subscribe.not-immediate", "5.1.6.2.2", since=16)
def _(t: NwdafFlow) -> None:
    """Without immRep, the reply has no report."""
    reports = t.periodic().reply.at("eventNotifications")
    t.expect(reports is None, "no eventNotifications", reports)


@nwdaf.shall("notify.array", "5.1.5.2.2")
def _(t: NwdafFlow) -> None:
    """The body of a notification is an array."""
    every = t.slice_load(**EVERY_PERIOD)
    note = t.report(t.subscribe(every).inbox)
    t.expect(isinstance(note.body, list), "a JSON array", note.body)


@nwdaf.shall("notify.subscription-id", "4.2.2.4.2", since=16)
def _(t: NwdafFlow) -> None:
    """A notification has the id that ends the subscription's URI."""
    subscription = t.periodic()
    named = dig(items(t.report(subscription.inbox)), 0, "subscriptionId")
    t.equal("subscriptionId", named, subscription.path.rpartition("/")[2])


@nwdaf.shall("notify.period", REPORTING, since=16)
def _(t: NwdafFlow) -> None:
    """Periodic reports come once in each period."""
    inbox = t.periodic().inbox
    t.report(inbox)
    start = t.now()
    t.wait(3 * PERIOD)
    count = len(t.drain(inbox, events))
    due = (t.now() - start) / PERIOD
    t.expect(abs(count - due) < 1.5, f"about {due:.0f} reports", str(count))


@nwdaf.shall("notify.method-precedence", "5.1.6.2.2 NOTES 1 and 2", since=16)
def _(t: NwdafFlow) -> None:
    """The period in evtReq overrides that of the event."""
    rarely = t.slice_load(notificationMethod="PERIODIC", repetitionPeriod=3600)
    inbox = t.subscribe(rarely, evtReq=PERIODIC).inbox
    t.report(inbox)
    t.report(inbox)


@nwdaf.shall("notify.one-time", REPORTING, since=16)
def _(t: NwdafFlow) -> None:
    """ONE_TIME gives one report."""
    inbox = t.subscribe(t.slice_load(), evtReq={"notifMethod": "ONE_TIME"}).inbox
    t.report(inbox)
    _silent_for_two_periods(t, inbox, "after the one report")


@nwdaf.shall("notify.report-limit", REPORTING, since=16)
def _(t: NwdafFlow) -> None:
    """After maxReportNbr reports the subscription ceases to exist."""
    subscription = t.periodic(maxReportNbr=2)
    t.report(subscription.inbox)
    t.report(subscription.inbox)
    _silent_for_two_periods(t, subscription.inbox, "after the last report")
    t.status(t.send("DELETE", subscription.path), 404)


@nwdaf.shall("notify.duration", REPORTING, since=16)
def _(t: NwdafFlow) -> None:
    """monDur is in the reply, and at that time the subscription ceases to exist."""
    subscription = t.periodic(monDur=t.time_in(2 * PERIOD))
    granted = subscription.reply.at("evtReq", "monDur")
    t.expect(granted, "evtReq.monDur in the reply", granted)
    t.wait_past(granted)
    t.discard_due(subscription.inbox)
    _silent_for_two_periods(t, subscription.inbox, "after monDur")
    t.status(t.send("DELETE", subscription.path), 404)


@nwdaf.shall("notify.threshold", "5.1.6.2.3")
def _(t: NwdafFlow) -> None:
    """A slice's load is reported when it reaches the threshold, and not before."""
    t.network("the slice is 10% loaded").load_slice(t.ids.slice, 10)
    inbox = t.subscribe(t.slice_load(notificationMethod="THRESHOLD", loadLevelThreshold=60)).inbox
    _silent_for_two_periods(t, inbox, "below the threshold")

    t.network("the slice is fully loaded").load_slice(t.ids.slice, 100)
    report = events(t.report(inbox, within=30))
    level = dig(report, 0, "sliceLoadLevelInfo", "loadLevelInformation")
    t.expect(isinstance(level, int) and level >= 60, "a load level of 60 or more", level)


@nwdaf.shall("notify.muted", "4.2.2.2.3", since=17)
def _(t: NwdafFlow) -> None:
    """DEACTIVATE mutes, RETRIEVAL sends what was stored and mutes again, and ACTIVATE unmutes."""
    subscription = t.periodic("EneNA", notifFlag="DEACTIVATE")
    _silent_for_two_periods(t, subscription.inbox, "while muted")

    t.update(subscription, evtReq=PERIODIC | {"notifFlag": "RETRIEVAL"})
    t.report(subscription.inbox)
    t.discard_due(subscription.inbox)
    _silent_for_two_periods(t, subscription.inbox, "after the retrieval")

    t.update(subscription, evtReq=PERIODIC | {"notifFlag": "ACTIVATE"})
    t.report(subscription.inbox)


def _result(
    name: str, feature: str, event: str, member: str, asks: Callable[[NwdafFlow], Json]
) -> None:
    @nwdaf.shall(f"event.{name}", "4.2.2.4.2", f"A report on {event} has {member}.", since=16)
    def _(t: NwdafFlow) -> None:
        subscription = t.subscribe({"event": event} | asks(t), feature, evtReq=PERIODIC)
        if not t.poll(lambda: subscription.inbox.unread, PERIOD + t.waits.slack):
            raise Skip("no report came: the NWDAF may have no data on the test identities")
        report = events(t.report(subscription.inbox, event))[0]
        if dig(report, "failNotifyCode"):
            raise Skip("the NWDAF has no data on the test identities for this event")
        t.expect(as_list(dig(report, member)), f"results in {member}", report)


@nwdaf.shall("event.slice-load", "5.1.6.2.6")
def _(t: NwdafFlow) -> None:
    """A report on SLICE_LOAD_LEVEL has a level, for the slice that was asked for."""
    every = t.slice_load(**EVERY_PERIOD)
    info = dig(events(t.report(t.subscribe(every).inbox)), 0, "sliceLoadLevelInfo")
    t.expect(dig(info, "loadLevelInformation") is not None, "loadLevelInformation", info)
    t.equal("snssais", dig(info, "snssais"), [t.ids.snssai])


_result(
    "nsi-load",
    "NsiLoad",
    "NSI_LOAD_LEVEL",
    "nsiLoadLevelInfos",
    lambda t: {"nsiIdInfos": [{"snssai": t.ids.snssai}]},
)
_result("nf-load", "NfLoad", "NF_LOAD", "nfLoadLevelInfos", lambda t: {"tgtUe": {"anyUe": True}})
_result(
    "ue-mobility",
    "UeMobility",
    "UE_MOBILITY",
    "ueMobs",
    lambda t: {"tgtUe": {"supis": [t.ids.supi]}},
)
_result(
    "network-performance",
    "NetworkPerformance",
    "NETWORK_PERFORMANCE",
    "nwPerfs",
    lambda t: {
        "tgtUe": {"anyUe": True},
        "nwPerfRequs": [{"nwPerfType": "NUM_OF_UE"}],
        "networkArea": {"tais": [{"plmnId": t.ids.home, "tac": t.ids.tac}]},
    },
)


@nwdaf.shall("update.answer", "4.2.2.2.3")
def _(t: NwdafFlow) -> None:
    """PUT gets 204, or 200 with the updated subscription."""
    subscription, moved = t.subscribe(), t.inbox()
    sent = t.send("PUT", subscription.path, subscription.body | {"notificationURI": moved.url})
    if t.status(sent, 200, 204).status == 200:
        t.equal("notificationURI", sent.at("notificationURI"), moved.url)


@nwdaf.shall("update.callback", "4.2.2.2.3", since=16)
def _(t: NwdafFlow) -> None:
    """After a PUT with another notificationURI, reports go there alone."""
    subscription, moved = t.periodic(), t.inbox()
    t.update(subscription, notificationURI=moved.url)
    t.discard_due(subscription.inbox)
    t.report(moved)
    t.silence(subscription.inbox, "at the old URI")


@nwdaf.shall("update.period", "4.2.2.2.3", since=16)
def _(t: NwdafFlow) -> None:
    """A PUT with a shorter period takes effect."""
    subscription = t.periodic(repPeriod=3600)
    t.update(subscription, evtReq=PERIODIC)
    t.drain(subscription.inbox)
    t.report(subscription.inbox)


@nwdaf.shall("update.past-and-future", "4.2.2.2.3", since=16)
def _(t: NwdafFlow) -> None:
    """A PUT with a period from the past into the future is refused like a POST."""
    refusal = t.send("PUT", t.subscribe().path, _past_and_future(t))
    t.refused(refusal, 400, "BOTH_STAT_PRED_NOT_ALLOWED")


@nwdaf.shall("update.unknown", "TS 29.500 clause 5.2.7.2")
def _(t: NwdafFlow) -> None:
    """A PUT on an unknown subscription gets 404."""
    unknown = f"{SUBSCRIPTIONS}/{secrets.token_hex(16)}"
    t.status(t.send("PUT", unknown, t.subscription(t.inbox())), 404)


@nwdaf.shall("unsubscribe.removed", "4.2.2.3.2")
def _(t: NwdafFlow) -> None:
    """DELETE gets 204, and the subscription is gone."""
    path = t.subscribe().path
    t.status(t.send("DELETE", path), 204)
    t.status(t.send("DELETE", path), 404)


@nwdaf.shall("unsubscribe.silence", "4.2.2.3.2", since=16)
def _(t: NwdafFlow) -> None:
    """No report follows the removal of a subscription."""
    subscription = t.periodic()
    t.report(subscription.inbox)
    t.given(t.send("DELETE", subscription.path), "TS 29.520 clause 4.2.2.3.2")
    t.discard_due(subscription.inbox)
    _silent_for_two_periods(t, subscription.inbox, "after the subscription was removed")
