"""Durable timers on the lab's clock."""

import asyncio
import contextlib
import logging
import math
import time
from collections.abc import Callable
from functools import partial

from sbilab.runtime.clock import Clock
from sbilab.runtime.journal.entries import TimerEffect
from sbilab.runtime.store.database import Database, StoreError

log = logging.getLogger("sbilab")

Action = Callable[[str, float], TimerEffect | list[TimerEffect] | None]

# The loop wakes at least this often, in seconds, because the wall clock may jump, the store may
# recover, or another replica may die and leave its timers.
_LONGEST_SLEEP = 1.0
# If no replica has recorded for this long that it is alive, clients could not reach the lab.
_OUTAGE_SECONDS = 2.5
# The row of `meta` with that time. Its name is part of the store's format.
_LAST_ALIVE_KEY = "last pulse"


class _Renewals:
    """Keeps in memory the new due times of timers that wait for a client, to write them together.

    This way most heartbeats write nothing. A crash loses nothing that matters, because a start on
    the real clock restarts all such timers anyway.
    """

    def __init__(self, db: Database, clock: Clock) -> None:
        self._db = db
        # With replicas or a manual clock, a start does not restart these timers, so each renewal
        # has to be written at once.
        self._may_defer = not (db.shared or clock.manual)
        self._pending: dict[tuple[str, str], tuple[float, float]] = {}

    def defer(self, kind: str, key: str, due: float, client_timeout: float) -> bool:
        """Defers the write and returns True, if that timer is running with the same timeout."""
        query = "SELECT 1 FROM timers WHERE kind = ? AND key = ? AND patience = ? AND due <= ?"
        if not (self._may_defer and self._db.read(query, (kind, key, client_timeout, due))):
            return False
        self._db.after_commit(
            partial(self._pending.__setitem__, (kind, key), (due, client_timeout))
        )
        return True

    def due(self, kind: str, key: str, client_timeout: float | None) -> float:
        due, renewed_with = self._pending.get((kind, key), (-math.inf, None))
        return due if renewed_with == client_timeout else -math.inf

    def flush(self) -> None:
        if not self._pending:
            return
        with self._db:
            for (kind, key), (due, client_timeout) in self._pending.items():
                # The conditions leave alone a timer that has been set again meanwhile.
                self._db.write(
                    "UPDATE timers SET due = ?"
                    " WHERE kind = ? AND key = ? AND patience = ? AND due < ?",
                    (due, kind, key, client_timeout, due),
                )
        self._pending.clear()


class Timer:
    """The timers of one kind, at most one for each key. Changes need a transaction."""

    def __init__(
        self, db: Database, kind: str, wake_if_sooner: Callable[[float], None], renewals: _Renewals
    ) -> None:
        self._db = db
        self._kind = kind
        self._wake_if_sooner = wake_if_sooner
        self._renewals = renewals

    def set(self, key: str, due: float, *, client_timeout: float | None = None) -> None:
        """Sets or moves the timer of `key`.

        Give `client_timeout`, in seconds, if the timer waits for a client. A client cannot
        reach a lab that is down, so after an outage the timer waits that long again.
        """
        due, client_timeout = float(due), client_timeout and float(client_timeout)
        if client_timeout and self._renewals.defer(self._kind, key, due, client_timeout):
            return
        self.cancel(key)
        self._db.write(
            "INSERT INTO timers (kind, key, due, patience) VALUES (?, ?, ?, ?)",
            (self._kind, key, due, client_timeout),
        )
        self._wake_if_sooner(due)

    def cancel(self, key: str) -> None:
        self._db.write("DELETE FROM timers WHERE kind = ? AND key = ?", (self._kind, key))

    def due(self, key: str) -> float | None:
        query = "SELECT due, patience FROM timers WHERE kind = ? AND key = ?"
        for due, client_timeout in self._db.read(query, (self._kind, key)):
            return max(float(due), self._renewals.due(self._kind, key, client_timeout))
        return None


class Timers:
    def __init__(
        self, db: Database, clock: Clock, on_effect: Callable[[TimerEffect], None] = lambda _: None
    ) -> None:
        self._db = db
        self._clock = clock
        self._on_effect = on_effect
        self._actions: dict[str, Action] = {}
        self._asleep_until = -math.inf
        self._wake = asyncio.Event()
        self._last_alive = -math.inf
        self._renewals = _Renewals(db, clock)

    def kind(self, name: str, action: Action) -> Timer:
        """Registers a kind of timer. Its name is part of the store's format.

        `action(key, due)` runs once for each timer, in a transaction. Timers fire by due time.
        Those with the same time fire in the order in which they were set.

        An action that changes or ends a client's resource returns that effect, for the journal.
        If it has several effects, it returns a list.
        """
        self._actions[name] = action
        return Timer(self._db, name, self._wake_if_sooner, self._renewals)

    def due(self, kind: str, key: str) -> float | None:
        return Timer(self._db, kind, self._wake_if_sooner, self._renewals).due(key)

    def next_due(self) -> float:
        [(due,)] = self._db.read("SELECT min(due) FROM timers")
        return math.inf if due is None else float(due)

    def fire_next(self) -> bool:
        """Fires the earliest timer, if it is due."""
        if self.next_due() > self._clock.now():
            return False
        self._renewals.flush()
        with self._db:
            # Read again: another replica may have fired it before our transaction began.
            fired = self._db.write(
                "DELETE FROM timers WHERE id ="
                " (SELECT id FROM timers WHERE due <= ? ORDER BY due, id LIMIT 1)"
                " RETURNING kind, key, due",
                (self._clock.now(),),
            )
            for kind, key, due in fired:
                self._fire(kind, key, float(due))
        return True

    def record_alive(self, *, starting: bool = False) -> None:
        """Records that the lab is alive. After an outage, restarts the clients' timeouts."""
        now = time.time()
        if self._clock.manual or 0 <= now - self._last_alive < _LONGEST_SLEEP / 2:
            return
        self._renewals.flush()
        with self._db:
            gap = now - float(self._db.meta(_LAST_ALIVE_KEY) or now)
            if gap > _OUTAGE_SECONDS or (starting and not self._db.shared):
                self._db.write(
                    "UPDATE timers SET due = ? + patience WHERE due < ? + patience", (now, now)
                )
            self._db.set_meta(_LAST_ALIVE_KEY, repr(now))
        self._last_alive = now

    async def run(self) -> None:
        failing = False
        while True:
            delay = _LONGEST_SLEEP
            try:
                self.record_alive()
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
                effects = self._actions[kind](key, due) or []
            for effect in effects if isinstance(effects, list) else [effects]:
                self._db.after_commit(partial(self._on_effect, effect))
        except StoreError:
            raise
        except Exception:
            # The timer is dropped. Otherwise it would fail again at once and block later timers.
            log.exception("timer %s for %r failed and is dropped", kind, key)

    def _wake_if_sooner(self, due: float) -> None:
        if due <= self._asleep_until:
            self._wake.set()
