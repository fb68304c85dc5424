"""The lab's time, in seconds since the epoch."""

import contextlib
import time

from sbilab.runtime.store.database import Database, StoreError

_META_KEY = "manual clock"


class Clock:
    """The wall time, or a manual time that moves only when told and survives a restart."""

    def __init__(self, db: Database, *, manual: bool) -> None:
        self._db = db
        self.manual = manual
        with db:
            self._now = float(db.meta(_META_KEY) or int(time.time()))
            db.set_meta(_META_KEY, repr(self._now) if manual else "")

    def now(self) -> float:
        if not self.manual:
            return time.time_ns() // 1_000_000 / 1000
        if self._db.shared:
            # While the store is unreachable nobody can move the clock, so the last value holds.
            with contextlib.suppress(StoreError):
                self._now = float(self._db.meta(_META_KEY) or self._now)
        return self._now

    def move_to(self, moment: float) -> None:
        """Moves a manual clock, but never backwards: another replica may have moved it further."""
        with self._db:
            moment = max(moment, self.now())
            self._db.set_meta(_META_KEY, repr(moment))
        self._now = moment

    def reset(self) -> None:
        if self.manual:
            moment = float(int(time.time()))
            self._db.set_meta(_META_KEY, repr(moment))
            self._now = moment
