"""What an info says that breaks its table in TS 29.510 clause 6.1.6.2, but not its schema."""

from collections.abc import Iterable, Iterator, Mapping
from string import hexdigits
from typing import Any, NamedTuple

from sbilab.common.refusal import Cause, Refusal, pointer
from sbilab.nrf.profile import addresses, ranges
from sbilab.nrf.profile.infos import Info
from sbilab.nrf.profile.services import Path
from sbilab.runtime.findings import RequestFindings

_CLAUSE = "TS 29.510 clause 6.1.6.2"
# Their items have other members than `start`, `end` and `pattern`, or other rules for them.
_OTHER_RANGES = (
    "taiRangeList",
    "lomTaiRangeList",
    "2g3gLocationAreaRangeList",
    "sdRanges",
    "portRangeList",
)

Infos = Iterable[tuple[Path, Info]]


class _Flaw(NamedTuple):
    detail: str
    path: Path
    # A range that is merely empty breaks no rule.
    is_breach: bool = True


def report_flaws(findings: RequestFindings, infos: Infos, earlier: Infos = ()) -> None:
    """Leaves out the flaws of `earlier`, so that a patch answers only for those that it adds."""
    flaws = [flaw for path, info in infos for flaw in _flaws(info, path)]
    known = {flaw for path, info in earlier for flaw in _flaws(info, path)} if flaws else set()
    params: dict[tuple[str, bool], list[str]] = {}
    for flaw in flaws:
        if flaw not in known:
            params.setdefault((flaw.detail, flaw.is_breach), []).append(pointer(*flaw.path))
    for (detail, is_breach), each in params.items():
        if is_breach:
            findings.tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, *each, clause=_CLAUSE))
        else:
            findings.note(detail, *each)


def _flaws(info: Mapping[str, Any], path: Path) -> Iterator[_Flaw]:
    """An older store can have anything in a member, so each value's type is tested."""
    features, sucis = info.get("supportedPfcpFeatures"), info.get("suciInfos")
    if isinstance(features, str) and not set(features).issubset(hexdigits):
        detail = "it has to be hexadecimal, or no search by PFCP features can rely on it"
        yield _Flaw(detail, (*path, "supportedPfcpFeatures"))
    has_indicators = isinstance(sucis, list) and any(
        isinstance(one, dict) and "routingInds" in one for one in sucis
    )
    if has_indicators and "routingIndicators" not in info:
        detail = "routingInds need routingIndicators too, without which the NF serves them all"
        yield _Flaw(detail, (*path, "routingIndicators"))
    yield from _range_flaws(info, path)


def _range_flaws(holder: object, path: Path) -> Iterator[_Flaw]:
    if isinstance(holder, list):
        for index, item in enumerate(holder):
            yield from _range_flaws(item, (*path, index))
    elif isinstance(holder, dict):
        for name, value in holder.items():
            if name.endswith(("Ranges", "RangeList")) and name not in _OTHER_RANGES:
                for at, range_ in _ranges_in(value, (*path, name)):
                    yield from _flaws_of_range(name, range_, at)
            elif isinstance(value, dict | list) and not name.startswith("vendorSpecific"):
                yield from _range_flaws(value, (*path, name))


def _ranges_in(value: object, path: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    """They are in a list, in a map, or in a map of lists."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(item, dict):
                yield (*path, key), item
            else:
                yield from _ranges_in(item, (*path, key))


def _flaws_of_range(name: str, range_: Mapping[str, Any], path: Path) -> Iterator[_Flaw]:
    if name == "sharedDataIdRanges":
        if "pattern" not in range_:
            yield _Flaw("it has no pattern, so it holds nothing", path, is_breach=False)
        return
    ends = ("mbsServiceIdStart", "mbsServiceIdEnd") if name == "tmgiRangeList" else ("start", "end")
    start, end = map(range_.get, ends)
    if not (isinstance(start, str) and isinstance(end, str)):
        if _is_of_addresses(name):
            yield _Flaw("a range of addresses needs start and end; a missing one is open", path)
        elif "pattern" not in range_:
            yield _Flaw("a range needs start and end, or a pattern; this one holds nothing", path)
    elif "pattern" in range_ and not _is_of_addresses(name):
        yield _Flaw("a range has either start and end or a pattern; the pattern is ignored", path)
    elif _is_reversed(name, start, end):
        yield _Flaw("the range ends before it starts, so it holds nothing", path, is_breach=False)


def _is_of_addresses(name: str) -> bool:
    return "ipv" in name.lower()


def _is_reversed(name: str, start: str, end: str) -> bool:
    if _is_of_addresses(name):
        return addresses.is_after(start, end)
    if "plmn" in name.lower():
        return start > end
    # An internal group id is several numbers with hyphens between them.
    return [*map(ranges.magnitude, start.split("-"))] > [*map(ranges.magnitude, end.split("-"))]
