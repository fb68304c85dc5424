"""Applies the table of repairs to a value until it fits its schema."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sbilab.common.jsontext import clone
from sbilab.common.refusal import Cause, pointer
from sbilab.judge.findings import Finding
from sbilab.judge.repairs.records import Repair, place_in
from sbilab.judge.repairs.table import (
    REPAIRS,
    Expendable,
    Member,
    Outcome,
    Row,
    Site,
    still_invalid,
)
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import Validator
from sbilab.openapi.schemas.violations import Path, Violation, shown

# These bound the time that one request can take.
MOST_REPAIRS = 1_000
_MOST_ROUNDS = 10


class Step(NamedTuple):
    row: Row
    violation: Violation
    repair: Repair


@dataclass
class Repaired:
    value: Any
    steps: list[Step] = field(default_factory=list)
    # The violations that no row repairs. If there are any, `value` is of no use.
    remaining: list[Violation] = field(default_factory=list)

    @property
    def repairs(self) -> list[Repair]:
        return [step.repair for step in self.steps]


@dataclass(frozen=True, slots=True)
class Repairer:
    validator: Validator
    shape: Shape
    schema_names: Container[str]
    expendable: Expendable = "nothing"
    # Of the parameter, if the value is one.
    name: str = ""
    # In a merge patch, null asks for a removal, so it cannot be left out.
    is_merge_patch: bool = False

    def repair(self, sent: Any) -> Repaired:
        """Works on a copy, in rounds, because one repair can uncover the need for the next."""
        holder, steps = [clone(sent)], list[Step]()
        for _ in range(_MOST_ROUNDS):
            violations = self.validator.violations(holder[0], most=MOST_REPAIRS + 1)
            if len(violations) + len(steps) > MOST_REPAIRS:
                break
            made, kept, remaining = self._round(holder, violations, steps)
            steps += made
            if not made:
                return Repaired(holder[0], steps + kept, _as_sent(remaining, steps))
        return Repaired(sent, [], self.validator.violations(sent))

    def _round(
        self, holder: list[Any], violations: list[Violation], earlier: list[Step]
    ) -> tuple[list[Step], list[Step], list[Violation]]:
        """The repairs that were made, the values that stay as they are, and what is left."""
        made, kept, remaining = list[Step](), dict[Path, Step](), list[Violation]()
        touched: set[Path] = set()
        # An object that is empty only because its members were invalid was not meant to be empty.
        spoilt = {one.violation.path[:-1] for one in earlier if one.row.meant is still_invalid}
        emptied = {(*one.repair["path"][:-1],) for one in earlier if "value" not in one.repair}
        # From the end and from the inside, so that no change moves the place of a later one.
        for violation in sorted(
            violations, key=lambda one: in_document_order(one.path), reverse=True
        ):
            lacks_one = violation.missing and len(violation.expected) == 1
            path = violation.path[:-1] if lacks_one else violation.path
            if path in touched:
                continue
            site = self._site(holder[0], violation, path, bool(path) and path not in spoilt)
            site = site._replace(was_emptied=path in emptied)
            results = ((row, row.meant(site)) for row in REPAIRS)
            row, meant = next((one for one in results if one[1] is not None), (None, None))
            if row is None:
                remaining.append(violation)
            elif meant is Outcome.KEPT:
                repair: Repair = {"path": list(path), "sent": site.value, "value": site.value}
                kept[path] = Step(row, violation, repair)
            else:
                if isinstance(meant, Member):
                    site.value.pop(meant.replaces, None)
                    path, meant = (*path, meant.name), meant.value
                made.append(Step(row, violation, _change(holder, path, meant, row)))
                touched.update(path[:length] for length in range(len(path) + 1))
        return made, [*kept.values()][::-1], remaining[::-1]

    def _site(self, root: Any, violation: Violation, path: Path, may_go: bool) -> Site:
        value = root
        for key in path:
            value = value[key]
        name = next((key for key in reversed(path) if isinstance(key, str)), self.name)
        shape = self.shape.at(path)
        may_go &= not (self.is_merge_patch and value is None)
        return Site(
            violation, value, name, may_go, False, shape, self.schema_names, self.expendable
        )


def findings_of(steps: Sequence[Step], param: str | None = None) -> Iterator[Finding]:
    """An error for each row that was used. `param` names a value that is not the body."""
    by_row: dict[Row, dict[str, str]] = {}
    for row, violation, repair in steps:
        where = pointer(*repair["path"])
        reason = f"{violation.reason}; {_outcome(repair)}"
        if param is not None:
            where, reason = param, f"{where} {reason}".strip()
        by_row.setdefault(row, {}).setdefault(where, reason)
    for row, reasons in by_row.items():
        finding = Finding.about("error", row.detail, dict(sorted(reasons.items())))
        yield finding._replace(cause=Cause.INVALID_MSG_FORMAT, status=400)


def _outcome(repair: Repair) -> str:
    if "value" not in repair:
        return "it was left out"
    if repair["value"] is repair.get("sent"):
        return "it was kept"
    if isinstance(repair["value"], dict | list):
        return "it was repaired" if "sent" in repair else "it was added"
    return f"it was read as {shown(repair['value'], tuple(repair['path']))}"


def _change(holder: list[Any], path: Path, meant: Any, row: Row) -> Repair:
    parent, key = place_in(holder, path)
    repair: Repair = {"path": list(path)}
    if isinstance(parent, list) or key in parent:
        repair["sent"] = clone(parent[key])
    if meant is Outcome.LEFT_OUT:
        del parent[key]
        return repair
    parent[key], repair["value"] = clone(meant), clone(meant)
    if row.give_back and path and isinstance(repair.get("sent"), str):
        repair["giveBack"] = True
    return repair


def _as_sent(remaining: list[Violation], steps: list[Step]) -> list[Violation]:
    """Where a repair came to nothing, the sender is told of the value that it sent."""
    in_place = [step.violation for step in steps if [*step.violation.path] == step.repair["path"]]
    first = {violation.path: violation for violation in reversed(in_place)}
    found = []
    for violation in remaining:
        places = (violation.path[:length] for length in range(len(violation.path) + 1))
        # An object or a list may be at fault only because its content was left out.
        inside = (
            one for path, one in first.items() if path[: len(violation.path)] == violation.path
        )
        instead = next(inside, violation) if violation.keyword.startswith("min") else violation
        found.append(next((first[path] for path in places if path in first), instead))
    return list(dict.fromkeys(found))


def in_document_order(path: Path) -> list[tuple[str, int]]:
    return [("", key) if isinstance(key, int) else (key, 0) for key in path]
