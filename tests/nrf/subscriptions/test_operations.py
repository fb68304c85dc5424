import re

import pytest

from tests.nrf.kit import (
    FACTORY,
    HARBOUR,
    HOME,
    PARTNER,
    SUBSCRIPTIONS,
    add,
    amf_info,
    instance_id,
    profile,
    remove,
    replace,
    uri,
)
from tests.support.lab import ok, refused

AMFS = {"nfType": "AMF"}


def test_a_subscription_comes_back_with_what_the_nrf_adds(nrf):
    """TS 29.510 clauses 5.2.2.5.2 and 6.1.6.2.16."""
    echoed = {"reqNfType": "SCP", "reqNfFqdn": "scp.example.com", "vendorSpecific-000009": 1}
    one_way = {"requesterFeatures": "1", "completeProfileSubscription": True, "subscriptionId": "x"}

    created = nrf.post(AMFS, **echoed, **one_way)

    assert created.status_code == 201
    key = created.json()["subscriptionId"]
    assert re.fullmatch("[0-9a-f]{32}", key)
    assert created.headers["Location"] == f"{nrf.lab.url}{SUBSCRIPTIONS}/{key}"
    assert created.json() == {
        "nfStatusNotificationUri": nrf.sink.url,
        "subscrCond": AMFS,
        **echoed,
        "subscriptionId": key,
        "validityTime": nrf.lab.time_in(86_400),
        "nrfSupportedFeatures": "377",
    }


@pytest.mark.parametrize(("asked", "granted"), [(5, 5), (2000, 2000), (2001, 2000), (-1, 1000)])
def test_the_validity_time_is_a_hint(guarded, asked, granted):
    """TS 29.510 clause 5.2.2.5.2."""
    created = guarded.post(AMFS, validityTime=guarded.lab.time_in(asked))

    assert ok(created)["validityTime"] == guarded.lab.time_in(granted)


def test_a_subscription_lapses_in_silence(nrf):
    """TS 29.510 clause 5.2.2.5.2."""
    subscription = nrf.subscribe(validityTime=nrf.lab.time_in(30))
    nrf.lab.advance(29)
    nf = nrf.register(profile())
    assert len(nrf.news()) == 1

    nrf.lab.advance(1)

    assert nrf.change(nf, add("/priority", 1)) == []
    renewal = [replace("/validityTime", nrf.lab.time_in(30))]
    refused(nrf.lab.json_patch(subscription, renewal), 404, "SUBSCRIPTION_NOT_FOUND")


def test_renewal_answers_204_as_asked_and_200_otherwise(guarded):
    """TS 29.510 clause 5.2.2.5.6."""
    lab = guarded.lab
    subscription = guarded.subscribe(AMFS, validityTime=lab.time_in(30), requesterFeatures="1")

    as_asked = lab.json_patch(subscription, [replace("/validityTime", lab.time_in(100))])
    assert (as_asked.status_code, as_asked.content) == (204, b"")
    lab.advance(99)
    capped = lab.json_patch(subscription, [replace("/validityTime", "9999-12-31T23:59:59Z")])
    assert capped.status_code == 200
    assert (capped.json()["validityTime"], capped.json()["subscrCond"]) == (lab.time_in(2000), AMFS)

    lab.advance(1999)
    guarded.register(profile())
    assert len(guarded.news()) == 1
    lab.advance(1)
    refused(lab.delete(subscription), 404, "SUBSCRIPTION_NOT_FOUND")


@pytest.mark.parametrize(
    ("operation", "status", "cause", "param"),
    [
        (replace("/reqNfType", "AMF"), 403, "MODIFICATION_NOT_ALLOWED", "/1/path"),
        (replace("", {}), 403, "MODIFICATION_NOT_ALLOWED", "/1/path"),
        (remove("/validityTime"), 400, "MANDATORY_IE_INCORRECT", "/1/op"),
        (replace("/validityTime", "tomorrow"), 400, "INVALID_MSG_FORMAT", "/1/value"),
        (replace("validityTime", "tomorrow"), 400, "MANDATORY_IE_INCORRECT", "/1/path"),
    ],
)
def test_a_renewal_may_change_nothing_else(nrf, operation, status, cause, param):
    """TS 29.510 clause 5.2.2.5.6."""
    subscription = nrf.subscribe(validityTime=nrf.lab.time_in(30))
    patch = [replace("/validityTime", nrf.lab.time_in(100)), operation]

    refused(nrf.lab.json_patch(subscription, patch), status, cause, param)

    nrf.lab.advance(30)
    refused(nrf.lab.delete(subscription), 404, "SUBSCRIPTION_NOT_FOUND")


def test_a_renewal_discards_unknown_members_but_needs_a_time(nrf):
    """TS 29.500 clause 5.2.7.2 and TS 29.510 clause 5.2.2.5.6."""
    subscription, unknown = nrf.subscribe(), add("/colour", "red")

    refused(nrf.lab.json_patch(subscription, [unknown]), 400, "MANDATORY_IE_MISSING")
    renewal = replace("/validityTime", nrf.lab.time_in(100))
    assert nrf.lab.json_patch(subscription, [unknown, renewal]).status_code == 204


def test_unsubscribing_ends_notifications(nrf):
    """TS 29.510 clause 5.2.2.7.2."""
    subscription = nrf.subscribe()

    assert nrf.lab.delete(subscription).status_code == 204

    nrf.register(profile())
    assert nrf.news() == []
    refused(nrf.lab.delete(subscription), 404, "SUBSCRIPTION_NOT_FOUND")


def test_a_receiver_that_disowns_the_subscription_ends_it(nrf):
    """TS 29.500 clause 6.2.3."""
    subscription = nrf.subscribe()
    nrf.sink.answer(404, {"cause": "SUBSCRIPTION_NOT_FOUND"})

    nrf.register(profile())

    assert len(nrf.news()) == 1
    refused(nrf.lab.delete(subscription), 404, "SUBSCRIPTION_NOT_FOUND")


@pytest.mark.parametrize(
    ("members", "cause", "param"),
    [
        ({"nfStatusNotificationUri": None}, "MANDATORY_IE_MISSING", "/nfStatusNotificationUri"),
        (
            {"nfStatusNotificationUri": "/notify"},
            "MANDATORY_IE_INCORRECT",
            "/nfStatusNotificationUri",
        ),
        ({"cond": {**AMFS, "serviceName": "namf-comm"}}, "INVALID_MSG_FORMAT", "/subscrCond"),
        (
            {"cond": {"conditionType": "NWDAF_COND", "snssaiList": [{"sst": 1}], "taiList": 1}},
            "INVALID_MSG_FORMAT",
            "/subscrCond/taiList",
        ),
        (
            {"cond": {"conditionType": "NEF_COND", "servedFqdnList": ["("]}},
            "OPTIONAL_IE_INCORRECT",
            "/subscrCond/servedFqdnList/0",
        ),
        (
            {
                "reqNotifEvents": ["NF_REGISTERED"],
                "notifCondition": {"monitoredAttributes": ["/a"]},
            },
            "OPTIONAL_IE_INCORRECT",
            "/notifCondition",
        ),
        (
            {"notifCondition": {"monitoredAttributes": ["/a"], "unmonitoredAttributes": ["/b"]}},
            "INVALID_MSG_FORMAT",
            "/notifCondition/monitoredAttributes",
        ),
        (
            {"notifCondition": {"monitoredAttributes": ["load"]}},
            "MANDATORY_IE_INCORRECT",
            "/notifCondition/monitoredAttributes/0",
        ),
        ({"nid": FACTORY["nid"]}, "MANDATORY_IE_MISSING", "/plmnId"),
    ],
)
def test_bad_subscription_data_is_refused(nrf, members, cause, param):
    """TS 29.510 clauses 5.2.2.5.2, 6.1.6.2.16, 6.1.6.2.35 and 6.1.6.2.43."""
    refused(nrf.post(**members), 400, cause, param)

    nrf.register(profile())
    assert nrf.news() == []


def test_a_missing_requester_type_is_a_finding(nrf):
    """TS 29.510 clause 6.1.6.2.16: older consumers send none."""
    assert nrf.post(reqNfType=None).status_code == 201

    [finding] = nrf.lab.findings()
    assert "/reqNfType" in str(finding)


def test_a_plmn_without_a_known_nrf_is_refused(nrf):
    """TS 29.510 clauses 5.2.2.5.3 and 5.2.2.7.3. The refusal names the setting."""
    by_id = {"cond": {"nfInstanceId": instance_id(1)}, "hnrfUri": "http://nrf.example.org"}
    for members in ({"cond": AMFS}, by_id):
        reply = nrf.post(plmnId=PARTNER, reqPlmnList=[HOME], **members)
        assert "nrf.peers" in refused(reply, 403, "SUBSCRIPTION_NOT_ALLOWED", "/plmnId")["detail"]

    reply = nrf.lab.delete(f"{SUBSCRIPTIONS}/00202-abc")
    assert "nrf.peers" in refused(reply, 404, "SUBSCRIPTION_NOT_FOUND")["detail"]


@pytest.mark.parametrize(
    ("members", "inside", "outside"),
    [
        ({"servingScope": ["east", "west"]}, {"servingScope": ["west"]}, {"servingScope": ["up"]}),
        ({"servingScope": ["east"]}, {"servingScope": ["north", "east"]}, {}),
        ({"plmnId": HOME}, {}, {"plmnList": [PARTNER]}),
        ({"plmnId": HOME}, {"plmnList": [PARTNER, HOME]}, {"snpnList": [FACTORY]}),
        (
            {"plmnId": HOME, "nid": FACTORY["nid"].upper()},
            {"snpnList": [FACTORY]},
            {"snpnList": [HARBOUR], "plmnList": [HOME]},
        ),
        (
            {"onboardingCapability": True},
            {"amfInfo": amf_info(amfOnboardingCapability=True)},
            {"amfInfo": amf_info()},
        ),
    ],
)
@pytest.mark.parametrize("cond", [None, AMFS])
def test_scope_and_network_narrow_a_subscription(nrf, cond, members, inside, outside):
    """TS 29.510 clause 6.1.6.2.16, with NOTE 4 and NOTE 7."""
    nrf.subscribe(cond, **members)

    nrf.register(profile(number=1, **inside), profile(number=2, **outside))

    assert nrf.heard_of() == [instance_id(1)]


def test_the_plmn_of_a_registered_nf_can_be_watched(nrf):
    """TS 29.510 clause 6.1.6.2.16 NOTE 7."""
    nrf.register(profile(number=1, plmnList=[PARTNER]))
    nrf.subscribe(AMFS, plmnId=PARTNER)

    nrf.register(profile(number=2), profile(number=3, plmnList=[PARTNER]))

    assert nrf.heard_of() == [instance_id(3)]


def test_the_plmn_is_no_filter_for_nfs_named_by_id(nrf):
    """TS 29.510 clause 6.1.6.2.16 NOTE 7."""
    nrf.subscribe({"nfInstanceId": instance_id(1)}, plmnId=HOME)
    nrf.subscribe({"nfInstanceIdList": [instance_id(2)]}, plmnId=PARTNER)

    nrf.register(profile(number=1, plmnList=[PARTNER]), profile(number=2))

    assert sorted(nrf.heard_of()) == [instance_id(1), instance_id(2)]


@pytest.mark.parametrize("event", ["NF_REGISTERED", "NF_PROFILE_CHANGED", "NF_DEREGISTERED"])
def test_only_the_requested_events_are_sent(nrf, event):
    """TS 29.510 clause 6.1.6.2.16. An unknown event is ignored (TS 29.500 clause 6.6.2)."""
    nrf.subscribe(reqNotifEvents=[event, "NF_RENAMED"])

    nf = nrf.register(profile())
    nrf.patch(nf, add("/priority", 1))
    nrf.lab.delete(uri(nf))

    assert [one["event"] for one in nrf.news()] == [event]


@pytest.mark.parametrize(
    ("members", "status"),
    [
        ({"reqNfType": "SCP", "reqNfFqdn": "scp.core.example"}, 201),
        ({"reqNfType": "SCP", "reqNfFqdn": "scp.edge.example"}, 403),
        ({"reqNfType": "SCP"}, 403),
        ({"reqNfType": "SMF", "reqNfFqdn": "smf.core.example"}, 403),
    ],
)
def test_policy_says_who_may_subscribe_to_all_nfs(guarded, members, status):
    """TS 29.510 clause 6.1.6.2.16 NOTE 1."""
    reply = guarded.post(**members)

    assert reply.status_code == status
    assert reply.json().get("cause") == (None if status == 201 else "SUBSCRIPTION_NOT_ALLOWED")
    assert guarded.post(AMFS, **members).status_code == 201
