"""The optional features that this NRF serves (TS 29.510 clauses 6.1.9 and 6.2.9)."""

from collections.abc import Mapping
from enum import IntFlag
from typing import TypeVar

from sbilab.common.features import feature

Feature = TypeVar("Feature", bound=IntFlag)


class ManagementFeature(IntFlag):
    """TS 29.510 clause 6.1.9."""

    SERVICE_MAP = feature(1)
    EMPTY_OBJECTS_NRF_INFO = feature(2)
    INTER_PLMN_FQDN = feature(3)
    COMPLETE_PROFILE_SUBSCRIPTION = feature(5)
    ALLOWED_RULESET = feature(6)
    CANARY_RELEASE = feature(7)


class DiscoveryFeature(IntFlag):
    """TS 29.510 clause 6.2.9. A feature is listed only if all its query parameters work."""

    QUERY_PARAMS_EXT1 = feature(2)
    QUERY_PARAM_ANALYTICS = feature(3)
    SERVICE_MAP = feature(6)
    ENH_NF_DISCOVERY_EXT1 = feature(33)
    ALLOWED_RULESET = feature(38)
    CANARY_RELEASE = feature(40)


# The release that brought each feature.
MANAGEMENT_SINCE: Mapping[ManagementFeature, int] = {
    ManagementFeature.SERVICE_MAP: 16,
    ManagementFeature.EMPTY_OBJECTS_NRF_INFO: 17,
    ManagementFeature.INTER_PLMN_FQDN: 17,
    ManagementFeature.COMPLETE_PROFILE_SUBSCRIPTION: 18,
    ManagementFeature.ALLOWED_RULESET: 18,
    ManagementFeature.CANARY_RELEASE: 18,
}
DISCOVERY_SINCE: Mapping[DiscoveryFeature, int] = {
    DiscoveryFeature.QUERY_PARAMS_EXT1: 15,
    DiscoveryFeature.QUERY_PARAM_ANALYTICS: 16,
    DiscoveryFeature.SERVICE_MAP: 16,
    DiscoveryFeature.ENH_NF_DISCOVERY_EXT1: 18,
    DiscoveryFeature.ALLOWED_RULESET: 18,
    DiscoveryFeature.CANARY_RELEASE: 18,
}


def served_in(release: int, since: Mapping[Feature, int]) -> Feature:
    """The features that are served with the documents of a release."""
    kind = type(next(iter(since)))
    return kind(sum(one for one, first in since.items() if first <= release))
