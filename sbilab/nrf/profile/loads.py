"""The load of an NF and its services: its time stamp, and when a change of it is notified.

TS 29.510 clauses 6.1.6.2.2 and 6.1.6.2.16.
"""

from collections.abc import Container, Iterator
from typing import TypedDict

from sbilab.common.jsontext import clone
from sbilab.generated.nf_management import DateTime, NFProfile
from sbilab.nrf.json_objects import only
from sbilab.nrf.profile.services import services_of, services_with_paths


class Load(TypedDict, total=False):
    """The members in which a profile or a service gives its load."""

    load: int
    loadTimeStamp: DateTime


LOAD_MEMBERS = tuple(Load.__annotations__)


def stamp_loads(
    new: NFProfile, old: NFProfile | None, now: DateTime, given: Container[str | None] | None = None
) -> None:
    """Adds the missing time stamps to the loads of the NF and of its services.

    After a patch, `given` has the ids of the services whose stamp it wrote, and None for the NF's.
    """
    keys = [None, *(service["serviceInstanceId"] for _, service in services_with_paths(new))]
    for key, (load, before) in zip(keys, _with_earlier_loads(new, old), strict=True):
        stamp_load(load, before, now, may_be_stale=given is not None and key not in given)


def stamp_load(new: Load, old: Load, now: DateTime, *, may_be_stale: bool) -> None:
    """Adds the time stamp, if the load came without one (clause 6.1.6.2.2).

    A load that is only repeated keeps its time stamp, so that such a heartbeat changes nothing
    (clause 5.2.2.3.2).
    """
    repeated = new.get("load") == old.get("load")
    if may_be_stale and not repeated and new.get("loadTimeStamp") == old.get("loadTimeStamp"):
        new.pop("loadTimeStamp", None)  # The patch left the time stamp of the old load in place.
    if "load" in new:
        new.setdefault("loadTimeStamp", old.get("loadTimeStamp", now) if repeated else now)


def drop_stamps_of_removed_loads(new: NFProfile, old: NFProfile) -> None:
    """After a patch. Such a stamp would otherwise stay with a load that shared data brings."""
    for load, before in _with_earlier_loads(new, old):
        is_removed = "load" in before and "load" not in load
        if is_removed and load.get("loadTimeStamp") == before.get("loadTimeStamp"):
            load.pop("loadTimeStamp", None)


def profile_to_notify(
    new: NFProfile, last_notified: NFProfile | None, granularity: int
) -> NFProfile:
    """The new profile, in which a load that moved by less than `granularity` keeps its old value.

    Clause 6.1.6.2.16 NOTE 3.
    """
    if granularity == 1:
        return new
    result = clone(new)
    for load, before in _with_earlier_loads(result, last_notified):
        if "load" in load and "load" in before and abs(load["load"] - before["load"]) < granularity:
            load.update(only(before, LOAD_MEMBERS))
    return result


def _with_earlier_loads(new: NFProfile, old: NFProfile | None) -> Iterator[tuple[Load, Load]]:
    """Pairs the profile, and then each of its services, with its counterpart in `old`."""
    nothing: Load = {}
    yield new, nothing if old is None else old
    before = {} if old is None else services_of(old)
    for _, service in services_with_paths(new):
        yield service, before.get(service["serviceInstanceId"], nothing)
