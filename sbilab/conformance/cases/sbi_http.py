"""The HTTP rules of TS 29.500, for the NRF and the NWDAF."""

import gzip
import json
import secrets
from collections.abc import Callable
from typing import TypeVar

from sbilab.common.jsontext import Json
from sbilab.conformance.consumers import nrf as nfm
from sbilab.conformance.consumers import nwdaf as events
from sbilab.conformance.consumers.nrf import NrfFlow, nrf
from sbilab.conformance.consumers.nwdaf import NwdafFlow, nwdaf
from sbilab.conformance.exchange import Exchange, dig
from sbilab.conformance.flow import MERGE_PATCH, Flow, without
from sbilab.conformance.results import Skip
from sbilab.conformance.suite import Suite

F = TypeVar("F", bound=Flow)
ERRORS = "TS 29.500 clause 5.2.7.2"


def _shared(
    suite: Suite[F],
    collection: str,
    valid: Callable[[F], Json],
    mandatory: str,
    notified: Callable[[F], Exchange],
) -> None:
    @suite.shall("http.http2", "TS 29.500 clause 5.2.1")
    def _(t: F) -> None:
        """The API is served over HTTP/2."""
        t.needs_http("2")
        t.status(t.send("POST", collection, valid(t), version="2"), 201)

    @suite.shall("http.http2-notification", "TS 29.500 clause 5.2.1")
    def _(t: F) -> None:
        """Notifications are sent over HTTP/2."""
        t.needs_http("2")
        t.equal("the HTTP version", notified(t).version, "2")

    @suite.shall("http.unknown-member", ERRORS)
    def _(t: F) -> None:
        """An unknown member of a request is no reason to refuse it."""
        t.status(t.send("POST", collection, valid(t) | {"memberOfALaterRelease": [1]}), 201)

    @suite.shall("http.media-type", ERRORS)
    def _(t: F) -> None:
        """A body of an unsupported type gets 415."""
        t.status(t.send("POST", collection, b"<a/>", media_type="application/xml"), 415)

    @suite.shall("http.content-encoding", "TS 29.500 clause 6.9.2.1", since=16)
    def _(t: F) -> None:
        """A body in an unsupported encoding gets 415 with Accept-Encoding."""
        sent = t.send("POST", collection, valid(t), headers={"content-encoding": "no-such-coding"})
        t.expect("accept-encoding" in t.status(sent, 415).theirs.headers, "Accept-Encoding", None)

    @suite.shall("http.method-not-allowed", ERRORS)
    def _(t: F) -> None:
        """POST on an individual subscription gets 405 with Allow."""
        path = t.resource(collection, t.send("POST", collection, valid(t)), ERRORS)
        posted = t.send("POST", path, valid(t))
        t.created.track(collection, posted)
        allowed = t.status(posted, 405).header("allow")
        t.expect("DELETE" in allowed and "POST" not in allowed, "the methods in Allow", allowed)

    @suite.shall("http.unknown-subscription-cause", ERRORS)
    def _(t: F) -> None:
        """The 404 for an unknown subscription has the cause SUBSCRIPTION_NOT_FOUND."""
        unknown = f"{collection}/{secrets.token_hex(16)}"
        t.refused(t.send("DELETE", unknown), 404, "SUBSCRIPTION_NOT_FOUND")

    @suite.shall("http.missing-member-cause", ERRORS)
    def _(t: F) -> None:
        """The 400 for a missing member has a cause, and with MANDATORY_IE_MISSING names it."""
        refusal = t.send("POST", collection, without(valid(t), mandatory))
        if refusal.ok:
            raise Skip("the server does not refuse the request")
        t.refused(refusal, 400, "MANDATORY_IE_MISSING", "INVALID_MSG_FORMAT")
        if refusal.at("cause") == "MANDATORY_IE_MISSING":
            named = [dig(one, "param") for one in refusal.each("invalidParams")]
            t.expect(f"/{mandatory}" in named, f"/{mandatory} in invalidParams", named)

    @suite.shall("http.unknown-parameter", "TS 29.500 clause 5.2.9", strict=True)
    def _(t: F) -> None:
        """A POST with an unknown query parameter gets 400 INVALID_QUERY_PARAM, naming it."""
        refusal = t.send("POST", collection, valid(t), query={"not-a-parameter": "1"})
        t.refused(refusal, 400, "INVALID_QUERY_PARAM")
        named = refusal.at("invalidParams")
        t.expect("not-a-parameter" in str(named), "the parameter in invalidParams", named)

    @suite.should("http.user-agent", "TS 29.500 clause 5.2.2.2", since=16)
    def _(t: F) -> None:
        """The User-Agent of a notification starts with the sender's NF type and a hyphen."""
        agent, start = notified(t).header("user-agent"), f"{t.api.nf_type}-"
        t.expect(agent.startswith(start), f"a User-Agent that starts with {start}", agent)


_shared(
    nrf,
    nfm.SUBSCRIPTIONS,
    lambda t: t.subscription(t.inbox(), {"nfType": nfm.NF_TYPE}),
    "nfStatusNotificationUri",
    lambda t: t.notified(t.subscribe(), nfm.REGISTERED, t.register()),
)
_shared(
    nwdaf,
    events.SUBSCRIPTIONS,
    lambda t: t.subscription(t.inbox()),
    "eventSubscriptions",
    lambda t: t.report(t.subscribe(t.slice_load(**events.EVERY_PERIOD)).inbox),
)


@nwdaf.shall("http.not-implemented", ERRORS)
def _(t: NwdafFlow) -> None:
    """PATCH, which no resource of the API has, gets 501."""
    t.status(t.send("PATCH", t.subscribe().path, {}, media_type=MERGE_PATCH), 501)


@nrf.shall("http.patch-type", ERRORS)
def _(t: NrfFlow) -> None:
    """A merge patch gets 415, with JSON Patch in Accept-Patch."""
    refusal = t.send("PATCH", t.register().path, {"priority": 2}, media_type=MERGE_PATCH)
    accepted = t.status(refusal, 415).header("accept-patch")
    t.expect("json-patch+json" in accepted, "Accept-Patch: application/json-patch+json", accepted)


@nrf.shall("http.options", "6.1.3.2.3.2")
def _(t: NrfFlow) -> None:
    """OPTIONS, where it is offered, gets 204, or 200 with a body."""
    options = t.send("OPTIONS", nfm.INSTANCES)
    if options.status in (405, 501):
        raise Skip(f"the NRF does not offer OPTIONS: {options.status}, which the clause allows")
    if t.status(options, 200, 204).status == 200 and t.target.specs.release > 15:
        t.expect(isinstance(options.body, dict), "an OptionsResponse", options.body)


@nrf.should("http.gzip-announced", "6.1.2.2.3")
def _(t: NrfFlow) -> None:
    """The NRF says in Accept-Encoding that it takes gzip, on OPTIONS or on a registration."""
    if "gzip" not in t.register().reply.header("accept-encoding"):
        options = t.send("OPTIONS", nfm.INSTANCES)
        accepted = options.header("accept-encoding")
        got = accepted or f"{options.status} without that header"
        t.expect("gzip" in accepted, "gzip in the Accept-Encoding of the reply to OPTIONS", got)


@nrf.should("http.gzip", "6.1.2.2.3")
def _(t: NrfFlow) -> None:
    """A profile may be sent in gzip."""
    profile = t.profile()
    packed = gzip.compress(json.dumps(profile).encode(), mtime=0)
    path = f"{nfm.INSTANCES}/{profile['nfInstanceId']}"
    t.status(t.send("PUT", path, packed, headers={"content-encoding": "gzip"}), 201)
