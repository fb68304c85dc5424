"""Running totals for verdicts and metrics. They stay right when the journal drops old entries."""

from bisect import bisect_left
from dataclasses import dataclass, field

from sbilab.judge.findings import Finding
from sbilab.judge.grouping import FindingGroups
from sbilab.runtime.journal.entries import Entry

# Stands for the clients that came after the table was full.
OTHERS = "(others)"
BUCKETS = (0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 5, 30)

_GROUPS_PER_OPERATION = 20
_ALL_GROUPS = 2_000


@dataclass(slots=True)
class OperationTotals:
    """What one client did with one operation, or with one type of callback."""

    # The root of the API, for a request that reached one.
    api: str | None = None
    count: int = 0
    errors: int = 0
    warnings: int = 0
    # Their evidence is the id of an entry.
    groups: FindingGroups[int] = field(default_factory=FindingGroups)
    notes: FindingGroups[int] = field(default_factory=FindingGroups)


class ClientTotals:
    def __init__(self, most_clients: int) -> None:
        self._most_clients = most_clients
        self._groups = self._notes = 0
        self.clients: dict[str, dict[str, OperationTotals]] = {}

    def count(self, entry: Entry) -> None:
        operations = self.clients.get(entry.client)
        if operations is None:
            if entry.kind == "timer" and (entry.findings[0].level == "note" or not entry.client):
                return  # A client that has sent nothing since a restart has not passed.
            full = len(self.clients) >= self._most_clients
            operations = self.clients.setdefault(OTHERS if full else entry.client, {})
        totals = operations.get(entry.operation)
        if totals is None:
            totals = operations[entry.operation] = OperationTotals(entry.api)
        totals.count += 1
        for finding in entry.findings:
            if finding.level != "note":
                self._count_finding(totals, finding, entry.id)
            elif entry.kind != "notification" and finding.status is None:
                # What was ignored, and not why a request was refused. These have room of their own.
                has_room = len(totals.notes) < _GROUPS_PER_OPERATION and self._notes < _ALL_GROUPS
                self._notes += totals.notes.add(finding, entry.id, may_open=has_room)

    def clear(self) -> None:
        self.clients = {}
        self._groups = self._notes = 0

    def _count_finding(self, totals: OperationTotals, finding: Finding, entry: int) -> None:
        totals.errors += finding.level == "error"
        totals.warnings += finding.level == "warning"
        has_room = len(totals.groups) < _GROUPS_PER_OPERATION and self._groups < _ALL_GROUPS
        self._groups += totals.groups.add(finding, entry, may_open=has_room)


@dataclass(slots=True)
class Histogram:
    count: int = 0
    seconds: float = 0
    # How many took at most each of BUCKETS and more than the one before; the last has the rest.
    buckets: list[int] = field(default_factory=lambda: [0] * (len(BUCKETS) + 1))


class Metrics:
    """Totals since the process started. No label comes from a client, so they stay few."""

    def __init__(self) -> None:
        # By kind, operation, and the status of a request or the outcome of a notification.
        self.histograms: dict[tuple[str, str, int | str | None], Histogram] = {}
        self.findings = {"error": 0, "warning": 0, "note": 0}
        self.injected = {"request": 0, "notification": 0}

    def count(self, entry: Entry) -> None:
        key = (entry.kind, entry.operation, entry.outcome or entry.status)
        histogram = self.histograms.get(key)
        if histogram is None:
            histogram = self.histograms[key] = Histogram()
        histogram.count += 1
        if entry.seconds is not None:
            histogram.seconds += entry.seconds
            histogram.buckets[bisect_left(BUCKETS, entry.seconds)] += 1
        for finding in entry.findings:
            self.findings[finding.level] += 1
        if entry.fault:
            self.injected[entry.kind] += 1
