"""What the caller of a check wants done with each kind of thing that it finds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from sbilab.common.refusal import Refusal
from sbilab.judge.findings import Finding, OnBreach, stop_at
from sbilab.judge.repairs.records import Repair


@dataclass(frozen=True, slots=True)
class Handling:
    # Takes a breach for which a server refuses the message.
    refuse: OnBreach = stop_at
    # Takes a breach that a server can serve as it is.
    tolerate: OnBreach = lambda breach: None
    # Takes notes, and the findings of repairs. Without it, nothing is noted.
    record: Callable[[Finding], None] | None = None
    # With "offer", a refusal names --tolerant if a repair would do. With "make", it is made.
    repairs: Literal["none", "offer", "make"] = "none"
    # Takes the repairs that were made to a request's body.
    keep: Callable[[Sequence[Repair]], None] = lambda repairs: None

    def excuses(self, breach: Refusal, findings: Sequence[Finding]) -> bool:
        """Call it for a breach that can be repaired. True if the repair is to be made."""
        if self.repairs != "make":
            self.refuse(offering_repair(breach) if self.repairs == "offer" else breach)
            return False
        if self.record is not None:
            for finding in findings:
                self.record(finding)
        return True


def offering_repair(breach: Refusal) -> Refusal:
    breach.detail += "; --tolerant would serve this"
    return breach


def excused(breach: Refusal, served_as: str) -> Finding:
    """The finding for a breach that only --tolerant serves. `served_as` says how."""
    finding = Finding.of(breach)
    return finding._replace(level="error", detail=f"{finding.detail}; {served_as}")
