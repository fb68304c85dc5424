"""The journal's entries. They keep the bytes that were sent, which are formatted when read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sbilab.judge.findings import Finding
from sbilab.openapi.apis import Api

RawHeaders = Sequence[tuple[bytes, bytes]]

LONGEST_NAME = 200


@dataclass(slots=True)
class RecordedMessage:
    headers: Mapping[str, str] | RawHeaders
    # Without its content coding. The journal keeps the start of a long one.
    body: bytes
    cut_bytes: int = 0


class TimerEffect(NamedTuple):
    """What a timer did to a client's resource, such as the end of a subscription."""

    api: Api
    # What the timer is called in the journal and the verdicts, such as "Heartbeat deadline".
    timer: str
    # As the journal names it. It is empty if it is not known.
    client: str
    # Of the resource, from the API's root on.
    path: str
    finding: Finding
    subscription: str | None = None
    # Whether the operator of the lab has to know, and not only the client's tester.
    is_logged: bool = False


@dataclass(slots=True)
class Entry:
    kind: Literal["request", "notification", "timer"]
    uri: str
    client: str
    # "METHOD /root/{template}", the type of callback, or the name of the timer. It is empty for a
    # request that fits no operation.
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
    # Of notifications and timers.
    subscription: str | None = None
    # Of notifications.
    outcome: str | None = None
    reason: str | None = None
    attempt: int | None = None
    answered_at: str | None = None
    # The journal sets these.
    id: int = 0
    time: float = 0
    wall_time: float = 0
    size: int = 0
