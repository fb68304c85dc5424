"""The address rule: which hosts and ports the lab may send requests to."""

import re
from collections.abc import Sequence
from ipaddress import (
    IPv4Address,
    IPv4Network,
    IPv6Address,
    IPv6Network,
    ip_address,
    ip_network,
)
from typing import NamedTuple

Address = IPv4Address | IPv6Address

LOCALHOST = (ip_address("127.0.0.1"), ip_address("::1"))
# The clouds' metadata services that are not link-local.
_METADATA = frozenset(map(ip_address, ("100.100.100.200", "168.63.129.16", "192.0.0.192"))) | {
    ip_address("fd20:ce::254")
}
_AMAZON_METADATA = IPv6Network("fd00:ec2::/32")
_NAT64 = IPv6Network("64:ff9b::/96")
_WITH_PORT = re.compile(r"(?:\[(.+)\]|([^:]+)):([0-9]{1,5})")
_HOST_NAME = re.compile(r"(?:[a-z0-9_-]+\.)*[a-z_][a-z0-9_-]*|[a-z0-9_-]*[a-z_-][a-z0-9_-]*")


class AllowedDestination(NamedTuple):
    target: IPv4Network | IPv6Network | str
    port: int | None


def parse_destination(text: str) -> AllowedDestination:
    """Reads one item of --allow-callbacks: a host, address or CIDR, with an optional port."""
    host, port = text.strip().lower(), None
    if match := _WITH_PORT.fullmatch(host):
        host, port = match[1] or match[2], int(match[3])
    if port is None or 0 < port < 65536:
        try:
            return AllowedDestination(ip_network(host.strip("[]"), strict=False), port)
        except ValueError:
            if _HOST_NAME.fullmatch(host := host.removesuffix(".")):
                return AllowedDestination(host, port)
    raise ValueError(f"{text!r} is not a host, an address or a CIDR, with an optional :port")


def as_address(host: str) -> Address | None:
    try:
        return ip_address(host.strip("[]"))
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    address = as_address(host)
    return (
        host.lower() == "localhost"
        if address is None
        else _without_ipv4_mapping(address).is_loopback
    )


class AddressRule:
    """Applies --allow-callbacks.

    Without that setting, a lab that listens on loopback may dial only loopback. Any other lab may
    dial everything except link-local and cloud metadata addresses.
    """

    def __init__(self, allowed: Sequence[str] | None, *, listening_on: str) -> None:
        if allowed is None:
            local = is_loopback(listening_on)
            allowed = ("127.0.0.0/8", "::1") if local else ("0.0.0.0/0", "::/0")
        self._allowed = [parse_destination(text) for text in allowed]

    def may_look_up(self, name: str, port: int) -> bool:
        """A DNS query is traffic too, so it is allowed only if its result might be dialled."""
        return any(
            target == name if isinstance(target, str) else not target.is_loopback
            for target in self._targets(port)
        )

    def may_dial(self, address: Address, port: int, name: str | None = None) -> bool:
        """Whether we may connect. `name` is the host name that resolved to the address, if any."""
        address = _without_ipv4_mapping(address)
        if address.is_unspecified or address.is_multicast:
            return False
        targets = self._targets(port)
        networks = [net for net in targets if not isinstance(net, str) and address in net]
        if _is_link_local_or_metadata(address):
            # A wide range such as 0.0.0.0/0 does not allow these. They have to be listed.
            return any(_is_link_local_or_metadata(net.network_address) for net in networks)
        return bool(networks) or name in targets

    def _targets(self, port: int) -> list[IPv4Network | IPv6Network | str]:
        return [allowed.target for allowed in self._allowed if allowed.port in (None, port)]


def _without_ipv4_mapping(address: Address) -> Address:
    return address if isinstance(address, IPv4Address) else address.ipv4_mapped or address


def _is_link_local_or_metadata(address: Address) -> bool:
    if address in _NAT64:
        address = IPv4Address(address.packed[-4:])
    return address.is_link_local or address in _METADATA or address in _AMAZON_METADATA
