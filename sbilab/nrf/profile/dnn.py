"""Comparing DNNs (TS 29.510 table 6.2.3.2.3.1-1 NOTE 11)."""

from collections.abc import Iterable

from sbilab.common.identifiers import split_dnn


def dnn_matches(registered: str, wanted: str, networks: Iterable[str]) -> bool:
    if registered == "*":
        return True
    name, operator = split_dnn(registered)
    wanted_name, wanted_operator = split_dnn(wanted)
    if name != wanted_name or wanted_operator is None:
        return name == wanted_name
    return wanted_operator in ([operator] if operator else map(_operator_of, networks))


def _operator_of(network: str) -> str:
    mcc, mnc = network.split("-")[:2]
    return f"mnc{mnc:0>3}.mcc{mcc}"
