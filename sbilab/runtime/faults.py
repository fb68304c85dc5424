"""Injected faults: which there are, and which one strikes a request or a notification."""

import random
import time
from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any, Literal, NotRequired, TypedDict, cast

from sbilab.common.refusal import Refusal, in_path
from sbilab.openapi.apis import Api
from sbilab.runtime.store.collection import Collection, Store

CALLBACK_APIS = {
    "nrf.status": Api.NF_MANAGEMENT,
    "nwdaf.notify": Api.EVENTS_SUBSCRIPTION,
    "scef.monitoring": Api.MONITORING_EVENT,
    "scef.status": Api.NETWORK_STATUS,
}
MOST_FAULTS = 100

# How long "there are none" is believed. Only a fault added by another replica waits that long.
_QUIET_SECONDS = 0.25


class Fault(TypedDict):
    """As the lab API shows it. specs/lab/faults.yaml explains the members."""

    id: int
    kind: Literal["request", "notification"]
    matched: int
    injected: int
    api: NotRequired[str]
    operation: NotRequired[str]
    client: NotRequired[str]
    subscription: NotRequired[str]
    skip: NotRequired[int]
    count: NotRequired[int]
    rate: NotRequired[float]
    seed: NotRequired[int]
    delay: NotRequired[float]
    status: NotRequired[int]
    cause: NotRequired[str]
    retryAfter: NotRequired[int]
    redirectTo: NotRequired[str]
    drop: NotRequired[bool]
    duplicate: NotRequired[bool]


class Faults:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._faults = store.collection("lab.faults", _terms)
        self._last_id: Collection[int] = store.collection("lab.counters")
        self._quiet_until = 0.0

    def add(self, given: Mapping[str, Any]) -> Fault:
        with self._store.transaction():
            if self._faults.count() >= MOST_FAULTS:
                detail = f"there are {MOST_FAULTS} faults already; delete some"
                raise Refusal(HTTPStatus.CONFLICT, detail)
            number = (self._last_id.get("fault") or 0) + 1
            fault = cast(Fault, {"id": number, **given, "matched": 0, "injected": 0})
            self._last_id.put("fault", number)
            self._faults.put(str(number), fault)
        self._quiet_until = 0
        return fault

    def all(self) -> list[Fault]:
        return self._faults.values()

    def require(self, number: int) -> Fault:
        fault = self._faults.get(str(number))
        if fault is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"there is no fault {number}", in_path("id"))
        return fault

    def delete(self, number: int) -> None:
        with self._store.transaction():
            self._faults.delete(str(self.require(number)["id"]))

    def clear(self) -> None:
        with self._store.transaction():
            for key in self._faults.keys():  # noqa: SIM118 (it is no dict)
                self._faults.delete(key)

    def exist(self) -> bool:
        """This runs for every request, and seldom asks the store while there are none."""
        now = time.monotonic()
        if now < self._quiet_until:
            return False
        if self._faults.count():
            return True
        self._quiet_until = now + _QUIET_SECONDS
        return False

    def strike(
        self, kind: str, facts: Mapping[str, object], fits: Callable[[Fault], bool] = bool
    ) -> Fault | None:
        """The oldest fault that applies this time. Later ones do not see what it took."""
        with self._store.transaction():
            for fault in self._faults.find(kind):
                if fits(fault) and all(
                    fault.get(name, facts[name]) == facts[name] for name in facts
                ):
                    fault["matched"] += 1
                    strikes = _strikes(fault)
                    fault["injected"] += strikes
                    self._faults.put(str(fault["id"]), fault)
                    if strikes:
                        return fault
        return None

    def strike_notification(self, callback: str, client: str, subscription: str) -> Fault | None:
        if not self.exist():
            return None
        root = CALLBACK_APIS[callback].root
        facts = {"api": root, "client": client, "subscription": subscription}
        return self.strike("notification", facts)


def effect(fault: Fault) -> str:
    """What a fault does, in a few words for the journal."""
    words = [f"delayed by {fault['delay']:g} s"] if "delay" in fault else []
    if "status" in fault:
        words.append(f"answered with {fault['status']} {fault.get('cause', '')}".rstrip())
    words += ["dropped"] * fault.get("drop", False) + ["duplicated"] * fault.get("duplicate", False)
    return " and ".join(words)


def _terms(fault: Fault) -> list[str]:
    return [] if fault["injected"] == fault.get("count") else [fault["kind"]]


def _strikes(fault: Fault) -> bool:
    if fault["matched"] <= fault.get("skip", 0):
        return False
    # A draw depends only on the seed and on its number, so a restart or a replica repeats it.
    draw = random.Random(f"{fault.get('seed', 0)}:{fault['matched']}").random()
    return draw < fault.get("rate", 1)
