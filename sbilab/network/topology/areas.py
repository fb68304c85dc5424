"""Which cells an area means, and whether a UE is inside it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from sbilab.network.identifiers import plmn_text
from sbilab.network.model import Cell, Ue, whereabouts
from sbilab.network.topology.geometry import Shape, shape_of
from sbilab.runtime.store.collection import Collection

Cells = Collection[Cell]

# These describe the address itself, not the place (TS 29.572 clause 6.1.6.2.14).
_NOT_OF_THE_PLACE = {"usageRules", "method", "providedBy"}


def _by_id(cells: Cells, cell_id: str) -> list[str]:
    return [cell_id.lower()] if cell_id.lower() in cells else []


def _by_ncgi(cells: Cells, ncgi: Mapping[str, Any]) -> list[str]:
    return _by_id(cells, plmn_text(ncgi["plmnId"]) + ncgi["nrCellId"])


def _by_tracking_area(cells: Cells, text: str) -> list[str]:
    return cells.keys(f"tac:{text.lower()}")


def _by_tai(cells: Cells, tai: Mapping[str, Any]) -> list[str]:
    return _by_tracking_area(cells, plmn_text(tai["plmnId"]) + tai["tac"])


def _by_gnb(cells: Cells, text: str) -> list[str]:
    return cells.keys(f"gnb:{text.lower()}")


def _by_ran_node(cells: Cells, node: Mapping[str, Any]) -> list[str]:
    if "gNbId" not in node:
        return []
    return _by_gnb(cells, plmn_text(node["plmnId"]) + node["gNbId"]["gNBValue"])


def _by_civic_address(cells: Cells, address: Mapping[str, Any]) -> list[str]:
    wanted = _folded(address)
    places = ((cell["id"], _folded(cell.get("civicAddress", {}))) for cell in cells.values())
    return [cell_id for cell_id, place in places if wanted and wanted <= place]


def _folded(address: Mapping[str, Any]) -> set[tuple[str, str]]:
    parts = address.items()
    return {(name, str(text).casefold()) for name, text in parts if name not in _NOT_OF_THE_PLACE}


def _none(cells: Cells, part: object) -> list[str]:
    return []


# The members of LocationArea and LocationArea5G (TS 29.122), NetworkAreaInfo (TS 29.554) and
# GeographicalArea (TS 29.522) that name cells. There are no E-UTRA cells and no routing areas.
_NAMING: Mapping[str, Callable[[Cells, Any], list[str]]] = {
    "cellIds": _by_id,
    "ncgis": _by_ncgi,
    "trackingAreaIds": _by_tracking_area,
    "tais": _by_tai,
    "enodeBIds": _by_gnb,
    "gRanNodeIds": _by_ran_node,
    "civicAddresses": _by_civic_address,
    "civicAddress": _by_civic_address,
    "ecgis": _none,
    "routingAreaIds": _none,
}
_DRAWING = ("geographicAreas", "shapes")


class Area:
    """The union of some area documents, as the cells are now. Make it anew; do not keep it."""

    def __init__(self, cells: Cells, documents: Iterable[Mapping[str, Any]]) -> None:
        self._cells = cells
        self._named: dict[str, list[str]] = {}
        self._drawn: list[tuple[str, Shape]] = []
        for document in documents:
            for place, member, part in _parts(document):
                self._add(place, member, part)
        self._whole_cells = {cell for named in self._named.values() for cell in named}

    @property
    def has_shapes(self) -> bool:
        return bool(self._drawn)

    @cached_property
    def cells(self) -> frozenset[str]:
        """The cells that it names, and those whose coverage one of its shapes overlaps."""
        return frozenset(self._whole_cells.union(*(self._under(shape) for _, shape in self._drawn)))

    @property
    def unknown(self) -> list[str]:
        """The JSON Pointers of the parts that mean no cell."""
        nowhere = [place for place, shape in self._drawn if not self._under(shape)]
        return [place for place, named in self._named.items() if not named] + nowhere

    def contains(self, ue: Ue) -> bool:
        """Without a position of its own, a UE stands at the centre of its cell."""
        known = whereabouts(ue)
        if known["cell"] in self._whole_cells:
            return True
        if not self._drawn:
            return False
        position = known.get("position")
        if position is None:
            cell = self._cells.get(known["cell"])
            position = cell.get("position") if cell else None
        return position is not None and any(shape.reaches(position) for _, shape in self._drawn)

    def _add(self, place: str, member: str, part: Any) -> None:
        named = []
        if member in _NAMING:
            try:
                named = _NAMING[member](self._cells, part)
            except (AttributeError, KeyError, TypeError):
                # A member of another kind of area is unknown to this one's schema: it can be junk.
                named = []
        elif shape := shape_of(part):
            if shape.has_extent:
                self._drawn.append((place, shape))
                return
            named = self._under(shape)  # nothing is inside a point, so it stands for its cells
        self._named.setdefault(place, []).extend(named)

    @cached_property
    def _placed(self) -> list[Cell]:
        return [cell for cell in self._cells.values() if "position" in cell]

    def _under(self, shape: Shape) -> list[str]:
        return [c["id"] for c in self._placed if shape.reaches(c["position"], c["radius"])]


def _parts(document: Mapping[str, Any], at: str = "") -> Iterator[tuple[str, str, Any]]:
    for member, value in document.items():
        if member == "nwAreaInfo" and isinstance(value, dict):
            yield from _parts(value, f"{at}/{member}")
        elif member not in _NAMING and member not in _DRAWING:
            continue
        elif isinstance(value, list):
            yield from ((f"{at}/{member}/{i}", member, part) for i, part in enumerate(value))
        else:
            yield f"{at}/{member}", member, value
