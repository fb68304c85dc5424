"""Whom a subscription is about: the lists of a group, changes of members, numbers and addresses."""

import pytest

from tests.scef.t8 import FLEET, UE1, UE2, UE3, UE4, UE5, cell, mask
from tests.support.lab import ok, refused

FAILURE, MEMBERS = "COMMUNICATION_FAILURE", "GROUP_MEMBER_LIST_CHANGE"
LISTS, ENNB, BY_ADDRESS = 20, 24, 26
GROUP = f"/lab/v1/groups/{FLEET}"


def monitored(af):
    af.heard()
    for ue in UE1, UE2, UE3, UE4, UE5:
        af.happen(FAILURE, ue, cause={"gmmCause": 7})
    return [report["externalId"] for report in af.reports()]


def test_a_group_monitors_whom_its_resource_names(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    url = af.subscribe(FAILURE, LISTS, externalGroupId=FLEET)["self"]
    for member, ues, expected in (
        ("excludedExternalIds", [UE1], [UE2, UE3]),
        ("excludedExternalIds", [UE2], [UE1, UE3]),
        ("addedExternalIds", [UE3, UE4], [UE1, UE3, UE4]),
        ("addedExternalIds", [UE5], [UE1, UE3, UE5]),
    ):
        ok(lab.json_patch(url, [{"op": "add", "path": f"/{member}", "value": ues}]))
        assert ok(lab.get(url))[member] == ues
        assert monitored(af) == expected


def test_an_added_ue_outlasts_its_membership_but_not_its_deletion(af, lab):
    url = af.subscribe(FAILURE, LISTS, externalGroupId=FLEET, addedExternalIds=[UE1, UE4])["self"]
    lab.patch_ue(UE1, groups=[])
    assert monitored(af) == [UE1, UE2, UE3, UE4]
    ok(lab.delete(f"/lab/v1/ues/{UE1}"))
    assert af.heard() == [{"cancelExternalIds": [UE1]}]
    assert ok(lab.get(url))["addedExternalIds"] == [UE4]


def test_a_member_that_comes_back_has_only_the_rest_of_its_count(af, lab):
    """TS 23.502 clause 4.15.1."""
    af.subscribe(FAILURE, LISTS, externalGroupId=FLEET, maximumNumberOfReports=2)
    for _ in range(3):
        af.happen(FAILURE, cause={"gmmCause": 7})
        lab.patch_ue(UE1, groups=[])
        lab.patch_ue(UE1, groups=[FLEET])
    assert len(af.reports()) == 2


def test_one_change_of_a_group_is_one_report(af, lab):
    """TS 23.502 clause 4.15.3.2.3c."""
    created = af.subscribe(MEMBERS, LISTS)
    ok(lab.merge_patch(GROUP, {"members": [UE2, UE3, UE4, UE5]}))
    ok(lab.delete(f"/lab/v1/ues/{UE2}"))
    assert [told["groupMembListChanges"] for told in af.told()] == [
        {"addedUEs": [f"extid-{UE4}", f"extid-{UE5}"], "removedUEs": [f"extid-{UE1}"]},
        {"removedUEs": [f"extid-{UE2}"]},
    ]
    at_once = af.ask(MEMBERS, 33, immediateRep=True)["groupMembListChanges"]
    assert at_once == {"addedUEs": [f"extid-{ue}" for ue in (UE3, UE4, UE5)]}
    ok(lab.delete(GROUP))
    assert af.heard() == [{"cancelInd": True}]
    assert not af.exists(created)
    refused(af.post(MEMBERS, externalGroupId=None), 400, "MANDATORY_IE_MISSING", "/externalGroupId")


def test_a_ue_with_only_a_number_is_named_by_it(af, lab):
    """TS 29.122 clauses 5.3.2.2.2 and 5.3.2.3.4."""
    af.subscribe(MEMBERS, 5, LISTS, ENNB, addnMonTypes=["ROAMING_STATUS"])
    af.heard()
    key = ok(lab.post("/lab/v1/ues", json={"msisdn": "4915550100", "groups": [FLEET]}))["first"]
    joined, changed = af.heard()
    assert joined["addedMsisdns"] == ["4915550100"]
    assert [
        (one.get("msisdn"), one.get("externalId")) for one in joined["monitoringEventReports"]
    ] == [("4915550100", None)]
    assert changed["monitoringEventReports"][0]["groupMembListChanges"] == {
        "addedUEs": ["msisdn-4915550100"]
    }
    count = af.ask("NUMBER_OF_UES_IN_AN_AREA", externalGroupId=FLEET)["uePerLocationReport"]
    assert count == {"ueCount": 4, "externalIds": [UE1, UE2, UE3], "msisdns": ["4915550100"]}
    lab.patch_ue(key, groups=[])
    assert af.heard()[0] == {"cancelMsisdns": ["4915550100"]}


@pytest.mark.parametrize(
    "other",
    [
        {"websockNotifConfig": {"requestWebsocketUri": True}},
        {"excludedExternalIds": [UE2, UE3]},
        {"addedExternalIds": [UE4]},
        {"groupReportGuardTime": 10},
    ],
)
def test_another_audience_or_way_of_delivery_is_no_duplicate(af, other):
    """TS 29.122 clauses 4.4.2.2.1 and 5.2.5.4."""
    features, first = (9, 10, LISTS, ENNB), {"externalGroupId": FLEET, "excludedExternalIds": [UE1]}
    for members in first, first | other:
        af.subscribe(FAILURE, *features, **members)
    for members in first, first | other:
        refused(af.post(FAILURE, *features, **members), 400, "DUPLICATE")


@pytest.mark.parametrize("length", [40, 56, 64, 100, 120, 128])
def test_a_prefix_of_any_length_finds_the_only_ue_in_it(af, lab, length):
    """TS 23.502 clause 4.15.3.2.13."""
    ok(lab.put(f"/lab/v1/ues/{UE2}/sessions/2", json={"ipv6Addr": "2001:db8:aa00:1::77"}))

    def ask(prefix):
        members = {"externalId": None, "ueIpAddr": {"ipv6Prefix": f"{prefix}/{length}"}}
        return af.post(FAILURE, BY_ADDRESS, **members)

    assert ok(ask("2001:db8:aa00:1::77"))["externalId"] == UE2
    refused(ask("2001:db8:ab00:1::77"), 404, "UE_NOT_FOUND")
    assert ask("2001:db8::1").status_code == (201 if length == 128 else 404)


@pytest.mark.parametrize(
    ("member", "right", "wrong"),
    [("dnn", "ims", "internet"), ("snssai", {"sst": 1}, {"sst": 3}), ("ipDomain", "east", "west")],
)
def test_the_session_of_an_address_is_part_of_the_lookup(af, lab, member, right, wrong):
    """TS 23.502 clause 4.15.3.2.13."""
    session = {"dnn": "ims", "ipv4Addr": "10.9.9.9", "ipDomain": "east"}
    ok(lab.put(f"/lab/v1/ues/{UE2}/sessions/2", json=session))
    address = {"externalId": None, "ueIpAddr": {"ipv4Addr": "10.9.9.9"}}
    created = af.subscribe(FAILURE, BY_ADDRESS, **address, **{member: right})
    assert (created["externalId"], created[member]) == (UE2, right)
    assert lab.findings() == []
    refused(af.post(FAILURE, BY_ADDRESS, **address, **{member: wrong}), 404, "UE_NOT_FOUND")


def test_monitoring_through_the_pcrf_is_not_granted_updates(af):
    """TS 29.122 clause 4.4.2.2.4.1 NOTE."""
    members = {"externalId": None, "ipv4Addr": "10.45.0.1", "maximumNumberOfReports": 1}
    assert af.subscribe(FAILURE, 10, 11, 28, **members)["supportedFeatures"] == mask(6, 10)


def test_with_feature_35_only_the_ues_with_a_session_can_be_counted(af, lab):
    """TS 29.122 table 5.3.2.3.2-1 NOTE 3."""
    threshold = {"numericValNumUes": 2, "uesWithPduSessionInd": True}
    created = af.subscribe("NUM_OF_REGD_UES", 35, tgtNsThreshold=threshold, immediateRep=True)
    assert created["monitoringEventReport"]["nSStatusInfo"]["reachedNumUes"] == threshold | {
        "numericValNumUes": 0
    }
    for ue in UE1, UE1, UE2, UE2:
        ok(lab.post(f"/lab/v1/ues/{ue}/sessions", json={"slice": "2-000001"}))
    lab.patch_ue(UE1, registered=False, cell=cell(2))
    counts = [told["nSStatusInfo"]["reachedNumUes"] for told in af.told()]
    assert counts == [threshold, threshold | {"numericValNumUes": 1}]
    registered = af.ask("NUM_OF_REGD_UES", 35, nsRepFormat="NUMERICAL", immediateRep=True)
    assert registered["nSStatusInfo"]["reachedNumUes"] == {
        "numericValNumUes": 2,
        "uesWithPduSessionInd": False,
    }


@pytest.mark.parametrize(
    ("member", "name"), [("addedExternalIds", UE4), ("addedMsisdns", "15555550104")]
)
def test_a_deleted_ue_leaves_the_added_list_though_it_was_not_configured(af, lab, member, name):
    lab.patch_ue(UE4, revokedConsents=["NW_CAP_EXPOSURE"])
    made = af.subscribe(FAILURE, LISTS, 27, externalGroupId=FLEET, **{member: [name]})
    assert "configResults" in af.heard()[0]
    ok(lab.delete(f"/lab/v1/ues/{UE4}"))
    assert member not in ok(lab.get(made["self"]))
    assert af.heard() == []


def test_the_held_location_of_a_member_that_goes_is_sent(af, lab):
    """As for a subscription to one UE."""
    af.subscribe("LOCATION_REPORTING", LISTS, externalGroupId=FLEET, minimumReportInterval=60)
    for ue in UE1, UE2:
        lab.patch_ue(ue, cell=cell(2))
    af.heard()
    ok(lab.delete(f"/lab/v1/ues/{UE1}"))
    lab.patch_ue(UE2, groups=[])
    for ue, notification in zip((UE1, UE2), af.heard(), strict=True):
        [report] = notification["monitoringEventReports"]
        assert (report["externalId"], report["locationInfo"]["cellId"]) == (ue, cell(2))
        assert notification["cancelExternalIds"] == [ue]


def test_an_added_number_can_be_taken_back_after_it_has_changed(af, lab):
    lists = {"addedMsisdns": ["15555550105"], "addedExternalIds": [UE4]}
    created = af.subscribe(FAILURE, LISTS, externalGroupId=FLEET, **lists)
    lab.patch_ue(UE5, msisdn="15555550999")
    ok(lab.json_patch(created["self"], [{"op": "remove", "path": "/addedMsisdns"}]))
    assert monitored(af) == [UE1, UE2, UE3, UE4]


@pytest.mark.parametrize("holder", [UE1, "ue5@example.com"])
def test_an_added_ue_goes_with_its_old_number_though_another_has_it_now(af, lab, holder):
    number = "15555550104"
    made = af.subscribe("LOCATION_REPORTING", LISTS, externalGroupId=FLEET, addedMsisdns=[number])
    lab.patch_ue(UE4, msisdn="15555559999")
    lab.patch_ue(holder, msisdn=number)
    ok(lab.json_patch(made["self"], [{"op": "remove", "path": "/addedMsisdns"}]))
    af.heard()
    for ue in UE4, UE1:
        lab.patch_ue(ue, cell=cell(9))
    assert [report["externalId"] for report in af.reports()] == [UE1]


def test_an_address_that_no_type_reads_does_not_lead_to_the_pcrf(af):
    """TS 29.122 clause 4.4.2.2.3."""
    address = {"externalId": None, "ipv4Addr": "10.45.0.1"}
    assert af.ask("NUMBER_OF_UES_IN_AN_AREA", **address)["uePerLocationReport"] == {"ueCount": 20}
    made = af.subscribe("NUM_OF_REGD_UES", 11, repPeriod=5, nsRepFormat="NUMERICAL", **address)
    assert made["supportedFeatures"] == mask(11, 19)
    refused(af.post("ROAMING_STATUS", **address), 400, "MANDATORY_IE_MISSING", "/externalId")


@pytest.mark.parametrize(("features", "faulted"), [((3, 18), []), ((18,), [["/ipv4Addr"]])])
def test_elcs_alone_does_not_name_a_ue_by_its_address(af, lab, features, faulted):
    """TS 29.122 table 5.3.2.1.2-1 NOTE 1."""
    members = {"externalId": None, "ipv4Addr": "10.45.0.1", "maximumNumberOfReports": 1}
    members |= {"supportedFeatures": mask(*features), "reportingLocEstInd": True}
    af.subscribe("LOCATION_REPORTING", **members)
    assert [finding["params"] for finding in lab.findings()] == faulted


def test_an_added_ue_can_be_excluded_though_it_was_not_configured(af, lab):
    lab.patch_ue(UE4, revokedConsents=["NW_CAP_EXPOSURE"])
    url = af.subscribe(FAILURE, LISTS, 27, externalGroupId=FLEET, addedExternalIds=[UE4])["self"]
    ok(lab.json_patch(url, [{"op": "add", "path": "/excludedExternalIds", "value": [UE4]}]))
    assert "addedExternalIds" not in ok(lab.get(url))
