"""TS 29.510 clauses 5.2.2.2.4, 5.2.2.3.1C, 5.2.2.3.1D, 5.2.2.4.3, 5.2.2.10 and 5.2.2.11."""

import pytest

from tests.nrf.kit import (
    HEARTBEAT,
    IOT,
    PARTNER,
    SHARED_DATA,
    add,
    instance_id,
    profile,
    remove,
    replace,
    service,
    shared_profile,
    sharing,
    uri,
)
from tests.support.lab import ok, refused

WITH_IDS = "201"  # Service-Map and Shared-Data-Retrieval


def at(data):
    return f"{SHARED_DATA}/{data['sharedDataId']}"


def shared_service(**members):
    return {"sharedDataId": instance_id(901), "sharedServiceData": service("NULL", **members)}


def test_shared_data_is_registered_replaced_read_and_removed(nrf):
    data, other = shared_profile(locality="east"), shared_profile(locality="west")

    created = nrf.share(data)
    assert (created.status_code, created.json()) == (201, data)
    assert created.headers["Location"].endswith(at(data))
    assert nrf.share(other).status_code == 200
    assert ok(nrf.lab.get(SHARED_DATA + "/" + data["sharedDataId"].upper())) == other
    ids = f"{instance_id(5)},{data['sharedDataId']}"
    assert ok(nrf.lab.get(f"{SHARED_DATA}?shared-data-ids={ids}")) == [other]
    ok(nrf.lab.delete(at(data)))
    refused(nrf.lab.get(at(data)), 404)


def test_an_unknown_id_is_named_and_does_not_count_against_the_nf(nrf):
    data = shared_profile()
    refusal = refused(nrf.put(sharing(data)), 400, "SHARED_DATA_ID_UNKNOWN", "/sharedProfileDataId")
    assert refusal["sharedDataIds"] == [data["sharedDataId"]]
    assert {one["level"] for one in nrf.lab.findings()} == {"note"}


def test_the_nf_sees_ids_and_consumers_see_values_and_its_own_values_win(nrf):
    data, of_service = shared_profile(locality="east", priority=1), shared_service(capacity=7)
    ok(nrf.share(data))
    ok(nrf.share(of_service))
    offered = service("namf-comm", sharedServiceDataId=of_service["sharedDataId"])
    nf = sharing(data, offered, priority=2, heartBeatTimer=30)

    assert ok(nrf.put(nf)) == nf == nrf.read(nf, WITH_IDS)

    for seen in (nrf.read(nf), *nrf.discover("AMF", requester_features="20")):
        assert (seen["locality"], seen["priority"], seen["fqdn"]) == ("east", 2, nf["fqdn"])
        assert seen["nfServiceList"] == {"namf-comm": service("namf-comm", capacity=7)}
        assert "sharedProfileDataId" not in seen


def test_a_change_of_the_data_reaches_searches_and_both_kinds_of_subscriber(nrf):
    data = shared_profile(servingScope=["east"], allowedNfTypes=["SMF"])
    ok(nrf.share(data))
    nf = nrf.register(sharing(data))
    nrf.subscribe({"nfType": "AMF"})
    nrf.subscribe(sharedDataIds=[data["sharedDataId"]], reqNotifEvents=["SHARED_DATA_CHANGED"])
    changes = [
        replace("/sharedProfileData/servingScope", ["west"]),
        add("/sharedProfileData/allowedNfTypes/-", "PCF"),
    ]

    ok(nrf.lab.json_patch(at(data), changes))

    news = {one["event"]: one for one in nrf.news()}
    change = {"op": "REPLACE", "path": "/servingScope", "newValue": ["west"]}
    assert news["NF_PROFILE_CHANGED"]["profileChanges"] == [change]
    of_data = change | {"path": "/sharedProfileData/servingScope"}
    assert news["SHARED_DATA_CHANGED"]["sharedDataChanges"] == [of_data]
    assert nrf.found("AMF", serving_scope=["east"]) == []
    assert nrf.found("AMF", serving_scope=["west"], requester_nf_type="PCF") == [nf["nfInstanceId"]]


def test_a_patch_applies_to_the_profile_as_the_nf_sent_it(nrf):
    data = shared_profile(locality="east", load=5)
    ok(nrf.share(data))
    nf = nrf.register(sharing(data))

    refused(nrf.patch(nf, remove("/locality")), 409)
    ok(nrf.patch(nf, *HEARTBEAT, replace("/load", 9)))
    ok(nrf.share(shared_profile(locality="west", load=6)))
    assert (nrf.read(nf)["load"], nrf.read(nf)["locality"]) == (9, "west")
    ok(nrf.patch(nf, remove("/sharedProfileDataId")))
    assert "locality" not in nrf.read(nf)


def test_removing_data_in_use_opens_no_nf(nrf):
    data = shared_profile(allowedNfTypes=["PCF"])
    ok(nrf.share(data))
    nf = nrf.register(sharing(data))

    ok(nrf.lab.delete(at(data)))

    ok(nrf.patch(nf, *HEARTBEAT))
    assert nrf.found("AMF") == []
    ok(nrf.share(shared_profile(allowedNfTypes=["SMF"])))
    assert nrf.found("AMF") == [nf["nfInstanceId"]]


def test_a_change_that_would_spoil_a_profile_is_refused_to_its_sender(nrf):
    ok(nrf.share(data := shared_profile()))
    nf = nrf.register(sharing(data))

    dangling = service("namf-mt", sharedServiceDataId=instance_id(5))
    refused(nrf.share(shared_profile(nfServices=[dangling])), 409)
    bad_range = shared_profile(udmInfo={"supiRanges": [{"pattern": "(["}]})
    refused(nrf.share(bad_range), 400, "OPTIONAL_IE_INCORRECT")
    ok(nrf.patch(nf, *HEARTBEAT))


def test_the_tag_of_the_nf_does_not_change_with_the_shared_data(nrf):
    ok(nrf.share(data := shared_profile(load=5)))
    tag = nrf.put(nf := sharing(data)).headers["ETag"]
    nrf.lab.advance(3)
    ok(nrf.share(shared_profile(load=6)))

    ok(nrf.patch(nf, add("/priority", 1), headers={"If-Match": tag}))
    nrf.lab.advance(3)
    ok(nrf.patch(nf, *HEARTBEAT))
    assert nrf.read(nf)["loadTimeStamp"][:19] == nrf.lab.time_in(-3)[:19]


def test_a_service_in_both_forms_keeps_its_own_members(nrf):
    ok(nrf.share(data := shared_service(allowedNfTypes=["SMF"])))
    referring = service("namf-mt", sharedServiceDataId=data["sharedDataId"])
    own = service("namf-mt", allowedNfTypes=["PCF"])
    nf = nrf.register(profile("AMF", own, nfServices=[referring]))
    ok(nrf.patch(nf, *HEARTBEAT))
    assert nrf.found("AMF") == []


@pytest.mark.parametrize(
    ("data", "cause", "param"),
    [
        ({"sharedDataId": instance_id(9)}, "MANDATORY_IE_INCORRECT", "/sharedProfileData"),
        (shared_profile() | shared_service(), "MANDATORY_IE_INCORRECT", "/sharedServiceData"),
        (
            shared_profile(allowedNfDomains=["("]),
            "OPTIONAL_IE_INCORRECT",
            "/sharedProfileData/allowedNfDomains/0",
        ),
    ],
)
def test_bad_shared_data_is_refused(nrf, data, cause, param):
    refused(nrf.share(data), 400, cause, param)
    refused(nrf.lab.get(at(data)), 404)


def test_data_of_the_wrong_kind_is_refused_from_either_side(nrf):
    data = shared_profile(number=901)
    ok(nrf.share(data))
    offered = service("namf-comm", sharedServiceDataId=data["sharedDataId"])
    refused(nrf.put(profile("AMF", offered)), 400, "OPTIONAL_IE_INCORRECT")

    nrf.register(sharing(data))
    refused(nrf.share(shared_service()), 409)
    assert ok(nrf.lab.get(at(data))) == data


@pytest.mark.parametrize("in_data", [{}, {"load": 5}], ids=["own load", "shared load"])
def test_a_heartbeat_keeps_the_shared_data_and_notifies_only_what_it_changes(nrf, in_data):
    """Clause 5.2.2.3.2. Only a profile with a shared load is kept from the fast path."""
    data, of_service = shared_profile(locality="east", **in_data), shared_service(load=7)
    ok(nrf.share(data))
    ok(nrf.share(of_service))
    offered = service("namf-comm", sharedServiceDataId=of_service["sharedDataId"])
    nf = nrf.register(sharing(data, offered, heartBeatTimer=30))
    nrf.subscribe({"nfType": "AMF"})

    def tags():
        reads = (nrf.lab.get(uri(nf), params={"requester-features": f}) for f in ("1", WITH_IDS))
        return {one.headers["ETag"] for one in reads}

    def beat(*operations):
        nrf.lab.advance(20)
        reply = nrf.patch(nf, *operations)
        assert (reply.status_code, reply.headers.get("ETag")) == (204, None)
        return [
            {change["path"]: change["newValue"] for change in one["profileChanges"]}
            for one in nrf.news()
        ]

    with_values, at_first = nrf.read(nf), tags()
    assert beat(*HEARTBEAT) == []
    assert tags() == at_first

    [changes] = beat(*HEARTBEAT, replace("/load", 9))
    load = {"load": 9, "loadTimeStamp": changes["/loadTimeStamp"]}
    assert changes == {f"/{name}": value for name, value in load.items()}
    assert load["loadTimeStamp"][:19] == nrf.lab.time_in(0)[:19]
    assert (nrf.read(nf), nrf.read(nf, WITH_IDS)) == (with_values | load, nf | load)
    assert len((loaded := tags()) - at_first) == 2

    assert beat(*HEARTBEAT, replace("/load", 9)) == []
    assert tags() == loaded
    assert beat(replace("/nfStatus", "UNDISCOVERABLE")) == [{"/nfStatus": "UNDISCOVERABLE"}]
    assert nrf.found("AMF") == []
    nrf.lab.advance(40)
    assert [one["profileChanges"][0]["newValue"] for one in nrf.news()] == ["SUSPENDED"]
    assert beat(*HEARTBEAT) == [{"/nfStatus": "REGISTERED"}]
    assert tags() == loaded

    ok(nrf.share(shared_profile(locality="west", load=6)))
    assert nrf.read(nf) == with_values | load | {"locality": "west"}
    assert nrf.read(nf, WITH_IDS) == nf | load


@pytest.mark.parametrize("features", ["1", WITH_IDS])
def test_either_tag_of_a_profile_matches_if_none_match(nrf, features):
    ok(nrf.share(data := shared_profile(locality="east")))
    nf = nrf.register(sharing(data))
    tag = nrf.lab.get(uri(nf), params={"requester-features": features}).headers["ETag"]
    refused(nrf.put(nf, headers={"If-None-Match": tag}), 412)
    ok(nrf.put(nf, headers={"If-Match": tag}))


def test_the_members_about_short_replies_are_left_out_with_a_note(nrf):
    """They are write-only or read-only (table 6.1.6.2.2-1)."""
    data, members = shared_profile(), ["nfProfileChangesSupportInd", "nfProfileChangesInd"]
    pointers = [f"/sharedProfileData/{one}" for one in members]
    assert ok(nrf.share(shared_profile(nfProfileChangesSupportInd=True))) == data
    ok(nrf.lab.json_patch(at(data), [add(one, True) for one in pointers]))
    assert ok(nrf.lab.get(at(data))) == data
    assert [one["params"] for one in nrf.lab.findings()] == [pointers[:1], pointers]


def test_a_shared_load_keeps_the_time_stamp_that_the_data_gives(nrf):
    stamp = "2020-01-01T00:00:00Z"
    ok(nrf.share(data := shared_profile(load=1, loadTimeStamp=stamp)))
    nf = nrf.register(sharing(data))
    ok(nrf.share(shared_profile(load=2, loadTimeStamp=stamp)))
    assert (nrf.read(nf)["load"], nrf.read(nf)["loadTimeStamp"]) == (2, stamp)


def test_a_time_stamp_goes_with_its_own_load(nrf):
    """Clause 5.2.2.3.2 and table 6.1.6.2.2-1."""
    ok(nrf.share(data := shared_profile(load=1, loadTimeStamp="2020-01-01T00:00:00Z")))
    nf = nrf.register(sharing(data))
    nrf.subscribe({"nfType": "AMF"})
    beat = *HEARTBEAT, replace("/load", 9)
    assert len(nrf.change(nf, *beat)) == 1
    assert nrf.change(nf, *beat) == []

    ok(nrf.patch(nf, remove("/load")))
    assert nrf.read(nf)["loadTimeStamp"] == "2020-01-01T00:00:00Z"
    nrf.lab.advance(5)
    ok(nrf.share(shared_profile(load=2)))
    assert nrf.read(nf)["loadTimeStamp"][:19] == nrf.lab.time_in(0)[:19]


@pytest.mark.parametrize(
    ("ids", "event", "noted"),
    [
        (None, "SHARED_DATA_CHANGED", [["/reqNotifEvents"]]),
        ([instance_id(900)], "NF_REGISTERED", [["/sharedDataIds"]]),
        ([instance_id(900)], "SHARED_DATA_CHANGED", []),
    ],
)
def test_a_subscription_with_only_the_ids_or_only_the_event_gets_a_note(nrf, ids, event, noted):
    nrf.subscribe(sharedDataIds=ids, reqNotifEvents=[event])
    assert [one["params"] for one in nrf.lab.findings() if one["level"] == "note"] == noted


def test_data_that_no_nf_could_use_is_refused_to_its_sender(nrf):
    misfiled = shared_profile(nfServiceList={"a": service("namf-comm", "b")})
    param = "/sharedProfileData/nfServiceList/a/serviceInstanceId"
    refused(nrf.share(misfiled), 400, "MANDATORY_IE_INCORRECT", param)
    slices = [{"sNssai": {"sst": 1}, "dnnSmfInfoListId": 1}]
    param = "/sharedProfileData/smfInfo/sNssaiSmfInfoList/0/dnnSmfInfoList"
    by_id_only = shared_profile(smfInfo={"sNssaiSmfInfoList": slices})
    refused(nrf.share(by_id_only), 400, "MANDATORY_IE_MISSING", param)


def test_shared_service_data_that_refers_to_more_gets_a_note(nrf):
    nested = service("NULL", sharedServiceDataId=instance_id(5))
    ok(nrf.share({"sharedDataId": instance_id(900), "sharedServiceData": nested}))
    [note] = nrf.lab.findings()
    assert note["params"] == ["/sharedServiceData/sharedServiceDataId"]


def test_another_plmn_is_not_told_of_shared_data(nrf):
    data = shared_profile(locality="cellar")
    nrf.subscribe({"nfType": "AMF"}, sharedDataIds=[data["sharedDataId"]], reqPlmnList=[PARTNER])
    ok(nrf.share(data))
    assert nrf.news() == []
    assert [one["params"] for one in nrf.lab.findings()] == [["/sharedDataIds"]]


def test_a_subscription_to_shared_data_alone_is_none_to_all_nfs(guarded):
    """Table 6.1.6.2.16-1 NOTES 1 and 2 are about NFs."""
    data = shared_profile()
    guarded.register(profile(allowedNssais=[IOT]))
    refused(guarded.post(sharedDataIds=[data["sharedDataId"]]), 403, "SUBSCRIPTION_NOT_ALLOWED")
    guarded.subscribe(sharedDataIds=[data["sharedDataId"]], reqNotifEvents=["SHARED_DATA_CHANGED"])
    ok(guarded.share(data))
    guarded.register(profile(number=2))
    assert [one["event"] for one in guarded.news()] == ["SHARED_DATA_CHANGED"]


def test_shared_data_needs_a_random_uuid(nrf):
    """Clause 6.1.6.2.128."""
    ok(nrf.share(shared_profile() | {"sharedDataId": "00000000-0000-1000-8000-000000000000"}))
    [finding] = nrf.lab.findings()
    assert (finding["level"], finding["params"]) == ("warning", ["/sharedDataId"])


def test_the_ids_of_shared_data_may_be_written_as_an_object_in_form_style(nrf):
    """Table 6.1.3.7.3.1-1."""
    ok(nrf.share(data := shared_profile()))
    query = f"shared-data-ids=sharedDataIds,{data['sharedDataId']}"
    assert ok(nrf.lab.get(f"{SHARED_DATA}?{query}")) == [data]
    assert nrf.lab.findings() == []
    refused(nrf.lab.unjudged.get(f"{SHARED_DATA}?shared-data-ids=x"), 400, "INVALID_MSG_FORMAT")


def test_a_flaw_of_the_data_counts_once_and_only_against_its_sender(nrf):
    offered = service("nudm-sdm")
    offered["versions"] *= 2
    info = {"suciInfos": [{"routingInds": ["1"]}]}
    data = shared_profile(udmInfo=info, nfServices=[offered], ipv4Addresses=["192.0.2.1"])
    rules = {key: {"priority": 1, "action": "ALLOW"} for key in "ab"}
    ok(nrf.share(data))
    ok(nrf.share(of_service := shared_service(allowedScopesRuleSet=rules)))

    ok(nrf.lab.json_patch(at(data), [add("/sharedProfileData/locality", "east")]))
    ok(nrf.lab.json_patch(at(of_service), [add("/sharedServiceData/priority", 1)]))
    referring = service("namf-mt", sharedServiceDataId=of_service["sharedDataId"])
    nrf.register(profile("UDM", sharedProfileDataId=data["sharedDataId"]))
    nrf.register(profile("AMF", referring, number=2))

    assert sorted(param for one in nrf.lab.findings() for param in one["params"]) == [
        "/sharedProfileData/ipv4Addresses",
        "/sharedProfileData/nfServices/0/versions",
        "/sharedProfileData/udmInfo/routingIndicators",
        "/sharedServiceData/allowedScopesRuleSet/b/priority",
    ]


def test_a_subscription_to_shared_data_alone_is_told_that_it_selects_no_nfs(nrf):
    only_data = {"sharedDataIds": [instance_id(900)], "reqNotifEvents": ["SHARED_DATA_CHANGED"]}
    nrf.subscribe({"nfType": "AMF"}, servingScope=["east"], **only_data)
    [note] = nrf.lab.findings()
    assert sorted(note["params"]) == ["/servingScope", "/subscrCond"]
