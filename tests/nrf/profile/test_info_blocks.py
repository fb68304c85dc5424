"""Violations inside info blocks, in a new profile and in one that an earlier version stored."""

import contextlib
import gzip
import json
import sqlite3

import pytest

from tests.durability.test_formats import STORES
from tests.nrf.kit import (
    SEARCH,
    add,
    profile,
    remove,
    replace,
    service,
    smf_info,
    tai_range,
    upf_info,
    uri,
)
from tests.support import requests as r
from tests.support.lab import ok

BAD_INTERFACE = {"interfaceType": "N3", "ipv4EndpointAddresses": "nonsense"}
BAD_MEMBERS = {
    "/smfInfo/pgwFqdn": {"smfInfo": smf_info(pgwFqdn=7)},
    "/upfInfo/interfaceUpfInfoList/0/ipv4EndpointAddresses": {
        "upfInfo": upf_info(interfaceUpfInfoList=[BAD_INTERFACE])
    },
    "/scpInfo/scpPorts/http": {"scpInfo": {"scpPorts": {"http": "eighty"}}},
    "/collocatedNfInstances": {"collocatedNfInstances": "x"},
    "/nwdafInfo/nwdafCapability": {"nwdafInfo": {"nwdafCapability": 5}},
}


def refused_at(reply):
    assert reply.status_code == 400, reply.text
    return [one["param"] for one in reply.json()["invalidParams"]]


@pytest.mark.parametrize("pointer", BAD_MEMBERS)
def test_a_violation_in_an_info_block_is_refused_with_its_pointer(nrf, pointer):
    assert refused_at(nrf.put(profile(**BAD_MEMBERS[pointer]))) == [pointer]


@pytest.fixture
def stored(tmp_path):
    """The profile in the released store of format 1, with members that were not checked then."""
    file = tmp_path / "lab.db"
    file.write_bytes(gzip.decompress((STORES / "format-1.db.gz").read_bytes()))
    with contextlib.closing(sqlite3.connect(file)) as db, db:
        rows = db.execute("SELECT id, body FROM documents WHERE key = ?", [r.nf_id(1)])
        [(row, record)] = [(row, json.loads(body)) for row, body in rows if b'"profile"' in body]
        nf = record["profile"]
        for members in BAD_MEMBERS.values():
            nf |= members
        # More violations than a refusal lists.
        nf["gmlcInfo"] = {"gmlcNumbers": list(range(30))}
        nf["nfServiceList"] = {"a": service("namf-comm", "a", callbackUriPrefixList=5)}
        db.execute("UPDATE documents SET body = ? WHERE id = ?", [json.dumps(record).encode(), row])
    return nf


def test_a_stored_profile_with_violations_is_found_and_takes_patches(start_lab, stored):
    # The stored callbacks are another run's ports, so nothing may be dialled.
    lab = start_lab(store="lab.db", allow_callbacks=[])
    client = lab.unjudged  # The replies hold the violations.

    def patch(*items):
        headers = {"Content-Type": "application/json-patch+json"}
        return client.patch(uri(stored), content=json.dumps(items), headers=headers)

    query = {"target-nf-type": stored["nfType"], "requester-nf-type": "SMF"}
    [found] = ok(client.get(SEARCH, params=query))["nfInstances"]
    assert found["smfInfo"] == stored["smfInfo"]

    alive = replace("/nfStatus", "REGISTERED")
    for item in (
        replace("/load", 5),
        replace("/nfServiceList/a/load", 6),
        add("/smfInfo/priority", 1),
        remove("/gmlcInfo/gmlcNumbers/0"),
        replace("/scpInfo/scpPorts/http", 80),
    ):
        ok(patch(alive, item))
    for item in (
        replace("/nfServiceList/a/load", 101),
        add("/smfInfo/priority", "high"),
        replace("/smfInfo/pgwFqdn", 8),
        replace("/scpInfo/scpPorts/http", "eighty"),
        add("/gmlcInfo/gmlcNumbers/29", 1),
        remove("/nfType"),
    ):
        assert refused_at(patch(item)) == [item["path"]]
    for value in (5, [5]):
        assert refused_at(patch(add("/chfInfo", value)))[0].startswith("/chfInfo")

    now = ok(client.get(uri(stored), params={"requester-features": "1"}))
    assert (now["load"], now["nfServiceList"]["a"]["load"]) == (5, 6)
    assert now["smfInfo"] == stored["smfInfo"] | {"priority": 1}


BACKWARDS = {"start": "10", "end": "9"}
# The level of the finding, and the value of the member that the pointer begins with.
FLAWS = {
    "/udmInfo/supiRanges/0": ("note", {"supiRanges": [BACKWARDS]}),
    "/udsfInfo/storageIdRanges/a/0": ("note", {"storageIdRanges": {"a": [BACKWARDS]}}),
    "/bsfInfo/ipv6PrefixRanges/0": (
        "note",
        {"ipv6PrefixRanges": [{"start": "2::/16", "end": "1::/16"}]},
    ),
    "/bsfInfo/ipv4AddressRanges/0": ("warning", {"ipv4AddressRanges": [{"start": "10.0.0.9"}]}),
    "/chfInfo/plmnRangeList/1": (
        "note",
        {
            "plmnRangeList": [
                {"start": "001000", "end": "00299"},
                {"start": "00299", "end": "001000"},
            ]
        },
    ),
    "/ausfInfo/routingIndicators": ("warning", {"suciInfos": [{"routingInds": ["1"]}]}),
    "/upfInfo/supportedPfcpFeatures": ("warning", upf_info(supportedPfcpFeatures="zz")),
}


@pytest.mark.parametrize("pointer", FLAWS)
def test_a_flaw_that_the_schema_admits_gets_one_finding(nrf, pointer):
    """The tables of TS 29.510 clause 6.1.6.2."""
    (level, info), member = FLAWS[pointer], pointer.split("/")[1]
    nf = nrf.register(profile(member.removesuffix("Info").upper(), **{member: info}))
    ok(nrf.patch(nf, add("/priority", 1)))
    assert [(one["level"], one["params"]) for one in nrf.lab.findings()] == [(level, [pointer])]


def test_ranges_of_ports_and_areas_are_no_flaws(nrf):
    interface = {"interfaceType": "N6", "endpointFqdn": "n6.example.com"}
    interface["portRangeList"] = [{"start": 1, "end": 2}]
    info = upf_info({"interfaceUpfInfoList": [interface]})
    info["taiRangeList"] = [tai_range(start="000a", end="000B")]
    nrf.register(profile("UPF", upfInfo=info))
    assert nrf.lab.findings() == []


def test_an_empty_range_in_a_condition_gets_a_note(nrf):
    nrf.subscribe({"conditionType": "NEF_COND", "gpsiRanges": [BACKWARDS]})
    assert [one["params"] for one in nrf.lab.findings()] == [["/subscrCond/gpsiRanges/0"]]
