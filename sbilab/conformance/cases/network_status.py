"""ReportingNetworkStatus: TS 29.122 clauses 4.4.8 and 5.9."""

from sbilab.conformance.consumers.t8 import NetworkStatusFlow, has_status, network_status
from sbilab.conformance.flow import MERGE_PATCH, replace


@network_status.should("create.no-area", "TS 29.500 clause 5.2.7.2")
def _(t: NetworkStatusFlow) -> None:
    """A subscription without locationArea gets 400."""
    t.refused(t.post(t.subscription(t.inbox(), locationArea=None)), 400)


@network_status.should("create.both-thresholds", "TS 29.500 clause 5.2.7.2", since=16)
def _(t: NetworkStatusFlow) -> None:
    """A subscription with both kinds of threshold gets 400."""
    t.refused(t.post(t.subscription(t.inbox(), thresholdValues=[9], thresholdTypes=["HIGH"])), 400)


@network_status.shall("notify.one-time", "4.4.8.3")
def _(t: NetworkStatusFlow) -> None:
    """A one-time request gets 201, and then one form of the status by notification."""
    created = t.status(t.post(t.subscription(inbox := t.inbox(), timeDuration=None)), 201)
    note = t.report(inbox)
    t.equal("subscription", note.at("subscription"), created.header("location"))
    forms = [name for name in ("nsiValue", "nsiType") if note.at(name) is not None]
    t.expect(len(forms) == 1, "one of nsiValue and nsiType", forms)


@network_status.shall("notify.only-once", "5.9.2.1.2")
def _(t: NetworkStatusFlow) -> None:
    """A one-time request is not told of later changes."""
    t.congest(0)
    t.report(inbox := t.subscribe(timeDuration=None).inbox)
    t.congest(31)
    t.silence(inbox, "after the one report", has_status)


@network_status.shall("notify.threshold", "5.9.2.1.2")
def _(t: NetworkStatusFlow) -> None:
    """Congestion that reaches a threshold value is reported."""
    inbox = t.watch(thresholdValues=[20]).inbox
    t.congest(20)
    note = t.report(inbox)
    t.expect(note.at("nsiValue") != 0, "a status that shows congestion", note.body)


@network_status.shall("notify.threshold-type", "5.9.2.1.2")
def _(t: NetworkStatusFlow) -> None:
    """The heaviest congestion reaches the threshold HIGH."""
    inbox = t.watch(thresholdTypes=["HIGH"]).inbox
    t.congest(31)
    t.report(inbox)


@network_status.shall("notify.other-area", "5.9.2.1.2")
def _(t: NetworkStatusFlow) -> None:
    """Congestion outside the area is not reported."""
    t.congest(0, cell=1)
    inbox = t.watch(thresholdValues=[20]).inbox
    t.congest(31, cell=1)
    t.silence(inbox, "about another cell", has_status)
    with t.control("congestion in the area is not reported either"):
        t.congest(20)
        t.report(inbox)


@network_status.shall("update.replaced", "4.4.8.2")
def _(t: NetworkStatusFlow) -> None:
    """PUT gets 200 or 204, and the new values hold."""
    subscription = t.subscribe(thresholdValues=[20])
    body = subscription.body | {"thresholdValues": [10]}
    t.status(t.send("PUT", subscription.path, body), 200, 204)
    t.equal("thresholdValues", t.read(subscription).at("thresholdValues"), [10])


@network_status.shall("update.area", "4.4.8.2")
def _(t: NetworkStatusFlow) -> None:
    """After a PUT with another area, that area is reported."""
    t.congest(0, cell=1)
    subscription = t.watch(thresholdValues=[20])
    body = subscription.body | {"locationArea": t.area(1)}
    t.given(t.send("PUT", subscription.path, body), "TS 29.122 clause 4.4.8.2")
    t.drain(subscription.inbox)
    t.congest(20, cell=1)
    t.report(subscription.inbox)


@network_status.shall("patch.applied", "4.4.8.2", since=17)
def _(t: NetworkStatusFlow) -> None:
    """A merge patch changes what it names, and nothing else."""
    subscription = t.subscribe("PatchUpdate", thresholdValues=[20])
    patch = {"thresholdValues": [10]}
    t.status(t.send("PATCH", subscription.path, patch, media_type=MERGE_PATCH), 200, 204)
    stored = t.read(subscription)
    t.equal("thresholdValues", stored.at("thresholdValues"), [10])
    t.equal("locationArea", stored.at("locationArea"), t.area(0))


@network_status.shall("patch.media-type", "5.2.6", since=17)
def _(t: NetworkStatusFlow) -> None:
    """A JSON Patch gets 415."""
    path = t.subscribe("PatchUpdate", thresholdValues=[20]).path
    t.refused(t.patch(path, replace("/thresholdValues", [10])), 415)


@network_status.shall("end.duration", "5.9.2.1.2")
def _(t: NetworkStatusFlow) -> None:
    """Nothing is reported after timeDuration."""
    t.congest(0)
    subscription = t.subscribe(thresholdValues=[20], timeDuration=(asked := t.time_in(3)))
    t.wait_past(subscription.reply.at("timeDuration") or asked)
    t.discard_due(subscription.inbox)
    t.congest(20)
    t.silence(subscription.inbox, "after timeDuration", has_status)
    t.reported_at_all()


@network_status.shall("end.deleted", "4.4.8.2")
def _(t: NetworkStatusFlow) -> None:
    """Nothing is reported after DELETE."""
    subscription = t.watch(thresholdValues=[20])
    t.given(t.send("DELETE", subscription.path), "TS 29.122 clause 4.4.8.2")
    t.congest(20)
    t.silence(subscription.inbox, "after the deletion", has_status)
    t.reported_at_all()
