"""The journal's entries. They keep the bytes that were sent, which are formatted when read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sbilab.judge.findings import Finding

RawHeaders = Sequence[tuple[bytes, bytes]]

LONGEST_NAME = 200


@dataclass(slots=True)
class RecordedMessage:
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
    request: RecordedMessage | None = None
    response: RecordedMessage | None = None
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
