"""The exchanges as the reports show them: with names and a verdict, and filtered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time
from sbilab.inspection.inspector import Inspector
from sbilab.inspection.parties import Party
from sbilab.inspection.recent import Recent
from sbilab.judge.findings import verdict_of
from sbilab.judge.reports.data import describe_finding


@dataclass(frozen=True)
class Selection:
    """An exchange has to fit one of the NFs and one of the APIs, if any are given."""

    nfs: Sequence[str] = ()
    apis: Sequence[str] = ()

    def admits(self, record: Json, parties: Sequence[Party]) -> bool:
        if self.apis:
            root = (record["api"] or "").lower()
            names = (root[1:], root[1:].partition("/")[0], (record["title"] or "").lower())
            if not any(api.lower().strip("/") in filter(None, names) for api in self.apis):
                return False
        if not self.nfs:
            return True
        known = (*(value for party in parties for value in party), *record["addresses"])
        lower = {value.lower() for value in known if value}
        return any(nf.lower() in lower for nf in self.nfs)


class Shown(NamedTuple):
    # Where its record is.
    place: int
    # As the JSON report has it.
    exchange: Json
    client: Party
    server: Party
    record: Json


def shown_exchanges(inspector: Inspector, selection: Selection) -> Iterator[Shown]:
    if not selection.nfs:
        yield from _admitted(inspector, selection)
        return
    # An NF's own leg may only repeat a fault. If the leg that counts is left out, another does.
    counting = {
        one.exchange["id"] for one in _admitted(inspector, selection) if one.exchange["findings"]
    }
    heirs: Recent[tuple[int, str], int] = Recent()
    for one in _admitted(inspector, selection):
        for finding in one.exchange["findings"]:
            if "repeats" in finding and finding["repeats"] not in counting:
                fault = finding.pop("repeats"), str((finding["side"], finding["params"]))
                if heir := heirs.get(fault):
                    finding["repeats"] = heir
                else:
                    heirs.put(fault, one.exchange["id"])
        yield one


def _admitted(inspector: Inspector, selection: Selection) -> Iterator[Shown]:
    for place, record in inspector.records:
        one, senders = _shown(inspector, place, record)
        if selection.admits(record, (one.client, one.server, *senders)):
            yield one


def shown_at(inspector: Inspector, place: int) -> Shown:
    return _shown(inspector, place, inspector.records.at(place))[0]


def _shown(inspector: Inspector, place: int, record: Json) -> tuple[Shown, list[Party]]:
    parties, findings = inspector.parties, record["findings"]
    client, server = map(parties.party, record["ends"])
    if later := inspector.later_findings.get(record["id"]):
        findings.append(describe_finding(later) | {"sender": (record["ends"][0], True, False)})
    senders, levels = [], []
    for finding in findings:
        senders.append(parties.sender(*finding["sender"]))
        levels.append(finding["level"])
        finding["sender"] = senders[-1].name
    verdict = verdict_of(levels.count("error"), levels.count("warning"))
    seconds = record["seconds"]
    exchange = {
        "id": record["id"],
        "frames": record["frames"],
        "time": format_time(record["time"]),
        "milliseconds": None if seconds is None else round(seconds * 1000, 3),
        "client": client.name,
        "server": server.name,
        "clientAddress": record["addresses"][0] or None,
        "serverAddress": record["addresses"][1] or None,
        "method": record["method"],
        "uri": record["uri"],
        "status": record["status"],
        "httpVersion": record["httpVersion"],
        "api": record["api"],
        "operation": record["operation"],
        "callback": record["callback"],
        "inferred": record["inferred"],
        "relayedFrom": record["relayedFrom"],
        "verdict": "unknown" if verdict == "pass" and record["notJudged"] else verdict,
        "findings": findings,
        "notJudged": record["notJudged"],
        "lostHeaders": record["lostHeaders"],
    }
    return Shown(place, exchange, client, server, record), senders
