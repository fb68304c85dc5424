"""What the lab API shows of the NRF. It only reads."""

from sbilab.nrf.profiles import WRITE_ONLY, Json, without
from sbilab.nrf.service import Nrf


def profile(nrf: Nrf, instance_id: str) -> Json:
    """In the form in which it was registered."""
    return without(nrf.registry.profile(instance_id.lower()) or {}, WRITE_ONLY)
