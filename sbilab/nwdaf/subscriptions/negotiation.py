"""Which features a subscription needs, and which of its members count only with a feature.

TS 29.520 clause 5.1.8 and TS 29.500 clause 6.6.2. A test holds the tables against the documents.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, cast

from sbilab.generated.events_subscription import EventSubscription, NnwdafEventsSubscription
from sbilab.judge.usage import Usage
from sbilab.nwdaf.analytics.period import is_live
from sbilab.nwdaf.events.dn_performance import asks_for_extension
from sbilab.nwdaf.events.network_performance import RESOURCE_USAGE_FIGURES
from sbilab.nwdaf.events.table import rule_for
from sbilab.nwdaf.features import API, Feature
from sbilab.nwdaf.subscriptions.usage import READ_REQUIREMENTS, UNREAD_REQUIREMENTS
from sbilab.openapi.specs import Specs

# The members that count only with a feature, by the schema that has them.
FEATURE_MEMBERS: Mapping[str, Mapping[str, Feature]] = {
    "NnwdafEventsSubscription": {
        "notifCorrId": Feature.EneNA,
        "consNfInfo": Feature.AnaSubTransfer,
    },
    "ReportingInformation": {"notifFlag": Feature.EneNA, "partitionCriteria": Feature.EneNA},
    "EventSubscription": {"listOfAnaSubsets": Feature.EneNA},
    "EventReportingRequirement": {"offsetPeriod": Feature.EneNA, "timeAnaNeeded": Feature.EneNA},
}
# The members of an EventSubscription that need a feature for one event only, by that event.
FEATURE_MEMBERS_OF_EVENT: Mapping[str, Mapping[str, Feature]] = {
    "NF_LOAD": {"networkArea": Feature.NfLoadExt},
    "NSI_LOAD_LEVEL": dict.fromkeys(["networkArea", "nfTypes", "matchingDir"], Feature.NsiLoadExt),
    "USER_DATA_CONGESTION": dict.fromkeys(
        ["maxTopAppUlNbr", "maxTopAppDlNbr"], Feature.UserDataCongestionExt
    ),
}


class FeatureMember(NamedTuple):
    """A member of a request that counts only with a feature."""

    holder: Mapping[str, object]
    name: str
    pointer: str
    feature: Feature

    def remove(self) -> None:
        _remove(self.holder, self.name)


def feature_members(resource: NnwdafEventsSubscription) -> Iterator[FeatureMember]:
    yield from _present(resource, "", FEATURE_MEMBERS["NnwdafEventsSubscription"])
    reporting = resource.get("evtReq", {})
    yield from _present(reporting, "/evtReq", FEATURE_MEMBERS["ReportingInformation"])
    for index, request in enumerate(resource["eventSubscriptions"]):
        at, requirement = f"/eventSubscriptions/{index}", request.get("extraReportReq", {})
        yield from _present(request, at, FEATURE_MEMBERS["EventSubscription"])
        yield from _present(
            requirement, f"{at}/extraReportReq", FEATURE_MEMBERS["EventReportingRequirement"]
        )
        yield from _present(request, at, FEATURE_MEMBERS_OF_EVENT.get(request["event"], {}))


def remove_unserved_members(
    specs: Specs, request: EventSubscription, usage: Mapping[str, Usage]
) -> None:
    """Removes the members of features that this NWDAF lacks, which `usage` does not name.

    A reply that repeated them would claim that they apply.
    """
    if not rule_for(request["event"]).requirements_known:
        return  # its own feature may include any of them
    for member in [name for name in request if name not in usage]:
        if specs.describes(API, "EventSubscription", member):
            _remove(request, member)
    requirement = request.get("extraReportReq", {})
    for member in requirement.keys() - {*READ_REQUIREMENTS, *UNREAD_REQUIREMENTS}:
        if specs.describes(API, "EventReportingRequirement", member):
            _remove(requirement, member)


def required_features(request: EventSubscription) -> Feature:
    """The features without which the event cannot be served at all."""
    event, features = request["event"], rule_for(request["event"]).feature
    if event == "USER_DATA_CONGESTION" and "gpsis" in request.get("tgtUe", {}):
        features |= Feature.UserDataCongestionExt
    return features


def implied_features(resource: NnwdafEventsSubscription) -> Feature:
    """The features that the request makes use of. A consumer that names none is given these."""
    implied = Feature.NONE
    for member in feature_members(resource):
        implied |= member.feature
    for request in resource["eventSubscriptions"]:
        implied |= required_features(request)
        detailed = "listOfAnaSubsets" in request or not is_live(request.get("extraReportReq", {}))
        if request["event"] == "NSI_LOAD_LEVEL" and detailed:
            implied |= Feature.NsiLoadExt
        if request["event"] == "USER_DATA_CONGESTION" and "listOfAnaSubsets" in request:
            implied |= Feature.UserDataCongestionExt
        if request["event"] == "DN_PERFORMANCE" and asks_for_extension(request):
            implied |= Feature.DnPerformanceExt_AIML
        perf_types = (wanted["nwPerfType"] for wanted in request.get("nwPerfRequs", ()))
        if any(perf_type in RESOURCE_USAGE_FIGURES for perf_type in perf_types):
            implied |= Feature.NetworkPerformance | Feature.NetworkPerformanceExt_AIML
        if not rule_for(request["event"]).predictable and detailed:
            implied |= Feature.PredictionError
    return implied


def _present(
    holder: Mapping[str, object], at: str, members: Mapping[str, Feature]
) -> Iterator[FeatureMember]:
    for name, feature in members.items():
        if name in holder:
            yield FeatureMember(holder, name, f"{at}/{name}", feature)


def _remove(holder: Mapping[str, object], member: str) -> None:
    # Only optional members are removed, so the holder keeps its type without it.
    cast(dict[str, object], holder).pop(member, None)
