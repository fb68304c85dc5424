"""Results that a tester supplies, in place of computed ones."""

import secrets
from collections.abc import Iterator
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from sbilab.common.identifiers import snssai_key
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, in_path, pointer, quoted
from sbilab.nwdaf.analytics.query import Query, requested_slices
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.events import abnormal_behaviour
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import API
from sbilab.runtime.runtime import Runtime
from sbilab.runtime.store.collection import Collection

# Members of an EventNotification that say something about its result.
_STAMPS = ("start", "expiry", "timeStampGen")


class Supplied:
    def __init__(self, runtime: Runtime) -> None:
        self._specs = runtime.specs
        self._results: Collection[Json] = runtime.store.collection("nwdaf.supplied")
        self.events: list[str] = self._specs.enum(API, "NwdafEvent")

    def get(self, event: str) -> Json | None:
        """`notification` as it was supplied, its result `member`, and a `version`."""
        return self._results.get(event)

    def put(self, event: str, notification: Json) -> Json:
        self.require_event(event)
        notification = {"event": event} | notification
        self._specs.check(API, "EventNotification", notification)
        if notification["event"] != event:
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, f"the path says {event}", "/event")
        member = self._result_member(event, notification)
        for other in notification.keys() - {"event", member, *_STAMPS}:
            detail = f"a result of {event} holds {member}, and at most {', '.join(_STAMPS)} with it"
            raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, pointer(other))
        stored = {"notification": notification, "member": member, "version": secrets.token_hex(8)}
        self._results.put(event, stored)
        return notification

    def delete(self, event: str) -> None:
        self.require(event)
        self._results.delete(event)

    def require(self, event: str) -> Json:
        self.require_event(event)
        if (stored := self.get(event)) is None:
            raise Refusal(HTTPStatus.NOT_FOUND, f"no result of {event} is supplied")
        return stored

    def require_event(self, event: str) -> None:
        if event not in self.events:
            detail = f"{quoted(event)} is not an event of Release {self._specs.release}"
            raise Refusal(HTTPStatus.NOT_FOUND, detail, in_path("event"))

    def _result_member(self, event: str, notification: Json) -> str:
        if member := rule_for(event).result:
            if member not in notification:
                detail = f"a result of {event} goes in {member}"
                raise Refusal(Cause.MANDATORY_IE_MISSING, detail, pointer(member))
            return member
        taken = {rule_for(other).result for other in self.events}
        for member in self._specs.members(API, "EventNotification"):
            if member not in taken and isinstance(notification.get(member), list):
                return member
        raise Refusal(Cause.MANDATORY_IE_MISSING, f"the body has no result of {event}", "")


def stamps(stored: Json) -> Json:
    return {name: value for name, value in stored["notification"].items() if name in _STAMPS}


def findings(stored: Json, query: Query) -> Iterator[Finding]:
    """The entries that pass the filters. Without a threshold, each new supply is an event."""
    result = stored["notification"][stored["member"]]
    rule = rule_for(query.request["event"])
    for entry in result if isinstance(result, list) else [result]:
        if (narrowed := _narrowed(entry, query)) is not None:
            finding = rule.judge(query.request, narrowed) if rule.judge else Finding(narrowed)
            gated = finding.reached or rule.threshold in query.request
            yield finding if gated else replace(finding, news=[stored["version"]])


def _narrowed(entry: Json, query: Query) -> Json | None:
    """A filter applies to an entry that has the member which it selects by."""
    request = query.request
    about = entry | _object(entry.get("trafChar")) | _object(entry.get("excep"))
    infos = request.get("nsiIdInfos", ())
    slices = [*requested_slices(request), *(info["snssai"] for info in infos)]
    keys = set() if request.get("anySlice") else set(map(snssai_key, slices))
    filters = {
        "nfInstanceId": request.get("nfInstanceIds"),
        "nfSetId": request.get("nfSetIds"),
        "nfType": request.get("nfTypes"),
        "nsiId": _instances(infos, _slice(about.get("snssai"))),
        "appId": request.get("appIds"),
        "dnai": request.get("dnais"),
        "nwPerfType": [wanted["nwPerfType"] for wanted in request.get("nwPerfRequs", ())],
        "excepId": abnormal_behaviour.requested(request),
    }
    for member, wanted in filters.items():
        if wanted and member in about and str(about[member]).lower() not in map(str.lower, wanted):
            return None
    if isinstance(about.get("dnn"), str) and not query.admits_dnn(about["dnn"]):
        return None
    if keys and "snssai" in about and _slice(about["snssai"]) not in keys:
        return None
    if query.cells is not None and (
        area := _object(entry.get("networkArea") or entry.get("areaInfo"))
    ):
        cells = query.network.area(area).cells
        if cells and cells.isdisjoint(query.cells):
            return None
    if keys and request["event"] == "SLICE_LOAD_LEVEL":
        kept = [snssai for snssai in entry["snssais"] if snssai_key(snssai) in keys]
        return entry | {"snssais": kept} if kept else None
    if isinstance(entry.get("supis"), list):
        kept = [supi for supi in entry["supis"] if query.supis is None or supi in query.supis]
        rest = {name: value for name, value in entry.items() if name != "supis"}
        return rest | query.listed(map(str, kept)) if kept else None
    return entry


def _instances(infos: list[Json], key: str | None) -> list[str]:
    """The instances of a slice that were asked for; none stands for all."""
    lists = [info.get("nsiIds", ()) for info in infos if snssai_key(info["snssai"]) == key]
    return [name for names in lists for name in names] if all(lists) else []


def _object(value: Any) -> Json:
    # In a kind of entry that does not describe the member, it may hold anything.
    return value if isinstance(value, dict) else {}


def _slice(snssai: Any) -> str | None:
    try:
        return snssai_key(snssai)
    except (AttributeError, KeyError, TypeError, ValueError):
        return None
