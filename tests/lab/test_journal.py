"""What the journal records, hides, drops and exports, and the verdicts that it gives."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from prometheus_client.parser import text_string_to_metric_families
from websockets.sync.client import connect

from sbilab.common.sanitize import hide
from tests.support import requests as r
from tests.support.lab import ok, refused
from tests.support.postgres import shared_postgres
from tests.support.shared import official

REGISTER = "PUT /nnrf-nfm/v1/nf-instances/{nfInstanceID}"
SMALL = {"journal_entries": 5, "journal_bytes": 20_000, "journal_body_bytes": 4_000}


def by(client):
    return {"User-Agent": client}


def everything_shown(lab):
    pages = ("journal?messages=true", "journal.har", "verdicts", "verdicts.xml", "subscriptions")
    return "\n".join(lab.get(f"/lab/v1/{page}").raise_for_status().text for page in pages)


@pytest.fixture
def small_lab(lab_with):
    return lab_with(limits=SMALL, log_format="json", oauth2={"clients": {"as-1": "s3cret-word"}})


def test_a_request_is_recorded_with_its_reply(lab):
    sent = json.dumps(r.profile(nfInstanceName="x" * 2000))
    headers = {"Content-Type": "application/json", "Content-Encoding": "gzip", **by("AMF-1")}
    reply = lab.http2.put(r.nf_uri(1), content=gzip.compress(sent.encode()), headers=headers)

    [entry] = lab.journal(messages=True)
    assert entry == lab.call("GET", f"/journal/{entry['id']}")
    assert (entry["client"], entry["peer"], entry["httpVersion"]) == ("AMF-1", "127.0.0.1", "2")
    assert (entry["function"], entry["operation"], entry["status"]) == ("NRF", REGISTER, 201)
    assert entry["milliseconds"] > 0
    assert entry["response"]["headers"]["content-encoding"] == "gzip"
    assert (entry["request"]["body"], entry["response"]["body"]) == (sent, reply.text)


def test_a_request_that_fits_no_operation_keeps_its_body_and_a_swagger_ui_leaves_no_trace(lab):
    lab.unjudged.get("/nnrf-nfm/v1/openapi.json").raise_for_status()
    refused(lab.post("/nnrf-nfm/v2/subscriptions", json={"a": 1}), 400, "INVALID_API")
    [entry] = lab.journal(messages=True)
    assert json.loads(entry["request"]["body"]) == {"a": 1}
    assert entry["findings"][0]["level"] == "error"
    assert "operation" not in entry


def test_findings_name_the_member_or_the_clause(lab):
    lab.put(r.nf_uri(1), json=r.profile(sNssais=[{"sst": 256}]))
    lab.get(r.NF_INSTANCES, params={"colour": "red"})
    lab.get(r.nf_uri(2))

    schema, prose, state = lab.findings()
    assert (schema["level"], list(schema["reasons"])) == ("error", ["/sNssais/0/sst"])
    assert (prose["level"], prose["clause"]) == ("warning", "TS 29.500 clause 5.2.9")
    assert state["level"] == "note"


def test_a_subscription_ties_requests_and_attempts_together(lab, start_sink):
    sink, elsewhere = start_sink(), start_sink()
    location = r.create(lab, r.MONITORING, r.location_subscription(sink.url))
    r.register(lab)
    sink.answer(503, {"detail": "busy"})
    sink.answer(307, headers={"Location": elsewhere.url})
    lab.patch_ue(r.UE, cell=r.cell(2))
    lab.advance(1)
    ok(lab.delete(location))

    story = lab.journal(subscription=location.rpartition("/")[2], messages=True)
    assert [entry["status"] for entry in story] == [201, 503, 204, 204]
    assert {entry["client"] for entry in story} == {"as-1"}
    _, failed, delivered, _ = story
    assert (failed["outcome"], failed["attempt"], delivered["attempt"]) == ("retrying", 1, 2)
    assert failed["findings"] == [
        {"level": "note", "side": "reply", "detail": "the receiver answered 503"}
    ]
    assert json.loads(failed["response"]["body"]) == {"detail": "busy"}
    assert ("redirectedTo" in failed, delivered["redirectedTo"]) == (False, elsewhere.url)
    assert [json.loads(delivered["request"]["body"])] == elsewhere.received
    assert (delivered["event"], delivered["httpVersion"]) == ("LOCATION_REPORTING", "1.1")
    assert delivered["milliseconds"] > 0


def test_filters(lab):
    lab.put(r.nf_uri(1), json=r.profile(nfInstanceName="Needle Point"), headers=by("a"))
    lab.put(r.nf_uri(2), json=r.profile(2, load=101), headers=by("b"))
    lab.get(r.NF_INSTANCES, params={"colour": "red"}, headers=by("b"))
    lab.json_patch(r.nf_uri(1), [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}])
    lab.post(f"{r.ECR}/query", json={"externalId": r.UE, "supportedFeatures": "0", "scsAsId": "c"})
    ids = [entry["id"] for entry in lab.journal()]

    for filters, expected in [
        ({"client": "b"}, [1, 2]),
        ({"client": "c"}, [4]),
        ({"api": r.ECR}, [4]),
        ({"operation": REGISTER}, [0, 1]),
        ({"status": 400}, [1]),
        ({"level": "error"}, [1]),
        ({"level": "warning"}, [1, 2]),
        ({"text": "needle POINT"}, [0]),
        ({"heartbeats": False}, [0, 1, 2, 4]),
        ({"client": "b", "last": 1}, [2]),
        ({"after": ids[2]}, [3, 4]),
        ({"injected": True}, []),
    ]:
        assert [ids.index(entry["id"]) for entry in lab.journal(**filters)] == expected, filters
    refused(lab.get("/lab/v1/journal?clinet=b"), 400, "INVALID_QUERY_PARAM", "query: clinet")


def test_followers_wait_for_what_fits_and_hold_up_nobody(lab):
    with ThreadPoolExecutor(16) as pool:
        followers = [pool.submit(next, lab.follow(status=201)) for _ in range(16)]
        lab.get(r.nf_uri(1))
        assert lab.call("GET", "/journal", status=201, wait=0.3) == []
        lab.now()
        assert not any(follower.done() for follower in followers)
        r.register(lab)
        assert {follower.result(20)["uri"] for follower in followers} == {r.nf_uri(1)}


def test_the_journal_is_bounded_and_a_verdict_outlasts_its_entries(small_lab):
    lab = small_lab
    lab.put(r.nf_uri(1), json=r.profile(load=101))
    [breach] = lab.journal()
    for _ in range(6):
        lab.get(r.nf_uri(1))
    assert [entry["status"] for entry in lab.journal()] == [404] * 5
    refused(lab.get(f"/lab/v1/journal/{breach['id']}"), 404)
    assert [verdict["verdict"] for verdict in lab.verdicts()] == ["fail"]

    for _ in range(3):
        r.register(lab, nfInstanceName="long name " * 1000)
    [entry] = lab.journal(messages=True)
    assert lab.call("GET", "/summary")["journal"]["bytes"] <= SMALL["journal_bytes"]
    assert entry["request"]["truncated"]
    assert len(entry["request"]["body"]) <= 4_000 < 10_000 < entry["request"]["size"]

    lab.call("DELETE", "/journal")
    assert (lab.journal(), lab.verdicts()) == ([], [])


def test_clients_beyond_the_limit_share_a_verdict(small_lab):
    for number in range(7):
        small_lab.put(r.nf_uri(1), json=r.profile(load=95 + number), headers=by(f"nf-{number}"))
    worst, *others = small_lab.verdicts()
    assert (worst["client"], worst["verdict"], worst["count"]) == ("(others)", "fail", 2)
    assert [verdict["verdict"] for verdict in others] == ["pass"] * 5


def test_credentials_are_hidden_everywhere(small_lab, sink):
    lab, seen = small_lab, []
    headers = {"Authorization": "Bearer hush-1", "Cookie": "id=hush-2"}
    sink.answer(400, headers={"Set-Cookie": "id=hush-3"})
    body = r.location_subscription(sink.url.replace("//", "//me:hush-4@"))
    r.create(lab, f"{r.MONITORING}?access_token=hush-5", body, headers=headers)
    lab.patch_ue(r.UE, cell=r.cell(2))
    seen.append(everything_shown(lab))
    assert lab.journal(text="hush") == []
    assert lab.journal(messages=True)[0]["request"]["headers"]["authorization"] == "Bearer ***"

    form = {"grant_type": "client_credentials", "client_id": "as-1", "client_secret": "s3cret-word"}
    token = ok(lab.post("/oauth2/token", data=form))["access_token"]
    seen.append(everything_shown(lab))

    body = r.status_subscription(sink.url) | {"supportedFeatures": "3"}
    body |= {"websockNotifConfig": {"requestWebsocketUri": True}}
    uri = ok(lab.post(r.NETWORK_STATUS, json=body))["websockNotifConfig"]["websocketUri"]
    seen.append(everything_shown(lab))
    with connect(uri, proxy=None) as socket:
        socket.recv(20)
        [handshake] = lab.journal(status=101)
        assert handshake["uri"] == "/t8-notifications/***"
        seen.append(everything_shown(lab))

    lab.wait_for('"status":101')
    shown = "\n".join([*seen, lab.output])
    assert "//***@127.0.0.1" in shown
    assert '\\"access_token\\":\\"***\\"' in shown
    for secret in ("hush", "s3cret", token[-20:], uri.rpartition("/")[2]):
        assert secret not in shown


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("http://me:p@ss@host/a@b", "http://***@host/a@b"),
        (r'"http:\/\/me:pw@host\/"', r'"http:\/\/***@host\/"'),
        ("?uri=http%3A%2F%2Fme%3Apw%40host%2F", "?uri=http%3A%2F%2F***%40host%2F"),
        ("'http://me:a-long-passw…' is no URI", "'http://***…' is no URI"),
        (r'{"access_token" : "a\"b", "scope": "c"}', '{"access_token" : "***", "scope": "c"}'),
        ("a=1&client_secret=x%20y&b=2", "a=1&client_secret=***&b=2"),
        (r"ws:\/\/lab\/t8-notifications\/Ab_-9", r"ws:\/\/lab\/t8-notifications\/***"),
        ('["http://host","ue@example.com"]', '["http://host","ue@example.com"]'),
    ],
)
def test_credentials_are_found_in_every_spelling(text, shown):
    assert hide(text) == shown


def test_the_json_log_has_each_entry_and_each_warning(small_lab, sink):
    sink.answer(403)
    r.create(small_lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    r.register(small_lab, 77)
    small_lab.settle()
    small_lab.wait_for('"level":"warning".*answered 403')
    lines = [json.loads(line) for line in small_lab.lines if line.startswith("{")]
    assert [line["entry"] for line in lines if "entry" in line][-3:] == small_lab.journal()


def test_har_has_the_exchanges_in_the_shape_of_version_1_2(lab, sink):
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    r.register(lab)
    lab.settle()
    lab.get(r.NF_INSTANCES, params={"nf-type": "AMF"})

    log = lab.call("GET", "/journal.har")["log"]
    assert (log["version"], log["creator"]["name"]) == ("1.2", "sbilab")
    common = {"httpVersion", "cookies", "headers", "headersSize", "bodySize"}
    for entry in log["entries"]:
        assert entry.keys() >= {"startedDateTime", "cache"}
        assert entry["time"] == sum(entry["timings"].values())
        assert entry["request"].keys() >= common | {"method", "url", "queryString"}
        assert entry["response"].keys() >= common | {"status", "statusText", "redirectURL"}
    _, put, notification, listing = log["entries"]
    assert put["request"]["url"] == lab.url + r.nf_uri(1)
    assert json.loads(put["request"]["postData"]["text"]) == r.profile()
    assert json.loads(put["response"]["content"]["text"])["fqdn"] == "amf1.example.com"
    assert (notification["request"]["url"], notification["_outcome"]) == (sink.url, "delivered")
    assert listing["request"]["queryString"] == [{"name": "nf-type", "value": "AMF"}]
    assert len(lab.call("GET", "/journal.har", kind="notification")["log"]["entries"]) == 1


def test_each_client_gets_a_verdict_also_as_junit(lab):
    def junit(**query):
        return ElementTree.fromstring(lab.call("GET", "/verdicts.xml", **query))

    lab.put(r.nf_uri(1), json=r.profile(), headers=by("good"))
    lab.get(r.nf_uri(2), headers=by("good"))
    lab.get(r.NF_INSTANCES, params={"colour": "red"}, headers=by("sloppy"))
    for load in (101, 102):
        lab.put(r.nf_uri(1), json=r.profile(load=load), headers=by("<bad>&"))
    lab.get("/3gpp-monitoring-event/v1/%00%1B/subscriptions")

    bad, *rest = lab.verdicts()
    assert [(one["client"], one["verdict"]) for one in rest] == [
        ("sloppy", "warn"),
        ("\0\x1b", "pass"),
        ("good", "pass"),
    ]
    [operation] = bad["operations"]
    [finding] = operation["findings"]
    assert (bad["verdict"], operation["operation"], finding["count"]) == ("fail", REGISTER, 2)
    assert finding["lastEntry"] == lab.journal(status=400)[-1]["id"]

    report = junit()
    assert (report.get("tests"), report.get("failures")) == ("5", "1")
    assert "/load" in report.find("testsuite[@name='<bad>&']/testcase/failure").text
    assert "TS 29.500 clause 5.2.9" in report.find(".//system-out").text
    assert junit(strict=True).get("failures") == "2"
    assert junit(client="good").get("failures") == "0"
    assert junit(client="never came").get("failures") == "1"


def test_only_a_malformed_token_request_fails_a_client(small_lab):
    form = {"grant_type": "client_credentials", "client_id": "as-1", "client_secret": "wrong"}
    small_lab.unjudged.post("/oauth2/token", data=form, headers=by("stranger"))
    small_lab.unjudged.post("/oauth2/token", data={"grant_type": "password"}, headers=by("odd"))
    verdicts = {one["client"]: one["verdict"] for one in small_lab.verdicts()}
    assert verdicts == {"odd": "fail", "stranger": "pass"}


def test_metrics_count_traffic_and_survive_a_reset(lab, sink):
    def scrape():
        families = text_string_to_metric_families(lab.call("GET", "/metrics"))
        return {
            (sample.name, *(sample.labels[name] for name in sorted(sample.labels))): sample.value
            for family in families
            for sample in family.samples
        }

    before = scrape()
    r.create(lab, r.NF_SUBSCRIPTIONS, r.nf_subscription(sink.url))
    r.register(lab)
    lab.put(r.nf_uri(1), json=r.profile(load=101))
    lab.get("/made-up/v1/path")
    lab.settle()
    now = scrape()
    assert (now["sbilab_nf_instances",], now["sbilab_subscriptions", "/nnrf-nfm/v1"]) == (1, 1)
    lab.reset()

    grown = {key: value - before.get(key, 0) for key, value in scrape().items()}
    assert grown["sbilab_requests_total", REGISTER, "201"] == 1
    assert grown["sbilab_requests_total", "none", "400"] == 1
    assert grown["sbilab_request_duration_seconds_bucket", "+Inf", REGISTER] == 2
    assert grown["sbilab_notifications_total", "/nnrf-nfm/v1", "delivered"] == 1
    assert grown["sbilab_findings_total", "error"] == 2


@pytest.mark.slow
def test_a_mock_is_labelled_and_a_blocked_callback_says_why(start_lab, start_sink):
    allowed, barred = start_sink(), start_sink()
    mock = official(18) / "TS29503_Nudm_SDM.yaml"
    lab = start_lab(mock=[mock], allow_callbacks=[f"127.0.0.1:{allowed.port}"])
    lab.add_fault(api="/nudm-sdm/v2", status=503, count=1)
    for _ in range(2):
        lab.unjudged.get("/nudm-sdm/v2/imsi-001010000000001/nssai")
    assert [(one["mock"], one["function"], one["status"]) for one in lab.journal()] == [
        (True, "Nudm_SDM", 503),
        (True, "Nudm_SDM", 200),
    ]
    assert lab.call("GET", "/health")["mocks"] == [{"title": "Nudm_SDM", "root": "/nudm-sdm/v2"}]

    r.create(lab, r.MONITORING, r.location_subscription(barred.url))
    lab.patch_ue(r.UE, cell=r.cell(2))
    [blocked] = lab.journal("notification")
    assert "--allow-callbacks" in blocked["findings"][0]["detail"]


@pytest.mark.slow
def test_workers_share_faults_and_give_no_partial_verdict(start_lab):
    lab = start_lab(store=shared_postgres().new_database(), workers=2, clock="real")
    lab.add_fault(status=503, count=5)
    apart = {"Connection": "close"}
    statuses = [lab.get(r.NF_INSTANCES, headers=apart).status_code for _ in range(10)]
    assert statuses == [503] * 5 + [200] * 5
    refused(lab.get("/lab/v1/verdicts.xml"), 409)
    assert 'sbilab_ues{worker="' in lab.call("GET", "/metrics")
