"""What made-up replies hold."""

from tests.server.mocks.kit import HERDS, ROOT, SUPI, notes
from tests.support.lab import ok
from tests.support.mock_calls import split


def test_a_ue_lends_its_identities_and_addresses_and_keys_are_right(farm):
    data = ok(farm.get(f"{ROOT}/{SUPI}/data"))
    [(key, rule)], [dnn] = data.pop("rules").items(), data.pop("byDnn")
    assert (rule, dnn) == ({"ruleId": key}, "internet")
    assert data == {
        "who": "msisdn-15555550102",
        "pei": "imeisv-" + farm.ue("ue2@example.com")["imeisv"],
        "ueIpv4Addr": "10.45.0.2",
        "serverIpv4Addr": "192.0.2.1",
        "serverIpv6Addr": "2001:db8::1",
        "portalUrl": "http://mock.invalid/",
    }


def test_a_ue_that_the_network_lacks_gets_the_identities_of_no_other(farm):
    data = ok(farm.get(f"{ROOT}/imsi-99999000/data"))
    assert data["ueIpv4Addr"] == "192.0.2.1"
    assert "pei" not in data
    assert "155555501" not in data["who"]


def test_data_without_mandatory_members_gets_a_few_but_no_flag(farm):
    assert ok(farm.get(f"{HERDS}/x/cows/1")).keys() == {"name", "mcc", "age"}


def test_a_multipart_reply_has_a_part_for_each_reference(farm):
    reply = farm.get(f"{ROOT}/payload")
    value, parts = split(reply.headers["Content-Type"], reply.content)
    content_id = value["n2Info"]["contentId"]
    assert parts == {content_id: ("application/vnd.3gpp.ngap", b"mock")}
    assert f"these binary parts are made up: {content_id}" in notes(farm)


def test_a_branch_agrees_with_the_member_that_names_it(farm):
    mascot = ok(farm.get(f"{ROOT}/mascot"))
    assert (mascot.pop("kind"), list(mascot)) == ("OLD_DOG", ["tricks"])
