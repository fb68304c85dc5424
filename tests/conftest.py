import os

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from tests.support.browser import browser, expect  # noqa: F401 (fixtures)
from tests.support.lab import Lab
from tests.support.oracle import Oracles
from tests.support.sink import Sink

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws from the literals of whichever modules of ours are imported, and has no
# setting against it. A seed would then give other cases after any edit, and in each xdist worker.
pytest.MonkeyPatch().setattr(providers, "_get_local_constants", providers.Constants)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("SBILAB_TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def _sbilab_start(tmp_path_factory):
    """Has the plugin start labs whose replies are judged."""
    return lambda **settings: Lab(tmp_path_factory.mktemp("lab"), **settings)


@pytest.fixture
def used_labs():
    """The labs of one test. None of them may log a crash."""
    used = {}
    yield used
    for lab, lines_before in used.items():
        logged = "".join(lab.lines[lines_before:])
        assert "Traceback" not in logged, logged


@pytest.fixture
def lab_with(sbilab_with, used_labs):
    """A freshly reset lab with these settings. Tests with equal settings share its process."""

    def get(**settings):
        lab = sbilab_with(**settings)
        used_labs.setdefault(lab, len(lab.lines))
        return lab

    return get


@pytest.fixture
def lab(lab_with):
    return lab_with()


@pytest.fixture
def start_lab(used_labs, tmp_path):
    """A process of this test's own, in its tmp_path: for restarts and second instances."""
    started = []

    def start(**settings):
        started.append(Lab(tmp_path, **settings))
        used_labs[started[-1]] = 0
        return started[-1]

    yield start
    for lab in started:
        lab.close()


@pytest.fixture
def start_sink(used_labs):
    """Starts receivers. Every notification that they get is judged when the test ends."""
    started = []

    def start(**options):
        started.append(Sink(**options))
        return started[-1]

    yield start
    for sink in started:
        sink.close()
    judges = [lab.judge for lab in used_labs] or [Oracles()]
    for body in (body for sink in started for body in sink.received):
        verdicts = [judge.notification_violations(body) for judge in judges]
        assert not all(verdicts), f"{verdicts[0]}\n{body}"


@pytest.fixture
def sink(start_sink):
    return start_sink()
