"""A monitoring subscription: its members (TS 29.122 table 5.3.2.1.2-1) and its stored form."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NotRequired, TypedDict, TypeVar, cast, get_args

from sbilab.common.features import feature, from_hex
from sbilab.generated.monitoring_event import MonitoringEventSubscription as Subscription
from sbilab.network.identifiers import is_known_by_msisdn
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.runtime.runtime import Runtime
from sbilab.scef.lookup import UeIdentifier
from sbilab.scef.monitoring.features import API, NONE, Feature, without
from sbilab.scef.policy import ScefPolicy

# The optional members of a subscription. With this type, mypy checks the tables that name them.
Member = Literal[
    "self", "supportedFeatures", "mtcProviderId", "addnMonTypes", "externalId", "msisdn",
    "externalGroupId", "ipv4Addr", "ipv6Addr", "ueIpAddr", "ueMacAddr", "addedExternalIds",
    "addedMsisdns", "excludedExternalIds", "excludedMsisdns", "maximumNumberOfReports",
    "monitorExpireTime", "repPeriod", "groupReportGuardTime", "requestTestNotification",
    "websockNotifConfig", "monitoringEventReport", "addnMonEventReports", "maximumDetectionTime",
    "reachabilityType", "maximumLatency", "maximumResponseTime", "suggestedNumberOfDlPackets",
    "idleStatusIndication", "locationType", "accuracy", "minimumReportInterval", "locQoS",
    "ldrType", "linearDistance", "maxRptExpireIntvl", "samplingInterval", "locTimeWindow",
    "reportingLocEstInd", "maxAgeOfLocEst", "supportedGADShapes", "velocityRequested", "svcId",
    "codeWord", "associationType", "plmnIndication", "apiNames", "locationArea", "locationArea5G",
    "addExtGroupId", "subType", "sesEstInd", "uavPolicy", "dnn", "snssai", "dddTraDescriptors",
    "dddStati", "afServiceId", "tgtNsThreshold", "nsRepFormat", "immediateRep",
    "ipDomain", "revocationNotifUri", "upLocRepIndAf", "upLocRepAddrAf", "reqRangSlRes",
    "relatedUes", "appIds", "flowDescs", "repTimeWin", "enrgRepThres", "repPeriodThres",
]  # fmt: skip
# The members that a monitoring type reads, each with the further feature that it needs, if any.
Parameters = Mapping[Member, Feature]

Identifier = Literal[
    "externalGroupId", "externalId", "msisdn", "ueIpAddr", "ueMacAddr", "ipv4Addr", "ipv6Addr"
]
# The members that name a UE or a group. If a request has several, the first of these counts.
IDENTIFIERS: tuple[Identifier, ...] = get_args(Identifier)

# The members that add UEs to a group or exclude them, each with the identifier that it lists.
UeLists = Mapping[
    Literal["addedExternalIds", "addedMsisdns", "excludedExternalIds", "excludedMsisdns"],
    UeIdentifier,
]
ADDED: UeLists = {"addedExternalIds": "externalId", "addedMsisdns": "msisdn"}
EXCLUDED: UeLists = {"excludedExternalIds": "externalId", "excludedMsisdns": "msisdn"}

# The monitoring types that the PCRF can report (clause 4.4.2.2.4), each with its feature.
VIA_PCRF: Mapping[str, Feature] = {
    "LOCATION_REPORTING": Feature.Location_notification,
    "COMMUNICATION_FAILURE": Feature.Communication_failure_notification,
}

Name = TypeVar("Name", bound=str)


@dataclass(frozen=True, slots=True)
class Context:
    """What every monitoring rule may use."""

    runtime: Runtime
    network: Network
    policy: ScefPolicy

    @property
    def resource_management(self) -> Feature:
        """The draft dialect ties the limit and duplicate errors to a feature with no number yet."""
        if self.runtime.dialect == "draft":
            return Feature(feature(self.policy.resource_management_feature))
        return Feature.enNB

    @property
    def rat_type(self) -> Feature:
        """EnPduSesRatType, whose number only the text of Release 19 has."""
        number = self.policy.rat_type_feature
        if number and self.runtime.specs.describes(API, "PdnConnectionInformation", "ratType"):
            return Feature(feature(number))
        return NONE

    def in_effect(self, features: Feature) -> Feature:
        """A number that the operator has given to Resource_Management means nothing else."""
        taken = self.resource_management
        return features if taken == Feature.enNB else without(features, taken)


class Target(TypedDict, total=False):
    """What a subscription is about, by the network's own keys. With none, any UE or an area."""

    ue: str
    group: str
    slice: str


class StoredSubscription(TypedDict):
    """Its monitors are stored apart from it, so its size does not depend on that of its group."""

    key: str
    client: str
    resource: Subscription
    target: Target
    fingerprint: str  # equal for subscriptions that are duplicates of each other
    since: float  # when the first period of groupReportGuardTime began
    # Present if its client named no features on creation.
    featuresInferred: NotRequired[bool]
    # The features that its client offered on creation. Older stores lack it.
    offered: NotRequired[str]


def features_of(resource: Subscription) -> Feature:
    return Feature(from_hex(resource["supportedFeatures"]))


def types_of(request: Subscription) -> list[str]:
    """monitoringType and then addnMonTypes, without repeats."""
    first, further = request["monitoringType"], request.get("addnMonTypes")
    return list(dict.fromkeys([first, *further])) if further else [first]


def identifier_of(members: Container[str]) -> Identifier | None:
    """The member that says which UE or group a request is about."""
    return next(filter(members.__contains__, IDENTIFIERS), None)


def has_pcrf_address(request: Subscription) -> bool:
    return identifier_of(request) in ("ipv4Addr", "ipv6Addr")


def is_via_pcrf(request: Subscription) -> bool:
    """A UE that is named by ipv4Addr or ipv6Addr is monitored by the PCRF (clause 4.4.2.2.4).

    A type that is about a slice or an area ignores the address.
    """
    return has_pcrf_address(request) and any(name in VIA_PCRF for name in types_of(request))


def name_of(ue: Ue, request: Subscription) -> tuple[UeIdentifier, str]:
    """The identifier that the client used for a UE, or else the one that the UE is known by."""
    key = ue["externalId"]
    if identifier_of(request) == "msisdn":
        return "msisdn", request["msisdn"]
    by_number = "addedMsisdns" in request and ue.get("msisdn") in request["addedMsisdns"]
    if by_number or (is_known_by_msisdn(ue) and not _names_external_id(request, key)):
        return "msisdn", ue["msisdn"]
    return "externalId", key


def _names_external_id(request: Subscription, key: str) -> bool:
    return request.get("externalId") == key or key in request.get("addedExternalIds", ())


# mypy cannot follow a loop over a request's members, so these three helpers do that for the rules.


def members_among(request: Subscription, names: Container[Name]) -> list[Name]:
    """Those of the names that the request has, in the request's order."""
    return cast("list[Name]", [member for member in request if member in names])


def with_only(request: Subscription, names: Container[str]) -> Subscription:
    """A copy with only these members. They must include the required ones."""
    return cast(Subscription, {name: value for name, value in request.items() if name in names})


def copy_member(member: Member, origin: Subscription, destination: Subscription) -> None:
    value: Any = origin[member]
    destination[member] = value
