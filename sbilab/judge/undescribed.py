"""Notes what a lawful message has beyond its document: a receiver may ignore it all."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from sbilab.common.refusal import pointer, quoted
from sbilab.common.spelling import near_name, respelt
from sbilab.judge.findings import MOST_FINDINGS, Finding
from sbilab.judge.handling import Handling
from sbilab.openapi.document import Document
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.violations import Path

_VENDOR_SPECIFIC = re.compile("vendorSpecific-[0-9]{6}")  # TS 29.500 clause 6.6.3


class Undescribed:
    """Collects the members of one message that its document says nothing about.

    `concerns` tells by its JSON Pointer whether a member is to be noted.
    """

    def __init__(self, document: Document, concerns: Callable[[str], bool] | None = None) -> None:
        self._concerns = concerns
        self._document = document
        self._unknown: dict[str, str] = {}
        self._unchecked: dict[str, str] = {}
        self._unlisted: dict[str, str] = {}

    def search(self, shape: Shape, value: Any, path: Path = ()) -> "Undescribed":
        """This runs for every body, so it looks at as few of the values as it can."""
        members, elements = shape.members, shape.elements
        if type(value) is dict and (members or elements):
            for name, item in value.items():
                inner = members.get(name, elements)
                if inner is None:
                    if not shape.is_free:
                        self.unknown(
                            pointer(*path, name), name, (one for one in members if one not in value)
                        )
                elif type(item) in (dict, list) or (inner.listed and item not in inner.listed):
                    self.search(inner, item, (*path, name))
        elif type(value) is list and elements:
            for index, item in enumerate(value):
                if type(item) in (dict, list) or elements.listed:
                    self.search(elements, item, (*path, index))
        elif type(value) is str and shape.listed:
            self._check_listed(shape, value, path)
        elif value and _admits(shape, value) and not (shape.is_free or self._document.official):
            self._add(self._unchecked, pointer(*path), "its content was not checked")
        return self

    def unknown(self, param: str, name: str, known: Iterable[str]) -> None:
        if _VENDOR_SPECIFIC.fullmatch(name):
            self._add(self._unknown, param, "is vendor-specific")
            return
        near = len(self._unknown) < MOST_FINDINGS and near_name(name, tuple(known))
        self._add(
            self._unknown, param, "is not known" + (f"; did you mean {near}?" if near else "")
        )

    def report(self, handling: Handling, param: str | None = None, noun: str = "member") -> None:
        """`param` names a value that is not the body."""
        name = self._document.name if self._unknown or self._unchecked else ""
        if self._unknown:
            detail = (
                f"a {noun} that {name} does not define may be ignored"
                if self._document.official
                else f"a {noun} that {name} lack has no effect, and was not checked"
            )
            _note(handling, detail, self._unknown, param)
        if self._unchecked:
            detail = f"{name} do not describe what is inside; --specs checks by the official ones"
            _note(handling, detail, self._unchecked, param)
        if self._unlisted:
            detail = "the enumeration admits any value, but this one looks like a slip"
            _note(handling, detail, self._unlisted, param)

    def _check_listed(self, shape: Shape, value: str, path: Path) -> None:
        if value in shape.listed or len(self._unlisted) >= MOST_FINDINGS:
            return
        if meant := respelt(value, sorted(shape.listed)):
            reason = f"{quoted(value)} is not listed; did you mean {meant}?"
            self._add(self._unlisted, pointer(*path), reason)

    def _add(self, reasons: dict[str, str], param: str, reason: str) -> None:
        if self._concerns is None or self._concerns(param):
            reasons[param] = reason


def _admits(shape: Shape, value: Any) -> bool:
    """Whether the value is an object or an array where one belongs. If not, it is refused."""
    kind = "object" if isinstance(value, dict) else "array"
    return isinstance(value, dict | list) and (kind in shape.types or not shape.types)


def _note(handling: Handling, detail: str, reasons: Mapping[str, str], param: str | None) -> None:
    if param is not None:
        reasons = {param: "; ".join(f"{at} {why}".strip() for at, why in reasons.items())}
    if handling.record:
        handling.record(Finding.about("note", detail, reasons))
