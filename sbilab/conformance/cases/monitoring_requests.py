"""Configuring monitoring events: TS 29.122 clause 4.4.2.2."""

from sbilab.conformance.consumers.t8 import LOCATION, MonitoringFlow, monitoring, reports
from sbilab.conformance.exchange import dig, feature_mask, features
from sbilab.conformance.flow import MERGE_PATCH, replace
from sbilab.conformance.results import Skip

MODIFICATION, PATCH = "Subscription_modification", "Subscription_Patch"


@monitoring.shall("create.msisdn", "4.4.2.2.1")
def _(t: MonitoringFlow) -> None:
    """An MSISDN identifies the UE as well as an external id does."""
    created = t.status(t.post(t.subscription(t.inbox(), externalId=None, msisdn=t.ids.msisdn)), 201)
    t.equal("msisdn", created.at("msisdn"), t.ids.msisdn)


@monitoring.shall("create.expiry-alone", "5.3.2.1.2 NOTE 2")
def _(t: MonitoringFlow) -> None:
    """An expiry time without a number of reports is enough."""
    body = t.subscription(t.inbox(), maximumNumberOfReports=None, monitorExpireTime=t.time_in(600))
    t.status(t.post(body), 201)


@monitoring.should("create.no-limit", "TS 29.500 clause 5.2.7.2")
def _(t: MonitoringFlow) -> None:
    """A subscription with neither a number of reports nor an expiry time gets 400."""
    t.refused(t.post(t.subscription(t.inbox(), maximumNumberOfReports=None)), 400)


@monitoring.should("create.no-reports", "TS 29.500 clause 5.2.7.2")
def _(t: MonitoringFlow) -> None:
    """A maximumNumberOfReports of 0, which the schema forbids, gets 400."""
    t.refused(t.post(t.subscription(t.inbox(), maximumNumberOfReports=0)), 400)


@monitoring.shall("create.feature-mismatch", "4.4.2.2.1")
def _(t: MonitoringFlow) -> None:
    """A monitoring type whose feature is not offered gets 400 EVENT_FEATURE_MISMATCH."""
    refusal = t.post(t.subscription(t.inbox(), supportedFeatures=feature_mask(5)))
    t.refused(refusal, 400, "EVENT_FEATURE_MISMATCH")


@monitoring.shall("create.unsupported-event", "4.4.2.2.1")
def _(t: MonitoringFlow) -> None:
    """A monitoring type that the server does not know gets 500 EVENT_UNSUPPORTED."""
    refusal = t.post(t.subscription(t.inbox(), monitoringType="TYPE_OF_A_LATER_RELEASE"))
    # No feature can stand for an unknown type, and the clause does not say which check is first.
    if (refusal.status, refusal.at("cause")) != (400, "EVENT_FEATURE_MISMATCH"):
        t.refused(refusal, 500, "EVENT_UNSUPPORTED")


@monitoring.shall("create.out-of-range", "4.4.2.2.1")
def _(t: MonitoringFlow) -> None:
    """A number of reports that policy may not allow gets 403, or 201 with the number granted."""
    answer = t.post(t.subscription(t.inbox(), maximumNumberOfReports=2**31 - 1))
    if t.status(answer, 201, 403).status == 201:
        granted = answer.at("maximumNumberOfReports")
        t.expect(isinstance(granted, int), "the granted maximumNumberOfReports", granted)


@monitoring.shall("create.duplicate", "4.4.2.2.1", since=17)
def _(t: MonitoringFlow) -> None:
    """A request that the server takes for a duplicate gets 400 DUPLICATE_REQUEST."""
    again = t.post(t.subscribe("enNB").body)
    if again.ok or again.at("cause") == "RESOURCES_EXCEEDED":
        raise Skip("the server does not take the same request for a duplicate, as it may")
    # The change request said DUPLICATE, and our own documents follow it.
    t.refused(again, 400, "DUPLICATE_REQUEST", *["DUPLICATE"] * (not t.target.specs.official))


@monitoring.shall("create.one-time", "4.4.2.2.2.2")
def _(t: MonitoringFlow) -> None:
    """A one-time request gets 200 with the report, or 201 and then the report."""
    once = {"locationType": "LAST_KNOWN_LOCATION", "maximumNumberOfReports": 1}
    answer = t.status(t.post(t.subscription(inbox := t.inbox(), **once)), 200, 201)
    if answer.status == 200:
        report = answer.body
        stored = t.status(t.send("GET", t.collection), 200).each()
        kept = [one for one in stored if dig(one, "notificationDestination") == inbox.url]
        t.expect(not kept, "no subscription to remain", kept)
        t.last = answer
    else:
        t.expect(not answer.at("monitoringEventReport"), "200, as the report is at hand", "201")
        report = t.report(inbox)
    t.equal("monitoringType", dig(report, "monitoringType"), LOCATION)
    t.expect(dig(report, "locationInfo"), "locationInfo", report)


@monitoring.shall("create.group", "4.4.2.2.2.3")
def _(t: MonitoringFlow) -> None:
    """A request for a group gets 201, also when it is one-time."""
    once = {"locationType": "LAST_KNOWN_LOCATION", "maximumNumberOfReports": 1}
    t.status(t.post(t.subscription(t.inbox(), externalGroupId=t.ids.group, **once)), 201)


@monitoring.should("create.ue-count", "4.4.2.2.3")
def _(t: MonitoringFlow) -> None:
    """Counting the UEs in an area gets 200 with one report that has ueCount."""
    area = {"cellIds": [t.ids.cells[0]]}
    kind = "NUMBER_OF_UES_IN_AN_AREA"
    body = t.subscription(t.inbox(), monitoringType=kind, externalId=None, locationArea=area)
    count = t.status(t.post(body), 200).at("uePerLocationReport", "ueCount")
    t.expect(isinstance(count, int), "uePerLocationReport.ueCount", count)


@monitoring.shall("read.by-address", "5.3.3.2.3.1", since=17)
def _(t: MonitoringFlow) -> None:
    """ip-addrs, a JSON array, leaves out the subscriptions of other UEs."""
    subscription = t.subscribe("enNB")
    listing = t.send("GET", t.collection, query={"ip-addrs": [{"ipv4Addr": "192.0.2.7"}]})
    found = [dig(one, "notificationDestination") for one in t.status(listing, 200).each()]
    t.expect(subscription.inbox.url not in found, "a list without the subscription", "it")


@monitoring.should("read.malformed-address", "TS 29.500 clause 5.2.7.2", since=17)
def _(t: MonitoringFlow) -> None:
    """An ip-addrs that is not JSON gets 400."""
    t.subscribe("enNB")
    t.refused(t.send("GET", t.collection, query={"ip-addrs": "[{"}), 400)


@monitoring.shall("update.replaced", "4.4.2.2.2.2")
def _(t: MonitoringFlow) -> None:
    """PUT gets 200 or 204, and the new values hold."""
    subscription, moved = t.subscribe(MODIFICATION), t.inbox()
    body = subscription.body | {"notificationDestination": moved.url}
    t.status(t.send("PUT", subscription.path, body), 200, 204)
    t.equal(
        "notificationDestination", t.read(subscription).at("notificationDestination"), moved.url
    )


@monitoring.shall("update.same-ue", "4.4.2.2.1", since=18)
def _(t: MonitoringFlow) -> None:
    """PUT does not change the UE."""
    subscription = t.subscribe(MODIFICATION)
    other = subscription.body | {"externalId": t.ids.other_external_id}
    t.attempted(t.send("PUT", subscription.path, other))
    t.equal("externalId", t.read(subscription).at("externalId"), t.ids.external_id)


@monitoring.shall("update.same-features", "4.4.2.2.1", since=18)
def _(t: MonitoringFlow) -> None:
    """PUT does not change the agreed features."""
    subscription = t.subscribe(MODIFICATION)
    agreed = features(subscription.reply.at("supportedFeatures"))
    more = subscription.body | {"supportedFeatures": feature_mask(*agreed, 1, 5)}
    t.attempted(t.send("PUT", subscription.path, more))
    stored = t.read(subscription).at("supportedFeatures")
    t.expect(features(stored) <= agreed, f"supportedFeatures {feature_mask(*agreed)}", stored)


@monitoring.shall("update.destination", "4.4.2.2.1")
def _(t: MonitoringFlow) -> None:
    """After a PUT with another destination, reports go there alone."""
    t.attach()
    subscription, moved = t.watch(LOCATION, MODIFICATION), t.inbox()
    body = subscription.body | {"notificationDestination": moved.url}
    t.given(t.send("PUT", subscription.path, body), "TS 29.122 clause 4.4.2.2.2.2")
    t.move(1)
    t.report(moved)
    t.silence(subscription.inbox, "at the old destination", reports)


@monitoring.shall("patch.applied", "5.3.3.3.3.3", since=18)
def _(t: MonitoringFlow) -> None:
    """A JSON Patch gets 204, and the new value holds."""
    subscription, moved = t.subscribe(PATCH), t.inbox()
    t.status(t.patch(subscription.path, replace("/notificationDestination", moved.url)), 204)
    t.equal(
        "notificationDestination", t.read(subscription).at("notificationDestination"), moved.url
    )


@monitoring.shall("patch.same-ue", "4.4.2.2.1", since=18)
def _(t: MonitoringFlow) -> None:
    """PATCH does not change the UE."""
    subscription = t.subscribe(PATCH)
    t.attempted(t.patch(subscription.path, replace("/externalId", t.ids.other_external_id)))
    t.equal("externalId", t.read(subscription).at("externalId"), t.ids.external_id)


@monitoring.shall("patch.media-type", "5.2.6", since=18)
def _(t: MonitoringFlow) -> None:
    """A merge patch gets 415."""
    patch = {"maximumNumberOfReports": 5}
    t.refused(t.send("PATCH", t.subscribe(PATCH).path, patch, media_type=MERGE_PATCH), 415)


@monitoring.shall("end.expiry", "4.4.2.3")
def _(t: MonitoringFlow) -> None:
    """At monitorExpireTime the subscription is deleted."""
    asked = t.time_in(3)
    subscription = t.subscribe(monitorExpireTime=asked)
    t.wait_past(subscription.reply.at("monitorExpireTime") or asked)
    t.status(t.send("GET", subscription.path), 404)
