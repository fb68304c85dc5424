"""The lab's time, in seconds since the epoch."""

import contextlib
import time

from sbilab.runtime.store.database import Database, StoreError

_SAVED = "manual clock"


class Clock:
    """The wall time, or a manual time that stands still until it is moved, even over a restart."""

    def __init__(self, db: Database, *, manual: bool) -> None:
        self._db = db
        self.manual = manual
        with db:
            self._now = float(db.meta(_SAVED) or int(time.time()))
            db.set_meta(_SAVED, repr(self._now) if manual else "")

    def now(self) -> float:
        if not self.manual:
            return time.time_ns() // 1_000_000 / 1000
        if self._db.shared:
            # While the store is away nobody can move the clock, so the last reading holds.
            with contextlib.suppress(StoreError):
                self._now = float(self._db.meta(_SAVED) or self._now)
        return self._now

    def move_to(self, moment: float) -> None:
        """Never backwards: another replica may have gone further meanwhile."""
        with self._db:
            moment = max(moment, self.now())
            self._db.set_meta(_SAVED, repr(moment))
        self._now = moment

    def reset(self) -> None:
        if self.manual:
            moment = float(int(time.time()))
            self._db.set_meta(_SAVED, repr(moment))
            self._now = moment
