"""One captured exchange with its findings, by all the sets of documents."""

from dataclasses import dataclass

from sbilab.capture.exchanges import CapturedExchange, CapturedMessage
from sbilab.inspection.creations import creation_findings
from sbilab.inspection.placement import Placement, Placer
from sbilab.judge.findings import Finding, Side
from sbilab.judge.grouping import one_for_each_fault
from sbilab.judge.messages import Exchange, Message

# The number of a release, or else the name of its set of documents.
Release = int | str


@dataclass(slots=True, eq=False)
class Judged:
    number: int
    captured: CapturedExchange
    exchange: Exchange
    # As it was read or inferred. Each is empty if it is not known.
    method: str
    path: str
    # By the last set of documents that has its operation.
    placement: Placement
    # With several sets, each has the releases in which it holds.
    findings: dict[Finding, list[Release]]
    # The sides that have no verdict, each with the reason.
    unjudged: dict[Side, str]
    # The legs before and after this one, if a relay passed the request on.
    inbound: "Judged | None" = None
    outbound: "Judged | None" = None


def judge(number: int, captured: CapturedExchange, placers: dict[Release, Placer]) -> Judged:
    reply = _message(captured.reply) if captured.reply else Message(lost_content=True)
    exchange = Exchange(
        captured.method or "",
        captured.target or "",
        captured.version,
        _message(captured.request),
        reply,
        captured.status or 0,
    )
    findings: dict[Finding, list[Release]]
    if len(placers) == 1:
        [placer] = placers.values()
        best = placer.judge(captured, exchange)
        findings = {finding: [] for finding in _findings(best, exchange)}
    else:
        placements = {release: one.judge(captured, exchange) for release, one in placers.items()}
        best = max(reversed(placements.values()), key=_rank)
        judged = {release: one for release, one in placements.items() if one.judgement}
        findings = _merged({release: _findings(one, exchange) for release, one in judged.items()})
    unjudged = _unjudged(best, captured, exchange.status)
    judgement = best.judgement
    method = exchange.method or (
        judgement.operation.method if judgement and judgement.operation else ""
    )
    path = exchange.url.partition("?")[0]
    return Judged(number, captured, exchange, method, path, best, findings, unjudged)


def _findings(placement: Placement, exchange: Exchange) -> list[Finding]:
    if (judgement := placement.judgement) is None:
        return []
    api, operation = judgement.api, judgement.operation
    if exchange.status != 201 or judgement.callback or not (api and operation):
        return judgement.findings
    return [
        *judgement.findings,
        *creation_findings(exchange, api, operation, placement.place.below),
    ]


def fault_key(finding: Finding) -> object:
    """It is the same for one fault in another release, or on another leg."""
    return finding.side, finding.level, finding.params or finding.detail


def _message(captured: CapturedMessage) -> Message:
    return Message(captured.headers, captured.content, captured.lost_headers, captured.lost_content)


def _rank(placement: Placement) -> tuple[bool, bool]:
    judgement = placement.judgement
    return bool(judgement and judgement.operation), judgement is not None


def _unjudged(placement: Placement, captured: CapturedExchange, status: int) -> dict[Side, str]:
    if placement.judgement is None:
        return {"request": placement.obstacle, "reply": placement.obstacle}
    judgement = placement.judgement
    if status and captured.reply and captured.reply.content and "reply" not in judgement.checked:
        reason = f"its document describes no body for status {status}"
        return {"reply": reason, **judgement.unjudged}
    if status:
        return judgement.unjudged
    reason = "its status was lost" if captured.reply else "none was captured"
    return judgement.unjudged | {"reply": reason}


def _merged(found: dict[Release, list[Finding]]) -> dict[Finding, list[Release]]:
    """A message that is lawful in one of the releases is not failed for the others."""
    newest: dict[object, Finding] = {}
    releases: dict[object, dict[Release, None]] = {}
    for release, findings in found.items():
        for finding in (part for one in findings for part in one_for_each_fault(one)):
            key = fault_key(finding)
            newest[key] = finding
            releases.setdefault(key, {})[release] = None
    lawful = {
        side
        for side in ("request", "reply")
        for findings in found.values()
        if not any(one.level == "error" and one.side == side for one in findings)
    }
    merged = {}
    for key, finding in newest.items():
        is_excused = finding.level == "error" and finding.side in lawful
        merged[finding._replace(level="warning") if is_excused else finding] = list(releases[key])
    return merged
