"""Groups and summarises the UEs' communications, for the events that report on traffic."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from statistics import fmean, pvariance
from typing import NotRequired, TypedDict, TypeVar

from sbilab.generated.events_subscription import BitRate, Snssai
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import round_half_up

T = TypeVar("T")
KeyT = TypeVar("KeyT", bound=Hashable)

LARGEST_VOLUME = 2**63 - 1  # a Volume is an int64
DEFAULT_5QI = 9
PROTOCOL_NUMBERS = {"TCP": "6", "UDP": "17"}
_EXPONENTS = {"bps": 0, "Kbps": 3, "Mbps": 6, "Gbps": 9, "Tbps": 12}


class ApplicationMembers(TypedDict):
    """The members with which a result says which traffic it is about."""

    dnn: str
    appId: NotRequired[str]
    snssai: NotRequired[Snssai]
    nsiId: NotRequired[str]


def by_application(
    query: Query, traffic: Iterable[Flow]
) -> Iterator[tuple[ApplicationMembers, list[Flow]]]:
    """One group for each combination of application, DNN and slice."""
    groups = defaultdict(list)
    for flow in traffic:
        groups[flow.get("appId"), flow["dnn"].lower(), flow.get("slice")].append(flow)
    for (app, _, slice_), flows in groups.items():
        members: ApplicationMembers = {"dnn": flows[0]["dnn"]}
        if app is not None:
            members["appId"] = app
        if slice_:
            members = {**members, **query.slice_instance_members(slice_)}
        yield members, flows


def grouped(things: Iterable[T], key: Callable[[T], KeyT]) -> dict[KeyT, list[T]]:
    groups: dict[KeyT, list[T]] = {}
    for thing in things:
        groups.setdefault(key(thing), []).append(thing)
    return groups


def latest_flow_ids(flows: list[Flow]) -> list[str]:
    """An id for each UE's latest communication."""
    numbers = {flow["supi"]: flow["number"] for flow in flows}
    return [f"{supi} {number}" for supi, number in numbers.items()]


def rounded_variance(values: Sequence[float]) -> float:
    return round(float(pvariance(values)), 3)


def volume(flow: Flow) -> int:
    return as_volume(flow["ulVolume"] + flow["dlVolume"])


def as_volume(octets: float) -> int:
    return min(round_half_up(octets), LARGEST_VOLUME)


def rate(flow: Flow, octets: float | None = None) -> float:
    """In bit/s, taken over one second at least. By default it is that of both directions."""
    return 8 * (volume(flow) if octets is None else octets) / max(flow["duration"], 1)


def as_bit_rate(value: float) -> BitRate:
    return f"{round_half_up(value)} bps"


def bits_per_second(bit_rate: BitRate) -> float:
    # The exponent is applied in decimal, so that 1.1 Mbps and 1100 Kbps are equal.
    number, unit = bit_rate.split()
    return float(f"{number}e{_EXPONENTS[unit]}")


def delays(flows: Iterable[Flow]) -> list[float]:
    return [flow["delay"] for flow in flows if "delay" in flow]


def mean_delay(values: Sequence[float]) -> int:
    return max(1, round_half_up(fmean(values)))  # a PacketDelBudget cannot be 0


def loss_rates(flows: Iterable[Flow]) -> list[float]:
    """In tenths of a percent, as a PacketLossRate is."""
    return [10 * flow["loss"] for flow in flows if "loss" in flow]


def server_address(flow: Flow) -> str | None:
    destination = flow.get("destination", {})
    return destination.get("ipv4Addr") or destination.get("ipv6Addr")


def server_name(flow: Flow) -> str:
    """Neither case nor a final dot makes another name. It is empty if there is none."""
    return flow.get("domain", "").lower().removesuffix(".")


def flow_description(flow: Flow) -> str | None:
    """The protocol and the server's address and port, as an IPFilterRule (TS 29.214 5.3.8)."""
    if (address := server_address(flow)) is None:
        return None
    port = flow["destination"].get("portNumber")
    protocol = PROTOCOL_NUMBERS.get(flow.get("protocol", ""), "ip")
    return f"permit out {protocol} from {address}{'' if port is None else f' {port}'} to assigned"
