"""What users' handlers can reach: binary parts, the outbox and the simulated network."""

from tests.server.mocks.kit import ROOT, SUPI, multipart
from tests.support.lab import ok, refused
from tests.support.mock_calls import split

RELAY, NAS = f"{ROOT}/relay", "application/vnd.3gpp.5gnas"


def test_a_handler_reads_and_sends_parts_byte_for_byte(farm):
    body, odd = {"n1": {"contentId": "n1"}}, bytes(range(256)) + b"\r\n\r\n0-balibs--\n\r"
    reply = farm.post(RELAY, **multipart(body, n1=odd, empty=b""))
    parts = {"n1": (NAS, odd[::-1]), "empty": (NAS, b"")}
    assert split(reply.headers["Content-Type"], reply.content) == (body, parts)
    assert reply.headers["Sbilab-Mock-Source"] == "handler"


def test_a_handler_sends_bytes_of_its_own(farm):
    reply = farm.post(RELAY, json={"raw": True})
    assert reply.content == b"\xff--b"
    assert reply.headers.get_list("Content-Type") == ["multipart/related; boundary=b"]


def test_a_handler_sends_callbacks_in_order_through_the_outbox(farm, sbilab_sink):
    body = {"uri": sbilab_sink.url}
    assert farm.post(RELAY, **multipart(body, n1=b"ab")).status_code == 200
    farm.settle()
    first, second = sbilab_sink.requests
    assert (first.body, first.headers["3gpp-sbi-callback"]) == ({"n": 1}, "Npets_first")
    assert split(second.headers["content-type"], second.body) == (body, {"n1": (NAS, b"ba")})
    assert [entry["outcome"] for entry in farm.journal("notification")] == ["delivered"] * 2
    problem = refused(farm.post(RELAY, json={"uri": "here"}), 400, "MANDATORY_IE_INCORRECT")
    assert "'here' is not an absolute" in problem["detail"]


def test_a_handler_reads_the_network_by_any_identity(farm):
    ue = farm.patch_ue("ue2@example.com", cell="00101000000005")
    for identity in (SUPI, "msisdn-15555550102", "ue2@example.com", "15555550102", "10.45.0.2"):
        seen = ok(farm.post(RELAY, json={"ue": identity}))
        assert (seen["ue"], seen["cell"], seen["count"]) == (ue, farm.cell(ue["cell"]), 5)
        assert [session["dnn"] for session in seen["sessions"]] == ["internet"]
    seen = ok(farm.post(RELAY, json={"ue": "nobody"}))
    assert (seen["ue"], seen["sessions"]) == (None, [])


def test_the_mock_keeps_what_a_handler_creates_and_a_stub_comes_first(farm):
    letter = farm.post(f"{ROOT}/letters", json={"name": "a"}).headers["Location"]
    assert ok(farm.get(letter)) == {"name": "a", "size": 7, "self": letter}
    farm.add_stub(f"POST {ROOT}/letters", body={"name": "stubbed"})
    assert ok(farm.post(f"{ROOT}/letters", json={"name": "a"})) == {"name": "stubbed"}
