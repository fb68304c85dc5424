"""Ranges of identities and tracking areas (TS 29.510 clauses 6.1.6.2.9, .10, .27 and .28)."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import TypeAlias, TypedDict

from sbilab.common.patterns import fullmatch
from sbilab.generated.nf_management import IdentityRange, TacRange, Tai, TaiRange
from sbilab.nrf.profile import patterns
from sbilab.nrf.profile.identifiers import network_key

# In an index term, this value means that the NF may serve anything.
ANY = "*"

# How many of a range's first numbers are tried against a pattern, and how long they may be.
_SAMPLES = 256
_LONGEST_SAMPLE = 32
_NUMBERED = re.compile(r"(?:imsi|msisdn)-([0-9]+)")

# A TacRange has the same members, so mypy accepts it wherever a Range is wanted.
Range: TypeAlias = IdentityRange
# The magnitudes of the first and the last number of a range.
Bounds = tuple[tuple[int, str], tuple[int, str]]


class Area(TypedDict, total=False):
    """The members in which an info or a subscription condition names its tracking areas."""

    taiList: list[Tai]
    taiRangeList: list[TaiRange]


def _magnitude(digits: str) -> tuple[int, str]:
    """A sort key for decimal or hex digits. A client's number may be too long for int()."""
    significant = digits.lower().lstrip("0")
    return len(significant), significant


def _bounds(range_: Range) -> Bounds | None:
    if "start" in range_ and "end" in range_:
        return _magnitude(range_["start"]), _magnitude(range_["end"])
    return None


def _contains(range_: Range, digits: str | None, spellings: Iterable[str]) -> bool:
    """Bounds are compared with the digits, and a pattern with each spelling of the value."""
    if bounds := _bounds(range_):
        return digits is not None and bounds[0] <= _magnitude(digits) <= bounds[1]
    return "pattern" in range_ and any(fullmatch(range_["pattern"], text) for text in spellings)


def digits_of(identity: str) -> str | None:
    """The number in an IMSI-based SUPI or an MSISDN-based GPSI."""
    numbered = _NUMBERED.fullmatch(identity)
    return numbered[1] if numbered else None


def serves_identity(ranges: Sequence[Range] | None, identity: str) -> bool:
    digits = digits_of(identity)
    return ranges is None or any(_contains(range_, digits, [identity]) for range_ in ranges)


def _contains_tac(range_: TacRange, tac: str) -> bool:
    if "pattern" in range_:
        range_ = {**range_, "pattern": patterns.lower_case(range_["pattern"])}
    return _contains(range_, tac, [tac.lower()])


def _contains_msisdn(range_: Range, digits: str) -> bool:
    return _contains(range_, digits, [digits, f"msisdn-{digits}"])


def _overlap(one: Range, other: Range, base: int, contains: Callable[[Range, str], bool]) -> bool:
    """Whether two ranges share a value. If one is a pattern, some overlaps are missed."""
    bounds, other_bounds = _bounds(one), _bounds(other)
    if bounds and other_bounds:
        return max(bounds[0], other_bounds[0]) <= min(bounds[1], other_bounds[1])
    if not all(_bounds(range_) or "pattern" in range_ for range_ in (one, other)):
        return False  # Before Release 18, the schema allows a range with no members.
    if not bounds and not other_bounds:
        return patterns.overlap(
            one["pattern"],
            other["pattern"],
            lambda pattern, text: contains({"pattern": pattern}, text),
        )
    numbers, pattern = (one, other) if bounds else (other, one)
    return any(contains(pattern, value) for value in _samples(numbers, pattern["pattern"], base))


def _samples(numbers: Range, pattern: str, base: int) -> list[str]:
    """Those of a range's numbers that are worth trying against a pattern."""
    start, end = numbers["start"], numbers["end"]
    if max(len(start), len(end)) > _LONGEST_SAMPLE:
        return []
    values = range(int(start, base), int(end, base) + 1)
    tried = [*values[:_SAMPLES], *values[-1:]]
    for example in patterns.examples(pattern):
        with suppress(ValueError):
            tried.append(int(example.removeprefix("msisdn-").ljust(len(start), "0"), base))
    form = f"0{len(start)}{'x' if base == 16 else 'd'}"
    return [format(value, form) for value in tried if value in values]


def serves_identity_ranges(served: Sequence[Range] | None, wanted: Sequence[Range]) -> bool:
    return served is None or any(
        _overlap(one, other, 10, _contains_msisdn) for one in served for other in wanted
    )


def _network_of(tai_or_range: Tai | TaiRange) -> str:
    return network_key(tai_or_range["plmnId"], tai_or_range.get("nid"))


def tac_ranges(area: Area) -> list[tuple[str, TacRange]]:
    """`taiList` and `taiRangeList` together, as TAC ranges with their networks."""
    singles: list[tuple[str, TacRange]] = [
        (_network_of(tai), {"start": tai["tac"], "end": tai["tac"]})
        for tai in area.get("taiList", ())
    ]
    return singles + [
        (_network_of(tai_range), tac_range)
        for tai_range in area.get("taiRangeList", ())
        for tac_range in tai_range["tacRangeList"]
    ]


def serves_area(info: Area, wanted: Area) -> bool:
    """Whether the info shares a TAI with `wanted`. An info that names no area serves all."""
    served = tac_ranges(info)
    return not served or any(
        network == other_network and _overlap(one, other, 16, _contains_tac)
        for other_network, other in tac_ranges(wanted)
        for network, one in served
    )


def range_prefix(range_: Range) -> str:
    """The index value of a range: the length of its numbers, and the digits they begin with."""
    bounds = _bounds(range_)
    if bounds is None or bounds[0][0] != bounds[1][0]:
        return ANY
    (length, start), (_, end) = bounds
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(start, end, strict=True))
    return f"{length}/{''.join(digit for digit, _ in shared)[:_LONGEST_SAMPLE]}"


def number_prefixes(digits: str | None) -> list[str]:
    """Each index value that a range which contains this number could have."""
    if digits is None:
        return []
    length, significant = _magnitude(digits)
    return [f"{length}/{significant[:end]}" for end in range(min(length, _LONGEST_SAMPLE) + 1)]
