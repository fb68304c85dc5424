"""The features that this NRF serves. The two APIs number theirs separately."""

from collections.abc import Mapping
from enum import IntFlag
from functools import cache
from typing import TypeVar

from sbilab.common.features import feature, negotiate

F = TypeVar("F", bound=IntFlag)


class Management(IntFlag):
    """TS 29.510 clause 6.1.9."""

    SERVICE_MAP = feature(1)
    EMPTY_OBJECTS_NRF_INFO = feature(2)
    INTER_PLMN_FQDN = feature(3)
    COMPLETE_PROFILE_SUBSCRIPTION = feature(5)
    ALLOWED_RULESET = feature(6)
    CANARY_RELEASE = feature(7)


class Discovery(IntFlag):
    """TS 29.510 clause 6.2.9. A feature is listed only if all its query parameters work."""

    QUERY_PARAMS_EXT1 = feature(2)
    QUERY_PARAM_ANALYTICS = feature(3)
    SERVICE_MAP = feature(6)
    ENH_NF_DISCOVERY_EXT1 = feature(33)
    ALLOWED_RULESET = feature(38)
    CANARY_RELEASE = feature(40)


# The release that brought each feature.
MANAGEMENT_SINCE: Mapping[Management, int] = {
    Management.SERVICE_MAP: 16,
    Management.EMPTY_OBJECTS_NRF_INFO: 17,
    Management.INTER_PLMN_FQDN: 17,
    Management.COMPLETE_PROFILE_SUBSCRIPTION: 18,
    Management.ALLOWED_RULESET: 18,
    Management.CANARY_RELEASE: 18,
}
DISCOVERY_SINCE: Mapping[Discovery, int] = {
    Discovery.QUERY_PARAMS_EXT1: 15,
    Discovery.QUERY_PARAM_ANALYTICS: 16,
    Discovery.SERVICE_MAP: 16,
    Discovery.ENH_NF_DISCOVERY_EXT1: 18,
    Discovery.ALLOWED_RULESET: 18,
    Discovery.CANARY_RELEASE: 18,
}


def agreed(offered: str, served: F) -> frozenset[F]:
    """The features that a requester and this NRF both have."""
    return _members(type(served), negotiate(offered, served))


@cache
def _members(kind: type[F], bits: int) -> frozenset[F]:
    # A set, because a look into an IntFlag is slow and a notification takes several.
    return frozenset(one for one in kind if one & bits)


def served_in(release: int, since: Mapping[F, int]) -> F:
    kind = type(next(iter(since)))
    return kind(sum(one for one, first in since.items() if first <= release))
