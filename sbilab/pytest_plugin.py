"""sbilab's fixtures. pytest loads this in every run, so a fixture imports what it needs."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from sbilab.testing import JournalEntry, Lab, Sink

_USED: pytest.StashKey[list[Lab]] = pytest.StashKey()
_REPORTED_ENTRIES = 20


@pytest.fixture(scope="session")
def _sbilab_start() -> Callable[..., Lab]:
    from sbilab.testing import LocalLab

    return LocalLab


@pytest.fixture(scope="session")
def _sbilab_running() -> Iterator[dict[str, Lab]]:
    labs: dict[str, Lab] = {}
    yield labs
    for lab in labs.values():
        lab.close()


@pytest.fixture
def sbilab_with(
    request: pytest.FixtureRequest,
    _sbilab_start: Callable[..., Lab],
    _sbilab_running: dict[str, Lab],
) -> Iterator[Callable[..., Lab]]:
    """`sbilab_with(**settings)` gives a freshly reset lab. Equal settings share one process."""
    used = request.node.stash.setdefault(_USED, [])

    def get(**settings: Any) -> Lab:
        key = repr(sorted(settings.items()))
        # Out of the pool until the reset has worked, so that a dead lab fails only one test.
        if lab := _sbilab_running.pop(key, None):
            try:
                lab.reset()
            except Exception:
                lab.close()
                raise
        lab = _sbilab_running[key] = lab or _sbilab_start(**settings)
        if lab not in used:
            used.append(lab)
        return lab

    yield get
    used.clear()


@pytest.fixture
def sbilab(sbilab_with: Callable[..., Lab]) -> Lab:
    """A freshly reset 3GPP lab (NRF, NWDAF, SCEF) on a free port, with a manual clock."""
    return sbilab_with()


@pytest.fixture
def sbilab_sink() -> Iterator[Sink]:
    """A receiver of notifications. Subscribe with its `url`, then call its `wait_for`."""
    from sbilab.testing import Sink

    with Sink() as sink:
        yield sink


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    """Shows the end of the journal under a test that failed."""
    report = (yield).get_result()
    for lab in item.stash.get(_USED, []) if report.failed else []:
        # The lab may be what failed, and that must not hide the test's own report.
        with contextlib.suppress(Exception):
            if entries := lab.journal(last=_REPORTED_ENTRIES):
                report.sections.append(("sbilab journal", "\n".join(map(_summary, entries))))


def _summary(entry: JournalEntry) -> str:
    from sbilab.common.sanitize import printable

    what = "notify" if entry["kind"] == "notification" else entry.get("method", "timer")
    results = (entry.get("status"), entry.get("outcome"), "injected" in entry and "(injected)")
    lines = [f"{what} {entry['uri']} -> " + " ".join(str(one) for one in results if one)]
    for finding in entry["findings"]:
        clause = f" ({finding['clause']})" if "clause" in finding else ""
        lines.append(f"    {finding['level']}: {finding['detail']}{clause}")
    return "\n".join(map(printable, lines))
