"""What mocks keep."""

from tests.server.mocks.kit import HERDS, ROOT, multipart, notes
from tests.support.lab import ok, refused


def test_what_a_post_creates_is_read_replaced_and_then_gone(farm):
    created = farm.post(HERDS, json={"name": "a", "secret": "s", "self": "mine"})
    herd = created.headers["Location"]
    own = {"self": herd, "herdId": "mock1"}
    assert (created.status_code, herd) == (201, f"{farm.url}{HERDS}/mock1")
    assert created.json() == ok(farm.get(herd)) == {"name": "a", **own}
    assert ok(farm.get(herd.replace("mock1", "mock%31"))) == {"name": "a", **own}
    assert farm.get(herd).headers["Sbilab-Mock-Source"] == "kept"

    assert ok(farm.put(herd, json={"name": "b"})) == ok(farm.get(herd)) == {"name": "b", **own}
    assert farm.delete(herd).status_code == 204
    for reply in (farm.get(herd), farm.delete(herd), farm.put(herd, json={"name": "c"})):
        assert "was deleted" in refused(reply, 404)["detail"]
    refused(farm.merge_patch(herd, {}), 404)


def test_what_was_never_created_is_made_up_and_says_so(farm):
    reply = farm.get(f"{HERDS}/other")
    assert (reply.json()["self"], reply.json()["herdId"]) == (f"{farm.url}{HERDS}/other", "other")
    assert reply.headers["Sbilab-Mock-Source"] == "made-up"
    assert list(notes(farm)) == ["no resource was created here, so the reply is made up"]
    ok(farm.delete(f"{HERDS}/other"))
    refused(farm.get(f"{HERDS}/other"), 404)


def test_a_patch_of_what_was_never_created_applies_to_what_a_get_made_up(farm):
    herd = f"{HERDS}/other"
    made_up = ok(farm.get(herd))
    ok(farm.merge_patch(herd, {"size": 100}))
    assert list(notes(farm)) == ["no resource was created here, so the patch is not kept"]
    patch = [
        {"op": "remove", "path": "/size"},
        {"op": "replace", "path": "/sale/saleUri", "value": "there"},
        {"op": "add", "path": "/events/-", "value": "BORN"},
    ]
    ok(farm.json_patch(herd, patch))
    assert list(notes(farm)) == ["no resource was created here, so a made-up one is patched"]
    assert ok(farm.get(herd)) == made_up | {"sale": {"saleUri": "there"}, "events": ["BORN"]}


def test_a_patch_reaches_a_resource_that_was_created_inside_a_wrapper(farm):
    watch = farm.post(f"{ROOT}/watches", json={"watch": {"events": ["BORN"]}}).headers["Location"]
    ok(farm.json_patch(watch, [{"op": "add", "path": "/events/-", "value": "STRAYED"}]))
    patched = ok(farm.merge_patch(watch, {"supi": "s"}))
    assert patched == {"watch": {"events": ["BORN", "STRAYED"], "supi": "s"}}


def test_a_get_of_another_schema_returns_what_fits_and_the_rest_is_noted(farm):
    ok(farm.put(f"{ROOT}/orders/1", json={"buyer": "b", "cow": {"age": 2}}))
    assert list(notes(farm).values()) == [["/buyer"]]
    assert ok(farm.get(f"{ROOT}/orders/1")) == {"cows": [{"age": 2}]}


def test_the_id_in_a_reply_is_that_of_its_location_under_other_names_too(farm):
    created = farm.post(f"{ROOT}/watches", json={"watch": {}})
    watch_id = created.headers["Location"].rpartition("/")[2]
    assert created.json() == {"newHerdWatchId": watch_id, "watchId": watch_id}


def test_a_client_may_name_its_resource_but_not_take_anothers_name(farm, new_herd):
    assert new_herd(herdId="a/b").endswith("/herds/a%2Fb")
    second = new_herd(herdId="a/b")
    assert ok(farm.get(second))["herdId"] == second.rpartition("/")[2] == "mock1"


def test_both_kinds_of_patch_apply_and_a_bad_one_changes_nothing(farm, new_herd):
    herd = new_herd(size=1, notifId="n")
    patched = ok(farm.merge_patch(herd, {"size": 2, "notifId": None, "colour": "red"}))
    assert (patched["size"], {"notifId", "colour"} & patched.keys()) == (2, set())
    assert ["/colour"] in notes(farm).values()
    after = ok(farm.json_patch(herd, [{"op": "replace", "path": "/size", "value": 3}]))
    assert after == patched | {"size": 3}

    refused(farm.merge_patch(herd, {"size": 100}), 400, "INVALID_MSG_FORMAT", "/size")
    refused(farm.merge_patch(herd, {"name": None}), 400, "MANDATORY_IE_MISSING", "/name")
    refused(farm.json_patch(herd, [{"op": "remove", "path": "/events"}]), 409)
    assert ok(farm.get(herd)) == after


def test_a_put_creates_replaces_and_creates_again_until_its_parent_goes(farm, new_herd):
    herd = new_herd()
    cow = f"{herd}/cows/7"
    created = farm.put(cow, json={"age": 1})
    assert (created.status_code, created.headers["Location"]) == (201, cow)
    assert farm.put(cow, json={"age": 2}).status_code == 204
    # A PatchResult would say that the patch has failed.
    assert farm.merge_patch(cow, {"name": "Elsa"}).status_code == 204
    assert ok(farm.get(cow)) == {"age": 2, "name": "Elsa"}
    ok(farm.delete(cow))
    assert farm.put(cow, json={"age": 3}).status_code == 201

    ok(farm.delete(herd))
    refused(farm.get(cow), 404)
    refused(farm.put(cow, json={}), 404)
    assert farm.mock_resources() == []


def test_a_collection_lists_and_deletes_its_own_items_by_the_query(farm, new_herd):
    def names(**query):
        return [one["name"] for one in ok(farm.get(HERDS, params=query))]

    assert names() == []
    for name in "aba":
        new_herd(name=name)
    ok(farm.post(f"{ROOT}/imsi-00101999/herds", json={"name": "foreign"}))
    assert (names(), names(name="b")) == (["a", "b", "a"], ["b"])
    assert names(colour="red") == ["a", "b", "a"]
    assert notes(farm) == {"a mock does not select by this parameter": ["query: colour"]}
    ok(farm.delete(HERDS, params={"name": "a"}))
    new_herd(name="c", sale={"saleUri": "there"})
    ok(farm.delete(HERDS, params={"sale-uri": "there"}))
    assert names() == ["b"]


def test_custom_operations_update_and_end_a_context(farm):
    sent = {"sessionId": 5, "ratType": "NR", "n1Msg": {"contentId": "n1"}}
    created = farm.post(f"{ROOT}/contexts", **multipart(sent, n1=b"\x2e"))
    context, policy = created.headers["Location"], created.json()
    assert context.endswith("/contexts/1")  # its variable is an integer
    assert policy == {"quota": policy["quota"], "sessionId": 5}

    assert ok(farm.post(f"{context}/modify", json={"ratType": "EUTRA", "why": 1})) == policy
    assert ["/why"] in notes(farm).values()
    assert ok(farm.get(context)) == {"context": sent | {"ratType": "EUTRA"}, "policy": policy}

    ok(farm.post(f"{context}/release"))
    gone = farm.unjudged.post(f"{context}/modify", json={})
    assert (gone.status_code, gone.headers["Content-Type"]) == (404, "application/json")
    assert "was deleted" in gone.json()["error"]["detail"]


def test_the_lab_api_lists_resources_and_a_reset_clears_them(farm, new_herd):
    herd, deleted = new_herd(notifUri="http://127.0.0.1:1/n"), new_herd()
    ok(farm.delete(deleted))
    [listed] = farm.mock_resources(ROOT)
    assert (listed["resource"], listed["body"]) == (herd, ok(farm.get(herd)))
    assert listed["callbacks"] == {"onMoved": "http://127.0.0.1:1/n/moved"}
    assert ROOT in refused(farm.get("/lab/v1/mock-resources?api=/x"), 400)["detail"]
    farm.reset()
    assert farm.mock_resources() == []
    assert farm.get(deleted).headers["Sbilab-Mock-Source"] == "made-up"


def test_a_body_that_is_valid_only_with_its_read_only_members_is_served(farm):
    ok(farm.post(f"{ROOT}/alarms", json={"why": "fire"}))
    assert farm.findings() == []


def test_a_binary_body_comes_back_byte_for_byte(farm):
    url, kind = f"{ROOT}/photo", "image/png"
    ok(farm.unjudged.put(url, content=b"\x89\xff\0", headers={"Content-Type": kind}))
    reply = farm.unjudged.get(url)
    assert (reply.content, reply.headers["Content-Type"]) == (b"\x89\xff\0", kind)
