"""The network's ids in the forms of TS 23.003 and TS 29.571."""

from collections.abc import Mapping
from typing import Any

from sbilab.common.identifiers import split_dnn
from sbilab.network.model import Cell, Plmn, Snssai

NCI_DIGITS = 9


def plmn_text(plmn: Mapping[str, Any]) -> str:
    """MCC and MNC in one string, such as "00101"."""
    return f"{plmn['mcc']}{plmn['mnc']}"


def cell_plmn(cell_id: str) -> Plmn:
    return {"mcc": cell_id[:3], "mnc": cell_id[3:-NCI_DIGITS]}


def tracking_area_id(cell: Cell) -> str:
    """MCC, MNC and TAC in one string, such as "00101000001"."""
    return cell["id"][:-NCI_DIGITS] + cell["tac"]


def gnb_id(cell: Cell) -> str:
    """MCC, MNC and gNB id in one string, such as "00101000001"."""
    return cell["id"][:-NCI_DIGITS] + cell["gnb"]


def ncgi(cell_id: str) -> dict[str, Any]:
    return {"plmnId": cell_plmn(cell_id), "nrCellId": cell_id[-NCI_DIGITS:]}


def tai(cell: Cell) -> dict[str, Any]:
    return {"plmnId": cell_plmn(cell["id"]), "tac": cell["tac"]}


def user_location(cell: Cell) -> dict[str, Any]:
    return {"nrLocation": {"tai": tai(cell), "ncgi": ncgi(cell["id"])}}


def snssai_of(slice_id: str) -> Snssai:
    """The inverse of `snssai_key`, which gives a slice's id."""
    sst, _, sd = slice_id.partition("-")
    return {"sst": int(sst), "sd": sd} if sd else {"sst": int(sst)}


def same_dnn(one: str, other: str) -> bool:
    """Without regard to case, or to an operator identifier (TS 23.003 clause 9.1.2)."""
    return split_dnn(one)[0] == split_dnn(other)[0]
