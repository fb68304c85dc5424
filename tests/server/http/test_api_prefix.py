"""`--api-root` with a path (TS 29.501 clause 4.4.1)."""

import re

import pytest
from websockets.sync.client import connect

from sbilab import testing
from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.releases import Release

ORIGIN, PREFIX = "http://lab.example", "/nef/api/v1"
ROOT = ORIGIN + PREFIX
either_way = pytest.mark.parametrize("sent", [PREFIX, ""], ids=["passed on", "stripped"])


@pytest.fixture(scope="module")
def pets(tmp_path_factory):
    return Release().write(tmp_path_factory.mktemp("mock") / "set") / "TS00002_Npets.yaml"


@pytest.fixture
def lab(lab_with, pets):
    oauth2 = {"tokens": "optional", "clients": {"as-1": "secret of one"}}
    return lab_with(api_root=f"{ROOT}/", mock=[str(pets)], oauth2=oauth2, register_with="own")


@either_way
def test_resources_are_created_and_found_at_uris_with_the_prefix(lab, sink, sent):
    for collection, body in {
        r.NF_SUBSCRIPTIONS: r.nf_subscription(sink.url),
        r.NWDAF_SUBSCRIPTIONS: r.nf_load_subscription(sink.url),
        r.MONITORING: r.location_subscription(sink.url),
        r.NETWORK_STATUS: r.status_subscription(sink.url),
    }.items():
        created = lab.unjudged.post(sent + collection, json=body)
        location = created.headers["Location"]
        assert location.startswith(f"{ROOT}{collection}/")
        assert created.json().get("self", location) == location
        ok(lab.unjudged.delete(sent + location.removeprefix(ROOT)))
    pet = lab.unjudged.post(f"{sent}/npets/v1/pets", json={"name": "Rex"})
    assert pet.headers["Location"].startswith(f"{ROOT}/npets/v1/pets/")


@either_way
def test_the_nrf_links_and_notifies_with_the_prefix(lab, sink, sent):
    r.create(lab.unjudged, sent + r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    registered = lab.unjudged.put(sent + r.nf_uri(1), json=r.profile())
    lab.settle()
    uri = ROOT + r.nf_uri(1)
    assert registered.headers["Location"] == sink.received[0]["nfInstanceUri"] == uri
    links = ok(lab.unjudged.get(f"{sent}{r.NF_INSTANCES}?nf-type=AMF"))["_links"]
    assert links["self"] == {"href": f"{ROOT}{r.NF_INSTANCES}?nf-type=AMF"}
    assert links["item"] == [{"href": uri}]
    search = "/nnrf-disc/v1/nf-instances?target-nf-type=NWDAF&requester-nf-type=AMF"
    [nwdaf] = ok(lab.unjudged.get(sent + search))["nfInstances"]
    assert nwdaf["nfServices"][0]["apiPrefix"] == PREFIX


@either_way
def test_tokens_are_issued_and_checked(lab, sent):
    form = {"grant_type": "client_credentials", "scope": "3gpp-monitoring-event"}
    issued = lab.unjudged.post(f"{sent}/oauth2/token", data=form, auth=("as-1", "secret of one"))
    bearer = {"Authorization": f"Bearer {ok(issued)['access_token']}"}
    assert ok(lab.unjudged.get(sent + r.MONITORING, headers=bearer)) == []
    other = lab.unjudged.get(sent + r.NETWORK_STATUS, headers=bearer)
    refused(other, 403)
    assert f'realm="{ROOT}/3gpp-net-stat-report/v1"' in other.headers["WWW-Authenticate"]


@either_way
def test_faults_and_the_journal_name_operations_without_the_prefix(lab, sent):
    operation, target = f"GET {r.NF_INSTANCES}", f"{r.NF_INSTANCES}?limit=1"
    rule = {"operation": operation, "status": 307}
    added = lab.unjudged.post(f"{sent}/lab/v1/faults", json=rule)
    assert added.headers["Location"] == f"{PREFIX}/lab/v1/faults/{ok(added)['id']}"
    assert lab.unjudged.get(sent + target).headers["Location"] == ROOT + target
    [entry] = testing.Lab(lab.url + sent).journal(api="/nnrf-nfm/v1")
    assert (entry["operation"], entry["uri"]) == (operation, sent + target)
    [archived] = lab.call("GET", "/journal.har")["log"]["entries"]
    assert archived["request"]["url"] == lab.url + sent + target


@either_way
def test_a_websocket_delivers(lab, sent):
    body = r.status_subscription(r.NOWHERE) | {"requestTestNotification": True}
    body |= {"supportedFeatures": "3", "websockNotifConfig": {"requestWebsocketUri": True}}
    created = ok(lab.unjudged.post(sent + r.NETWORK_STATUS, json=body))
    root, _, key = created["websockNotifConfig"]["websocketUri"].partition("/t8-notifications/")
    assert root == f"ws://lab.example{PREFIX}"
    with connect(f"ws{lab.url[4:]}{sent}/t8-notifications/{key}", proxy=None) as socket:
        assert created["self"].encode() in socket.recv(timeout=10)


@either_way
def test_pages_and_documents_link_with_the_prefix(lab, sent):
    for root in ("/nnrf-nfm/v1", "/npets/v1", "/oauth2", "/lab/v1"):
        document = ok(lab.unjudged.get(f"{sent}{root}/openapi.json"))
        assert document["servers"] == [{"url": PREFIX + root}]
        assert lab.unjudged.get(f"{sent}{root}/ui").headers["Location"] == f"{PREFIX}{root}/ui/"
        assert f'url: "{PREFIX}{root}/' in lab.unjudged.get(f"{sent}{root}/ui/").text
        assert lab.unjudged.get(f"{sent}{root}/ui/favicon-16x16.png").status_code == 200
    links = set(re.findall(r'(?:href|src)="(/[^"]*)"', lab.unjudged.get(f"{sent}/").text))
    assert {f"{PREFIX}/lab/console/main.js", f"{PREFIX}/npets/v1/ui/"} < links
    assert all(link.startswith(f"{PREFIX}/") for link in links)


def test_the_lab_api_keeps_its_guard_below_the_prefix(lab):
    foreign = {"Origin": "http://other.example"}
    refused(lab.unjudged.post(f"{PREFIX}/lab/v1/reset", headers=foreign), 403)


def test_only_the_whole_prefix_counts_and_only_once(lab):
    for wrong in ("/nef/api", "/nef/api/v10", "/nef%2Fapi/v1", "/NEF/api/v1", PREFIX * 2):
        details = refused(lab.unjudged.get(wrong + r.NF_INSTANCES), 400, "INVALID_API")
        assert details["detail"].endswith(f"each also below {PREFIX}")


def test_a_lab_without_the_prefix_names_the_flag(lab_with):
    details = refused(lab_with().get(PREFIX + r.MONITORING), 400, "INVALID_API")
    assert details["detail"].endswith(f"to serve them below '{PREFIX}', see --api-root")


@pytest.mark.parametrize(
    ("prefix", "spellings"),
    [
        ("/lab", []),
        ("/nnrf-nfm/v1", []),
        ("/caf%c3%a9/a%40b%2Fc", ["/%63af%C3%A9/a@b%2fc"]),
    ],
)
def test_a_prefix_may_be_encoded_or_begin_like_a_path_of_the_lab(start_lab, prefix, spellings):
    lab = start_lab(api_root=ORIGIN + prefix)
    for number, sent in enumerate([prefix, "", *spellings]):
        registered = lab.unjudged.put(sent + r.nf_uri(number), json=r.profile(number))
        assert registered.headers["Location"] == ORIGIN + prefix + r.nf_uri(number)
        for path in ("/", "/lab/v1/health", "/lab/console/main.js", "/nnrf-nfm/v1/ui/index.css"):
            assert lab.unjudged.get(sent + path).status_code == 200, sent + path
        assert f'url: "{prefix}/lab/v1/' in lab.unjudged.get(f"{sent}/lab/v1/ui/").text
