"""The callbacks of mocks."""

from tests.server.mocks.kit import HERDS, ROOT, SUPI
from tests.support.lab import ok, refused
from tests.support.mock_calls import split


def test_a_made_up_callback_is_about_its_resource_and_is_journaled(farm, new_herd, sbilab_sink):
    herd = new_herd(notifUri=sbilab_sink.url + "?a=1", notifId="n-1", events=["STRAYED"])
    sent = farm.send_callback(herd)
    [request] = sbilab_sink.requests
    report = {"event": "STRAYED", "who": SUPI, "timeStamp": farm.call("GET", "/clock")["now"]}
    assert request.body == {"resourceUri": herd, "notifId": "n-1", "reports": [report]}
    assert (sent["body"], sent["madeUp"]) == (request.body, ["body"])
    assert sent["uri"] == sbilab_sink.url + "/moved?a=1"
    assert (request.http_version, request.headers["3gpp-sbi-callback"]) == ("2", "Npets_onMoved")
    assert request.headers["user-agent"].startswith("UDM-")

    [entry], [creation] = farm.journal("notification", api=ROOT), farm.journal("request")
    assert (entry["outcome"], entry["mock"], entry["subscription"]) == ("delivered", True, "mock1")
    assert (entry["callback"], entry["client"]) == (f"{ROOT} onMoved", creation["client"])
    assert f'sbilab_notifications_total{{api="{ROOT}"' in farm.call("GET", "/metrics")


def test_a_named_callback_with_parts_goes_to_the_patched_uri(farm, new_herd, sbilab_sink):
    herd = new_herd(notifUri=sbilab_sink.url, sale={"saleUri": sbilab_sink.url + "/old"})
    ok(farm.merge_patch(herd, {"sale": {"saleUri": sbilab_sink.url + "/new"}}))
    body, parts = {"n2Info": {"contentId": "n2"}}, [{"contentId": "n2", "base64": "/w=="}]
    assert farm.send_callback(herd, name="onSold", body=body, parts=parts)["madeUp"] == []
    [request] = sbilab_sink.requests
    assert request.path == "/notify/new"
    assert split(request.headers["content-type"], request.body) == (
        body,
        {"n2": ("application/vnd.3gpp.ngap", b"\xff")},
    )


def test_the_uri_is_found_where_the_document_misnames_it(farm, sbilab_sink):
    created = farm.post(f"{ROOT}/contexts", json={"statusCallbackUri": sbilab_sink.url})
    farm.send_callback(created.headers["Location"].removeprefix(farm.url))
    assert len(sbilab_sink.received) == 1


def test_a_callback_of_optional_members_reports_the_event_at_its_own_uri(farm, sbilab_sink):
    about = {"notifyCorrelationId": "c-1"}
    watch = about | {"notifUri": sbilab_sink.url, "supi": SUPI, "events": ["STRAYED"]}
    created = farm.post(f"{ROOT}/watches", json={"watch": watch})
    assert farm.mock_resources()[0]["callbacks"] == {"onEvent": sbilab_sink.url}
    farm.send_callback(created.headers["Location"])
    assert sbilab_sink.received == [about | {"reportList": [{"type": "STRAYED", "supi": SUPI}]}]


def test_a_request_that_creates_no_resource_is_kept_for_its_callback(farm, sbilab_sink):
    ok(farm.post(f"{ROOT}/locate", json={"name": "without a URI"}))
    reply = farm.post(f"{ROOT}/locate", json={"name": "a", "notifUri": sbilab_sink.url})
    assert (reply.status_code, reply.headers.get("Location")) == (204, None)
    [kept] = farm.mock_resources()
    assert [farm.send_callback(kept["resource"])["body"]] == sbilab_sink.received


def test_a_callback_that_cannot_be_sent_is_refused_with_the_cause(farm, new_herd, sbilab_sink):
    both = new_herd(notifUri=sbilab_sink.url, sale={"saleUri": sbilab_sink.url})
    ok(farm.delete(deleted := new_herd(notifUri=sbilab_sink.url)))
    ok(farm.put(f"{both}/cows/1", json={}))
    for given, status, words in [
        ({"resource": both}, 400, "name one of onMoved, onSold"),
        ({"resource": both, "name": "x"}, 400, "none of its callbacks: onMoved, onSold"),
        ({"resource": both, "name": "onMoved", "body": {}}, 400, "/body/reports"),
        ({"resource": f"{both}/cows/1"}, 400, "declares no callback"),
        ({"resource": new_herd()}, 409, "gave no URI for onMoved"),
        ({"resource": new_herd(notifUri="here")}, 409, "not an absolute http"),
        ({"resource": deleted}, 404, "was deleted"),
        ({"resource": f"{HERDS}/never"}, 404, "is not kept by a mock"),
        ({"resource": "http://["}, 404, "is not kept by a mock"),
    ]:
        reply = farm.post("/lab/v1/callbacks", json=given)
        assert (reply.status_code, words in reply.text) == (status, True), reply.text
    farm.settle()
    assert sbilab_sink.requests == []


def test_callbacks_are_retried_and_struck_by_faults(farm, new_herd, sbilab_sink):
    herd = new_herd(notifUri=sbilab_sink.url)
    sbilab_sink.answer(503)
    farm.send_callback(herd)
    farm.advance(1)
    farm.add_fault(kind="notification", api=ROOT, subscription="mock1", drop=True)
    farm.send_callback(herd)
    outcomes = [entry["outcome"] for entry in farm.journal("notification")]
    assert (outcomes, len(sbilab_sink.requests)) == (["retrying", "delivered", "dropped"], 2)


def test_a_receiver_that_knows_no_such_subscription_ends_it(farm, new_herd, sbilab_sink):
    herd = new_herd(notifUri=sbilab_sink.url)
    sbilab_sink.answer(404, {"cause": "SUBSCRIPTION_NOT_FOUND"})
    farm.send_callback(herd)
    refused(farm.get(herd), 404)
