"""What a store that is ours alone keeps in memory must agree with what it holds."""

from types import SimpleNamespace

import pytest

from sbilab.common.limits import Limits
from sbilab.runtime.store.collection import Store
from sbilab.runtime.store.database import MEMORY, Database
from sbilab.runtime.timers import Timers


class Watch:
    """Timers on a clock that counts as the real one, and that the test moves."""

    def __init__(self):
        self.db, self.now, self.fired = Database(MEMORY), 0, []
        self.timers = Timers(self.db, SimpleNamespace(manual=False, now=lambda: self.now))
        self.timer = self.timers.kind("silence", lambda key, due: self.fired.append((key, due)))

    def hear(self, at, patience=10):
        self.now = at
        with self.db:
            self.timer.set("nf", at + patience, patience=patience)

    def fired_by(self, moment):
        self.now = moment
        while self.timers.fire_next():
            pass
        return self.fired


@pytest.fixture
def watch():
    watch = Watch()
    watch.hear(at=0)
    watch.hear(at=8)
    yield watch
    watch.db.close()


def test_a_renewed_timer_shows_and_keeps_its_later_time(watch):
    assert watch.timer.due("nf") == 18
    assert watch.fired_by(17.9) == []
    assert watch.fired_by(18) == [("nf", 18)]
    assert watch.timer.due("nf") is None


def test_a_pulse_stores_the_renewal(watch):
    watch.timers.pulse()
    assert watch.timers.next_due() == 18


def test_a_shorter_patience_replaces_a_renewal(watch):
    watch.hear(at=9, patience=2)
    assert watch.timer.due("nf") == 11
    assert watch.fired_by(30) == [("nf", 11)]


def test_a_cancelled_timer_is_not_brought_back_by_its_renewal(watch):
    with watch.db:
        watch.timer.cancel("nf")
    watch.timers.pulse()
    assert watch.fired_by(30) == []


def failing(db, *steps):
    with db:
        for step in steps:
            step()
        raise LookupError


def test_a_renewal_is_undone_with_its_transaction(watch):
    with pytest.raises(LookupError):
        failing(watch.db, lambda: watch.hear(at=9))
    assert watch.fired_by(30) == [("nf", 18)]


def test_the_size_of_a_collection_follows_rollbacks_and_a_wipe(watch):
    db = watch.db
    things = Store(db, Limits()).collection("things", lambda _: ["term"])

    def seen():
        return things.count(), things.has("term"), things.find("term")

    with pytest.raises(LookupError):
        failing(db, lambda: things.put("a", 1))
    assert seen() == (0, False, [])
    with db:
        things.put("a", 1)
        with pytest.raises(LookupError):
            failing(db, lambda: things.delete("a"))
    assert seen() == (1, True, [1])
    with db:
        db.wipe()
    assert seen() == (0, False, [])
