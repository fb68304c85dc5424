"""Violations inside info blocks, in a new profile and in one that an earlier version stored."""

import contextlib
import gzip
import json
import sqlite3

import pytest

from tests.durability.test_formats import STORES
from tests.nrf.kit import SEARCH, add, profile, remove, replace, service, smf_info, upf_info, uri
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
