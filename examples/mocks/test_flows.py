"""Three call flows against mocks, each with a callback.

Import the official files as the set `rel19`, or name their folder in OFFICIAL_FILES. Then run
`pytest examples/mocks`.
"""

import base64
import json
import os

import pytest

MOCKS = ("AsSessionWithQoS", "Nudm_SDM", "Nsmf_PDUSession")
MERGE_PATCH = {"Content-Type": "application/merge-patch+json"}
AMF = "5a7bd676-ceeb-44bb-95e0-f6a55a328b03"


def settings(official_files):
    return {"mock": [f"{official_files}/{title}" for title in MOCKS], "register_mocks": True}


@pytest.fixture
def lab(sbilab_with):
    return sbilab_with(**settings(os.environ.get("OFFICIAL_FILES", "rel19")))


def test_an_application_asks_for_qos_and_hears_that_it_is_not_guaranteed(lab, sbilab_sink):
    """AsSessionWithQoS, TS 29.122 clause 4.4.13."""
    sessions = "/3gpp-as-session-with-qos/v1/video-app/subscriptions"
    wanted = {
        "ueIpv4Addr": "10.45.0.1",
        "qosReference": "gold",
        "events": ["QOS_NOT_GUARANTEED"],
        "notificationDestination": sbilab_sink.url,
    }
    created = lab.http.post(sessions, json=wanted)
    session = created.headers["Location"]
    assert (created.status_code, created.json()) == (201, wanted | {"self": session})

    # The mock makes up a report of the event that the application subscribed to.
    lab.send_callback(session)
    assert sbilab_sink.take() == [
        {"transaction": session, "eventReports": [{"event": "QOS_NOT_GUARANTEED"}]}
    ]

    # The application settles for less, and then ends the session.
    lab.http.patch(session, json={"qosReference": "silver"}, headers=MERGE_PATCH)
    assert [one["qosReference"] for one in lab.http.get(sessions).json()] == ["silver"]
    assert lab.http.delete(session).status_code == 204
    assert lab.http.get(session).status_code == 404
    assert lab.http.get(sessions).json() == []


def test_an_amf_finds_the_udm_and_follows_a_change_of_subscription(lab, sbilab_sink):
    """Nudm_SDM, TS 29.503 clauses 5.2.2.2 to 5.2.2.5."""
    search = {"target-nf-type": "UDM", "requester-nf-type": "AMF", "service-names": "nudm-sdm"}
    [udm] = lab.http.get("/nnrf-disc/v1/nf-instances", params=search).json()["nfInstances"]
    [service] = udm["nfServices"]
    [address], [version] = service["ipEndPoints"], service["versions"]
    root = (
        f"http://{address['ipv4Address']}:{address['port']}/nudm-sdm/{version['apiVersionInUri']}"
    )

    # The UE of the simulated network lends its identities and its slices.
    ue = lab.ue("ue1@example.com")
    am_data = f"{root}/{ue['supi']}/am-data"
    data = lab.http.get(am_data).json()
    assert f"msisdn-{ue['msisdn']}" in data["gpsis"]
    assert data["nssai"]["defaultSingleNssais"] == [{"sst": 1}, {"sst": 2, "sd": "000001"}]

    subscription = lab.http.post(
        f"{root}/{ue['supi']}/sdm-subscriptions",
        json={
            "nfInstanceId": AMF,
            "callbackReference": sbilab_sink.url,
            "monitoredResourceUris": [am_data],
        },
    ).headers["Location"]

    # The operator raises the UE's bit rate: a stub has the new data, and a callback says so.
    ambr = {"uplink": "1 Gbps", "downlink": "2 Gbps"}
    lab.add_stub(
        "GET /nudm-sdm/v2/{supi}/am-data",
        match={"supi": ue["supi"]},
        body=data | {"subscribedUeAmbr": ambr},
    )
    change = {"op": "REPLACE", "path": "/subscribedUeAmbr", "newValue": ambr}
    changed = {"notifyItems": [{"resourceId": am_data, "changes": [change]}]}
    lab.send_callback(subscription, body=changed)
    assert sbilab_sink.take() == [changed]
    assert lab.http.get(am_data).json()["subscribedUeAmbr"] == ambr

    assert lab.http.delete(subscription).status_code == 204
    assert lab.http.delete(subscription).status_code == 404


def test_an_amf_sets_up_a_pdu_session_that_the_smf_releases(lab, sbilab_sink):
    """Nsmf_PDUSession, TS 29.502 clauses 5.2.2.2 to 5.2.2.5."""
    context = {
        "supi": "imsi-001010000000001",
        "pduSessionId": 5,
        "dnn": "internet",
        "sNssai": {"sst": 1},
        "servingNfId": AMF,
        "servingNetwork": {"mcc": "001", "mnc": "01"},
        "anType": "3GPP_ACCESS",
        "n1SmMsg": {"contentId": "n1"},
        "smContextStatusUri": sbilab_sink.url,
    }
    created = lab.http.post(
        "/nsmf-pdusession/v1/sm-contexts",
        headers={"Content-Type": "multipart/related; boundary=b"},
        content=b"--b\r\nContent-Type: application/json\r\n\r\n%b\r\n"
        b"--b\r\nContent-Type: application/vnd.3gpp.5gnas\r\nContent-Id: n1\r\n\r\n%b\r\n--b--\r\n"
        % (json.dumps(context).encode(), bytes.fromhex("2e0501c1ffff91")),
    )
    sm_context = created.headers["Location"]
    assert (created.status_code, created.json()["pduSessionId"]) == (201, 5)

    # A mock cannot encode NGAP, so a stub supplies the N2 payload. These bytes stand in for one.
    ngap = bytes.fromhex("0000040082000a")
    lab.add_stub(
        "POST /nsmf-pdusession/v1/sm-contexts/{smContextRef}/modify",
        match={"upCnxState": "ACTIVATING"},
        body={"n2SmInfo": {"contentId": "n2"}, "n2SmInfoType": "PDU_RES_SETUP_REQ"},
        parts=[{"contentId": "n2", "base64": base64.b64encode(ngap).decode()}],
    )
    activating = lab.http.post(f"{sm_context}/modify", json={"upCnxState": "ACTIVATING"})
    assert activating.headers["Content-Type"].startswith("multipart/related")
    assert b"application/vnd.3gpp.ngap\r\nContent-Id: n2\r\n\r\n" + ngap in activating.content

    lab.send_callback(sm_context)
    assert sbilab_sink.take() == [{"statusInfo": {"resourceStatus": "RELEASED"}}]

    assert lab.http.post(f"{sm_context}/release", json={}).status_code == 204
    assert lab.http.post(f"{sm_context}/retrieve", json={}).status_code == 404
