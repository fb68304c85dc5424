"""The samples of the history as the store holds them, and their keys.

A state, such as an NF's load, holds until the next sample. An occurrence, such as a UE's move,
happens at one instant.
"""

from dataclasses import dataclass
from typing import Generic, NotRequired, TypedDict, TypeVar, cast

from sbilab.generated.nf_management import (
    ExtSnssai,
    NfInstanceId,
    NfSetId,
    NFStatus,
    NFType,
    Tai,
    TaiRange,
)
from sbilab.network.model import (
    Cell,
    Communication,
    Oam,
    Position,
    PositionFix,
    Slice,
    SliceUsage,
    Ue,
    Velocity,
    whereabouts,
)
from sbilab.network.ues.states import known

StateT = TypeVar("StateT")
SampleT = TypeVar("SampleT", bound="OccurrenceSample")
OccurrenceT = TypeVar("OccurrenceT", bound="Occurrence")


class KnownNf(TypedDict):
    """The parts of an NF's latest profile that filters select by.

    An empty list of slices or of tracking areas means all (TS 29.510 clause 6.1.6.2.2).
    """

    nfInstanceId: NfInstanceId
    nfType: NFType
    nfSetIdList: list[NfSetId]
    sNssais: list[ExtSnssai]
    taiList: list[Tai]
    taiRangeList: list[TaiRange]


# States


class NfState(TypedDict):
    status: NFStatus
    load: int | None


class NfUsage(TypedDict, total=False):
    """An NF's resource use in percent. A tester gives it, since a profile does not hold it."""

    cpuUsage: int
    memoryUsage: int
    storageUsage: int


class CellState(Oam):
    congestion: int
    active: bool


class SliceState(SliceUsage):
    maxUes: int | None
    maxSessions: int | None


class UeState(TypedDict, total=False):
    """It is empty while the UE is not registered."""

    cell: str
    slices: list[str]
    anonymous: bool  # its user does not consent, so it counts only among the UEs of an area


class PlaceState(TypedDict, total=False):
    """What the network knows of a UE's place besides its cell. Most UEs have none of it."""

    position: Position
    velocity: Velocity
    positionAccuracy: float
    positionFix: PositionFix


@dataclass(frozen=True)
class StateKind(Generic[StateT]):
    """Ties the name under which states are stored to their type."""

    name: str


NF = StateKind[NfState]("nf")
NF_USAGE = StateKind[NfUsage]("nf usage")
CELL = StateKind[CellState]("cell")
SLICE = StateKind[SliceState]("slice")
UE = StateKind[UeState]("ue")
PLACE = StateKind[PlaceState]("place")


def cell_state(cell: Cell | None) -> CellState | None:
    if cell is None:
        return None
    return {"congestion": cell["congestion"], "active": cell["active"], **cell["oam"]}


def slice_state(slice_: Slice | None, usage: SliceUsage) -> SliceState | None:
    if slice_ is None:
        return None
    return {**usage, "maxUes": slice_.get("maxUes"), "maxSessions": slice_.get("maxSessions")}


def ue_state(ue: Ue | None) -> UeState | None:
    if ue is None:
        return None
    if not ue["registered"]:
        return {}
    state: UeState = {"cell": whereabouts(ue)["cell"], "slices": ue["slices"]}
    return state if ue["analyticsConsent"] else {**state, "anonymous": True}


def place_state(ue: Ue | None) -> PlaceState:
    seen = known(ue).items() if ue and ue["analyticsConsent"] else ()
    return cast(PlaceState, {k: v for k, v in seen if k in PlaceState.__annotations__})


# Occurrences, as they are stored


class OccurrenceSample(TypedDict):
    cell: str
    number: int  # counts the UE's occurrences of this kind, from 1


class MoveSample(OccurrenceSample):
    left: str | None  # the previous cell; None if the UE has just registered
    away: float | None  # if the UE came straight back to this cell, the seconds that it was away
    resumed: NotRequired[bool]  # it is seen here because its user has just given consent


class WakeSample(OccurrenceSample):
    gap: float | None  # the seconds since the UE last woke


class FlowSample(Communication):
    number: int
    ueAddresses: NotRequired[list[str]]  # the IP addresses that its session had


class SignallingSample(OccurrenceSample):
    """Messages of session management, or a burst that a tester caused."""

    count: int
    dnn: NotRequired[str]
    slice: NotRequired[str]
    backOff: NotRequired[float]  # if a session was rejected: the seconds that the UE has to wait


# Occurrences, as they are read


class _UeAndTime(TypedDict):
    supi: str
    time: float


class Occurrence(OccurrenceSample, _UeAndTime): ...


class Move(MoveSample, _UeAndTime): ...


class Wake(WakeSample, _UeAndTime): ...


class Flow(FlowSample, _UeAndTime): ...


class Signalling(SignallingSample, _UeAndTime): ...


@dataclass(frozen=True)
class OccurrenceKind(Generic[SampleT, OccurrenceT]):
    """Ties the name under which occurrences are stored to their stored type and their read type."""

    name: str

    def read(self, supi: str, time: float, sample: SampleT) -> OccurrenceT:
        # Each read type is its stored type with these two members.
        return cast(OccurrenceT, {**sample, "supi": supi, "time": time})


MOVE = OccurrenceKind[MoveSample, Move]("move")
WAKE = OccurrenceKind[WakeSample, Wake]("wake")
RADIO_FAILURE = OccurrenceKind[OccurrenceSample, Occurrence]("radio failure")
TRAFFIC = OccurrenceKind[FlowSample, Flow]("traffic")
SIGNALLING = OccurrenceKind[SignallingSample, Signalling]("signalling")
OCCURRENCE_KINDS = (MOVE, WAKE, RADIO_FAILURE, TRAFFIC, SIGNALLING)


# Keys. Those of one UE sort together, so that they share a page of the store.


def occurrence_key(supi: str, kind: str) -> str:
    return f"ue:{supi} {kind}"


def session_count_key(supi: str, slice_id: str) -> str:
    return f"ue:{supi} sessions {slice_id}"


def ue_count_key(cell: str) -> str:
    return f"heads:{cell}"
