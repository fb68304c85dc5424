import sqlite3
from contextlib import closing

import pytest

from tests.nrf.kit import (
    HEARTBEAT,
    Nrf,
    add,
    by_id,
    instance_id,
    profile,
    remove,
    replace,
    service,
    uri,
)
from tests.support.lab import ok, refused

A, B = service("namf-comm", "a"), service("namf-mt", "b")


def test_a_patch_changes_known_and_vendor_members(nrf):
    """TS 29.510 clause 5.2.2.3.1B."""
    nf = nrf.register(profile(locality="north", **{"vendorSpecific-000009": {"a": 1}}))
    moved = {"op": "move", "from": "/locality", "path": "/nfInstanceName"}

    reply = nrf.patch(nf, add("/priority", 4), replace("/vendorSpecific-000009/a", None), moved)

    assert (reply.status_code, reply.content) == (204, b"")
    changed = {"priority": 4, "nfInstanceName": "north", "vendorSpecific-000009": {"a": None}}
    assert nrf.read(nf) == profile(heartBeatTimer=60, **changed)
    assert reply.headers["ETag"] == nrf.lab.get(uri(nf)).headers["ETag"]


@pytest.mark.parametrize(
    ("operation", "status", "cause"),
    [
        (replace("/locality", "south"), 409, None),
        (replace("/load", 5), 409, None),
        (remove("/nfServiceList/gone"), 409, None),
        ({"op": "test", "path": "/nfType", "value": "SMF"}, 409, None),
        ({"op": "swap", "path": "/nfType"}, 400, "MANDATORY_IE_INCORRECT"),
        (add("/load", 101), 400, "INVALID_MSG_FORMAT"),
        (replace("", []), 400, "INVALID_MSG_FORMAT"),
        (remove("/fqdn"), 400, "MANDATORY_IE_MISSING"),
        (add("/allowedNfDomains", ["("]), 400, "OPTIONAL_IE_INCORRECT"),
        (replace("/nfInstanceId", instance_id(2)), 403, "MODIFICATION_NOT_ALLOWED"),
    ],
)
def test_a_patch_that_fails_changes_nothing(nrf, operation, status, cause):
    """TS 29.510 clause 5.2.2.3.1B: all the operations are applied atomically."""
    nf = nrf.register(profile(heartBeatTimer=60))
    nrf.subscribe()

    refused(nrf.patch(nf, add("/priority", 4), operation), status, cause)

    assert nrf.read(nf) == nf
    assert nrf.news() == []


def test_an_unknown_nf_cannot_be_patched(nrf):
    """TS 29.510 clauses 5.2.2.3.1B and 5.2.2.3.2."""
    refused(nrf.patch(profile(), *HEARTBEAT), 404)


def test_if_match_guards_against_a_lost_update(nrf):
    """TS 29.510 clauses 5.2.2.3.1B and 6.1.2.2.5."""
    nf = profile()
    stale = nrf.put(nf).headers["ETag"]
    current = nrf.patch(nf, add("/priority", 1), headers={"If-Match": stale}).headers["ETag"]

    for tags in (stale, f"W/{current}", "nonsense"):
        refused(nrf.patch(nf, add("/priority", 2), headers={"If-Match": tags}), 412)
    assert nrf.read(nf)["priority"] == 1
    for tags in (f"{stale}, {current}", "*"):
        assert nrf.patch(nf, add("/priority", 3), headers={"If-Match": tags}).status_code == 204


def test_services_can_be_patched_in_either_form(nrf):
    """TS 29.510 clause 6.1.6.2.2 NOTE 15: a client may have read either."""
    nf = nrf.register(profile("AMF", service("namf-comm"), service("namf-mt")))

    nrf.change(nf, add("/nfServices/1/priority", 1))
    nrf.change(nf, add("/nfServiceList/namf-comm/priority", 2))

    assert [one["priority"] for one in nrf.read(nf, "0")["nfServices"]] == [2, 1]


def test_removing_one_of_two_forms_keeps_the_other(nrf):
    """TS 29.510 clause 6.1.6.2.2: `nfServices` is deprecated, and an NF may drop it."""
    nf = nrf.register(profile("AMF", service("namf-comm"), nfServices=[service("namf-comm")]))

    nrf.change(nf, remove("/nfServices"))

    assert nrf.read(nf)["nfServiceList"] == nf["nfServiceList"]


@pytest.mark.parametrize("short", [False, True])
def test_a_patch_that_the_nrf_overrules_gets_the_profile(guarded, short):
    """TS 29.510 clause 6.1.6.2.2 and Annex B."""
    nf = guarded.register(profile(locality="north", heartBeatTimer=50))
    flag = add("/nfProfilePartialUpdateChangesSupportInd", short)

    reply = guarded.patch(nf, flag, replace("/heartBeatTimer", 5000))

    rest = {"nfProfileChangesInd": True} if short else {"locality": "north"}
    assert (reply.status_code, reply.json()) == (200, profile(heartBeatTimer=20, **rest))


def test_an_idle_heartbeat_changes_nothing(nrf):
    """TS 29.510 clauses 5.2.2.3.2 and 6.1.2.2.4."""
    nf = profile("AMF", service("namf-comm", load=1), load=30)
    tag = nrf.put(nf).headers["ETag"]
    nrf.subscribe()
    nrf.lab.advance(10)

    for loads in ([], [replace("/load", 30)], [replace("/nfServices/0/load", 1)]):
        reply = nrf.patch(nf, *HEARTBEAT, *loads)
        assert reply.status_code == 204
        assert "ETag" not in reply.headers
    assert nrf.put(nf).headers["ETag"] == tag
    assert nrf.news() == []


def test_a_heartbeat_may_replace_loads_that_were_never_registered(nrf):
    """TS 29.510 clause 5.2.2.3.2, as in its example. Each new load gets a new stamp."""
    nf = nrf.register(profile("AMF", service("namf-comm")))

    for load in (50, 60):
        nrf.lab.advance(10)
        loads = replace("/load", load), replace("/nfServiceList/namf-comm/load", load)
        assert nrf.patch(nf, *HEARTBEAT, *loads).status_code == 204

        stored = nrf.read(nf)
        for holder in (stored, stored["nfServiceList"]["namf-comm"]):
            assert (holder["load"], holder["loadTimeStamp"]) == (load, nrf.lab.time_in(0))


def test_a_silent_nf_is_suspended_until_its_next_heartbeat(nrf):
    """TS 29.510 clauses 5.2.2.3.2 and 6.1.6.3.7."""
    nf = nrf.register(profile(heartBeatTimer=10))
    nrf.subscribe()

    nrf.lab.advance(14.9)
    assert nrf.news() == []
    nrf.lab.advance(0.2)
    [news] = nrf.news()
    assert news["event"] == "NF_PROFILE_CHANGED"
    assert news["profileChanges"] == [
        {"op": "REPLACE", "path": "/nfStatus", "newValue": "SUSPENDED"}
    ]
    nrf.lab.advance(50_000)
    assert (nrf.read(nf)["nfStatus"], nrf.found("AMF")) == ("SUSPENDED", [])

    [news] = nrf.change(nf, *HEARTBEAT)
    assert news["profileChanges"][0]["newValue"] == "REGISTERED"
    assert nrf.found("AMF") == [nf["nfInstanceId"]]
    nrf.lab.advance(16)
    assert nrf.read(nf)["nfStatus"] == "SUSPENDED"


def test_any_update_restarts_supervision_and_a_refused_one_does_not(nrf):
    """TS 29.510 clause 5.2.2.3.2."""
    nf = nrf.register(profile(heartBeatTimer=10))

    for update in (
        lambda: nrf.patch(nf, *HEARTBEAT),
        lambda: nrf.patch(nf, add("/priority", 1)),
        lambda: nrf.put(nf),
        lambda: nrf.patch(nf, remove("/absent")),
    ):
        nrf.lab.advance(14)
        assert nrf.read(nf)["nfStatus"] == "REGISTERED"
        update()
    nrf.lab.advance(2)
    assert nrf.read(nf)["nfStatus"] == "SUSPENDED"


def test_policy_removes_an_nf_that_stays_silent(guarded):
    """TS 29.510 clause 6.1.6.3.7 leaves this open."""
    nf = guarded.register(profile())
    guarded.subscribe({"nfType": "AMF"})

    guarded.lab.advance(320)
    assert guarded.read(nf)["nfStatus"] == "SUSPENDED"
    guarded.lab.advance(2)

    assert [one["event"] for one in guarded.news()] == ["NF_PROFILE_CHANGED", "NF_DEREGISTERED"]
    refused(guarded.lab.get(uri(nf)), 404)


def test_state_outlives_a_restart_and_a_new_interval_goes_out_with_the_next_heartbeat(
    start_lab, sink
):
    """TS 29.510 clause 5.2.2.3.2: until then the old interval holds."""
    before = Nrf(start_lab(store="lab.db"), sink)
    nf = before.register(profile())
    before.subscribe()
    before.lab.stop()
    after = Nrf(start_lab(store="lab.db", nrf={"heartbeat_timer": 10}), sink)

    after.lab.advance(30)
    reply = after.patch(nf, *HEARTBEAT)

    assert ok(reply) == {**nf, "heartBeatTimer": 10}
    assert "ETag" not in reply.headers
    [news] = after.news()
    assert news["profileChanges"] == [{"op": "REPLACE", "path": "/heartBeatTimer", "newValue": 10}]
    assert after.patch(nf, *HEARTBEAT).status_code == 204
    after.lab.advance(16)
    assert after.read(nf)["nfStatus"] == "SUSPENDED"


def test_an_outage_of_the_nrf_suspends_nobody(start_lab, sink, tmp_path):
    """TS 29.510 clause 5.2.2.3.2: no heartbeat could have reached it."""
    before = Nrf(start_lab(store="lab.db", clock="real"), sink)
    nf = before.register(profile(heartBeatTimer=3600))
    before.lab.stop()
    with closing(sqlite3.connect(tmp_path / "lab.db")) as store, store:
        store.execute("UPDATE timers SET due = due - 7200")  # as if two hours had gone by

    after = Nrf(start_lab(store="lab.db", clock="real"), sink)

    assert after.news() == []
    assert after.read(nf)["nfStatus"] == "REGISTERED"


@pytest.mark.parametrize("at", ["", "/nfServiceList/a", "/nfServices/0"])
def test_a_time_stamp_that_comes_with_a_new_load_is_kept_even_if_it_is_the_last_one(nrf, at):
    """Table 6.1.6.2.2-1. Two loads may be measured within one second."""
    load = {"load": 1, "loadTimeStamp": "2020-01-01T00:00:00Z"}
    nf = nrf.register(profile("AMF", service("namf-comm", "a", **load), **load))

    def stamps():
        read = nrf.read(nf)
        return {read["loadTimeStamp"], read["nfServiceList"]["a"]["loadTimeStamp"]}

    stamp = replace(f"{at}/loadTimeStamp", load["loadTimeStamp"])
    ok(nrf.patch(nf, *HEARTBEAT, replace(f"{at}/load", 2), stamp))
    assert stamps() == {load["loadTimeStamp"]}
    ok(nrf.patch(nf, *HEARTBEAT, replace(f"{at}/load", 3)))
    assert len(stamps()) == 2


def test_a_patch_of_a_service_that_the_map_overrides_gets_a_note(nrf):
    nf = nrf.register(profile("AMF", service("namf-comm"), nfServices=[service("namf-comm")]))
    ok(nrf.patch(nf, add("/nfServices/0/priority", 1), add("/nfServiceList/namf-comm/priority", 1)))
    ok(nrf.patch(nf, add("/nfServiceList/namf-comm/priority", 2)))
    assert nrf.lab.findings() == []
    ok(nrf.patch(nf, replace("/nfServices/0/nfServiceStatus", "SUSPENDED")))
    assert [one["params"] for one in nrf.lab.findings()] == [["/nfServices/0"]]


@pytest.mark.parametrize(
    ("patches", "left"),
    [
        ([[add("/nfServiceList", by_id(A))], [remove("/nfServices")]], {"a"}),
        ([[add("/nfServiceList", by_id(A)), remove("/nfServices")]], {"a"}),
        ([[add("/nfServiceList", by_id(B))]], {"a", "b"}),
        (
            [[*HEARTBEAT, replace("/nfServiceList/a/load", 3)], [add("/nfServices/-", B)]],
            {"a", "b"},
        ),
    ],
)
def test_a_patch_touches_only_the_form_of_services_that_it_names(nrf, patches, left):
    """RFC 6902 clause 4."""
    nf = nrf.register(profile(nfServices=[A]))
    for patch in patches:
        ok(nrf.patch(nf, *patch))
    assert set(nrf.read(nf)["nfServiceList"]) == left


@pytest.mark.parametrize(
    ("services", "path"),
    [({"nfServiceList": by_id(A)}, "/nfServices/-"), ({"nfServices": [A]}, "/nfServiceList/c")],
)
def test_a_patch_in_the_other_form_cannot_use_a_service_id_twice(nrf, services, path):
    nf = nrf.register(profile(**services))
    refused(nrf.patch(nf, add(path, service("namf-mt", "a"))), 400, "MANDATORY_IE_INCORRECT")
    assert nrf.read(nf)["nfServiceList"] == by_id(A)


def test_a_patch_answers_only_for_the_flawed_services_that_it_adds(nrf):
    flawed = service("namf-comm", scheme="https")
    flawed["versions"] *= 2
    nf = profile(nfServices=[flawed], ipv4Addresses=["192.0.2.1"])
    del nf["fqdn"]
    nrf.register(nf)

    ok(nrf.patch(nf, *HEARTBEAT, replace("/nfServices/0/load", 3)))
    ok(nrf.patch(nf, add("/nfServices/0", service("namf-mt", scheme="https"))))

    members = [one["params"][0].removeprefix("/nfServices/0/") for one in nrf.lab.findings()]
    assert members == ["fqdn", "versions", "fqdn"]
