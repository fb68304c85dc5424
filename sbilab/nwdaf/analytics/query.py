"""One event of a subscription at one moment: its target, its filters and their history."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from math import ceil
from typing import TypeVar

from sbilab.common.identifiers import snssai_key
from sbilab.common.jsontext import Json
from sbilab.network.identifiers import ncgi, plmn_text, same_dnn, snssai_of
from sbilab.network.model import Ue, whereabouts
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.period import Period, steadiness
from sbilab.nwdaf.features import Feature
from sbilab.nwdaf.history.samples import Kind, Past, Subject
from sbilab.nwdaf.history.statistics import Steps
from sbilab.nwdaf.policy import NwdafPolicy

T = TypeVar("T")


def requested_slices(request: Json) -> list[Json]:
    """The prose calls the list `snssais`, and every official OpenAPI file `snssaia`."""
    return [*request.get("snssaia", ()), *request.get("snssais", ())]


def named_ues(network: Network, target: Json) -> list[Ue]:
    found = [network.ues.by_supi(supi) for supi in target.get("supis", ())]
    found += [network.ues.by_gpsi(gpsi) for gpsi in target.get("gpsis", ())]
    return [ue for ue in found if ue]


def is_one_ue(target: Json) -> bool:
    return len({*target.get("supis", ()), *target.get("gpsis", ())}) == 1


def area_of(cells: Iterable[str]) -> Json:
    return {"ncgis": [ncgi(cell) for cell in sorted(set(cells))]}


@dataclass(frozen=True)
class Query:
    subscription: Json
    request: Json  # the EventSubscription
    features: Feature
    period: Period
    network: Network
    history: Past
    policy: NwdafPolicy
    # Only this NF has changed, so the others need not be looked at.
    only_nf: str = ""

    # The target

    @property
    def target(self) -> Json:
        target: Json = self.request.get("tgtUe", {})
        return target

    @property
    def many(self) -> bool:
        return not is_one_ue(self.target)

    @cached_property
    def supis(self) -> list[str] | None:
        """The targeted UEs that consent, after sampling. None stands for any UE."""
        ratio = self.subscription.get("evtReq", {}).get("sampRatio", 100)
        if self.target.get("anyUe") or not self.target:
            if ratio == 100:
                return None
            ues = self.network.ues.all()
        else:
            ues = named_ues(self.network, self.target)
            for name in self.target.get("intGroupIds", ()):
                if group := self.network.groups.by_internal_id(name):
                    ues += self.network.ues.in_group(group["externalGroupId"])
        known = {ue["supi"]: ue for ue in ues}
        deleted = [
            supi for supi in dict.fromkeys(self.target.get("supis", ())) if supi not in known
        ]
        consenting = [ue for ue in known.values() if ue["analyticsConsent"]]
        return [ue["supi"] for ue in self._sample(consenting, ratio)] + deleted

    @cached_property
    def population(self) -> int:
        """How many UEs are targeted: what a `ratio` is a share of."""
        count = self.network.ues.documents.count() if self.supis is None else len(self.supis)
        return max(count, 1)

    def consenting(self, supis: Iterable[str]) -> list[str]:
        ues = ((supi, self.network.ues.by_supi(supi)) for supi in supis)
        return [supi for supi, ue in ues if ue is None or ue["analyticsConsent"]]

    def listed(self, supis: Iterable[str]) -> Json:
        """The member `supis`, within `maxSupiNbr`."""
        limit = self.request.get("extraReportReq", {}).get("maxSupiNbr")
        shown = sorted(set(supis))[:limit]
        return {"supis": shown} if shown else {}

    def _sample(self, ues: list[Ue], ratio: int) -> list[Ue]:
        """The same UEs in each report, also after a transfer (TS 29.523 clause 5.6.2.4)."""
        if ratio == 100:
            return ues
        criteria = self.subscription["evtReq"].get("partitionCriteria", ())
        salt = self.subscription["notificationURI"]
        partitions = defaultdict(list)
        for ue in sorted(ues, key=lambda ue: hashlib.sha256((salt + ue["supi"]).encode()).digest()):
            partitions[tuple(self._partition(ue, name) for name in criteria)].append(ue)
        return [ue for part in partitions.values() for ue in part[: ceil(len(part) * ratio / 100)]]

    def _partition(self, ue: Ue, criterion: str) -> str | None:
        match criterion:
            case "TAC":
                cell = self.network.cells.get(whereabouts(ue)["cell"])
                return cell["tac"] if cell else None
            case "GEOAREA":
                return whereabouts(ue)["cell"]
            case "SUBPLMN":
                return ue["supi"][: len("imsi-" + plmn_text(self.network.plmn))]
            case "SNSSAI":
                return min(ue["slices"], default=None)
            case "DNN":
                return min(
                    (s["dnn"] for s in self.network.sessions.of(ue["externalId"])), default=None
                )
        return None

    # The filters

    @cached_property
    def cells(self) -> frozenset[str] | None:
        """None stands for everywhere."""
        area = self.request.get("networkArea")
        return None if area is None else self.network.area(area).cells

    @cached_property
    def slices(self) -> list[str] | None:
        """None stands for any slice. Asking for an instance rules out a slice that is another."""
        if "nsiIdInfos" not in self.request:
            return list(dict.fromkeys(map(snssai_key, requested_slices(self.request)))) or None
        keys = []
        for info in self.request["nsiIdInfos"]:
            key = snssai_key(info["snssai"])
            if "nsiIds" not in info or self._instance(key) in info["nsiIds"]:
                keys.append(key)
        return list(dict.fromkeys(keys))

    def slice_members(self, key: str) -> Json:
        """`snssai`, and `nsiId` if instances were asked for (TS 29.520 clause 5.1.6.2.34)."""
        infos = self.request.get("nsiIdInfos", ())
        asked = any("nsiIds" in info and snssai_key(info["snssai"]) == key for info in infos)
        instance = self._instance(key) if asked else None
        return {"snssai": snssai_of(key)} | ({} if instance is None else {"nsiId": instance})

    def slices_of_a_cell(self) -> list[Json]:
        """Every cell carries every slice, so a cell's figures hold for each slice asked for."""
        if self.slices is None:
            return [{}]
        return [{"snssai": snssai_of(key)} for key in self.slices if self.network.slices.get(key)]

    def _instance(self, key: str) -> str | None:
        slice_ = self.network.slices.get(key)
        return slice_.get("nsiId") if slice_ else None

    def in_area(self, cell: str) -> bool:
        return self.cells is None or cell in self.cells

    def admits_dnn(self, dnn: str) -> bool:
        wanted = self.request.get("dnns")
        return wanted is None or any(same_dnn(dnn, other) for other in wanted)

    def subsets(self, known: Iterable[str]) -> set[str]:
        return set(self.request.get("listOfAnaSubsets", ())).intersection(known)

    # The history of the period

    def over_period(self, read: Callable[[float, float], Steps[T]]) -> Steps[T]:
        """What has only just appeared has no past; outside statistics its present stands in."""
        period = self.period
        steps = read(period.since, period.until)
        if steps or period.kind == "statistics" or period.since == period.until:
            return steps
        return read(period.until, period.until)

    def states(self, subject: Subject, name: str) -> Steps[Json]:
        return self.over_period(partial(self.history.states, subject, name))

    def stays(self, supi: str) -> Steps[str]:
        """The cells of the area that the UE was in."""
        return self.states("ue", supi).pick("cell").map(lambda c: c if self.in_area(c) else None)

    def occurrences(self, kind: Kind, supis: Iterable[str] | None = None) -> list[Json]:
        """Those of the targeted UEs in the area, in order of time."""
        period = self.period
        found = [
            occurrence
            for supi in (self._eventful if supis is None else supis)
            for occurrence in self.history.occurrences(
                kind, supi, period.occurrences_since, period.until
            )
            if self.in_area(occurrence["cell"])
            and not (period.consecutive and occurrence["time"] == period.until)
        ]
        return sorted(found, key=lambda occurrence: occurrence["time"])

    def traffic(self, supis: Iterable[str] | None = None) -> list[Json]:
        """The communications that pass the filters."""
        apps = self.request.get("appIds")
        return [
            flow
            for flow in self.occurrences("traffic", supis)
            if (apps is None or flow.get("appId") in apps)
            and (self.slices is None or flow.get("slice") in self.slices)
            and self.admits_dnn(flow["dnn"])
        ]

    @cached_property
    def _eventful(self) -> list[str]:
        return self.consenting(self.history.eventful_ues()) if self.supis is None else self.supis

    # Confidence

    def confidence(self, steps: Steps[float], top: float | None = None) -> Json:
        """For a measure from 0 to `top`; without a top its spread is held against its mean."""
        scale = steps.mean() if top is None else top / 2
        return self.period.confidence(steps.length, steadiness(steps.variance(), scale))

    def confidence_from(self, samples: int, agreement: float) -> Json:
        """For occurrences, of which one alone says nothing about the next."""
        observed = self.period.until - max(self.period.since, self.history.start)
        return self.period.confidence(max(observed, 0), agreement * (1 - 1 / max(samples, 1)))
