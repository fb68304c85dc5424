import json

import pytest

from sbilab.judge.judge import Judge
from sbilab.judge.messages import Exchange, Message
from sbilab.openapi.specs import Specs
from tests.nrf.kit import (
    HEARTBEAT,
    PARTNER,
    add,
    amf_info,
    by_id,
    profile,
    remove,
    replace,
    service,
    tai,
    uri,
)
from tests.support.lab import ok, refused

AMFS = {"nfType": "AMF"}
COMM, MT = service("namf-comm", priority=1), service("namf-mt", priority=1)


def changes(news):
    """The operations, paths and values of the one notification."""
    [one] = news
    assert one["event"] == "NF_PROFILE_CHANGED"
    assert not {"nfProfile", "conditionEvent"} & one.keys()
    return [tuple(item.values()) for item in one["profileChanges"]]


def test_a_subscriber_follows_an_nf_from_registration_to_deregistration(nrf):
    """TS 29.510 clauses 5.2.2.6.2 and 6.1.6.2.17. Nothing is said of NFs that were there before."""
    nrf.register(profile(number=2))
    key = nrf.subscribe(AMFS).rpartition("/")[2]

    nf = nrf.register(profile(heartBeatTimer=9, locality="north", nfProfileChangesSupportInd=True))
    nrf.register(profile(heartBeatTimer=9, recoveryTime="2026-01-01T00:00:00Z"))
    nrf.lab.delete(uri(nf))

    common = {
        "nfInstanceUri": nrf.lab.url + uri(nf),
        "subscriptionContext": {"subscriptionId": key, "subscrCond": AMFS},
    }
    items = [
        {"op": "REMOVE", "path": "/locality"},
        {"op": "ADD", "path": "/recoveryTime", "newValue": "2026-01-01T00:00:00Z"},
    ]
    assert nrf.news() == [
        {
            "event": "NF_REGISTERED",
            "nfProfile": profile(heartBeatTimer=9, locality="north"),
            **common,
        },
        {"event": "NF_PROFILE_CHANGED", "profileChanges": items, **common},
        {"event": "NF_DEREGISTERED", **common},
    ]
    first = nrf.sink.requests[0]
    assert (first.method, first.path, first.http_version) == ("POST", "/notify", "2")
    assert first.headers["3gpp-sbi-callback"] == "Nnrf_NFManagement_NFStatusNotify"


def test_an_array_is_replaced_whole(nrf):
    """TS 29.510 clause 6.1.6.2.17 NOTE 2."""
    nf = nrf.register(profile(amfInfo=amf_info(taiList=[tai("0001")]), customInfo={"a/b": 1}))
    nrf.subscribe(AMFS)

    news = nrf.change(nf, replace("/amfInfo/taiList/0/tac", "0002"), add("/customInfo/a~1b", True))

    assert changes(news) == [
        ("REPLACE", "/amfInfo/taiList", [tai("0002")]),
        ("REPLACE", "/customInfo/a~1b", True),
    ]


@pytest.mark.parametrize(
    "registered", [{"nfServiceList": by_id(COMM, MT)}, {"nfServices": [COMM, MT]}]
)
@pytest.mark.parametrize("service_map", [True, False])
def test_services_change_inside_the_map_or_as_one_array(nrf, registered, service_map):
    """TS 29.510 clause 6.1.6.2.16 NOTE 6."""
    nrf.subscribe(AMFS, requesterFeatures="1" if service_map else None)
    nf = nrf.register(profile(**registered))
    [first] = nrf.news()

    news = nrf.change(nf, replace("/nfServiceList/namf-mt/nfServiceStatus", "SUSPENDED"))

    if service_map:
        assert first["nfProfile"] == profile("AMF", COMM, MT, heartBeatTimer=60)
        assert changes(news) == [("REPLACE", "/nfServiceList/namf-mt/nfServiceStatus", "SUSPENDED")]
    else:
        assert first["nfProfile"] == profile(nfServices=[COMM, MT], heartBeatTimer=60)
        assert changes(news) == [
            ("REPLACE", "/nfServices", [COMM, {**MT, "nfServiceStatus": "SUSPENDED"}])
        ]


def test_an_nf_enters_and_leaves_the_watched_set(nrf):
    """TS 29.510 clause 6.1.6.2.17 NOTE 3. No notifCondition holds these back."""
    nf = nrf.register(profile(heartBeatTimer=9))
    nrf.subscribe({"nfSetId": "s"}, notifCondition={"monitoredAttributes": ["/load"]})

    [added] = nrf.change(nf, add("/nfSetIdList", ["s"]))
    [removed] = nrf.change(nf, remove("/nfSetIdList"))

    assert (added["event"], added["conditionEvent"]) == ("NF_PROFILE_CHANGED", "NF_ADDED")
    assert added["nfProfile"] == {**nf, "nfSetIdList": ["s"]}
    assert (removed["event"], removed["conditionEvent"]) == ("NF_PROFILE_CHANGED", "NF_REMOVED")
    assert removed["profileChanges"] == [{"op": "REMOVE", "path": "/nfSetIdList"}]
    nrf.lab.delete(uri(nf))
    assert nrf.news() == []


def test_access_lists_are_news_only_when_they_let_the_subscriber_in_or_out(nrf):
    """TS 29.510 clause 5.2.2.6.2. One who is shut out learns nothing new."""
    nf = nrf.register(profile(locality="north", allowedNfTypes=["PCF"]))
    nrf.subscribe(AMFS)

    [added] = nrf.change(nf, add("/allowedNfTypes/-", "SMF"))
    assert added["conditionEvent"] == "NF_ADDED"
    assert added["nfProfile"] == profile(locality="north", heartBeatTimer=60)

    assert nrf.change(nf, add("/allowedNfTypes/-", "NEF")) == []

    [removed] = nrf.change(nf, replace("/allowedNfTypes", ["PCF"]), replace("/fqdn", "new.example"))
    assert (removed["conditionEvent"], removed["nfProfile"]) == ("NF_REMOVED", profile())


def test_a_service_that_shuts_the_subscriber_out_is_removed_for_it(nrf):
    """TS 29.510 clause 6.1.6.2.3 NOTE 13."""
    nf = nrf.register(profile("AMF", COMM, MT))
    nrf.subscribe(AMFS, requesterFeatures="1")
    path = "/nfServiceList/namf-mt"

    assert changes(nrf.change(nf, add(f"{path}/allowedNfTypes", ["PCF"]))) == [("REMOVE", path)]
    assert changes(nrf.change(nf, add(f"{path}/allowedNfTypes/-", "SMF"))) == [("ADD", path, MT)]


SECOND_PRIORITY = replace("/nfServiceList/namf-mt/priority", 2)
SECOND_CAPACITY = add("/nfServiceList/namf-mt/capacity", 2)
VENDOR = "/vendorSpecific-000009"


@pytest.mark.parametrize(
    ("pointer", "covered", "other"),
    [
        ("/nfStatus", replace("/nfStatus", "UNDISCOVERABLE"), add("/priority", 1)),
        ("/load", add("/load", 5), add("/locality", "north")),
        ("/amfInfo", replace("/amfInfo/amfSetId", "002"), add("/amfInfoList", {"a": amf_info()})),
        (f"{VENDOR}/a", replace(f"{VENDOR}/a", 2), replace(f"{VENDOR}/ab", 2)),
        (f"{VENDOR}/0", replace(f"{VENDOR}/0", 2), replace(f"{VENDOR}/1", 2)),
        (f"{VENDOR}/list/0/x", replace(f"{VENDOR}/list/1/x", 2), replace(f"{VENDOR}/list/0/y", 2)),
        ("/nfServices/0/priority", SECOND_PRIORITY, SECOND_CAPACITY),
        ("/nfServices/0", SECOND_CAPACITY, add("/priority", 1)),
        (
            "/nfServiceList/namf-mt",
            SECOND_PRIORITY,
            replace("/nfServiceList/namf-comm/priority", 2),
        ),
    ],
)
@pytest.mark.parametrize("features", ["0", "1"])
def test_a_notif_condition_picks_the_changes_that_count(
    nrf, start_sink, features, pointer, covered, other
):
    """TS 29.510 clauses 6.1.6.2.43 and 6.1.6.2.16 NOTE 5: an index stands for all elements."""
    vendor = {"a": 1, "ab": 1, "0": 1, "1": 1, "list": [{"x": 1, "y": 1}] * 2}
    nf = nrf.register(profile("AMF", COMM, MT, amfInfo=amf_info(), **{VENDOR[1:]: vendor}))
    second = start_sink()
    nrf.subscribe(requesterFeatures=features, notifCondition={"monitoredAttributes": [pointer]})
    nrf.subscribe(
        requesterFeatures=features,
        notifCondition={"unmonitoredAttributes": [pointer]},
        nfStatusNotificationUri=second.url,
    )

    assert (len(nrf.change(nf, covered)), len(second.take())) == (1, 0)
    assert (len(nrf.change(nf, other)), len(second.take())) == (0, 1)


def test_changes_that_are_not_monitored_are_left_out(nrf):
    """TS 29.510 clause 6.1.6.2.43."""
    nf = nrf.register(profile())
    nrf.subscribe(notifCondition={"unmonitoredAttributes": ["/load"]})

    news = nrf.change(nf, add("/load", 5), add("/priority", 1))

    assert changes(news) == [("ADD", "/priority", 1)]


def test_policy_thins_out_load_changes_and_may_send_whole_profiles(guarded):
    """TS 29.510 clause 6.1.6.2.16 NOTE 3. Small steps add up, and reads stay exact."""
    nf = guarded.register(profile("AMF", service("namf-comm", load=50), load=50))
    guarded.subscribe(AMFS, requesterFeatures="1")

    told = {}
    for load in (55, 59, 60, 51, 50):
        guarded.lab.advance(1)
        news = guarded.change(nf, replace("/load", load))
        told[load] = [one["nfProfile"]["load"] for one in news]
        assert guarded.read(nf)["load"] == load
    assert told == {55: [], 59: [], 60: [60], 51: [], 50: [50]}

    path = "/nfServiceList/namf-comm/load"
    assert [len(guarded.change(nf, replace(path, load))) for load in (41, 40)] == [0, 1]


def test_an_scp_may_see_complete_profiles(nrf, guarded):
    """TS 29.510 clauses 5.2.2.5.2 and 6.1.6.2.17."""
    complete = {"completeProfileSubscription": True, "requesterFeatures": "11"}
    nrf.subscribe(AMFS, reqNfType="SCP", **complete)
    closed = service("namf-comm", allowedNfTypes=["SMF"])
    nf = nrf.register(profile("AMF", closed, allowedNfTypes=["PCF"], heartBeatTimer=9))

    [first] = nrf.news()
    assert first["completeNfProfile"] == nf
    news = nrf.change(nf, replace("/allowedNfTypes", ["NEF"]))
    assert changes(news) == [("REPLACE", "/allowedNfTypes", ["NEF"])]

    refused(nrf.post(AMFS, **complete), 403, "SUBSCRIPTION_NOT_ALLOWED")
    refused(guarded.post(AMFS, reqNfType="SCP", **complete), 403, "SUBSCRIPTION_NOT_ALLOWED")
    assert guarded.post(AMFS, reqNfType="NWDAF", **complete).status_code == 201


@pytest.mark.parametrize(
    ("members", "names", "path"),
    [
        ({}, {"fqdn": "nf1.example.com"}, None),
        (
            {"requesterFeatures": "4"},
            {"fqdn": "nf1.example.com", "interPlmnFqdn": "out.example.org"},
            "/interPlmnFqdn",
        ),
        ({"reqPlmnList": [PARTNER]}, {"fqdn": "out.example.org"}, "/fqdn"),
    ],
)
def test_who_sees_the_inter_plmn_fqdn(nrf, members, names, path):
    """TS 29.510 clauses 6.1.6.2.2, 6.1.6.2.3 and 6.1.9."""
    nrf.subscribe(AMFS, **members)
    both = {"fqdn": "nf1.example.com", "interPlmnFqdn": "out.example.org"}
    nf = nrf.register(profile("AMF", service("namf-comm", **both), **both))

    [first] = nrf.news()
    for holder in (first["nfProfile"], *first["nfProfile"]["nfServices"]):
        assert {name: holder[name] for name in both if name in holder} == names
    news = nrf.change(nf, replace("/interPlmnFqdn", "new.example.org"))
    assert (news and changes(news)) == ([("REPLACE", path, "new.example.org")] if path else [])


@pytest.mark.parametrize(
    ("features", "events"),
    [
        ("1", [[], ["NF_REGISTERED"], ["NF_DEREGISTERED"], []]),
        (
            "41",
            [
                ["NF_REGISTERED"],
                ["NF_PROFILE_CHANGED"],
                ["NF_PROFILE_CHANGED"],
                ["NF_DEREGISTERED"],
            ],
        ),
    ],
)
def test_an_nf_in_canary_release_exists_only_for_those_with_the_feature(nrf, features, events):
    """TS 29.510 clause 5.2.2.6.2."""
    nrf.subscribe(AMFS, requesterFeatures=features)
    nf = nrf.register(profile(nfStatus="CANARY_RELEASE"))

    heard = [nrf.news()]
    heard += [nrf.change(nf, replace("/nfStatus", one)) for one in ("REGISTERED", "CANARY_RELEASE")]
    nrf.lab.delete(uri(nf))

    assert [[one["event"] for one in news] for news in (*heard, nrf.news())] == events


def test_canary_release_is_a_deregistration_also_for_one_who_wants_no_changes(nrf):
    """TS 29.510 clause 5.2.2.6.2."""
    nf = nrf.register(profile())
    nrf.subscribe(AMFS, reqNotifEvents=["NF_DEREGISTERED"])

    [news] = nrf.change(nf, replace("/nfStatus", "CANARY_RELEASE"))

    assert news["event"] == "NF_DEREGISTERED"


@pytest.mark.parametrize(("features", "op"), [("1", "REMOVE"), ("41", "REPLACE")])
def test_a_service_in_canary_release_is_removed_for_those_without_the_feature(nrf, features, op):
    """TS 29.510 clause 5.2.2.6.2."""
    nf = nrf.register(profile("AMF", COMM, MT))
    nrf.subscribe(AMFS, requesterFeatures=features)

    news = nrf.change(nf, replace("/nfServiceList/namf-mt/nfServiceStatus", "CANARY_RELEASE"))

    [(done, path, *_)] = changes(news)
    assert (done, path.split("/")[2]) == (op, "namf-mt")


def test_an_nf_outside_the_preferred_locality_is_notified_with_a_worse_priority(nrf):
    """TS 29.510 clause 6.1.6.2.16."""
    nrf.subscribe(AMFS, preferredLocality="north")

    nrf.register(profile(number=1, locality="north", priority=9), profile(number=2, priority=1))

    assert [one["nfProfile"]["priority"] for one in nrf.news()] == [9, 10_001]


@pytest.mark.parametrize(
    "members",
    [
        {"allowedNfTypes": ["SMF"]},
        {"nfServices": [service("a"), service("b", allowedNfDomains=["x"])]},
        {"nfServiceList": {"a": service("a"), "b": service("b", allowedNssais=[{"sst": 1}])}},
    ],
)
def test_our_document_lets_only_a_complete_profile_have_access_lists(members):
    """TS 29.510 clause 6.1.6.2.17. `sbilab listen` judges other NRFs by it."""
    news = {"event": "NF_REGISTERED", "nfInstanceUri": "http://nrf.example.com/1"}

    def findings(body):
        sent = Message({"content-type": "application/json"}, json.dumps(body).encode())
        return Judge.of(Specs(None)).notification(Exchange("POST", "/", "2", sent)).findings

    assert findings(news | {"completeNfProfile": profile(**members)}) == []
    [finding] = findings(news | {"nfProfile": profile(**members)})
    assert finding.level == "error"
    assert "/nfProfile" in finding.detail


def test_one_who_ignores_the_load_hears_all_else_that_comes_with_it(nrf):
    """TS 29.510 clause 6.1.6.2.43."""
    nrf.subscribe({"nfType": "AMF"}, notifCondition={"unmonitoredAttributes": ["/load"]})
    nf = nrf.register(profile(load=1))
    assert [one["event"] for one in nrf.news()] == ["NF_REGISTERED"]

    assert nrf.change(nf, replace("/load", 2)) == []
    [news] = nrf.change(nf, replace("/load", 3), add("/priority", 1))
    assert [item["path"] for item in news["profileChanges"]] == ["/priority"]
    nrf.lab.advance(66)
    nrf.lab.delete(uri(nf))
    assert [one["event"] for one in nrf.news()] == ["NF_PROFILE_CHANGED", "NF_DEREGISTERED"]


def test_a_canary_that_dies_stays_unknown_to_those_who_never_saw_it(nrf):
    """Table 6.1.6.3.6-1."""
    nrf.subscribe()
    nf = nrf.register(profile(nfStatus="CANARY_RELEASE", heartBeatTimer=10))
    nrf.lab.advance(20)
    assert (nrf.read(nf)["nfStatus"], nrf.news()) == ("SUSPENDED", [])


def test_a_suspended_canary_stays_hidden_until_it_gives_a_status(nrf):
    """Clause 5.2.2.6.2."""
    nrf.subscribe({"nfType": "AMF"})
    nf = nrf.register(profile(nfStatus="CANARY_RELEASE", heartBeatTimer=10))
    for load in (1, 2):
        nrf.lab.advance(16)
        assert nrf.change(nf, add("/load", load)) == []
    assert [one["event"] for one in nrf.change(nf, *HEARTBEAT)] == ["NF_REGISTERED"]
    nrf.lab.advance(16)
    assert [one["event"] for one in nrf.news()] == ["NF_PROFILE_CHANGED"]


def test_a_patch_that_only_tests_the_status_gives_none(nrf):
    """Clause 5.2.2.6.2."""
    nrf.subscribe({"nfType": "AMF"})
    nf = nrf.register(profile(nfStatus="CANARY_RELEASE", heartBeatTimer=10))
    nrf.lab.advance(16)
    test = {"op": "test", "path": "/nfStatus", "value": "SUSPENDED"}
    assert nrf.change(nf, test, add("/load", 1)) == []


@pytest.mark.parametrize("by_put", [False, True])
def test_a_suspended_canary_that_repeats_its_status_is_announced_when_it_returns(nrf, by_put):
    """Clause 5.2.2.6.2."""
    nrf.subscribe({"nfType": "AMF"})
    nf = nrf.register(profile(nfStatus="CANARY_RELEASE", heartBeatTimer=10))
    nrf.lab.advance(16)
    ok(nrf.put(nrf.read(nf)) if by_put else nrf.patch(nf, replace("/nfStatus", "SUSPENDED")))
    assert nrf.news() == []
    assert [one["event"] for one in nrf.change(nf, *HEARTBEAT)] == ["NF_REGISTERED"]
    [news] = nrf.change(nf, replace("/nfStatus", "SUSPENDED"))
    assert news["event"] == "NF_PROFILE_CHANGED"
