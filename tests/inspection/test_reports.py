"""The command: its flags, its reports and its console."""

import gzip
import json
import re
import signal
import subprocess
from xml.etree import ElementTree

import httpx
import pytest

from tests.support import core
from tests.support.captures import CLIENT, pcap
from tests.support.core import AMF, NRF, SMF
from tests.support.lab import SBILAB, clean_environment

KEY, TOKEN = "8baf473f2f8fd09487cccbd7097c6862", "eyJhbGciOi.c2VjcmV0.c2ln"
MARKUP = "<img src=x onerror=alert(1)>\x1b[2J"


def with_secrets(capture):
    """Each exchange has a finding, so that the reports show it."""
    http = capture.http2(SMF, NRF, agent=f"SMF-{MARKUP}")
    secrets = {
        "encPermanentKey": KEY,
        "protectionParameterId": KEY,
        "authenticationVector": {"kausf": KEY * 2, "xresStar": KEY, "ckPrime": KEY},
        "changes": [{"path": "/encOpcKey", "newValue": KEY}],
        "access_token": TOKEN,
        "twiceEncoded": json.dumps({"kseaf": KEY}),
        "ofOtherServices": dict.fromkeys(("kAiotf", "knrProSe", "5gPruk", "duck", "mtk"), KEY),
    }
    sent = core.profile("SMF", SMF, customInfo=secrets, priority=MARKUP, **{MARKUP: 1})
    bearer = {"authorization": f"Bearer {TOKEN}", "3gpp-sbi-client-credentials": TOKEN}
    http.call("PUT", f"{core.uri_of(SMF)}?access_token={TOKEN}", sent, 200, sent, bearer)
    heads = ("Content-Type: application/vnd.3gpp.ngap", "Content-Id: n2")
    parts = "".join(f"--b\r\n{head}\r\n\r\n{KEY}\r\n" for head in heads).encode() + b"--b--"
    http.call("POST", core.SUBSCRIPTIONS, parts, 400)


def test_the_terminal_says_who_is_who_what_is_wrong_and_what_was_not_judged(capture, inspect):
    core.busy_core(capture)
    capture.http2(AMF, SMF).call("GET", "/nudm-sdm/v2/imsi-001010000000001/nssai")
    capture.tcp().send(CLIENT, b"SSH-2.0\r\n")
    ran = inspect()
    assert (ran.exit_code, ran.report["format"]) == (1, 1)
    for line in (
        rf"  SMF 10.0.0.4 +{core.instance_id(SMF)}  sent 15, received 0",
        r"    error   PUT /nnrf-nfm/v1/nf-instances/\{nfInstanceID\}  2 times, frames \d+, \d+",
        r" +/sNssais/0/sd: '123' is not an SD, which is 6 hexadecimal digits",
        r"    error   reply to GET /nnrf-disc/v1/nf-instances  1 time, frame \d+",
        r"  1 exchange: no document describes its API \(/nudm-sdm/v2\); frame \d+",
        r"  TCP connections in which no HTTP was recognised: 1; frame \d+",
        r"55 exchanges: 54 judged in full, 0 in part and 1 not at all\. 15 are a relay's legs.*",
        r"Failed\. 3 errors, 0 warnings, .* Exchanges: 48 pass, 0 warn, 6 fail, 1 unknown\.",
    ):
        assert re.search(f"^{line}$", ran.stdout, re.M), line


def test_junit_has_a_case_for_each_operation(capture, inspect, tmp_path):
    core.busy_core(capture)
    capture.http2(AMF, SMF).call("GET", "/nudm-sdm/v2/imsi-001010000000001/nssai")
    inspect("--junit", "report.xml")
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    outcomes = {case.get("name"): [one.tag for one in case] for case in cases}
    assert outcomes["PUT /nnrf-nfm/v1/nf-instances/{nfInstanceID}"] == ["failure"]
    assert outcomes["PATCH /nnrf-nfm/v1/nf-instances/{nfInstanceID}"] == []
    assert outcomes["unknown operations, not judged in full"] == ["skipped"]


def test_no_report_has_a_key_a_token_or_markup(capture, inspect, tmp_path):
    with_secrets(capture)
    ran = inspect("--html", "report.html", "--junit", "report.xml", "--notes")
    files = {kind: (tmp_path / f"report.{kind}").read_text() for kind in ("html", "xml", "json")}
    for text in (ran.stdout, *files.values()):
        assert "onerror" in text
        assert not any(secret in text for secret in (KEY, TOKEN, "\x1b"))
    assert "&#34;kausf&#34;: &#34;***&#34;" in files["html"]
    assert "<img" not in files["html"]
    assert "<script" not in files["html"]


@pytest.mark.parametrize(
    ("flags", "count"),
    [
        (["--nf", "smf"], 15),
        (["--nf", core.instance_id(SMF), "--nf", "10.0.0.99"], 15),
        (["--api", "nnrf-disc"], 6),
        (["--api", "Nnrf_NFDiscovery", "--nf", NRF], 4),
    ],
)
def test_the_filters_for_nfs_and_apis(capture, inspect, flags, count):
    core.busy_core(capture)
    assert len(inspect(*flags).report["exchanges"]) == count


def test_a_subscriber_is_followed_through_its_suci_its_resources_and_its_callbacks(
    capture, inspect
):
    http, root = capture.http2(), "/3gpp-monitoring-event/v1/app/subscriptions"
    for n in (1, 11):
        sent = {"supi": f"imsi-00101000000000{n}", "notificationDestination": f"http://a/told/{n}"}
        http.call("POST", root, sent, 201, location=f"{root}/{n}")
        http.call("POST", f"/told/{n}", {})
        http.call("DELETE", f"{root}/{n}")
        http.call("GET", f"/nudm-ueau/v1/suci-0-001-01-0-0-0-000000000{n}")
    for identity in ("imsi-001010000000001", "001010000000001"):
        assert [one["id"] for one in inspect("--subscriber", identity).report["exchanges"]] == [
            1,
            2,
            3,
            4,
        ]
    ran = inspect("--subscriber", "msisdn-49170")
    assert (ran.exit_code, ran.stderr) == (2, "sbilab: the filters leave none of the 8 exchanges\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["core.pcap"], "the capture has no HTTP"),
        (["absent.pcap"], "absent.pcap: No such file or directory"),
        (["."], ".: Is a directory"),
        (["core.pcap", "--json", "core.pcap"], "core.pcap: is named twice"),
        (["core.pcap", "--html", "no/such.html"], "no/such.html: its folder does not exist"),
        (["core.pcap", "--specs", "nowhere"], "nowhere: is not a folder, a zip or an imported set"),
        (["-", "-"], "standard input can be read only once"),
    ],
)
def test_what_cannot_be_used_ends_with_its_cause(capture, run, tmp_path, arguments, message):
    capture.tcp().send(CLIENT, b"SSH-2.0\r\n")
    (tmp_path / "core.pcap").write_bytes(pcap(capture.packets))
    ran = run("inspect", *arguments)
    assert ran.exit_code == 2
    assert ran.stderr.startswith(f"sbilab: {message}")
    assert (tmp_path / "core.pcap").read_bytes() == pcap(capture.packets)


@pytest.mark.slow
def test_a_piped_capture_opens_in_the_console(capture, browser, expect):
    with_secrets(capture)
    core.busy_core(capture, 1)
    command, pipes = [SBILAB, "inspect", "-", "--console"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipes, stdout=pipes, env=clean_environment()) as process:
        try:
            with process.stdin:
                process.stdin.write(gzip.compress(pcap(capture.packets)))
            said = (re.search(rb"console is at (\S+)/ ", line) for line in process.stdout)
            look_at_console(next(filter(None, said))[1].decode(), browser, expect)
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 1


def look_at_console(url, browser, expect):
    entry = httpx.get(f"{url}/lab/v1/journal/1").text
    assert not any(secret in entry for secret in (KEY, TOKEN))
    assert json.loads(entry)["request"]["headers"]["authorization"] == "Bearer ***"
    assert httpx.get(f"{url}/lab/v1/journal", params={"text": KEY}).json() == []
    assert httpx.get(url, headers={"Host": "rebound.example"}).status_code == 400
    with browser.new_page() as page:
        trouble = []
        page.on("pageerror", trouble.append)
        page.goto(url)
        rows = page.get_by_role("option").filter(has=page.locator("b"))
        expect(rows).to_have_count(20)
        rows.first.click()
        expect(page.locator("aside .line.offending").last).to_contain_text("onerror")
        page.get_by_role("button", name="Sequence").click()
        expect(page.locator(".lanes span")).to_have_count(4)
        page.get_by_label("Show").select_option("errors")
        expect(rows).to_have_count(3)
        assert (trouble, page.locator("main img").count()) == ([], 0)
