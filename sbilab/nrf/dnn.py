"""Comparing DNNs (TS 29.510 table 6.2.3.2.3.1-1 NOTE 11)."""

import re
from collections.abc import Iterable

_WITH_OPERATOR = re.compile(r"(.+)\.(mnc[0-9]{3}\.mcc[0-9]{3})\.gprs")


def split_dnn(dnn: str) -> tuple[str, str | None]:
    """The network identifier, and the operator identifier if any (TS 23.003 clause 9.1)."""
    parts = _WITH_OPERATOR.fullmatch(dnn.lower())
    return (parts[1], parts[2]) if parts else (dnn.lower(), None)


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
