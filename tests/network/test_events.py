"""What the SCEF and the NWDAF hear, and what they can look up."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from sbilab.common.refusal import Refusal
from sbilab.network import events as e
from sbilab.network.model import is_reachable, whereabouts

UE, FLEET = "ue1@example.com", "fleet@example.com"
DATA = {"type": "DOWNLINK_DATA", "source": {"ipv4Addr": "192.0.2.1"}}


def kinds(events):
    return [type(event) for event in events]


def test_a_load_is_silent_and_complete_when_others_hear_of_the_start(bench):
    assert bench.at_load == []
    assert bench.at_start["ues"] == bench.at_start["sessions"] == 20


def test_a_change_has_the_old_and_the_new_state_and_no_change_is_silent(bench):
    ues = bench.network.ues
    old, new = ues.get(UE), ues.patch(UE, {"cell": "00101000000002"})
    assert bench.heard() == [e.UeChanged(old, new)]
    ues.put(UE, new)
    bench.network.cells.patch("00101000000001", {"congestion": 0})
    bench.network.sessions.put(UE, 1, {})
    assert bench.heard() == []


def test_a_refused_change_publishes_nothing(bench):
    with pytest.raises(Refusal, match="is full"):
        bench.network.add_ues({"externalId": "a1@b", "count": 8, "slices": ["2-000001"]})
    bench.network.cells.patch("00101000000001", {"congestion": 1})
    assert kinds(bench.heard()) == [e.CellChanged]


def test_a_purge_releases_the_sessions_first_and_frees_the_slices(bench):
    bench.network.activity.trigger(UE, {"type": "PURGE"})
    released, sessions, changed, *ues = bench.heard()
    assert (released.old["id"], released.new) == (1, None)
    assert (sessions.old["sessions"], sessions.new["sessions"]) == (20, 19)
    assert (changed.purged, changed.new["registered"]) == (True, False)
    assert [(usage.slice["id"], usage.new["ues"]) for usage in ues] == [("1", 19), ("2-000001", 2)]


def test_a_group_goes_before_its_members_leave(bench):
    bench.network.groups.delete(FLEET)
    assert kinds(bench.heard()) == [e.GroupChanged, *[e.UeChanged] * 3]


def test_a_change_by_a_listener_is_heard_after_its_cause(bench):
    ues, later = bench.network.ues, []
    bench.runtime.events.subscribe(e.UeChanged, lambda _: ues.patch(UE, {"idle": True}))
    bench.runtime.events.subscribe(e.UeChanged, later.append)
    ues.patch(UE, {"cell": "00101000000002"})
    assert [(event.old["idle"], event.new["idle"]) for event in later] == [
        (False, False),
        (False, True),
    ]


@pytest.mark.parametrize("member", ["registered", "reachable", "idle"])
def test_a_ue_that_comes_back_makes_contact(bench, member):
    bench.network.ues.patch(UE, {member: member == "idle"})
    assert bench.heard(e.UeContacted) == []
    bench.network.ues.patch(UE, {member: member != "idle"})
    assert kinds(bench.heard(e.UeChanged, e.UeContacted)) == [e.UeChanged, e.UeContacted]


def test_downlink_data_waits_for_a_sleeping_ue(bench):
    """TS 23.682 clause 4.5.7: extended buffering, up to a count and a time."""
    ues, trigger = bench.network.ues, bench.network.activity.trigger

    def statuses():
        return [
            (event.status, event.packet.get("deadline")) for event in bench.heard(e.DownlinkData)
        ]

    trigger(UE, DATA)
    assert statuses() == [("TRANSMITTED", None)]
    ues.patch(UE, {"reachable": False, "powerSaving": {"bufferedPackets": 2}})
    for extra in {"maxWaitTime": 10}, {}, {}:
        trigger(UE, DATA | extra)
    soon, late = bench.start + 10, bench.start + 3240
    assert statuses() == [("BUFFERED", soon), ("BUFFERED", late), ("DISCARDED", None)]
    bench.advance(10)
    assert statuses() == [("DISCARDED", soon)]
    trigger(UE, {"type": "CONTACT"})
    assert statuses() == [("TRANSMITTED", late)]
    bench.advance(4000)
    assert statuses() == []


@pytest.mark.parametrize(
    "end",
    [
        lambda network: network.sessions.release_all(UE),
        lambda network: network.ues.patch(UE, {"registered": False}),
        lambda network: network.ues.delete(UE),
    ],
    ids=["release", "deregistration", "deletion"],
)
def test_buffered_data_ends_with_its_session(bench, end):
    bench.network.ues.patch(UE, {"reachable": False})
    bench.network.activity.trigger(UE, DATA)
    failed, buffered = bench.heard(e.DdnFailed, e.DownlinkData)
    assert failed.packet == {"source": DATA["source"], "dnn": "internet", "slice": "1"}
    end(bench.network)
    bench.advance(4000)
    [discarded] = bench.heard(e.DownlinkData)
    assert (discarded.status, discarded.packet) == ("DISCARDED", buffered.packet)


def test_the_other_happenings_are_passed_on(bench):
    ue, trigger = bench.network.ues.get(UE), bench.network.activity.trigger
    trigger(UE, {"type": "COMMUNICATION_FAILURE", "cause": {"smCause": 26}})
    trigger(UE, {"type": "RADIO_LINK_FAILURE"})
    trigger(UE, {"type": "DDN_FAILURE"})
    trigger(UE, {"type": "CONTACT"})
    assert bench.heard() == [
        e.CommunicationFailed(ue, {"smCause": 26}),
        e.RadioLinkFailed(ue),
        e.DdnFailed(ue, {"source": {}, "dnn": "internet", "slice": "1"}),
        e.UeContacted(ue),
    ]


def test_lookups(bench):
    network, ue = bench.network, bench.network.ues.get(UE)
    session = network.sessions.establish(UE, {"type": "IPV6"})
    pooled = network.sessions.establish(UE, {"type": "IPV6"})
    assert (session["ipv6Addr"], pooled["ipv6Addr"]) == ("2001:db8::1", "2001:db8:ffff:1::1")
    assert network.ues.by_gpsi("msisdn-15555550101") == network.ues.by_gpsi(f"extid-{UE}") == ue
    for address in "10.45.0.1", "2001:0DB8:0::1", "2001:db8::1/128", "2001:db8:ffff:1::/64":
        assert network.ues.by_address(address) == ue
    assert network.ues.by_address("2001:db8::/64") is None  # twenty UEs share it
    assert network.groups.by_internal_id("00000001-001-01-01")["externalGroupId"] == FLEET
    assert network.slices.by_af_service("control")["id"] == "2-000001"
    assert network.ues.in_group(FLEET) == network.ues.all()[:3]


def test_counts_and_events_agree_with_the_state_after_any_changes(bench):
    network, random = bench.network, Random(1)
    mirror = {ue["externalId"]: ue for ue in network.ues.all()}
    cells, slices = [cell["id"] for cell in network.cells.all()], ["1", "2-000001"]
    changes = [
        lambda key: network.ues.put(key, {"slices": slices[::-1]}),
        lambda key: network.ues.delete(key),
        lambda key: network.ues.patch(key, {"cell": random.choice(cells)}),
        lambda key: network.ues.patch(key, {"registered": random.random() < 0.7}),
        lambda key: network.ues.patch(key, {"reachable": random.random() < 0.5}),
        lambda key: network.ues.patch(key, {"slices": random.sample(slices, random.randrange(3))}),
        lambda key: network.sessions.establish(key, {"slice": random.choice(slices)}),
        lambda key: network.sessions.patch(key, 1, {"type": "ETHERNET"}),
        lambda key: network.activity.trigger(key, DATA),
        lambda key: bench.advance(500),
    ]
    for _ in range(1500):
        with suppress(Refusal):
            random.choice(changes)(f"ue{random.randint(1, 20)}@example.com")
        for event in bench.heard(e.UeChanged):
            key = (event.old or event.new)["externalId"]
            assert mirror.get(key) == event.old
            mirror[key] = event.new
        ues = network.ues.all()
        assert {ue["externalId"]: ue for ue in ues} == {k: ue for k, ue in mirror.items() if ue}
        assert all(("lastSeen" in ue) != is_reachable(ue) for ue in ues)
        registered = [ue for ue in ues if ue["registered"]]
        sessions = [one for ue in registered for one in network.sessions.of(ue["externalId"])]
        assert len(sessions) == network.summary()["sessions"]
        in_cells = Counter(whereabouts(ue)["cell"] for ue in registered)
        assert all(network.ues.count_in_cell(cell) == in_cells[cell] for cell in cells)
        for key in slices:
            assert network.slices.usage(key) == {
                "ues": sum(key in ue["slices"] for ue in registered),
                "sessions": sum(session.get("slice") == key for session in sessions),
            }
        assert max(network.slices.usage("2-000001").values()) <= 10
