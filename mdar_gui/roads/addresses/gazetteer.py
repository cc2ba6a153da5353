"""The map's streets, houses and towns, filed by name. Distances are metres on a local plane."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.geo import Position
from mdar_gui.roads.addresses.folding import fold
from mdar_gui.roads.addresses.house_numbers import HouseNumber, numbers_on_the_map
from mdar_gui.roads.addresses.phrases import name_words
from mdar_gui.roads.addresses.qualifiers import is_qualifier
from mdar_gui.roads.addresses.words import Part, Word, key_of
from mdar_gui.roads.features import Houses, Streets, Towns

Points: TypeAlias = NDArray[np.float64]  # (n, 2) or (2,): metres north and east.

_METRES_PER_DEGREE = 111_195.0
_STEP = 25.0  # Between the points that stand for a street.
_GAP = 400.0  # Pieces of one name that lie further apart than about this are different streets.


class House(NamedTuple):
    number: int
    suffix: str
    point: Points
    postcode: str
    town: str  # As `key_of` gives it.


@dataclass(eq=False)
class Street:
    """Everything of one name, however it is spelt and wherever it lies."""

    name: str
    words: list[Word]
    lines: list[int] = field(default_factory=list)
    houses: list[House] = field(default_factory=list)

    def has_house(self, number: int | None) -> bool:
        return any(house.number == number for house in self.houses)

    def has_door(self, door: HouseNumber) -> bool:
        return any((house.number, house.suffix) == door for house in self.houses)

    @cached_property
    def family(self) -> str:
        """The same for streets whose names differ only in a word such as North or Obere."""
        plain = (w for w in self.words if not is_qualifier(w) and w.part is not Part.FILLER)
        return "".join(word.text for word in plain)


class Town(NamedTuple):
    """`points` are its centre and every house that names it."""

    name: str
    points: Points


class Gazetteer:
    def __init__(self, streets: Streets, houses: Houses, towns: Towns) -> None:
        self._points, self._offsets = streets.points, streets.offsets
        latitude = float(streets.points[0, 0]) if len(streets.points) else 0.0
        self._scale = _METRES_PER_DEGREE * np.array([1.0, math.cos(math.radians(latitude))])
        self._by_key: dict[str, Street] = {}
        self._stretches: dict[Street, list[Points]] = {}
        named = [self._street(name) for name in streets.names]
        for line, name in enumerate(streets.name.tolist()):
            named[name].lines.append(line)
        places = self._file_houses(houses)
        for name, point in zip(towns.name, towns.points * self._scale, strict=True):
            places[key_of(name)].insert(0, (name, point))
        self.streets = [s for key, s in self._by_key.items() if key and (s.lines or s.houses)]
        self.towns = {
            key: Town(found[0][0], np.array([point for _, point in found]))
            for key, found in places.items()
            if key
        }

    def position(self, point: Points) -> Position:
        lat, lon = point / self._scale
        return Position(round(float(lat), 7), round(float(lon), 7))

    def stretches(self, street: Street) -> list[Points]:
        """The separate streets of this name, longest first, as evenly spaced points."""
        if street not in self._stretches:
            lines = [self._line(line) for line in street.lines]
            points = np.concatenate(lines or [np.array([house.point for house in street.houses])])
            self._stretches[street] = sorted(_clusters(points), key=len, reverse=True)
        return self._stretches[street]

    def nearest_town(self, point: Points) -> str:
        towns = self.towns.values()
        return min(towns, key=lambda town: math.dist(town.points[0], point)).name if towns else ""

    def _street(self, name: str) -> Street:
        words = name_words(name)
        key = "".join(map(_filed_as, words))
        if key not in self._by_key:
            self._by_key[key] = Street(name, words)
        return self._by_key[key]

    def _file_houses(self, houses: Houses) -> dict[str, list[tuple[str, Points]]]:
        """Put each house on its street, and give back the houses of each town."""
        streets = {name: self._street(name) for name in dict.fromkeys(houses.street)}
        town_keys = {name: key_of(name) for name in set(houses.town)}
        places, postcodes = defaultdict(list), defaultdict(list)
        columns = houses.number, houses.street, houses.postcode, houses.town
        for point, number, street, postcode, town in zip(
            houses.points * self._scale, *columns, strict=True
        ):
            postcode = re.split(r"[- ]|(?<=\d{4})(?=[a-z])", fold(postcode))[0]
            places[town_keys[town]].append((town, point))
            postcodes[postcode].append(point)
            streets[street].houses += [
                House(*door, point, postcode, town_keys[town])
                for door in numbers_on_the_map(number)
            ]
        self.postcodes = {code: np.array(points) for code, points in postcodes.items() if code}
        return places

    def _line(self, line: int) -> Points:
        points = self._points[self._offsets[line] : self._offsets[line + 1]] * self._scale
        along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
        steps = np.linspace(0, along[-1], 2 + int(along[-1] / _STEP))
        return np.column_stack([np.interp(steps, along, axis) for axis in points.T])


def distances(points: Points, point: Points) -> NDArray[np.float64]:
    return np.asarray(np.hypot(*(points - point).T))


def _filed_as(word: Word) -> str:
    """Keeps `E Street` apart from `East Street`, and `North Ash Street` from `Nash Street`."""
    if word.part is Part.SIGN:
        return f" {word.typed}."
    return f" {word.text} " if word.part in (Part.NUMBER, Part.DIRECTION) else word.text


def _clusters(points: Points) -> list[Points]:
    """Points in the same or in touching cells of a grid belong together."""
    cells = [(north, east) for north, east in (points // _GAP).astype(int).tolist()]
    unvisited, cluster_of = dict.fromkeys(cells), {}
    while unvisited:
        first, _ = unvisited.popitem()
        frontier = [first]
        while frontier:
            north, east = cell = frontier.pop()
            cluster_of[cell] = first
            around = [(north + up, east + right) for up in (-1, 0, 1) for right in (-1, 0, 1)]
            for neighbour in unvisited.keys() & around:
                del unvisited[neighbour]
                frontier.append(neighbour)
    members = defaultdict(list)
    for index, cell in enumerate(cells):
        members[cluster_of[cell]].append(index)
    return [points[indices] for indices in members.values()]
