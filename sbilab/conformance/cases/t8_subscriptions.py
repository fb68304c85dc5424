"""What MonitoringEvent and ReportingNetworkStatus have in common: TS 29.122 clause 5.2."""

import secrets
from typing import TypeVar

from sbilab.conformance.consumers.t8 import (
    MonitoringFlow,
    T8SubscriptionFlow,
    monitoring,
    network_status,
)
from sbilab.conformance.consumers.websocket import first_notification
from sbilab.conformance.exchange import dig, features
from sbilab.conformance.flow import without
from sbilab.conformance.results import Skip
from sbilab.conformance.suite import Suite

S = TypeVar("S", bound=T8SubscriptionFlow)
TEST, WEBSOCKET = "Notification_test_event", "Notification_websocket"


def _shared(suite: Suite[S], procedure: str, data: str, resources: str) -> None:
    @suite.shall("create.created", procedure)
    def _(t: S) -> None:
        """A subscription gets 201, with its URI in Location."""
        created = t.status(t.post(t.subscription(t.inbox())), 201)
        location = created.header("location")
        t.expect(f"{t.collection}/" in location, f"a Location under {t.collection}", location)

    @suite.shall("create.self", data)
    def _(t: S) -> None:
        """The subscription in the reply has its own URI in self."""
        created = t.subscribe().reply
        t.equal("self", created.at("self"), created.header("location"))

    @suite.shall("create.features", "5.2.7")
    def _(t: S) -> None:
        """The reply has supportedFeatures, with none that was not offered."""
        subscription = t.subscribe()
        offered = subscription.body["supportedFeatures"]
        agreed = subscription.reply.at("supportedFeatures")
        holds = agreed is not None and features(agreed) <= features(offered)
        t.expect(holds, f"supportedFeatures within {offered}", agreed)

    @suite.shall("create.unknown-member", "TS 29.500 clause 6.6.2")
    def _(t: S) -> None:
        """An unknown member of a request is no reason to refuse it."""
        t.status(t.post(t.subscription(t.inbox(), memberOfALaterRelease=[1])), 201)

    @suite.should("create.no-destination", "TS 29.500 clause 5.2.7.2")
    def _(t: S) -> None:
        """A subscription without notificationDestination gets 400."""
        t.refused(t.post(without(t.subscription(t.inbox()), "notificationDestination")), 400)

    @suite.shall("create.malformed", "5.2.6")
    def _(t: S) -> None:
        """A body that is not JSON gets 400 with a ProblemDetails."""
        t.refused(t.post(b'{"notificationDestination": '), 400)

    @suite.shall("create.media-type", "5.2.6")
    def _(t: S) -> None:
        """A body of an unsupported type gets 415 with a ProblemDetails."""
        t.refused(t.post(b"<a/>", media_type="application/xml"), 415)

    @suite.shall("http.http1", "5.2.2.1")
    def _(t: S) -> None:
        """The API is served over HTTP/1.1."""
        t.needs_http("1.1")
        t.status(t.send("GET", t.collection, version="1.1"), 200)

    @suite.shall("read.one", f"{resources}.3.3.1")
    def _(t: S) -> None:
        """GET returns the subscription."""
        subscription = t.subscribe()
        stored = t.read(subscription)
        t.equal("self", stored.at("self"), subscription.reply.at("self"))
        destination = stored.at("notificationDestination")
        t.equal("notificationDestination", destination, subscription.inbox.url)

    @suite.shall("read.all", f"{resources}.2.3.1")
    def _(t: S) -> None:
        """The list has the client's subscription while it is active, and not afterwards."""

        def destinations() -> list[object]:
            listing = t.status(t.send("GET", t.collection), 200)
            t.expect(isinstance(listing.body, list), "a JSON array", listing.body)
            return [dig(one, "notificationDestination") for one in listing.body]

        subscription = t.subscribe()
        t.expect(subscription.inbox.url in destinations(), "the subscription", "a list without it")
        t.given(t.send("DELETE", subscription.path), f"TS 29.122 clause {procedure}")
        t.expect(subscription.inbox.url not in destinations(), "a list without it", "it")

    @suite.shall("read.other-client", f"{resources}.2.3.1")
    def _(t: S) -> None:
        """The list of another SCS/AS does not have the subscription."""
        subscription = t.subscribe()
        listing = t.send("GET", f"{t.api.root}/check{secrets.token_hex(8)}/subscriptions")
        found = [dig(one, "notificationDestination") for one in listing.each()]
        t.expect(subscription.inbox.url not in found, "a list without it, or a refusal", "it")

    @suite.shall("read.unknown", "5.2.6")
    def _(t: S) -> None:
        """An unknown subscription gets 404 with a ProblemDetails."""
        t.refused(t.send("GET", f"{t.collection}/{secrets.token_hex(12)}"), 404)

    @suite.shall("delete.removed", procedure)
    def _(t: S) -> None:
        """DELETE succeeds, and the subscription is gone."""
        subscription = t.subscribe()
        # Only MonitoringEvent can return last reports.
        t.status(t.send("DELETE", subscription.path), 204, *[200] * isinstance(t, MonitoringFlow))
        t.status(t.send("GET", subscription.path), 404)

    @suite.shall("test.sent", "5.2.5.3")
    def _(t: S) -> None:
        """requestTestNotification brings a notification that only names the subscription."""
        subscription = t.subscribe(TEST, requestTestNotification=True)
        test = {"subscription": subscription.reply.header("location")}
        t.receive(subscription.inbox, "a TestNotification", lambda note: note.body == test)

    @suite.shall("test.flag-kept", "5.2.5.3")
    def _(t: S) -> None:
        """requestTestNotification keeps its value in the subscription."""
        stored = t.read(t.subscribe(TEST, requestTestNotification=True))
        t.equal("requestTestNotification", stored.at("requestTestNotification"), True)

    @suite.shall("websocket.delivery", "5.2.5.4")
    def _(t: S) -> None:
        """requestWebsocketUri brings a URI, where notifications come as framed binary messages."""
        asked = {"requestWebsocketUri": True}
        created = t.subscribe(
            TEST, WEBSOCKET, requestTestNotification=True, websockNotifConfig=asked
        ).reply
        uri = created.at("websockNotifConfig", "websocketUri")
        t.expect(isinstance(uri, str), "a websocketUri", uri)
        named = first_notification(t, uri).at("subscription")
        t.equal("subscription", named, created.header("location"))

    @suite.should("notify.redirect", "5.2.10", since=16)
    def _(t: S) -> None:
        """A notification that is answered with 307 is sent again to the Location."""
        first, second = t.inbox(), t.inbox()
        first.redirect_to = second
        created = t.post(t.subscription(first, TEST, requestTestNotification=True))
        agreed = t.given(created, f"TS 29.122 clause {procedure}").at("supportedFeatures")
        if t.numbers[TEST] not in features(agreed):
            raise Skip(f"the server does not advertise the feature {TEST}")
        t.receive(second, "the same again, at the new URI")


_shared(monitoring, "4.4.2.2.2.2", "5.3.2.1.2", "5.3.3")
_shared(network_status, "4.4.8.2", "5.9.2.1.2", "5.9.3")
