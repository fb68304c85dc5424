"""Comparing S-NSSAIs (TS 29.571 clauses 5.4.4.2 and 5.4.5.1)."""

from collections.abc import Mapping
from typing import Any

_NO_SD = 0xFFFFFF


def snssai_key(snssai: Mapping[str, Any]) -> str:
    """One spelling for each slice: `1` or `1-00000a`."""
    sd = _sd(snssai)
    return str(snssai["sst"]) if sd == _NO_SD else f"{snssai['sst']}-{sd:06x}"


def snssais_overlap(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Whether two Snssai or ExtSnssai values have a slice in common."""
    return one["sst"] == other["sst"] and any(
        max(low, other_low) <= min(high, other_high)
        for low, high in _sd_ranges(one)
        for other_low, other_high in _sd_ranges(other)
    )


def _sd(snssai: Mapping[str, Any]) -> int:
    return int(snssai.get("sd", "FFFFFF"), 16)


def _sd_ranges(snssai: Mapping[str, Any]) -> list[tuple[int, int]]:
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
