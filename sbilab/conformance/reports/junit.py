"""JUnit XML, with a test suite for each API."""

from collections import Counter
from xml.etree import ElementTree

from sbilab.common.jsontext import Json
from sbilab.conformance.reports.document import summary

_ELEMENTS = {"failed": "failure", "blocked": "error", "skipped": "skipped"}
_COUNTERS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def to_junit(document: Json) -> str:
    root = ElementTree.Element("testsuites", name=f"sbilab check {document['url']}")
    suites: dict[str, ElementTree.Element] = {}
    for result in document["results"]:
        name = result["id"].partition(".")[0]
        if name not in suites:
            suites[name] = ElementTree.SubElement(root, "testsuite", name=name)
        suites[name].append(_case(name, result))
    for element in (root, *suites.values()):
        counts = Counter(inner.tag for inner in element.iter())
        seconds = sum(float(case.attrib["time"]) for case in element.iter("testcase"))
        element.attrib |= {"tests": str(counts["testcase"]), "time": f"{seconds:.3f}"}
        element.attrib |= {name: str(counts[tag]) for name, tag in _COUNTERS.items()}
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _case(suite: str, result: Json) -> ElementTree.Element:
    case = ElementTree.Element(
        "testcase", classname=suite, name=result["id"], time=str(result["seconds"])
    )
    lines = summary(result)
    rule = f"{result['title']} ({result['level']}, {result['clause']})"
    repeats = [step["curl"] for step in result["steps"] if step.get("curl")]
    text = "\n".join([rule, *lines, *repeats])
    if result["known"]:
        ElementTree.SubElement(case, "skipped", message=f"known failure: {lines[0]}").text = text
    elif tag := _ELEMENTS.get(result["outcome"]):
        ElementTree.SubElement(case, tag, message=lines[0]).text = text
    elif result["outcome"] == "warned":
        ElementTree.SubElement(case, "system-out").text = f"WARNING: {text}"
    return case
