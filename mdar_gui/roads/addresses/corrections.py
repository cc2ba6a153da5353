"""Where the planner has put addresses by hand, kept from one day to the next."""

from collections.abc import Mapping

from mdar_gui.folders import data_folder
from mdar_gui.json_store import JsonStore
from mdar_gui.model.geo import Box, Position
from mdar_gui.roads.addresses.words import key_of
from mdar_gui.roads.road_map import RoadMap

_MARGIN = 0.02  # Degrees: a door may lie a little outside the last street.


def remember(road_map: RoadMap, positions: Mapping[str, Position]) -> None:
    """From now on, find these addresses there on any map of this area."""
    store = _store()
    known = store.read()
    for address, position in positions.items():
        if key := key_of(address):
            # The same address in another city is another place.
            elsewhere = [
                at for at in _positions(known.get(key)) if not _area(road_map).contains(at)
            ]
            known[key] = [position, *elsewhere]
    store.write(known)


class Corrections:
    """The corrections that lie on one map, as they were when this was made."""

    def __init__(self, road_map: RoadMap) -> None:
        self._known, self._area = _store().read(), _area(road_map)

    def find(self, address: str) -> Position | None:
        positions = _positions(self._known.get(key_of(address)))
        return next(filter(self._area.contains, positions), None)


def _store() -> JsonStore:
    return JsonStore(data_folder("addresses.json"))


def _area(road_map: RoadMap) -> Box:
    west, south, east, north = road_map.bounds
    return Box(west - _MARGIN, south - _MARGIN, east + _MARGIN, north + _MARGIN)


def _positions(entry: object) -> list[Position]:
    positions = []
    for item in entry if isinstance(entry, list) else ():
        match item:
            case [int() | float() as lat, int() | float() as lon]:
                positions.append(Position(lat, lon))
    return positions
