"""One message gets the same findings from the journal, `listen`, `check` and the judge alone."""

import json

import httpx
import pytest

from sbilab.conformance.exchange import Exchange as CaseExchange
from sbilab.conformance.results import CaseResult, Obligation
from sbilab.conformance.schema_results import SchemaResults
from sbilab.judge.judge import Judge
from sbilab.judge.messages import Exchange, Message
from sbilab.judge.reports.data import describe_finding
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from tests.support import requests as r
from tests.support.lab import SBILAB, Process

SEARCH = "/nnrf-disc/v1/nf-instances?target-nf-type=AMF"
SUBSCRIPTION = r.nf_subscription(r.NOWHERE)
JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def judge():
    return Judge.of(Specs())


@pytest.mark.parametrize(
    ("method", "url", "options", "levels"),
    [
        ("PUT", r.nf_uri(1), {"json": r.profile()}, []),
        ("PUT", r.nf_uri(1), {"json": r.profile(priority="high", load=101)}, ["error"]),
        ("PUT", r.nf_uri(1), {"content": json.dumps(r.profile())}, ["error"]),
        ("PUT", r.nf_uri(1), {"headers": JSON}, ["error"]),
        ("GET", f"{r.NF_INSTANCES}/not-a-uuid", {}, ["error"]),
        ("GET", f"{r.NF_INSTANCES}?colour=red", {"headers": {"Accept": "a/b"}}, ["warning"] * 2),
        ("GET", SEARCH, {}, ["error"]),
        ("GET", f"{SEARCH}&requester-nf-type=SMF&colour=red", {}, ["note"]),
        ("GET", f"{SEARCH}&requester-nf-type=SMF&snssais=%5B%7B%7D%5D", {}, ["error"]),
        ("POST", r.NF_SUBSCRIPTIONS, {"json": SUBSCRIPTION | {"subscriptionId": "a"}}, ["warning"]),
        ("POST", r.nf_uri(1), {"json": {}}, ["error"]),
        ("GET", "/nnrf-nfm/v1/elsewhere", {}, ["error"]),
        ("POST", r.MONITORING, {"json": {}}, ["error"]),
    ],
)
def test_the_journal_and_the_judge_agree(lab, judge, method, url, options, levels):
    reply = lab.request(method, url, **options)
    request = Message(dict(reply.request.headers), reply.request.content)
    answer = Message(dict(reply.headers), reply.content)
    exchange = Exchange(method, str(reply.url), "1.1", request, answer, reply.status_code)

    findings = list(map(describe_finding, judge.exchange(exchange).findings))

    # Only a running lab has a flag to recommend.
    offer = "; --tolerant would serve this"
    assert findings == [
        one | {"detail": one["detail"].removesuffix(offer)} for one in lab.findings()
    ]
    assert [finding["level"] for finding in findings] == levels


def test_listen_and_the_checker_agree_with_the_judge(judge, tmp_path):
    content = b'{"event": 7, "nfInstanceUri": 5}'
    sent = Message({"content-type": "text/plain"}, content)
    exchange = CaseExchange("POST", "/", "1.1", sent, status=204, incoming=True)
    label, schema = judge.notification(exchange).findings

    results = SchemaResults(Specs())
    results.review(
        CaseResult("nrf.case", "", "", Obligation.SHALL, steps=[exchange]), Api.NF_MANAGEMENT
    )
    [result] = results.results()
    assert [(breach.expected, breach.got) for breach in result.breaches] == [
        ("Content-Type application/json", "text/plain"),
        *((f"{at} to fit the schema", why) for at, why in schema.reasons),
    ]

    listener = Process([SBILAB, "listen", "--port", "0"], tmp_path)
    try:
        options = {"headers": sent.headers, "trust_env": False}
        refused = httpx.post(listener.url, content=content, **options).json()
        valid = b'{"event": "NF_DEREGISTERED", "nfInstanceUri": "http://nrf.example/1"}'
        assert httpx.post(listener.url, content=valid, **options).status_code == 204
        listener.wait_for(f"valid Nnrf_NFManagement onNFStatusEvent; but {label.detail}")
    finally:
        listener.kill()
    assert [tuple(one.values()) for one in refused["invalidParams"]] == list(schema.reasons)
    assert len(schema.reasons) == 2
