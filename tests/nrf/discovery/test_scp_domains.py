"""TS 29.510 clauses 5.3.2.3 to 5.3.2.6."""

from tests.nrf.kit import add, profile, uri
from tests.support.lab import ok, refused

ROUTING = "/nnrf-disc/v1/scp-domain-routing-info"


def scp(number, *domains):
    return profile("SCP", number=number, scpDomains=list(domains), heartBeatTimer=600)


def connections(info):
    return {name: one["connectedScpDomainList"] for name, one in info["scpDomainList"].items()}


def subscribe(nrf, **members):
    created = nrf.lab.post(f"{ROUTING}-subs", json={"callbackUri": nrf.sink.url, **members})
    assert "validityTime" in ok(created)
    return created.headers["Location"]


def test_domains_are_connected_by_the_scps_that_are_in_both(nrf):
    """Clause 6.2.6.2.8."""
    assert ok(nrf.lab.get(ROUTING)) == {"scpDomainList": {}}
    amf = profile(number=4, scpDomains=["a", "d"])
    nrf.register(scp(1, "a", "b"), scp(2, "b", "c"), scp(3, "d"), amf)

    assert connections(ok(nrf.lab.get(ROUTING))) == {
        "a": ["b"],
        "b": ["a", "c"],
        "c": ["b"],
        "d": [],
    }


def test_subscribers_hear_only_of_changes_to_the_routing(nrf):
    first = nrf.register(scp(1, "a", "b"))
    location = subscribe(nrf, localInd=True)

    second = nrf.register(scp(2, "a", "b"))
    ok(nrf.lab.delete(uri(first)))
    assert nrf.news() == []
    [news] = nrf.change(second, add("/scpDomains", ["c"]))
    assert (connections(news["routingInfo"]), news["localInd"]) == ({"c": []}, True)
    nrf.lab.advance(700)
    assert [one["routingInfo"] for one in nrf.news()] == [{"scpDomainList": {}}]

    ok(nrf.lab.delete(location))
    nrf.register(first)
    assert nrf.news() == []


def test_a_subscription_is_listed_until_its_validity_time(nrf):
    location = subscribe(nrf, validityTime=nrf.lab.time_in(10))
    assert "SCP domain routing" in str(nrf.lab.call("GET", "/subscriptions"))

    nrf.lab.advance(11)

    refused(nrf.lab.delete(location), 404, "SUBSCRIPTION_NOT_FOUND")


def test_the_routing_is_closed_to_another_plmn(nrf):
    """Clause 5.3.2.1."""
    ours, theirs = ({"3gpp-Sbi-Originating-Network-Id": one} for one in ("001-01", "002-02"))
    ok(nrf.lab.get(ROUTING, headers=ours))
    refused(nrf.lab.get(ROUTING, headers=theirs), 403)
    refused(
        nrf.lab.post(f"{ROUTING}-subs", json={"callbackUri": nrf.sink.url}, headers=theirs), 403
    )
    refused(nrf.lab.delete(subscribe(nrf), headers=theirs), 403)
