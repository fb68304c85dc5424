"""How a case can end."""

from dataclasses import dataclass, field
from enum import StrEnum

from sbilab.conformance.exchange import Exchange

# An exchange, or a sentence on what else was done.
Step = Exchange | str


class Obligation(StrEnum):
    SHALL = "shall"
    SHOULD = "should"


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    WARNED = "warned"
    SKIPPED = "skipped"
    BLOCKED = "blocked"


class Breach(Exception):
    """The server did not do what a clause says. Without a level, it is the case's own rule."""

    def __init__(
        self,
        expected: str,
        got: str,
        evidence: Exchange | None,
        level: Obligation | None = None,
        clause: str | None = None,
    ) -> None:
        super().__init__(f"expected {expected}; got {got}")
        self.expected = expected
        self.got = got
        self.evidence = evidence
        self.level = level
        self.clause = clause


class Skip(Exception):
    """The case does not apply to this server."""


class Blocked(Exception):
    """The case applies, but something that is no breach kept it from a verdict."""


class Interrupted(BaseException):
    """The user wants the run to end."""


@dataclass
class CaseResult:
    id: str
    title: str
    clause: str
    level: Obligation
    outcome: Outcome = Outcome.PASSED
    reason: str | None = None
    breaches: list[Breach] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    seconds: float = 0
    # It waited for a timer of the server.
    timed: bool = False
    known: bool = False

    @property
    def is_schema_result(self) -> bool:
        """Whether it is about the form of the messages of all cases, and is no case itself."""
        return self.id.split(".")[1] == "schema"

    def add(self, breach: Breach) -> None:
        self.breaches.append(breach)
        failed = Obligation.SHALL in (one.level or self.level for one in self.breaches)
        self.outcome = Outcome.FAILED if failed else Outcome.WARNED
