"""Sends what the outbox holds: in order for each subscription, at least once, retries bounded."""

import asyncio
import gzip
import logging
from collections import Counter
from collections.abc import Callable
from contextvars import Context
from dataclasses import dataclass
from typing import Annotated, Any, Protocol

from pydantic import Field, NonNegativeFloat, PositiveFloat

from sbilab.common.limits import Section
from sbilab.common.refusal import Cause
from sbilab.runtime import frames
from sbilab.runtime.channels import Channel, Channels, Notification
from sbilab.runtime.client import Blocked, HttpClient, Undeliverable, Unreachable, json_object
from sbilab.runtime.clock import Clock
from sbilab.runtime.database import Database, StoreError
from sbilab.runtime.exchange import Exchange
from sbilab.runtime.journal import Journal
from sbilab.runtime.timers import Timers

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
    sender: str
    sbi_callback: str | None
    on_gone: Callable[[str], None]
    on_drained: Callable[[str], None] | None


class Socket(Protocol):
    async def send(self, frame: bytes) -> None: ...
    async def close(self) -> None: ...


class Delivery:
    """One task for each channel that has something to send, so no receiver holds up another."""

    def __init__(
        self,
        db: Database,
        clock: Clock,
        timers: Timers,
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
        self._policy = policy
        self._instance_id = instance_id
        self._retry = timers.kind("delivery.retry", self._on_retry)
        self._linger = timers.kind("delivery.linger", self._on_linger)
        self.callbacks: dict[str, Callback] = {}
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._sockets: dict[int, Socket] = {}
        self._holds: Counter[int] = Counter()
        self._released = asyncio.Event()

    def resume(self) -> None:
        """Takes up what an earlier run left unsent."""
        for channel in self._channels.with_work():
            self.wake(channel)

    def wake(self, channel: int) -> None:
        if channel not in self._tasks:
            # A fresh context: the task outlives the request that woke it.
            self._tasks[channel] = asyncio.create_task(self._run(channel), context=Context())

    async def settle(self) -> None:
        """Returns once all that can be sent now has been tried."""
        while self._tasks:
            await asyncio.wait(self._tasks.values())

    async def stop(self) -> None:
        """Abandons the attempts in flight. Their notifications stay queued."""
        tasks, self._tasks = self._tasks, {}
        sockets, self._sockets = self._sockets, {}
        for task in tasks.values():
            task.cancel()
        closing = [socket.close() for socket in sockets.values()]
        await asyncio.gather(*tasks.values(), *closing, return_exceptions=True)

    def hold(self, channel: int, exchange: Exchange) -> None:
        self._holds[channel] += 1
        exchange.opened_channels.append(channel)

    def release(self, exchange: Exchange) -> None:
        """The exchange's reply has gone out."""
        if exchange.opened_channels:
            loop = asyncio.get_running_loop()
            loop.call_later(self._policy.after_reply, self._lift, exchange.opened_channels)

    def close(self, channel: Channel, *, discard: bool) -> None:
        if discard:
            self._forget(channel)
            return
        self._channels.save(channel._replace(closed=True))
        if channel.socket:
            self._linger.set(str(channel.id), self._clock.now() + self._policy.websocket_linger)

    def channel_of(self, token: str) -> int | None:
        channel = self._channels.by_socket(token)
        return None if channel is None else channel.id

    async def attach(self, channel: int, socket: Socket) -> None:
        """A WebSocket has connected. It replaces an earlier one and gets all that is unanswered."""
        earlier = self._sockets.get(channel)
        self._sockets[channel] = socket
        with self._db:
            self._channels.start_over(channel)
        self.wake(channel)
        if earlier is not None:
            await earlier.close()

    def detach(self, channel: int, socket: Socket) -> None:
        if self._sockets.get(channel) is socket:
            del self._sockets[channel]

    def acknowledge(self, number: int, frame: bytes) -> None:
        channel = self._channels.get(number)
        if channel is None:
            return
        answer = frames.parse_acknowledgement(frame)
        if answer is None:
            self.report(channel, "ignored", "a frame that is no binary acknowledgement arrived")
        elif sent := self._channels.notification(number, answer.seq):
            facts = {"status": answer.status, "attempt": sent.attempts}
            if _is_transient(answer.status):
                self.report(channel, "retrying", f"the receiver answered {answer.status}", **facts)
            else:
                self._conclude(channel, sent, answer.content, **facts)
            self.wake(number)

    def report(self, channel: Channel, outcome: str, why: str | None = None, **facts: Any) -> None:
        uri = "websocket" if channel.socket else channel.moved_to or channel.uri
        facts.update(callback=channel.kind, subscription=channel.key, outcome=outcome, reason=why)
        self._journal.record("notification", uri, **facts)
        if why is not None:
            log.warning("notification to %.200r %s: %s", uri, outcome, why)

    async def _run(self, number: int) -> None:
        try:
            while True:
                while number in self._holds:
                    await self._released.wait()
                if not await self._step(number):
                    break
        except StoreError as error:
            log.error("delivery waits for the store: %s", error)
            asyncio.get_running_loop().call_later(1, self.wake, number)
        except Exception:
            log.exception("delivery failed; its notifications stay queued")
        finally:
            if self._tasks.get(number) is asyncio.current_task():
                del self._tasks[number]

    async def _step(self, number: int) -> bool:
        """Does the next thing that the channel needs. False if there is none for now."""
        channel = self._channels.get(number)
        if channel is None:
            if socket := self._sockets.pop(number, None):
                await socket.close()
            return False
        head = self._channels.head(number)
        if head is None:
            if channel.closed:
                self._drained(channel)
            return bool(channel.closed)
        if channel.socket:
            return await self._send_frame(channel)
        if head.due > self._clock.now():
            with self._db:
                self._retry.set(str(number), head.due)
            return False
        await self._post(channel, head)
        return True

    async def _post(self, channel: Channel, notification: Notification) -> None:
        callback = self.callbacks[channel.kind]
        headers = {
            "content-type": "application/json",
            "user-agent": f"{callback.sender}-{self._instance_id(callback.sender)}",
        }
        if callback.sbi_callback:
            headers["3gpp-sbi-callback"] = callback.sbi_callback
        content = notification.body
        if channel.gzip:
            headers["content-encoding"], content = "gzip", gzip.compress(content, compresslevel=1)
        facts: dict[str, Any] = {"attempt": notification.attempts + 1}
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
        facts.update(status=response.status, httpVersion=response.http_version)
        if response.moved_to and (current := self._still_at(channel)):
            with self._db:
                self._channels.save(current._replace(moved_to=response.moved_to))
        if _is_transient(response.status):
            why, after = f"the receiver answered {response.status}", "retry-after"
            self._try_again(channel, notification, why, response.headers.get(after, ""), **facts)
        else:
            self._conclude(channel, notification, response.content, **facts)

    async def _send_frame(self, channel: Channel) -> bool:
        socket, now = self._sockets.get(channel.id), self._clock.now()
        if socket is None:
            return False
        notification = self._channels.first_due(channel.id, now)
        if notification is None:
            with self._db:
                self._retry.set(str(channel.id), self._channels.next_due(channel.id) or now)
            return False
        if notification.attempts > len(self._policy.retry_delays):
            self._give_up(channel, notification, "dropped", "it was never acknowledged")
            return True
        with self._db:
            due = now + self._policy.websocket_ack_timeout
            self._channels.postpone(channel.id, notification.seq, due)
        self.report(channel, "sent", attempt=notification.attempts + 1)
        try:
            async with asyncio.timeout(self._policy.timeout):
                await socket.send(frames.notification_frame(notification.seq, notification.body))
        except OSError:
            self.detach(channel.id, socket)
        return True

    def _conclude(
        self, channel: Channel, notification: Notification, content: bytes, **facts: Any
    ) -> None:
        status = facts["status"]
        if 200 <= status < 300:
            with self._db:
                self._channels.remove(channel.id, notification.seq)
            self.report(channel, "delivered", **facts)
            return
        why, cause = f"the receiver answered {status}", str(json_object(content).get("cause"))
        if (status, cause) not in _GONE:
            self._give_up(channel, notification, "refused", why, **facts)
        elif current := self._still_at(channel):
            with self._db:
                self.callbacks[channel.kind].on_gone(channel.key)
                self._forget(current)
            self.report(channel, "refused", f"{why} {cause}, so the subscription ends", **facts)

    def _try_again(
        self, channel: Channel, notification: Notification, why: str, after: str, **facts: Any
    ) -> None:
        delays = self._policy.retry_delays
        if notification.attempts >= len(delays):
            self._give_up(channel, notification, "dropped", f"{why}; no retries are left", **facts)
            return
        delay = delays[notification.attempts]
        if after.isascii() and after.isdigit():
            delay = max(delay, min(float(after), _LONGEST_RETRY_AFTER))
        if self._still_at(channel):
            with self._db:
                self._channels.postpone(channel.id, notification.seq, self._clock.now() + delay)
        self.report(channel, "retrying", why, **facts)

    def _give_up(
        self, channel: Channel, notification: Notification, outcome: str, why: str, **facts: Any
    ) -> None:
        if self._still_at(channel):
            with self._db:
                self._channels.remove(channel.id, notification.seq)
        self.report(channel, outcome, why, **facts)

    def _still_at(self, channel: Channel) -> Channel | None:
        """The channel as it is now, unless the client gave it a new destination meanwhile."""
        now = self._channels.get(channel.id)
        return now if now and (now.uri, now.socket) == (channel.uri, channel.socket) else None

    def _drained(self, channel: Channel) -> None:
        with self._db:
            self._forget(channel)
            if on_drained := self.callbacks[channel.kind].on_drained:
                on_drained(channel.key)

    def _forget(self, channel: Channel) -> None:
        self._channels.delete(channel.id)
        self._retry.cancel(str(channel.id))
        self._linger.cancel(str(channel.id))

    def _lift(self, channels: list[int]) -> None:
        for channel in channels:
            self._holds[channel] -= 1
            if not self._holds[channel]:
                del self._holds[channel]
        self._released.set()
        self._released = asyncio.Event()

    def _on_retry(self, key: str, _due: float) -> None:
        self._db.after_commit(lambda: self.wake(int(key)))

    def _on_linger(self, key: str, due: float) -> None:
        channel = self._channels.get(int(key))
        if channel is not None and channel.closed:
            self.report(channel, "dropped", "the subscription ended and nobody took what was left")
            self._drained(channel)
            self._on_retry(key, due)


def _is_transient(status: int) -> bool:
    return status >= 500 or status in (408, 429)
