"""Servers that hang, drop connections, send junk or point elsewhere."""

import itertools
import json
import shlex
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from sbilab.conformance.reports.document import Describer
from sbilab.conformance.reports.files import to_html, to_junit
from sbilab.conformance.results import Outcome
from sbilab.judge.reports.data import to_json
from tests.conformance.faults import MONITOR, REGISTER, SUBSCRIBE, after, when
from tests.conformance.proxy import Half
from tests.support.lab import ok

MARKUP = "<script>alert(1)</script><img src=x>'; touch pwned; $(touch pwned) \x1b[2J\x00\u202e]]>"


def describe(run):
    return Describer(run.settings).run(run)


def drop_after_serving(call):
    call.forward()
    raise ConnectionResetError


@pytest.mark.parametrize("http", ["2", "1.1"])
def test_a_dropped_connection_fails_that_case_and_its_nf_is_deleted(lab, proxy, run_check, http):
    proxy.fault = when(REGISTER, drop_after_serving)
    run = run_check(proxy, "nrf.register.created", "nrf.subscribe.created", http=http)
    assert [result.outcome for result in run.results[:2]] == [Outcome.FAILED, Outcome.PASSED]
    assert ok(lab.get("/nnrf-nfm/v1/nf-instances"))["totalItemCount"] == 0


def test_a_server_that_hangs_fails_that_case_and_the_run_goes_on(proxy, run_check):
    def hang(call):
        proxy.closed.wait()
        raise ConnectionResetError

    proxy.fault = when(REGISTER, hang)
    run = run_check(proxy, "nrf.register.created", "nrf.subscribe.created", waits={"reply": 2})
    assert [result.outcome for result in run.results[:2]] == [Outcome.FAILED, Outcome.PASSED]
    assert run.results[0].breaches[0].got == "no complete reply within 2 s"


def test_a_server_that_stays_away_leaves_the_other_cases_without_a_verdict(proxy, run_check):
    def gone(call):
        raise ConnectionResetError

    def crash(call):
        proxy.fault = gone
        gone(call)

    proxy.fault = when(REGISTER, crash)
    first, *others = run_check(proxy, "nrf.register", waits={"reply": 1}).results
    assert first.outcome == Outcome.FAILED
    assert {(one.outcome, one.reason) for one in others} == {
        (Outcome.BLOCKED, "the server has not answered since nrf.register.created")
    }


def test_a_t8_subscription_whose_reply_was_lost_is_found_and_deleted(lab, proxy, run_check):
    proxy.fault = when(MONITOR, drop_after_serving)
    assert run_check(proxy, "monitoring.create.created").left == []
    assert ok(lab.get("/3gpp-monitoring-event/v1/sbilab-check/subscriptions")) == []


def test_what_could_not_be_deleted_is_named(proxy, run_check):
    proxy.fault = when(SUBSCRIBE, drop_after_serving)
    [left] = run_check(proxy, "nrf.subscribe.created").left
    assert "/nnrf-nfm/v1/subscriptions" in left

    proxy.fault = when("DELETE", lambda call: call.answer(500))
    [left] = run_check(proxy, "nrf.register.created").left
    assert left.endswith("DELETE got 500")


@pytest.mark.parametrize(
    "location",
    [
        "{other}/nnrf-nfm/v1/subscriptions/a",
        "/nnrf-nfm/v1/subscriptions/%2E%2E",
        "/lab/v1/reset",
        "//[",
    ],
)
def test_a_location_cannot_steer_requests_elsewhere(lab, proxy, start_proxy, run_check, location):
    other = start_proxy(lab)
    header = {"location": location.format(other=other.url)}
    proxy.fault = after(SUBSCRIBE, lambda call: call.reply.headers.update(header))
    run_check(proxy, "nrf.unsubscribe.removed")
    deleted = [call.target for call in proxy.calls if call.method == "DELETE"]
    assert other.calls == []
    assert deleted[0].rpartition("/")[0] == "/nnrf-nfm/v1/subscriptions"
    assert "%2E" not in deleted[0]


SHAPES = [None, [], [None], "text", 7, {}, [[7]], {"a": 1e308}]


def scrambled(value, shapes):
    """The members stay, and their values are of any shape."""
    if isinstance(value, dict):
        return {name: next(shapes) for name in value}
    return [scrambled(one, shapes) for one in value] if isinstance(value, list) else value


@pytest.mark.slow
@pytest.mark.parametrize("depth", ["body", "members"])
def test_no_shape_of_reply_makes_a_case_stumble(proxy, run_check, depth):
    shapes = itertools.cycle(SHAPES)

    def spoil(half):
        if not isinstance(half.body, bytes):
            half.body = next(shapes) if depth == "body" else scrambled(half.body, shapes)

    def fault(call):
        if call.notification:
            spoil(call.request)
        call.forward()
        spoil(call.reply)

    proxy.fault = fault
    run = run_check(proxy)
    assert {one.id: one.reason for one in run.results if one.outcome == Outcome.BLOCKED} == {}
    assert sum(result.outcome == Outcome.FAILED for result in run.results) > 50
    ElementTree.fromstring(to_junit(describe(run)))


@pytest.mark.parametrize(
    "content", [b"\xff\xfe", b"[" * 5000, b'{"nfType": NaN}', b'"\\ud800"', b"9" * 5000]
)
def test_a_body_that_is_not_json_is_a_fault_of_form(proxy, run_check, content):
    proxy.fault = after(REGISTER, lambda call: setattr(call.reply, "body", content))
    document = describe(run_check(proxy, "nrf.register.location"))
    failed = [result for result in document["results"] if result["outcome"] == "failed"]
    assert [result["id"] for result in failed] == ["nrf.schema.register-nf-instance"]
    assert to_html(document).encode()


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.names, self.attributes, self.text = set(), [], ""
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.names.add(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def test_what_a_server_sent_stays_text_and_the_token_is_hidden(proxy, run_check, tmp_path):
    token, tag = 'se/cr"et-token', "\"'; touch pwned; `touch pwned` $(touch pwned)'\""

    def fault(call):
        echo = {"detail": f"{call.request.headers['authorization']} {MARKUP}"}
        call.reply = Half({"content-type": MARKUP[:25], "set-cookie": "id=hush"}, echo, 500)

    tagging = after(REGISTER, lambda call: call.reply.headers.update(etag=tag))
    proxy.fault = lambda call: (fault if call.method == "PATCH" else tagging)(call)
    document = describe(run_check(proxy, "nrf.patch.if-match", token=token))

    page, junit = Tags(to_html(document)), to_junit(document)
    assert not page.names & {"script", "img", "link", "iframe"}
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))
    assert "<script>alert(1)</script>" in page.text
    assert "<script>" in ElementTree.fromstring(junit).find(".//failure").get("message")
    for text in (page.text, junit, to_json(document)):
        assert "et-token" not in text
        assert "hush" not in text
        assert not {"\x1b", "\x00", "\u202e"} & set(text)

    # A shell that runs the line passes the server's text on, and runs none of it.
    line = document["results"][0]["steps"][1]["curl"]
    script = f"curl() {{ printf '%s\\n' \"$@\"; }}; {line}"
    shell = ["sh", "-c", script]
    env = {"SBILAB_CHECK_TOKEN": "mine", "PATH": "/usr/bin:/bin"}
    words = subprocess.check_output(shell, cwd=tmp_path, env=env, text=True).splitlines()
    assert {f"if-match: {tag}", "Authorization: Bearer mine"} <= set(words)
    assert json.loads(words[words.index("--data-raw") + 1])[0]["path"] == "/priority"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("case", ["nrf.register.created", "nrf.http.gzip"])
def test_the_curl_line_repeats_the_request(proxy, run_check, case):
    proxy.fault = when(REGISTER, lambda call: call.answer(400))
    [step] = describe(run_check(proxy, case)).pop("results")[0]["steps"]
    [first] = [call for call in proxy.calls if call.method == "PUT"]
    assert "curl" in shlex.split(step["curl"])

    subprocess.run(["sh", "-c", f"{step['curl']} --noproxy '*'"], check=True, capture_output=True)
    again = proxy.calls[-1]
    assert again is not first
    assert (str(again), again.version, again.request.body) == (str(first), "2", first.request.body)
