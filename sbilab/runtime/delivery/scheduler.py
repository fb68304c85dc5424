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

# Seconds: how long a channel waits for a reply that may never go out, and how often work is
# looked for that a dead replica or a failed store has left.
_LONGEST_HOLD = 5
_SWEEP = 1


class DeliveryScheduler:
    """One task for each channel that has something to send, so no receiver holds up another."""

    def __init__(self, db: Database, clock: Clock, timers: Timers, sender: Sender) -> None:
        self._db = db
        self._channels = Channels(db)
        self._clock = clock
        self._sender = sender
        self._retry = timers.kind("delivery.retry", lambda key, _: self.announce(int(key)))
        self._linger = timers.kind("delivery.linger", self._on_linger)
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._sockets: dict[int, Socket] = {}
        self._closing: set[asyncio.Task[None]] = set()
        self._holds: Counter[int] = Counter()
        self._released = asyncio.Event()
        self._stranded = True

    def announce(self, channel: int) -> None:
        """Has every replica look at the channel once the current transaction commits."""
        self._db.after_commit(partial(self._wake, channel))
        self._db.broadcast(f"wake {channel}")

    def hear(self, message: str) -> None:
        """What another replica has broadcast."""
        kind, _, number = message.partition(" ")
        if kind == "wake":
            self._wake(int(number))
        elif kind == "attached":
            self._hang_up(int(number))

    async def sweep(self) -> None:
        while True:
            with contextlib.suppress(StoreError):
                if self._stranded or self._db.shared:
                    self._resume()
            await asyncio.sleep(_SWEEP)

    async def settle(self) -> None:
        """Returns once all that can be sent now has been tried, by whichever replica."""
        while True:
            while self._tasks:
                await asyncio.wait(self._tasks.values())
            if not (self._stranded or self._db.shared):
                return
            waiting = self._resume()
            await asyncio.sleep(0.005)
            if not waiting and not self._tasks:
                return

    async def stop(self, *, drain: float = 0) -> None:
        """Abandons the attempts still in flight after `drain` seconds. They stay queued."""
        if drain and self._tasks:
            await asyncio.wait(self._tasks.values(), timeout=drain)
        self._stranded = True
        tasks, self._tasks = self._tasks, {}
        for task in tasks.values():
            task.cancel()
        for channel in list(self._sockets):
            self._hang_up(channel)
        await asyncio.gather(*tasks.values(), return_exceptions=True)

    def hold(self, channel: int, context: RequestContext) -> None:
        if self._db.shared:
            self._channels.hold(channel, time.time() + _LONGEST_HOLD)
        if not context.opened_channels:
            self._lift_after(_LONGEST_HOLD, context)  # a client may never take its reply
        self._holds[channel] += 1
        context.opened_channels.append(channel)

    def release(self, context: RequestContext) -> None:
        """The request's reply has gone out."""
        if context.opened_channels:
            self._lift_after(self._sender.policy.after_reply, context)

    def close(self, channel: Channel, *, discard: bool) -> None:
        if discard:
            self._forget(channel)
        else:
            self._channels.save(channel._replace(closed=True))
            if channel.socket:
                linger = self._sender.policy.websocket_linger
                self._linger.set(str(channel.id), self._clock.now() + linger)
        self.announce(channel.id)

    def channel_of(self, token: str) -> int | None:
        channel = self._channels.by_socket(token)
        return None if channel is None else channel.id

    def attach(self, channel: int, socket: Socket) -> None:
        """A WebSocket has connected. It replaces an earlier one and gets all that is unanswered."""
        with self._db:
            self._channels.start_over(channel)
            self._db.broadcast(f"attached {channel}")
        self._hang_up(channel)
        self._sockets[channel] = socket
        self._wake(channel)

    def detach(self, channel: int, socket: Socket) -> None:
        if self._sockets.get(channel) is socket:
            del self._sockets[channel]

    def acknowledge(self, number: int, frame: bytes) -> None:
        # If the store is away the frame stays queued, and is acknowledged again when it is resent.
        with contextlib.suppress(StoreError):
            if channel := self._channels.get(number):
                self._sender.acknowledge(channel, frame)
                self._wake(number)

    def _hang_up(self, channel: int) -> None:
        """Without waiting: a silent peer takes seconds to time out of the closing handshake."""
        if socket := self._sockets.pop(channel, None):
            closing = asyncio.create_task(socket.close())
            self._closing.add(closing)
            closing.add_done_callback(self._closing.discard)

    def _resume(self) -> bool:
        """Takes up what no wake-up reached. False if no channel is waiting to send over HTTP."""
        waiting = self._channels.with_work(self._clock.now())
        self._stranded = False
        for channel in (*waiting, *self._sockets):
            self._wake(channel)
        return bool(waiting)

    def _wake(self, channel: int) -> None:
        if channel not in self._tasks:
            # A fresh context: the task outlives the request that woke it.
            self._tasks[channel] = asyncio.create_task(self._run(channel), context=Context())

    async def _run(self, number: int) -> None:
        try:
            while True:
                while number in self._holds:
                    await self._released.wait()
                if not await self._step(number):
                    break
        except StoreError:
            self._stranded = True
        except Exception:
            log.exception("delivery failed; its notifications stay queued")
            await asyncio.sleep(_SWEEP)
        finally:
            if self._tasks.get(number) is asyncio.current_task():
                del self._tasks[number]

    async def _step(self, number: int) -> bool:
        """Does the next thing that the channel needs. False if there is none for now."""
        channel, head = self._channels.with_head(number)
        if channel is None:
            self._hang_up(number)
            return False
        if channel.held_until > time.time():
            return False
        if head is None:
            if channel.closed:
                self._end(number, unless_waiting=True)
            return bool(channel.closed)
        if channel.socket:
            return await self._send_frame(channel)
        return await (
            self._claim_and_post(channel) if self._db.shared else self._post(channel, head)
        )

    async def _claim_and_post(self, channel: Channel) -> bool:
        if not self._db.claim(channel.id):
            return False  # the replica that has it was woken too
        try:
            # Read under the claim: another replica may just have sent what was first.
            head = self._channels.head(channel.id)
            return head is None or await self._post(channel, head)
        finally:
            self._db.release(channel.id)

    async def _post(self, channel: Channel, head: Notification) -> bool:
        if head.due and head.due > self._clock.now():
            self._wait_until(channel, head.due)
            return False
        await self._sender.post(channel, head)
        return True

    async def _send_frame(self, channel: Channel) -> bool:
        socket, now = self._sockets.get(channel.id), self._clock.now()
        if socket is None:
            return False
        notification = self._channels.first_due(channel.id, now)
        if notification is None:
            self._wait_until(channel, self._channels.next_due(channel.id) or now)
            return False
        try:
            await self._sender.send_frame(channel, notification, socket)
        except OSError:
            if self._sockets.get(channel.id) is socket:
                self._hang_up(channel.id)
        return True

    def _wait_until(self, channel: Channel, due: float) -> None:
        if self._retry.due(str(channel.id)) != due:
            with self._db:
                self._retry.set(str(channel.id), due)

    def _end(self, number: int, *, unless_waiting: bool) -> None:
        """Removes a closed channel, once, however many replicas find it so."""
        with self._db:
            channel = self._channels.get(number)
            if channel and channel.closed and not (unless_waiting and self._channels.head(number)):
                self._forget(channel)
                if on_drained := self._sender.callbacks[channel.kind].on_drained:
                    on_drained(channel.key)
                if channel.socket:
                    self.announce(number)

    def _forget(self, channel: Channel) -> None:
        self._channels.delete(channel.id)
        self._retry.cancel(str(channel.id))
        self._linger.cancel(str(channel.id))

    def _lift_after(self, seconds: float, context: RequestContext) -> None:
        loop = asyncio.get_running_loop()
        loop.call_later(seconds, self._lift, context.opened_channels, context=Context())

    def _lift(self, held: list[int]) -> None:
        if not held:
            return
        channels, held[:] = list(held), []
        for channel in channels:
            self._holds[channel] -= 1
            if not self._holds[channel]:
                del self._holds[channel]
        self._released.set()
        self._released = asyncio.Event()
        if self._db.shared:
            # Should the store be away, the holds run out by themselves.
            with contextlib.suppress(StoreError), self._db:
                for channel in set(channels) - self._holds.keys():
                    self._channels.hold(channel, 0)
                    self.announce(channel)

    def _on_linger(self, key: str, _due: float) -> None:
        channel = self._channels.get(int(key))
        if channel is not None and channel.closed:
            why = "the subscription ended and nobody took what was left"
            self._sender.report(channel, "dropped", why)
            self._end(channel.id, unless_waiting=False)
