"""The cells of the network: their defaults, and which one serves a position."""

from typing import Any, cast

from sbilab.common.refusal import quoted
from sbilab.network.events import CellChanged
from sbilab.network.identifiers import NCI_DIGITS
from sbilab.network.model import Cell, Position
from sbilab.network.refusals import conflict, invalid
from sbilab.network.resources import Resources
from sbilab.network.topology.geometry import distance


class Cells(Resources[Cell]):
    noun, schema_name, key_member = "cell", "Cell", "id"

    def key(self, text: str) -> str:
        return text.lower()

    def serving(self, position: Position | None) -> str:
        """The cell of a UE that names none: the nearest to its position, or else the first."""
        if position is None:
            for first in self.documents.keys(limit=1):
                return first
            raise invalid("a UE needs a cell, and the network has none", "cell")
        placed = [cell for cell in self.all() if "position" in cell]
        if not placed:
            raise invalid("no cell has a position, so the UE must name its cell", "position")
        return min(placed, key=lambda cell: distance(cell["position"], position))["id"]

    def _write(self, old: Cell | None, given: dict[str, Any]) -> Cell:
        defaults = {"radius": 500, "congestion": 0, "active": True, "oam": {}}
        # A gNB id is the leading bits of the identities of its cells.
        gnb = given.get("gnb", given["id"][-NCI_DIGITS:][:6])
        ids = {"id": given["id"], "tac": given.get("tac", "000001").lower(), "gnb": gnb.lower()}
        new = cast(Cell, ids | defaults | given | ids)
        if new != old:
            self.documents.put(new["id"], new)
            self._state.publish(CellChanged(old, new))
        return new

    def _remove(self, old: Cell) -> None:
        for term, verb in ("cell", "is"), ("lastSeen", "was last seen"):
            for ue in self._state.ues.keys(f"{term}:{old['id']}", limit=1):
                raise conflict(f"UE {quoted(ue)} {verb} in cell {old['id']}; move or delete it")
        self._state.publish(CellChanged(old, None))
