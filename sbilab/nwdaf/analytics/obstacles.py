"""Why an event that was accepted cannot be reported.

A 201 is right all the same, because the network may yet gain what it lacks.
"""

from collections.abc import Iterator

from sbilab.common.identifiers import snssai_key
from sbilab.common.refusal import pointer
from sbilab.judge.usage import HONOURED, NOT_SERVED, Ignored
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.supplied import SuppliedResult
from sbilab.nwdaf.analytics.supplied_filters import matching_items
from sbilab.nwdaf.analytics.usage import Reads
from sbilab.nwdaf.events.table import rule_for

# An event that rests on these has no data until something happens, which needs no remark.
_INPUTS_TO_WAIT_FOR = ("activity", "nf")
_NO_CELL = "it names no cell of the network"
_VOID_SHAPE = "it is ignored, as it is unknown, incomplete, or a point or line in no cell"


def find_obstacles(
    query: Query, usage: Reads, supplied: SuppliedResult | None, items: list[ResultItem] | None
) -> list[Obstacle]:
    """`usage` is that of the event. A supplied result need not be about the network's UEs."""
    event = query.request["event"]
    rule = rule_for(event)
    read = {
        member for member in query.request if not isinstance(usage.get(member, NOT_SERVED), Ignored)
    }
    found = list(_void_areas(query, read))
    if supplied:
        if not found and next(matching_items(supplied, query), None) is None:
            return [
                Obstacle("", "the result that is supplied does not fit the target or the filters")
            ]
        return found
    if rule.compute is None:
        supply = f"supply a result with PUT /lab/v1/nwdaf/analytics/{event}"
        return [Obstacle("/event", f"{event} is not computed; {supply}"), *found]
    found += rule.obstacles(query)
    found += _unknown_ues(query) if usage["tgtUe"] is HONOURED else ()
    found += (one for one in _unknown_slices(query) if one.at.split("/")[1] in read)
    if found or any(one in rule.inputs for one in _INPUTS_TO_WAIT_FOR):
        return found
    if next(iter(rule.compute(query) if items is None else items), None) is None:
        return [Obstacle("", "the network has no data for this target and these filters")]
    return []


def _void_areas(query: Query, read: set[str]) -> Iterator[Obstacle]:
    request, resolve = query.request, query.network.area
    if "networkArea" in read:
        for at in resolve(request["networkArea"]).unknown_parts:
            yield Obstacle(f"/networkArea{at}", _NO_CELL)
    for index, given in enumerate(request["fineGranAreas"] if "fineGranAreas" in read else ()):
        place, area = pointer("fineGranAreas", index), resolve(given)
        if "shapes" not in given and "civicAddress" not in given:
            yield Obstacle(place, "it has neither shapes nor civicAddress")
        for at in area.unknown_parts:
            is_void_shape = at == "/shapes" and at in area.void_parts
            yield Obstacle(place + at, _VOID_SHAPE if is_void_shape else _NO_CELL)


def _unknown_ues(query: Query) -> Iterator[Obstacle]:
    target, ues, groups = query.target, query.network.ues, query.network.groups
    for member, found in (
        ("supis", map(ues.by_supi, target.get("supis", ()))),
        ("gpsis", map(ues.by_gpsi, target.get("gpsis", ()))),
    ):
        for index, ue in enumerate(found):
            if ue is None:
                yield Obstacle(pointer("tgtUe", member, index), "the network has no such UE")
            elif not ue["analyticsConsent"]:
                yield Obstacle(pointer("tgtUe", member, index), "its user has not consented")
    for index, name in enumerate(target.get("intGroupIds", ())):
        if groups.by_internal_id(name) is None:
            yield Obstacle(pointer("tgtUe", "intGroupIds", index), "the network has no such group")


def _unknown_slices(query: Query) -> Iterator[Obstacle]:
    request, slices = query.request, query.network.slices
    named = [
        *((pointer("snssaia", at), one) for at, one in enumerate(request.get("snssaia", ()))),
        *((pointer("snssais", at), one) for at, one in enumerate(request.get("snssais", ()))),
    ]
    for index, info in enumerate(request.get("nsiIdInfos", ())):
        named.append((pointer("nsiIdInfos", index, "snssai"), info["snssai"]))
        slice_ = slices.get(snssai_key(info["snssai"]))
        if slice_ and "nsiIds" in info and slice_.get("nsiId") not in info["nsiIds"]:
            yield Obstacle(pointer("nsiIdInfos", index, "nsiIds"), "the slice has no such instance")
    for at, snssai in named:
        if slices.get(snssai_key(snssai)) is None:
            yield Obstacle(at, f"the network has no slice {snssai_key(snssai)}")
