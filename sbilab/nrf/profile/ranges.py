"""Ranges of identities and tracking areas (TS 29.510 clauses 6.1.6.2.9, .10, .27 and .28)."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import takewhile

from sbilab.common.patterns import fullmatch
from sbilab.nrf.profile import patterns
from sbilab.nrf.profile.profiles import Json, network_key

ANY = "*"

# How many of a range's first numbers are tried against a pattern, and how long they may be.
_SAMPLES = 256
_LONGEST_SAMPLE = 32
_NUMBERED = re.compile(r"(?:imsi|msisdn)-([0-9]+)")

Span = tuple[tuple[int, str], tuple[int, str]]


def _magnitude(digits: str) -> tuple[int, str]:
    """Orders decimal or hex digits by value. A client's number may be too long for int()."""
    significant = digits.lower().lstrip("0")
    return len(significant), significant


def _span(range_: Json) -> Span | None:
    if "start" in range_ and "end" in range_:
        return _magnitude(range_["start"]), _magnitude(range_["end"])
    return None


def _holds(range_: Json, digits: str | None, spellings: Iterable[str]) -> bool:
    if span := _span(range_):
        return digits is not None and span[0] <= _magnitude(digits) <= span[1]
    return "pattern" in range_ and any(fullmatch(range_["pattern"], text) for text in spellings)


def digits_of(identity: str) -> str | None:
    """The number in an IMSI-based SUPI or an MSISDN-based GPSI."""
    numbered = _NUMBERED.fullmatch(identity)
    return numbered[1] if numbered else None


def serves_identity(ranges: Sequence[Json] | None, identity: str) -> bool:
    digits = digits_of(identity)
    return ranges is None or any(_holds(range_, digits, [identity]) for range_ in ranges)


def _holds_tac(range_: Json, tac: str) -> bool:
    if "pattern" in range_:
        range_ = {**range_, "pattern": patterns.lower_case(range_["pattern"])}
    return _holds(range_, tac, [tac.lower()])


def _holds_msisdn(range_: Json, digits: str) -> bool:
    return _holds(range_, digits, [digits, f"msisdn-{digits}"])


def _overlap(one: Json, other: Json, base: int, holds: Callable[[Json, str], bool]) -> bool:
    span, other_span = _span(one), _span(other)
    if span and other_span:
        return max(span[0], other_span[0]) <= min(span[1], other_span[1])
    if not all(_span(range_) or "pattern" in range_ for range_ in (one, other)):
        return False  # before Release 18, the schema admits a range that says nothing
    if not span and not other_span:
        return patterns.overlap(
            one["pattern"],
            other["pattern"],
            lambda pattern, text: holds({"pattern": pattern}, text),
        )
    numbers, pattern = (one, other) if span else (other, one)
    return any(holds(pattern, value) for value in _samples(numbers, pattern["pattern"], base))


def _samples(numbers: Json, pattern: str, base: int) -> list[str]:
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


def serves_identity_ranges(served: Sequence[Json] | None, wanted: Sequence[Json]) -> bool:
    return served is None or any(
        _overlap(one, other, 10, _holds_msisdn) for one in served for other in wanted
    )


def tai_network(tai_or_range: Json) -> str:
    return network_key(tai_or_range["plmnId"], tai_or_range.get("nid"))


def tac_ranges(holder: Json) -> list[tuple[str, Json]]:
    """`taiList` and `taiRangeList` together, as TAC ranges with their networks."""
    return [
        (tai_network(tai), {"start": tai["tac"], "end": tai["tac"]})
        for tai in holder.get("taiList", ())
    ] + [
        (tai_network(tai_range), tac_range)
        for tai_range in holder.get("taiRangeList", ())
        for tac_range in tai_range["tacRangeList"]
    ]


def serves_area(info: Json, wanted: Json) -> bool:
    """Whether the info shares a TAI with `wanted`. An info that names no area serves all."""
    served = tac_ranges(info)
    return not served or any(
        network == other_network and _overlap(one, other, 16, _holds_tac)
        for other_network, other in tac_ranges(wanted)
        for network, one in served
    )


def range_prefix(range_: Json) -> str:
    """For the index: what all the numbers of a range begin with."""
    span = _span(range_)
    if span is None or span[0][0] != span[1][0]:
        return ANY
    (length, start), (_, end) = span
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(start, end, strict=True))
    return f"{length}/{''.join(digit for digit, _ in shared)[:_LONGEST_SAMPLE]}"


def number_prefixes(digits: str | None) -> list[str]:
    """For the index: the prefixes of every range that could hold the number."""
    if digits is None:
        return []
    length, significant = _magnitude(digits)
    return [f"{length}/{significant[:end]}" for end in range(min(length, _LONGEST_SAMPLE) + 1)]
