"""Groups and summarises the UEs' communications, for the events that report on traffic."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import pvariance
from typing import NotRequired, TypedDict

from sbilab.generated.events_subscription import Snssai
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.history.samples import Flow

LARGEST_VOLUME = 2**63 - 1  # a Volume is an int64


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


def latest_flow_ids(flows: list[Flow]) -> list[str]:
    """An id for each UE's latest communication."""
    numbers = {flow["supi"]: flow["number"] for flow in flows}
    return [f"{supi} {number}" for supi, number in numbers.items()]


def rounded_variance(values: Sequence[float]) -> float:
    return round(float(pvariance(values)), 3)
