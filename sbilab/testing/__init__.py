"""Test against a lab from Python. These names are public; the modules that define them are not."""

from sbilab.testing.client import Lab, LabError
from sbilab.testing.documents import (
    Cell,
    Fault,
    Finding,
    JournalEntry,
    MockResource,
    SentCallback,
    Stub,
    Ue,
    Verdict,
)
from sbilab.testing.local import LocalLab
from sbilab.testing.sink import Sink, SinkRequest

__all__ = [
    "Cell",
    "Fault",
    "Finding",
    "JournalEntry",
    "Lab",
    "LabError",
    "LocalLab",
    "MockResource",
    "SentCallback",
    "Sink",
    "SinkRequest",
    "Stub",
    "Ue",
    "Verdict",
]
