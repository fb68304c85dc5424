"""How well each client keeps to the standard, as JSON and as JUnit XML."""

from collections.abc import Iterable, Iterator
from http import HTTPStatus
from typing import get_args

import flask

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal
from sbilab.common.sanitize import hide
from sbilab.judge.findings import Verdict, verdict_of
from sbilab.judge.grouping import FindingGroups
from sbilab.judge.reports.data import describe_finding
from sbilab.judge.reports.junit import JunitCase, write_junit
from sbilab.judge.reports.text import finding_lines
from sbilab.lab.bridge import on_loop
from sbilab.openapi.document import OWN_DOCUMENTS
from sbilab.runtime.faults import CALLBACK_APIS
from sbilab.runtime.journal.totals import OperationTotals
from sbilab.server.core import Core
from sbilab.server.security.token_endpoint import ROOT as TOKEN_ROOT

# A client's name, and its totals for each operation.
_Client = tuple[str, dict[str, OperationTotals]]

_WORST_FIRST: tuple[Verdict, ...] = get_args(Verdict)


def read(offset: int, limit: int, client: str | None = None) -> Json:
    clients, documents = _clients(client), on_loop(_documents)
    return {
        "total": len(clients),
        "items": [_verdict(*one, documents) for one in clients[offset : offset + limit]],
    }


def export(client: str | None = None, strict: bool = False) -> flask.Response:
    failing = ("fail", "warn") if strict else ("fail",)
    documents = on_loop(_documents)
    verdicts = [_verdict(*one, documents) for one in _clients(client)]
    cases = [case for verdict in verdicts for case in _junit_cases(verdict, failing)]
    properties = {one["client"]: {"documents": ", ".join(one["documents"])} for one in verdicts}
    if not cases:
        # A job whose client never reached the lab must not look like one that passed.
        why = "the lab has seen no request"
        cases = [JunitCase(client or "any client", "reaches the lab", "failure", why)]
    report = write_junit("sbilab verdicts", cases, properties)
    return flask.Response(report, mimetype="application/xml")


def _clients(client: str | None) -> list[_Client]:
    def snapshot(core: Core) -> list[_Client]:
        if core.settings.workers > 1:
            # A pass would mean only that the breaches went to another worker.
            detail = "verdicts need --workers 1, since each worker sees only part of the traffic"
            raise Refusal(HTTPStatus.CONFLICT, detail)
        clients = core.runtime.journal.totals.clients
        return [(name, operations.copy()) for name, operations in clients.items()]

    named = [(hide(name), operations) for name, operations in on_loop(snapshot)]
    return sorted(
        (one for one in named if client in (None, one[0])),
        key=lambda one: (_WORST_FIRST.index(_sum(one[1].values())["verdict"]), one[0]),
    )


def _documents(core: Core) -> dict[str, str]:
    """The name of the document at each root."""
    specs = core.runtime.specs
    mocked = {mock.root: mock.document.name for mock in specs.mocks}
    served = {api.root: document.name for api, document in specs.documents.items()}
    return mocked | served | {TOKEN_ROOT: OWN_DOCUMENTS}


def _verdict(
    client: str, by_operation: dict[str, OperationTotals], documents: dict[str, str]
) -> Json:
    operations = [
        {
            "operation": _title(operation),
            **_sum([totals]),
            "findings": _described(totals.groups),
            "notes": _described(totals.notes),
        }
        for operation, totals in by_operation.items()
    ]
    operations.sort(key=lambda one: _WORST_FIRST.index(one["verdict"]))
    roots = {totals.api for totals in by_operation.values()}
    # A client that reached no API was still judged by which APIs there are.
    used = [documents[root] for root in documents if root in roots] or documents.values()
    return {
        "client": client,
        **_sum(by_operation.values()),
        "documents": list(dict.fromkeys(used)),
        "operations": operations,
    }


def _described(groups: FindingGroups[int]) -> list[Json]:
    return [
        {**describe_finding(group.finding), "count": group.count, "lastEntry": group.last}
        # Errors sort before warnings.
        for group in sorted(groups, key=lambda group: group.finding.level)
    ]


def _sum(totals: Iterable[OperationTotals]) -> Json:
    count = errors = warnings = 0
    for one in totals:
        count, errors, warnings = count + one.count, errors + one.errors, warnings + one.warnings
    verdict = verdict_of(errors, warnings)
    return {"verdict": verdict, "count": count, "errors": errors, "warnings": warnings}


def _title(operation: str) -> str:
    if api := CALLBACK_APIS.get(operation):
        return f"Notifications of {api.root}"
    return operation or "Requests that fit no operation"


def _junit_cases(verdict: Json, failing: tuple[str, ...]) -> Iterator[JunitCase]:
    for one in verdict["operations"]:
        lines: list[str] = []
        for finding in (*one["findings"], *one["notes"]):
            where = f" [{finding['count']} times, last in entry {finding['lastEntry']}]"
            lines += finding_lines(finding, f"{finding['level']}:", where)
        case = JunitCase(verdict["client"], one["operation"], lines=tuple(lines))
        if one["verdict"] in failing:
            counts = f"{one['errors']} errors and {one['warnings']} warnings in {one['count']}"
            message = next((finding["detail"] for finding in one["findings"]), counts)
            case = case._replace(
                element="failure", message=message, lines=(f"{counts} messages", *lines)
            )
        yield case
