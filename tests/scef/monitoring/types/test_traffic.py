"""Downlink data, applications, volumes, rates and energy."""

import pytest

from tests.scef.t8 import UE1, UE2, UE4, cell, essence
from tests.support.lab import ok, refused

DELIVERY, START, STOP = "DOWNLINK_DATA_DELIVERY_STATUS", "APPLICATION_START", "APPLICATION_STOP"
MEGABYTE = 1_000_000


def statuses(af):
    return [report["dddStatus"] for report in af.reports()]


def energies(af):
    return [report["energyInfoData"]["energy"] for report in af.reports()]


def second_session(lab, **members):
    session = {"dnn": "ims", "slice": "2-000001", **members}
    return ok(lab.put(f"/lab/v1/ues/{UE1}/sessions/2", json=session))


def test_each_delivery_status_is_reported_for_the_first_packet_only(af, lab):
    """TS 23.502 clause 4.15.3.2.5 step 1."""
    af.subscribe(DELIVERY)
    lab.patch_ue(UE1, powerSaving={"bufferedPackets": 3})
    for packets, expected in (3, []), (5, ["DISCARDED"]):
        lab.patch_ue(UE1, reachable=False)
        for _ in range(packets):
            af.happen("DOWNLINK_DATA")
        lab.patch_ue(UE1, reachable=True)
        af.happen("DOWNLINK_DATA")
        assert statuses(af) == ["BUFFERED", *expected, "TRANSMITTED"]


def test_the_first_packet_that_gets_through_after_a_discard_is_reported(af, lab):
    """TS 23.502 clause 4.15.3.2.5 step 1."""
    af.subscribe(DELIVERY)
    lab.patch_ue(UE1, reachable=False)
    for _ in range(2):
        af.happen("DOWNLINK_DATA", maxWaitTime=5)
    lab.advance(5)
    lab.patch_ue(UE1, reachable=True)
    assert statuses(af) == ["BUFFERED", "DISCARDED"]
    for _ in range(2):
        af.happen("DOWNLINK_DATA")
    assert statuses(af) == ["TRANSMITTED"]


def test_each_descriptor_has_a_delivery_status_of_its_own(af, lab):
    sources = [{"ipv4Addr": "192.0.2.1"}, {"ipv4Addr": "192.0.2.2"}]
    af.subscribe(DELIVERY, dddTraDescriptors=sources, dddStati=["TRANSMITTED"])
    lab.patch_ue(UE1, reachable=False)
    for source in sources * 2:
        af.happen("DOWNLINK_DATA", source=source)
    lab.patch_ue(UE1, reachable=True)
    assert af.told() == [{"dddStatus": "TRANSMITTED", "dddTrafDescriptor": one} for one in sources]


def test_an_application_starts_and_stops_with_its_traffic_or_its_session(af, lab):
    """TS 29.122 table 5.3.2.3.2-1."""
    second_session(lab)
    af.subscribe(START, 24, addnMonTypes=[STOP], appIds=["video", "chat"])
    af.happen(START, appId="video")
    af.traffic(appId="video")
    af.traffic(appId="mail")
    af.traffic(appId="chat", session=2)
    af.traffic(UE2, appId="chat")
    af.traffic(appId="chat")
    ok(lab.delete(f"/lab/v1/ues/{UE1}/sessions/1"))
    reports = af.reports()
    assert [(report["monitoringType"], report["appId"]) for report in reports] == [
        (START, "video"),
        (START, "chat"),
        (STOP, "chat"),
        (STOP, "video"),
    ]
    assert reports[0]["pduSessInfo"] == {
        "snssai": {"sst": 1},
        "dnn": "internet",
        "ueIpv4": "10.45.0.1",
    }


def test_without_a_ue_applications_are_detected_for_any_and_one_is_not_named(af):
    """TS 23.502 table 4.15.3.1-1 NOTE 11, and TS 29.122 table 5.3.2.3.2-1 NOTE 4."""
    created = af.subscribe(STOP, externalId=None, appIds=["video"], maximumNumberOfReports=2)
    af.happen(START, UE4, appId="video")
    af.happen(STOP, UE4, appId="video")
    af.traffic(UE2, appId="video")
    assert [(one["externalId"], "appId" in one) for one in af.reports()] == [
        (UE4, False),
        (UE2, False),
    ]
    assert not af.exists(created)


def test_the_detection_of_applications_needs_a_session_and_permission(client):
    """TS 29.122 tables 5.3.2.1.2-1 and 5.3.5.3-1."""
    refused(client("af-1").post(START, dnn=None), 400, "MANDATORY_IE_MISSING", "/dnn")
    refused(client("af-1").post(START, snssai=None), 400, "MANDATORY_IE_MISSING", "/snssai")
    refused(client("no-apps").post(START), 403, "REQUEST_NOT_AUTHORIZED")


def test_a_session_without_data_is_reported_once_for_each_silence(af, lab):
    """TS 23.502 table 4.15.3.1-1."""
    second_session(lab, inactivityTimer=30)
    af.subscribe("SESSION_INACTIVITY_TIME", dnn="ims")
    lab.advance(29)
    af.traffic(session=2)
    lab.advance(29)
    af.happen("DOWNLINK_DATA", session=2)
    lab.advance(29)
    af.traffic(session=1)
    assert af.told() == []
    lab.advance(1)
    assert af.told() == [{"sessInactiveTime": 30}]
    lab.advance(500)
    af.traffic(session=2)
    ok(lab.delete(f"/lab/v1/ues/{UE1}/sessions/2"))
    lab.advance(500)
    assert af.told() == []


def test_volume_and_rate_are_those_of_each_communication(af):
    """TS 23.502 table 4.15.3.1-1."""
    af.subscribe("TRAFFIC_VOLUME", 24, addnMonTypes=["UL_DL_DATA_RATE"])
    af.traffic(duration=4, ulVolume=100, dlVolume=5000)
    af.traffic(ulVolume=7)
    assert [told["trafficInfo"] for told in af.told()] == [
        {"uplinkVolume": 100, "downlinkVolume": 5000, "totalVolume": 5100},
        {"uplinkRate": "200 bps", "downlinkRate": "10000 bps"},
        {"uplinkVolume": 7, "downlinkVolume": 0, "totalVolume": 7},
    ]


def test_with_a_period_volume_and_rate_are_those_of_the_period(af, lab):
    second_session(lab)
    af.subscribe(
        "TRAFFIC_VOLUME", 24, addnMonTypes=["UL_DL_DATA_RATE"], repPeriod=10, dnn="internet"
    )
    for session in 1, 1, 2:
        af.traffic(session=session, duration=1, dlVolume=500)
    lab.advance(20)
    assert [told["trafficInfo"] for told in af.told()] == [
        {"uplinkVolume": 0, "downlinkVolume": 1000, "totalVolume": 1000},
        {"uplinkRate": "0 bps", "downlinkRate": "800 bps"},
        {"uplinkVolume": 0, "downlinkVolume": 0, "totalVolume": 0},
        {"uplinkRate": "0 bps", "downlinkRate": "0 bps"},
    ]


@pytest.mark.parametrize(
    ("kind", "members", "joules"),
    [
        ("UE_ENERGY", {}, 14),
        ("UE_SNSSAI_ENERGY", {"snssai": {"sst": 2, "sd": "000001"}}, 8),
        ("PDU_SESSION_ENERGY", {}, 6),
        (
            "PDU_SESSION_ENERGY",
            {"dnn": None, "snssai": None, "externalId": None, "ueIpAddr": {"ipv4Addr": "10.9.9.9"}},
            8,
        ),
        ("SERVICE_FLOW_ENERGY", {}, 2),
        (
            "SERVICE_FLOW_ENERGY",
            {"appIds": None, "flowDescs": ["permit out 6 from any 443 to any"]},
            4,
        ),
        ("SERVICE_FLOW_ENERGY", {"flowDescs": ["permit in ip from assigned to 192.0.2.0/24"]}, 6),
    ],
)
def test_each_energy_type_counts_its_own_traffic(af, lab, kind, members, joules):
    lab.patch_cell(cell(1), energyPerMegabyte=2)
    second_session(lab, ipv4Addr="10.9.9.9")
    af.subscribe(kind, 26, repPeriod=60, **members)
    af.traffic(appId="video", dlVolume=MEGABYTE)
    af.traffic(ulVolume=2 * MEGABYTE, destination={"ipv4Addr": "192.0.2.1", "portNumber": 443})
    af.traffic(session=2, dlVolume=4 * MEGABYTE, destination={"ipv4Addr": "198.51.100.1"})
    lab.advance(120)
    assert energies(af) == [joules, 0]


def test_energy_is_reported_once_in_each_period_in_which_it_reaches_the_threshold(af, lab):
    af.subscribe("UE_ENERGY", enrgRepThres={"UE_ENERGY": {"energy": 15}}, repPeriodThres=60)
    for communications in 1, 4, 2:
        for _ in range(communications):
            af.traffic(dlVolume=MEGABYTE)
        lab.advance(60)
    assert energies(af) == [20, 20]


def test_the_energy_of_a_window_is_reported_when_it_closes(af, lab):
    window = {"startTime": lab.time_in(10), "stopTime": lab.time_in(30)}
    af.subscribe("UE_ENERGY", repTimeWin=window)
    for _ in range(3):
        af.traffic(dlVolume=MEGABYTE)
        lab.advance(10)
    [last] = af.heard()
    assert last["cancelInd"]
    assert list(map(essence, last["monitoringEventReports"])) == [
        {"energyInfoData": {"energy": 20}}
    ]


def test_an_energy_request_has_to_say_what_to_measure(af):
    refused(af.post("UE_SNSSAI_ENERGY", snssai=None), 400, "MANDATORY_IE_MISSING", "/snssai")
    response = af.post("SERVICE_FLOW_ENERGY", flowDescs=["permit out ip from here to there"])
    refused(response, 400, "OPTIONAL_IE_INCORRECT", "/flowDescs/0")


def test_a_change_of_radio_is_reported_only_with_its_feature(client):
    plain, af = client("af-1"), client("af-2")
    plain.subscribe("PDN_CONNECTIVITY_STATUS")
    [at_hand] = af.subscribe("PDN_CONNECTIVITY_STATUS", 41)["monitoringEventReport"][
        "pdnConnInfoList"
    ]
    assert at_hand["ratType"] == "NR"
    ok(af.lab.put("/lab/v1/cells/001010001a01", json={"rat": "LTE-M"}))
    for place in cell(2), "001010001a01":
        af.lab.patch_ue(UE1, cell=place)
    assert af.told() == [
        {"pdnConnInfoList": [at_hand | {"status": "RAT_TYPE_CHANGED", "ratType": "LTE-M"}]}
    ]


def test_a_new_session_ends_the_discarding_that_began_without_one(af, lab):
    af.subscribe(DELIVERY)
    for _ in range(2):
        lab.patch_ue(UE1, registered=False)
        af.happen("DOWNLINK_DATA")
        lab.patch_ue(UE1, registered=True)
        second_session(lab)
        af.happen("DOWNLINK_DATA")
        assert statuses(af) == ["DISCARDED", "TRANSMITTED"]


def test_the_energy_of_an_unknown_slice_gets_a_note(af, lab):
    af.subscribe("UE_SNSSAI_ENERGY", snssai={"sst": 9})
    assert [(one["level"], one["params"]) for one in lab.findings()] == [("note", ["/snssai"])]


@pytest.mark.parametrize(
    ("kind", "member"), [("UE_ENERGY", "repTimeWin"), ("LOCATION_REPORTING", "locTimeWindow")]
)
def test_the_other_types_can_be_updated_after_a_window_has_closed(af, lab, kind, member):
    window = {"startTime": lab.time_in(1), "stopTime": lab.time_in(10)}
    members = {"addnMonTypes": ["LOSS_OF_CONNECTIVITY"], member: window}
    created = af.subscribe(kind, 1, 11, 18, 24, 28, **members)
    lab.advance(20)
    af.heard()
    url = created["self"]
    ok(lab.json_patch(url, [{"op": "add", "path": "/maximumNumberOfReports", "value": 200}]))
    assert "monitoringEventReport" not in ok(lab.put(url, json=created))
    past = [{"op": "add", "path": f"/{member}/stopTime", "value": lab.time_in(-1)}]
    refused(lab.json_patch(url, past), 400, "OPTIONAL_IE_INCORRECT")
    af.traffic(ulVolume=MEGABYTE)
    lab.patch_ue(UE1, cell=cell(2), registered=False)
    assert af.told() == [{"lossOfConnectReason": 6}]


@pytest.mark.parametrize("ends", ["0.0.0.0/0 443 to any", "any 443 to 0.0.0.0/0"])
def test_a_flow_with_a_prefix_of_length_zero_keeps_to_its_port(af, ends):
    af.subscribe("SERVICE_FLOW_ENERGY", appIds=None, flowDescs=[f"permit out ip from {ends}"])
    for port, volume in (80, MEGABYTE), (443, 2 * MEGABYTE):
        af.traffic(dlVolume=volume, destination={"ipv4Addr": "192.0.2.1", "portNumber": port})
    assert energies(af) == [20]


@pytest.mark.parametrize("ports", ["65536", "80,90-70", "1-99999"])
def test_a_flow_with_impossible_ports_is_refused(af, ports):
    response = af.post("SERVICE_FLOW_ENERGY", flowDescs=[f"permit out ip from any {ports} to any"])
    refused(response, 400, "OPTIONAL_IE_INCORRECT", "/flowDescs/0")


def test_a_new_session_takes_over_the_packets_that_wait(af, lab):
    """TS 23.502 table 4.15.3.1-1: the first packet of each buffering is reported."""
    ok(lab.delete(f"/lab/v1/ues/{UE1}/sessions/1"))
    af.subscribe(DELIVERY)
    lab.patch_ue(UE1, reachable=False)
    af.happen("DOWNLINK_DATA")
    second_session(lab)
    for reachable in True, False:
        lab.patch_ue(UE1, reachable=reachable)
    af.happen("DOWNLINK_DATA")
    assert statuses(af) == ["BUFFERED", "TRANSMITTED", "BUFFERED"]


def test_a_flow_keeps_to_its_protocol(af):
    """RFC 6733 clause 4.3.1."""
    kind, flow = "SERVICE_FLOW_ENERGY", "permit out {} from any to assigned"
    refused(af.post(kind, flowDescs=[flow.format(256)]), 400, "OPTIONAL_IE_INCORRECT")
    af.subscribe(kind, appIds=None, flowDescs=[flow.format(17)])
    af.traffic(dlVolume=MEGABYTE, protocol="TCP")
    af.traffic(dlVolume=2 * MEGABYTE, protocol="UDP")
    af.traffic(dlVolume=3 * MEGABYTE)
    assert energies(af) == [20, 30]


def test_the_energy_of_another_session_is_no_duplicate(af, lab):
    """TS 29.122 clause 4.4.2.2.1."""
    second_session(lab, ipv4Addr="10.9.9.9")
    kind, unnamed = "PDU_SESSION_ENERGY", dict.fromkeys(["externalId", "dnn", "snssai"])
    first, second, again = (
        af.post(kind, 24, 26, ueIpAddr={"ipv4Addr": address}, **unnamed)
        for address in ("10.45.0.1", "10.9.9.9", "10.9.9.9")
    )
    assert (first.status_code, second.status_code) == (201, 201)
    refused(again, 400, "DUPLICATE")
