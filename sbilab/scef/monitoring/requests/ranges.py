"""Holds a request's values to the operator's ranges (TS 29.122 clause 4.4.2.2.1)."""

import math
from collections.abc import Iterator

from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.common.reporting import grant_expiry
from sbilab.common.times import parse_time
from sbilab.scef.monitoring.requests.draft import Draft
from sbilab.scef.policy import LONGEST_TIMER

_EXPIRY = "monitorExpireTime"

# Each member, and the setting that bounds it from above.
_HIGHEST = {
    "maximumNumberOfReports": "max_reports",
    "maximumDetectionTime": "max_detection_time",
    "maximumLatency": "max_latency",
    "maximumResponseTime": "max_response_time",
    "suggestedNumberOfDlPackets": "max_dl_packets",
}
_PERIODS = ("repPeriod", "maxRptExpireIntvl")
_INTERVALS = ("groupReportGuardTime", "minimumReportInterval", "samplingInterval")


def hold_to_ranges(draft: Draft) -> None:
    request, now = draft.request, draft.context.runtime.clock.now()
    if _EXPIRY in request and parse_time(request[_EXPIRY]) <= now:
        # No other time would be what the client meant, so this is never adjusted.
        raise Refusal(Cause.PARAMETER_OUT_OF_RANGE, f"{_EXPIRY} has passed", pointer(_EXPIRY))
    reasons = {}
    for member, nearest, reason in _nearest_allowed(draft, now):
        if nearest != request[member]:
            reasons[pointer(member)] = f"{member} must be {reason}"
            request[member] = nearest
    if reasons and draft.terms.out_of_range == "refuse":
        raise Refusal(Cause.PARAMETER_OUT_OF_RANGE, "; ".join(reasons.values()), reasons=reasons)


def _nearest_allowed(draft: Draft, now: float) -> Iterator[tuple[str, int | str, str]]:
    request, terms = draft.request, draft.terms
    for member, value in list(request.items()):
        if member in _HIGHEST:
            highest = getattr(terms, setting := _HIGHEST[member])
            yield member, min(value, highest), f"at most {highest} (setting scef.{setting})"
        elif member in _PERIODS:
            reason = f"from {terms.min_period} (setting scef.min_period) to {LONGEST_TIMER}"
            yield member, min(max(value, terms.min_period), LONGEST_TIMER), reason
        elif member in _INTERVALS:
            yield member, min(value, LONGEST_TIMER), f"at most {LONGEST_TIMER}"
        elif member == _EXPIRY:
            reason = f"within {terms.max_duration} s (setting scef.max_duration)"
            yield member, grant_expiry(value, now, terms.max_duration or math.inf).text, reason
