"""Notifications as rules see them: queued in their transaction, delivered afterwards."""

import secrets
from collections.abc import Callable
from functools import partial

import orjson

from sbilab.runtime.clock import Clock
from sbilab.runtime.delivery.channels import Channel, Channels
from sbilab.runtime.delivery.scheduler import DeliveryScheduler
from sbilab.runtime.delivery.sender import Callback, Sender
from sbilab.runtime.faults import Fault, Faults, effect
from sbilab.runtime.journal.entries import Message
from sbilab.runtime.request_context import current_context
from sbilab.runtime.store.database import Database

WEBSOCKET_ROOT = "/t8-notifications/"


class Outbox:
    def __init__(
        self,
        db: Database,
        delivery: DeliveryScheduler,
        sender: Sender,
        clock: Clock,
        faults: Faults,
        capacity: int,
        api_root: Callable[[], str],
    ) -> None:
        self._new = partial(Notifier, db, delivery, sender, clock, faults, capacity, api_root)
        self._sender = sender
        self._channels = Channels(db)

    def backlog(self, kind: str, key: str) -> tuple[Channel, int] | None:
        """A subscription's channel, and how many notifications wait in it."""
        channel = self._channels.by_key(kind, key)
        return None if channel is None else (channel, self._channels.waiting(channel.id))

    def notifier(
        self,
        kind: str,
        *,
        nf_type: str,
        sbi_callback: str | None = None,
        on_gone: Callable[[str], None],
        on_drained: Callable[[str], None] | None = None,
    ) -> "Notifier":
        """The sender of one type of callback. `kind` is part of the store's format.

        `nf_type` is that of the function that sends. `sbi_callback` is the value of
        3gpp-Sbi-Callback; a T8 callback has none, and tries HTTP/1.1 first. `on_gone(key)` runs
        when the receiver says that it knows no such subscription (TS 29.500 clause 6.2.3), and
        `on_drained(key)` when a closed channel has nothing left to send. Both run in a transaction.
        """
        self._sender.callbacks[kind] = Callback(nf_type, sbi_callback, on_gone, on_drained)
        return self._new(kind)


class Notifier:
    """One ordered channel for each subscription key. Every method needs a transaction."""

    def __init__(
        self,
        db: Database,
        delivery: DeliveryScheduler,
        sender: Sender,
        clock: Clock,
        faults: Faults,
        capacity: int,
        api_root: Callable[[], str],
        kind: str,
    ) -> None:
        self._db = db
        self._channels = Channels(db)
        self._delivery = delivery
        self._sender = sender
        self._clock = clock
        self._faults = faults
        self._capacity = capacity
        self._api_root = api_root
        self._kind = kind

    def open(self, key: str, uri: str, *, websocket: bool = False) -> str | None:
        """Call on creation and on each update. Nothing goes out before that request's reply.

        Returns the WebSocket URI, which once assigned stays and takes all notifications.
        """
        context = current_context.get()
        old = self._channels.by_key(self._kind, key) or self._channels.create(
            self._kind, key, context.client if context else "", uri
        )
        new = old._replace(closed=False)
        if uri != old.uri:
            new = new._replace(uri=uri, moved_to=None)
        if websocket and old.socket is None:
            new = new._replace(socket=secrets.token_urlsafe(24))
        if context:
            self._delivery.hold(new.id, context)
            if context.gzip_notifications is not None:
                new = new._replace(gzip=context.gzip_notifications)
        if new != old:
            self._channels.save(new)
        if (new.uri, new.socket) != (old.uri, old.socket):
            self._channels.start_over(new.id)
            self._delivery.announce(new.id)
        return new.socket and f"ws{self._api_root()[4:]}{WEBSOCKET_ROOT}{new.socket}"

    def post(self, key: str, body: object) -> None:
        channel = self._channels.by_key(self._kind, key)
        if channel is None:
            raise LookupError(f"{self._kind} {key!r} was not opened")
        content, copies, due = orjson.dumps(body), 1, 0.0
        if fault := self._faults.strike_notification(self._kind, channel.client, key):
            copies, due = self._inject(fault, channel, content)
        for seq in range(channel.last_seq + 1, channel.last_seq + 1 + copies):
            if self._channels.append(channel.id, seq, content, self._capacity, due):
                why = f"over {self._capacity} were waiting (setting limits.queued_notifications)"
                self._db.after_commit(partial(self._sender.report, channel, "dropped", why))
        self._delivery.announce(channel.id)

    def close(self, key: str, *, discard: bool = False) -> None:
        """What is queued still goes out, unless it is discarded, as when the client deletes."""
        if channel := self._channels.by_key(self._kind, key):
            self._delivery.close(channel, discard=discard)

    def _inject(self, fault: Fault, channel: Channel, content: bytes) -> tuple[int, float]:
        """How many copies go out, and not before when."""
        copies = 0 if fault.get("drop") else 2 if fault.get("duplicate") else 1
        outcome = ("dropped", "delayed", "duplicated")[copies]
        facts = {"fault": (fault["id"], effect(fault)), "request": Message({}, content)}
        self._db.after_commit(partial(self._sender.report, channel, outcome, None, **facts))
        return copies, self._clock.now() + fault["delay"] if "delay" in fault else 0
