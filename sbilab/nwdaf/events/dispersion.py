"""DISPERSION (TS 23.288 clause 6.10): in which cells or slices UEs have data and transactions."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from sbilab.generated.events_subscription import (
    ClassCriterion,
    DispersionCollection,
    DispersionInfo,
    DispersionRequirement,
    EventSubscription,
)
from sbilab.judge.usage import HONOURED, Ignored, one_of
from sbilab.network.identifiers import snssai_of, user_location
from sbilab.nwdaf.analytics.flows import as_volume, grouped, volume
from sbilab.nwdaf.analytics.items import ResultItem, latest_occurrences
from sbilab.nwdaf.analytics.ordering import Ordering
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.transactions import transactions
from sbilab.nwdaf.analytics.usage import AREA, TARGET, Asked, Reads
from sbilab.nwdaf.history.statistics import percentage

_TYPES = {"DVDA": ["DVDA"], "TDA": ["TDA"], "DVDA_AND_TDA": ["DVDA", "TDA"]}
_CLASSES = ("FIXED", "CAMPER", "TRAVELLER", "TOP_HEAVY")
# In percent of a UE's total. The first two are the examples of clause 6.10.1.
_FIXED, _CAMPER, _HIGH, _LOW = 95, 40, 60, 20
SUBSETS: Mapping[str, Literal["disperAmount", "disperClass", "usageRank", "percentileRank"]] = {
    "DISPER_AMOUNT": "disperAmount",
    "DISPER_CLASS": "disperClass",
    "RANKING": "usageRank",
    "PERCENTILE_RANKING": "percentileRank",
}
ORDERING = Ordering[DispersionCollection](
    "dispOrderCriter",
    {
        "TIME_SLOT_START": lambda _: 0,  # there is one slot
        "DISPERSION": lambda one: one.get("disperAmount", 0),
        "CLASSIFICATION": lambda one: _CLASSES.index(one.get("disperClass", "TRAVELLER")),
        "RANKING": lambda one: one.get("usageRank", 0),
        "PERCENTILE_RANKING": lambda one: one.get("percentileRank", 0),
    },
)
_FILTERS = ("networkArea", "snssaia", "snssais", "nsiIdInfos", "dnns")

_Place = tuple[str, str]  # "cell" or "slice", and its id


class _Amounts(NamedTuple):
    """Octets or messages in one place."""

    by_ue: dict[str, float]
    by_app: dict[str, float]
    confidence: float
    latest: Mapping[str, str]  # an input id for each UE


def reads(asked: Asked) -> Reads:
    kinds = {wanted["disperType"] for wanted in asked.request.get("disperReqs", ())}
    apps = Ignored("has no effect on TDA, as messages belong to no application")
    usage = {**TARGET, **AREA, **asked.slices(), "disperReqs": _requirement_usage}
    usage["appIds"] = apps if kinds == {"TDA"} else HONOURED
    return {**usage, **asked.subsets(_subsets_for(asked.request))}


def _requirement_usage(wanted: DispersionRequirement) -> Reads:
    further = Ignored("has no effect, as only the first criterion counts")
    return {
        "disperType": one_of(*_TYPES),
        "classCriters": {
            "disperClass": one_of(*_CLASSES),
            "thresMatch": one_of("ASCENDING", "DESCENDING"),
            "classThreshold": HONOURED,
        },
        "rankCriters": lambda one: HONOURED if one == wanted["rankCriters"][0] else further,
        **ORDERING.usage,
    }


def compute(query: Query) -> Iterator[ResultItem]:
    default: DispersionRequirement = {"disperType": "DVDA"}
    for index, wanted in enumerate(query.request.get("disperReqs", [default])):
        for kind in _TYPES.get(wanted["disperType"], ()):
            found = list(_collections(query, wanted, kind))
            if collections := ORDERING.apply((one for one, _ in found), [wanted]):
                seen = [name for _, names in found for name in names]
                for one in collections:
                    for member in query.hidden(_subsets_for(query.request)):
                        one.pop(member, None)
                start, duration = query.slot()
                info: DispersionInfo = {
                    "tsStart": start,
                    "tsDuration": duration,
                    "disperType": kind,
                    "disperCollects": collections,
                }
                yield ResultItem(info, f"{index} {kind}", input_ids=seen)


def _subsets_for(
    request: EventSubscription,
) -> Mapping[str, Literal["disperAmount", "disperClass", "usageRank", "percentileRank"]]:
    """TS 29.520 clause 5.1.6.2.54, notes 5 and 6."""
    target = request.get("tgtUe", {})
    lacking = ["DISPER_CLASS"] if "supis" not in target else []
    lacking += ["RANKING", "PERCENTILE_RANKING"] if target.get("anyUe") else []
    return {subset: member for subset, member in SUBSETS.items() if subset not in lacking}


def _collections(
    query: Query, wanted: DispersionRequirement, kind: str
) -> Iterator[tuple[DispersionCollection, list[str]]]:
    """Each with its input ids, which are new when one of its UEs is active or joins it.

    Shares and ranks are of all that the UEs did, so that no filter changes them.
    """
    views = ["cell"] if query.cells is not None or query.slices is None else []
    views += [] if query.slices is None else ["slice"]
    everywhere = query.without(*_FILTERS)
    criteria: Sequence[ClassCriterion | None] = wanted.get("classCriters", (None,))
    for view in views:
        targeted = _amounts(everywhere, kind, view, None)
        everyone = targeted
        if query.supis is not None:
            consenting = query.consenting(query.history.recorded_supis())
            everyone = _amounts(everywhere, kind, view, consenting)
        totals: Counter[str] = Counter()
        for amounts in targeted.values():
            totals.update(amounts.by_ue)
        for place, amounts in sorted(targeted.items()):
            if not (query.in_area(place) if view == "cell" else place in (query.slices or ())):
                continue
            there = everyone[place].by_ue if place in everyone else {}
            others = sorted({**there, **amounts.by_ue}.values())
            for number, criterion in enumerate(criteria):
                supis = [
                    supi
                    for supi, amount in amounts.by_ue.items()
                    if _fits(criterion, 100 * amount / totals[supi], _percentile(amount, others))
                ]
                if supis and (one := _located(query, (view, place))):
                    amount = sum(amounts.by_ue[supi] for supi in supis)
                    share = 100 * amount / sum(totals[supi] for supi in supis)
                    one["disperAmount"] = as_volume(amount)
                    _add_ranks(one, query, wanted, share, _percentile(amount, others))
                    _add_ues(one, query, supis, criterion)
                    if "appIds" in query.request and not (criterion or query.target.get("anyUe")):
                        _add_applications(one, amounts.by_app)
                    inputs = [f"{place} {number} {amounts.latest[supi]}" for supi in supis]
                    yield {**one, **query.period.confidence(amounts.confidence)}, inputs


def _amounts(query: Query, kind: str, view: str, supis: list[str] | None) -> dict[str, _Amounts]:
    found: Sequence[Any] = query.traffic(supis) if kind == "DVDA" else transactions(query, supis)
    size: Callable[[Any], float] = volume if kind == "DVDA" else lambda one: one["count"]
    amounts = {}
    for place, there in grouped(found, lambda one: one.get(view)).items():
        basis = query.summed(there, size)
        by_ue: defaultdict[str, float] = defaultdict(float)
        by_app: defaultdict[str, float] = defaultdict(float)
        for one in basis.occurrences:
            if amount := size(one) * basis.factor:
                by_ue[one["supi"]] += amount
                by_app[one.get("appId", "")] += amount
        # What belongs to no slice still counts towards a UE's total.
        amounts[place or ""] = _Amounts(by_ue, by_app, basis.confidence, latest_occurrences(there))
    return amounts


def _percentile(amount: float, in_order: list[float]) -> int:
    return percentage(bisect(in_order, amount + 1e-6), len(in_order))


def _fits(criterion: ClassCriterion | None, share: float, percentile: int) -> bool:
    if criterion is None:
        return True
    value = percentile if criterion["disperClass"] == "TOP_HEAVY" else share
    return (value >= criterion["classThreshold"] - 1e-9) != (
        criterion["thresMatch"] == "DESCENDING"
    )


def _located(query: Query, place: _Place) -> DispersionCollection:
    view, name = place
    if view == "slice":
        return {"snssai": snssai_of(name)}
    cell = query.network.cells.get(name)
    return {"ueLoc": user_location(cell)} if cell else {}


def _add_ranks(
    one: DispersionCollection,
    query: Query,
    wanted: DispersionRequirement,
    share: float,
    percentile: int,
) -> None:
    if "supis" in query.target:
        one["disperClass"] = (
            "FIXED" if share >= _FIXED else "CAMPER" if share >= _CAMPER else "TRAVELLER"
        )
    if not query.target.get("anyUe"):
        bases = wanted.get("rankCriters", [{"highBase": _HIGH, "lowBase": _LOW}])[0]
        one["usageRank"] = 1 if share > bases["highBase"] else 3 if share < bases["lowBase"] else 2
        one["percentileRank"] = percentile


def _add_ues(
    one: DispersionCollection, query: Query, supis: list[str], criterion: ClassCriterion | None
) -> None:
    if criterion and "disperClass" in one and criterion["disperClass"] in _CLASSES:
        one["disperClass"] = criterion["disperClass"]
    if query.targets_several_ues:
        one["ueRatio"] = percentage(len(supis), query.population)
        if (criterion or not query.target.get("anyUe")) and (listed := query.supis_member(supis)):
            one["supis"] = listed["supis"]


def _add_applications(one: DispersionCollection, by_app: Mapping[str, float]) -> None:
    if named := {app: amount for app, amount in sorted(by_app.items()) if app}:
        one["appVolumes"] = [{"appId": app, "appVolume": as_volume(v)} for app, v in named.items()]
