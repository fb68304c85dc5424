"""Checks one JSON value against its schema, and repairs it if the caller wants that."""

from collections.abc import Callable
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.judge.handling import Handling
from sbilab.judge.repairs.patches import Patch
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
        is_merge_patch: bool = False,
    ) -> None:
        self.validator = document.validator(schema, direction)
        self.shape = document.shapes.of(schema)
        self._param = param
        # Leaving out a part of a request would change what it asks for. A profile only describes.
        is_profile = self.shape is document.shapes.named("NFProfile")
        expendable: Expendable = "optional" if mocked else "details" if is_profile else "nothing"
        self._repairer = Repairer(
            self.validator, self.shape, document.named, expendable, name, is_merge_patch
        )

    def resolve(
        self,
        value: Any,
        violations: list[Violation],
        handling: Handling,
        refusal: Callable[[list[Violation]], Refusal] = refusal_for,
        patch: Patch | None = None,
    ) -> tuple[Any, list[Repair]]:
        """Refuses a value that has violations, or returns it repaired, with the repairs."""
        if handling.repairs == "none" and not (patch and patch.earlier):
            handling.refuse(refusal(violations))
            return value, []
        repaired = self._repairer.repair(value)
        new, remaining = repaired.steps, repaired.remaining
        if patch is not None:
            new = patch.new_steps(repaired.steps)
            violations = [step.violation for step in new] + remaining or violations
            remaining = remaining or [step.violation for step in new if patch.erases(step.repair)]
        if remaining:
            # What cannot be repaired comes first, since it decides.
            ordered = remaining if handling.repairs == "make" else []
            handling.refuse(refusal([*dict.fromkeys([*ordered, *violations])][:MOST_VIOLATIONS]))
            return value, []
        if new:
            breach = refusal(violations[:MOST_VIOLATIONS])
            if not handling.excuses(breach, list(findings_of(new, self._param))):
                return value, []
        return repaired.value, repaired.repairs
