"""Tells the slips of a JSON Patch from those that its resource had before."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from sbilab.common.refusal import pointer
from sbilab.judge.repairs.records import Repair, is_empty
from sbilab.judge.repairs.repairer import Step, in_document_order


class Patch(NamedTuple):
    # The JSON Pointers that it wrote to.
    written: Sequence[str]
    # The repairs that the resource needed before. They have had their findings.
    earlier: Sequence[Repair]

    def new_steps(self, steps: Sequence[Step]) -> list[Step]:
        known, new = Counter(map(_identity, self.earlier)), []
        for step in sorted(steps, key=lambda one: in_document_order(one.violation.path)):
            known[_identity(step.repair)] -= 1
            if known[_identity(step.repair)] < 0:
                new.append(step)
        return new

    def erases(self, repair: Repair) -> bool:
        """Whether it would leave out what the resource had, though the patch did not ask for that.

        That is so for a list that the patch has emptied, and for an invalid new value.
        """
        if "value" in repair:
            return False
        place = pointer(*repair["path"]).split("/")
        for written in (one.split("/") for one in self.written):
            is_within = all(a in (b, "-") for a, b in zip(written, place, strict=False))
            depth = len(place) - len(written)
            if is_within and (depth > 0 or (depth == 0 and is_empty(repair["sent"]))):
                return False
        return True


def _identity(repair: Repair) -> str:
    """Without the rest of its path, which a patch can change."""
    name = next((key for key in reversed(repair["path"]) if isinstance(key, str)), "")
    return repr((name, repair.get("sent")))
