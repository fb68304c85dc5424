"""The offences that count towards each exception of abnormal behaviour (TS 23.288 clause 6.7.5).

An offence is one move, wake-up, radio link failure or communication.
"""

import re
from bisect import bisect, bisect_left
from collections.abc import Callable, Mapping, Sequence
from ipaddress import ip_address
from itertools import pairwise
from math import inf
from typing import Final, NamedTuple, TypeAlias, TypedDict, TypeGuard

from sbilab.common.times import format_time, parse_time
from sbilab.generated.events_subscription import (
    AdditionalMeasurement,
    AddressList,
    CircumstanceDescription,
    ExpectedUeBehaviourData,
    IpEthFlowDescription,
    ScheduledCommunicationTime,
)
from sbilab.nwdaf.analytics.flows import flow_description, grouped, rate, server_address, volume
from sbilab.nwdaf.analytics.query import Query, area_of
from sbilab.nwdaf.history.samples import MOVE, RADIO_FAILURE, UE, WAKE, Flow, Move, Occurrence, Wake

_DAY = 86_400
TIMES_OF_DAY: Final = ("timeOfDayStart", "timeOfDayEnd")
_TIME_OF_DAY = re.compile(
    r"((?:[01]\d|2[0-4]):[0-5]\d:[0-6]\d(?:\.\d+)?)([Zz]|[+-]\d\d:\d\d)?", re.ASCII
)


class _Stay(TypedDict):
    """A UE was in an unexpected cell already when the period began."""

    supi: str
    cell: str
    time: float
    number: int | None  # of the move that brought it there, if one was recorded
    stays: bool


Offence: TypeAlias = Occurrence | Flow | _Stay
Offences: TypeAlias = Sequence[Offence]


# The offences of each exception. None means that neither the request nor the settings say what
# behaviour is expected.


def _unexpected_location(query: Query) -> Offences | None:
    expected = expected_behaviour(query)
    if "expectedUmts" not in expected:
        return _moves(query) if expected.get("stationaryIndication") == "STATIONARY" else None
    allowed = query.network.area(*expected["expectedUmts"]).cells
    offences: list[Offence] = [m for m in query.occurrences(MOVE) if m["cell"] not in allowed]
    # A UE that arrived before the period and stayed counts once.
    since = query.period.until if query.predicts else query.span()[0]
    moved = set() if query.predicts else {offence["supi"] for offence in offences}
    supis = query.supis
    if supis is None:
        supis = [ue["supi"] for ue in query.network.ues.all() if ue["analyticsConsent"]]
    for supi in supis:
        stays = query.history.states(UE, supi, since, since).map(lambda state: state.get("cell"))
        if supi not in moved and stays and (cell := stays.first.value) not in allowed:
            arrival = query.history.last_occurrence(MOVE, supi, since)
            number = arrival["number"] if arrival else None
            if query.in_area(cell):
                offences.insert(
                    0, _Stay(supi=supi, cell=cell, time=since, number=number, stays=True)
                )
    return offences


def _ping_pong(query: Query) -> Offences:
    longest = query.policy.ping_pong_time
    return [move for move in _moves(query) if move["away"] is not None and move["away"] <= longest]


def _unexpected_wakeup(query: Query) -> Offences | None:
    expected = expected_behaviour(query)
    schedule, interval = expected.get("scheduledCommunicationTime"), expected.get("periodicTime")
    if schedule is None and interval is None:
        return None
    return [
        wake
        for wake in query.occurrences(WAKE)
        if _is_early(wake, interval) or (schedule and not _on_schedule(wake["time"], schedule))
    ]


def _radio_link_failures(query: Query) -> Offences:
    return query.occurrences(RADIO_FAILURE)


def _long_flow(query: Query) -> Offences:
    longest = expected_behaviour(query).get(
        "communicationDurationTime", query.policy.long_flow_time
    )
    return [flow for flow in query.traffic() if flow["duration"] > longest]


def _large_flow(query: Query) -> Offences:
    largest = query.policy.large_flow_rate
    return [flow for flow in query.traffic() if rate(flow) > largest]


def _ddos(query: Query) -> Offences:
    traffic = [flow for flow in query.traffic() if server_address(flow)]
    # A prediction reads the whole history, in which only flows that come close together count.
    window = query.policy.recent_time if query.predicts else inf
    offences = []
    for flows in grouped(traffic, server_address).values():
        times, least = [flow["time"] for flow in flows], query.policy.ddos_flows
        offences += [
            flow
            for flow, time in zip(flows, times, strict=True)
            if bisect(times, time + window / 2) - bisect_left(times, time - window / 2) >= least
        ]
    return sorted(offences, key=lambda flow: flow["time"])


def _wrong_destination(query: Query) -> Offences | None:
    if not (wrong := query.policy.wrong_destinations):
        return None
    return [
        flow
        for flow in query.traffic()
        if (address := server_address(flow)) and any(ip_address(address) in net for net in wrong)
    ]


def _too_frequent(query: Query) -> Offences | None:
    interval = expected_behaviour(query).get("periodicTime")
    if interval is None:
        return None
    if not (traffic := query.traffic()):
        return []
    # The gap is to the previous communication that passes the filters, even before the period.
    since = min(flow["start"] for flow in traffic) - interval
    early = {
        (supi, later["number"])
        for supi, own in grouped(query.traffic(since=since), lambda flow: flow["supi"]).items()
        for earlier, later in pairwise(sorted(own, key=lambda flow: flow["start"]))
        if later["start"] - earlier["start"] < interval
    }
    return [flow for flow in traffic if (flow["supi"], flow["number"]) in early]


def expected_behaviour(query: Query) -> ExpectedUeBehaviourData:
    expected = query.request.get("exptUeBehav", {})
    lapsed = (
        "validityTime" in expected and parse_time(expected["validityTime"]) < query.period.until
    )
    return {} if lapsed else expected


def _moves(query: Query) -> list[Move]:
    """The moves from one cell to another, without the arrivals by registration."""
    return [move for move in query.occurrences(MOVE) if move["left"]]


def _is_early(wake: Wake, interval: int | None) -> bool:
    return interval is not None and wake["gap"] is not None and wake["gap"] < interval


def _on_schedule(time: float, schedule: ScheduledCommunicationTime) -> bool:
    """Days begin in the zone of the schedule's first time of day."""
    first = time_of_day(schedule.get("timeOfDayStart", ""))
    last = time_of_day(schedule.get("timeOfDayEnd", ""))
    zone = next((one.zone for one in (first, last) if one), 0)
    time += zone
    weekday = (int(time // _DAY) + 3) % 7 + 1  # the epoch was a Thursday
    start = (first.utc + zone) % _DAY if first else 0
    end = (last.utc + zone) % _DAY if last else _DAY
    inside = start <= time % _DAY <= end if start <= end else not end < time % _DAY < start
    return inside and weekday in schedule.get("daysOfWeek", [weekday])


class TimeOfDay(NamedTuple):
    utc: float  # seconds since midnight
    zone: float  # seconds ahead of UTC


def time_of_day(text: str) -> TimeOfDay | None:
    """It is in UTC unless it has an offset. None if it cannot be read."""
    if (match := _TIME_OF_DAY.fullmatch(text)) is None:
        return None
    local, utc = (parse_time(f"1970-01-01T{match[1]}{zone}") for zone in ("Z", match[2] or "Z"))
    return TimeOfDay(utc, round(local - utc))


def is_stay(offence: Offence) -> bool:
    return "stays" in offence


def is_flow(offence: Offence) -> TypeGuard[Flow]:
    return "dnn" in offence


# The details that each exception reports about its offences (TS 29.520 clause 5.1.6.2.26).


def _locations(offences: Offences) -> AdditionalMeasurement:
    return {"unexpLoc": area_of(offence["cell"] for offence in offences)}


def _wake_times(offences: Offences) -> AdditionalMeasurement:
    return {"unexpWakes": [format_time(offence["time"]) for offence in offences]}


def _circumstances(offences: Offences) -> AdditionalMeasurement:
    circumstances: list[CircumstanceDescription] = []
    for offence in offences:
        circumstances.append(
            {"tm": format_time(offence["time"]), "locArea": area_of([offence["cell"]])}
        )
        if is_flow(offence):
            circumstances[-1]["vol"] = volume(offence)
    return {"circums": circumstances}


def _flow_filters(offences: Offences) -> AdditionalMeasurement:
    rules = {rule for flow in filter(is_flow, offences) if (rule := flow_description(flow))}
    filters: list[IpEthFlowDescription] = [{"ipTrafficFilter": rule} for rule in sorted(rules)]
    return {"unexpFlowTeps": filters} if filters else {}


def _victims(offences: Offences) -> AdditionalMeasurement:
    return {"ddosAttack": _address_list(offences)}


def _wrong_addresses(offences: Offences) -> AdditionalMeasurement:
    return {"wrgDest": _address_list(offences)}


def _address_list(offences: Offences) -> AddressList:
    addresses: AddressList = {}
    for address in _destinations(offences):
        if ":" in address:
            addresses.setdefault("ipv6Addrs", []).append(address)
        else:
            addresses.setdefault("ipv4Addrs", []).append(address)
    return addresses


def _destinations(offences: Offences) -> list[str]:
    flows = filter(is_flow, offences)
    return sorted({address for flow in flows if (address := server_address(flow))})


class Detector(NamedTuple):
    analytics_type: str  # the `exptAnaType` that includes it (TS 29.520 clause 4.2.2.2.2)
    offences: Callable[[Query], Offences | None]
    details: Callable[[Offences], AdditionalMeasurement]
    expects: tuple[str, ...] = ()  # the members of `exptUeBehav` that it reads


DETECTORS: Mapping[str, Detector] = {
    "UNEXPECTED_UE_LOCATION": Detector(
        "MOBILITY", _unexpected_location, _locations, ("expectedUmts", "stationaryIndication")
    ),
    "PING_PONG_ACROSS_CELLS": Detector("MOBILITY", _ping_pong, _circumstances),
    "UNEXPECTED_WAKEUP": Detector(
        "MOBILITY", _unexpected_wakeup, _wake_times, ("scheduledCommunicationTime", "periodicTime")
    ),
    "UNEXPECTED_RADIO_LINK_FAILURES": Detector("MOBILITY", _radio_link_failures, _circumstances),
    "UNEXPECTED_LONG_LIVE_FLOW": Detector(
        "COMMUN", _long_flow, _flow_filters, ("communicationDurationTime",)
    ),
    "UNEXPECTED_LARGE_RATE_FLOW": Detector("COMMUN", _large_flow, _flow_filters),
    "SUSPICION_OF_DDOS_ATTACK": Detector("COMMUN", _ddos, _victims),
    "WRONG_DESTINATION_ADDRESS": Detector("COMMUN", _wrong_destination, _wrong_addresses),
    "TOO_FREQUENT_SERVICE_ACCESS": Detector(
        "COMMUN", _too_frequent, _circumstances, ("periodicTime",)
    ),
}
