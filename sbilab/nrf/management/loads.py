"""The load of an NF and its services: its time stamp, and how finely subscribers hear of it."""

from collections.abc import Iterator
from typing import Any

from sbilab.nrf.management.validation import placed_services
from sbilab.nrf.profile import profiles
from sbilab.nrf.profile.profiles import SERVICE_ARRAY, SERVICE_MAP, Json


def editable(profile: Json) -> dict[str, Any]:
    """A copy whose own load, and those of its services, can change without touching the other."""
    copy = {**profile}
    if SERVICE_ARRAY in copy:
        copy[SERVICE_ARRAY] = [{**service} for service in copy[SERVICE_ARRAY]]
    if SERVICE_MAP in copy:
        copy[SERVICE_MAP] = {key: {**service} for key, service in copy[SERVICE_MAP].items()}
    return copy


def _with_predecessors(new: Any, old: Json | None) -> Iterator[tuple[dict[str, Any], Json]]:
    """The profile and each of its services, with what it was before."""
    yield new, old or {}
    before = profiles.services(old or {})
    for _, service in placed_services(new):
        yield service, before.get(service["serviceInstanceId"], {})


def stamp_loads(new: dict[str, Any], old: Json | None, now: str, *, patched: bool) -> None:
    """Dates each load that came without a time stamp (TS 29.510 clause 6.1.6.2.2).

    A load that is repeated keeps its stamp, so that an idle heartbeat changes nothing
    (clause 5.2.2.3.2).
    """
    for holder, before in _with_predecessors(new, old):
        stamp_load(holder, before, now, patched=patched)


def stamp_load(holder: dict[str, Any], before: Json, now: str, *, patched: bool) -> None:
    repeated = holder.get("load") == before.get("load")
    if patched and not repeated and holder.get("loadTimeStamp") == before.get("loadTimeStamp"):
        holder.pop("loadTimeStamp", None)
    if "load" in holder:
        holder.setdefault("loadTimeStamp", before.get("loadTimeStamp", now) if repeated else now)


def announced(new: Json, last_announced: Json | None, granularity: int) -> Json:
    """The profile for subscribers: a load stays as they know it until it has moved far enough.

    Clause 6.1.6.2.16 NOTE 3.
    """
    if granularity == 1:
        return new
    result = editable(new)
    for holder, before in _with_predecessors(result, last_announced):
        if (
            "load" in holder
            and "load" in before
            and abs(holder["load"] - before["load"]) < granularity
        ):
            holder.update(profiles.only(before, ("load", "loadTimeStamp")))
    return result
