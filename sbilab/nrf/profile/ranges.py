"""Ranges of identities and tracking areas (TS 29.510 clauses 6.1.6.2.9, .10, .27 and .28)."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import TypeAlias, TypedDict

from sbilab.common.pattern_syntax import lower_case
from sbilab.common.patterns import fullmatch
from sbilab.generated.nf_management import IdentityRange, PlmnId, PlmnRange, TacRange, Tai, TaiRange
from sbilab.nrf.profile import patterns
from sbilab.nrf.profile.identifiers import network_key
from sbilab.nrf.profile.intervals import Intervals, once_per_object

# In an index term, this value means that the NF may serve anything.
ANY = "*"

# How many first numbers are tried against patterns, of one range and of all, and how long they are.
_SAMPLES, _MOST_SAMPLES = 256, 1024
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


def magnitude(digits: str) -> tuple[int, str]:
    """A sort key for decimal or hex digits. A client's number may be too long for int()."""
    significant = digits.lower().lstrip("0")
    return len(significant), significant


def _bounds(range_: Range) -> Bounds | None:
    if "start" in range_ and "end" in range_:
        return magnitude(range_["start"]), magnitude(range_["end"])
    return None


def contains(ranges: Iterable[Range], digits: str | None, *spellings: str) -> bool:
    """Bounds are compared with the digits, and a pattern with each spelling of the value."""
    number = None if digits is None else magnitude(digits)
    for range_ in ranges:
        if bounds := _bounds(range_):
            if number is not None and bounds[0] <= number <= bounds[1]:
                return True
        elif "pattern" in range_ and any(fullmatch(range_["pattern"], one) for one in spellings):
            return True
    return False


def digits_of(identity: str) -> str | None:
    """The number in an IMSI-based SUPI or an MSISDN-based GPSI."""
    numbered = _NUMBERED.fullmatch(identity)
    return numbered[1] if numbered else None


def serves_identity(ranges: Sequence[Range] | None, identity: str) -> bool:
    return ranges is None or contains(ranges, digits_of(identity), identity)


def serves_plmn(ranges: Sequence[PlmnRange] | None, plmn: PlmnId) -> bool:
    """Clause 6.1.6.2.34. An MNC of two digits and one of three are different networks."""
    text = plmn["mcc"] + plmn["mnc"]
    return ranges is None or any(
        len(text) in (len(one["start"]), len(one["end"])) and one["start"] <= text <= one["end"]
        if "start" in one and "end" in one
        else "pattern" in one and fullmatch(one["pattern"], text)
        for one in ranges
    )


class _RangeSet:
    """Ranges of MSISDNs in base 10, or of TACs in base 16."""

    def __init__(self, ranges: Sequence[Range], base: int) -> None:
        self._base = base
        # Before Release 18, the schema allows a range with no members.
        self._numbered = [one for one in ranges if _bounds(one)]
        self._intervals = Intervals(filter(None, map(_bounds, self._numbered)))
        written = (one["pattern"] for one in ranges if "pattern" in one and not _bounds(one))
        self._patterns = tuple(map(lower_case, written) if base == 16 else written)

    def overlaps(self, other: "_RangeSet") -> bool:
        """Whether they share a value. Where there are patterns, some overlaps are missed."""
        if any(other._intervals.overlap(*bounds) for bounds in self._intervals.merged):
            return True
        if not (self._patterns or other._patterns):
            return False
        return (
            not set(self._patterns).isdisjoint(other._patterns)
            or any(map(other._has, self._examples))
            or any(map(self._has, other._examples))
            or (bool(other._patterns) and any(map(other._matches, self._samples)))
            or (bool(self._patterns) and any(map(self._matches, other._samples)))
        )

    @cached_property
    def _matches(self) -> Callable[[str], bool]:
        matches = patterns.any_of(self._patterns)
        if self._base == 16:
            return matches
        return lambda digits: matches(digits) or matches(f"msisdn-{digits}")

    def _has(self, text: str) -> bool:
        number = magnitude(text)
        is_number = all(digit in "0123456789abcdef"[: self._base] for digit in text)
        return (is_number and self._intervals.overlap(number, number)) or self._matches(text)

    @cached_property
    def _examples(self) -> list[str]:
        """Values that its patterns match: the lowest of each alternative, also padded."""
        texts = (text for one in self._patterns for text in patterns.candidates(one))
        values = dict.fromkeys(text.removeprefix("msisdn-") for text in texts)
        found = [value for value in values if self._matches(value)]
        lengths = (4, 6) if self._base == 16 else range(5, 16)
        padded = (value.ljust(n, "0") for value in values for n in lengths if n > len(value))
        return [*found, *filter(self._matches, islice(padded, _MOST_SAMPLES))]

    @cached_property
    def _samples(self) -> list[str]:
        """The first numbers of each range, and its last."""
        each, samples = min(_SAMPLES, max(1, _MOST_SAMPLES // max(len(self._numbered), 1))), []
        for range_ in self._numbered:
            start, end = range_["start"], range_["end"]
            if max(len(start), len(end)) <= _LONGEST_SAMPLE:
                values = range(int(start, self._base), int(end, self._base) + 1)
                form = f"0{len(start)}{'x' if self._base == 16 else 'd'}"
                samples += [format(value, form) for value in (*values[:each], *values[-1:])]
        return samples


@once_per_object
def _identity_set(ranges: Sequence[Range]) -> _RangeSet:
    return _RangeSet(ranges, 10)


def serves_identity_ranges(served: Sequence[Range] | None, wanted: Sequence[Range]) -> bool:
    return served is None or _RangeSet(served, 10).overlaps(_identity_set(wanted))


def network_of(tai_or_range: Tai | TaiRange) -> str:
    return network_key(tai_or_range["plmnId"], tai_or_range.get("nid"))


def tac_ranges(area: Area) -> list[tuple[str, TacRange]]:
    """`taiList` and `taiRangeList` together, as TAC ranges with their networks."""
    singles: list[tuple[str, TacRange]] = [
        (network_of(tai), {"start": tai["tac"], "end": tai["tac"]})
        for tai in area.get("taiList", ())
    ]
    return singles + [
        (network_of(tai_range), tac_range)
        for tai_range in area.get("taiRangeList", ())
        for tac_range in tai_range["tacRangeList"]
    ]


def _tac_sets(area: Area) -> dict[str, _RangeSet]:
    by_network: dict[str, list[Range]] = {}
    for network, range_ in tac_ranges(area):
        by_network.setdefault(network, []).append(range_)
    return {network: _RangeSet(ranges, 16) for network, ranges in by_network.items()}


_wanted_tac_sets = once_per_object(_tac_sets)


def names_area(info: Area) -> bool:
    return bool(info.get("taiList") or info.get("taiRangeList"))


def networks_in(area: Area) -> Iterable[str]:
    return _wanted_tac_sets(area).keys()


def serves_area(info: Area, wanted: Area) -> bool:
    """Whether the info shares a TAI with `wanted`. An info that names no area serves all."""
    if not names_area(info):
        return True
    others = _wanted_tac_sets(wanted)
    served = _tac_sets(info).items()
    return any(network in others and tacs.overlaps(others[network]) for network, tacs in served)


def served_tais(info: Area, tais: Sequence[Tai]) -> list[Tai]:
    """Those of the TAIs that the info names."""
    sets = _tac_sets(info)
    return [
        tai for tai in tais if (tacs := sets.get(network_of(tai))) and tacs._has(tai["tac"].lower())
    ]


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
    length, significant = magnitude(digits)
    return [f"{length}/{significant[:end]}" for end in range(min(length, _LONGEST_SAMPLE) + 1)]
