"""Which addresses the lab may dial."""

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


class Entry(NamedTuple):
    target: IPv4Network | IPv6Network | str
    port: int | None


def parse_entry(text: str) -> Entry:
    """One item of --allow-callbacks: a host, an address or a CIDR, with an optional port."""
    host, port = text.strip().lower(), None
    if match := _WITH_PORT.fullmatch(host):
        host, port = match[1] or match[2], int(match[3])
    if port is None or 0 < port < 65536:
        try:
            return Entry(ip_network(host.strip("[]"), strict=False), port)
        except ValueError:
            if _HOST_NAME.fullmatch(host := host.removesuffix(".")):
                return Entry(host, port)
    raise ValueError(f"{text!r} is not a host, an address or a CIDR, with an optional :port")


def as_address(host: str) -> Address | None:
    try:
        return ip_address(host.strip("[]"))
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    address = as_address(host)
    return host.lower() == "localhost" if address is None else _unwrapped(address).is_loopback


class AddressRule:
    """Loopback only, unless the lab listens elsewhere or a list says otherwise."""

    def __init__(self, allowed: Sequence[str] | None, *, listening_on: str) -> None:
        if allowed is None:
            local = is_loopback(listening_on)
            allowed = ("127.0.0.0/8", "::1") if local else ("0.0.0.0/0", "::/0")
        self._entries = [parse_entry(text) for text in allowed]

    def may_look_up(self, name: str, port: int) -> bool:
        """A lookup is traffic too, so it is made only where its result could be dialled."""
        return any(
            target == name if isinstance(target, str) else not target.is_loopback
            for target in self._targets(port)
        )

    def may_dial(self, address: Address, port: int, name: str | None = None) -> bool:
        """`name` is the host name that gave this address, if any."""
        address = _unwrapped(address)
        if address.is_unspecified or address.is_multicast:
            return False
        targets = self._targets(port)
        networks = [net for net in targets if not isinstance(net, str) and address in net]
        if _is_guarded(address):
            # Only an entry that is itself such an address or range opens these.
            return any(_is_guarded(net.network_address) for net in networks)
        return bool(networks) or name in targets

    def _targets(self, port: int) -> list[IPv4Network | IPv6Network | str]:
        return [entry.target for entry in self._entries if entry.port in (None, port)]


def _unwrapped(address: Address) -> Address:
    return address if isinstance(address, IPv4Address) else address.ipv4_mapped or address


def _is_guarded(address: Address) -> bool:
    if address in _NAT64:
        address = IPv4Address(address.packed[-4:])
    return address.is_link_local or address in _METADATA or address in _AMAZON_METADATA
