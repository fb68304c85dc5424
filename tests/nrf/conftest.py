import pytest

from tests.nrf.kit import STRICT_POLICY, Nrf


@pytest.fixture
def nrf(lab, sink):
    return Nrf(lab, sink)


@pytest.fixture
def guarded(lab_with, sink):
    """An NRF whose operator has changed every setting."""
    return Nrf(lab_with(nrf=STRICT_POLICY), sink)
