"""The faults injected through the lab API, and which applies to a request or a notification."""

import random
import time
from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any, Literal, NotRequired, TypedDict, cast

from sbilab.common.refusal import Refusal, in_path
from sbilab.openapi.apis import Api
from sbilab.runtime.store.collection import Collection, Store

# The API that each kind of notification belongs to.
CALLBACK_APIS = {
    "nrf.status": Api.NF_MANAGEMENT,
    "nrf.scp-domains": Api.NF_DISCOVERY,
    "nwdaf.notify": Api.EVENTS_SUBSCRIPTION,
    "scef.monitoring": Api.MONITORING_EVENT,
    "scef.consent": Api.MONITORING_EVENT,
    "scef.status": Api.NETWORK_STATUS,
}
_MOST_FAULTS = 100

# After finding no faults, we do not ask the store again for this long. That delays only a fault
# that another replica adds.
_ASSUME_NONE_SECONDS = 0.25


class Fault(TypedDict):
    """A fault as the lab API shows it. specs/lab/faults.yaml explains the members."""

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
        self._assume_none_until = 0.0

    def add(self, given: Mapping[str, Any]) -> Fault:
        with self._store.transaction():
            if self._faults.count() >= _MOST_FAULTS:
                detail = f"there are {_MOST_FAULTS} faults already; delete some"
                raise Refusal(HTTPStatus.CONFLICT, detail)
            number = (self._last_id.get("fault") or 0) + 1
            fault = cast(Fault, {"id": number, **given, "matched": 0, "injected": 0})
            self._last_id.put("fault", number)
            self._faults.put(str(number), fault)
        self._assume_none_until = 0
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
        """Whether there are any faults. Every request asks, so a "no" is cached briefly."""
        now = time.monotonic()
        if now < self._assume_none_until:
            return False
        if self._faults.count():
            return True
        self._assume_none_until = now + _ASSUME_NONE_SECONDS
        return False

    def select(
        self, kind: str, attributes: Mapping[str, object], fits: Callable[[Fault], bool] = bool
    ) -> Fault | None:
        """Returns the oldest fault to inject into a message with these attributes, if any.

        It updates the counts of each matching fault up to that one. Newer faults do not count the
        message.
        """
        with self._store.transaction():
            for fault in self._faults.find(kind):
                if fits(fault) and all(
                    fault.get(name, attributes[name]) == attributes[name] for name in attributes
                ):
                    fault["matched"] += 1
                    injected = _is_injected_now(fault)
                    fault["injected"] += injected
                    self._faults.put(str(fault["id"]), fault)
                    if injected:
                        return fault
        return None


def api_root_of(callback: str) -> str:
    """The API of a journaled notification. That of a mock or a handler begins with its root."""
    api = CALLBACK_APIS.get(callback)
    return api.root if api else callback.partition(" ")[0]


def describe_effect(fault: Fault) -> str:
    """What a fault does, in a few words for the journal."""
    words = [f"delayed by {fault['delay']:g} s"] if "delay" in fault else []
    if "status" in fault:
        words.append(f"answered with {fault['status']} {fault.get('cause', '')}".rstrip())
    words += ["dropped"] * fault.get("drop", False) + ["duplicated"] * fault.get("duplicate", False)
    return " and ".join(words)


def _terms(fault: Fault) -> list[str]:
    """A fault that has used up its `count` has no term, so `select` no longer finds it."""
    return [] if fault["injected"] == fault.get("count") else [fault["kind"]]


def _is_injected_now(fault: Fault) -> bool:
    """Applies `skip` and `rate` to the message that has just matched."""
    if fault["matched"] <= fault.get("skip", 0):
        return False
    # The draw depends only on the seed and the count, so a restart or a replica repeats it.
    draw = random.Random(f"{fault.get('seed', 0)}:{fault['matched']}").random()
    return draw < fault.get("rate", 1)
