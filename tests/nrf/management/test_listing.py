import pytest

from tests.nrf.kit import INSTANCES, add, profile, replace, uri
from tests.support.lab import ok, refused

NFS = [profile("SMF" if number == 2 else "AMF", number=number) for number in range(1, 6)]


@pytest.mark.parametrize(
    ("query", "numbers", "total"),
    [
        ("", [1, 2, 3, 4, 5], 5),
        ("?nf-type=AMF", [1, 3, 4, 5], 4),
        ("?nf-type=AMF&limit=2", [1, 3], 4),
        ("?limit=1", [1], 5),
        ("?page-number=2&page-size=2", [3, 4], 5),
        ("?nf-type=AMF&page-number=2&page-size=3", [5], 4),
        ("?page-number=4&page-size=2", [], 5),
        (f"?page-number={2**62}&page-size={2**62}", [], 5),
        ("?nf-type=UDM", [], 0),
    ],
)
def test_the_list_is_filtered_and_paged(nrf, query, numbers, total):
    """TS 29.510 clauses 6.1.3.2.3.1 and 6.1.6.2.25."""
    nrf.register(*NFS)

    reply = nrf.lab.get(INSTANCES + query)

    items = [{"href": nrf.lab.url + uri(profile(number=number))} for number in numbers]
    links = {
        "self": {"href": nrf.lab.url + INSTANCES + query},
        **({"item": items} if items else {}),
    }
    assert ok(reply) == {"_links": links, "totalItemCount": total}
    assert reply.headers["Content-Type"] == "application/3gppHal+json"


@pytest.mark.parametrize(
    ("query", "cause", "param"),
    [
        ("page-number=1", "MANDATORY_QUERY_PARAM_MISSING", "page-size"),
        ("page-size=1", "MANDATORY_QUERY_PARAM_MISSING", "page-number"),
        ("page-number=1&page-size=1&limit=1", "OPTIONAL_QUERY_PARAM_INCORRECT", "limit"),
    ],
)
def test_paging_needs_both_parameters_and_no_limit(nrf, query, cause, param):
    """TS 29.510 clause 6.1.3.2.3.1."""
    refused(nrf.lab.get(f"{INSTANCES}?{query}"), 400, cause, f"query: {param}")


def test_the_tag_of_the_list_changes_only_with_its_members(nrf):
    """TS 29.510 clause 6.1.3.2.3.1."""

    def tag():
        return nrf.lab.get(INSTANCES).headers["ETag"]

    tags = [tag()]
    nrf.register(*NFS[:2])
    tags.append(tag())

    nrf.change(NFS[0], add("/priority", 1))
    nrf.register(NFS[1])
    assert tag() == tags[-1]

    nrf.change(NFS[0], replace("/nfType", "PCF"))
    tags.append(tag())
    nrf.lab.delete(uri(NFS[0]))
    assert len({*tags, tag()}) == 4
