"""One entry of a result, with what decides whether it is reported."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from sbilab.common.jsontext import Json


@dataclass(frozen=True, slots=True)
class Finding:
    entry: Json
    # What it is about, such as one NF. A subject crosses a threshold.
    subject: str = ""
    # For each threshold, by a label: whether the value is at or above it.
    reached: Mapping[str, bool] = field(default_factory=dict)
    # Names of the input behind it, where thresholds do not tell all. A new name is an event.
    news: Collection[str] = ()
    # There is data but nothing to tell, unless a threshold has just been crossed.
    quiet: bool = False
    # The lower value is the worse, as with throughput.
    falling: bool = False

    def marks(self) -> set[str]:
        """What to remember in order to see the next change."""
        names = [*(label for label, reached in self.reached.items() if reached), *self.news]
        return {f"{self.subject} {name}" for name in names}

    def is_event(self, remembered: Collection[str], direction: str) -> bool:
        """Upward is old < threshold <= new, and downward is new < threshold <= old."""
        for label, reached in self.reached.items():
            crossed = reached != (f"{self.subject} {label}" in remembered)
            if crossed and direction != ("DESCENDING" if reached else "ASCENDING"):
                return True
        return not self.quiet and any(f"{self.subject} {n}" not in remembered for n in self.news)

    def meets(self, direction: str) -> bool:
        """Whether it lies beyond a threshold, for a period in which it cannot be seen to cross."""
        if not self.reached:
            return not self.quiet
        wanted = {"ASCENDING": True, "DESCENDING": False}.get(direction, not self.falling)
        return wanted in self.reached.values()
