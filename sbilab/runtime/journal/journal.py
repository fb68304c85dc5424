"""The recent traffic, with what was wrong with it. Kept in memory, by each process."""

import asyncio
import contextlib
import logging
import secrets
import time
from collections import deque
from collections.abc import Callable
from itertools import takewhile
from typing import Any

from sbilab.common.limits import Limits
from sbilab.common.sanitize import printable
from sbilab.judge.findings import LONGEST_TEXT, Finding, Level
from sbilab.runtime.clock import Clock
from sbilab.runtime.journal.entries import LONGEST_NAME, Entry, TimerEffect
from sbilab.runtime.journal.totals import ClientTotals, Metrics

log = logging.getLogger("sbilab")

# About what an entry's objects take, apart from the texts that are counted.
_OVERHEAD = 2_000
_LEVELS: dict[str, Level] = {
    "refused": "warning",
    "dropped": "warning",
    "ignored": "error",
    "blocked": "note",
    "retrying": "note",
}
# A request with one of these was not served for a reason that lies outside its content.
_TURNED_AWAY = frozenset((None, 401, 403, 415, 429, 500, 503))


class Journal:
    def __init__(self, clock: Clock, limits: Limits) -> None:
        self._clock = clock
        self._most_entries = limits.journal_entries
        self._most_bytes = limits.journal_bytes
        self._longest_body = min(limits.journal_body_bytes, limits.journal_bytes // 4)
        self._entries: deque[Entry] = deque()
        # The method and the last path segment of the latest requests that were turned away.
        self._turned_away: dict[tuple[str | None, str], None] = {}
        self._changed: asyncio.Event | None = None
        self.bytes = 0
        self.last_id = 0
        # It changes at a restart and at a clearing, so a reader can tell that its entries are gone.
        self.epoch = secrets.token_hex(4)
        # These two outlast the entries.
        self.totals = ClientTotals(limits.journal_entries)
        self.metrics = Metrics()
        self.listener: Callable[[Entry], None] | None = None

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, entry: Entry, header_bytes: int = 0) -> None:
        """This runs for every request, so it parses and formats nothing."""
        entry.id = self.last_id = self.last_id + 1
        entry.wall_time = time.time()
        entry.time = self._clock.now() if self._clock.manual else entry.wall_time
        size = _OVERHEAD + header_bytes + len(entry.uri)
        for message in (entry.request, entry.response):
            if message is not None:
                if len(message.body) > self._longest_body:
                    message.cut_bytes = len(message.body) - self._longest_body
                    message.body = message.body[: self._longest_body]
                size += len(message.body)
        for finding in entry.findings:
            size += finding.size
        entry.size = size
        self.bytes += size
        entries = self._entries
        entries.append(entry)
        while len(entries) > self._most_entries or self.bytes > self._most_bytes:
            self.bytes -= entries.popleft().size
        if entry.kind == "request" and (entry.fault or entry.status in _TURNED_AWAY):
            self._remember_turned_away(entry)
        self.totals.count(entry)
        self.metrics.count(entry)
        if self._changed is not None:
            self._wake_readers()
        if self.listener is not None:
            self.listener(entry)

    def add_notification(
        self, callback: str, client: str, uri: str, details: dict[str, Any]
    ) -> None:
        """`details` are members of an Entry, and `started`, the `perf_counter` of an attempt."""
        started = details.pop("started", None)
        entry = Entry("notification", uri[:LONGEST_TEXT], client, callback, **details)
        header_bytes = 0
        if started is not None:
            entry.method, entry.seconds = "POST", time.perf_counter() - started
        if entry.response is not None:
            header_bytes = len(str(entry.response.headers))
        if entry.answered_at is not None:
            entry.answered_at = entry.answered_at[:LONGEST_TEXT]
        if entry.reason and not entry.fault:
            level, detail = _LEVELS[entry.outcome or ""], entry.reason[:LONGEST_TEXT]
            entry.findings = (Finding(level, detail, side="reply" if entry.status else "request"),)
        self.add(entry, header_bytes)

    def add_timer(self, effect: TimerEffect) -> None:
        root, finding = effect.api.root, effect.finding
        entry = Entry("timer", root + effect.path, effect.client, effect.timer, api=root)
        entry.findings, entry.subscription = (finding,), effect.subscription
        self.add(entry)
        if effect.is_logged:
            log.warning("%s", printable(finding.detail))

    def was_turned_away(self, method: str, resource_id: str) -> bool:
        """Whether such a request for that resource was refused without a look at its content."""
        return (method, resource_id.lower()) in self._turned_away

    def entries(self, after: int = 0) -> list[Entry]:
        """Oldest first. An entry never changes, so another thread may read it."""
        return list(takewhile(lambda entry: entry.id > after, reversed(self._entries)))[::-1]

    def get(self, entry_id: int) -> Entry | None:
        behind = self.last_id - entry_id
        return self._entries[-1 - behind] if 0 <= behind < len(self._entries) else None

    async def wait(self, after: int, seconds: float) -> None:
        """Returns once there has been an entry with a higher id, or after that time."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while self.last_id <= after:
                    self._changed = self._changed or asyncio.Event()
                    await self._changed.wait()

    def clear(self) -> None:
        self._entries.clear()
        self.bytes = 0
        self.epoch = secrets.token_hex(4)
        self.totals.clear()
        self._turned_away.clear()

    def _remember_turned_away(self, entry: Entry) -> None:
        resource_id = entry.uri.partition("?")[0].rpartition("/")[2][:LONGEST_NAME].lower()
        self._turned_away[entry.method, resource_id] = None
        if len(self._turned_away) > self._most_entries:
            del self._turned_away[next(iter(self._turned_away))]

    def _wake_readers(self) -> None:
        changed, self._changed = self._changed, None
        if changed is not None:
            changed.set()
