"""Decides when the outbox's channels send: in order, at least once, from one replica at a time."""

import asyncio
import contextlib
import logging
import time
from collections import Counter
from contextvars import Context
from functools import partial

from sbilab.runtime.clock import Clock
from sbilab.runtime.delivery.channels import Channel, Channels, Notification
from sbilab.runtime.delivery.sender import Sender, Socket
from sbilab.runtime.request_context import RequestContext
from sbilab.runtime.store.database import Database, StoreError
from sbilab.runtime.timers import Timers

log = logging.getLogger("sbilab")

# A channel waits at most this long for the reply to the request that opened it.
_MAX_HOLD_SECONDS = 5
# This often we look for notifications that a dead replica or a store error has left unsent.
_SWEEP_SECONDS = 1


class DeliveryScheduler:
    """Runs a task for each channel with something to send, so no receiver delays another."""

    def __init__(self, db: Database, clock: Clock, timers: Timers, sender: Sender) -> None:
        self._db = db
        self._channels = Channels(db)
        self._clock = clock
        self._sender = sender
        self._retry_timer = timers.kind(
            "delivery.retry", lambda key, _: self.wake_after_commit(int(key))
        )
        self._linger_timer = timers.kind("delivery.linger", self._on_linger_timeout)
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._sockets: dict[int, Socket] = {}
        self._closing: set[asyncio.Task[None]] = set()
        # For each channel, the number of requests whose replies it is waiting for.
        self._holds: Counter[int] = Counter()
        self._hold_ended = asyncio.Event()
        self._may_have_missed_work = True

    def wake_after_commit(self, channel: int) -> None:
        """Makes every replica check the channel once the current transaction commits."""
        self._db.after_commit(partial(self._wake, channel))
        self._db.broadcast(f"wake {channel}")

    def on_broadcast(self, message: str) -> None:
        """Handles a message that another replica has broadcast."""
        kind, _, channel_id = message.partition(" ")
        if kind == "wake":
            self._wake(int(channel_id))
        elif kind == "attached":
            self._close_socket(int(channel_id))

    async def sweep(self) -> None:
        """Runs for ever, and restarts the channels whose wake-up may have been lost."""
        while True:
            with contextlib.suppress(StoreError):
                if self._may_have_missed_work or self._db.shared:
                    self._wake_ready_channels()
            await asyncio.sleep(_SWEEP_SECONDS)

    async def settle(self) -> None:
        """Returns once every notification that is due has been tried, by any replica."""
        while True:
            while self._tasks:
                await asyncio.wait(self._tasks.values())
            if not (self._may_have_missed_work or self._db.shared):
                return
            waiting = self._wake_ready_channels()
            await asyncio.sleep(0.005)
            if not waiting and not self._tasks:
                return

    async def stop(self, *, drain: float = 0) -> None:
        """Waits up to `drain` seconds, then cancels the attempts. Notifications stay queued."""
        if drain and self._tasks:
            await asyncio.wait(self._tasks.values(), timeout=drain)
        self._may_have_missed_work = True
        tasks, self._tasks = self._tasks, {}
        for task in tasks.values():
            task.cancel()
        for channel in list(self._sockets):
            self._close_socket(channel)
        await asyncio.gather(*tasks.values(), return_exceptions=True)

    def hold(self, channel: int, context: RequestContext) -> None:
        """Keeps the channel from sending until the reply to this request has gone out."""
        if self._db.shared:
            self._channels.hold(channel, time.time() + _MAX_HOLD_SECONDS)
        if not context.opened_channels:
            # A client may never read its reply, so the hold also ends by itself.
            self._end_holds_after(_MAX_HOLD_SECONDS, context)
        self._holds[channel] += 1
        context.opened_channels.append(channel)

    def release(self, context: RequestContext) -> None:
        """Ends the holds of a request. Call it when the reply has gone out."""
        if context.opened_channels:
            self._end_holds_after(self._sender.policy.after_reply, context)

    def close(self, channel: Channel, *, discard: bool) -> None:
        if discard:
            self._delete(channel)
        else:
            self._channels.save(channel._replace(closed=True))
            if channel.socket:
                linger = self._sender.policy.websocket_linger
                self._linger_timer.set(str(channel.id), self._clock.now() + linger)
        self.wake_after_commit(channel.id)

    def channel_of(self, token: str) -> int | None:
        channel = self._channels.by_socket(token)
        return None if channel is None else channel.id

    def attach(self, channel: int, socket: Socket) -> None:
        """Replaces the channel's WebSocket, and resends all that was not acknowledged."""
        with self._db:
            self._channels.reset_attempts(channel)
            self._db.broadcast(f"attached {channel}")
        self._close_socket(channel)
        self._sockets[channel] = socket
        self._wake(channel)

    def detach(self, channel: int, socket: Socket) -> None:
        if self._sockets.get(channel) is socket:
            del self._sockets[channel]

    def acknowledge(self, channel_id: int, frame: bytes) -> None:
        # After a store error the notification stays queued, and is resent and acknowledged again.
        with contextlib.suppress(StoreError):
            if channel := self._channels.get(channel_id):
                self._sender.acknowledge(channel, frame)
                self._wake(channel_id)

    def _close_socket(self, channel: int) -> None:
        """Closes in the background, since the handshake with a silent peer takes seconds."""
        if socket := self._sockets.pop(channel, None):
            closing = asyncio.create_task(socket.close())
            self._closing.add(closing)
            closing.add_done_callback(self._closing.discard)

    def _wake_ready_channels(self) -> bool:
        """Wakes all channels with work. Returns False if only WebSockets were woken, or none."""
        waiting = self._channels.ready(self._clock.now())
        self._may_have_missed_work = False
        for channel in (*waiting, *self._sockets):
            self._wake(channel)
        return bool(waiting)

    def _wake(self, channel: int) -> None:
        if channel not in self._tasks:
            # The task gets an empty context, because it outlives the request that woke it.
            self._tasks[channel] = asyncio.create_task(self._run(channel), context=Context())

    async def _run(self, channel_id: int) -> None:
        try:
            while True:
                while channel_id in self._holds:
                    await self._hold_ended.wait()
                if not await self._advance(channel_id):
                    break
        except StoreError:
            self._may_have_missed_work = True
        except Exception:
            log.exception("delivery failed; its notifications stay queued")
            await asyncio.sleep(_SWEEP_SECONDS)
        finally:
            if self._tasks.get(channel_id) is asyncio.current_task():
                del self._tasks[channel_id]

    async def _advance(self, channel_id: int) -> bool:
        """Sends the next notification, or ends the channel. False if nothing can be done now."""
        channel = self._channels.get(channel_id)
        if channel is None:
            self._close_socket(channel_id)
            return False
        if channel.held_until > time.time():
            return False
        head = self._channels.head(channel_id)
        if head is None:
            if channel.closed:
                self._finish(channel_id, unless_waiting=True)
            return bool(channel.closed)
        if channel.socket:
            return await self._send_frame(channel)
        return await (
            self._post_under_lock(channel) if self._db.shared else self._post(channel, head)
        )

    async def _post_under_lock(self, channel: Channel) -> bool:
        if not self._db.try_lock(channel.id):
            return False  # the replica that holds the lock was woken too
        try:
            # Read it again under the lock: another replica may just have sent the first one.
            head = self._channels.head(channel.id)
            return head is None or await self._post(channel, head)
        finally:
            self._db.unlock(channel.id)

    async def _post(self, channel: Channel, head: Notification) -> bool:
        if head.due and head.due > self._clock.now():
            self._retry_at(channel, head.due)
            return False
        await self._sender.post(channel, head)
        return True

    async def _send_frame(self, channel: Channel) -> bool:
        socket, now = self._sockets.get(channel.id), self._clock.now()
        if socket is None:
            return False
        notification = self._channels.first_due(channel.id, now)
        if notification is None:
            self._retry_at(channel, self._channels.next_due(channel.id) or now)
            return False
        try:
            await self._sender.send_frame(channel, notification, socket)
        except OSError:
            if self._sockets.get(channel.id) is socket:
                self._close_socket(channel.id)
        return True

    def _retry_at(self, channel: Channel, due: float) -> None:
        if self._retry_timer.due(str(channel.id)) != due:
            with self._db:
                self._retry_timer.set(str(channel.id), due)

    def _finish(self, channel_id: int, *, unless_waiting: bool) -> None:
        """Deletes a closed channel. Only the first replica to get here calls `on_drained`."""
        with self._db:
            channel = self._channels.get(channel_id)
            if (
                channel
                and channel.closed
                and not (unless_waiting and self._channels.head(channel_id))
            ):
                self._delete(channel)
                if on_drained := self._sender.callbacks[channel.kind].on_drained:
                    on_drained(channel.key)
                if channel.socket:
                    self.wake_after_commit(channel_id)

    def _delete(self, channel: Channel) -> None:
        self._channels.delete(channel.id)
        self._retry_timer.cancel(str(channel.id))
        self._linger_timer.cancel(str(channel.id))

    def _end_holds_after(self, seconds: float, context: RequestContext) -> None:
        loop = asyncio.get_running_loop()
        loop.call_later(seconds, self._end_holds, context.opened_channels, context=Context())

    def _end_holds(self, held: list[int]) -> None:
        if not held:
            return
        channels, held[:] = list(held), []
        for channel in channels:
            self._holds[channel] -= 1
            if not self._holds[channel]:
                del self._holds[channel]
        self._hold_ended.set()
        self._hold_ended = asyncio.Event()
        if self._db.shared:
            # After a store error the holds simply run out.
            with contextlib.suppress(StoreError), self._db:
                for channel in set(channels) - self._holds.keys():
                    self._channels.hold(channel, 0)
                    self.wake_after_commit(channel)

    def _on_linger_timeout(self, key: str, _due: float) -> None:
        channel = self._channels.get(int(key))
        if channel is not None and channel.closed:
            reason = "the subscription ended and nobody took what was left"
            self._sender.report(channel, "dropped", reason)
            self._finish(channel.id, unless_waiting=False)
