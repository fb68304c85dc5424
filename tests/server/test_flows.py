"""One true flow through each API, under our documents and under each official release."""

import pytest

from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.shared import RELEASES, official


@pytest.fixture(params=["own", *RELEASES])
def release(request):
    return request.param


@pytest.fixture
def lab(lab_with, release):
    return lab_with() if release == "own" else lab_with(specs=official(release))


def test_a_subscriber_hears_of_an_nf_that_registers(lab, sink):
    """TS 29.510 clauses 5.2.2.2.2, 5.2.2.5.2 and 5.2.2.6.2."""
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    r.register(lab, 7)
    lab.settle()

    [notification] = sink.received
    assert notification["event"] == "NF_REGISTERED"
    assert notification["nfInstanceUri"] == lab.url + r.nf_uri(7)
    assert notification["nfProfile"]["fqdn"] == "amf7.example.com"


def test_periodic_nf_load_carries_the_load_that_the_nf_registered(lab, sink, release):
    """TS 29.520 clauses 4.2.2.2.2 and 4.2.2.4.2. NF_LOAD came with Release 16."""
    r.register(lab, 1, load=37)
    created = lab.post(r.NWDAF_SUBSCRIPTIONS, json=r.nf_load_subscription(sink.url))
    if release == 15:
        assert created.status_code == 400
        return
    ok(created)
    lab.advance(9)
    assert sink.received == []

    lab.advance(11)
    reports = [body[0]["eventNotifications"][0]["nfLoadLevelInfos"] for body in sink.received]
    loads = [(info["nfInstanceId"], info["nfLoadLevelAverage"]) for [info] in reports]
    assert loads == [(r.nf_id(1), 37)] * 2


def test_a_ue_that_changes_cell_is_reported(lab, sink):
    """TS 29.122 clauses 4.4.2.2 and 4.4.2.3."""
    subscription = r.create(lab, r.MONITORING, r.location_subscription(sink.url))
    lab.patch_ue(r.UE, cell=r.cell(5))

    [notification] = sink.received
    [report] = notification["monitoringEventReports"]
    assert notification["subscription"] == subscription
    assert (report["externalId"], report["locationInfo"]["cellId"]) == (r.UE, r.cell(5))


def test_a_cell_that_congests_is_reported(lab, sink):
    """TS 29.122 clauses 4.4.8.2 and 4.4.8.3."""
    body = r.status_subscription(sink.url) | {"timeDuration": lab.time_in(600)}
    r.create(lab, r.NETWORK_STATUS, body)
    lab.patch_cell(r.cell(1), congestion=20)

    assert [notification["nsiValue"] for notification in sink.received] == [0, 20]


def test_an_ecr_setting_is_read_back(lab):
    """TS 29.122 clause 4.4.11."""
    ue = {"externalId": r.UE, "supportedFeatures": "0"}
    barred = [{"mcc": "001", "mnc": "02"}]
    ok(lab.post(f"{r.ECR}/configure", json=ue | {"restrictedPlmnIds": barred}))

    assert ok(lab.post(f"{r.ECR}/query", json=ue))["restrictedPlmnIds"] == barred


def test_the_release_decides_the_dialect(lab, release):
    health = ok(lab.get("/lab/v1/health"))
    expected = ("own", 18, "draft") if release == "own" else ("official", release, "published")
    assert (health["specs"], health["release"], health["dialect"]) == expected


def test_junk_in_a_member_that_only_later_releases_describe_is_refused(lab):
    refused(
        lab.put(r.nf_uri(1), json=r.profile(nfServiceList=5)),
        *(400, "INVALID_MSG_FORMAT", "/nfServiceList"),
    )


def test_each_api_has_its_document_and_swagger_ui(lab):
    for root in (*ok(lab.get("/lab/v1/health"))["apis"], "/lab/v1"):
        assert f'href="{root}/ui/"' in lab.get("/").text
        page = lab.get(f"{root}/ui/").text
        assert f'"{root}/ui/openapi.json"' in page
        assert "//" not in "".join(line for line in page.splitlines() if "src=" in line)
        assert ok(lab.get(f"{root}/openapi.json"))["servers"] == [{"url": root}]
    assert lab.get("/nnrf-nfm/v1/ui/swagger-ui-bundle.js").status_code == 200
