"""The network's ids in the forms of TS 23.003 and TS 29.571."""

from sbilab.common.identifiers import split_dnn
from sbilab.generated.events_subscription import Ncgi, PlmnId, Snssai, Tai, UserLocation
from sbilab.network.model import Cell

NCI_DIGITS = 9


def plmn_text(plmn: PlmnId) -> str:
    """MCC and MNC in one string, such as "00101"."""
    return f"{plmn['mcc']}{plmn['mnc']}"


def cell_plmn(cell_id: str) -> PlmnId:
    return {"mcc": cell_id[:3], "mnc": cell_id[3:-NCI_DIGITS]}


def tracking_area_id(cell: Cell) -> str:
    """MCC, MNC and TAC in one string, such as "00101000001"."""
    return cell["id"][:-NCI_DIGITS] + cell["tac"]


def gnb_id(cell: Cell) -> str:
    """MCC, MNC and gNB id in one string, such as "00101000001"."""
    return cell["id"][:-NCI_DIGITS] + cell["gnb"]


def ncgi(cell_id: str) -> Ncgi:
    return {"plmnId": cell_plmn(cell_id), "nrCellId": cell_id[-NCI_DIGITS:]}


def tai(cell: Cell) -> Tai:
    return {"plmnId": cell_plmn(cell["id"]), "tac": cell["tac"]}


def user_location(cell: Cell) -> UserLocation:
    return {"nrLocation": {"tai": tai(cell), "ncgi": ncgi(cell["id"])}}


def snssai_of(slice_id: str) -> Snssai:
    """The S-NSSAI of a slice id such as "2-000001". It is the inverse of `snssai_key`."""
    sst, _, sd = slice_id.partition("-")
    return {"sst": int(sst), "sd": sd} if sd else {"sst": int(sst)}


def same_dnn(one: str, other: str) -> bool:
    """Compares two DNNs, ignoring case and the operator identifier (TS 23.003 clause 9.1.2)."""
    return split_dnn(one)[0] == split_dnn(other)[0]
