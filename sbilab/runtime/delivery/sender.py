"""One attempt to deliver a notification, and what follows from the receiver's answer.

TS 29.500 clause 6.2.3.
"""

import asyncio
import gzip
import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, Protocol
from urllib.parse import quote

from pydantic import Field, NonNegativeFloat, PositiveFloat

from sbilab.common.limits import Section
from sbilab.common.refusal import Cause
from sbilab.openapi.schemas.multipart import content_type_of
from sbilab.runtime.clock import Clock
from sbilab.runtime.delivery import frames
from sbilab.runtime.delivery.channels import Channel, Channels, Notification
from sbilab.runtime.journal.entries import RecordedMessage
from sbilab.runtime.journal.journal import Journal
from sbilab.runtime.outbound.client import (
    DestinationBarred,
    HttpClient,
    Undeliverable,
    Unreachable,
    json_object,
)
from sbilab.runtime.store.database import Database

log = logging.getLogger("sbilab")

# The answers that end a subscription (TS 29.500 clause 6.2.3). A 404 without a cause does not,
# because Open5GS sends it for an NF that it does not know.
_SUBSCRIPTION_GONE = {
    (cause.status, cause.name)
    for cause in (Cause.SUBSCRIPTION_NOT_FOUND, Cause.RESOURCE_CONTEXT_NOT_FOUND)
}
_LONGEST_RETRY_AFTER = 3600


class DeliveryPolicy(Section):
    """The `[delivery]` settings, in seconds."""

    timeout: PositiveFloat = 5
    retry_delays: Annotated[tuple[PositiveFloat, ...], Field(max_length=100)] = (1, 2, 4, 8, 16, 32)
    # The pause between our reply and the first notification. They travel on different connections,
    # and the client needs a moment to read the reply.
    after_reply: NonNegativeFloat = 0.02
    websocket_ack_timeout: PositiveFloat = 5
    # How long the notifications of an ended subscription wait for a WebSocket to connect.
    websocket_linger: PositiveFloat = 300


class Origin(NamedTuple):
    """Who sends on a channel of a mock or of a user's handler, which no fixed kind can say."""

    # The root of the API, and the name of the callback in its document.
    api: str
    name: str
    subscription: str
    user_agent: str
    sbi_callback: str | None
    # The title of the mock, if it is one.
    mock: str | None


@dataclass(frozen=True, slots=True)
class Callback:
    """One type of notification. `Outbox.notifier` explains the fields."""

    nf_type: str
    sbi_callback: str | None
    on_gone: Callable[[str], None]
    on_drained: Callable[[str], None] | None
    headers_for: Callable[[str], Mapping[str, str]] | None
    origin_of: Callable[[str], Origin] | None = None


class Socket(Protocol):
    async def send(self, frame: bytes) -> None: ...
    async def close(self) -> None: ...


class Sender:
    def __init__(
        self,
        db: Database,
        clock: Clock,
        client: HttpClient,
        journal: Journal,
        policy: DeliveryPolicy,
        instance_id: Callable[[str], str],
    ) -> None:
        self._db = db
        self._channels = Channels(db)
        self._clock = clock
        self._client = client
        self._journal = journal
        self._instance_id = instance_id
        # The channel id and seq of notifications that were delivered but are still queued in the
        # store. If removing them fails, they must not be sent again.
        self._delivered: set[tuple[int, int]] = set()
        self.policy = policy
        self.callbacks: dict[str, Callback] = {}

    async def post(self, channel: Channel, notification: Notification) -> None:
        if (channel.id, notification.seq) in self._delivered:
            self._dequeue_delivered()
            return
        callback, origin = self.callbacks[channel.kind], self.origin(channel)
        sbi_callback = origin.sbi_callback if origin else callback.sbi_callback
        headers = {
            "content-type": content_type_of(notification.body),
            "user-agent": origin.user_agent
            if origin
            else f"{callback.nf_type}-{self._instance_id(callback.nf_type)}",
        }
        if sbi_callback:
            headers["3gpp-sbi-callback"] = quote(sbi_callback) if origin else sbi_callback
        if origin and origin.mock:
            headers["sbilab-mock"] = quote(origin.mock)
        if callback.headers_for:
            headers |= callback.headers_for(channel.key)
        content = notification.body
        if channel.gzip:
            headers["content-encoding"], content = "gzip", gzip.compress(content, compresslevel=1)
        details: dict[str, Any] = {
            "attempt": notification.attempts + 1,
            "request": RecordedMessage(headers, notification.body),
            "started": time.perf_counter(),
        }
        try:
            response = await self._client.request(
                "POST",
                channel.moved_to or channel.uri,
                headers=headers,
                content=content,
                http2=sbi_callback is not None,
            )
        except Undeliverable as error:
            outcome = "blocked" if isinstance(error, DestinationBarred) else "dropped"
            self._give_up(channel, notification, outcome, str(error), **details)
            return
        except Unreachable as error:
            self._schedule_retry(channel, notification, str(error), "", **details)
            return
        details["status"], details["http_version"] = response.status, response.http_version
        details["response"] = RecordedMessage(response.headers, response.content)
        details["answered_at"] = response.url
        if _is_transient(response.status):
            reason = f"the receiver answered {response.status}"
            retry_after = response.headers.get("retry-after", "")
            self._schedule_retry(channel, notification, reason, retry_after, **details)
        else:
            self._handle_final_answer(channel, notification, response.content, details)
        if response.moved_to:
            with self._db:
                if current := self._if_same_destination(channel):
                    self._channels.save(current._replace(moved_to=response.moved_to))
        try:
            # Yield, so that answers that arrived together are recorded in one transaction.
            await asyncio.sleep(0)
        finally:
            self._dequeue_delivered()

    async def send_frame(self, channel: Channel, notification: Notification, to: Socket) -> None:
        """Raises OSError if the socket is dead."""
        if notification.attempts > len(self.policy.retry_delays):
            self._give_up(channel, notification, "dropped", "it was never acknowledged")
            return
        with self._db:
            due = self._clock.now() + self.policy.websocket_ack_timeout
            self._channels.postpone(channel.id, notification.seq, due)
        sent = RecordedMessage({}, notification.body)
        self.report(channel, "sent", attempt=notification.attempts + 1, request=sent)
        async with asyncio.timeout(self.policy.timeout):
            await to.send(frames.notification_frame(notification.seq, notification.body))

    def acknowledge(self, channel: Channel, frame: bytes) -> None:
        answer = frames.parse_acknowledgement(frame)
        if answer is None:
            reason = "a frame that is no binary acknowledgement arrived"
            self.report(channel, "ignored", reason, response=RecordedMessage({}, frame))
        elif not 1 <= answer.seq <= channel.last_seq:
            reason = f"an acknowledgement arrived for number {answer.seq}, which was never sent"
            self.report(channel, "ignored", reason, response=RecordedMessage({}, frame))
        elif sent := self._channels.notification(channel.id, answer.seq):
            details: dict[str, Any] = {"status": answer.status, "attempt": sent.attempts}
            details.update(
                request=RecordedMessage({}, sent.body), response=RecordedMessage({}, answer.content)
            )
            if _is_transient(answer.status):
                self.report(
                    channel, "retrying", f"the receiver answered {answer.status}", **details
                )
            else:
                self._handle_final_answer(channel, sent, answer.content, details)
                self._dequeue_delivered()

    def origin(self, channel: Channel) -> Origin | None:
        callback = self.callbacks.get(channel.kind)
        return callback.origin_of(channel.key) if callback and callback.origin_of else None

    def report(
        self, channel: Channel, outcome: str, reason: str | None = None, **details: Any
    ) -> None:
        """Writes the outcome to the journal, and also to the log if there is a `reason`."""
        uri = "websocket" if channel.socket else channel.moved_to or channel.uri
        details.update(subscription=channel.key, outcome=outcome, reason=reason)
        callback = channel.kind
        if origin := self.origin(channel):
            callback = f"{origin.api} {origin.name}"  # as `api_root_of` reads it
            details.update(
                subscription=origin.subscription or None, api=origin.api, mock=origin.mock
            )
        self._journal.add_notification(callback, channel.client, uri, details)
        if reason is not None:
            log.warning("notification to %.200r %s: %s", uri, outcome, reason)

    def _handle_final_answer(
        self, channel: Channel, notification: Notification, content: bytes, details: dict[str, Any]
    ) -> None:
        status = details["status"]
        if 200 <= status < 300:
            self.report(channel, "delivered", **details)
            self._delivered.add((channel.id, notification.seq))
            return
        reason, cause = f"the receiver answered {status}", str(json_object(content).get("cause"))
        if (status, cause) not in _SUBSCRIPTION_GONE:
            self._give_up(channel, notification, "refused", reason, **details)
            return
        with self._db:
            if self._if_same_destination(channel):
                self.callbacks[channel.kind].on_gone(channel.key)
                self._channels.delete(channel.id)
                reason = f"{reason} {cause}, so the subscription ends"
        self.report(channel, "refused", reason, **details)

    def _dequeue_delivered(self) -> None:
        if self._delivered:
            with self._db:
                for channel, seq in self._delivered:
                    self._channels.remove(channel, seq)
            self._delivered.clear()

    def _schedule_retry(
        self,
        channel: Channel,
        notification: Notification,
        reason: str,
        retry_after: str,
        **details: Any,
    ) -> None:
        delays = self.policy.retry_delays
        if notification.attempts >= len(delays):
            self._give_up(
                channel, notification, "dropped", f"{reason}; no retries are left", **details
            )
            return
        delay = delays[notification.attempts]
        if retry_after.isascii() and retry_after.isdigit():
            delay = max(delay, min(float(retry_after), _LONGEST_RETRY_AFTER))
        with self._db:
            if self._if_same_destination(channel):
                self._channels.postpone(channel.id, notification.seq, self._clock.now() + delay)
        self.report(channel, "retrying", reason, **details)

    def _give_up(
        self,
        channel: Channel,
        notification: Notification,
        outcome: str,
        reason: str,
        **details: Any,
    ) -> None:
        with self._db:
            if self._if_same_destination(channel):
                self._channels.remove(channel.id, notification.seq)
        self.report(channel, outcome, reason, **details)

    def _if_same_destination(self, channel: Channel) -> Channel | None:
        """Reads the channel again. None if it is gone, or the client changed its destination."""
        current = self._channels.get(channel.id)
        return (
            current
            if current and (current.uri, current.socket) == (channel.uri, channel.socket)
            else None
        )


def _is_transient(status: int) -> bool:
    return status >= 500 or status in (408, 429)
