"""Has the judge check all that the server sends, and makes results of its findings.

What is wrong with the form of a message is one result for its operation. If it counted against
each case that meets it, one wrong member would fail them all, and hide which behaviour is right.
"""

import re
from collections import defaultdict
from functools import cache
from http import HTTPStatus

from sbilab.common.refusal import in_header
from sbilab.conformance.exchange import Exchange
from sbilab.conformance.results import Breach, CaseResult, Obligation, Outcome
from sbilab.judge.bodies import CONTENT_TYPE
from sbilab.judge.findings import Finding, Side
from sbilab.judge.grouping import FindingGroups, one_for_each_param, without_positions
from sbilab.judge.judge import Judge, Judgement
from sbilab.openapi.apis import Api
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Specs

_ANNEX = {"NRF": "TS 29.510 Annex A", "NWDAF": "TS 29.520 Annex A", "SCEF": "TS 29.122 Annex A"}
_BY_TITLE = {api.title: api for api in Api}
_MOST_BREACHES = 5
_LOCATION = (in_header("Location"),)


class SchemaResults:
    def __init__(self, specs: Specs) -> None:
        self._judge = Judge.of(specs)
        self._results: dict[str, CaseResult] = {}
        self._groups: defaultdict[str, FindingGroups[Exchange]] = defaultdict(FindingGroups)

    def results(self) -> list[CaseResult]:
        return sorted(self._results.values(), key=lambda result: result.id)

    def review(self, case: CaseResult, api: Api) -> None:
        for exchange in (step for step in case.steps if isinstance(step, Exchange) and step.status):
            side: Side = "request" if exchange.incoming else "reply"
            judgement = (
                self._judge.notification(exchange, api.title)
                if exchange.incoming
                else self._judge.exchange(exchange)
            )
            # Our own half is often wrong on purpose, and Location has cases of its own.
            findings = [
                one for one in judgement.findings if one.side == side and one.params != _LOCATION
            ]
            if not findings and (side not in judgement.checked or judgement.has_echo):
                continue
            name, title = _name_and_title(exchange, judgement)
            result_id = f"{case.id.partition('.')[0]}.schema.{name}"
            result = self._results.setdefault(
                result_id, CaseResult(result_id, title, _ANNEX[api.nf_type], Obligation.SHALL)
            )
            for finding in (part for one in findings for part in one_for_each_param(one)):
                if self._add(result, finding, exchange, judgement) and exchange not in result.steps:
                    result.steps += [f"During {case.id}:", exchange]

    def _add(
        self, result: CaseResult, finding: Finding, exchange: Exchange, judgement: Judgement
    ) -> bool:
        """True if the result has a new breach."""
        if finding.level == "note":
            if not result.breaches:
                result.outcome, result.reason = Outcome.BLOCKED, finding.detail
            return False
        groups = self._groups[result.id]
        has_room = len(groups) < _MOST_BREACHES
        if is_new := groups.add(without_positions(finding), exchange, may_open=has_room):
            result.add(Breach(*_expected_and_got(finding, exchange, judgement), exchange))
        return is_new


def _name_and_title(exchange: Exchange, judgement: Judgement) -> tuple[str, str]:
    if exchange.incoming:
        return "notifications", "Notifications fit the OpenAPI document."
    if exchange.status >= 400 or judgement.api is None or judgement.operation is None:
        return "errors", "The body of an error is a ProblemDetails."
    api, operation = _BY_TITLE[judgement.api.title], judgement.operation
    title = f"Replies to {operation.method} {api.root}{operation.path} fit their schema."
    return operation_name(api, operation), title


def _expected_and_got(
    finding: Finding, exchange: Exchange, judgement: Judgement
) -> tuple[str, str]:
    message = exchange.theirs
    if finding.status == HTTPStatus.METHOD_NOT_ALLOWED:
        return "a POST", exchange.method
    if finding.params == (CONTENT_TYPE,):
        declared = " or ".join(judgement.checked[finding.side])
        return f"Content-Type {declared}", message.media_type or "none"
    if not finding.reasons or not message.content:
        return "a JSON body", "something else" if message.content else "no body"
    [(pointer, reason)] = finding.reasons
    # The validator's advice on sbilab's own settings is of no use here.
    return f"{pointer or 'the body'} to fit the schema", reason.split("; the setting")[0]


def operation_name(api: Api, operation: Operation) -> str:
    """A name that is the same in every release."""
    own = _own().documents[api].operations.get(operation.key)
    words = own.definition["operationId"] if own else " ".join(operation.key).replace("{}", "id")
    return "-".join(re.findall("[a-z0-9]+", words.lower()))


@cache
def _own() -> Specs:
    return Specs()
