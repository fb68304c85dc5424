"""Finds the NFs that let their heartbeat timer run out (TS 29.510 clause 5.2.2.3.2)."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass

from sbilab.capture.exchanges import Endpoint
from sbilab.capture.omissions import Omissions
from sbilab.inspection.judged import Judged
from sbilab.inspection.parties import instance_of
from sbilab.inspection.recent import MOST_REMEMBERED, Recent
from sbilab.judge.findings import Finding

# An NF starts its timer when it gets the reply, so each heartbeat is a little late.
_SLACK_SHARE, _SLACK_SECONDS = 0.1, 1.0
_DETAIL = "the NF did not contact the NRF again before its heartBeatTimer ran out"
_CLAUSE = "TS 29.510 clause 5.2.2.3.2"


@dataclass(slots=True)
class _Registration:
    seconds: int
    # The exchange in which the NF last contacted the NRF, and its time.
    number: int = 0
    time: float = 0
    # When the NRF was first seen to answer after the deadline.
    overdue: float | None = None
    # The NRF whose heap has its deadline.
    queued_at: Endpoint | None = None

    @property
    def deadline(self) -> float:
        return self.time + self.seconds * (1 + _SLACK_SHARE) + _SLACK_SECONDS


# A heap. The number of an exchange keeps equal deadlines apart.
_Deadlines = list[tuple[float, int, _Registration]]


class Heartbeats:
    """A silence counts only if the NRF was seen to answer in it, and nothing was lost in it.

    A lost heartbeat may show only as a gap before the next, so a silence is judged at its end.
    """

    def __init__(self, omissions: Omissions) -> None:
        self._omissions = omissions
        self._registrations: Recent[str, _Registration] = Recent()
        # For each NRF, a heap with one deadline for each NF. It may have been put off since.
        self._deadlines: Recent[Endpoint, _Deadlines] = Recent()

    def observe(self, judged: Judged) -> Iterator[tuple[int, Finding]]:
        """Each finding comes with the number of the exchange after which the silence began."""
        captured = judged.captured
        # A HAR file does not show what it lacks.
        if captured.connection is None or judged.inbound:
            return
        if not judged.path:
            self._omissions.add_loss(captured.request.time)
        deadlines = self._deadlines.get(captured.server)
        if deadlines and judged.exchange.ok:
            _expire(deadlines, captured.server, captured.request.time)
        if instance := instance_of(judged):
            if registration := self._registrations.get(instance):
                end = (captured.reply or captured.request).end_time
                yield from self._silence(registration, end)
            self._contact(instance, judged)

    def finish(self) -> Iterator[tuple[int, Finding]]:
        """The silences that last to the end of the capture."""
        for _, registration in self._registrations.items():
            if registration.overdue is not None and self._omissions.last_gap < registration.time:
                yield from self._silence(registration, registration.overdue)

    def _silence(self, registration: _Registration, end: float) -> Iterator[tuple[int, Finding]]:
        is_overdue = registration.overdue is not None
        if is_overdue and not self._omissions.has_loss(registration.time, end):
            reasons = (("heartBeatTimer", f"is {registration.seconds} s"),)
            yield registration.number, Finding("warning", _DETAIL, clause=_CLAUSE, reasons=reasons)

    def _contact(self, instance: str, judged: Judged) -> None:
        exchange, captured = judged.exchange, judged.captured
        registration = self._registrations.pop(instance, None)
        reply = exchange.reply.json if exchange.status in (200, 201) else None
        seconds = reply.get("heartBeatTimer") if isinstance(reply, dict) else None
        if type(seconds) is int and 0 < seconds < 2**31:
            registration = _Registration(seconds)
        # A reply that is unknown may have had another timer, and one that is lost may have too.
        elif (
            exchange.status != 204
            or judged.method != "PATCH"
            or b"heartBeat" in exchange.request.decoded
        ):
            return
        if registration is None or captured.reply is None:
            return
        if registration.number and self._omissions.has_loss(registration.time, captured.reply.time):
            return
        registration.number, registration.time = judged.number, captured.reply.time
        registration.overdue = None
        self._registrations.put(instance, registration)
        if registration.queued_at == captured.server:
            return
        deadlines = self._deadlines.get(captured.server) or []
        if len(deadlines) < 10 * MOST_REMEMBERED:
            registration.queued_at = captured.server
            heapq.heappush(deadlines, (registration.deadline, judged.number, registration))
        self._deadlines.put(captured.server, deadlines)


def _expire(deadlines: _Deadlines, nrf: Endpoint, now: float) -> None:
    while deadlines and deadlines[0][0] < now:
        _, number, registration = heapq.heappop(deadlines)
        if registration.queued_at != nrf:
            continue
        if registration.deadline < now:
            registration.overdue, registration.queued_at = now, None
        else:
            heapq.heappush(deadlines, (registration.deadline, number, registration))
