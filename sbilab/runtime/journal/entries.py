"""What the journal holds. An entry has the bytes that were sent; reading it renders them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sbilab.common.refusal import Cause, Refusal

# An error is a breach that was refused, a warning one that was served or a notification that was
# lost. A note says why something did not happen, and blames nobody.
Level = Literal["error", "warning", "note"]
RawHeaders = Sequence[tuple[bytes, bytes]]

LONGEST_NAME = 200
LONGEST_TEXT = 1_000
MOST_FINDINGS = 20

# The causes that put the blame on the request, not on the lab's state or policy.
_BREACHES: frozenset[Cause | int] = frozenset(
    (
        Cause.INVALID_API,
        Cause.INVALID_MSG_FORMAT,
        Cause.INVALID_QUERY_PARAM,
        Cause.MANDATORY_QUERY_PARAM_MISSING,
        Cause.MANDATORY_QUERY_PARAM_INCORRECT,
        Cause.OPTIONAL_QUERY_PARAM_INCORRECT,
        Cause.MANDATORY_IE_MISSING,
        Cause.MANDATORY_IE_INCORRECT,
        Cause.OPTIONAL_IE_INCORRECT,
        Cause.UNSPECIFIED_MSG_FAILURE,
        Cause.MODIFICATION_NOT_ALLOWED,
        Cause.MISSING_PARAMETER,
        Cause.RESOURCE_URI_STRUCTURE_NOT_FOUND,
        Cause.INCORRECT_LENGTH,
        Cause.BOTH_STAT_PRED_NOT_ALLOWED,
        Cause.EVENT_FEATURE_MISMATCH,
        *(400, 405, 406, 415),  # without a cause
    )
)


class Finding(NamedTuple):
    level: Level
    detail: str
    cause: str | None = None
    clause: str | None = None
    # Each parameter at fault, with its reason.
    reasons: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, refusal: Refusal, *, served: bool) -> "Finding":
        breach = not refusal.blameless and (refusal.cause or refusal.status) in _BREACHES
        reasons = list(refusal.invalid_params.items())[:MOST_FINDINGS]
        return cls(
            "note" if not breach else "warning" if served else "error",
            refusal.detail[:LONGEST_TEXT],
            refusal.cause and refusal.cause.name,
            refusal.clause,
            tuple((param[:LONGEST_TEXT], why[:LONGEST_TEXT]) for param, why in reasons),
        )

    @property
    def size(self) -> int:
        return len(self.detail) + sum(len(param) + len(why) for param, why in self.reasons)


@dataclass(slots=True)
class Message:
    headers: Mapping[str, str] | RawHeaders
    # Without its content coding. The journal keeps the start of a long one.
    body: bytes
    cut_bytes: int = 0


@dataclass(slots=True)
class Entry:
    kind: Literal["request", "notification"]
    uri: str
    client: str
    # "METHOD /root/{template}", or the type of callback. Empty for a request that fits none.
    operation: str
    method: str | None = None
    status: int | None = None
    http_version: str | None = None
    seconds: float | None = None
    request: Message | None = None
    response: Message | None = None
    findings: Sequence[Finding] = ()
    # The id of the injected fault, and what it did.
    fault: tuple[int, str] | None = None
    peer: str | None = None
    # The root of a request's API, and its title if it is mocked.
    api: str | None = None
    mock: str | None = None
    # Of notifications.
    subscription: str | None = None
    outcome: str | None = None
    reason: str | None = None
    attempt: int | None = None
    answered_at: str | None = None
    # The journal sets these.
    id: int = 0
    time: float = 0
    wall_time: float = 0
    size: int = 0
