"""The server as the target of a subscription transfer: TS 29.520 clause 4.2.2.5."""

import secrets

from sbilab.conformance.consumers.nwdaf import (
    SUBSCRIPTIONS,
    TRANSFERS,
    NwdafFlow,
    events,
    items,
    nwdaf,
)
from sbilab.conformance.exchange import dig
from sbilab.conformance.flow import without


def _updated(t: NwdafFlow) -> tuple[int, ...]:
    # The change request that brought transfers answered 200, and our own documents follow it.
    return (204,) if t.target.specs.official else (204, 200)


@nwdaf.shall("transfer.prepare", "4.2.2.5.2", since=17)
def _(t: NwdafFlow) -> None:
    """PREPARE gets 201, with the URI of the transfer in Location."""
    t.needs_features("AnaSubTransfer")
    created = t.status(t.send("POST", TRANSFERS, t.transfer(t.inbox(), "PREPARE")), 201)
    location = created.header("location")
    t.expect(f"{TRANSFERS}/" in location, f"a Location under {TRANSFERS}", location)


@nwdaf.shall("transfer.execute", "4.2.2.5.2", since=17)
def _(t: NwdafFlow) -> None:
    """TRANSFER gets 204, and the consumer then gets its reports from the target."""
    t.needs_features("AnaSubTransfer")
    t.status(t.send("POST", TRANSFERS, t.transfer(inbox := t.inbox(), "TRANSFER")), 204)
    t.report(inbox)


@nwdaf.shall("transfer.notified", "4.2.2.4.2", since=17)
def _(t: NwdafFlow) -> None:
    """The consumer is told the old id, the new id and the new URI."""
    t.needs_features("AnaSubTransfer", "EneNA")
    handed = t.send("POST", TRANSFERS, t.transfer(inbox := t.inbox(), "TRANSFER"))
    t.given(handed, "TS 29.520 clause 4.2.2.5.2")
    told = items(t.receive(inbox, "the transfer", lambda note: not events(note)))[0]
    t.equal("oldSubscriptionId", dig(told, "oldSubscriptionId"), "atsource1")
    path, uri = f"{SUBSCRIPTIONS}/{dig(told, 'subscriptionId')}", dig(told, "resourceUri")
    t.expect(str(uri).endswith(path), f"a resourceUri that ends in {path}", uri)


@nwdaf.shall("transfer.update", "4.2.2.5.3", since=17)
def _(t: NwdafFlow) -> None:
    """A PUT with PREPARE updates the transfer, which goes on existing."""
    path = t.prepare(inbox := t.inbox())
    t.status(t.send("PUT", path, t.transfer(inbox, "PREPARE")), *_updated(t))
    t.status(t.send("DELETE", path), 204)


@nwdaf.shall("transfer.execute-prepared", "4.2.2.5.3", since=17)
def _(t: NwdafFlow) -> None:
    """A PUT with TRANSFER executes the transfer and removes its resource."""
    path = t.prepare(inbox := t.inbox())
    t.status(t.send("PUT", path, t.transfer(inbox, "TRANSFER")), *_updated(t))
    t.status(t.send("DELETE", path), 404)
    t.report(inbox)


@nwdaf.shall("transfer.cancel", "4.2.2.5.4", since=17)
def _(t: NwdafFlow) -> None:
    """DELETE gets 204, and the transfer is gone."""
    path = t.prepare(t.inbox())
    t.status(t.send("DELETE", path), 204)
    t.status(t.send("DELETE", path), 404)


@nwdaf.shall("transfer.unknown", "TS 29.500 clause 5.2.7.2", since=17)
def _(t: NwdafFlow) -> None:
    """A PUT on an unknown transfer gets 404."""
    t.needs_features("AnaSubTransfer")
    unknown = f"{TRANSFERS}/{secrets.token_hex(16)}"
    t.status(t.send("PUT", unknown, t.transfer(t.inbox(), "PREPARE")), 404)


@nwdaf.should("transfer.no-consumer", "TS 29.500 clause 5.2.7.2", since=17)
def _(t: NwdafFlow) -> None:
    """A transfer without consumerId gets 400."""
    t.needs_features("AnaSubTransfer")
    [info] = t.transfer(t.inbox(), "PREPARE")["subsTransInfos"]
    t.refused(t.send("POST", TRANSFERS, {"subsTransInfos": [without(info, "consumerId")]}), 400)
