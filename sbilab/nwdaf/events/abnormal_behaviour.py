"""ABNORMAL_BEHAVIOUR (TS 23.288 clause 6.7.5).

Each detector lists the offences of the period, or gives None if it has nothing to judge by.
An exception's level is the number of offences of the UE that has most.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from ipaddress import ip_address
from typing import NamedTuple

from sbilab.common.jsontext import Json
from sbilab.common.times import format_time, parse_time
from sbilab.network.identifiers import same_dnn, snssai_of
from sbilab.nwdaf.analytics.query import Query, area_of
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.history.statistics import percentage

Offences = list[Json] | None

_DAY = 86_400
_MOST_DETAILS = 20


def _expected(query: Query) -> Json:
    expected: Json = query.request.get("exptUeBehav", {})
    lapsed = (
        "validityTime" in expected and parse_time(expected["validityTime"]) < query.period.until
    )
    return {} if lapsed else expected


def _moves(query: Query) -> list[Json]:
    return [move for move in query.occurrences("move") if move["left"]]


def _unexpected_location(query: Query) -> Offences:
    expected = _expected(query)
    if "expectedUmts" not in expected:
        return _moves(query) if expected.get("stationaryIndication") == "STATIONARY" else None
    allowed = query.network.area(*expected["expectedUmts"]).cells
    arrivals = [move for move in query.occurrences("move") if move["cell"] not in allowed]
    # A UE that arrived before the period and stayed offends once.
    since, moved = (
        max(query.period.occurrences_since, query.history.start),
        {a["supi"] for a in arrivals},
    )
    supis = query.supis
    if supis is None:
        ues = query.network.ues.all()
        supis = [ue["supi"] for ue in ues if ue["analyticsConsent"]]
    for supi in supis:
        stays = query.history.states("ue", supi, since, since).pick("cell")
        if supi not in moved and stays and (cell := stays.first.value) not in allowed:
            number = (query.history.last_occurrence("move", supi, since) or {}).get("number")
            if query.in_area(cell):
                arrivals.insert(0, {"supi": supi, "cell": cell, "time": since, "number": number})
    return arrivals


def _ping_pong(query: Query) -> Offences:
    longest = query.policy.ping_pong_time
    return [move for move in _moves(query) if move["away"] is not None and move["away"] <= longest]


def _unexpected_wakeup(query: Query) -> Offences:
    expected = _expected(query)
    schedule, interval = expected.get("scheduledCommunicationTime"), expected.get("periodicTime")
    if schedule is None and interval is None:
        return None
    return [
        wake
        for wake in query.occurrences("wake")
        if _is_early(wake, interval) or (schedule and not _on_schedule(wake["time"], schedule))
    ]


def _radio_link_failures(query: Query) -> Offences:
    return query.occurrences("radio failure")


def _long_flow(query: Query) -> Offences:
    longest = _expected(query).get("communicationDurationTime", query.policy.long_flow_time)
    return [flow for flow in query.traffic() if flow["duration"] > longest]


def _large_flow(query: Query) -> Offences:
    largest = query.policy.large_flow_rate
    return [
        flow for flow in query.traffic() if 8 * _volume(flow) / max(flow["duration"], 1) > largest
    ]


def _ddos(query: Query) -> Offences:
    traffic = [flow for flow in query.traffic() if _destination(flow)]
    flows_to = Counter(map(_destination, traffic))
    return [flow for flow in traffic if flows_to[_destination(flow)] >= query.policy.ddos_flows]


def _wrong_destination(query: Query) -> Offences:
    if not (wrong := query.policy.wrong_destinations):
        return None
    return [
        flow
        for flow in query.traffic()
        if (address := _destination(flow)) and any(ip_address(address) in net for net in wrong)
    ]


def _too_frequent(query: Query) -> Offences:
    interval = _expected(query).get("periodicTime")
    return None if interval is None else [f for f in query.traffic() if _is_early(f, interval)]


def _is_early(occurrence: Json, interval: int | None) -> bool:
    return interval is not None and occurrence["gap"] is not None and occurrence["gap"] < interval


def _on_schedule(time: float, schedule: Json) -> bool:
    """A time of day is in UTC unless it has an offset; days are those of UTC."""
    weekday = (int(time // _DAY) + 3) % 7 + 1  # the epoch was a Thursday
    start, end = (_time_of_day(schedule.get(name)) for name in ("timeOfDayStart", "timeOfDayEnd"))
    start, end = start or 0, _DAY if end is None else end
    inside = start <= time % _DAY <= end if start <= end else not end < time % _DAY < start
    return inside and weekday in schedule.get("daysOfWeek", [weekday])


def _time_of_day(text: str | None) -> float | None:
    for zone in "", "Z":
        try:
            return parse_time(f"1970-01-01T{text}{zone}") % _DAY
        except ValueError:
            continue
    return None


def _volume(flow: Json) -> int:
    return min(int(flow["ulVolume"] + flow["dlVolume"]), 2**63 - 1)


def _destination(flow: Json) -> str | None:
    destination = flow.get("destination", {})
    address: str | None = destination.get("ipv4Addr") or destination.get("ipv6Addr")
    return address


# TS 29.520 clause 5.1.6.2.26: what goes with each exception.


def _locations(offences: list[Json]) -> Json:
    return {"unexpLoc": area_of(offence["cell"] for offence in offences)}


def _wakes(offences: list[Json]) -> Json:
    return {"unexpWakes": [format_time(offence["time"]) for offence in offences]}


def _circumstances(offences: list[Json]) -> Json:
    return {
        "circums": [
            {"tm": format_time(offence["time"]), "locArea": area_of([offence["cell"]])}
            | ({"vol": _volume(offence)} if "ulVolume" in offence else {})
            for offence in offences
        ]
    }


def _flows(offences: list[Json]) -> Json:
    addresses = sorted({address for offence in offences if (address := _destination(offence))})
    filters = [{"ipTrafficFilter": f"permit out ip from {a} to assigned"} for a in addresses]
    return {"unexpFlowTeps": filters} if filters else {}


def _addresses(member: str) -> Callable[[list[Json]], Json]:
    def listed(offences: list[Json]) -> Json:
        lists = defaultdict(list)
        for address in sorted({str(_destination(offence)) for offence in offences}):
            lists["ipv6Addrs" if ":" in address else "ipv4Addrs"].append(address)
        return {member: dict(lists)}

    return listed


class Detector(NamedTuple):
    family: str  # the `exptAnaType` that includes it: TS 29.520 clause 4.2.2.2.2
    offences: Callable[[Query], Offences]
    details: Callable[[list[Json]], Json]


DETECTORS: Mapping[str, Detector] = {
    "UNEXPECTED_UE_LOCATION": Detector("MOBILITY", _unexpected_location, _locations),
    "PING_PONG_ACROSS_CELLS": Detector("MOBILITY", _ping_pong, _circumstances),
    "UNEXPECTED_WAKEUP": Detector("MOBILITY", _unexpected_wakeup, _wakes),
    "UNEXPECTED_RADIO_LINK_FAILURES": Detector("MOBILITY", _radio_link_failures, _circumstances),
    "UNEXPECTED_LONG_LIVE_FLOW": Detector("COMMUN", _long_flow, _flows),
    "UNEXPECTED_LARGE_RATE_FLOW": Detector("COMMUN", _large_flow, _flows),
    "SUSPICION_OF_DDOS_ATTACK": Detector("COMMUN", _ddos, _addresses("ddosAttack")),
    "WRONG_DESTINATION_ADDRESS": Detector("COMMUN", _wrong_destination, _addresses("wrgDest")),
    "TOO_FREQUENT_SERVICE_ACCESS": Detector("COMMUN", _too_frequent, _circumstances),
}


def requested(request: Json) -> list[str]:
    """The known exception ids that a request names or implies."""
    named = [wanted["excepId"] for wanted in request.get("excepRequs", ())]
    kind = request.get("exptAnaType")
    return [
        name
        for name, detector in DETECTORS.items()
        if name in named or kind in (detector.family, "MOBILITY_AND_COMMUN")
    ]


def compute(query: Query) -> Iterator[Finding]:
    known = (query.states("ue", supi) for supi in query.supis or ())
    if query.period.until < query.history.start or (query.supis is not None and not any(known)):
        return
    for name in requested(query.request):
        offences = DETECTORS[name].offences(query)
        if offences is not None:
            for about, part in _parts(query, offences):
                yield _finding(query, name, about, part)


def judge(request: Json, entry: Json) -> Finding:
    name, level = entry["excep"]["excepId"], entry["excep"].get("excepLevel")
    reached = {str(t): level >= t for t in _thresholds(request, name) if level is not None}
    subject = f"{name} {entry.get('snssai')} {entry.get('dnn')}"
    return Finding(entry, subject, reached, quiet=bool(reached) and not any(reached.values()))


def _thresholds(request: Json, name: str) -> list[int]:
    wanted = request.get("excepRequs", ())
    return [w["excepLevel"] for w in wanted if w["excepId"] == name and "excepLevel" in w]


def _parts(query: Query, offences: list[Json]) -> Iterator[tuple[Json, list[Json]]]:
    """One entry for each slice and DNN asked for, which it then names."""
    keys: list[str | None] = [*(query.slices or ())]
    for key in keys or [None]:
        for dnn in dict.fromkeys(query.request.get("dnns", [None])):
            about = ({"snssai": snssai_of(key)} if key else {}) | (
                {} if dnn is None else {"dnn": dnn}
            )
            yield about, [offence for offence in offences if _belongs(query, offence, key, dnn)]


def _belongs(query: Query, offence: Json, key: str | None, dnn: str | None) -> bool:
    """Traffic is in one session; any other offence goes with all of the UE's."""
    if key is None and dnn is None:
        return True
    if "dnn" in offence:
        slices, dnns = [offence.get("slice")], [offence["dnn"]]
    elif ue := query.network.ues.by_supi(offence["supi"]):
        slices = [*ue["slices"]]
        dnns = [session["dnn"] for session in query.network.sessions.of(ue["externalId"])]
    else:
        return False
    return key in (None, *slices) and (dnn is None or any(same_dnn(dnn, d) for d in dnns))


def _finding(query: Query, name: str, about: Json, offences: list[Json]) -> Finding:
    counts = Counter(offence["supi"] for offence in offences)
    level = max(counts.values(), default=0)
    lowest = min(_thresholds(query.request, name), default=1)
    affected = [supi for supi, count in counts.items() if count >= lowest]
    since = max(query.period.occurrences_since, query.history.start)
    later = sum(offence["time"] >= (since + query.period.until) / 2 for offence in offences)
    earlier = len(offences) - later
    trend = "UP" if later > earlier else "DOWN" if later < earlier else "STABLE"
    entry = about | {"excep": {"excepId": name, "excepLevel": level, "excepTrend": trend}}
    if affected and query.many:
        entry |= query.listed(affected) | {"ratio": percentage(len(affected), query.population)}
    shown = [offence for offence in offences if counts[offence["supi"]] >= lowest][-_MOST_DETAILS:]
    if shown and (details := DETECTORS[name].details(shown)):
        entry["addtMeasInfo"] = details
    # Offences that go on in both halves of the past are likelier to go on still.
    balance = 1 - abs(later - earlier) / (2 * len(offences)) if offences else 0
    entry |= query.confidence_from(len(offences), balance)
    finding = judge(query.request, entry)
    if finding.reached:
        # The level is that of the worst UE, so it does not show another UE reaching the threshold.
        return replace(finding, news=affected)
    latest = {offence["supi"]: offence["number"] for offence in offences}
    news = [f"{supi} {number}" for supi, number in latest.items()]
    return Finding(entry, finding.subject, news=news, quiet=not offences)
