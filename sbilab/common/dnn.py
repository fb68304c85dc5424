"""The parts of a DNN (TS 23.003 clause 9.1)."""

import re

_WITH_OPERATOR = re.compile(r"(.+)\.(mnc[0-9]{3}\.mcc[0-9]{3})\.gprs")


def split_dnn(dnn: str) -> tuple[str, str | None]:
    """The network identifier, and the operator identifier if any, in lower case."""
    parts = _WITH_OPERATOR.fullmatch(dnn.lower())
    return (parts[1], parts[2]) if parts else (dnn.lower(), None)
