"""The class that implements each monitoring type (TS 29.122 table 5.3.2.4.3-1)."""

from collections.abc import Mapping

from sbilab.scef.monitoring.monitors.monitor import Monitor
from sbilab.scef.monitoring.types import connectivity, device, location, presence, sessions, slices

TYPES: Mapping[str, type[Monitor]] = {
    "LOSS_OF_CONNECTIVITY": connectivity.LossOfConnectivity,
    "UE_REACHABILITY": connectivity.UeReachability,
    "LOCATION_REPORTING": location.LocationReporting,
    "CHANGE_OF_IMSI_IMEI_ASSOCIATION": device.ImeiChange,
    "ROAMING_STATUS": device.RoamingStatus,
    "COMMUNICATION_FAILURE": connectivity.CommunicationFailure,
    "AVAILABILITY_AFTER_DDN_FAILURE": connectivity.AvailabilityAfterDdnFailure,
    "NUMBER_OF_UES_IN_AN_AREA": presence.NumberOfUesInAnArea,
    "PDN_CONNECTIVITY_STATUS": sessions.PdnConnectivityStatus,
    "DOWNLINK_DATA_DELIVERY_STATUS": sessions.DownlinkDataDeliveryStatus,
    "API_SUPPORT_CAPABILITY": device.ApiSupportCapability,
    "NUM_OF_REGD_UES": slices.RegisteredUes,
    "NUM_OF_ESTD_PDU_SESSIONS": slices.EstablishedSessions,
    "AREA_OF_INTEREST": presence.AreaOfInterest,
}


def ue_types(names: list[str]) -> list[str]:
    """Those of the types that monitor UEs, as opposed to a slice or an area."""
    return [name for name in names if TYPES[name].scope == "ue"]
