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
    SHARED_DATA_REGISTRATION = feature(9)
    SHARED_DATA_RETRIEVAL = feature(10)


class DiscoveryFeature(IntFlag):
    """TS 29.510 clause 6.2.9. A feature is listed only if all its query parameters work."""

    COMPLEX_QUERY = feature(1)
    QUERY_PARAMS_EXT1 = feature(2)
    QUERY_PARAM_ANALYTICS = feature(3)
    MAPDU = feature(4)
    QUERY_PARAMS_EXT2 = feature(5)
    SERVICE_MAP = feature(6)
    QUERY_PARAMS_EXT3 = feature(7)
    QUERY_PARAMS_EXT4 = feature(8)
    QUERY_PARAM_VSMF_CAPABILITY = feature(9)
    QUERY_SBIPROTOC17 = feature(11)
    SCPDRI = feature(12)
    QUERY_UPF_PFCP = feature(13)
    QUERY_5G_PROSE = feature(14)
    NSAC = feature(15)
    QUERY_MBS = feature(16)
    QUERY_ENA_PH2 = feature(17)
    QUERY_ELCS = feature(18)
    QUERY_EEDGE_5GC = feature(19)
    COLLOCATED_NF_SELECTION = feature(20)
    QUERY_ENPN = feature(21)
    QUERY_ID_UAS = feature(22)
    QUERY_PARAM_ISMF_CAPABILITY = feature(25)
    QUERY_SBIPROTOC17_EXT1 = feature(26)
    QUERY_UPF_IPINDEX = feature(27)
    QUERY_ENA_PH2_EXT1 = feature(28)
    QUERY_HLC = feature(29)
    QUERY_SBIPROTOC18 = feature(30)
    COMPLETE_PROFILE_DISCOVERY = feature(31)
    QUERY_UPEAS = feature(32)
    ENH_NF_DISCOVERY_EXT1 = feature(33)
    QUERY_NG_RTC = feature(34)
    QUERY_ELCS_PH3 = feature(35)
    QUERY_ENA_PH3 = feature(36)
    QUERY_A2X = feature(37)
    ALLOWED_RULESET = feature(38)
    QUERY_AIMLSYS = feature(39)
    CANARY_RELEASE = feature(40)
    QUERY_UPF_SELECTION_N3GPP = feature(41)
    QUERY_5G_RANGINGSLPOS = feature(42)
    QUERY_ENS_PH2 = feature(43)
    QUERY_UEPO = feature(45)
    SHARED_DATA = feature(47)
    QUERY_EDGE_PH2 = feature(48)
    QUERY_TAI_LIST = feature(49)
    QUERY_ENA_PH3_EXT = feature(50)


# The release that brought each feature.
MANAGEMENT_SINCE: Mapping[ManagementFeature, int] = {
    ManagementFeature.SERVICE_MAP: 16,
    ManagementFeature.EMPTY_OBJECTS_NRF_INFO: 17,
    ManagementFeature.INTER_PLMN_FQDN: 17,
    ManagementFeature.COMPLETE_PROFILE_SUBSCRIPTION: 18,
    ManagementFeature.ALLOWED_RULESET: 18,
    ManagementFeature.CANARY_RELEASE: 18,
    ManagementFeature.SHARED_DATA_REGISTRATION: 18,
    ManagementFeature.SHARED_DATA_RETRIEVAL: 18,
}
# The number of the last feature of discovery in each release before Release 18.
_LAST_OF_DISCOVERY = {15: 2, 16: 9, 17: 28}
DISCOVERY_SINCE: Mapping[DiscoveryFeature, int] = {
    one: min(
        (since for since, last in _LAST_OF_DISCOVERY.items() if one.bit_length() <= last),
        default=18,
    )
    for one in DiscoveryFeature
}


def served_in(release: int, since: Mapping[Feature, int]) -> Feature:
    """The features that are served with the documents of a release."""
    kind = type(next(iter(since)))
    return kind(sum(one for one, first in since.items() if first <= release))
