"""The HTML report: one file, with no script and nothing to fetch."""

from importlib.resources import files

import jinja2

from sbilab.common.jsontext import Json

_VERDICTS = {0: "Passed", 1: "Failed", 2: "Incomplete", 130: "Interrupted"}


def to_html(document: Json) -> str:
    source = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    order = ["failed", "blocked", "warned"]
    findings = sorted(
        (result for result in document["results"] if result["outcome"] in order),
        key=lambda result: (result["known"], order.index(result["outcome"])),
    )
    suites: dict[str, list[Json]] = {}
    for result in document["results"]:
        suites.setdefault(result["id"].partition(".")[0], []).append(result)
    return environment.from_string(source).render(
        run=document, verdict=_VERDICTS[document["exitStatus"]], findings=findings, suites=suites
    )
