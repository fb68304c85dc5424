"""Durable timers on the lab's clock."""

import asyncio
import contextlib
import logging
import math
from collections.abc import Callable

from sbilab.runtime.clock import Clock
from sbilab.runtime.database import Database, StoreError

log = logging.getLogger("sbilab")

# The wall clock can be stepped, and a failed store can recover: look again at least this often.
_LONGEST_SLEEP = 1.0


class Timer:
    """The timers of one kind, at most one for each key. Changes need a transaction."""

    def __init__(self, db: Database, kind: str, expect: Callable[[float], None]) -> None:
        self._db = db
        self._kind = kind
        self._expect = expect

    def set(self, key: str, due: float) -> None:
        self._db.write(
            "REPLACE INTO timers (kind, key, due) VALUES (?, ?, ?)", (self._kind, key, float(due))
        )
        self._expect(due)

    def cancel(self, key: str) -> None:
        self._db.write("DELETE FROM timers WHERE kind = ? AND key = ?", (self._kind, key))

    def due(self, key: str) -> float | None:
        row = self._db.read(
            "SELECT due FROM timers WHERE kind = ? AND key = ?", (self._kind, key)
        ).fetchone()
        return None if row is None else float(row[0])


class Timers:
    def __init__(self, db: Database, clock: Clock) -> None:
        self._db = db
        self._clock = clock
        self._actions: dict[str, Callable[[str, float], None]] = {}
        self._asleep_until = -math.inf
        self._wake = asyncio.Event()

    def kind(self, name: str, action: Callable[[str, float], None]) -> Timer:
        """`action(key, due)` runs once, in a transaction. The name is part of the store's format.

        Timers fire by due time, and in the order they were set where that is equal.
        """
        self._actions[name] = action
        return Timer(self._db, name, self._expect)

    def next_due(self) -> float:
        [(due,)] = self._db.read("SELECT min(due) FROM timers")
        return math.inf if due is None else float(due)

    def fire_next(self) -> bool:
        """Fires the earliest timer, if it is due."""
        row = self._db.read(
            "SELECT id, kind, key, due FROM timers WHERE due <= ? ORDER BY due, id LIMIT 1",
            (self._clock.now(),),
        ).fetchone()
        if row is None:
            return False
        number, kind, key, due = row
        with self._db:
            self._db.write("DELETE FROM timers WHERE id = ?", (number,))
            try:
                with self._db:
                    self._actions[kind](key, due)
            except StoreError:
                raise
            except Exception:
                # Kept, it would fail again at once and starve every later timer.
                log.exception("timer %s for %r failed and is dropped", kind, key)
        return True

    async def run(self) -> None:
        while True:
            try:
                while self.fire_next():  # noqa: ASYNC110 (lets requests in between timers)
                    await asyncio.sleep(0)
                delay = (
                    _LONGEST_SLEEP if self._clock.manual else self.next_due() - self._clock.now()
                )
            except StoreError as error:
                log.error("timers wait for the store: %s", error)
                delay = _LONGEST_SLEEP
            delay = min(max(delay, 0.001), _LONGEST_SLEEP)
            self._asleep_until = self._clock.now() + (0 if self._clock.manual else delay)
            self._wake.clear()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(delay):
                    await self._wake.wait()

    def _expect(self, due: float) -> None:
        if due <= self._asleep_until or due <= self._clock.now():
            self._wake.set()
