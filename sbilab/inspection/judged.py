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
    # By the last set of documents that has its operation.
    placement: Placement
    # With several sets, each has the releases in which it holds.
    findings: dict[Finding, list[Release]]
    # The sides that have no verdict, each with the reason.
    unjudged: dict[Side, str]
    # The legs before and after this one, if a relay passed the request on.
    inbound: "Judged | None" = None
    outbound: "Judged | None" = None

    @property
    def method(self) -> str:
        judgement = self.placement.judgement
        operation = judgement and judgement.operation
        return self.exchange.method or (operation.method if operation else "")

    @property
    def path(self) -> str:
        return self.exchange.url.partition("?")[0]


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
    placements = {release: placer.judge(captured, exchange) for release, placer in placers.items()}
    found = {}
    for release, placement in placements.items():
        if judgement := placement.judgement:
            found[release] = judgement.findings
            if judgement.api and judgement.operation and not judgement.callback:
                below = placement.place.below
                found[release] += creation_findings(
                    exchange, judgement.api, judgement.operation, below
                )
    best = max(reversed(placements.values()), key=_rank)
    findings: dict[Finding, list[Release]] = (
        _merged(found) if len(placers) > 1 else {one: [] for each in found.values() for one in each}
    )
    return Judged(number, captured, exchange, best, findings, _unjudged(best, captured))


def fault_key(finding: Finding) -> object:
    """It is the same for one fault in another release, or on another leg."""
    return finding.side, finding.level, finding.params or finding.detail


def _message(captured: CapturedMessage) -> Message:
    return Message(captured.headers, captured.content, captured.lost_headers, captured.lost_content)


def _rank(placement: Placement) -> tuple[bool, bool]:
    judgement = placement.judgement
    return bool(judgement and judgement.operation), judgement is not None


def _unjudged(placement: Placement, captured: CapturedExchange) -> dict[Side, str]:
    if placement.judgement is None:
        return {"request": placement.obstacle, "reply": placement.obstacle}
    unjudged = placement.judgement.unjudged
    if captured.status is None:
        unjudged["reply"] = "its status was lost" if captured.reply else "none was captured"
    return unjudged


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
