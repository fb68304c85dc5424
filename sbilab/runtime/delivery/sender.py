"""One attempt to deliver a notification, and what follows from the receiver's answer."""

import asyncio
import gzip
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Protocol

from pydantic import Field, NonNegativeFloat, PositiveFloat

from sbilab.common.limits import Section
from sbilab.common.refusal import Cause
from sbilab.runtime.clock import Clock
from sbilab.runtime.delivery import frames
from sbilab.runtime.delivery.channels import Channel, Channels, Notification
from sbilab.runtime.journal.entries import Message
from sbilab.runtime.journal.journal import Journal
from sbilab.runtime.outbound.client import (
    Blocked,
    HttpClient,
    Undeliverable,
    Unreachable,
    json_object,
)
from sbilab.runtime.store.database import Database

log = logging.getLogger("sbilab")

# TS 29.500 clause 6.2.3. A bare 404 is not among them: Open5GS sends it for an NF it does not know.
_GONE = {
    (cause.status, cause.name)
    for cause in (Cause.SUBSCRIPTION_NOT_FOUND, Cause.RESOURCE_CONTEXT_NOT_FOUND)
}
_LONGEST_RETRY_AFTER = 3600


class DeliveryPolicy(Section):
    """The `[delivery]` settings, in seconds."""

    timeout: PositiveFloat = 5
    retry_delays: Annotated[tuple[PositiveFloat, ...], Field(max_length=100)] = (1, 2, 4, 8, 16, 32)
    # A client needs a moment to read our reply: it travels on another connection.
    after_reply: NonNegativeFloat = 0.02
    websocket_ack_timeout: PositiveFloat = 5
    websocket_linger: PositiveFloat = 300


@dataclass(frozen=True, slots=True)
class Callback:
    nf_type: str
    sbi_callback: str | None
    on_gone: Callable[[str], None]
    on_drained: Callable[[str], None] | None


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
        # Delivered, but not yet noted in the store. If that fails they must not go out again.
        self._unrecorded: set[tuple[int, int]] = set()
        self.policy = policy
        self.callbacks: dict[str, Callback] = {}

    async def post(self, channel: Channel, notification: Notification) -> None:
        if (channel.id, notification.seq) in self._unrecorded:
            self._record_deliveries()
            return
        callback = self.callbacks[channel.kind]
        headers = {
            "content-type": "application/json",
            "user-agent": f"{callback.nf_type}-{self._instance_id(callback.nf_type)}",
        }
        if callback.sbi_callback:
            headers["3gpp-sbi-callback"] = callback.sbi_callback
        content = notification.body
        if channel.gzip:
            headers["content-encoding"], content = "gzip", gzip.compress(content, compresslevel=1)
        facts: dict[str, Any] = {
            "attempt": notification.attempts + 1,
            "request": Message(headers, notification.body),
            "started": time.perf_counter(),
        }
        try:
            response = await self._client.request(
                "POST",
                channel.moved_to or channel.uri,
                headers=headers,
                content=content,
                http2=callback.sbi_callback is not None,
            )
        except Undeliverable as error:
            outcome = "blocked" if isinstance(error, Blocked) else "dropped"
            self._give_up(channel, notification, outcome, str(error), **facts)
            return
        except Unreachable as error:
            self._try_again(channel, notification, str(error), "", **facts)
            return
        facts["status"], facts["http_version"] = response.status, response.http_version
        facts["response"] = Message(response.headers, response.content)
        facts["answered_at"] = response.url
        if _is_transient(response.status):
            why, after = f"the receiver answered {response.status}", "retry-after"
            self._try_again(channel, notification, why, response.headers.get(after, ""), **facts)
        else:
            self._conclude(channel, notification, response.content, facts)
        if response.moved_to:
            with self._db:
                if current := self._still_at(channel):
                    self._channels.save(current._replace(moved_to=response.moved_to))
        try:
            await asyncio.sleep(0)  # answers that came together are noted in one transaction
        finally:
            self._record_deliveries()

    async def send_frame(self, channel: Channel, notification: Notification, to: Socket) -> None:
        """Raises OSError if the socket is dead."""
        if notification.attempts > len(self.policy.retry_delays):
            self._give_up(channel, notification, "dropped", "it was never acknowledged")
            return
        with self._db:
            due = self._clock.now() + self.policy.websocket_ack_timeout
            self._channels.postpone(channel.id, notification.seq, due)
        sent = Message({}, notification.body)
        self.report(channel, "sent", attempt=notification.attempts + 1, request=sent)
        async with asyncio.timeout(self.policy.timeout):
            await to.send(frames.notification_frame(notification.seq, notification.body))

    def acknowledge(self, channel: Channel, frame: bytes) -> None:
        answer = frames.parse_acknowledgement(frame)
        if answer is None:
            why = "a frame that is no binary acknowledgement arrived"
            self.report(channel, "ignored", why, response=Message({}, frame))
        elif sent := self._channels.notification(channel.id, answer.seq):
            facts: dict[str, Any] = {"status": answer.status, "attempt": sent.attempts}
            facts.update(request=Message({}, sent.body), response=Message({}, answer.content))
            if _is_transient(answer.status):
                self.report(channel, "retrying", f"the receiver answered {answer.status}", **facts)
            else:
                self._conclude(channel, sent, answer.content, facts)
                self._record_deliveries()

    def report(self, channel: Channel, outcome: str, why: str | None = None, **facts: Any) -> None:
        uri = "websocket" if channel.socket else channel.moved_to or channel.uri
        facts.update(subscription=channel.key, outcome=outcome, reason=why)
        self._journal.add_notification(channel.kind, channel.client, uri, facts)
        if why is not None:
            log.warning("notification to %.200r %s: %s", uri, outcome, why)

    def _conclude(
        self, channel: Channel, notification: Notification, content: bytes, facts: dict[str, Any]
    ) -> None:
        status = facts["status"]
        if 200 <= status < 300:
            self.report(channel, "delivered", **facts)
            self._unrecorded.add((channel.id, notification.seq))
            return
        why, cause = f"the receiver answered {status}", str(json_object(content).get("cause"))
        if (status, cause) not in _GONE:
            self._give_up(channel, notification, "refused", why, **facts)
            return
        with self._db:
            if self._still_at(channel):
                self.callbacks[channel.kind].on_gone(channel.key)
                self._channels.delete(channel.id)
                why = f"{why} {cause}, so the subscription ends"
        self.report(channel, "refused", why, **facts)

    def _record_deliveries(self) -> None:
        if self._unrecorded:
            with self._db:
                for channel, seq in self._unrecorded:
                    self._channels.remove(channel, seq)
            self._unrecorded.clear()

    def _try_again(
        self, channel: Channel, notification: Notification, why: str, after: str, **facts: Any
    ) -> None:
        delays = self.policy.retry_delays
        if notification.attempts >= len(delays):
            self._give_up(channel, notification, "dropped", f"{why}; no retries are left", **facts)
            return
        delay = delays[notification.attempts]
        if after.isascii() and after.isdigit():
            delay = max(delay, min(float(after), _LONGEST_RETRY_AFTER))
        with self._db:
            if self._still_at(channel):
                self._channels.postpone(channel.id, notification.seq, self._clock.now() + delay)
        self.report(channel, "retrying", why, **facts)

    def _give_up(
        self, channel: Channel, notification: Notification, outcome: str, why: str, **facts: Any
    ) -> None:
        with self._db:
            if self._still_at(channel):
                self._channels.remove(channel.id, notification.seq)
        self.report(channel, outcome, why, **facts)

    def _still_at(self, channel: Channel) -> Channel | None:
        """The channel as it is now, unless the client gave it a new destination meanwhile."""
        now = self._channels.get(channel.id)
        return now if now and (now.uri, now.socket) == (channel.uri, channel.socket) else None


def _is_transient(status: int) -> bool:
    return status >= 500 or status in (408, 429)
