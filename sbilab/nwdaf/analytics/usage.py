"""The parts from which each event declares the members of a request that it reads."""

from collections.abc import Collection, Mapping
from typing import NamedTuple, TypeAlias

from sbilab.generated.events_subscription import EventSubscription
from sbilab.judge.usage import HONOURED, OTHERS, Ignored, Usage, one_of
from sbilab.network.topology.area_usage import NETWORK_AREA
from sbilab.nwdaf.features import Feature

# The usage of some members of an EventSubscription.
Reads: TypeAlias = Mapping[str, Usage]

TARGET: Reads = {"tgtUe": HONOURED}
AREA: Reads = {"networkArea": NETWORK_AREA}
DIRECTION: Reads = {"matchingDir": one_of("ASCENDING", "DESCENDING", "CROSSED")}
_FOR_ALL = Ignored("has no effect, as anySlice asks for every slice")
_ONLY_BY_THRESHOLD = Ignored("applies only to reporting by threshold")


class Asked(NamedTuple):
    """One event of a subscription that has been accepted."""

    request: EventSubscription
    features: Feature
    by_threshold: bool

    def thresholds(self, member: str, usage: Usage = HONOURED) -> Reads:
        """The member that holds the event's thresholds, and their direction."""
        if not self.by_threshold:
            return dict.fromkeys([member, "matchingDir"], _ONLY_BY_THRESHOLD)
        return {member: usage, **DIRECTION}

    def slices(self, *, any_slice_wins: bool = False) -> Reads:
        """Follows `Query.slices`."""
        lists = ["snssaia", "snssais"]
        if any_slice_wins and self.request.get("anySlice"):
            return {**dict.fromkeys([*lists, "nsiIdInfos"], _FOR_ALL), "anySlice": HONOURED}
        usage: dict[str, Usage] = dict.fromkeys([*lists, "nsiIdInfos", "anySlice"], HONOURED)
        if "nsiIdInfos" in self.request:
            usage |= dict.fromkeys(lists, Ignored("has no effect beside nsiIdInfos"))
        if self.request.get("anySlice") and any(map(self.request.get, [*lists, "nsiIdInfos"])):
            usage["anySlice"] = Ignored("has no effect beside a list of slices")
        return usage

    def traffic(self) -> Reads:
        """Follows `Query.traffic`."""
        return {**TARGET, **AREA, **self.slices(), "appIds": HONOURED, "dnns": HONOURED}

    def threshold(self, usage: Usage = HONOURED) -> Usage:
        """A threshold that lies within a requirement."""
        return usage if self.by_threshold else _ONLY_BY_THRESHOLD

    def levels(self, names: Collection[str]) -> Usage:
        """The members of a ThresholdLevel that the event compares."""
        other = Ignored(f"is no threshold of {self.request['event']}")
        return {**dict.fromkeys(names, HONOURED), OTHERS: other}

    def subsets(self, known: Collection[str]) -> Reads:
        return {"listOfAnaSubsets": lambda name: self.subset(name, known)}

    def subset(self, name: str, known: Collection[str]) -> Usage:
        other = Ignored(f"is no analytics subset of {self.request['event']} that sbilab serves")
        return HONOURED if name in known else other
