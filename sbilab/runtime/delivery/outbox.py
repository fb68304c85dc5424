"""The outbox: rules queue notifications in their transaction, and delivery follows the commit."""

import secrets
from collections.abc import Callable, Mapping
from functools import partial

import orjson

from sbilab.judge.findings import Finding
from sbilab.runtime.clock import Clock
from sbilab.runtime.delivery.channels import Channel, Channels
from sbilab.runtime.delivery.scheduler import DeliveryScheduler
from sbilab.runtime.delivery.sender import Callback, Origin, Sender
from sbilab.runtime.faults import CALLBACK_APIS, Fault, Faults, describe_effect
from sbilab.runtime.journal.entries import RecordedMessage, TimerEffect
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
        self._new_notifier = partial(
            Notifier, db, delivery, sender, clock, faults, capacity, api_root
        )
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
        headers_for: Callable[[str], Mapping[str, str]] | None = None,
        origin_of: Callable[[str], Origin] | None = None,
    ) -> "Notifier":
        """Registers one type of callback. `kind` is part of the store's format.

        `nf_type` is the type of the function that sends. `sbi_callback` is the value of the header
        3gpp-Sbi-Callback. A T8 callback has none, and tries HTTP/1.1 first.

        `on_gone(key)` runs when the receiver says that it knows no such subscription (TS 29.500
        clause 6.2.3). `on_drained(key)` runs when a closed channel has nothing left to send. Both
        run in a transaction. `headers_for(key)` gives further headers for each attempt.
        `origin_of(key)` takes the place of `nf_type` and `sbi_callback` where they vary by channel.
        """
        self._sender.callbacks[kind] = Callback(
            nf_type, sbi_callback, on_gone, on_drained, headers_for, origin_of
        )
        return self._new_notifier(kind)


class Notifier:
    """Queues notifications of one type, in order for each subscription. Use it in a transaction."""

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

    def effect(self, key: str, timer: str, path: str, detail: str) -> TimerEffect:
        """What a timer did to a subscription, for the journal. Call it before `close`."""
        channel = self._channels.by_key(self._kind, key)
        client = channel.client if channel else ""
        api = CALLBACK_APIS[self._kind]
        return TimerEffect(api, timer, client, path, Finding("note", detail), key)

    def open(
        self, key: str, uri: str, *, websocket: bool = False, client: str | None = None
    ) -> str | None:
        """Sets a subscription's destination. Call it on creation and on each update.

        No notification goes out before the reply to the current request. Returns the WebSocket URI,
        if there is one. Once assigned, that URI stays and gets all notifications. `client`
        names the subscriber if the current request is not its own.
        """
        context = current_context.get()
        old = self._channels.by_key(self._kind, key) or self._channels.create(
            self._kind, key, client or (context.client if context else ""), uri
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
            self._channels.reset_attempts(new.id)
            self._delivery.wake_after_commit(new.id)
        return new.socket and f"ws{self._api_root()[4:]}{WEBSOCKET_ROOT}{new.socket}"

    def post(self, key: str, body: object) -> None:
        """`body` is a JSON value, or the bytes of a JSON text or a multipart message."""
        channel = self._channels.by_key(self._kind, key)
        if channel is None:
            raise LookupError(f"{self._kind} {key!r} was not opened")
        content, copies, due = body if isinstance(body, bytes) else orjson.dumps(body), 1, 0.0
        if fault := self._select_fault(channel):
            copies, due = self._apply_fault(fault, channel, content)
        for seq in range(channel.last_seq + 1, channel.last_seq + 1 + copies):
            if self._channels.append(channel.id, seq, content, self._capacity, due):
                reason = f"over {self._capacity} were waiting (setting limits.queued_notifications)"
                self._db.after_commit(partial(self._sender.report, channel, "dropped", reason))
        self._delivery.wake_after_commit(channel.id)

    def close(self, key: str, *, discard: bool = False) -> None:
        """Ends a channel. What is queued still goes out, unless `discard` is set."""
        if channel := self._channels.by_key(self._kind, key):
            self._delivery.close(channel, discard=discard)

    def _select_fault(self, channel: Channel) -> Fault | None:
        if not self._faults.exist():
            return None
        origin = self._sender.origin(channel)
        attributes = {
            "api": origin.api if origin else CALLBACK_APIS[self._kind].root,
            "client": channel.client,
            "subscription": origin.subscription if origin else channel.key,
        }
        return self._faults.select("notification", attributes)

    def _apply_fault(self, fault: Fault, channel: Channel, content: bytes) -> tuple[int, float]:
        """Returns how many copies to queue, and the lab time before which they are not sent."""
        copies = 0 if fault.get("drop") else 2 if fault.get("duplicate") else 1
        outcome = ("dropped", "delayed", "duplicated")[copies]
        details = {
            "fault": (fault["id"], describe_effect(fault)),
            "request": RecordedMessage({}, content),
        }
        self._db.after_commit(partial(self._sender.report, channel, outcome, None, **details))
        return copies, self._clock.now() + fault["delay"] if "delay" in fault else 0
