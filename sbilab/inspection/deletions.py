"""Finds the notifications that are sent after their subscription was deleted."""

import re
from dataclasses import dataclass

from sbilab.capture.omissions import Omissions
from sbilab.inspection.creations import created_path
from sbilab.inspection.judged import Judged
from sbilab.inspection.recent import Recent
from sbilab.judge.findings import Finding

# A notification may already be on its way when the deletion is confirmed.
_GRACE_SECONDS = 1.0
_MOST_PER_URI = 64
_NAMED_SUBSCRIPTION = re.compile(rb'"(?:subscription|subscriptionId|subId)"\s*:\s*"([^"]{1,2000})"')


@dataclass(slots=True)
class _Subscription:
    id: bytes
    created: float
    producer: str
    # The frame and the time of the reply to its DELETE.
    deleted: tuple[int, float] | None = None


class Deletions:
    def __init__(self, omissions: Omissions) -> None:
        self._omissions = omissions
        # None where two producers have given the same path.
        self._by_location: Recent[str, _Subscription | None] = Recent()
        # None where there are too many, or one that the capture does not show.
        self._by_callback: Recent[str, list[_Subscription] | None] = Recent()

    def observe(self, judged: Judged) -> Finding | None:
        exchange, placement, reply = judged.exchange, judged.placement, judged.captured.reply
        if judged.inbound:
            return None
        if placement.callback_path is not None:
            return self._notification(judged, placement.callback_path)
        if placement.announced:
            self._subscribe(judged)
        elif judged.method == "DELETE" and exchange.ok and reply:
            subscription = self._by_location.pop(judged.path.rstrip("/"), None)
            # Another producer may have given the same path before the capture began.
            if subscription and subscription.producer == _producer(judged):
                subscription.deleted = reply.frames[0], reply.time
        return None

    def _subscribe(self, judged: Judged) -> None:
        status = judged.exchange.status
        location = created_path(judged.exchange) if status == 201 else None
        if status >= 300 or self._by_location.get(judged.path):
            return
        new = None
        if location:
            name, time = _last_segment(location.encode()), judged.captured.request.time
            new = _Subscription(name, time, _producer(judged))
            self._by_location.put(location, None if location in self._by_location else new)
        for path in set(judged.placement.announced):
            known = self._by_callback.get(path, [])
            if new and known is not None and len(known) < _MOST_PER_URI:
                self._by_callback.put(path, [*known, new])
            else:
                self._by_callback.put(path, None)

    def _notification(self, judged: Judged, path: str) -> Finding | None:
        known = self._by_callback.get(path)
        if not known or not any(one.deleted for one in known):
            return None
        now = judged.captured.request.time
        named = set(
            map(_last_segment, _NAMED_SUBSCRIPTION.findall(judged.exchange.request.decoded))
        )
        meant = [one for one in known if one.id in named] if named else known
        ends = [one.deleted for one in meant if one.deleted]
        if not meant or len(ends) < len(meant):
            return None
        frame, time = max(ends)
        # What was lost may have created it again, or another with that URI.
        since = time if named else meant[0].created
        if now - time < _GRACE_SECONDS or self._omissions.has_loss(since, now):
            return None
        when = f"was deleted in frame {frame}, {now - time:.1f} s before"
        if named:
            detail = "the notification is for a subscription that has been deleted"
            return Finding("warning", detail, reasons=(("subscription", when),))
        detail = (
            "each subscription that the capture shows for this URI has been deleted; the"
            " notification names none, so it may be for an older one"
        )
        return Finding("note", detail, reasons=(("subscription", when),))


def _producer(judged: Judged) -> str:
    """The server of the last leg that the capture has."""
    while judged.outbound:
        judged = judged.outbound
    return str(judged.captured.server)


def _last_segment(uri: bytes) -> bytes:
    return uri.rstrip(b"/").rpartition(b"/")[2]
