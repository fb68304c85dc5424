"""Judges each exchange of a trace as it is read, and keeps a record of it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Literal

from sbilab.capture.exchanges import Endpoint
from sbilab.capture.trace import Trace
from sbilab.common.jsontext import Json
from sbilab.common.sanitize import hide
from sbilab.inspection import relays
from sbilab.inspection.catalogue import Catalogue
from sbilab.inspection.deletions import Deletions
from sbilab.inspection.heartbeats import Heartbeats
from sbilab.inspection.judged import Judged, Release, judge
from sbilab.inspection.parties import End, Parties
from sbilab.inspection.placement import Placer
from sbilab.inspection.records import Records, describe_message
from sbilab.inspection.subscribers import Subscriber
from sbilab.judge.findings import Finding
from sbilab.judge.reports.data import describe_finding

# The exchanges whose headers and bodies are kept, to be shown.
Kept = Literal["none", "with findings", "all"]

_LONGEST_URI = 16_384
_ADVICE = re.compile(r"; the setting allow_single_label_fqdn [a-z ]+(?<! )")


class Inspector:
    """With a `subscriber`, only the exchanges that concern that one are recorded."""

    def __init__(
        self,
        trace: Trace,
        catalogues: Sequence[Catalogue],
        records: Records,
        kept: Kept = "none",
        subscriber: str | None = None,
    ) -> None:
        self.trace = trace
        self.records = records
        self.parties = Parties()
        self.catalogues = _by_release(catalogues)
        self.count = 0
        # The findings that a later exchange proved, by the number of the one that they are about.
        self.later_findings: dict[int, Finding] = {}
        self._kept = kept
        self._subscriber = Subscriber(subscriber) if subscriber else None

    def run(self, progress: Callable[[], object] = lambda: None) -> None:
        placers = {release: Placer(catalogue) for release, catalogue in self.catalogues.items()}
        heartbeats, deletions = Heartbeats(self.trace.omissions), Deletions(self.trace.omissions)
        exchanges = enumerate(self.trace.exchanges(progress), 1)
        for judged in relays.linked(judge(*numbered, placers) for numbered in exchanges):
            self.count += 1
            self.parties.learn(judged)
            self.later_findings.update(heartbeats.observe(judged))
            if finding := deletions.observe(judged):
                judged.findings[finding] = []
            if self._subscriber is None or self._subscriber.concerns(judged):
                self.records.add(self._record(judged))
        self.later_findings.update(heartbeats.finish())
        self.parties.settle()

    def _record(self, judged: Judged) -> Json:
        captured, placement = judged.captured, judged.placement
        request, reply, ends = (
            judged.exchange.request,
            judged.exchange.reply,
            self.parties.ends(judged),
        )
        judgement, place = placement.judgement, placement.place
        api, operation = (judgement.api, judgement.operation) if judgement else (None, None)
        callback = judgement.callback if judgement else None
        label = operation and (callback or f"{operation.method} {place.root}{operation.path}")
        record: Json = {
            "id": judged.number,
            "frames": captured.frames,
            "time": captured.request.time,
            "seconds": captured.reply and captured.reply.end_time - captured.request.time,
            "ends": ends,
            "addresses": (_address(captured.client), _address(captured.server)),
            "method": captured.method,
            "uri": captured.target and hide(captured.target)[:_LONGEST_URI],
            "status": judged.exchange.status or None,
            "httpVersion": captured.version or None,
            "api": api.root if api and callback else _root(place.root) or None,
            "title": api and api.title,
            "operation": label,
            "callback": bool(callback or placement.callback_path is not None),
            "inferred": placement.inferred or None,
            "judgedAs": place.api.root if label and not callback and place.api else None,
            "relayedFrom": judged.inbound and judged.inbound.number,
            "findings": [self._finding(judged, ends, *one) for one in judged.findings.items()],
            "notJudged": judged.unjudged,
            "lostHeaders": ["request"] * request.lost_headers + ["reply"] * reply.lost_headers,
        }
        if self._kept == "all" or (self._kept == "with findings" and judged.findings):
            record["request"] = describe_message(request)
            record["response"] = captured.reply and describe_message(reply)
        return record

    def _finding(
        self, judged: Judged, ends: tuple[End, End], finding: Finding, releases: list[Release]
    ) -> Json:
        described = dict(_described(finding))
        if releases:
            described["releases"] = releases
        source, is_request = relays.origin(judged, finding), finding.side == "request"
        # The first leg that shows the fault counts. The others repeat it.
        counted, leg = judged, judged
        while leg is not source and (before := leg.inbound if is_request else leg.outbound):
            leg = before
            counted = leg if relays.has_fault(leg, finding) else counted
        if counted is not judged:
            described["repeats"] = counted.number
        further = source.inbound if is_request else source.outbound
        may_be_relayed = further is None or not (is_request or further.exchange.status)
        is_error_reply = not is_request and source.exchange.status >= 400
        ends = ends if source is judged else self.parties.ends(source)
        described["sender"] = ends[not is_request], may_be_relayed, is_error_reply
        return described


_root = lru_cache(maxsize=256)(hide)


@lru_cache(maxsize=4096)
def _address(endpoint: Endpoint) -> str:
    return hide(str(endpoint))


@lru_cache(maxsize=256)
def _described(finding: Finding) -> Json:
    # The validator's advice on the lab's settings is of no use here.
    reasons = tuple((at, _ADVICE.sub("", why)) for at, why in finding.reasons)
    plain = finding._replace(detail=_ADVICE.sub("", finding.detail), reasons=reasons)
    return {"params": [], "clause": None} | describe_finding(plain)


def _by_release(catalogues: Sequence[Catalogue]) -> dict[Release, Catalogue]:
    """The oldest first. Two sets of one release go by their names."""
    counts = Counter(one.release for one in catalogues)
    return {
        one.release if one.release and counts[one.release] == 1 else one.name: one
        for one in sorted(catalogues, key=lambda one: one.release or 0)
    }
