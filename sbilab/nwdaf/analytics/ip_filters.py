"""Holds a communication against an IPFilterRule (RFC 6733 clause 4.3.1, TS 29.214 clause 5.3.8)."""

from dataclasses import dataclass
from functools import lru_cache
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network

from sbilab.common.filter_rules import split_rule
from sbilab.nwdaf.analytics.flows import PROTOCOL_NUMBERS, server_address
from sbilab.nwdaf.history.samples import Flow

_Network = IPv4Network | IPv6Network


@dataclass(frozen=True)
class FlowFilter:
    """None and the empty tuple stand for any."""

    protocol: str | None
    server: _Network | None
    ports: tuple[range, ...]  # of the server
    ue: _Network | None
    ue_ports: tuple[range, ...]  # Traffic has no port at the UE, so they are not compared.

    def matches(self, flow: Flow) -> bool:
        port, own = flow.get("destination", {}).get("portNumber"), flow.get("ueAddresses")
        return (
            self.protocol in (None, PROTOCOL_NUMBERS.get(flow.get("protocol", "")))
            and _holds(self.server, server_address(flow))
            and (not self.ports or (port is not None and any(port in one for one in self.ports)))
            and (own is None or _holds(self.ue, *own))
        )


@lru_cache(maxsize=1024)
def flow_filter(rule: str) -> FlowFilter | None:
    """None if the rule cannot be read."""
    if (parts := split_rule(rule)) is None:
        return None
    direction, protocol, source, destination = parts
    # "out" is towards the UE. A rule that has the UE as its source is read the other way round.
    to_the_ue = direction == "out" or destination.address == "assigned"
    from_server = to_the_ue and source.address != "assigned"
    server, ue = (source, destination) if from_server else (destination, source)
    try:
        far = None if server.address == "any" else ip_network(server.address, strict=False)
        near = None if ue.address in ("any", "assigned") else ip_network(ue.address, strict=False)
    except ValueError:
        return None
    number = None if protocol == "ip" else str(int(protocol))
    return FlowFilter(number, far, server.ports, near, ue.ports)


def _holds(network: _Network | None, *addresses: str | None) -> bool:
    return network is None or any(one and ip_address(one) in network for one in addresses)
