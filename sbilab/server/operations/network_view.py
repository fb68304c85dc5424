"""The simulated network as users' handlers and mocks read it."""

from typing import Any

from sbilab.common.times import format_time
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.network.ues.states import shown


class NetworkView:
    """`sbilab.sdk.Network` explains the methods."""

    def __init__(self, network: Network) -> None:
        self._network = network

    def ue(self, identity: str) -> dict[str, Any] | None:
        ue = find_ue(self._network, identity)
        return None if ue is None else describe_ue(ue)

    def ues(self, *, offset: int = 0, limit: int = 100) -> list[dict[str, Any]]:
        if offset < 0 or limit < 0:
            raise ValueError("offset and limit must not be negative")
        return list(
            map(describe_ue, self._network.ues.documents.values(offset=offset, limit=limit))
        )

    def sessions(self, identity: str) -> list[dict[str, Any]]:
        ue = find_ue(self._network, identity)
        return [dict(one) for one in self._network.sessions.of(ue["externalId"])] if ue else []

    def cell(self, cell_id: str) -> dict[str, Any] | None:
        cell = self._network.cells.get(cell_id)
        return None if cell is None else dict(cell)


def find_ue(network: Network, identity: str) -> Ue | None:
    """The UE that has this identifier or address, of whichever kind it is."""
    ues = network.ues
    for find in (ues.by_supi, ues.by_gpsi, ues.get, ues.by_msisdn, ues.by_address):
        if identity.isprintable() and (ue := find(identity)):
            return ue
    return None


def describe_ue(ue: Ue) -> dict[str, Any]:
    view = shown(ue)
    if "lastSeen" in view:
        view["lastSeen"]["time"] = format_time(view["lastSeen"]["time"])
    return view
