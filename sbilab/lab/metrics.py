"""The journal's running totals and the store's sizes, for Prometheus."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

import flask
from prometheus_client import ProcessCollector, generate_latest
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)

from sbilab.lab.bridge import on_loop
from sbilab.lab.overview import subscription_counts
from sbilab.nrf.overview import registrations
from sbilab.runtime.faults import api_root_of
from sbilab.runtime.journal.totals import BUCKETS, Histogram, Metrics
from sbilab.server.core import Core


@dataclass
class _Snapshot:
    metrics: list[Metric]

    def collect(self) -> list[Metric]:
        return self.metrics


def read() -> flask.Response:
    metrics, workers = on_loop(lambda core: (list(_metrics(core)), core.settings.workers))
    metrics += ProcessCollector(registry=None).collect()
    if workers > 1:
        # Any worker may answer a scrape, and its counters are its own.
        for sample in (sample for metric in metrics for sample in metric.samples):
            sample.labels["worker"] = str(os.getpid())
    content = generate_latest(_Snapshot(metrics))
    return flask.Response(content, content_type="text/plain; version=0.0.4; charset=utf-8")


def _metrics(core: Core) -> Iterator[Metric]:
    runtime, journal = core.runtime, core.runtime.journal
    totals = journal.metrics
    yield from _traffic(totals, "request", "operation", "status")
    yield from _traffic(totals, "notification", "api", "outcome")
    for name, about, label, counts in (
        ("findings", "Findings in the journal", "level", totals.findings),
        ("injected_faults", "Messages that a fault struck", "kind", totals.injected),
    ):
        yield _labelled(CounterMetricFamily(f"sbilab_{name}", about, labels=[label]), counts)
    subscriptions = GaugeMetricFamily("sbilab_subscriptions", "Subscriptions", labels=["api"])
    yield _labelled(subscriptions, subscription_counts(runtime))
    for name, about, value in (
        ("nf_instances", "NFs registered with the NRF", registrations(runtime).count()),
        ("ues", "UEs of the simulated network", core.network.summary()["ues"]),
        ("journal_entries", "Entries in the journal", len(journal)),
        ("journal_bytes", "What the journal counts against its limit", journal.bytes),
    ):
        yield GaugeMetricFamily(f"sbilab_{name}", about, value)


def _labelled(family: CounterMetricFamily | GaugeMetricFamily, values: Mapping[str, int]) -> Metric:
    for label, value in values.items():
        family.add_metric([label], value)
    return family


def _traffic(totals: Metrics, kind: str, subject: str, result: str) -> Iterator[Metric]:
    about = f"{kind.capitalize()}s"
    total = CounterMetricFamily(f"sbilab_{kind}s", about, labels=[subject, result])
    grouped: dict[str, list[Histogram]] = defaultdict(list)
    for (its_kind, operation, outcome), histogram in totals.histograms.items():
        if its_kind == kind:
            label = (api_root_of(operation) if kind == "notification" else operation) or "none"
            total.add_metric([label, str(outcome or "none")], histogram.count)
            grouped[label].append(histogram)
    yield total
    name = f"sbilab_{kind}_duration_seconds"
    durations = HistogramMetricFamily(name, f"{about} by how long they took", labels=[subject])
    for label, several in grouped.items():
        counts = Counter[int]()
        for histogram in several:
            counts.update(dict(enumerate(histogram.buckets)))
        buckets = zip([*map(str, BUCKETS), "+Inf"], accumulate(counts.values()), strict=True)
        durations.add_metric(
            [label], list(buckets), sum(histogram.seconds for histogram in several)
        )
    yield durations
