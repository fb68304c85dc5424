import pytest

from tests.nwdaf.consumer import Consumer


@pytest.fixture
def consumer(lab, sink):
    return Consumer(lab, sink)


@pytest.fixture
def tuned_lab(lab_with):
    """One process for every setting that the tests change."""
    policy = {
        "ddos_flows": 3,
        "wrong_destinations": ["198.51.100.0/24"],
        "max_stored_reports": 3,
        "max_events": 5,
        "history_samples": 5,
        "history_time": 1000,
    }
    return lab_with(nwdaf=policy, dialect="published", strict=True, register_with="own")
