"""DN_PERFORMANCE (TS 29.520 clause 5.1.6.2.66): its thresholds. Its results are supplied."""

from collections.abc import Callable, Mapping
from typing import Any

from sbilab.common.jsontext import Json
from sbilab.nwdaf.analytics.results import Finding
from sbilab.nwdaf.events.qos_sustainability import bits_per_second

# For each member of ThresholdLevel: the member of PerfData, and how both are read.
_MEASURES: Mapping[str, tuple[str, Callable[[Any], float]]] = {
    "avgTrafficRate": ("avgTrafficRate", bits_per_second),
    "maxTrafficRate": ("maxTrafficRate", bits_per_second),
    "avgPacketDelay": ("avePacketDelay", float),
    "maxPacketDelay": ("maxPacketDelay", float),
    "avgPacketLossRate": ("avgPacketLossRate", float),
}


def judge(request: Json, entry: Json) -> Finding:
    """An entry reaches a threshold if one of its paths does."""
    levels = [
        t for wanted in request.get("dnPerfReqs", ()) for t in wanted.get("reportThresholds", ())
    ]
    paths = [path.get("perfData", {}) for path in entry["dnPerf"]]
    reached = {
        f"{name} {level[name]}": any(
            read(path[measure]) >= read(level[name]) for path in paths if measure in path
        )
        for level in levels
        for name, (measure, read) in _MEASURES.items()
        if name in level
    }
    return Finding(entry, repr([entry.get(name) for name in ("appId", "dnn", "snssai")]), reached)
