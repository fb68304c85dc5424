"""Reading, following and exporting the journal."""

import asyncio
import time
from collections.abc import Callable
from http import HTTPStatus
from itertools import islice
from typing import Any

import orjson

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, in_path
from sbilab.common.sanitize import hide
from sbilab.lab import har
from sbilab.lab.bridge import on_loop
from sbilab.lab.pages import contains
from sbilab.lab.rendering import api_of, describe, subscription_of
from sbilab.runtime.journal.entries import Entry
from sbilab.server.core import Core

_SEVERITY = {"note": 0, "warning": 1, "error": 2}
# A reader that waits pauses this long between looks, so that under load it filters in batches.
_PAUSE = 0.05


def _is_heartbeat(entry: Entry) -> bool:
    plain = entry.status == 204 and not (entry.findings or entry.fault)
    return plain and entry.operation.startswith("PATCH /nnrf-nfm/v1/nf-instances/")


# The cheapest first.
_FILTERS: dict[str, Callable[[Entry, Any], bool]] = {
    "kind": lambda entry, kind: entry.kind == kind,
    "status": lambda entry, status: entry.status == status,
    "operation": lambda entry, operation: entry.operation == operation,
    "injected": lambda entry, injected: bool(entry.fault) == injected,
    "level": lambda entry, level: any(
        _SEVERITY[finding.level] >= _SEVERITY[level] for finding in entry.findings
    ),
    "heartbeats": lambda entry, wanted: wanted or not _is_heartbeat(entry),
    "client": lambda entry, client: hide(entry.client) == client,
    "api": lambda entry, root: api_of(entry) == root,
    "subscription": lambda entry, key: subscription_of(entry) == key,
    "text": lambda entry, text: contains(describe(entry, messages=True), text),
}


async def read(
    core: Core, after: int = 0, wait: float = 0, messages: bool = False, **filters: Any
) -> bytes:
    """A coroutine, because readers that wait for entries would take up all of Flask's threads."""
    journal, deadline = core.runtime.journal, time.monotonic() + wait

    def render(entries: list[Entry]) -> list[bytes]:
        return [orjson.dumps(describe(one, messages=messages)) for one in _select(entries, filters)]

    while True:
        entries, after = journal.entries(after), max(after, journal.last_id)
        found = await asyncio.to_thread(render, entries) if entries else []
        if found or time.monotonic() >= deadline:
            return b"[" + b",".join(found) + b"]"
        await asyncio.sleep(_PAUSE if entries else 0)
        await journal.wait(after, deadline - time.monotonic())


def read_entry(id: int) -> Json:
    entry = on_loop(lambda core: core.runtime.journal.get(id))
    if entry is None:
        raise Refusal(HTTPStatus.NOT_FOUND, f"the journal does not hold entry {id}", in_path("id"))
    return describe(entry, messages=True)


def export(after: int = 0, **filters: Any) -> tuple[Json, int, dict[str, str]]:
    entries, root = on_loop(
        lambda core: (core.runtime.journal.entries(after), core.runtime.api_root())
    )
    headers = {"Content-Disposition": 'attachment; filename="sbilab.har"'}
    return har.archive(_select(entries, filters), root), 200, headers


def clear() -> tuple[None, int]:
    on_loop(lambda core: core.runtime.journal.clear())
    return None, 204


def _select(entries: list[Entry], filters: dict[str, Any]) -> list[Entry]:
    tests = [(test, filters[name]) for name, test in _FILTERS.items() if name in filters]
    fitting = (one for one in reversed(entries) if all(test(one, asked) for test, asked in tests))
    return list(islice(fitting, filters.get("last")))[::-1]
