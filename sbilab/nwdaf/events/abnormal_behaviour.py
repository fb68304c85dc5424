"""ABNORMAL_BEHAVIOUR (TS 23.288 clause 6.7.5): the exceptions in what the UEs did.

The level of an exception is the number of offences of the UE that has most.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypedDict

from sbilab.common.refusal import pointer, quoted
from sbilab.generated.events_subscription import AbnormalBehaviour, EventSubscription, Snssai
from sbilab.judge.usage import HONOURED, NOT_SERVED, Ignored, Usage
from sbilab.network.identifiers import same_dnn, snssai_of
from sbilab.network.topology import area_usage
from sbilab.nwdaf.analytics.flows import grouped
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.offences import (
    DETECTORS,
    TIMES_OF_DAY,
    Offence,
    Offences,
    expected_behaviour,
    is_flow,
    is_stay,
    time_of_day,
)
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.history.samples import UE
from sbilab.nwdaf.history.statistics import percentage, round_half_up

_MAX_DETAILED_OFFENCES = 20
_EXPECTED_AREAS: Usage = {**area_usage.AREA, "umtTime": NOT_SERVED}


class _SliceAndDnn(TypedDict, total=False):
    snssai: Snssai
    dnn: str


def reads(asked: Asked) -> Reads:
    exceptions = requested_exceptions(asked.request)
    other = Ignored("is not used by the exceptions that were asked for")
    expected: dict[str, Usage] = {"validityTime": HONOURED}
    for name, detector in DETECTORS.items():
        for member in detector.expects:
            if name in exceptions:
                expected[member] = _EXPECTED_AREAS if member == "expectedUmts" else HONOURED
            expected.setdefault(member, other)
    usage = {
        **asked.traffic(),
        **asked.thresholds("excepRequs"),
        "excepRequs": {"excepId": HONOURED, "excepLevel": HONOURED},
        "exptAnaType": HONOURED,
        "exptUeBehav": expected,
    }
    if all(DETECTORS[name].analytics_type == "MOBILITY" for name in exceptions):
        usage["appIds"] = other
    return usage


def obstacles(query: Query) -> Iterator[Obstacle]:
    for index, wanted in enumerate(query.request.get("excepRequs", ())):
        if wanted["excepId"] not in DETECTORS:
            at = pointer("excepRequs", index, "excepId")
            yield Obstacle(at, f"{quoted(wanted['excepId'])} is not detected")
    for index, area in enumerate(expected_behaviour(query).get("expectedUmts", ())):
        for part in query.network.area(area).unknown_parts:
            at = pointer("exptUeBehav", "expectedUmts", index) + part
            yield Obstacle(at, "it names no cell of the network")
    schedule = expected_behaviour(query).get("scheduledCommunicationTime", {})
    for member in TIMES_OF_DAY:
        if member in schedule and time_of_day(schedule[member]) is None:
            at = pointer("exptUeBehav", "scheduledCommunicationTime", member)
            yield Obstacle(at, "it is ignored, as it is no time such as 20:15:00 or 20:15:00-08:00")
    # Without UEs, a detector reads no history, and only tells whether it has what it needs.
    of_nobody = replace(query, request={**query.request, "tgtUe": {"supis": []}})
    for name in requested_exceptions(query.request):
        if (detector := DETECTORS[name]).offences(of_nobody) is None:
            yield Obstacle("", f"{name} is not detected {_what_lacks(query, detector.expects)}")


def _what_lacks(query: Query, expects: Sequence[str]) -> str:
    if not expects:
        return "without the setting nwdaf.wrong_destinations"
    if query.request.get("exptUeBehav") and not expected_behaviour(query):
        return "after the validityTime of exptUeBehav"
    members = " or ".join(expects).replace("stationaryIndication", "STATIONARY")
    return f"without {members} in exptUeBehav"


def compute(query: Query) -> Iterator[ResultItem]:
    known = (query.states(UE, supi) for supi in query.supis or ())
    if query.period.until < query.history.start or (query.supis is not None and not any(known)):
        return
    for exception in requested_exceptions(query.request):
        offences = DETECTORS[exception].offences(query)
        if offences is not None:
            for slice_and_dnn, part in _by_slice_and_dnn(query, offences):
                yield _item(query, exception, slice_and_dnn, part)


def compare(request: EventSubscription, info: AbnormalBehaviour) -> ResultItem:
    exception, level = info["excep"]["excepId"], info["excep"].get("excepLevel")
    reached = {str(t): level >= t for t in _thresholds(request, exception) if level is not None}
    subject = f"{exception} {info.get('snssai')} {info.get('dnn')}"
    below_all = bool(reached) and not any(reached.values())
    return ResultItem(info, subject, reached, only_on_crossing=below_all)


def requested_exceptions(request: EventSubscription) -> list[str]:
    """The known exception ids that a request names, or implies by its `exptAnaType`."""
    named = [wanted["excepId"] for wanted in request.get("excepRequs", ())]
    analytics_type = request.get("exptAnaType")
    return [
        name
        for name, detector in DETECTORS.items()
        if name in named or analytics_type in (detector.analytics_type, "MOBILITY_AND_COMMUN")
    ]


def _thresholds(request: EventSubscription, exception: str) -> list[int]:
    wanted = request.get("excepRequs", ())
    return [w["excepLevel"] for w in wanted if w["excepId"] == exception and "excepLevel" in w]


def _by_slice_and_dnn(query: Query, offences: Offences) -> Iterator[tuple[_SliceAndDnn, Offences]]:
    """Each combination of a requested slice and a requested DNN gets an item of its own."""
    keys: Sequence[str | None] = [None] if query.slices is None else query.slices
    dnns: Sequence[str | None] = query.request.get("dnns", [None])
    for key in keys:
        for dnn in dict.fromkeys(dnns):
            members: _SliceAndDnn = {"snssai": snssai_of(key)} if key else {}
            if dnn is not None:
                members["dnn"] = dnn
            yield members, [offence for offence in offences if _belongs(query, offence, key, dnn)]


def _belongs(query: Query, offence: Offence, key: str | None, dnn: str | None) -> bool:
    """A communication has one slice and one DNN. Other offences count for all that the UE has."""
    if key is None and dnn is None:
        return True
    if is_flow(offence):
        slices, dnns = [offence.get("slice")], [offence["dnn"]]
    elif ue := query.network.ues.by_supi(offence["supi"]):
        slices = [*ue["slices"]]
        dnns = [session["dnn"] for session in query.network.sessions.of(ue["externalId"])]
    else:
        return False
    return key in (None, *slices) and (dnn is None or any(same_dnn(dnn, d) for d in dnns))


def _item(
    query: Query, exception: str, slice_and_dnn: _SliceAndDnn, offences: Offences
) -> ResultItem:
    counts, trend, confidence = _assessed(query, offences)
    level = max(counts.values(), default=0)
    lowest = min(_thresholds(query.request, exception), default=1)
    affected = [supi for supi, count in counts.items() if count >= lowest]
    info: AbnormalBehaviour = {
        "excep": {"excepId": exception, "excepLevel": level, "excepTrend": trend},
    }
    info = {**info, **slice_and_dnn}
    if affected and query.targets_several_ues:
        ratio = percentage(len(affected), query.population)
        info = {**info, **query.supis_member(affected), "ratio": ratio}
    shown = [offence for offence in offences if counts.get(offence["supi"], 0) >= lowest]
    details = DETECTORS[exception].details(shown[-_MAX_DETAILED_OFFENCES:]) if shown else {}
    # Those that give times are about the past.
    if details and not (query.predicts and ("circums" in details or "unexpWakes" in details)):
        info["addtMeasInfo"] = details
    info = {**info, **query.period.confidence(confidence)}
    item = compare(query.request, info)
    if item.reached:
        # The level is that of the worst UE, so it does not show another UE reaching the threshold.
        return replace(item, input_ids=affected)
    latest = {offence["supi"]: offence["number"] for offence in offences}
    input_ids = [f"{supi} {number}" for supi, number in latest.items()]
    return ResultItem(info, item.subject, input_ids=input_ids, only_on_crossing=not level)


def _assessed(query: Query, offences: Offences) -> tuple[dict[str, int], str, float]:
    """Each UE's number of offences in the period, their trend, and the confidence."""
    by_ue = grouped(offences, lambda offence: offence["supi"])
    start, end = query.span()
    if not query.predicts:
        later = sum(offence["time"] >= (start + end) / 2 for offence in offences)
        counts = {supi: len(own) for supi, own in by_ue.items()}
        return counts, _trend(len(offences) - later, later), 0
    counts, confidences = {}, {}
    for supi, own in by_ue.items():
        times = sorted(offence["time"] for offence in own)
        basis = query.forecaster.basis(times, times, [1] * len(times), summed=True)
        # A UE that is in an unexpected cell now counts once for as long as it stays.
        least = any(is_stay(offence) for offence in own)
        counts[supi] = max(round_half_up(len(basis.occurrences) * basis.factor), int(least))
        confidences[supi] = basis.confidence
    earlier = sum(offence["time"] > query.period.until - (end - start) for offence in offences)
    worst = max(counts, key=counts.__getitem__, default="")
    return counts, _trend(earlier, sum(counts.values())), confidences.get(worst, 0)


def _trend(earlier: int, later: int) -> str:
    """A steady rate can put one more on either side."""
    if earlier == later or (earlier and later and abs(later - earlier) == 1):
        return "STABLE"
    return "UP" if later > earlier else "DOWN"
