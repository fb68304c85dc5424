import pytest

from tests.support.lab import ok, refused

ROOT = "/lab/v1"
UE1, NEW = f"{ROOT}/ues/ue1@example.com", f"{ROOT}/ues/new@example.com"
CELLS = [f"0010100000000{number}" for number in range(1, 10)]


def items(lab, kind, **query):
    return ok(lab.get(f"{ROOT}/{kind}", params=query))["items"]


def everything(lab):
    kinds = "ues", "cells", "slices", "groups", "timeline", "ues/ue1@example.com/sessions"
    return [items(lab, kind) for kind in kinds]


def test_the_default_scenario_stands_still(lab):
    before = ues, cells, slices, [group], steps, _ = everything(lab)
    assert ok(lab.get(f"{ROOT}/network"))["plmn"] == {"mcc": "001", "mnc": "01"}
    assert [cell["id"] for cell in cells] == CELLS
    assert all(cell["congestion"] == 0 and "position" in cell for cell in cells)
    assert (len({cell["tac"] for cell in cells}), len(slices), steps) == (3, 2, [])
    assert [(ue["externalId"], ue["msisdn"], ue["supi"]) for ue in ues] == [
        (f"ue{n}@example.com", f"155555501{n:02}", f"imsi-0010100000000{n:02}")
        for n in range(1, 21)
    ]
    assert all(ue["registered"] and ue["reachable"] for ue in ues)
    assert group["externalGroupId"] == "fleet@example.com"
    assert group["members"] == [ue["externalId"] for ue in ues[:3]]
    assert items(lab, "ues", cell=CELLS[0]) == ues[:3]
    lab.advance(1_000_000)
    assert everything(lab) == before


def test_reset_goes_back_to_the_scenario(lab):
    before = everything(lab)
    lab.patch_cell(CELLS[0], congestion=31)
    ok(lab.delete(UE1))
    ok(lab.put(NEW, json={"slices": ["1"]}))
    lab.reset()
    assert everything(lab) == before


def test_the_life_of_a_ue(lab):
    created = lab.put(NEW, json={"msisdn": "15555550100", "reachable": False})
    ue = created.json()
    assert created.status_code == 201
    assert (ue["cell"], ue["supi"], ue["slices"]) == (CELLS[0], "imsi-001019000000001", [])
    assert ue["lastSeen"] == {"cell": CELLS[0], "time": lab.time_in(0)}

    lab.advance(60)
    moved = lab.patch_ue("new@example.com", cell=CELLS[4], msisdn=None)
    assert (moved["cell"], moved["lastSeen"], "msisdn" in moved) == (
        CELLS[4],
        ue["lastSeen"],
        False,
    )

    again = lab.put(NEW, json=moved)
    assert (again.status_code, again.json()) == (200, moved)
    replaced = ok(lab.put(NEW, json={}))
    assert (replaced["supi"], "lastSeen" in replaced) == (ue["supi"], False)

    assert lab.delete(NEW).status_code == 204
    for response in (
        lab.get(NEW),
        lab.delete(NEW),
        lab.merge_patch(NEW, {}),
        lab.get(f"{NEW}/sessions"),
    ):
        assert "new@example.com" in refused(response, 404)["detail"]


def test_a_position_chooses_the_cell_and_a_cell_drops_the_position(lab):
    assert (
        lab.patch_ue("ue1@example.com", position={"lat": 48.018, "lon": 11.028})["cell"] == CELLS[8]
    )
    assert lab.patch_ue("ue1@example.com", position={"lat": 48.0})["cell"] == CELLS[2]
    assert "position" in lab.patch_ue("ue1@example.com", cell=CELLS[2])
    assert "position" not in lab.patch_ue("ue1@example.com", cell=CELLS[0])


PATCH, PUT, POST, DELETE = "PATCH", "PUT", "POST", "DELETE"
ONE, TWO = "ues/ue1@example.com", "ues/ue2@example.com"
BOTH_LISTS = {"allowedPlmnIds": [], "restrictedPlmnIds": []}
BOTH_CAUSES = {"type": "COMMUNICATION_FAILURE", "cause": {"ranNasCause": "1", "smCause": 1}}
REFUSALS = [
    (PATCH, ONE, {"cell": "00101000000099"}, 400, "/cell", "there is no cell '00101000000099'"),
    (PATCH, ONE, {"cel": CELLS[1]}, 400, "/cel", "did you mean cell?"),
    (PATCH, ONE, {"reachable": "no"}, 400, "/reachable", "must be true or false"),
    (PATCH, ONE, {"msisdn": 15555550199}, 400, "/msisdn", "must be text"),
    (PATCH, ONE, {"msisdn": "15555550199\n"}, 400, "/msisdn", "5 to 15 digits"),
    (PATCH, ONE, {"servingPlmn": {"mnc": None}}, 400, "/servingPlmn/mnc", "mnc is missing"),
    (PATCH, ONE, {"externalId": "a@b"}, 400, "/externalId", "must stay"),
    (PATCH, ONE, {"groups": ["fleet@example.com", "a@b"]}, 400, "/groups/1", "no group"),
    (PATCH, ONE, {"slices": ["7"]}, 400, "/slices/0", "no slice"),
    (PATCH, ONE, {"ecr": BOTH_LISTS}, 400, "/ecr/allowedPlmnIds", "not both"),
    (PATCH, ONE, {"msisdn": "15555550102"}, 409, "/msisdn", "belongs to UE 'ue2@example.com'"),
    (PATCH, ONE, {"supi": "imsi-001010000000002"}, 409, "/supi", "belongs to"),
    (PATCH, ONE, {"ipv6Addr": "2001:DB8:0::2"}, 409, "/ipv6Addr", "belongs to"),
    (PUT, "ues/nobody", {}, 400, "/externalId", "one @"),
    (POST, "ues", {"externalId": "ue0@example.com", "count": 2}, 409, "/externalId", "exists"),
    (
        POST,
        "ues",
        {"externalId": "a1@b", "count": 8, "slices": ["2-000001"]},
        409,
        "/slices/0",
        "full",
    ),
    (PUT, f"{ONE}/sessions/1", {"ipv4Addr": "10.45.0.2"}, 409, "/ipv4Addr", "belongs to"),
    (PUT, f"{ONE}/sessions/0", {}, 400, "/id", "at least 1"),
    (POST, f"{ONE}/sessions", {"id": 1}, 409, "/id", "already"),
    (
        POST,
        f"{ONE}/sessions",
        {"type": "NON_IP", "ipv4Addr": "1.1.1.1"},
        400,
        "/ipv4Addr",
        "has no",
    ),
    (POST, "ues/ue4@example.com/sessions", {"slice": "2-000001"}, 409, "/slice", "not among"),
    (POST, f"{ONE}/traffic", {"session": 2}, 409, "/session", "no session 2"),
    (POST, f"{ONE}/happenings", {"type": "COMMUNICATION_FAILURE"}, 400, "/cause", "needs a cause"),
    (POST, f"{ONE}/happenings", BOTH_CAUSES, 400, "/cause/ranNasCause", "excludes"),
    (PATCH, f"cells/{CELLS[0]}", {"congestion": 32}, 400, "/congestion", "at most 31"),
    (DELETE, f"cells/{CELLS[0]}", None, 409, None, "UE 'ue1@example.com' is in cell"),
    (PATCH, "slices/1", {"maxUes": 19}, 409, "/maxUes", "the 20 in use"),
    (PUT, "slices/3", {"afServiceId": "control"}, 409, "/afServiceId", "slice '2-000001'"),
    (DELETE, "slices/1", None, 409, None, "still has slice 1"),
    (PUT, "groups/a@b", {"members": ["ue1@example.com", "c@d"]}, 400, "/members/1", "no UE"),
    (
        PUT,
        "groups/a@b",
        {"internalGroupId": "00000001-001-01-01"},
        409,
        "/internalGroupId",
        "fleet",
    ),
    (POST, "timeline", {"ue": "a@b", "sleep": 5}, 400, "/ue", "no UE"),
    (DELETE, "timeline/1", None, 404, None, "no step"),
]


def test_a_refusal_names_the_member_and_changes_nothing(lab):
    before = everything(lab)
    for method, path, body, status, member, cause in REFUSALS:
        response = lab.request(method, f"{ROOT}/{path}", json=body)
        assert cause in refused(response, status, None, *filter(None, [member]))["detail"]
    assert everything(lab) == before


def test_lists_are_paged_and_filtered(lab):
    series = {"count": 150, "externalId": "m001@b", "msisdn": "49000", "cell": CELLS[0]}
    assert ok(lab.post(f"{ROOT}/ues", json=series)) == {
        "count": 150,
        "first": "m001@b",
        "last": "m150@b",
    }
    page = ok(lab.get(f"{ROOT}/ues"))
    assert (page["total"], len(page["items"])) == (170, 100)
    page = ok(lab.get(f"{ROOT}/ues", params={"cell": CELLS[0], "offset": 151, "limit": 5}))
    assert (page["total"], [ue["externalId"] for ue in page["items"]]) == (
        153,
        ["m149@b", "m150@b"],
    )
    for query in (
        {"msisdn": "15555550107"},
        {"supi": "imsi-001010000000007"},
        {"address": "10.45.0.7"},
    ):
        assert [ue["externalId"] for ue in items(lab, "ues", **query)] == ["ue7@example.com"]
    assert items(lab, "ues", group="fleet@example.com") == items(lab, "ues", slice="2-000001") != []
    refused(lab.get(f"{ROOT}/ues?cell=1&slice=1"), 400, None, "query: cell", "query: slice")


def test_sessions_take_addresses_and_room_in_their_slice(lab):
    slice_ = f"{ROOT}/slices/2-000001"
    ok(lab.merge_patch(slice_, {"maxSessions": 1}))
    second = ok(lab.post(f"{UE1}/sessions", json={"slice": "2-000001", "type": "IPV4V6"}))
    assert (second["id"], second["ipv4Addr"], second["ipv6Addr"]) == (
        2,
        "100.64.0.1",
        "2001:db8::1",
    )
    assert items(lab, "ues", address="100.64.0.1")[0]["externalId"] == "ue1@example.com"
    refused(lab.post(f"{ROOT}/{TWO}/sessions", json={"slice": "2-000001"}), 409, None, "/slice")

    changed = ok(lab.merge_patch(f"{UE1}/sessions/2", {"type": "IPV4"}))
    assert (changed["ipv4Addr"], "ipv6Addr" in changed) == ("100.64.0.1", False)
    assert ok(lab.get(slice_))["usage"] == {"ues": 3, "sessions": 1}

    lab.patch_ue("ue1@example.com", slices=["1"])
    assert ok(lab.get(slice_))["usage"] == {"ues": 2, "sessions": 0}
    refused(lab.get(f"{UE1}/sessions/2"), 404)
    lab.patch_ue("ue1@example.com", registered=False)
    assert items(lab, f"{ONE}/sessions") == []
    assert "not registered" in refused(lab.post(f"{UE1}/sessions", json={}), 409)["detail"]


def test_a_group_and_its_ues_tell_the_same_membership(lab):
    vans = f"{ROOT}/groups/vans@example.com"
    group = ok(lab.put(vans, json={"members": ["ue1@example.com"]}))
    assert group["internalGroupId"] == "ffffffff-001-01-00000001"
    assert ok(lab.get(UE1))["groups"] == ["fleet@example.com", "vans@example.com"]
    lab.patch_ue("ue9@example.com", groups=["vans@example.com"])
    assert ok(lab.put(vans, json={}))["members"] == ["ue1@example.com", "ue9@example.com"]
    assert ok(lab.merge_patch(vans, {"members": None}))["members"] == []
    ok(lab.delete(f"{ROOT}/groups/fleet@example.com"))
    assert ok(lab.get(UE1))["groups"] == []


@pytest.mark.parametrize(
    ("path", "spelling", "expected"),
    [
        ("cells/001001ABCDEF001", "cells/001001abcdef001", {"gnb": "abcdef", "tac": "000001"}),
        ("slices/3-FFFFFF", "slices/3", {"id": "3", "usage": {"ues": 0, "sessions": 0}}),
    ],
)
def test_a_key_has_one_spelling(lab, path, spelling, expected):
    """TS 29.571 clause 5.4.2 (hexadecimal digits in either case); TS 23.003 clause 28.4.2."""
    assert lab.put(f"{ROOT}/{path}", json={}).status_code == 201
    assert expected.items() <= ok(lab.get(f"{ROOT}/{spelling}")).items()
    ok(lab.delete(f"{ROOT}/{path}"))
    refused(lab.get(f"{ROOT}/{spelling}"), 404)


def test_traffic_and_downlink_data_depend_on_the_ue(lab):
    lab.patch_ue("ue1@example.com", idle=True)
    carried = ok(lab.post(f"{UE1}/traffic", json={"duration": 30, "dlVolume": 9}))
    assert (carried["start"], carried["cell"], carried["slice"]) == (
        lab.time_in(-30),
        CELLS[0],
        "1",
    )
    assert ok(lab.get(UE1))["idle"] is False

    lab.patch_ue("ue1@example.com", reachable=False)
    refused(lab.post(f"{UE1}/traffic", json={}), 409)
    assert ok(lab.post(f"{UE1}/happenings", json={"type": "DOWNLINK_DATA"}))["status"] == "BUFFERED"


def test_a_step_runs_from_when_it_is_added_until_it_is_deleted(lab):
    lab.advance(100)
    step = {
        "at": 10,
        "every": 10,
        "cell": CELLS[0],
        "cycle": [{"congestion": n} for n in (5, 6, 7)],
    }
    added = ok(lab.post(f"{ROOT}/timeline", json=step))
    assert added["next"] == lab.time_in(10)
    lab.advance(20)
    assert ok(lab.get(f"{ROOT}/timeline/{added['id']}"))["runs"] == 2
    ok(lab.delete(f"{ROOT}/timeline/{added['id']}"))
    lab.advance(10)
    assert items(lab, "cells")[0]["congestion"] == 6


def test_the_network_and_its_timeline_survive_a_crash(start_lab, scenario_file):
    step = f"{{at: 10, every: 10, ue: ue1@example.com, route: {CELLS[1:]}}}"
    first = start_lab(
        store="lab.db", scenario=scenario_file(f"extends: default\ntimeline: [{step}]")
    )
    first.advance(25)
    first.patch_cell(CELLS[0], congestion=9)
    before = everything(first)
    first.kill()

    second = start_lab(store="lab.db")
    assert "began as another scenario (scenario.yaml)" in second.output
    assert everything(second)[:4] == before[:4]
    second.reset()
    assert items(second, "timeline") == []


def test_a_patch_cannot_remove_an_unknown_member(lab):
    ue = "/lab/v1/ues/ue1@example.com"
    for url, patch, at in [
        (ue, {"revokedConsent": None}, "/revokedConsent"),
        (ue, {"powerSaving": {"mod": None}}, "/powerSaving/mod"),
        (f"{ue}/sessions/1", {"dn": None}, "/dn"),
    ]:
        refused(lab.merge_patch(url, patch), 400, None, at)
    ok(lab.merge_patch(ue, {"uavId": None, "lastSeen": None, "apis": {"other": None}}))


def test_a_session_rejection_takes_any_spelling_of_its_slice(lab):
    """TS 23.003 clause 28.4.2."""
    rejection = {"type": "SESSION_REJECTION", "backOff": 1, "slice": "1-FFFFFF"}
    ok(lab.post(f"{UE1}/happenings", json=rejection))
