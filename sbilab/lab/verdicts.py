"""How well each client keeps to the standard, as JSON and as JUnit XML."""

from collections.abc import Iterable
from http import HTTPStatus
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import flask

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.common.sanitize import hide, printable
from sbilab.lab.bridge import on_loop
from sbilab.lab.rendering import describe_finding
from sbilab.runtime.faults import CALLBACK_APIS
from sbilab.runtime.journal.totals import Record
from sbilab.server.core import Core

_GRADES = ("fail", "warn", "pass")


def read(offset: int, limit: int, client: str | None = None) -> Json:
    clients = _clients(client)
    return {
        "total": len(clients),
        "items": [_verdict(name, records) for name, records in clients[offset : offset + limit]],
    }


def export(client: str | None = None, strict: bool = False) -> flask.Response:
    failing = _GRADES[: 1 + strict]
    suites = Element("testsuites", name="sbilab verdicts")
    for verdict in (_verdict(name, records) for name, records in _clients(client)):
        name = printable(verdict["client"])
        suite = SubElement(suites, "testsuite", name=name)
        for one in verdict["operations"]:
            case = SubElement(suite, "testcase", classname=name, name=one["operation"])
            counts = f"{one['errors']} errors and {one['warnings']} warnings in {one['count']}"
            lines = "\n".join(map(printable, _lines(one["findings"])))
            if one["verdict"] in failing:
                first = next((printable(f["detail"]) for f in one["findings"]), counts)
                SubElement(case, "failure", message=first).text = f"{counts} messages\n{lines}"
            elif lines:
                SubElement(case, "system-out").text = lines
    if not len(suites):
        # A job whose client never reached the lab must not look like one that passed.
        name = printable(client or "any client")
        case = SubElement(SubElement(suites, "testsuite", name=name), "testcase", classname=name)
        case.set("name", "reaches the lab")
        SubElement(case, "failure", message="the lab has seen no request")
    for holder in (suites, *suites):
        holder.set("tests", str(len(holder.findall(".//testcase"))))
        holder.set("failures", str(len(holder.findall(".//failure"))))
        holder.set("errors", "0")
    indent(suites)
    content = tostring(suites, "utf-8", xml_declaration=True)
    return flask.Response(content, mimetype="application/xml")


def _clients(client: str | None) -> list[tuple[str, dict[str, Record]]]:
    def snapshot(core: Core) -> list[tuple[str, dict[str, Record]]]:
        if core.settings.workers > 1:
            # A pass would mean only that the breaches went to another worker.
            detail = "verdicts need --workers 1, since each worker sees only part of the traffic"
            raise Refusal(HTTPStatus.CONFLICT, detail)
        clients = core.runtime.journal.verdicts.clients
        return [(name, records.copy()) for name, records in clients.items()]

    named = [(hide(name), records) for name, records in on_loop(snapshot)]
    return sorted(
        (one for one in named if client in (None, one[0])),
        key=lambda one: (_GRADES.index(_totals(one[1].values())["verdict"]), one[0]),
    )


def _verdict(client: str, records: dict[str, Record]) -> Json:
    operations = [
        {
            "operation": _title(operation),
            **_totals([record]),
            "findings": [
                {**describe_finding(one.finding), "count": one.count, "lastEntry": one.entry}
                # A copy, since the loop may add to it meanwhile. Errors sort before warnings.
                for one in sorted(record.findings.copy().values(), key=lambda r: r.finding.level)
            ],
        }
        for operation, record in records.items()
    ]
    operations.sort(key=lambda one: _GRADES.index(one["verdict"]))
    return {"client": client, **_totals(records.values()), "operations": operations}


def _totals(records: Iterable[Record]) -> Json:
    count = errors = warnings = 0
    for one in records:
        count, errors, warnings = count + one.count, errors + one.errors, warnings + one.warnings
    verdict = "fail" if errors else "warn" if warnings else "pass"
    return {"verdict": verdict, "count": count, "errors": errors, "warnings": warnings}


def _title(operation: str) -> str:
    if api := CALLBACK_APIS.get(operation):
        return f"Notifications of {api.root}"
    return operation or "Requests that fit no operation"


def _lines(findings: list[Json]) -> Iterable[str]:
    for finding in findings:
        clause = f" ({finding['clause']})" if "clause" in finding else ""
        where = f"{finding['count']} times, last in entry {finding['lastEntry']}"
        yield f"{finding['level']}: {finding['detail']}{clause} [{where}]"
        yield from (f"  {param}: {why}" for param, why in finding.get("reasons", {}).items())
