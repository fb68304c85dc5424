"""Durable timers on the lab's clock."""

import asyncio
import contextlib
import logging
import math
import time
from collections.abc import Callable
from functools import partial

from sbilab.runtime.clock import Clock
from sbilab.runtime.store.database import Database, StoreError

log = logging.getLogger("sbilab")

# The wall clock can be stepped, a store can recover and a replica can die: look this often.
_LONGEST_SLEEP = 1.0
# With no pulse for this long, no replica was serving, or the store was away.
_OUTAGE = 2.5
_PULSE = "last pulse"


class _Renewals:
    """Later due times of timers with patience, which are stored together at the next pulse.

    Most heartbeats then write nothing. A crash loses nothing that matters, because a start on the
    real clock gives all such timers their time afresh.
    """

    def __init__(self, db: Database, clock: Clock) -> None:
        self._db = db
        # Replicas and a manual clock outlast this process, so there each renewal is stored at once.
        self._may_defer = not (db.shared or clock.manual)
        self._pending: dict[tuple[str, str], tuple[float, float]] = {}

    def defer(self, kind: str, key: str, due: float, patience: float) -> bool:
        """False unless that timer is already running with this patience."""
        query = "SELECT 1 FROM timers WHERE kind = ? AND key = ? AND patience = ? AND due <= ?"
        if not (self._may_defer and self._db.read(query, (kind, key, patience, due))):
            return False
        self._db.after_commit(partial(self._pending.__setitem__, (kind, key), (due, patience)))
        return True

    def due(self, kind: str, key: str, patience: float | None) -> float:
        due, renewed_with = self._pending.get((kind, key), (-math.inf, None))
        return due if renewed_with == patience else -math.inf

    def store(self) -> None:
        if not self._pending:
            return
        with self._db:
            for (kind, key), (due, patience) in self._pending.items():
                # The conditions spare a timer that has been set anew meanwhile.
                self._db.write(
                    "UPDATE timers SET due = ?"
                    " WHERE kind = ? AND key = ? AND patience = ? AND due < ?",
                    (due, kind, key, patience, due),
                )
        self._pending.clear()


class Timer:
    """The timers of one kind, at most one for each key. Changes need a transaction."""

    def __init__(
        self, db: Database, kind: str, expect: Callable[[float], None], renewals: _Renewals
    ) -> None:
        self._db = db
        self._kind = kind
        self._expect = expect
        self._renewals = renewals

    def set(self, key: str, due: float, *, patience: float | None = None) -> None:
        """`patience` is for a timer that waits for a client, which cannot reach a lab that is down.

        After an outage, such a timer waits that many seconds afresh.
        """
        due, patience = float(due), patience and float(patience)
        if patience and self._renewals.defer(self._kind, key, due, patience):
            return
        self.cancel(key)
        self._db.write(
            "INSERT INTO timers (kind, key, due, patience) VALUES (?, ?, ?, ?)",
            (self._kind, key, due, patience),
        )
        self._expect(due)

    def cancel(self, key: str) -> None:
        self._db.write("DELETE FROM timers WHERE kind = ? AND key = ?", (self._kind, key))

    def due(self, key: str) -> float | None:
        query = "SELECT due, patience FROM timers WHERE kind = ? AND key = ?"
        for due, patience in self._db.read(query, (self._kind, key)):
            return max(float(due), self._renewals.due(self._kind, key, patience))
        return None


class Timers:
    def __init__(self, db: Database, clock: Clock) -> None:
        self._db = db
        self._clock = clock
        self._actions: dict[str, Callable[[str, float], None]] = {}
        self._asleep_until = -math.inf
        self._wake = asyncio.Event()
        self._last_pulse = -math.inf
        self._renewals = _Renewals(db, clock)

    def kind(self, name: str, action: Callable[[str, float], None]) -> Timer:
        """`action(key, due)` runs once, in a transaction. The name is part of the store's format.

        Timers fire by due time, and in the order they were set where that is equal.
        """
        self._actions[name] = action
        return Timer(self._db, name, self._expect, self._renewals)

    def due(self, kind: str, key: str) -> float | None:
        return Timer(self._db, kind, self._expect, self._renewals).due(key)

    def next_due(self) -> float:
        [(due,)] = self._db.read("SELECT min(due) FROM timers")
        return math.inf if due is None else float(due)

    def fire_next(self) -> bool:
        """Fires the earliest timer, if it is due."""
        if self.next_due() > self._clock.now():
            return False
        self._renewals.store()
        with self._db:
            # Read again: another replica may have fired it before our transaction began.
            taken = self._db.write(
                "DELETE FROM timers WHERE id ="
                " (SELECT id FROM timers WHERE due <= ? ORDER BY due, id LIMIT 1)"
                " RETURNING kind, key, due",
                (self._clock.now(),),
            )
            for kind, key, due in taken:
                self._fire(kind, key, float(due))
        return True

    def pulse(self, *, starting: bool = False) -> None:
        """Notes that the lab is up. If it was not, clients get their time afresh."""
        now = time.time()
        if self._clock.manual or 0 <= now - self._last_pulse < _LONGEST_SLEEP / 2:
            return
        self._renewals.store()
        with self._db:
            gap = now - float(self._db.meta(_PULSE) or now)
            if gap > _OUTAGE or (starting and not self._db.shared):
                self._db.write(
                    "UPDATE timers SET due = ? + patience WHERE due < ? + patience", (now, now)
                )
            self._db.set_meta(_PULSE, repr(now))
        self._last_pulse = now

    async def run(self) -> None:
        failing = False
        while True:
            delay = _LONGEST_SLEEP
            try:
                self.pulse()
                if self.fire_next():
                    await asyncio.sleep(0)  # lets requests in between timers
                    continue
                if not self._clock.manual:
                    delay = min(max(self.next_due() - self._clock.now(), 0.001), delay)
                failing = False
            except StoreError as error:
                if not failing:
                    log.error("timers wait for the store: %s", error)
                failing = True
            self._asleep_until = math.inf if self._clock.manual else time.time() + delay
            self._wake.clear()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(delay):
                    await self._wake.wait()

    def _fire(self, kind: str, key: str, due: float) -> None:
        try:
            with self._db:
                self._actions[kind](key, due)
        except StoreError:
            raise
        except Exception:
            # Kept, it would fail again at once and starve every later timer.
            log.exception("timer %s for %r failed and is dropped", kind, key)

    def _expect(self, due: float) -> None:
        if due <= self._asleep_until:
            self._wake.set()
