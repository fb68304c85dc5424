"""A monitoring request while it is being checked, with the checks that many rules share.

TS 29.122 clause 5.3.2.1.2.
"""

from collections.abc import Collection
from dataclasses import dataclass

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import Context, Member
from sbilab.scef.policy import ClientPolicy

_SUBSCRIPTION_CLAUSE = "TS 29.122 clause 5.3.2.1.2"


@dataclass(frozen=True, slots=True)
class IncomingRequest:
    """The checks change `body` in place, until it is the subscription that will be stored."""

    context: Context
    policy: ClientPolicy
    features: Feature
    body: Subscription

    @property
    def one_time(self) -> bool:
        return self.body.get("maximumNumberOfReports") == 1

    def require(self, what: str, *members: Member) -> None:
        """Refuses unless one of the members is present. `what` says what needs them."""
        if self.body.keys().isdisjoint(members):
            detail = f"{what} needs {' or '.join(members)}"
            places = map(pointer, members)
            raise Refusal(Cause.MANDATORY_IE_MISSING, detail, *places, clause=_SUBSCRIPTION_CLAUSE)

    def require_choice(self, what: str, member: Member, choices: Collection[str]) -> None:
        """Refuses unless the member is present and has one of these values."""
        self.require(what, member)
        if self.body[member] not in choices:
            detail = f"{what} takes {' or '.join(choices)}, not {quoted(self.body[member])}"
            raise Refusal(
                Cause.MANDATORY_IE_INCORRECT, detail, pointer(member), clause=_SUBSCRIPTION_CLAUSE
            )

    def require_one_time(self, what: str, clause: str) -> None:
        if not self.one_time:
            detail = f"{what} is reported once, so maximumNumberOfReports must be 1"
            raise Refusal(
                Cause.MANDATORY_IE_INCORRECT,
                detail,
                pointer("maximumNumberOfReports"),
                clause=clause,
            )

    def refuse_both(self, one: Member, other: Member) -> None:
        if one in self.body and other in self.body:
            raise breach(f"{one} and {other} exclude each other", one, other)

    def tolerate(self, detail: str, *members: Member) -> None:
        """Serves a breach of the standard with a warning, or under --strict refuses it."""
        self.context.runtime.findings.tolerate(breach(detail, *members))

    def ignore(self, detail: str, member: Member) -> None:
        """Tolerates a member that should not be there, and removes it."""
        if member in self.body:
            self.tolerate(detail, member)
            del self.body[member]


def breach(detail: str, *members: Member) -> Refusal:
    """The refusal for optional members that break the rules of table 5.3.2.1.2-1."""
    return Refusal(
        Cause.OPTIONAL_IE_INCORRECT, detail, *map(pointer, members), clause=_SUBSCRIPTION_CLAUSE
    )
