"""Collects house numbers and town names while a map is read."""

import sys
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box, Position
from mdar_gui.roads.features import Houses, Towns
from mdar_gui.roads.limits import MAX_HOUSES
from mdar_gui.roads.reading.nodes import CLIP_ADVICE, Nodes, as_stored, inside
from mdar_gui.roads.road_map import Tags

TOWN_KINDS = ("city", "town", "village", "hamlet", "suburb", "borough", "quarter", "neighbourhood")

_Element: TypeAlias = tuple[str, int]  # "n" or "w", and an id.


class _MappedAddress(NamedTuple):
    number: str
    street: str
    postcode: str
    town: str


class AddressCollector:
    """A building stands at the middle of its bounding box, as in Overpass's `out center`."""

    def __init__(self) -> None:
        self._addresses: dict[_Element, _MappedAddress] = {}
        self._positions: dict[_Element, Sequence[float]] = {}
        self._streets: dict[_Element, str] = {}
        self._outline_ways: list[int] = []
        self._outline_starts: list[int] = []
        self._outline_nodes = array("q")
        self._towns: dict[_Element, tuple[int, str, Position]] = {}

    def add_point(self, element: _Element, lat: float, lon: float, tags: Tags) -> None:
        """A node, or a building whose middle is known."""
        if self._add_address(element, tags):
            self._positions[element] = lat, lon
        if element[0] == "n" and tags.get("place") in TOWN_KINDS and "name" in tags:
            self._towns[element] = TOWN_KINDS.index(tags["place"]), tags["name"], Position(lat, lon)

    def add_outline(self, way: int, nodes: Sequence[int], tags: Tags) -> None:
        if self._add_address(("w", way), tags):
            self._outline_ways.append(way)
            self._outline_starts.append(len(self._outline_nodes))
            self._outline_nodes.extend(nodes)

    def add_street(self, name: str, houses: Iterable[_Element]) -> None:
        """The street of houses that do not name it themselves."""
        self._streets.update(dict.fromkeys(houses, name))

    def houses(self, nodes: Nodes, clip: Box) -> Houses:
        self._place_outlines(nodes)
        elements = list(self._addresses)
        degrees = (value for element in elements for value in self._positions[element])
        points = as_stored(np.fromiter(degrees, dtype=np.float64).reshape(-1, 2))
        kept = np.flatnonzero(inside(clip, points))
        rows = [(elements[at], self._addresses[elements[at]]) for at in kept.tolist()]
        return Houses(
            points[kept],
            number=tuple(address.number for _, address in rows),
            street=tuple(a.street or self._streets.get(element, "") for element, a in rows),
            postcode=tuple(address.postcode for _, address in rows),
            town=tuple(address.town for _, address in rows),
        )

    def towns(self, clip: Box) -> Towns:
        """Cities first, neighbourhoods last."""
        towns = sorted(town for town in self._towns.values() if clip.contains(town[2]))
        points = np.array([position for _, _, position in towns]).reshape(-1, 2)
        return Towns(as_stored(points), tuple(name for _, name, _ in towns))

    def _add_address(self, element: _Element, tags: Tags) -> bool:
        if "addr:housenumber" not in tags:
            return False
        if len(self._addresses) == MAX_HOUSES:
            raise InputError(f"The map has more than {MAX_HOUSES:,} addresses; {CLIP_ADVICE}.")
        parts = (
            tags["addr:housenumber"],
            tags.get("addr:street") or tags.get("addr:place", ""),
            tags.get("addr:postcode", ""),
            tags.get("addr:city") or tags.get("addr:suburb", ""),
        )
        self._addresses[element] = _MappedAddress(*map(sys.intern, parts))
        return True

    def _place_outlines(self, nodes: Nodes) -> None:
        if not self._outline_ways:
            return
        corners = nodes.points(nodes.find(np.frombuffer(self._outline_nodes, dtype=np.int64)))
        low = np.fmin.reduceat(corners, self._outline_starts)
        high = np.fmax.reduceat(corners, self._outline_starts)
        for way, middle in zip(self._outline_ways, (low + high) / 2, strict=True):
            self._positions["w", way] = middle.tolist()
