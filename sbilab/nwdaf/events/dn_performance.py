"""DN_PERFORMANCE (TS 29.520 clause 5.1.6.2.66): its thresholds. Its results are supplied."""

from collections.abc import Mapping
from typing import Literal

from sbilab.generated.events_subscription import BitRate, DnPerfInfo, EventSubscription
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.events.qos_sustainability import bits_per_second

_Shared = Literal["avgTrafficRate", "maxTrafficRate", "maxPacketDelay", "avgPacketLossRate"]
# Each member of a ThresholdLevel, and the member of PerfData that it is compared with.
THRESHOLDS: Mapping[Literal[_Shared, "avgPacketDelay"], Literal[_Shared, "avePacketDelay"]] = {
    "avgTrafficRate": "avgTrafficRate",
    "maxTrafficRate": "maxTrafficRate",
    "avgPacketDelay": "avePacketDelay",
    "maxPacketDelay": "maxPacketDelay",
    "avgPacketLossRate": "avgPacketLossRate",
}


def reads(asked: Asked) -> Reads:
    return asked.thresholds("dnPerfReqs", {"reportThresholds": asked.levels(THRESHOLDS)})


def compare(request: EventSubscription, info: DnPerfInfo) -> ResultItem:
    """An item reaches a threshold if one of its paths does."""
    levels = [
        t for wanted in request.get("dnPerfReqs", ()) for t in wanted.get("reportThresholds", ())
    ]
    paths = [path.get("perfData", {}) for path in info["dnPerf"]]
    reached = {
        f"{name} {level[name]}": any(
            _number(path[measure]) >= _number(level[name]) for path in paths if measure in path
        )
        for level in levels
        for name, measure in THRESHOLDS.items()
        if name in level
    }
    return ResultItem(info, repr([info.get("appId"), info.get("dnn"), info.get("snssai")]), reached)


def _number(value: BitRate | int) -> float:
    return bits_per_second(value) if isinstance(value, str) else float(value)
