"""Agrees on features, and drops the members that do not apply (TS 29.122 clause 4.4.2.2.1)."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache

from sbilab.common.features import negotiate, to_hex
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.scef.callbacks import tolerate_missing_features
from sbilab.scef.monitoring.features import (
    API,
    NONE,
    PREREQUISITES,
    SCHEMA,
    Feature,
    describe,
    served_features,
    without,
)
from sbilab.scef.monitoring.model import (
    ADDED,
    EXCLUDED,
    VIA_PCRF,
    Context,
    Member,
    Parameters,
    identifier_of,
    is_via_pcrf,
    types_of,
    with_only,
)
from sbilab.scef.monitoring.types.location.checks import ELCS_TYPES
from sbilab.scef.monitoring.types.presence import AREAS
from sbilab.scef.monitoring.types.table import TYPES, is_served

_REQUIRED = ("monitoringType", "notificationDestination")
# The members that any type may have, each with the feature that it needs (table 5.3.2.1.2-1).
GENERAL: Parameters = {
    "mtcProviderId": NONE,
    **dict.fromkeys(["externalId", "msisdn", "externalGroupId", "ipv4Addr", "ipv6Addr"], NONE),
    **dict.fromkeys(["maximumNumberOfReports", "monitorExpireTime", "groupReportGuardTime"], NONE),
    **dict.fromkeys([*ADDED, *EXCLUDED], Feature.Partial_group_modification),
    **dict.fromkeys(["ueIpAddr", "ueMacAddr"], Feature.UEId_retrieval),
    "requestTestNotification": Feature.Notification_test_event,
    "websockNotifConfig": Feature.Notification_websocket,
    "addnMonTypes": Feature.enNB,
    "revocationNotifUri": Feature.UserConsentRevocation,
    "ipDomain": Feature.UEId_retrieval,
}
# Whatever the type, these help to find a UE by its address (TS 23.502 clause 4.15.3.2.13).
BESIDE_AN_ADDRESS: Parameters = dict.fromkeys(["dnn", "snssai"], Feature.UEId_retrieval)
_UPDATES = Feature.Subscription_modification | Feature.Subscription_Patch
_NOT_PARAMETERS = {*_REQUIRED, *GENERAL, "self", "supportedFeatures"}
_CACHE_SIZE = 256


class Negotiation:
    def __init__(self, context: Context) -> None:
        self._runtime = runtime = context.runtime
        self._context = context
        taken = context.resource_management
        self._served = context.in_effect(served_features(runtime.specs))
        self._advertised = self._served | context.rat_type
        self._prerequisites = PREREQUISITES
        if taken != Feature.enNB:
            self._advertised |= taken
            self._prerequisites = {k: v for k, v in PREREQUISITES.items() if k != taken}
        runtime.served_features[API] = self._advertised
        # Clients send the same few kinds of request over and over.
        self._cached_members = lru_cache(_CACHE_SIZE)(self._applicable_members)

    def common(self, offered: str) -> Feature:
        """The features in a supportedFeatures that this SCEF serves too."""
        return negotiate(offered, self._advertised, self._prerequisites)

    def agree(self, request: Subscription) -> Feature:
        """Without supportedFeatures, a request is taken to offer just the features it uses."""
        if "supportedFeatures" not in request:
            tolerate_missing_features(self._runtime)
            return self.inferred(request)
        agreed = self.common(request["supportedFeatures"])
        # What the PCRF monitors cannot be changed (clause 4.4.2.2.4.1).
        return without(agreed, _UPDATES) if is_via_pcrf(request) else agreed

    def inferred(self, request: Subscription) -> Feature:
        return self._context.in_effect(self.common(to_hex(_needed(request))))

    def applicable(self, body: Subscription, agreed: Feature) -> Subscription:
        """A copy with only the members that its types and features use (TS 29.500 clause 6.6.2)."""
        request = self._runtime.specs.prune(API, SCHEMA, body)
        if Feature.enNB not in agreed:
            request.pop("addnMonTypes", None)
        names = (request["monitoringType"], *request.get("addnMonTypes", ()))
        find = self._cached_members if len(names) <= len(TYPES) else self._applicable_members
        return with_only(request, find(names, tuple(request), agreed))

    def _applicable_members(
        self, names: Sequence[str], members: Collection[str], agreed: Feature
    ) -> frozenset[str]:
        self._check_types(names, agreed)
        applicable = frozenset[str](
            member for member, need in _needs(names, members) if need in agreed
        )
        indispensable = _indispensable(names, members)
        for member, need in _needs(names, members):
            if member in indispensable and member not in applicable:
                detail = f"{member} needs feature {describe(need)}"
                raise Refusal(
                    Cause.EVENT_FEATURE_MISMATCH,
                    detail,
                    "/supportedFeatures",
                    blameless=not need & self._served,
                )
        return applicable.union(_REQUIRED)

    def _check_types(self, names: Sequence[str], agreed: Feature) -> None:
        """Refuses a type that is not served, and only then one whose feature was not agreed."""
        places = [(names[0], pointer("monitoringType"))]
        places += [(name, pointer("addnMonTypes", index)) for index, name in enumerate(names[1:])]
        for name, at in places:
            if not is_served(name, self._runtime.specs, self._served):
                raise Refusal(Cause.EVENT_UNSUPPORTED, f"{quoted(name)} is not served here", at)
        for name, at in places:
            if TYPES[name].features and not TYPES[name].features & agreed:
                choices = _describe_with_example(TYPES[name].features & self._served)
                detail = f"{name} needs feature {choices}"
                raise Refusal(
                    Cause.EVENT_FEATURE_MISMATCH,
                    detail,
                    "/supportedFeatures",
                    at,
                    clause="TS 29.122 clause 4.4.2.2.1",
                )
        for name, at in places[1:]:
            if name == names[0]:
                detail = "addnMonTypes must not repeat monitoringType"
                raise Refusal(
                    Cause.OPTIONAL_IE_INCORRECT, detail, at, clause="TS 29.122 clause 5.3.2.1.2"
                )


def parameters_of(request: Subscription) -> dict[str, object]:
    """The types and their parameters: what is monitored, but not for whom or for how long."""
    given = {member: value for member, value in request.items() if member not in _NOT_PARAMETERS}
    return given | {"types": sorted(types_of(request))}


def _needs(names: Iterable[str], members: Collection[str]) -> Iterator[tuple[Member, Feature]]:
    """Each of the members that the types read, with the feature that it needs for that."""
    tables = [GENERAL, *(TYPES[name].parameters for name in dict.fromkeys(names) if name in TYPES)]
    if "ueIpAddr" in members or "ueMacAddr" in members:
        tables.append(BESIDE_AN_ADDRESS)
    return ((name, need) for table in tables for name, need in table.items() if name in members)


def _indispensable(names: Iterable[str], members: Collection[str]) -> list[Member | None]:
    """The members that must not be dropped, because they say which UE or area is meant."""
    scopes = {TYPES[name].scope for name in names}
    whom: list[Member | None] = [identifier_of(members)] if "ue" in scopes else []
    return [*whom, *AREAS] if "area" in scopes else whom


def _needed(request: Subscription) -> Feature:
    """The smallest offer of features under which the whole request applies."""
    needed = NONE
    for member, need in _needs(types_of(request), request):
        if request[member] is not False:
            needed |= need
    if "LOCATION_REPORTING" in types_of(request):
        if request.get("locationType") in ELCS_TYPES:
            needed |= Feature.eLCS
        if request.get("accuracy") == "CIVIC_ADDR":
            needed |= Feature.EDGEAPP
        if request.get("locQoS", {}).get("lcsQosClass") == "MULTIPLE_QOS":
            needed |= Feature.MULTIQOS
    if request.get("tgtNsThreshold", {}).get("uesWithPduSessionInd"):
        needed |= Feature.eNSAC
    for name in types_of(request):
        if name in VIA_PCRF and is_via_pcrf(request):
            needed |= VIA_PCRF[name]
        if name in TYPES and not TYPES[name].features & needed:
            needed |= min(TYPES[name].features, default=NONE)
    for dependent, choices in PREREQUISITES.items():
        if dependent in needed and not any(choice in needed for choice in choices):
            needed |= choices[0]
    return needed


def _describe_with_example(choices: Feature) -> str:
    """Names the features, and gives a supportedFeatures that would be enough."""
    first = min(choices)
    for prerequisite in PREREQUISITES.get(first, ())[:1]:
        first |= prerequisite
    return f'{describe(choices)}, as in supportedFeatures "{to_hex(first)}"'
