import functools

import pytest

from sbilab.conformance.runner import check, select
from sbilab.conformance.settings import load_settings
from sbilab.conformance.suite import catalogue
from sbilab.openapi.specs import Specs
from tests.conformance.proxy import Proxy

load_specs = functools.cache(Specs)


@pytest.fixture
def start_proxy():
    started = []

    def start(lab, tls=None):
        started.append(Proxy(lab, tls))
        return started[-1]

    yield start
    for proxy in started:
        proxy.close()


@pytest.fixture
def proxy(lab, start_proxy):
    return start_proxy(lab)


@pytest.fixture
def run_check():
    """Runs the cases that the patterns select. A proxy's lab, or the lab itself, is the driver."""

    def run(server, *patterns, specs=None, cases=None, **settings):
        lab = getattr(server, "lab", server)
        patient = {"reply": 60, "notification": 30} | settings.pop("waits", {})
        usual = {"url": server.url, "driver": lab.url, "waits": patient}
        chosen = select(cases or catalogue(), [], patterns, [])
        return check(load_settings(None, usual | settings), load_specs(specs), chosen)

    return run
