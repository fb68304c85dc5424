"""How long the NRF lets a subscription last (TS 29.510 clauses 5.2.2.5.2 and 5.3.2.4)."""

from sbilab.common.reporting import grant_expiry
from sbilab.common.times import parse_time
from sbilab.nrf.policy import NrfPolicy
from sbilab.runtime.runtime import Runtime


def granted_validity(
    runtime: Runtime, policy: NrfPolicy, requested: str | None
) -> tuple[str, float]:
    """The validityTime, as text and in seconds since the epoch."""
    now = runtime.clock.now()
    if requested is None or parse_time(requested) <= now:
        expiry = grant_expiry(None, now, policy.subscription_validity)
        why = "has passed (setting nrf.subscription_validity)"
    else:
        expiry = grant_expiry(requested, now, policy.max_subscription_validity)
        why = "is too far ahead (setting nrf.max_subscription_validity)"
    if requested not in (None, expiry.text):
        runtime.findings.note(f"another time was granted, because this one {why}", "/validityTime")
    return expiry.text, parse_time(expiry.text)
