"""RFC 9110 clause 13, alike on every resource of the NRF."""

import pytest

from tests.nrf.kit import (
    INSTANCES,
    SEARCH,
    SHARED_DATA,
    add,
    profile,
    replace,
    shared_profile,
    uri,
)
from tests.support.lab import ok, refused

DATA, NF = shared_profile(), profile()
DATA_URI = f"{SHARED_DATA}/{DATA['sharedDataId']}"
STALE = {"If-Match": '"stale"'}


@pytest.mark.parametrize(
    "path",
    [
        INSTANCES,
        uri(NF),
        DATA_URI,
        f"{SHARED_DATA}?shared-data-ids={DATA['sharedDataId']}",
        f"{SEARCH}?target-nf-type=AMF&requester-nf-type=SMF",
        "/nnrf-disc/v1/scp-domain-routing-info",
        "/bootstrapping",
    ],
)
def test_a_read_is_revalidated(nrf, path):
    nrf.register(NF)
    ok(nrf.share(DATA))
    tag = nrf.lab.get(path).headers["ETag"]

    # The official files leave 304 to `default` for some of these.
    unchanged = nrf.lab.unjudged.get(path, headers={"If-None-Match": tag})

    assert (unchanged.status_code, unchanged.headers["ETag"], unchanged.content) == (304, tag, b"")
    assert nrf.lab.get(path, headers={"If-None-Match": '"other"'}).status_code == 200
    refused(nrf.lab.get(path, headers=STALE), 412)


@pytest.mark.parametrize(("path", "body"), [(uri(NF), NF), (DATA_URI, DATA)])
def test_a_change_needs_its_precondition(nrf, path, body):
    lab, only_new = nrf.lab, {"If-None-Match": "*"}
    refused(lab.put(path, json=body, headers={"If-Match": "*"}), 412)
    tag = lab.put(path, json=body, headers=only_new).headers["ETag"]

    refused(lab.put(path, json=body, headers=only_new), 412)
    refused(lab.put(path, json=body, headers=STALE), 412)
    refused(lab.json_patch(path, [add("/x", 1)], STALE), 412)
    refused(lab.delete(path, headers=STALE), 412)
    refused(lab.delete(path, headers={"If-Match": f"W/{tag}"}), 412)
    ok(lab.delete(path, headers={"If-Match": tag}))


def test_a_subscription_is_not_changed_under_a_false_precondition(nrf):
    location = nrf.subscribe()
    renewal = [replace("/validityTime", nrf.lab.time_in(60))]
    refused(nrf.lab.json_patch(location, renewal, STALE), 412)
    refused(nrf.lab.delete(location, headers=STALE), 412)
    ok(nrf.lab.delete(location, headers={"If-Match": "*"}))


def test_a_compressed_body_has_a_tag_of_its_own_that_works_as_well(nrf):
    nf = nrf.register(profile(customInfo={"filler": "x" * 2000}))
    plain, packed = (
        nrf.lab.get(uri(nf), headers={"Accept-Encoding": coding}).headers["ETag"]
        for coding in ("identity", "gzip")
    )

    assert plain != packed
    assert (
        nrf.lab.unjudged.get(uri(nf), headers={"If-None-Match": packed}).headers["ETag"] == packed
    )
    ok(nrf.patch(nf, add("/priority", 1), headers={"If-Match": packed}))
    refused(nrf.patch(nf, add("/priority", 2), headers={"If-Match": packed}), 412)
