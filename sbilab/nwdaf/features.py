"""The features of Nnwdaf_EventsSubscription that this NWDAF has (TS 29.520 clause 5.1.8)."""

from collections.abc import Mapping, Sequence
from enum import IntFlag

from sbilab.common.features import feature
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs

API = Api.EVENTS_SUBSCRIPTION


class Feature(IntFlag):
    NONE = 0
    SERVICE_EXPERIENCE = feature(1)
    UE_MOBILITY = feature(2)
    UE_COMMUNICATION = feature(3)
    QOS_SUSTAINABILITY = feature(4)
    ABNORMAL_BEHAVIOUR = feature(5)
    USER_DATA_CONGESTION = feature(6)
    NF_LOAD = feature(7)
    NETWORK_PERFORMANCE = feature(8)
    NSI_LOAD = feature(9)
    ES3XX = feature(10)
    ENENA = feature(11)
    USER_DATA_CONGESTION_EXT = feature(12)
    NSI_LOAD_EXT = feature(14)
    DN_PERFORMANCE = feature(16)
    NF_LOAD_EXT = feature(17)
    DISPERSION = feature(18)
    REDUNDANT_TRANSMISSION_EXP = feature(19)
    WLAN_PERFORMANCE = feature(20)
    ANA_SUB_TRANSFER = feature(24)
    USER_CONSENT = feature(25)
    TERM_REQUEST = feature(26)
    PARTIAL_ANALYTICS_SUB_TRANSFER = feature(35)
    PFD_DETERMINATION = feature(37)
    PDU_SES_TRAFFIC = feature(41)
    E2E_DATA_VOL_TRANS_TIME = feature(42)
    NETWORK_PERFORMANCE_EXT_AIML = feature(45)
    MOVEMENT_BEHAVIOUR = feature(50)
    LOC_ACCURACY = feature(51)
    RELATIVE_PROXIMITY = feature(52)
    STATISTICS_FAILURE = feature(53)
    PREDICTION_ERROR = feature(55)


# A feature is agreed only together with the one that it builds on.
PREREQUISITES: Mapping[Feature, Sequence[Feature]] = {
    Feature.USER_DATA_CONGESTION_EXT: [Feature.USER_DATA_CONGESTION],
    Feature.NSI_LOAD_EXT: [Feature.NSI_LOAD],
    Feature.NF_LOAD_EXT: [Feature.NF_LOAD],
    Feature.NETWORK_PERFORMANCE_EXT_AIML: [Feature.NETWORK_PERFORMANCE],
    Feature.STATISTICS_FAILURE: [Feature.ENENA],
}

# The number of the last feature that is served under each earlier release. TermRequest (26) is
# left out under Release 17, because it needs `termCause`, which came in Release 18.
_LAST_OF_RELEASE = {15: 0, 16: 10, 17: 25}


def served_features(specs: Specs) -> Feature:
    last = _LAST_OF_RELEASE.get(specs.release)
    return Feature(sum(bit for bit in Feature if last is None or bit.bit_length() <= last))


def label(bit: Feature) -> str:
    """How a refusal refers to a feature."""
    return f"feature {bit.bit_length()}"
