"""What an NWDAF or a NEF offers, as searches and subscriptions both test it.

TS 29.510 clauses 6.1.6.2.48 and 6.1.6.2.84.
"""

from collections.abc import Sequence

from sbilab.common.refusal import Cause, Refusal
from sbilab.generated import nf_management as api
from sbilab.nrf.profile import ranges
from sbilab.nrf.profile.identifiers import any_served, lowered
from sbilab.nrf.profile.infos import Info
from sbilab.nrf.profile.slices import any_slice_served

# Each one is held against each of an NF's, so their number bounds the cost.
_MOST_MODELS = 32
# The members of an MlAnalyticsInfo that are compared.
ML_ANALYTICS_MEMBERS = (
    *("mlAnalyticsIds", "nfTypeList", "nfSetIdList", "snssaiList", "trackingAreaList"),
    *("flCapabilityType", "mlModelInterInfo"),
)


def check_model_count(wanted: Sequence[object], param: str) -> None:
    if len(wanted) > _MOST_MODELS:
        detail = f"this NRF takes at most {_MOST_MODELS} MlAnalyticsInfo in a request"
        raise Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, param, blameless=True)


def served_analytics(info: Info) -> list[str] | None:
    """Those of both services. None is all, as a service without a list has (clause 6.1.6.2.45)."""
    if "eventIds" in info and "nwdafEvents" in info:
        return [*info["eventIds"], *info["nwdafEvents"]]
    return None


def serves_any_model(info: Info, wanted: Sequence[api.MlAnalyticsInfo]) -> bool:
    served = info.get("mlAnalyticsList", ())
    return any(_ml_analytics_match(one, other) for other in wanted for one in served)


def serves_pfds(info: Info, wanted: api.PfdData) -> bool:
    if "pfdData" not in info or not ("appIds" in wanted or "afIds" in wanted):
        return True
    served = info["pfdData"]
    return any_served(served.get("appIds", ()), wanted.get("appIds", ())) or any_served(
        served.get("afIds", ()), wanted.get("afIds", ())
    )


def serves_any_set(served: Sequence[str] | None, wanted: Sequence[str]) -> bool:
    return served is None or not lowered(served).isdisjoint(lowered(wanted))


def _ml_analytics_match(served: api.MlAnalyticsInfo, wanted: api.MlAnalyticsInfo) -> bool:
    """Each member that `wanted` has must match (clause 6.1.6.2.84)."""
    if "mlAnalyticsIds" in wanted and not any_served(
        served.get("mlAnalyticsIds"), wanted["mlAnalyticsIds"]
    ):
        return False
    if "nfTypeList" in wanted and not any_served(served.get("nfTypeList"), wanted["nfTypeList"]):
        return False
    if "nfSetIdList" in wanted and not serves_any_set(
        served.get("nfSetIdList"), wanted["nfSetIdList"]
    ):
        return False
    if "snssaiList" in wanted and not any_slice_served(
        served.get("snssaiList"), wanted["snssaiList"]
    ):
        return False
    if "trackingAreaList" in wanted and not ranges.serves_area(
        {"taiList": served.get("trackingAreaList", [])}, {"taiList": wanted["trackingAreaList"]}
    ):
        return False
    if "flCapabilityType" in wanted:
        sufficient = wanted["flCapabilityType"], "FL_SERVER_AND_CLIENT"
        if served.get("flCapabilityType") not in sufficient:
            return False
    if "mlModelInterInfo" in wanted and "vendorList" in wanted["mlModelInterInfo"]:
        vendors = served.get("mlModelInterInfo", {}).get("vendorList", ())
        return any_served(vendors, wanted["mlModelInterInfo"]["vendorList"])
    return True
