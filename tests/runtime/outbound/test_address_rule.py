"""The address rule as a function. Nothing here opens a socket."""

from ipaddress import ip_address

import pytest

from sbilab.runtime.outbound.address_rule import AddressRule, parse_destination

LOOPBACK = ["127.0.0.1", "127.9.9.9", "::1", "::ffff:127.0.0.1"]
ELSEWHERE = ["192.0.2.7", "10.1.2.3", "2001:db8::1", "64:ff9b::7f00:1"]
GUARDED = [
    *("169.254.169.254", "::ffff:169.254.169.254", "64:ff9b::a9fe:a9fe", "fe80::1"),
    *("fd00:ec2::254", "fd00:ec2::23", "100.100.100.200", "0.0.0.0", "::", "224.0.0.1"),
]


def dialled(rule, port=80, name=None):
    everything = LOOPBACK + ELSEWHERE + GUARDED
    return [text for text in everything if rule.may_dial(ip_address(text), port, name)]


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "::1"])
def test_on_loopback_only_loopback_is_dialled_and_no_name_is_looked_up(host):
    rule = AddressRule(None, listening_on=host)
    assert dialled(rule) == LOOPBACK
    assert not rule.may_look_up("nf.example", 80)


@pytest.mark.parametrize("host", ["0.0.0.0", "192.0.2.1", "::"])
def test_elsewhere_all_but_link_local_and_metadata_is_dialled(host):
    rule = AddressRule(None, listening_on=host)
    assert dialled(rule) == LOOPBACK + ELSEWHERE
    assert rule.may_look_up("nf.example", 80)


def test_a_list_replaces_the_default():
    rule = AddressRule(["10.0.0.0/8:80", "[2001:db8::1]:81"], listening_on="127.0.0.1")
    assert (dialled(rule, 80), dialled(rule, 81)) == (["10.1.2.3"], ["2001:db8::1"])
    assert dialled(rule, 82) == []
    assert not rule.may_look_up("nf.example", 82)


def test_a_listed_name_may_resolve_to_anything_but_a_guarded_address():
    rule = AddressRule(["NF.example:80"], listening_on="127.0.0.1")
    assert dialled(rule, name="nf.example") == LOOPBACK + ELSEWHERE
    assert dialled(rule, name="other.example") == []
    assert rule.may_look_up("nf.example", 80)
    assert not rule.may_look_up("other.example", 80)


def test_a_link_local_range_has_to_be_listed_as_such():
    assert dialled(AddressRule(["fe80::/10"], listening_on="::1")) == ["fe80::1"]


@pytest.mark.parametrize(
    "text", ["", "a b", "nf:0", "nf:65536", "10.0.0.0/33", "300.1.1.1", "http://nf"]
)
def test_a_malformed_entry_is_refused(text):
    with pytest.raises(ValueError, match="is not a host"):
        parse_destination(text)
