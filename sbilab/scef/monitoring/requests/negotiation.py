"""Agrees on features, and leaves of a request what they and its monitoring types admit."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from sbilab.common.features import feature, negotiate, to_hex
from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.scef.callbacks import tolerate_missing_features
from sbilab.scef.monitoring.features import (
    API,
    NONE,
    PREREQUISITES,
    SCHEMA,
    Feature,
    named,
    served_features,
)
from sbilab.scef.monitoring.monitors.monitor import types_of
from sbilab.scef.monitoring.requests.draft import Context
from sbilab.scef.monitoring.requests.identifiers import ADDED, EXCLUDED, identifier_of
from sbilab.scef.monitoring.types.location import ELCS_TYPES
from sbilab.scef.monitoring.types.presence import AREAS
from sbilab.scef.monitoring.types.table import TYPES

# The members of every type, each with the feature that it needs: TS 29.122 table 5.3.2.1.2-1.
_GENERAL: Mapping[str, Feature] = {
    **dict.fromkeys(["monitoringType", "notificationDestination", "mtcProviderId"], NONE),
    **dict.fromkeys(["externalId", "msisdn", "externalGroupId", "ipv4Addr", "ipv6Addr"], NONE),
    **dict.fromkeys(["maximumNumberOfReports", "monitorExpireTime", "groupReportGuardTime"], NONE),
    **dict.fromkeys([*ADDED, *EXCLUDED], Feature.Partial_group_modification),
    **dict.fromkeys(["ueIpAddr", "ueMacAddr"], Feature.UEId_retrieval),
    "requestTestNotification": Feature.Notification_test_event,
    "websockNotifConfig": Feature.Notification_websocket,
    "addnMonTypes": Feature.enNB,
}
_NOT_PARAMETERS = {*_GENERAL, "self", "supportedFeatures"}
# The digits that can hold a served feature: scef.resource_management_feature goes up to 256.
_MASK_DIGITS = 64
_KINDS = 256


class Negotiation:
    def __init__(self, context: Context) -> None:
        self._runtime = runtime = context.runtime
        self._served = served_features(runtime.specs)
        # The draft gives the limit and duplicate errors a feature that has no number yet.
        self.resource_management = Feature.enNB
        number = context.policy.resource_management_feature
        if runtime.dialect == "draft" and feature(number) != Feature.enNB:
            self.resource_management = Feature(feature(number))
            self._served |= self.resource_management
        runtime.served_features[API] = self._served
        # Clients send the same few kinds of request over and over.
        self._common = lru_cache(_KINDS)(self._negotiated)
        self._admitted = lru_cache(_KINDS)(self._admitted_members)

    def common(self, offered: str) -> Feature:
        return self._common(offered[-_MASK_DIGITS:])

    def agree(self, request: Mapping[str, Any]) -> Feature:
        if "supportedFeatures" in request:
            return self.common(request["supportedFeatures"])
        tolerate_missing_features(self._runtime)
        return self.common(to_hex(_needed(request)))

    def applicable(self, body: Mapping[str, Any], agreed: Feature) -> dict[str, Any]:
        """A copy of the members that apply (TS 29.500 clause 6.6.2)."""
        request = self._runtime.specs.prune(API, SCHEMA, dict(body))
        if Feature.enNB not in agreed:
            request.pop("addnMonTypes", None)
        names = (request["monitoringType"], *request.get("addnMonTypes", ()))
        admit = self._admitted if len(names) <= len(TYPES) else self._admitted_members
        admitted = admit(names, tuple(request), agreed)
        return {member: value for member, value in request.items() if member in admitted}

    def _negotiated(self, offered: str) -> Feature:
        return negotiate(offered, self._served, PREREQUISITES)

    def _admitted_members(
        self, names: Sequence[str], members: Collection[str], agreed: Feature
    ) -> frozenset[str]:
        self._check_types(names, agreed)
        admitted = frozenset(member for member, need in _needs(names, members) if need in agreed)
        indispensable = _indispensable(names, members)
        for member, need in _needs(names, members):
            if member in indispensable and member not in admitted:
                detail = f"{member} needs feature {named(need)}"
                raise Refusal(
                    Cause.EVENT_FEATURE_MISMATCH,
                    detail,
                    "/supportedFeatures",
                    blameless=not need & self._served,
                )
        return admitted

    def _check_types(self, names: Sequence[str], agreed: Feature) -> None:
        """TS 29.122 clause 4.4.2.2.1. Support comes first: an unknown type has no feature."""
        places = [(names[0], pointer("monitoringType"))]
        places += [(name, pointer("addnMonTypes", index)) for index, name in enumerate(names[1:])]
        for name, at in places:
            if name not in TYPES or not TYPES[name].features & self._served:
                raise Refusal(Cause.EVENT_UNSUPPORTED, f"{quoted(name)} is not served here", at)
        for name, at in places:
            if not TYPES[name].features & agreed:
                detail = f"{name} needs feature {_spelt_out(TYPES[name].features & self._served)}"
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


def parameters_of(request: Mapping[str, Any]) -> dict[str, Any]:
    """What is monitored, apart from for whom and for how long."""
    given = {member: value for member, value in request.items() if member not in _NOT_PARAMETERS}
    return given | {"types": sorted(types_of(request))}


def _needs(names: Iterable[str], members: Collection[str]) -> Iterator[tuple[str, Feature]]:
    """Each of the members that the types read, with the feature that it needs for that."""
    tables = [_GENERAL, *(TYPES[name].parameters for name in dict.fromkeys(names) if name in TYPES)]
    return ((name, need) for table in tables for name, need in table.items() if name in members)


def _indispensable(names: Iterable[str], members: Collection[str]) -> list[str | None]:
    """The members without which a request would be about no one, or about another place."""
    scopes = {TYPES[name].scope for name in names}
    whom = [identifier_of(members)] if "ue" in scopes else []
    return [*whom, *AREAS] if "area" in scopes else whom


def _needed(request: Mapping[str, Any]) -> Feature:
    """Just the features that the request uses."""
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
    for name in types_of(request):
        if name in TYPES and not TYPES[name].features & needed:
            needed |= min(TYPES[name].features)
    for dependent, choices in PREREQUISITES.items():
        if dependent in needed and not any(choice in needed for choice in choices):
            needed |= choices[0]
    return needed


def _spelt_out(choices: Feature) -> str:
    """The features, and the supportedFeatures that would do."""
    first = min(choices)
    for prerequisite in PREREQUISITES.get(first, ())[:1]:
        first |= prerequisite
    return f'{named(choices)}, as in supportedFeatures "{to_hex(first)}"'
