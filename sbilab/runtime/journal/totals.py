"""Running totals of the traffic. They stay right when the journal drops its oldest entries."""

from bisect import bisect_left
from dataclasses import dataclass, field

from sbilab.runtime.journal.entries import Entry, Finding

# Stands for the clients that came after the table was full.
OTHERS = "(others)"
BUCKETS = (0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 5, 30)

_FINDINGS_PER_OPERATION = 20
_ALL_FINDINGS = 2_000


@dataclass(slots=True)
class Recurring:
    """A finding, as it last appeared."""

    finding: Finding
    entry: int
    count: int


@dataclass(slots=True)
class Record:
    """What one client did with one operation, or with one type of callback."""

    count: int = 0
    errors: int = 0
    warnings: int = 0
    findings: dict[object, Recurring] = field(default_factory=dict)


class Verdicts:
    def __init__(self, most_clients: int) -> None:
        self._most_clients = most_clients
        self._kept_findings = 0
        self.clients: dict[str, dict[str, Record]] = {}

    def count(self, entry: Entry) -> None:
        records = self.clients.get(entry.client)
        if records is None:
            full = len(self.clients) >= self._most_clients
            records = self.clients.setdefault(OTHERS if full else entry.client, {})
        record = records.get(entry.operation)
        if record is None:
            record = records[entry.operation] = Record()
        record.count += 1
        for finding in entry.findings:
            if finding.level != "note":
                self._keep(record, finding, entry.id)

    def clear(self) -> None:
        self.clients = {}
        self._kept_findings = 0

    def _keep(self, record: Record, finding: Finding, entry: int) -> None:
        record.errors += finding.level == "error"
        record.warnings += finding.level == "warning"
        # The detail may quote a value, so it tells findings apart only where nothing else does.
        where = tuple(param for param, _ in finding.reasons) or finding.detail
        key = (finding.level, finding.cause, finding.clause, where)
        if known := record.findings.get(key):
            record.findings[key] = Recurring(finding, entry, known.count + 1)
        elif len(record.findings) < _FINDINGS_PER_OPERATION and self._kept_findings < _ALL_FINDINGS:
            record.findings[key] = Recurring(finding, entry, 1)
            self._kept_findings += 1


@dataclass(slots=True)
class Series:
    count: int = 0
    seconds: float = 0
    # How many took at most each of BUCKETS and more than the one before; the last has the rest.
    buckets: list[int] = field(default_factory=lambda: [0] * (len(BUCKETS) + 1))


class Meters:
    """Totals since the process started. No label comes from a client, so they stay few."""

    def __init__(self) -> None:
        # By kind, operation, and the status of a request or the outcome of a notification.
        self.series: dict[tuple[str, str, int | str | None], Series] = {}
        self.findings = {"error": 0, "warning": 0, "note": 0}
        self.injected = {"request": 0, "notification": 0}

    def count(self, entry: Entry) -> None:
        key = (entry.kind, entry.operation, entry.outcome or entry.status)
        series = self.series.get(key)
        if series is None:
            series = self.series[key] = Series()
        series.count += 1
        if entry.seconds is not None:
            series.seconds += entry.seconds
            series.buckets[bisect_left(BUCKETS, entry.seconds)] += 1
        for finding in entry.findings:
            self.findings[finding.level] += 1
        if entry.fault:
            self.injected[entry.kind] += 1
