"""The findings on an NF whose heartbeat is overdue (TS 29.510 clause 5.2.2.3.2)."""

from sbilab.common.refusal import quoted
from sbilab.generated.nf_management import NFProfile
from sbilab.judge.findings import Finding
from sbilab.nrf.policy import NrfPolicy

# The name of the timer in the journal and the verdicts.
TIMER = "Heartbeat deadline"

_CLAUSE = "TS 29.510 clause 5.2.2.3.2"


def never_sent(profile: NFProfile, policy: NrfPolicy, *, suspended: bool) -> Finding:
    """An NF shall send heartbeats. Only --tolerant leaves it unsuspended."""
    breach = f"{_name(profile)} registered, but had no heartbeat served {_within(profile, policy)}"
    if suspended:
        outcome = "it is suspended, and cannot be discovered; --tolerant would keep it"
        return Finding("warning", f"{breach}; {outcome}", clause=_CLAUSE)
    return Finding("error", f"{breach}; it stays discoverable", clause=_CLAUSE)


def stopped(profile: NFProfile, policy: NrfPolicy) -> Finding:
    """A note, because an NF that was stopped or cut off breaks no rule."""
    detail = f"no heartbeat of {_name(profile)} was served {_within(profile, policy)}"
    return Finding("note", f"{detail}; it is suspended, and cannot be discovered", clause=_CLAUSE)


def removed(profile: NFProfile, after: float) -> Finding:
    detail = f"{_name(profile)} was suspended for {after:g} s, and is deregistered"
    return Finding("note", f"{detail} (setting nrf.remove_suspended_after)")


def _name(profile: NFProfile) -> str:
    return f"the {quoted(profile['nfType'], 40)} NF {profile['nfInstanceId']}"


def _within(profile: NFProfile, policy: NrfPolicy) -> str:
    timer, grace = profile["heartBeatTimer"], policy.heartbeat_grace
    return f"within its {timer} s and {grace:g} s more (setting nrf.heartbeat_grace)"
