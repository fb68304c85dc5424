"""TS 29.510 clauses 6.2.3.3 and 6.2.3.4."""

from tests.nrf.kit import Nrf, profile
from tests.support.lab import ok, refused


def test_a_result_that_was_cut_short_can_be_read_in_full_while_it_is_valid(nrf):
    nrf.register(*(profile(number=number, heartBeatTimer=600) for number in (1, 2, 3)))
    result = ok(nrf.search("AMF", limit=1))
    stored = f"/nnrf-disc/v1/searches/{result['searchId']}"
    nrf.register(profile(number=4))
    nrf.lab.advance(20)

    whole = nrf.lab.get(f"{stored}/complete")

    assert len(ok(whole)["nfInstances"]) == result["numNfInstComplete"] == 3
    assert whole.headers["Cache-Control"] == "max-age=40"
    assert ok(nrf.lab.get(stored)) == {"nfInstances": result["nfInstances"]}
    nrf.lab.advance(41)
    refused(nrf.lab.get(stored), 404, None, "{searchId}")


def test_a_whole_result_is_not_stored(nrf):
    nrf.register(profile())
    assert "searchId" not in ok(nrf.search("AMF", limit=1))


def test_a_complete_result_that_cannot_be_stored_gets_a_note(lab_with, sink):
    nrf = Nrf(lab_with(limits={"body_bytes": 100_000, "profile_bytes": 100_000}), sink)
    nrf.register(*(profile(number=one, nfInstanceName="x" * 60_000) for one in (1, 2)))
    assert "searchId" not in ok(nrf.search("AMF", complete_search_result=True))
    assert [one["params"] for one in nrf.lab.findings()] == [["query: complete-search-result"]]
