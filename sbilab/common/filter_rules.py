"""The grammar of an IPFilterRule (RFC 6733 clause 4.3.1), as TS 29.214 clause 5.3.8 limits it."""

import re
from typing import NamedTuple

_HIGHEST_PORT = 65535
_PORTS = r"[0-9]{1,5}(?:-[0-9]{1,5})?(?:,[0-9]{1,5}(?:-[0-9]{1,5})?)*"
_END = rf"(\S+)(?: ({_PORTS}))?"
_RULE = re.compile(rf"permit (in|out) (ip|[0-9]{{1,3}}) from {_END} to {_END}")


class RuleEnd(NamedTuple):
    address: str  # `any`, `assigned`, or text that ought to be an address or a prefix
    ports: tuple[range, ...]  # none stands for all


class FilterRule(NamedTuple):
    direction: str
    protocol: str
    source: RuleEnd
    destination: RuleEnd


def split_rule(text: str) -> FilterRule | None:
    """None if it has another form or an impossible port. The addresses are not checked."""
    if (rule := _RULE.fullmatch(" ".join(text.split()))) is None:
        return None
    source, destination = _end(rule[3], rule[4]), _end(rule[5], rule[6])
    if not all(span and span[-1] <= _HIGHEST_PORT for span in source.ports + destination.ports):
        return None
    return FilterRule(rule[1], rule[2], source, destination)


def _end(address: str, ports: str | None) -> RuleEnd:
    spans = [span.split("-") for span in ports.split(",")] if ports else []
    return RuleEnd(address, tuple(range(int(span[0]), int(span[-1]) + 1) for span in spans))
