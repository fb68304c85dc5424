"""Which cells an area covers, and whether a UE is inside it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from sbilab.generated.monitoring_event import CivicAddress, Ecgi, GlobalRanNodeId, Ncgi, Tai
from sbilab.network.identifiers import plmn_text
from sbilab.network.model import Cell, Ue, Whereabouts, whereabouts
from sbilab.network.topology.geometry import GadShape, gad_shape
from sbilab.runtime.store.collection import Collection

Cells = Collection[Cell]

# These describe the address itself, not the place (TS 29.572 clause 6.1.6.2.14).
_ADDRESS_METADATA = {"usageRules", "method", "providedBy"}


def _by_id(cells: Cells, cell_id: str) -> list[str]:
    return [cell_id.lower()] if cell_id.lower() in cells else []


def _by_ncgi(cells: Cells, ncgi: Ncgi) -> list[str]:
    return _by_id(cells, plmn_text(ncgi["plmnId"]) + ncgi["nrCellId"])


def _by_ecgi(cells: Cells, ecgi: Ecgi) -> list[str]:
    return _by_id(cells, plmn_text(ecgi["plmnId"]) + ecgi["eutraCellId"])


def _by_tracking_area(cells: Cells, text: str) -> list[str]:
    return cells.keys(f"tac:{text.lower()}")


def _by_tai(cells: Cells, tai: Tai) -> list[str]:
    return _by_tracking_area(cells, plmn_text(tai["plmnId"]) + tai["tac"])


def _by_base_station(cells: Cells, text: str) -> list[str]:
    return cells.keys(f"gnb:{text.lower()}") + cells.keys(f"enb:{text.lower()}")


def _by_ran_node(cells: Cells, node: GlobalRanNodeId) -> list[str]:
    plmn = plmn_text(node["plmnId"])
    if "gNbId" in node:
        return cells.keys(f"gnb:{plmn}{node['gNbId']['gNBValue'].lower()}")
    enb = node.get("eNbId") or node.get("ngeNbId")  # such as MacroeNB-00001
    return cells.keys(f"enb:{plmn}{enb.rpartition('-')[2].lower()}") if enb else []


def _by_civic_address(cells: Cells, address: CivicAddress) -> list[str]:
    wanted = _address_parts(address)
    places = ((cell["id"], _address_parts(cell.get("civicAddress", {}))) for cell in cells.values())
    return [cell_id for cell_id, place in places if wanted and wanted <= place]


def _address_parts(address: CivicAddress) -> set[tuple[str, str]]:
    parts = address.items()
    return {(name, str(text).casefold()) for name, text in parts if name not in _ADDRESS_METADATA}


def _no_cells(cells: Cells, part: object) -> list[str]:
    return []


# The members of LocationArea and LocationArea5G (TS 29.122), NetworkAreaInfo (TS 29.554) and
# GeographicalArea (TS 29.522) that name cells. Only 2G and 3G have routing areas.
_CELL_LOOKUPS: Mapping[str, Callable[[Cells, Any], list[str]]] = {
    "cellIds": _by_id,
    "ncgis": _by_ncgi,
    "trackingAreaIds": _by_tracking_area,
    "tais": _by_tai,
    "enodeBIds": _by_base_station,
    "gRanNodeIds": _by_ran_node,
    "civicAddresses": _by_civic_address,
    "civicAddress": _by_civic_address,
    "ecgis": _by_ecgi,
    "routingAreaIds": _no_cells,
}
_SHAPE_MEMBERS = ("geographicAreas", "shapes")
_NESTED_AREA = "nwAreaInfo"


class Area:
    """The union of some areas. It is resolved against the present cells, so do not keep it.

    One reader serves the areas of every API, so it goes by member names and not by type.
    tests/network/test_tables.py holds those names against the documents.
    """

    def __init__(self, cells: Cells, documents: Iterable[Mapping[str, Any]]) -> None:
        self._cells = cells
        self._cells_by_part: dict[str, list[str]] = {}
        self._shapes: list[tuple[str, GadShape]] = []
        for document in documents:
            for place, member, part in _parts(document):
                self._add(place, member, part)
        self._whole_cells = {cell for named in self._cells_by_part.values() for cell in named}

    @property
    def has_shapes(self) -> bool:
        return bool(self._shapes)

    @cached_property
    def cells(self) -> frozenset[str]:
        """The cells that it names, and those whose coverage one of its shapes overlaps."""
        return frozenset(
            self._whole_cells.union(*(self._cells_under(shape) for _, shape in self._shapes))
        )

    @property
    def unknown_parts(self) -> list[str]:
        """The JSON Pointers of the parts that match no cell."""
        nowhere = [place for place, shape in self._shapes if not self._cells_under(shape)]
        return self.void_parts + nowhere

    @property
    def void_parts(self) -> list[str]:
        """Those of `unknown_parts` that can hold no UE either, as they are no shape with extent."""
        return [place for place, named in self._cells_by_part.items() if not named]

    def contains(self, ue: Ue) -> bool:
        """Whether the UE is inside. A UE without a position counts as at the centre of its cell."""
        return self.holds(whereabouts(ue))

    def holds(self, known: Whereabouts) -> bool:
        if known["cell"] in self._whole_cells:
            return True
        if not self._shapes:
            return False
        position = known.get("position")
        if position is None:
            cell = self._cells.get(known["cell"])
            position = cell.get("position") if cell else None
        return position is not None and any(shape.reaches(position) for _, shape in self._shapes)

    def _add(self, place: str, member: str, part: Any) -> None:
        named = []
        if member in _CELL_LOOKUPS:
            try:
                named = _CELL_LOOKUPS[member](self._cells, part)
            except (AttributeError, KeyError, TypeError):
                # A member that belongs to another kind of area was not validated, and may be junk.
                named = []
        elif shape := gad_shape(part):
            if shape.has_extent:
                self._shapes.append((place, shape))
                return
            named = self._cells_under(shape)  # a point stands for the cells that cover it
        self._cells_by_part.setdefault(place, []).extend(named)

    @cached_property
    def _positioned_cells(self) -> list[Cell]:
        return [cell for cell in self._cells.values() if "position" in cell]

    def _cells_under(self, shape: GadShape) -> list[str]:
        return [
            c["id"] for c in self._positioned_cells if shape.reaches(c["position"], c["radius"])
        ]


def _parts(document: Mapping[str, Any], at: str = "") -> Iterator[tuple[str, str, Any]]:
    """Each cell, tracking area, address or shape, with its JSON Pointer and its member's name."""
    for member, value in document.items():
        if member == _NESTED_AREA and isinstance(value, dict):
            yield from _parts(value, f"{at}/{member}")
        elif member not in _CELL_LOOKUPS and member not in _SHAPE_MEMBERS:
            continue
        elif isinstance(value, list):
            yield from ((f"{at}/{member}/{i}", member, part) for i, part in enumerate(value))
        else:
            yield f"{at}/{member}", member, value
