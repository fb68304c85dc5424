"""Which operation an exchange is, and what is wrong with its messages."""

import gzip
import json

import pytest

from tests.support import core
from tests.support.captures import CLIENT, frame, pcap
from tests.support.core import AMF, NRF, SMF, SUBSCRIPTIONS, notification, profile, uri_of
from tests.support.inspection import faults, report_of, verdicts
from tests.support.shared import official

BAD_SLICE = {"sNssais": [{"sst": 1, "sd": "123"}]}
SM_CONTEXTS = "/nsmf-pdusession/v1/sm-contexts"
REGISTRATION = "/nudm-uecm/v1/imsi-001010000000001/registrations/amf-3gpp-access"
GUAMI = {"plmnId": {"mcc": "001", "mnc": "01"}, "amfId": "020040"}


def multipart(first):
    return (
        b"--b\r\nContent-Type: application/json\r\n\r\n%b\r\n" % json.dumps(first).encode()
        + b"--b\r\nContent-Type: application/vnd.3gpp.5gnas\r\n\r\n\x2e\x01\r\n--b--"
    )


def from_the_middle(capture, calls, *specs):
    """Makes the calls twice, and keeps only the second time, when the headers are in the table."""
    calls()
    begin = len(capture.packets)
    calls()
    return report_of(capture.packets[begin:], *specs)


def test_a_fault_counts_once_for_each_request_and_its_echo_not_at_all(capture):
    http = capture.http2(SMF, NRF)
    for _ in range(2):
        core.register(http, "SMF", SMF, **BAD_SLICE)
    report = report_of(capture)
    first = report["exchanges"][0]
    assert {name: first[name] for name in ("frames", "method", "uri", "status", "httpVersion")} == {
        "frames": [8, 10, 12, 14],
        "method": "PUT",
        "uri": uri_of(SMF),
        "status": 201,
        "httpVersion": "2",
    }
    assert first["operation"] == "PUT /nnrf-nfm/v1/nf-instances/{nfInstanceID}"
    assert (first["api"], first["verdict"], report["exitStatus"]) == ("/nnrf-nfm/v1", "fail", 1)
    assert faults(report) == [("SMF 10.0.0.4", "request", "/sNssais/0/sd", 2)]
    assert report["groups"][0]["frames"] == [8, 16]


def test_a_reply_is_judged_beside_its_request(capture):
    sent = profile("SMF", SMF, **BAD_SLICE)
    http = capture.http1(SMF, NRF)
    http.call("PUT", uri_of(SMF), sent, 201, sent | {"heartBeatTimer": "10"})
    http.call("GET", core.SEARCH + "&limit=many", None, 400, {"status": "400"})
    assert faults(report_of(capture)) == [
        ("NRF 10.0.0.10", "reply", "header: Location", 1),
        ("NRF 10.0.0.10", "reply", "/heartBeatTimer", 1),
        ("NRF 10.0.0.10", "reply", "header: Content-Type", 1),
        ("NRF 10.0.0.10", "reply", "/status", 1),
        ("SMF 10.0.0.4", "request", "/sNssais/0/sd", 1),
        ("SMF 10.0.0.4", "request", "query: limit", 1),
    ]


@pytest.mark.parametrize("release", [None, 16, 19])
def test_lawful_messages_get_no_finding(capture, release):
    http = capture.http2(SMF, NRF, agent="SMF-1")
    changes = {"nfProfileChangesInd": True, **profile("SMF", SMF)}
    del changes["ipv4Addresses"]
    packed = gzip.compress(json.dumps(profile("SMF", SMF)).encode())
    below_prefix, coding = f"/site/a{uri_of(SMF)}", {"content-encoding": "gzip"}
    http.call("PUT", below_prefix, packed, 201, changes, coding, location=instance_of(SMF))
    http.call("GET", core.SEARCH, None, 418, {"status": 418}, content_type=core.PROBLEM)
    http.call("GET", core.SEARCH, None, 503, headers={"3gpp-sbi-callback": "Nnrf_NFManagement_X"})
    in_set = {"nfServiceSetId": "set1.snnudm-sdm.nfi1.5gc.mnc001.mcc001", "nfSetId": "set1"}
    core.subscribe(
        http, f"http://{SMF}/notify", subscrCond=in_set if release != 16 else {"nfType": "UDM"}
    )
    report = report_of(capture, *[official(release)] if release else [])
    assert (report["groups"], verdicts(report), report["exitStatus"]) == ([], ["pass"] * 4, 0)


def instance_of(host):
    """A relative reference."""
    return core.instance_id(host)


def test_two_conditions_in_one_subscription_are_an_error(capture):
    both = {"nfType": "UDM", "serviceName": "nudm-sdm"}
    core.subscribe(capture.http2(SMF, NRF), f"http://{SMF}/notify", subscrCond=both)
    [group] = report_of(capture)["groups"]
    assert (group["params"], group["clause"]) == (["/subscrCond"], "TS 29.510 clause 6.1.6.2.35")


@pytest.mark.parametrize("uri", [f"http://{AMF}:7777/nnrf-nfm/v1/told", f"{AMF}/nnrf-nfm/v1/told"])
def test_a_notification_is_placed_by_the_uri_that_was_announced(capture, uri):
    core.subscribe(capture.http2(AMF, NRF), uri)
    capture.http2(NRF, AMF).call("POST", "/nnrf-nfm/v1/told", {"event": "NF_DEREGISTERED"})
    report = report_of(capture)
    told = report["exchanges"][1]
    assert (told["callback"], told["inferred"], told["api"]) == (True, None, "/nnrf-nfm/v1")
    assert faults(report) == [("NRF 10.0.0.10", "request", "/nfInstanceUri", 1)]


def test_an_access_list_in_a_notification_is_named_in_plain_words(capture):
    told = notification(
        event="NF_REGISTERED", nfProfile=profile("SMF", SMF, allowedNfTypes=["AMF"])
    )
    capture.http2(NRF, AMF).call("POST", "/told", told)
    [group] = report_of(capture)["groups"]
    assert group["detail"].startswith("has a list such as allowedNfTypes")


def test_a_post_to_an_unknown_path_is_accused_only_if_its_receiver_does_not_know_it(capture):
    http = capture.http2(NRF, AMF)
    http.call("POST", "/nnrf-nfm/v1/told", notification())
    http.call("POST", "/nnrf-nfm/v1/told", {"other": 1})
    http.call("POST", "/nnrf-nfm/v1/subscription", {"other": 1}, 404)
    http.call("PUT", SUBSCRIPTIONS, {"other": 1})
    report = report_of(capture)
    assert verdicts(report) == ["pass", "unknown", "fail", "fail"]
    assert report["exchanges"][0]["inferred"] == "callback"
    assert "takes POST, not PUT" in report["groups"][1]["detail"]


def test_without_specs_other_apis_are_unknown_and_the_report_says_how_to_get_them(capture):
    capture.http2(AMF, SMF).call("POST", SM_CONTEXTS, {})
    report = report_of(capture)
    assert (verdicts(report), report["exitStatus"]) == (["unknown"], 2)
    assert report["notJudged"][0]["apis"] == ["/nsmf-pdusession/v1"]
    assert "--specs" in report["warnings"][0]
    core.heartbeat(capture.http2(AMF, NRF), AMF)
    assert report_of(capture)["exitStatus"] == 0


def test_only_the_documents_that_occur_are_loaded_and_a_broken_one_is_named(
    capture, inspect, release, tmp_path
):
    folder = release.write(tmp_path / "release")
    (folder / "TS00003_Nbad.yaml").write_text("servers:\n- url: '{apiRoot}/nbad/v1'\npaths: [")
    http = capture.http1()
    http.call("POST", "/npets/v1/pets", {"name": "Rex", "uri": "http://10.0.0.1/fed"}, 400)
    capture.http1("10.0.0.2", "10.0.0.1").call("POST", "/fed", {"grams": 0})
    report = inspect("--specs", folder).report
    assert (report["documents"][0]["loaded"], report["warnings"]) == (["TS00002_Npets.yaml"], [])
    assert [one["operation"] for one in report["groups"] if one["level"] == "error"] == [
        "Npets onFed"
    ]
    http.call("GET", "/nbad/v1/things")
    report = inspect("--specs", folder).report
    assert report["exchanges"][2]["notJudged"]["request"] == "TS00003_Nbad.yaml cannot be loaded"
    assert "not valid YAML" in report["warnings"][0]


def test_an_old_major_version_warns_once_and_a_newer_one_is_not_judged(capture):
    http = capture.http2(AMF, NRF)
    for version in (0, 0, 2):
        http.call("DELETE", f"/nnrf-nfm/v{version}/subscriptions/1")
    report = report_of(capture)
    assert verdicts(report) == ["pass", "pass", "unknown"]
    [group] = report["groups"]
    assert (group["level"], group["count"]) == ("warning", 2)
    assert group["detail"] == "/nnrf-nfm/v0 is an old major version; it was judged as /nnrf-nfm/v1"


def test_with_several_releases_a_finding_names_those_in_which_it_holds(capture):
    http = capture.http2(SMF, NRF)
    core.register(http, "SMF", SMF, fqdn="smf")
    core.register(http, "SMF", SMF, fqdn="smf", **BAD_SLICE)
    report = report_of(capture, official(19), official(16))
    found = [
        [(one["level"], one["params"], one["releases"]) for one in exchange["findings"]]
        for exchange in report["exchanges"]
    ]
    # The first request is lawful in Release 16, so it does not fail.
    assert found[0] == [("warning", ["/fqdn"], [19])]
    assert sorted(found[1]) == [("error", ["/fqdn"], [19]), ("error", ["/sNssais/0/sd"], [16, 19])]
    assert "setting" not in report["groups"][0]["detail"]


def test_the_json_of_a_multipart_body_is_judged_whatever_became_of_its_label(capture):
    http, path = capture.http2(AMF, SMF), f"{SM_CONTEXTS}/1/modify"
    # Release 19 has lost the branch of RatType that admits other values.
    body = multipart({"servingNfId": "amf", "ratType": "HSPA_EVOLUTION"})

    def calls():
        for label in ("multipart/related; boundary=b", "application/json, multipart/related"):
            http.call("POST", path, body, headers={"content-type": label})

    late = from_the_middle(capture, calls, official(19))
    assert [one[2:] for one in faults(late)] == [("/servingNfId", 2)]
    assert [one[2:] for one in faults(report_of(capture, official(19)))] == [
        ("/servingNfId", 4),
        ("header: Content-Type", 2),
    ]


def test_one_object_in_place_of_an_array_is_not_blamed_on_another_branch(capture):
    path = "/nudm-sdm/v2/imsi-001010000000001/sm-data"
    capture.http2().call("GET", path, None, 200, {"singleNssai": {"sst": 1}})
    [group] = report_of(capture, official(19))["groups"]
    assert group["params"] == [""]
    assert group["detail"] == "is neither an array nor an object with sharedSmSubsDataIds"


def test_a_lost_method_is_inferred_and_marked_and_a_lost_status_is_never_guessed(capture):
    http = capture.http2(SMF, NRF)

    def calls():
        core.register(http, "SMF", SMF, **BAD_SLICE)
        core.heartbeat(http, SMF)
        http.call("DELETE", uri_of(SMF))

    report = from_the_middle(capture, calls)
    assert [
        (one["method"], one["inferred"], one["operation"].split()[0], one["status"], one["verdict"])
        for one in report["exchanges"]
    ] == [
        (None, "method", "PUT", None, "fail"),
        (None, "method", "PATCH", 204, "pass"),
        (None, "method", "DELETE", 204, "pass"),
    ]
    assert report["exchanges"][0]["notJudged"] == {"reply": "its status was lost"}
    assert [one[2:] for one in faults(report)] == [("/sNssais/0/sd", 1)]


def test_the_members_tell_a_lost_put_from_a_lost_merge_patch(capture):
    http, merge_patch = capture.http2(), {"content-type": "application/merge-patch+json"}

    def calls():
        http.call("PUT", REGISTRATION, {"guami": GUAMI, "ratType": "NR"})
        http.call("PATCH", REGISTRATION, {"guami": GUAMI, "purgeFlag": True}, headers=merge_patch)
        http.call("PATCH", REGISTRATION, {"guami": 7}, headers=merge_patch)

    exchanges = from_the_middle(capture, calls, official(19))["exchanges"]
    assert [(one["operation"] or "?").split()[0] for one in exchanges] == ["PUT", "PATCH", "?"]


def test_what_cannot_be_read_or_was_not_captured_is_unknown_and_no_finding(capture):
    http = capture.http2(SMF, NRF, mss=100)
    http.call("PUT", uri_of(SMF), b"\x1b\x00", 200, profile("SMF", SMF), {"content-encoding": "br"})
    lost = len(capture.packets) + 3
    core.register(http, "SMF", SMF, **BAD_SLICE)
    http.request("DELETE", uri_of(SMF))
    del capture.packets[lost]
    report = report_of(capture)
    assert (verdicts(report), faults(report)) == (["unknown"] * 3, [])
    assert [row["reason"] for row in report["notJudged"]] == [
        "sbilab cannot read the content coding 'br'",
        "its body was not captured whole",
        "its faults may repeat a request that was not judged",
        "none was captured",
    ]


def test_the_labs_own_traffic_gets_the_findings_of_its_journal(lab):
    lab.unjudged.put(uri_of(SMF), json=profile("SMF", SMF))
    lab.unjudged.put(uri_of(AMF), json=profile("AMF", AMF, **BAD_SLICE))
    lab.unjudged.get(core.SEARCH + "&limt=1")
    report = report_of(lab.unjudged.get("/lab/v1/journal.har").content)

    def found(entries):
        names = ("level", "side", "reasons")
        return [[[one[name] for name in names] for one in entry["findings"]] for entry in entries]

    assert verdicts(report) == ["pass", "fail", "pass"]
    assert found(report["exchanges"])[1:] == found(lab.unjudged.get("/lab/v1/journal").json())[1:]


def test_a_method_that_the_snapshot_length_cut_off_is_not_inferred(capture):
    http = capture.http2()
    block = http.encoders[CLIENT].encode([(":path", uri_of(AMF)), (":method", "GET")])
    http.tcp.send(CLIENT, frame(1, 5, 1, block))
    [exchange] = report_of(pcap(capture.packets, snaplen=54 + 9 + len(block) - 1))["exchanges"]
    assert (exchange["uri"], exchange["operation"]) == (uri_of(AMF), None)


@pytest.mark.parametrize(("body", "status"), [({}, 400), (core.ALIVE, 405)])
def test_a_method_that_the_resource_may_not_take_is_not_inferred(capture, body, status):
    http = capture.http2()
    http.call("PUT", "/earlier", {})
    begin = len(capture.packets)
    http.call("PUT", f"{SUBSCRIPTIONS}/1", body, status)
    report = report_of(capture.packets[begin:])
    assert [(one["operation"], one["findings"]) for one in report["exchanges"]] == [(None, [])]


def test_accept_is_not_judged_if_a_part_of_it_may_be_lost(capture):
    http = capture.http2()
    start = [(":method", "GET"), (":path", core.SEARCH, True), ("accept", "application/json")]
    for stream, more in ((1, []), (3, [("accept", core.PROBLEM)])):
        begin = len(capture.packets)
        http.tcp.send(CLIENT, frame(1, 5, stream, http.encoders[CLIENT].encode(start + more)))
    report = report_of(capture.packets[begin:])
    assert (len(report["exchanges"]), faults(report)) == (1, [])


def test_a_reply_body_that_no_schema_describes_has_not_passed(capture):
    http = capture.http2()
    for body in (None, b"anything"):
        http.call("DELETE", uri_of(AMF), None, 200, body)
    assert verdicts(report_of(capture)) == ["pass", "unknown"]


def test_a_transfer_coding_is_undone(capture):
    packed = gzip.compress(b'{"validityPeriod": 1, "nfInstances": []}')
    chunked = b"%x\r\n%b\r\n0\r\n\r\n" % (len(packed), packed)
    headers = {"transfer_encoding": "gzip, chunked", "content_length": None}
    capture.http1().call("GET", core.SEARCH, None, 200, chunked, **headers)
    assert verdicts(report_of(capture)) == ["pass"]


def test_a_har_entry_with_only_a_status_does_not_lack_its_body():
    request = {"method": "GET", "url": f"http://nrf{core.SEARCH}"}
    har = {"log": {"entries": [{"request": request, "response": {"status": 200}}]}}
    assert verdicts(report_of(json.dumps(har).encode())) == ["unknown"]
