"""Runs `sbilab inspect` on captures that a test has made."""

import io
import json
from functools import cache

import pytest

from sbilab.capture.trace import Trace
from sbilab.inspection.catalogue import Catalogue
from sbilab.inspection.inspector import Inspector
from sbilab.inspection.records import Records
from sbilab.inspection.reports.exchanges import Selection, shown_exchanges
from sbilab.inspection.reports.summary import Summary
from tests.support.captures import Capture, pcap

_catalogue = cache(Catalogue)


def report_of(content, *specs):
    """What --json writes, without the command: the documents are then loaded only once."""
    if isinstance(content, Capture | list):
        content = pcap(getattr(content, "packets", content))
    trace = Trace([("capture", io.BufferedReader(io.BytesIO(content)))])
    with Records() as records:
        inspector = Inspector(trace, [*map(_catalogue, specs or [None])], records, "all")
        inspector.run()
        summary, shown = Summary(inspector), list(shown_exchanges(inspector, Selection()))
    for one in shown:
        summary.add(one)
    return summary.described() | {"exchanges": [one.exchange for one in shown]}


def faults(report, level=("error", "warning")):
    """The groups, each as its sender, side, params and count."""
    groups = (one for one in report["groups"] if one["level"] in level)
    return [(one["sender"], one["side"], *one["params"], one["count"]) for one in groups]


def verdicts(report):
    return [one["verdict"] for one in report["exchanges"]]


@pytest.fixture
def capture():
    return Capture()


@pytest.fixture
def inspect(run, capture, tmp_path):
    """Runs the command on the test's capture. The result has the JSON as its `report`."""

    def inspect(*flags):
        (tmp_path / "core.pcap").write_bytes(pcap(capture.packets))
        ran = run("inspect", "core.pcap", "--json", "report.json", *flags)
        ran.report = json.loads((tmp_path / "report.json").read_text())
        return ran

    return inspect
