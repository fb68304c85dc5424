"""Which members of a LOCATION_REPORTING request have an effect (TS 29.122 table 5.3.2.1.2-1)."""

from collections.abc import Mapping

from sbilab.judge.usage import HONOURED, NOT_SERVED, OTHERS, Ignored, Usage, needs_feature, one_of
from sbilab.network.topology.area_usage import AREA
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import Member
from sbilab.scef.monitoring.requests.incoming import IncomingRequest

AREA_EVENTS = ("ENTERING_INTO_AREA", "LEAVING_FROM_AREA", "BEING_INSIDE_AREA")

_OF_POSITIONING: tuple[Member, ...] = (
    "reportingLocEstInd",
    "velocityRequested",
    "supportedGADShapes",
)


def location_usage(incoming: IncomingRequest) -> Mapping[Member, Usage]:
    """The members that are ignored, wholly or in part, in this request."""
    request, sent = incoming.body, incoming.sent
    usage: dict[Member, Usage] = {
        "samplingInterval": Ignored("has no effect, as every move is evaluated at once"),
        "svcId": NOT_SERVED,
        "codeWord": NOT_SERVED,
        "locQoS": _qos_usage(incoming),
        "velocityRequested": one_of("VELOCITY_IS_REQUESTED", "VELOCITY_IS_NOT_REQUESTED"),
    }
    if not request.get("reportingLocEstInd", "ldrType" not in request):
        usage["supportedGADShapes"] = Ignored("applies only with reportingLocEstInd")
    if sent.get("accuracy") == "CIVIC_ADDR" and "accuracy" not in request:
        usage["accuracy"] = needs_feature(Feature.EDGEAPP)
    elif "accuracy" not in request:
        usage["accuracy"] = Ignored("is an accuracy that the network lacks, so the default holds")
    if request.get("accuracy", "GEO_AREA") != "GEO_AREA":
        usage |= dict.fromkeys(_OF_POSITIONING, Ignored("applies only to the accuracy GEO_AREA"))
    if request["locationType"] == "CURRENT_LOCATION":
        usage["maxAgeOfLocEst"] = Ignored("does not apply to CURRENT_LOCATION")
    if request.get("ldrType") != "MOTION":
        usage["linearDistance"] = Ignored("applies only to the ldrType MOTION")
    if request.get("ldrType") in AREA_EVENTS:
        others = Ignored("has no effect, as with eLCS an area is given by its geographicAreas")
        usage["locationArea5G"] = {"geographicAreas": AREA["geographicAreas"], OTHERS: others}
    else:
        usage["locationArea5G"] = Ignored(f"applies only to the ldrType {' or '.join(AREA_EVENTS)}")
    return usage


def _qos_usage(incoming: IncomingRequest) -> Usage:
    usage: dict[str, Usage] = {"hAccuracy": HONOURED, "lcsQosClass": HONOURED}
    is_multiple = incoming.sent.get("locQoS", {}).get("lcsQosClass") == "MULTIPLE_QOS"
    if Feature.MULTIQOS not in incoming.features:
        usage["minorLocQoses"] = needs_feature(Feature.MULTIQOS)
        if is_multiple:
            usage["lcsQosClass"] = usage["minorLocQoses"]
    elif is_multiple:
        usage["minorLocQoses"] = {"hAccuracy": HONOURED}
    else:
        usage["minorLocQoses"] = Ignored("applies only to the lcsQosClass MULTIPLE_QOS")
    return usage
