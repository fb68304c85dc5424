"""Faults that users reported of other NRFs and of the tools that we build on."""

import json
import re
from datetime import datetime
from types import SimpleNamespace

import pytest

from tests.nrf.kit import INSTANCES, SUBSCRIPTIONS
from tests.support.lab import ok
from tests.support.shared import official, reference

SILENCE = "send nothing for the granted timer plus the configured grace"
DOCUMENT = "GET the served OpenAPI document for nnrf-nfm"


def cases():
    listed = json.loads(reference("interop", "field-cases.json").read_text())
    return {case["id"]: case for case in listed}


def play(lab, sink, case):
    """Returns the reply to the case's request, and those to the steps after it."""
    replies, location = [], ""

    def filled(value):
        text = json.dumps(value).replace("{callback}", sink.url).replace("{location}", location)
        return json.loads(re.sub(r"\{now\+(\d+)s\}", lambda at: lab.time_in(int(at[1])), text))

    request = case["request"]
    for step in (*request.get("setup", ()), request, *request.get("then", ())):
        if step.get("action") == SILENCE:
            lab.advance(replies[-1].json()["heartBeatTimer"] + 5)
            continue
        if "action" in step:
            assert step["action"] == DOCUMENT
            step = {"method": "GET", "path": "/nnrf-nfm/v1/openapi.json"}
        client = lab.http1 if step.get("http_version") == "HTTP/1.1" else lab.http2
        path, body = filled(step["path"]), filled(step.get("body"))
        replies.append(client.request(step["method"], path, headers=step.get("headers"), json=body))
        location = replies[-1].headers.get("Location", location)
    lab.settle()
    reply, *later = replies[len(request.get("setup", ())) :]
    assert reply.status_code in case["expected"]["status"], reply.text
    return reply, later


def items(reply):
    return ok(reply)["_links"]["item"]


def events(seen):
    return [(one["event"], one["nfInstanceUri"]) for one in seen.news]


# What each case expects beyond its status.
CHECKS = {
    "nrf-notify-target": lambda seen: (
        events(seen) == [("NF_REGISTERED", seen.url)] and seen.news[0]["nfProfile"] == seen.body
    ),
    "nrf-cond-nftype": lambda seen: (
        seen.body["subscrCond"] == {"nfType": "NEF"}
        and [one["nfProfile"]["nfType"] for one in seen.news] == ["NEF"]
    ),
    "nrf-list-optional-query": lambda seen: (
        [len(items(reply)) for reply in (seen.reply, *seen.later)] == [1, 1, 2]
    ),
    "nrf-list-item-key": lambda seen: (
        seen.reply.headers["Content-Type"] == "application/3gppHal+json"
        and [list(item) for item in items(seen.reply)] == [["href"]]
        and seen.body["_links"]["self"] == {"href": seen.lab.url + INSTANCES}
        and seen.body["totalItemCount"] == 1
    ),
    "nrf-missing-status": lambda seen: (
        seen.body["cause"] == "MANDATORY_IE_MISSING" and seen.later[0].status_code == 404
    ),
    "nrf-heartbeat-timeout": lambda seen: (
        ok(seen.later[0])["nfStatus"] == "SUSPENDED"
        and events(seen) == [("NF_REGISTERED", seen.url), ("NF_PROFILE_CHANGED", seen.url)]
    ),
    "nrf-default-heartbeat": lambda seen: (
        seen.body["heartBeatTimer"] == 60 and seen.reply.headers["Location"] == seen.url
    ),
    "nrf-notify-instance-uri": lambda seen: events(seen) == [("NF_DEREGISTERED", seen.url)],
    "nrf-sub-location": lambda seen: (
        seen.reply.headers["Location"]
        == f"{seen.lab.url}{SUBSCRIPTIONS}/{seen.body['subscriptionId']}"
        and seen.later[0].status_code == 405
    ),
    "nrf-sub-validity-format": lambda seen: (
        seen.body["subscrCond"] == {"nfType": "UDM"}
        and datetime.fromisoformat(seen.body["validityTime"]) > seen.lab.now()
    ),
    "nrf-sub-renew": lambda seen: (seen.reply.status_code, seen.body) == (204, None),
    "nrf-http-versions": lambda seen: (
        [(one.http_version, one.status_code) for one in (seen.reply, *seen.later)]
        == [("HTTP/2", 200), ("HTTP/1.1", 200)]
    ),
    "tool-readonly-required": lambda seen: "-" not in seen.body["subscriptionId"],
    "tool-recursive-schema": lambda seen: (
        "selectionConditions" in seen.body
        and "SelectionConditions" in ok(seen.later[0])["components"]["schemas"]
    ),
}


def test_every_case_about_the_nrf_is_checked():
    """A case that is added to the reference material must not go unnoticed."""
    about_nrf = [name for name, case in cases().items() if "/nnrf-" in json.dumps(case["request"])]

    assert {name for name in about_nrf if not name.startswith("nwdaf-")} == set(CHECKS)


@pytest.mark.parametrize("name", CHECKS)
@pytest.mark.parametrize("release", [None, 18])
def test_a_reported_fault_does_not_occur(lab_with, sink, release, name):
    """TS 29.510 clause 5.2.2."""
    case = cases()[name]
    lab = lab_with(specs=official(release)) if release else lab_with()

    reply, later = play(lab, sink, case)

    body = reply.json() if reply.content else None
    seen = SimpleNamespace(
        lab=lab, reply=reply, later=later, body=body, url=str(reply.url), news=sink.received
    )
    assert CHECKS[name](seen), seen
