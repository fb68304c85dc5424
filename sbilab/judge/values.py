"""Checks one JSON value against its schema, and repairs it if the caller wants that."""

from collections.abc import Callable, Sequence
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.judge.handling import Handling
from sbilab.judge.repairs.records import Repair
from sbilab.judge.repairs.repairer import Repairer, findings_of
from sbilab.judge.repairs.table import Expendable
from sbilab.openapi.document import Document
from sbilab.openapi.schemas.validation import Direction
from sbilab.openapi.schemas.violations import MOST_VIOLATIONS, Violation, refusal_for

# In bytes. A larger value can have so many violations that listing them would stall the lab.
LARGEST_REPAIRED = 65_536


class ValueCheck:
    """`name` and `param` are given for a parameter: its own name, and that for `invalidParams`."""

    def __init__(
        self,
        document: Document,
        schema: Json,
        direction: Direction = "request",
        *,
        mocked: bool = False,
        name: str = "",
        param: str | None = None,
    ) -> None:
        self.validator = document.validator(schema, direction)
        self.shape = document.shapes.of(schema)
        self._param = param
        # Leaving out a part of a request would change what it asks for. A profile only describes.
        is_profile = self.shape is document.shapes.named("NFProfile")
        expendable: Expendable = "optional" if mocked else "details" if is_profile else "nothing"
        self._repairer = Repairer(self.validator, self.shape, document.named, expendable, name)

    def resolve(
        self,
        value: Any,
        violations: list[Violation],
        handling: Handling,
        refusal: Callable[[list[Violation]], Refusal] = refusal_for,
        earlier: Sequence[Repair] = (),
    ) -> tuple[Any, list[Repair]]:
        """Refuses a value that has violations, or returns it repaired, with the repairs.

        What was repaired `earlier` has had its finding, and is repaired again without one.
        """
        if handling.repairs == "none" and not earlier:
            handling.refuse(refusal(violations))
            return value, []
        repaired = self._repairer.repair(value)
        if repaired.remaining:
            # What cannot be repaired comes first, since it decides.
            ordered = repaired.remaining if handling.repairs == "make" else []
            handling.refuse(refusal([*dict.fromkeys([*ordered, *violations])][:MOST_VIOLATIONS]))
            return value, []
        known = {_identity(repair) for repair in earlier}
        if new := [step for step in repaired.steps if _identity(step.repair) not in known]:
            breach = refusal([step.violation for step in new] if earlier else violations)
            if not handling.excuses(breach, list(findings_of(new, self._param))):
                return value, []
        return repaired.value, repaired.repairs


def _identity(repair: Repair) -> str:
    """Without the positions in arrays, which a patch can shift."""
    return repr(([key for key in repair["path"] if isinstance(key, str)], repair.get("sent")))
