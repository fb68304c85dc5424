"""SERVICE_EXPERIENCE (TS 23.288 clause 6.4): the mean opinion score of each application."""

from collections.abc import Iterator
from statistics import fmean, pvariance

from sbilab.generated.events_subscription import ServiceExperienceInfo
from sbilab.judge.usage import HONOURED
from sbilab.nwdaf.analytics.flows import by_application, latest_flow_ids, rounded_variance
from sbilab.nwdaf.analytics.items import ResultItem
from sbilab.nwdaf.analytics.period import agreement_from_variance
from sbilab.nwdaf.analytics.query import Obstacle, Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.history.statistics import percentage

_WORST_SCORE, _BEST_SCORE = 1.0, 5.0


def reads(asked: Asked) -> Reads:
    return {**asked.traffic(), "dnais": HONOURED}


def obstacles(query: Query) -> Iterator[Obstacle]:
    if "dnais" in query.request:
        yield Obstacle("/dnais", "the network has no DNAIs, so no traffic goes through one")


def compute(query: Query) -> Iterator[ResultItem]:
    if "dnais" in query.request:
        return
    scored = (flow for flow in query.traffic() if "mos" in flow)
    for application, flows in by_application(query, scored):
        scores = [flow["mos"] for flow in flows]
        info: ServiceExperienceInfo = {
            "svcExprc": {
                "mos": round(fmean(scores), 3),
                "lowerRange": _WORST_SCORE,
                "upperRange": _BEST_SCORE,
            },
            "svcExprcVariance": rounded_variance(scores),
        }
        info = {**info, **application}
        if "networkArea" in query.request:
            info["networkArea"] = query.request["networkArea"]
        if query.targets_several_ues:
            supis = {flow["supi"] for flow in flows}
            ratio = percentage(len(supis), query.population)
            info = {**info, **query.supis_member(supis), "ratio": ratio}
        agreement = agreement_from_variance(pvariance(scores), (_BEST_SCORE - _WORST_SCORE) / 2)
        info = {**info, **query.confidence_of_occurrences(len(scores), agreement)}
        yield ResultItem(info, input_ids=latest_flow_ids(flows))
