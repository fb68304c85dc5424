"""A monitoring request while it is being checked."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.runtime.runtime import Runtime
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.policy import ScefPolicy, Terms

_DATA_TYPE = "TS 29.122 clause 5.3.2.1.2"


@dataclass(frozen=True, slots=True)
class Context:
    runtime: Runtime
    network: Network
    policy: ScefPolicy


@dataclass(slots=True)
class Draft:
    """The checks change `request` in place, into the subscription as it is applied."""

    context: Context
    terms: Terms
    features: Feature
    request: dict[str, Any]
    # The one UE that it names, once the checks have found it.
    ue: Ue | None = None

    @property
    def one_time(self) -> bool:
        return self.request.get("maximumNumberOfReports") == 1

    def require(self, what: str, *members: str) -> None:
        """`what` needs at least one of the members."""
        if self.request.keys().isdisjoint(members):
            detail = f"{what} needs {' or '.join(members)}"
            places = map(pointer, members)
            raise Refusal(Cause.MANDATORY_IE_MISSING, detail, *places, clause=_DATA_TYPE)

    def require_choice(self, what: str, member: str, choices: Collection[str]) -> None:
        self.require(what, member)
        if self.request[member] not in choices:
            detail = f"{what} takes {' or '.join(choices)}, not {quoted(self.request[member])}"
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, pointer(member), clause=_DATA_TYPE)

    def require_one_time(self, what: str, clause: str) -> None:
        if not self.one_time:
            detail = f"{what} is reported once, so maximumNumberOfReports must be 1"
            raise Refusal(
                Cause.MANDATORY_IE_INCORRECT,
                detail,
                pointer("maximumNumberOfReports"),
                clause=clause,
            )

    def refuse_both(self, one: str, other: str) -> None:
        if one in self.request and other in self.request:
            raise breach(f"{one} and {other} exclude each other", one, other)

    def tolerate(self, detail: str, *members: str) -> None:
        self.context.runtime.tolerate(breach(detail, *members))

    def ignore(self, detail: str, member: str) -> None:
        """Leaves out a member that should not be there."""
        if member in self.request:
            self.tolerate(detail, member)
            del self.request[member]


def breach(detail: str, *members: str) -> Refusal:
    return Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *map(pointer, members), clause=_DATA_TYPE)
