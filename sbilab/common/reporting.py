"""When a subscription ends: after a number of reports, or at a time."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from sbilab.common.times import format_time, parse_time


@dataclass(frozen=True, slots=True)
class Tally:
    """Counts reports against a limit that applies to each subject, such as each UE of a group.

    `sent` is updated in place, so it can be a member of the stored subscription.
    """

    limit: int | None
    sent: dict[str, int]

    def take(self, subject: str = "") -> bool:
        """Counts one report, unless the subject has used up its reports."""
        if not self.allows(subject):
            return False
        if self.limit is not None:
            self.sent[subject] = self.sent.get(subject, 0) + 1
        return True

    def allows(self, subject: str = "") -> bool:
        return self.limit is None or self.sent.get(subject, 0) < self.limit

    def exhausted(self, subjects: Iterable[str] = ("",)) -> bool:
        return self.limit is not None and not any(map(self.allows, subjects))


class Expiry(NamedTuple):
    at: float
    text: str


def grant_expiry(requested: str | None, now: float, longest: float) -> Expiry:
    """The requested time, spelt as it came, or else the latest that policy allows."""
    latest = now + longest
    if requested is not None and (at := parse_time(requested)) <= latest:
        return Expiry(at, requested)
    return Expiry(latest, format_time(latest))
