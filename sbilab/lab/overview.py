"""The lab API's overview: the registered NFs, the subscriptions of all APIs, and a summary."""

import math
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import hide_in_json
from sbilab.common.times import format_time
from sbilab.lab.bridge import on_loop
from sbilab.nrf import overview as nrf
from sbilab.nwdaf import overview as nwdaf
from sbilab.runtime.faults import CALLBACK_APIS
from sbilab.runtime.overview import SubscriptionKind
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection
from sbilab.scef import overview as scef
from sbilab.server.core import Core
from sbilab.server.served_apis import served_apis

_SUBSCRIPTION_KINDS = (
    nrf.SUBSCRIPTIONS,
    nrf.SCP_DOMAINS,
    nwdaf.SUBSCRIPTIONS,
    scef.MONITORING,
    scef.NETWORK_STATUS,
)


def summary() -> Json:
    return {"version": _version(), **on_loop(_summary)}


def list_nfs(offset: int, limit: int, nf_type: str | None = None, id: str = "") -> Any:
    def page(core: Core) -> Json:
        registrations = nrf.registrations(core.runtime)
        term = None if nf_type is None else nrf.term_of(nf_type)
        if id:
            keys = [key for key in registrations.keys(term) if id.lower() in key]
            total = len(keys)
            found = [one for key in keys[offset:][:limit] if (one := registrations.get(key))]
        else:
            total = registrations.count(term)
            found = registrations.values(term, offset=offset, limit=limit)
        items = [
            {
                "profile": one["profile"],
                "builtIn": not one["supervised"],
                "timers": _times(nrf.timers_of(core.runtime, one)),
            }
            for one in found
        ]
        return {"total": total, "items": items}

    return hide_in_json(on_loop(page))


def list_subscriptions(offset: int, limit: int, api: str | None = None) -> Any:
    def page(core: Core) -> Json:
        total, items = 0, list[Json]()
        for kind in _SUBSCRIPTION_KINDS:
            if api in (None, CALLBACK_APIS[kind.callback].root):
                stored = _stored(core.runtime, kind)
                for key in stored.keys(offset=max(offset - total, 0), limit=limit - len(items)):
                    if (document := stored.get(key)) is not None:
                        items.append(_subscription(core.runtime, kind, key, document))
                total += stored.count()
        return {"total": total, "items": items}

    return hide_in_json(on_loop(page))


def subscription_counts(runtime: Runtime) -> dict[str, int]:
    return {
        CALLBACK_APIS[one.callback].root: _stored(runtime, one).count()
        for one in _SUBSCRIPTION_KINDS
    }


def _summary(core: Core) -> Json:
    runtime, network = core.runtime, core.network.summary()
    specs, journal, due = runtime.specs, runtime.journal, runtime.timers.next_due()
    subscriptions = subscription_counts(runtime)
    return {
        "now": format_time(runtime.clock.now()),
        "clock": "manual" if runtime.clock.manual else "real",
        **({"nextTimer": format_time(due)} if due < math.inf else {}),
        "specs": "official" if specs.official else "own",
        "release": specs.release,
        "dialect": runtime.dialect,
        "workers": core.settings.workers,
        "strict": runtime.strict,
        "tolerant": runtime.tolerant,
        "apis": [
            {"root": api.root, "title": api.title, "notifies": api.root in subscriptions}
            for api in served_apis(specs)
        ],
        "counts": {
            "nfs": nrf.registrations(runtime).count(),
            "subscriptions": sum(subscriptions.values()),
            "ues": network["ues"],
            "cells": network["cells"],
            "faults": sum(one["injected"] != one.get("count") for one in runtime.faults.all()),
            "clients": len(journal.totals.clients),
        },
        "journal": {
            "epoch": journal.epoch,
            "lastId": journal.last_id,
            "entries": len(journal),
            "bytes": journal.bytes,
        },
    }


def _stored(runtime: Runtime, kind: SubscriptionKind) -> Collection[Any]:
    return runtime.store.collection(kind.collection)


def _subscription(runtime: Runtime, kind: SubscriptionKind, key: str, document: Any) -> Json:
    api, summary = CALLBACK_APIS[kind.callback], kind.summarise(runtime, key, document)
    client, destination, waiting = "", "", 0
    if backlog := runtime.outbox.backlog(kind.callback, key):
        channel, waiting = backlog
        client = channel.client
        destination = "websocket" if channel.socket else channel.moved_to or channel.uri
        retry = runtime.timers.due("delivery.retry", str(channel.id)) if waiting else None
        summary = summary._replace(timers={"delivery": retry, **summary.timers})
    return {
        "id": key,
        "api": api.root,
        "function": api.nf_type,
        "about": summary.about,
        "resource": summary.resource,
        "timers": _times(summary.timers),
        "client": client,
        "destination": destination,
        "waiting": waiting,
    }


def _times(timers: Mapping[str, float | None]) -> dict[str, str]:
    return {name: format_time(due) for name, due in timers.items() if due is not None}


@cache
def _version() -> str:
    return version("sbilab")
