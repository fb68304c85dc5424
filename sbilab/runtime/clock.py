"""The lab's time, in seconds since the epoch."""

import time

from sbilab.runtime.database import Database

_SAVED = "manual clock"


class Clock:
    """The wall time, or a manual time that stands still until it is moved."""

    def __init__(self, db: Database, *, manual: bool) -> None:
        self._db = db
        self.manual = manual
        # Stored timers and expiries may lie ahead of the wall, so a restart never goes back.
        self._now = max(float(int(time.time())), float(db.meta(_SAVED) or 0))

    def now(self) -> float:
        return self._now if self.manual else round(time.time(), 3)

    def move_to(self, moment: float) -> None:
        with self._db:
            self._db.set_meta(_SAVED, repr(moment))
        self._now = moment

    def reset(self) -> None:
        self.move_to(float(int(time.time())))
