"""Checks a LOCATION_REPORTING request (TS 29.122 table 5.3.2.1.2-1)."""

from collections.abc import Mapping

from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.generated.monitoring_event import LocationArea5G
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.scef.lookup import checked_area
from sbilab.scef.monitoring.features import Feature
from sbilab.scef.monitoring.model import Context, Member, types_of
from sbilab.scef.monitoring.requests.incoming import IncomingRequest, breach
from sbilab.scef.monitoring.types.location.positioning import GAD_SHAPES, ID_COUNT
from sbilab.scef.monitoring.types.location.ranging import related_ids
from sbilab.scef.monitoring.types.location.usage import AREA_EVENTS

_WHAT = "LOCATION_REPORTING"
_LOCATION_TYPES = ("CURRENT_LOCATION", "LAST_KNOWN_LOCATION")
ELCS_TYPES = ("CURRENT_OR_LAST_KNOWN_LOCATION", "INITIAL_LOCATION")
_MOST_RELATED_UES = 64
_READ_A_WHOLE_AREA = {"AREA_OF_INTEREST", "NUMBER_OF_UES_IN_AN_AREA"}

# The events that a deferred request can wait for, and the member that each needs.
_DEFERRED_EVENTS: Mapping[str, Member] = {
    "UE_AVAILABLE": "ldrType",
    "PERIODIC": "repPeriod",
    "MOTION": "linearDistance",
    **dict.fromkeys(AREA_EVENTS, "locationArea5G"),
}


def check_location_request(incoming: IncomingRequest) -> None:
    request, elcs = incoming.body, Feature.eLCS in incoming.features
    choices = _LOCATION_TYPES + ELCS_TYPES if elcs else _LOCATION_TYPES
    incoming.require_choice(_WHAT, "locationType", choices, "CURRENT_LOCATION")
    if request["locationType"] == "LAST_KNOWN_LOCATION":
        incoming.require_one_time("the last known location", "TS 29.122 clause 5.3.2.4.5")
    # Clause 4.4.2.2.1 has the SCEF map an accuracy into a permissible one: here, the default.
    accuracy = request.get("accuracy")
    civic_allowed = Feature.EDGEAPP in incoming.features
    if accuracy not in ID_COUNT or (accuracy == "CIVIC_ADDR" and not civic_allowed):
        request.pop("accuracy", None)
    if elcs:
        _check_positioning(incoming)
        _check_deferral(incoming)
        _check_ranging(incoming)
    _check_immediate(incoming)
    # The reply shows what was discarded (clause 4.4.2.2.2.2).
    request.pop("upLocRepIndAf", None)
    request.pop("upLocRepAddrAf", None)


def implies_estimate(request: Subscription, context: Context) -> bool:
    """Whether to give a position although the request has no reportingLocEstInd.

    Table 5.3.2.3.5-1 NOTE 1 gives none, but a client seldom means that, so only --strict obeys it.
    """
    return (
        "reportingLocEstInd" not in request
        and "ldrType" not in request
        and "reqRangSlRes" not in request
        and not context.runtime.strict
    )


def event_area(request: Subscription) -> LocationArea5G:
    """Only the shapes of the area apply to an area event (table 5.3.2.1.2-1 NOTE 12)."""
    return {"geographicAreas": request["locationArea5G"]["geographicAreas"]}


def _check_positioning(incoming: IncomingRequest) -> None:
    """Checks accuracy, locQoS and the shapes (TS 29.122 table 5.3.2.1.2-1 NOTE 10)."""
    request = incoming.body
    incoming.refuse_both("accuracy", "locQoS")
    if request.get("accuracy", "GEO_AREA") not in ("GEO_AREA", "CIVIC_ADDR"):
        incoming.tolerate("with eLCS, accuracy can only be GEO_AREA", "accuracy")
    elif request.get("accuracy") != "CIVIC_ADDR" and implies_estimate(request, incoming.context):
        detail = (
            "the standard gives no position unless reportingLocEstInd is true; nor does --strict"
        )
        at, clause = "/reportingLocEstInd", "TS 29.122 clause 5.3.2.3.5"
        incoming.context.runtime.findings.tolerate(
            Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, at, clause=clause, blameless=True)
        )
    qos = request.get("locQoS", {})
    if Feature.MULTIQOS not in incoming.features:
        qos.pop("minorLocQoses", None)
        if qos.get("lcsQosClass") == "MULTIPLE_QOS":
            del qos["lcsQosClass"]
    if set(GAD_SHAPES).isdisjoint(request.get("supportedGADShapes") or GAD_SHAPES):
        raise breach(f"positions come as {' or '.join(GAD_SHAPES)}", "supportedGADShapes")


def _check_deferral(incoming: IncomingRequest) -> None:
    """Checks the time window, and the event that a deferred request waits for."""
    request, context = incoming.body, incoming.context
    incoming.check_window("locTimeWindow")
    if "ldrType" not in request:
        return
    incoming.require_choice(_WHAT, "ldrType", _DEFERRED_EVENTS)
    event = request["ldrType"]
    incoming.require(f"ldrType {event}", _DEFERRED_EVENTS[event])
    if event in AREA_EVENTS:
        if not request["locationArea5G"].get("geographicAreas"):
            detail = "with eLCS, an area is given by its geographicAreas"
            raise Refusal(
                Cause.MANDATORY_IE_MISSING,
                detail,
                "/locationArea5G/geographicAreas",
                clause="TS 29.122 clause 5.3.2.1.2",
            )
        checked_area(context.runtime, context.network, "locationArea5G", event_area(request))
        if _READ_A_WHOLE_AREA.isdisjoint(types_of(request)):
            request["locationArea5G"] = event_area(request)
    if incoming.one_time and event in (*AREA_EVENTS, "MOTION"):
        member: Member
        for member in "minimumReportInterval", "maxRptExpireIntvl":
            incoming.ignore(f"a one-time {event} request has no {member}", member)


def _check_immediate(incoming: IncomingRequest) -> None:
    """NOTE 4 is about the location that an AMF reports, so eLCS is not held to it."""
    request, features = incoming.body, incoming.features
    if Feature.enNB1_5G in features and Feature.eLCS not in features:
        last_known = request["locationType"] == "LAST_KNOWN_LOCATION"
        if last_known != request.get("immediateRep", False):
            detail = "with enNB1_5G, LAST_KNOWN_LOCATION and immediateRep go together"
            incoming.tolerate(detail, "locationType", "immediateRep")


def _check_ranging(incoming: IncomingRequest) -> None:
    request, ues = incoming.body, incoming.context.network.ues
    related = related_ids(request)
    if len(related) > _MOST_RELATED_UES:
        detail = f"this lab measures against at most {_MOST_RELATED_UES} related UEs"
        raise Refusal(Cause.PARAMETER_OUT_OF_RANGE, detail, "/relatedUes")
    if unknown := [
        pointer("relatedUes", key, "applicationlayerId")
        for key, ue in request.get("relatedUes", {}).items()
        if related and ues.by_application_layer_id(ue["applicationlayerId"]) is None
    ]:
        incoming.note("ranging fails while no UE has this applicationLayerId", *unknown)
    if len(related) > request.get("maximumNumberOfReports", len(related)):
        detail = "each related UE takes one report, and the count does not allow for them all"
        incoming.note(detail, "/maximumNumberOfReports")
