"""PFD_DETERMINATION (TS 23.288 clause 6.16): the servers, URLs and domains of an application."""

from collections.abc import Iterator
from typing import cast

from sbilab.generated.events_subscription import PfdDeterminationInfo, SuggestedPfdInfo
from sbilab.judge.usage import HONOURED
from sbilab.nwdaf.analytics.flows import flow_description, grouped, server_address, server_name
from sbilab.nwdaf.analytics.items import ResultItem, fingerprint
from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.analytics.usage import Asked, Reads
from sbilab.nwdaf.features import API
from sbilab.nwdaf.history.samples import Flow
from sbilab.nwdaf.history.statistics import percentage


def reads(asked: Asked) -> Reads:
    return {**asked.slices(), "appIds": HONOURED, "dnns": HONOURED}


def compute(query: Query) -> Iterator[ResultItem]:
    traffic = query.without("tgtUe", "networkArea").traffic()
    for app, flows in grouped(traffic, lambda flow: flow["appId"]).items():
        # A PFD matches only if each of its lists does (TS 29.520 clause 5.1.6.2.107, note 2).
        # So traffic shares a PFD only with traffic that showed the same kinds of thing.
        kinds = grouped(flows, lambda f: (bool(server_address(f)), "url" in f, "domain" in f))
        shown = [some for kind, some in sorted(kinds.items(), reverse=True) if any(kind)]
        confidence = percentage(sum(map(len, shown)), len(flows))
        if "maxObjectNbr" in query.request.get("extraReportReq", {}):
            shown.sort(key=_last_change, reverse=True)  # so that the limit keeps what is new
        if pfds := [_pfd(app, some, confidence) for some in shown]:
            for info in _infos(query, app, pfds):
                yield ResultItem(info, app, input_ids=[pfd["pfdId"] for pfd in pfds])


def _last_change(flows: list[Flow]) -> float:
    alike = grouped(flows, lambda f: (flow_description(f), f.get("url"), server_name(f)))
    return max(some[0]["time"] for some in alike.values())


def _pfd(app: str, flows: list[Flow], confidence: int) -> SuggestedPfdInfo:
    servers = sorted(set(filter(None, map(flow_description, flows))))
    urls = sorted({flow["url"] for flow in flows if "url" in flow})
    domains = sorted({server_name(flow) for flow in flows if "domain" in flow})
    [seen] = fingerprint(app, servers, urls, domains)
    pfd: SuggestedPfdInfo = {"pfdId": seen, "pfdConfidence": confidence}
    if servers:
        pfd["ip3TupleList"] = servers
    if urls:
        pfd["urls"] = urls
    if domains:
        pfd["domainNames"] = domains
    return pfd


def _infos(query: Query, app: str, pfds: list[SuggestedPfdInfo]) -> list[PfdDeterminationInfo]:
    if query.specs.describes(API, "PfdDeterminationInfo", "suggPfdInfoList"):
        return [{"appId": app, "suggPfdInfoList": pfds}]
    return [_early_info(app, pfd) for pfd in pfds]


def _early_info(app: str, pfd: SuggestedPfdInfo) -> PfdDeterminationInfo:
    # The early files of Release 18 have the one PFD's members beside the application.
    members = {"flowDescriptions" if name == "ip3TupleList" else name: v for name, v in pfd.items()}
    del members["pfdId"]
    return cast(PfdDeterminationInfo, {"appId": app, **members})
