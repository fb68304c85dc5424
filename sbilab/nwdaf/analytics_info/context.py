"""GET /context (TS 29.520 clause 4.3.2.3.2)."""

from sbilab.common.features import from_hex, to_hex
from sbilab.common.refusal import pointer
from sbilab.generated.nnwdaf_analytics_info import ContextData, ContextElement, GetContextQuery
from sbilab.judge.usage import NOT_SERVED
from sbilab.nwdaf.analytics_info.conversion import Place
from sbilab.nwdaf.analytics_info.features import API
from sbilab.nwdaf.analytics_info.rewording import by_parameter
from sbilab.nwdaf.transfers.contexts import Contexts, events_named, only_events
from sbilab.runtime.runtime import Runtime

_IDS, _TYPES = "context-ids", "req-context"
_PENDING, _HISTORICAL = "PENDING_ANALYTICS", "HISTORICAL_ANALYTICS"


class ContextRequests:
    def __init__(self, runtime: Runtime, contexts: Contexts) -> None:
        self._runtime = runtime
        self._contexts = contexts

    def answer(self, query: GetContextQuery) -> ContextData | None:
        """None if none of the contexts exists."""
        requested = query.get("req-context")
        types = requested["contexts"] if requested else [_PENDING]
        lacking = {
            Place(_TYPES, pointer("contexts", index)): "this NWDAF keeps no context of that type"
            for index, name in enumerate(types)
            if name != _PENDING
        }
        specs = self._runtime.specs
        if "nfConsumerInfo" in (requested or ()):
            lacking[Place(_TYPES, "/nfConsumerInfo")] = NOT_SERVED.reason
        elements = []
        with self._runtime.store.transaction():
            for index, wanted in enumerate(query["context-ids"]["contextIds"]):
                place, events = Place(_IDS, pointer("contextIds", index)), events_named(wanted)
                parts = self._contexts.read(wanted["subscriptionId"], events, _PENDING in types)
                for part in parts:
                    if found := events & events_named(part["contextId"]):
                        elements.append(_of_types(only_events(part, found), types))
                        events -= found
                if not parts:
                    lacking[place] = "there is no such subscription, or its context has lapsed"
                elif events:
                    lacking[place] = f"the subscription has no {', '.join(sorted(events))}"
        if lacking:
            detail = "some of what was asked for does not exist"
            self._runtime.findings.note_each(detail, by_parameter(lacking))
        if not elements:
            return None
        data: ContextData = {"contextElems": elements}
        if "supported-features" in query and specs.describes(API, "ContextData", "suppFeat"):
            served = self._runtime.served_features[API]
            data["suppFeat"] = to_hex(from_hex(query["supported-features"]) & served)
        return data


def _of_types(element: ContextElement, types: list[str]) -> ContextElement:
    if _PENDING in types:
        return element
    part: ContextElement = {"contextId": element["contextId"]}
    if _HISTORICAL in types and "lastOutputTime" in element:
        part["lastOutputTime"] = element["lastOutputTime"]
    return part
