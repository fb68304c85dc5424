"""Reads and compares the DNNs, S-NSSAIs and callback URIs of TS 29.571.

TS 29.571 clause 5.4.5.1 and TS 23.003 clause 9.1.

Each API has a generated Snssai of its own, and this layer lies below them, so these take a mapping.
"""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from sbilab.common.refusal import Cause, Refusal, quoted

_WITH_OPERATOR = re.compile(r"(.+)\.(mnc[0-9]{3}\.mcc[0-9]{3})\.gprs")
_NO_SD = 0xFFFFFF


def split_dnn(dnn: str) -> tuple[str, str | None]:
    """The network identifier, and the operator identifier if any, in lower case (TS 23.003 9.1)."""
    parts = _WITH_OPERATOR.fullmatch(dnn.lower())
    return (parts[1], parts[2]) if parts else (dnn.lower(), None)


def snssai_key(snssai: Mapping[str, Any]) -> str:
    """The spelling in which slices are compared and indexed, such as `1` or `1-00000a`."""
    sd = _sd(snssai)
    return str(snssai["sst"]) if sd == _NO_SD else f"{snssai['sst']}-{sd:06x}"


def snssais_overlap(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Whether two Snssai or ExtSnssai values have a slice in common (clause 5.4.5.1)."""
    return one["sst"] == other["sst"] and any(
        max(low, other_low) <= min(high, other_high)
        for low, high in sd_ranges(one)
        for other_low, other_high in sd_ranges(other)
    )


def _sd(snssai: Mapping[str, Any]) -> int:
    return int(snssai.get("sd", "FFFFFF"), 16)


def sd_ranges(snssai: Mapping[str, Any]) -> list[tuple[int, int]]:
    if snssai.get("wildcardSd") is True:
        return [(0, _NO_SD)]
    ranges = [(_sd(snssai), _sd(snssai))]
    try:
        for span in snssai.get("sdRanges", ()):
            ranges.append((int(span.get("start", "0"), 16), int(span.get("end", "FFFFFF"), 16)))
    except (AttributeError, TypeError, ValueError):
        # In a plain Snssai, `sdRanges` is an unknown member that no schema has checked.
        return ranges[:1]
    return ranges


def require_http_uri(uri: str, at: str) -> None:
    """Refuses a mandatory callback that could never be dialled. `at` is its JSON Pointer."""
    try:
        parts = urlsplit(uri)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    # urlsplit does not complain about white space and control characters.
    if not usable or not uri.isprintable() or " " in uri:
        detail = f"{quoted(uri)} is not an absolute http or https URI"
        raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail, at)
