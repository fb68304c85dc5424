"""What the JUnit and HTML reports of a run show. The judge's writers give them their form."""

from sbilab.common.jsontext import Json
from sbilab.conformance.reports.document import summary
from sbilab.judge.reports.html import write_html
from sbilab.judge.reports.junit import JunitCase, write_junit

_VERDICTS = {0: "Passed", 1: "Failed", 2: "Incomplete", 130: "Interrupted"}


def to_junit(document: Json) -> str:
    """With a test suite for each API."""
    return write_junit(f"sbilab check {document['url']}", map(_junit_case, document["results"]))


def to_html(document: Json) -> str:
    order = ["failed", "blocked", "warned"]
    not_passed = sorted(
        (result for result in document["results"] if result["outcome"] in order),
        key=lambda result: (result["known"], order.index(result["outcome"])),
    )
    suites: dict[str, list[Json]] = {}
    for result in document["results"]:
        suites.setdefault(result["id"].partition(".")[0], []).append(result)
    verdict = _VERDICTS[document["exitStatus"]]
    return write_html(
        __package__,
        "report.html",
        run=document,
        verdict=verdict,
        findings=not_passed,
        suites=suites,
    )


def _junit_case(result: Json) -> JunitCase:
    case = JunitCase(result["id"].partition(".")[0], result["id"], seconds=result["seconds"])
    if result["outcome"] == "passed":
        return case
    breaches = summary(result)
    rule = f"{result['title']} ({result['level']}, {result['clause']})"
    details = (*breaches, *(step["curl"] for step in result["steps"] if step.get("curl")))
    if result["outcome"] == "warned":
        return case._replace(lines=(f"WARNING: {rule}", *details))
    case = case._replace(message=breaches[0], lines=(rule, *details))
    if result["known"]:
        return case._replace(element="skipped", message=f"known failure: {case.message}")
    if result["outcome"] == "skipped":
        return case._replace(element="skipped")
    return case._replace(element="failure" if result["outcome"] == "failed" else "error")
