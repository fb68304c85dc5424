"""A timer whose renewal is still only in memory must act as if it were stored."""

from types import SimpleNamespace

import pytest

from sbilab.runtime.store.database import MEMORY, Database
from sbilab.runtime.timers import Timers


class HeartbeatTimer:
    """The timer of one NF, on a clock that the test moves but that does not count as manual."""

    def __init__(self):
        self.db, self.now, self.fired = Database(MEMORY), 0, []
        self.timers = Timers(self.db, SimpleNamespace(manual=False, now=lambda: self.now))
        self.timer = self.timers.kind("silence", lambda key, due: self.fired.append((key, due)))

    def heartbeat(self, at, client_timeout=10):
        self.now = at
        with self.db:
            self.timer.set("nf", at + client_timeout, client_timeout=client_timeout)

    def fired_by(self, moment):
        self.now = moment
        while self.timers.fire_next():
            pass
        return self.fired


@pytest.fixture
def nf():
    nf = HeartbeatTimer()
    nf.heartbeat(at=0)
    nf.heartbeat(at=8)
    yield nf
    nf.db.close()


def test_a_renewed_timer_shows_and_keeps_its_later_time(nf):
    assert nf.timer.due("nf") == 18
    assert nf.fired_by(17.9) == []
    assert nf.fired_by(18) == [("nf", 18)]
    assert nf.timer.due("nf") is None


def test_a_pulse_stores_the_renewal(nf):
    nf.timers.record_alive()
    assert nf.timers.next_due() == 18


def test_a_shorter_timeout_replaces_a_renewal(nf):
    nf.heartbeat(at=9, client_timeout=2)
    assert nf.timer.due("nf") == 11
    assert nf.fired_by(30) == [("nf", 11)]


def test_a_cancelled_timer_is_not_brought_back_by_its_renewal(nf):
    with nf.db:
        nf.timer.cancel("nf")
    nf.timers.record_alive()
    assert nf.fired_by(30) == []


def failing(db, *steps):
    with db:
        for step in steps:
            step()
        raise LookupError


def test_a_renewal_is_undone_with_its_transaction(nf):
    with pytest.raises(LookupError):
        failing(nf.db, lambda: nf.heartbeat(at=9))
    assert nf.fired_by(30) == [("nf", 18)]
