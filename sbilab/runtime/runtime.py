"""What the rules of every API use: the store, the clock, timers, delivery and the journal."""

import asyncio
import uuid
from http import HTTPStatus
from typing import Literal

from sbilab.common.limits import Limits
from sbilab.common.refusal import Refusal
from sbilab.common.times import format_time
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from sbilab.runtime.clock import Clock
from sbilab.runtime.delivery.outbox import Outbox
from sbilab.runtime.delivery.scheduler import DeliveryScheduler
from sbilab.runtime.delivery.sender import DeliveryPolicy, Sender
from sbilab.runtime.events import Events, LabStarted
from sbilab.runtime.faults import Faults
from sbilab.runtime.findings import Mode, RequestFindings
from sbilab.runtime.journal.journal import Journal
from sbilab.runtime.outbound.address_rule import AddressRule
from sbilab.runtime.outbound.client import HttpClient
from sbilab.runtime.outbound.tokens import TokenClient, TokenRequest
from sbilab.runtime.request_context import current_context
from sbilab.runtime.store.collection import Store
from sbilab.runtime.store.database import Database
from sbilab.runtime.timers import Timers
from sbilab.runtime.tls import TlsPolicy

Dialect = Literal["draft", "published"]

_STARTED = "started"
_RESET = "reset"
_DRAIN_SECONDS = 2


class Runtime:
    def __init__(
        self,
        db: Database,
        specs: Specs,
        *,
        dialect: Dialect,
        mode: Mode,
        manual_clock: bool,
        api_root: str,
        address_rule: AddressRule,
        limits: Limits,
        delivery: DeliveryPolicy,
        tls: TlsPolicy,
        token_uri: str | None = None,
    ) -> None:
        self._db = db
        self._api_root = api_root
        self._clock_lock = asyncio.Lock()
        self._tasks: list[asyncio.Task[None]] = []
        self.specs = specs
        self.dialect = dialect
        self.strict = mode == "strict"
        self.tolerant = mode == "tolerant"
        self.findings = RequestFindings(specs, mode)
        self.limits = limits
        # Each API's rules add its own. The refusal of an unknown query parameter lists them.
        self.served_features: dict[Api, int] = {}
        self.store = Store(db, limits)
        self.clock = Clock(db, manual=manual_clock)
        self.events = Events()
        self.journal = Journal(self.clock, limits)
        self.timers = Timers(db, self.clock, self.journal.add_timer)
        self.faults = Faults(self.store)
        self.client = HttpClient(address_rule, delivery.timeout, tls)
        self._token_uri = token_uri
        self.token_client = TokenClient(self.client)
        self.sender = Sender(db, self.clock, self.client, self.journal, delivery, self.instance_id)
        self.delivery = DeliveryScheduler(db, self.clock, self.timers, self.sender)
        capacity = limits.queued_notifications
        self.outbox = Outbox(
            db, self.delivery, self.sender, self.clock, self.faults, capacity, self.api_root
        )
        self.permanent_value = db.permanent_value
        self._instance_ids = {
            nf_type: db.permanent_value(f"{nf_type} instance id", lambda: str(uuid.uuid4()))
            for nf_type in {api.nf_type for api in Api}
        }

    def token_request(self, nf_type: str, target_nf_type: str, scope: str) -> TokenRequest | None:
        """How one of our functions gets a token, if the setting oauth2.token_uri is given."""
        if self._token_uri is None:
            return None
        instance_id = self.instance_id(nf_type)
        return TokenRequest(self._token_uri, nf_type, instance_id, target_nf_type, scope)

    def api_root(self) -> str:
        """Our root as the current client knows it. Store it for that client's notifications."""
        context = current_context.get()
        return self._api_root if context is None else context.api_root

    def instance_id(self, nf_type: str) -> str:
        """The NF instance id of our NRF, NWDAF or SCEF. It lasts as long as the store."""
        return self._instance_ids[nf_type]

    def start(self) -> bool:
        """Call on the event loop, once every part has subscribed. True if the store was new."""
        with self._db:
            if fresh := self._db.meta(_STARTED) is None:
                self._db.set_meta(_STARTED, format_time(self.clock.now()))
                self.events.publish(LabStarted())
        self.timers.record_alive(starting=True)
        jobs = (self.timers.run(), self.delivery.sweep(), self._db.listen(self._on_broadcast))
        self._tasks = [asyncio.create_task(job) for job in jobs]
        return fresh

    async def stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self.delivery.stop(drain=_DRAIN_SECONDS)
        self.close()

    def close(self) -> None:
        """For a runtime that was never started."""
        self._db.close()

    def check_store(self) -> None:
        """Raises StoreError unless the store takes a write."""
        with self._db:
            self._db.set_meta("last check", str(uuid.uuid4()))

    async def reset(self) -> None:
        async with self._clock_lock:
            with self._db:
                self._db.wipe()
                self.clock.reset()
                self.events.publish(LabStarted())
                self._db.broadcast(_RESET)
            await self.delivery.stop()
            self.client.forget_fallbacks()
            self.journal.clear()

    async def advance(self, seconds: float) -> None:
        """Moves a manual clock, timer by timer, and waits for each step's notifications."""
        if seconds and not self.clock.manual:
            raise Refusal(HTTPStatus.CONFLICT, "the clock is real; --clock manual lets it be moved")
        async with self._clock_lock:
            target, budget = self.clock.now() + seconds, self.limits.timers_per_advance
            while True:
                while budget and self.timers.fire_next():
                    budget -= 1
                    await asyncio.sleep(0)
                await self.delivery.settle()
                due = self.timers.next_due()
                if due > target:
                    break
                if not budget:
                    raise Refusal(
                        HTTPStatus.CONFLICT,
                        f"the clock stopped at {format_time(self.clock.now())} after"
                        f" {self.limits.timers_per_advance} timers"
                        " (setting limits.timers_per_advance)",
                    )
                if due > self.clock.now():
                    self.clock.move_to(due)
            if seconds:
                self.clock.move_to(target)

    def _on_broadcast(self, message: str) -> None:
        if message == _RESET:
            self.journal.clear()
        else:
            self.delivery.on_broadcast(message)
