"""The state of the simulated network, as the JSON documents that the store holds.

The member names are those of the lab API and of scenario files. Defaults are already filled in.
Treat a document as read-only: every change goes through `Network`, which publishes it.
Times are seconds since the epoch, durations are seconds, hexadecimal digits are lower case.
"""

from typing import Any, Literal, NotRequired, TypedDict

from sbilab.generated.monitoring_event import CivicAddress

HIGHEST_CONGESTION = 31
# The protocols that traffic can have, with their numbers as an IPFilterRule writes them.
PROTOCOL_NUMBERS = {"TCP": "6", "UDP": "17"}


class Plmn(TypedDict):
    mcc: str
    mnc: str


class Position(TypedDict):
    """WGS 84 degrees."""

    lat: float
    lon: float


class Oam(TypedDict, total=False):
    """What OAM measures in a cell. An absent figure is not measured."""

    computingUsage: int  # this and the next eight are percentages
    memoryUsage: int
    diskUsage: int
    resourceUsage: int
    gbrResourceUsage: int
    delayCriticalResourceUsage: int
    sessionSuccessRatio: int
    handoverSuccessRatio: int
    releasedFlowRatio: int  # retainability: the share of QoS flows released abnormally
    releasedFlowsPerHour: int  # retainability as a rate
    ueThroughput: int  # bit/s


class Cell(TypedDict):
    """An NR or E-UTRA cell. Tracking areas and base stations exist once a cell names them."""

    id: str  # MCC, MNC and the cell identity: nine hexadecimal digits for NR, seven for E-UTRA
    tac: str
    gnb: NotRequired[str]  # an NR cell has this, and an E-UTRA cell the next
    enb: NotRequired[str]
    rat: NotRequired[Literal["NR", "EUTRA", "NBIOT", "LTE-M"]]
    position: NotRequired[Position]
    radius: float  # metres
    civicAddress: NotRequired[CivicAddress]
    congestion: int  # 0 (none) to 31
    active: bool  # whether its base station is up, as OAM sees it
    energyPerMegabyte: NotRequired[float]  # joules
    oam: Oam


class Slice(TypedDict):
    id: str  # the S-NSSAI as a string: "1" or "2-000001"
    maxUes: NotRequired[int]  # absent: no limit
    maxSessions: NotRequired[int]
    nsiId: NotRequired[str]
    afServiceId: NotRequired[str]


class SliceUsage(TypedDict):
    ues: int  # registered UEs
    sessions: int


class Group(TypedDict):
    """A group of UEs. Its members are the UEs that list it in `groups`."""

    externalGroupId: str
    internalGroupId: str


class Addresses(TypedDict, total=False):
    ipv4Addr: str
    ipv6Addr: str  # in the canonical form of RFC 5952
    macAddr: str


class Endpoint(Addresses, total=False):
    portNumber: int


SleepMode = Literal["PSM", "EDRX"]
ConsentPurpose = Literal["NW_CAP_EXPOSURE", "EDGEAPP_UE_LOCATION", "ENERGY"]


class PowerSaving(TypedDict):
    mode: NotRequired[SleepMode]  # without it the timers are only reported
    inactivityTime: NotRequired[int]
    pagingTimeWindow: NotRequired[float]
    activeTime: int
    periodicUpdateTimer: int
    edrxCycleLength: float
    bufferedPackets: int  # how many downlink packets the network holds for the UE


class EcrModes(TypedDict, total=False):
    ecModeARestricted: bool
    ecModeBRestricted: bool


class EcrWideband(TypedDict):
    plmnId: Plmn
    plmnEcrDataWb: NotRequired[EcrModes]


class Ecr(TypedDict, total=False):
    """The enhanced coverage restriction. It has at most one of the two lists."""

    restrictedPlmnIds: list[Plmn]
    allowedPlmnIds: list[Plmn]
    ecrDataWbs: list[EcrWideband]


class Whereabouts(TypedDict):
    cell: str
    position: NotRequired[Position]


class LastSeen(Whereabouts):
    time: float
    # The other members that the network learns from the UE. Older stores lack it.
    facts: NotRequired[dict[str, Any]]
    unavailableUntil: NotRequired[float]  # if the UE announced its absence


class IdlePeriod(TypedDict):
    """The time from a UE's last connection to the periodic update that the network expects."""

    start: float
    nextUpdate: float


class FeederLink(TypedDict):
    """The link is up for `duration` from each multiple of `every` since the epoch."""

    every: int
    duration: int


class StoreAndForward(TypedDict, total=False):
    deliveryTime: int
    feederLink: FeederLink


class Velocity(TypedDict):
    speed: float  # km/h
    bearing: int  # degrees clockwise from north


class PositionFix(TypedDict, total=False):
    method: str  # a PositioningMethod of TS 29.572
    indoor: bool
    lineOfSight: bool


class Ue(Addresses):
    externalId: str
    supi: str
    msisdn: NotRequired[str]
    imei: NotRequired[str]
    imeisv: NotRequired[str]
    cell: str  # where it really is; `whereabouts` gives what the network knows
    position: NotRequired[Position]
    altitude: NotRequired[float]  # metres
    positionAccuracy: NotRequired[float]  # metres: how well `position` can be measured
    positionFix: NotRequired[PositionFix]
    velocity: NotRequired[Velocity]
    positioning: Literal["ALLOWED", "DENIED", "UNSUPPORTED"]
    core: Literal["5GC", "EPC"]
    amf: NotRequired[str]  # the NF instance ids of the AMF and the SMF that serve it
    smf: NotRequired[str]
    analyticsConsent: bool
    revokedConsents: NotRequired[list[ConsentPurpose]]
    eventReportCells: NotRequired[list[str]]  # where area events may be requested
    applicationLayerId: NotRequired[str]  # its name in ranging
    storeAndForward: NotRequired[StoreAndForward]
    # These four are the stored form of one state, which `states.state_of` gives.
    registered: bool
    reachable: bool
    idle: bool
    asleep: NotRequired[SleepMode]
    idlePeriod: NotRequired[IdlePeriod]  # only with a power saving mode
    servingPlmn: Plmn
    groups: list[str]
    slices: list[str]
    powerSaving: PowerSaving
    ecr: Ecr
    uavId: NotRequired[str]  # the CAA-level id; present if the UE is a UAV
    apis: dict[str, str]  # the APIs that its serving network supports: name -> feature mask
    lastSeen: NotRequired[LastSeen]  # present exactly while `is_reachable` is false


SessionType = Literal["IPV4", "IPV6", "IPV4V6", "NON_IP", "ETHERNET"]


class Session(Addresses):
    """A PDU session. Only a registered UE has any."""

    ue: str
    id: int
    dnn: str
    slice: NotRequired[str]
    type: SessionType
    ipDomain: NotRequired[str]
    inactivityTimer: NotRequired[int]
    dnai: NotRequired[str]
    upf: NotRequired[str]  # the id of its anchor
    redundant: NotRequired[bool]  # it has redundant transmission on N3


class Wlan(TypedDict):
    ssid: str
    bssid: NotRequired[str]
    rssi: NotRequired[int]  # dBm
    rtt: NotRequired[float]  # milliseconds


class Communication(TypedDict):
    """Traffic that has just ended: `start` plus `duration` is the present."""

    ue: str
    cell: str
    start: float
    duration: float
    ulVolume: int  # bytes
    dlVolume: int
    appId: NotRequired[str]
    destination: NotRequired[Endpoint]
    mos: NotRequired[float]  # the experienced quality, 1 to 5
    protocol: NotRequired[Literal["TCP", "UDP"]]
    domain: NotRequired[str]  # of the server
    url: NotRequired[str]
    fiveQi: NotRequired[int]
    delay: NotRequired[float]  # of a packet, in milliseconds
    loss: NotRequired[float]  # the packets that were lost, in percent
    wlan: NotRequired[Wlan]  # if it went over one
    session: int
    dnn: str
    slice: NotRequired[str]  # this and the next three are those of its session
    dnai: NotRequired[str]
    upf: NotRequired[str]
    redundant: NotRequired[bool]


class FailureCause(TypedDict, total=False):
    """Why a communication failed. `ranNasCause` excludes the other members."""

    ranNasCause: str
    causeType: int
    s1ApCause: int
    ranapCause: int
    bssgpCause: int
    gmmCause: int
    smCause: int


DeliveryStatus = Literal["TRANSMITTED", "BUFFERED", "DISCARDED"]


class Packet(TypedDict):
    """Downlink data for a UE. `dnn` and `slice` are those of its session, if it has one."""

    source: Endpoint
    dnn: NotRequired[str]
    slice: NotRequired[str]
    deadline: NotRequired[float]  # once buffered: when it will be discarded


def is_reachable(ue: Ue) -> bool:
    return ue["registered"] and ue["reachable"]


def whereabouts(ue: Ue) -> Whereabouts:
    """The UE's last known location. The network does not see an unreachable UE move."""
    seen = ue.get("lastSeen") or ue
    known: Whereabouts = {"cell": seen["cell"]}
    if "position" in seen:
        known["position"] = seen["position"]
    return known
