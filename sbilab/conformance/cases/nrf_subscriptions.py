"""The life of a subscription and its notifications: TS 29.510 clauses 5.2.2.5 to 5.2.2.7."""

import secrets

from sbilab.conformance.consumers.nrf import (
    CHANGED,
    DEREGISTERED,
    HEARTBEAT,
    NF_TYPE,
    REGISTERED,
    REQUESTER,
    SERVICE,
    SUBSCRIPTIONS,
    NrfFlow,
    leaked_attributes,
    new_value,
    nrf,
    service,
    services_of,
)
from sbilab.conformance.exchange import dig, feature_mask, parse_date_time
from sbilab.conformance.flow import replace, without
from sbilab.conformance.results import Skip


@nrf.shall("subscribe.created", "5.2.2.5.2")
def _(t: NrfFlow) -> None:
    """A subscription gets 201 with its data, the condition unchanged."""
    body = t.subscription(t.inbox(), {"nfType": NF_TYPE})
    created = t.status(t.send("POST", SUBSCRIPTIONS, body), 201)
    for member in ("nfStatusNotificationUri", "subscrCond"):
        t.equal(member, created.at(member), body[member])


@nrf.shall("subscribe.location", "6.1.3.4.3.1")
def _(t: NrfFlow) -> None:
    """Location is the URI of the subscription, and ends in its subscriptionId."""
    created = t.subscribe().reply
    ending = f"{SUBSCRIPTIONS}/{created.at('subscriptionId')}"
    location = created.header("location")
    t.expect(location.endswith(ending), f"a Location that ends in {ending}", location)


@nrf.shall("subscribe.validity-time", "6.1.6.2.16")
def _(t: NrfFlow) -> None:
    """The reply has a validityTime in the future, also when none was asked for."""
    granted = t.subscribe(validityTime=None).reply.at("validityTime")
    t.expect((parse_date_time(granted) or 0) > t.now(), "a future RFC 3339 validityTime", granted)


@nrf.shall("subscribe.features", "6.1.6.2.16", since=16)
def _(t: NrfFlow) -> None:
    """The reply has the NRF's features, and not the requester's."""
    created = t.subscribe(requesterFeatures=feature_mask(1)).reply
    t.expect(created.at("nrfSupportedFeatures"), "nrfSupportedFeatures", None)
    echoed = created.at("requesterFeatures")
    t.expect(echoed is None, "no requesterFeatures, which is write-only", echoed)


@nrf.should("subscribe.no-callback", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """A subscription without nfStatusNotificationUri gets 400 with a ProblemDetails."""
    body = without(t.subscription(t.inbox(), {"nfType": NF_TYPE}), "nfStatusNotificationUri")
    t.refused(t.send("POST", SUBSCRIPTIONS, body), 400)


@nrf.shall("subscribe.all", "6.1.6.2.16")
def _(t: NrfFlow) -> None:
    """A subscription without a condition, where policy allows one, covers every NF."""
    body = without(t.subscription(inbox := t.inbox(), {}), "subscrCond")
    if (created := t.send("POST", SUBSCRIPTIONS, body)).status in (400, 403):
        raise Skip("the NRF's policy does not allow a subscription to all NFs")
    t.given(created, "TS 29.510 clause 5.2.2.5.2")
    nf = t.register()
    t.receive(inbox, f"{REGISTERED} for NF {nf.id}", lambda note: nf.id in str(note.body))


@nrf.shall("subscribe.expiry", "5.2.2.5.2")
def _(t: NrfFlow) -> None:
    """After its validity time a subscription is not notified."""
    subscription = t.subscribe(validityTime=t.time_in(3))
    t.wait_past(subscription.reply.at("validityTime"))
    t.ended(subscription, "after the validity time")


@nrf.shall("renew.answer", "5.2.2.5.6")
def _(t: NrfFlow) -> None:
    """Renewal gets 204 if the time is granted as asked, and 200 with another time if not."""
    subscription, asked = t.subscribe(), t.time_in(900)
    renewed = t.status(t.patch(subscription.path, replace("/validityTime", asked)), 204, 200)
    if renewed.status == 200:
        granted = parse_date_time(renewed.at("validityTime"))
        t.expect(granted, "the subscription with its new validityTime", renewed.body)
        t.expect(granted != parse_date_time(asked), "204, as the time was granted as asked", "200")


@nrf.shall("renew.extends", "5.2.2.5.6")
def _(t: NrfFlow) -> None:
    """A renewed subscription outlives its first validity time."""
    subscription = t.subscribe(validityTime=t.time_in(4))
    first = subscription.reply.at("validityTime")
    renewal = t.patch(subscription.path, replace("/validityTime", t.time_in(600)))
    granted = parse_date_time(t.given(renewal, "TS 29.510 clause 5.2.2.5.6").at("validityTime"))
    t.wait_past(first)
    if granted and granted < t.now() + t.waits.notification:
        raise Skip("the NRF granted too short an extension to tell")
    t.notified(subscription, REGISTERED, t.register())


@nrf.should("renew.malformed", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """A renewal whose time is no date-time gets 400 with a ProblemDetails."""
    t.refused(t.patch(t.subscribe().path, replace("/validityTime", "tomorrow")), 400)


@nrf.shall("renew.unknown", "TS 29.500 clause 5.2.7.2")
def _(t: NrfFlow) -> None:
    """Renewing an unknown subscription gets 404."""
    unknown = f"{SUBSCRIPTIONS}/{secrets.token_hex(16)}"
    t.status(t.patch(unknown, replace("/validityTime", t.time_in(600))), 404)


@nrf.shall("unsubscribe.removed", "5.2.2.7.2")
def _(t: NrfFlow) -> None:
    """Unsubscribing gets 204, and no notification follows."""
    subscription = t.subscribe()
    t.status(t.send("DELETE", subscription.path), 204)
    t.ended(subscription, "after the subscription was removed")


@nrf.shall("unsubscribe.unknown", "5.2.2.7.2")
def _(t: NrfFlow) -> None:
    """Removing an unknown subscription gets 404 with a ProblemDetails."""
    t.refused(t.send("DELETE", f"{SUBSCRIPTIONS}/{secrets.token_hex(16)}"), 404)


@nrf.shall("notify.registered", "5.2.2.6.2")
def _(t: NrfFlow) -> None:
    """A registration is notified once to the callback, with the profile and its services."""
    subscription = t.subscribe()
    nf = t.register(nfServices=[service()])
    note = t.notified(subscription, REGISTERED, nf)
    t.equal("nfProfile.nfInstanceId", note.at("nfProfile", "nfInstanceId"), nf.id)
    names = [dig(one, "serviceName") for one in services_of(note.at("nfProfile"))]
    t.equal("the services", names, [SERVICE])
    t.not_notified(subscription, nf, "of the same registration again", REGISTERED)


@nrf.shall("notify.deregistered", "5.2.2.6.2")
def _(t: NrfFlow) -> None:
    """A deregistration is notified."""
    nf = t.register()
    subscription = t.subscribe()
    t.deregister(nf)
    t.notified(subscription, DEREGISTERED, nf)


@nrf.shall("notify.instance-uri", "6.1.6.2.17")
def _(t: NrfFlow) -> None:
    """nfInstanceUri is the URI of the NF instance."""
    subscription = t.subscribe()
    nf = t.register()
    uri = t.notified(subscription, REGISTERED, nf).at("nfInstanceUri")
    t.expect(str(uri).endswith(nf.path), f"an nfInstanceUri that ends in {nf.path}", uri)


@nrf.shall("notify.context", "6.1.6.2.17", since=17)
def _(t: NrfFlow) -> None:
    """A notification names its subscription in subscriptionContext."""
    subscription = t.subscribe()
    named = t.notified(subscription, REGISTERED, t.register()).at("subscriptionContext")
    expected = subscription.reply.at("subscriptionId")
    t.equal("subscriptionContext.subscriptionId", dig(named, "subscriptionId"), expected)


@nrf.shall("notify.every-subscriber", "5.2.2.6.2")
def _(t: NrfFlow) -> None:
    """Each subscriber is notified, though another answers with an error."""
    failing, sound = t.subscribe(), t.subscribe(reqNfType="SMF")
    failing.inbox.status = 400
    nf = t.register()
    t.notified(failing, REGISTERED, nf)
    t.notified(sound, REGISTERED, nf)


@nrf.shall("notify.replaced", "5.2.2.6.2")
def _(t: NrfFlow) -> None:
    """A change by PUT is notified, with either the profile or the changes."""
    nf = t.register(capacity=10)
    subscription = t.subscribe()
    t.update(nf, capacity=20)
    note = t.notified(subscription, CHANGED, nf)
    t.equal("the new capacity", new_value(note, "capacity"), 20)
    forms = [name for name in ("nfProfile", "profileChanges") if note.at(name)]
    t.expect(len(forms) == 1, "one of nfProfile and profileChanges", forms)


@nrf.shall("notify.patched", "6.1.6.2.2 NOTE 5")
def _(t: NrfFlow) -> None:
    """A new recoveryTime by PATCH is notified."""
    nf = t.register()
    subscription, restart = t.subscribe(), t.time_in(0)
    t.set(nf, "/recoveryTime", restart)
    new = new_value(t.notified(subscription, CHANGED, nf), "recoveryTime")
    t.expect(parse_date_time(new) == parse_date_time(restart), f"recoveryTime {restart}", new)


@nrf.shall("notify.status", "5.2.2.6.2")
def _(t: NrfFlow) -> None:
    """A change of nfStatus is notified as a change of the profile."""
    nf = t.register()
    subscription = t.subscribe()
    t.given(t.patch(nf.path, replace("/nfStatus", "UNDISCOVERABLE")), "TS 29.510 clause 5.2.2.3.2")
    new = new_value(t.notified(subscription, CHANGED, nf), "nfStatus")
    t.equal("the new nfStatus", new, "UNDISCOVERABLE")


@nrf.shall("notify.idle-heartbeat", "6.1.6.3.6")
def _(t: NrfFlow) -> None:
    """A heartbeat that changes nothing is not notified as a change."""
    nf = t.register()
    subscription = t.subscribe()
    t.given(t.patch(nf.path, HEARTBEAT), "TS 29.510 clause 5.2.2.3.2")
    t.not_notified(subscription, nf, "of a profile that did not change", CHANGED)
    with t.control("a real change is not notified either"):
        t.update(nf, capacity=20)
        t.notified(subscription, CHANGED, nf)


@nrf.shall("notify.whole-arrays", "6.1.6.2.17 NOTE 2")
def _(t: NrfFlow) -> None:
    """A change inside an array is notified as a new array."""
    nf = t.register(nsiList=["a", "b"])
    subscription = t.subscribe()
    t.update(nf, nsiList=["a", "c"])
    t.equal(
        "the new nsiList", new_value(t.notified(subscription, CHANGED, nf), "nsiList"), ["a", "c"]
    )


@nrf.shall("notify.service-array", "6.1.6.2.16 NOTE 6", since=16)
def _(t: NrfFlow) -> None:
    """Without the feature Service-Map, a service's change is notified as a new nfServices."""
    nf = t.register(nfServiceList={SERVICE: service(capacity=10)})
    subscription = t.subscribe()
    t.update(nf, nfServiceList={SERVICE: service(capacity=20)})
    new = new_value(t.notified(subscription, CHANGED, nf), "nfServices")
    t.equal("the capacity in nfServices", dig(new, 0, "capacity"), 20)


@nrf.shall("notify.service-map", "6.1.6.2.16 NOTE 6", since=16)
def _(t: NrfFlow) -> None:
    """With the feature Service-Map, a service's change is notified within nfServiceList."""
    nf = t.register(nfServices=[service(capacity=10)])
    subscription = t.subscribe(requesterFeatures=feature_mask(1))
    t.update(nf, nfServices=[service(capacity=20)])
    note = t.notified(subscription, CHANGED, nf)
    paths = [str(dig(change, "path")) for change in note.each("profileChanges")]
    inside = any(path.startswith("/nfServiceList") for path in paths)
    t.expect(inside or new_value(note, "nfServiceList"), "a change of nfServiceList", note.body)


@nrf.shall("notify.added", "6.1.6.2.17 NOTE 3", since=16)
def _(t: NrfFlow) -> None:
    """An NF that starts to match is notified with NF_ADDED and its whole profile."""
    nf = t.register()
    subscription = t.subscribe({"serviceName": SERVICE})
    t.update(nf, nfServices=[service()])
    note = t.notified(subscription, CHANGED, nf)
    t.equal("conditionEvent", note.at("conditionEvent"), "NF_ADDED")
    t.equal("nfProfile.nfInstanceId", note.at("nfProfile", "nfInstanceId"), nf.id)
    t.expect(not note.at("profileChanges"), "no profileChanges", note.at("profileChanges"))


@nrf.shall("notify.removed", "6.1.6.2.17 NOTE 3", since=16)
def _(t: NrfFlow) -> None:
    """An NF that stops matching is notified with NF_REMOVED."""
    nf = t.register("UDM", nfServices=[service("nudm-sdm")])
    subscription = t.subscribe({"serviceName": "nudm-sdm"})
    t.update(nf, nfServices=[service("nudm-uecm")])
    event = t.notified(subscription, CHANGED, nf).at("conditionEvent")
    t.equal("conditionEvent", event, "NF_REMOVED")


@nrf.shall("notify.requested-events", "6.1.6.2.16")
def _(t: NrfFlow) -> None:
    """Only the events in reqNotifEvents are notified."""
    subscription = t.subscribe(reqNotifEvents=[DEREGISTERED])
    nf = t.register(capacity=10)
    t.update(nf, capacity=20)
    t.deregister(nf)
    t.notified(subscription, DEREGISTERED, nf)
    t.not_notified(subscription, nf, "of an event that was not requested")


@nrf.shall("notify.monitored", "6.1.6.2.43")
def _(t: NrfFlow) -> None:
    """With monitoredAttributes, only changes of those are notified."""
    nf = t.register(capacity=10, priority=1)
    subscription = t.subscribe(notifCondition={"monitoredAttributes": ["/priority"]})
    t.update(nf, capacity=20)
    t.not_notified(subscription, nf, "of an attribute that is not monitored", CHANGED)
    t.update(nf, priority=2)
    t.notified(subscription, CHANGED, nf)


@nrf.shall("notify.unmonitored", "6.1.6.2.43")
def _(t: NrfFlow) -> None:
    """With unmonitoredAttributes, changes of all others are notified."""
    nf = t.register(capacity=10, priority=1)
    subscription = t.subscribe(notifCondition={"unmonitoredAttributes": ["/capacity"]})
    t.update(nf, capacity=20)
    t.not_notified(subscription, nf, "of an unmonitored attribute", CHANGED)
    t.update(nf, priority=2)
    t.notified(subscription, CHANGED, nf)


@nrf.shall("notify.monitored-index", "6.1.6.2.16 NOTE 5", since=16)
def _(t: NrfFlow) -> None:
    """An array index in notifCondition stands for every element."""
    nf = t.register(nsiList=["a", "b"])
    subscription = t.subscribe(notifCondition={"monitoredAttributes": ["/nsiList/0"]})
    t.update(nf, nsiList=["a", "c"])
    t.notified(subscription, CHANGED, nf)


@nrf.shall("notify.hides-authorization", "5.2.2.6.2")
def _(t: NrfFlow) -> None:
    """A notified profile and its services have no allowed* attributes."""
    subscription = t.subscribe()
    nf = t.register(allowedNfTypes=[REQUESTER], nfServices=[service(allowedNfTypes=[REQUESTER])])
    found = leaked_attributes(t.notified(subscription, REGISTERED, nf).at("nfProfile"))
    t.expect(not found, "no authorization attribute", found)


@nrf.shall("notify.authorization-change", "5.2.2.6.2", since=17)
def _(t: NrfFlow) -> None:
    """A change of allowedNfTypes is notified only if it alters the subscriber's access."""
    nf = t.register(allowedNfTypes=[REQUESTER])
    subscription = t.subscribe()
    t.update(nf, allowedNfTypes=[REQUESTER, "SMF"])
    t.not_notified(subscription, nf, "while the subscriber stays authorized", CHANGED)

    for allowed, event in (("SMF", "NF_REMOVED"), (REQUESTER, "NF_ADDED")):
        t.update(nf, allowedNfTypes=[allowed])
        note = t.notified(subscription, CHANGED, nf)
        t.equal("conditionEvent", note.at("conditionEvent"), event)
        t.expect(
            not leaked_attributes(note.body),
            "no authorization attribute",
            leaked_attributes(note.body),
        )


@nrf.shall("notify.inter-plmn-fqdn", "6.1.9", since=17)
def _(t: NrfFlow) -> None:
    """A subscriber without the feature Inter-Plmn-Fqdn is not sent interPlmnFqdn."""
    subscription = t.subscribe()
    nf = t.register(interPlmnFqdn="eir.roaming.invalid")
    sent = t.notified(subscription, REGISTERED, nf).at("nfProfile", "interPlmnFqdn")
    t.expect(sent is None, "no interPlmnFqdn", sent)


@nrf.shall("notify.canary", "5.2.2.6.2", since=18)
def _(t: NrfFlow) -> None:
    """To a subscriber without the feature Canary-Release, a canary NF has deregistered."""
    nf = t.register()
    subscription = t.subscribe()
    t.needs_feature(subscription, 7, "Canary-Release")
    t.update(nf, nfStatus="CANARY_RELEASE")
    t.notified(subscription, DEREGISTERED, nf)


@nrf.should("notify.redirect", "TS 29.500 clause 5.2.7.3", since=16)
def _(t: NrfFlow) -> None:
    """A notification that is answered with 307 is sent again to the Location."""
    first, second = t.subscribe(), t.inbox()
    nf_id = (profile := t.profile())["nfInstanceId"]
    first.inbox.redirect_to = second
    t.given(t.put(profile), "TS 29.510 clause 5.2.2.2.2")
    t.receive(second, "the same again, at the new URI", lambda note: nf_id in str(note.body))
