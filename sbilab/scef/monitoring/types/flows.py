"""Reads a flow description: an IPFilterRule (RFC 6733 clause 4.3.1) as TS 29.214 limits it."""

from dataclasses import dataclass
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network

from sbilab.common.filter_rules import RuleEnd, split_rule
from sbilab.network.model import PROTOCOL_NUMBERS, Addresses, Communication, Endpoint

_HIGHEST_PORT = 65535
_HIGHEST_PROTOCOL = 255


@dataclass(frozen=True, slots=True)
class _End:
    network: IPv4Network | IPv6Network | None  # None for `any` and for `assigned`
    is_the_ue: bool
    ports: tuple[range, ...]

    @property
    def has_prefix(self) -> bool:
        return self.network is not None and self.network.prefixlen > 0

    @property
    def is_anywhere(self) -> bool:
        return not (self.has_prefix or self.is_the_ue)

    def has(self, addresses: Addresses) -> bool:
        given = filter(None, (addresses.get("ipv4Addr"), addresses.get("ipv6Addr")))
        return self.network is None or any(ip_address(one) in self.network for one in given)

    def is_at(self, endpoint: Endpoint) -> bool:
        on_port = not self.ports or any(endpoint.get("portNumber", -1) in r for r in self.ports)
        return on_port and not self.is_the_ue and self.has(endpoint)


@dataclass(frozen=True, slots=True)
class Flow:
    protocol: str | None  # its number; None for `ip`
    ends: tuple[_End, _End]

    def carries(self, ue: Addresses, traffic: Communication) -> bool:
        """Traffic goes both ways, and has no port at the UE. Without a protocol, it fits any."""
        protocol = PROTOCOL_NUMBERS.get(traffic.get("protocol", ""))
        if protocol and self.protocol and protocol != self.protocol:
            return False
        destination = traffic.get("destination", {})
        for far, near in self.ends, self.ends[::-1]:
            # In "from any 443 to any", the port is taken to be the destination's.
            misread = near.ports and not far.ports and near.is_anywhere and not far.has_prefix
            if far.is_at(destination) and near.has(ue) and not misread:
                return True
        return False


def parse_flow(text: str) -> Flow | None:
    rule = split_rule(text)
    if rule is None:
        return None
    try:
        return Flow(_protocol(rule.protocol), (_end(rule.source), _end(rule.destination)))
    except ValueError:
        return None


def _protocol(text: str) -> str | None:
    if text == "ip":
        return None
    if int(text) > _HIGHEST_PROTOCOL:
        raise ValueError(text)
    return str(int(text))


def _end(end: RuleEnd) -> _End:
    address, ports = end
    network = None if address in ("any", "assigned") else ip_network(address, strict=False)
    if not all(one and one[-1] <= _HIGHEST_PORT for one in ports):
        raise ValueError(ports)
    return _End(network, address == "assigned", ports)
