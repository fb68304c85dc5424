"""JUnit XML."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple
from xml.etree import ElementTree

from sbilab.common.sanitize import printable

_COUNTERS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


class JunitCase(NamedTuple):
    suite: str
    name: str
    # None for a case that passed. Its lines, if it has any, become its output.
    element: Literal["failure", "error", "skipped"] | None = None
    message: str = ""
    lines: tuple[str, ...] = ()
    seconds: float | None = None


def write_junit(
    title: str,
    cases: Iterable[JunitCase],
    properties: Mapping[str, Mapping[str, str]] | None = None,
) -> str:
    """`properties` has those of each suite, by its name."""
    root = ElementTree.Element("testsuites", name=printable(title))
    suites: dict[str, ElementTree.Element] = {}
    for case in cases:
        if case.suite not in suites:
            name = printable(case.suite)
            suites[case.suite] = ElementTree.SubElement(root, "testsuite", name=name)
            if values := (properties or {}).get(case.suite):
                listed = ElementTree.SubElement(suites[case.suite], "properties")
                for key, value in values.items():
                    ElementTree.SubElement(listed, "property", name=key, value=printable(value))
        suites[case.suite].append(_element(case))
    for element in (root, *suites.values()):
        counts = Counter(inner.tag for inner in element.iter())
        element.attrib |= {name: str(counts[tag]) for name, tag in _COUNTERS.items()}
        if times := [float(one.attrib["time"]) for one in element.iterfind(".//testcase[@time]")]:
            element.set("time", f"{sum(times):.3f}")
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _element(case: JunitCase) -> ElementTree.Element:
    element = ElementTree.Element(
        "testcase", classname=printable(case.suite), name=printable(case.name)
    )
    if case.seconds is not None:
        element.set("time", str(case.seconds))
    text = "\n".join(map(printable, case.lines))
    if case.element:
        ElementTree.SubElement(element, case.element, message=printable(case.message)).text = text
    elif text:
        ElementTree.SubElement(element, "system-out").text = text
    return element
