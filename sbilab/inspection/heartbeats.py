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

    @property
    def deadline(self) -> float:
        return self.time + self.seconds * (1 + _SLACK_SHARE) + _SLACK_SECONDS


class Heartbeats:
    """A silence counts only if the NRF was seen to answer after it, and nothing was lost in it."""

    def __init__(self, omissions: Omissions) -> None:
        self._omissions = omissions
        self._registrations: Recent[str, _Registration] = Recent()
        # For each NRF, a heap with one deadline for each NF. It may have been put off since.
        self._deadlines: Recent[Endpoint, list[tuple[float, str, int]]] = Recent()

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
            yield from self._expired(deadlines, captured.request.time)
        if instance := instance_of(judged):
            self._contact(instance, judged)

    def _expired(
        self, deadlines: list[tuple[float, str, int]], now: float
    ) -> Iterator[tuple[int, Finding]]:
        while deadlines and deadlines[0][0] < now:
            _, instance, number = heapq.heappop(deadlines)
            registration = self._registrations.get(instance)
            if registration is None or registration.number != number:
                continue
            if not self._omissions.has_loss(registration.time, now):
                reasons = {"heartBeatTimer": f"is {registration.seconds} s"}
                yield (
                    number,
                    Finding("warning", _DETAIL, clause=_CLAUSE, reasons=(*reasons.items(),)),
                )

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
        self._registrations.put(instance, registration)
        deadlines = self._deadlines.get(captured.server) or []
        if len(deadlines) < 10 * MOST_REMEMBERED:
            heapq.heappush(deadlines, (registration.deadline, instance, judged.number))
        self._deadlines.put(captured.server, deadlines)
