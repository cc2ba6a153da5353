"""The streets, water and parks behind a route, in Web Mercator metres, ready to be cut to size."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.arrays import items_of
from mdar_gui.roads.features import AreaKind, Areas, RoadClass, Streets, Towns

Points: TypeAlias = NDArray[np.float64]  # (n, 2): east, north.
Mask: TypeAlias = NDArray[np.bool_]
Numbers: TypeAlias = NDArray[np.int64]
Shapes: TypeAlias = NDArray[np.object_]

EARTH_RADIUS = 6_378_137.0

_LINES_AT_ONCE = 3000  # Shapely holds the GIL while it builds geometries.
_CELL = 250.0
_NEIGHBOURS = np.array([(east, north) for east in (-1, 0, 1) for north in (-1, 0, 1)])
_NO_NUMBERS = np.empty(0, dtype=np.int64)


class _Batch(NamedTuple):
    shapes: Shapes
    kind: Numbers
    name: Numbers


def project(positions: ArrayLike) -> Points:
    """Latitudes and longitudes in Web Mercator, whose metre is cos(latitude) real metres."""
    lat, lon = np.radians(np.asarray(positions, dtype=np.float64).reshape(-1, 2)).T
    return np.column_stack([lon * EARTH_RADIUS, np.arcsinh(np.tan(lat)) * EARTH_RADIUS])


class Layer:
    """Lines, each with a kind (a `RoadClass` or an `AreaKind`) and the index of a name.

    They are kept as arrays: as objects, a city's lines make every garbage collection a stall.
    """

    def __init__(self, batches: Iterable[_Batch]) -> None:
        self._outlines: list[tuple[Points, Numbers]] = []
        self._thinned: dict[float, tuple[Points, Numbers]] = {}
        boxes, kinds, names = [np.empty((0, 4))], [_NO_NUMBERS], [_NO_NUMBERS]
        for batch in batches:
            self._outlines.append(shapely.get_coordinates(batch.shapes, return_index=True))
            boxes.append(shapely.bounds(batch.shapes))
            kinds.append(batch.kind)
            names.append(batch.name)
        self.kind, self.name = np.concatenate(kinds), np.concatenate(names)
        self._west, self._south, self._east, self._north = np.concatenate(boxes).T.copy()
        self.extent = np.hypot(self._east - self._west, self._north - self._south)
        points, self._line_of_point = _joined(self._outlines)
        self._cells, self._cell_of_point = np.unique(_key(_cell(points)), return_inverse=True)

    def inside(self, low: Points, high: Points) -> Mask:
        """The lines that may cross the rectangle between two corners."""
        across = (self._west <= high[0]) & (self._east >= low[0])
        return np.asarray(across & (self._south <= high[1]) & (self._north >= low[1]))

    def near(self, track: Points) -> Mask:
        """The lines that have a point within a few hundred metres of the track."""
        walked = np.concatenate([[0], np.hypot(*np.diff(track, axis=0).T).cumsum()])
        marks = np.linspace(0, walked[-1], int(2 * walked[-1] / _CELL) + 2)
        dense = np.column_stack([np.interp(marks, walked, axis) for axis in track.T])
        around = _key((_cell(dense)[:, None] + _NEIGHBOURS).reshape(-1, 2))
        mask = np.zeros(len(self.kind), dtype=np.bool_)
        mask[self._line_of_point[np.isin(self._cells, around)[self._cell_of_point]]] = True
        return mask

    def points(self, mask: Mask, tolerance: float) -> tuple[Points, Numbers]:
        """The chosen lines' points, thinned to about `tolerance`, and the line of each point."""
        step = 2.0 ** np.floor(np.log2(max(tolerance, 1.0)))
        if step not in self._thinned:
            self._thinned[step] = _joined(_thin(*outline, step) for outline in self._outlines)
        points, line_of_point = self._thinned[step]
        chosen = np.flatnonzero(mask[line_of_point])
        return points[chosen], line_of_point[chosen]


class Backdrop:
    """Made once per export and shared by all of its maps."""

    def __init__(self, streets: Streets, areas: Areas, towns: Towns, monitor: Monitor) -> None:
        self.streets = Layer(_street_batches(streets, monitor))
        self._monitor = monitor
        self.street_names = streets.names
        self.areas = Layer(_area_batches(areas, monitor))
        self.town_points = project(towns.points)
        self.town_names = towns.name

    def around(self, tracks: list[Points], margin: float) -> tuple[Mask, Mask, Mask]:
        """Streets, areas and towns for a map of these tracks: all detail near, the large far."""
        everything = np.concatenate(tracks)
        low, high = everything.min(axis=0) - margin, everything.max(axis=0) + margin
        streets = self.streets.inside(low, high) & (self.streets.kind <= RoadClass.TERTIARY)
        flowing = np.isin(self.areas.kind, [AreaKind.RIVER, AreaKind.COAST])
        areas = self.areas.inside(low, high) & (flowing | (self.areas.extent > 2 * _CELL))
        for track in tracks:
            self._monitor.check()
            streets |= self.streets.near(track)
            areas |= self.areas.near(track)
        return streets, areas, self.towns_inside(low, high)

    def towns_inside(self, low: Points, high: Points) -> Mask:
        return np.asarray(((self.town_points >= low) & (self.town_points <= high)).all(axis=1))


def _street_batches(streets: Streets, monitor: Monitor) -> Iterator[_Batch]:
    """Pieces of one street are joined, which leaves room for its name and fewer lines to draw."""
    street = streets.name.astype(np.int64) * len(RoadClass) + streets.road_class
    for chosen, lines in _lines(streets, np.argsort(street, kind="stable"), monitor):
        found, group = np.unique(street[chosen], return_inverse=True)
        joined = shapely.line_merge(shapely.multilinestrings(lines, indices=group))
        parts, owner = shapely.get_parts(joined, return_index=True)
        name, road_class = np.divmod(found[owner], len(RoadClass))
        if len(parts):
            yield _Batch(parts, road_class, name)


def _area_batches(areas: Areas, monitor: Monitor) -> Iterator[_Batch]:
    for chosen, lines in _lines(areas, np.arange(len(areas.kind)), monitor):
        yield _Batch(lines, areas.kind[chosen].astype(np.int64), np.zeros_like(chosen))


def _lines(
    features: Streets | Areas, order: Numbers, monitor: Monitor
) -> Iterator[tuple[Numbers, Shapes]]:
    """Batches of the features' indices, in `order`, with their projected lines."""
    order = order[np.diff(features.offsets)[order] > 1]
    for first in range(0, len(order), _LINES_AT_ONCE):
        monitor.check()
        chosen = order[first : first + _LINES_AT_ONCE]
        line, at = items_of(features.offsets, chosen)
        yield chosen, shapely.linestrings(project(features.points[at]), indices=line)


def _thin(points: Points, line_of_point: Numbers, step: float) -> tuple[Points, Numbers]:
    lines = shapely.linestrings(points, indices=line_of_point)
    thinned = shapely.simplify(lines, step, preserve_topology=False)
    kept, line_of_kept = shapely.get_coordinates(thinned, return_index=True)
    return kept, line_of_kept


def _joined(outlines: Iterable[tuple[Points, Numbers]]) -> tuple[Points, Numbers]:
    """The batches as one, with their lines numbered through."""
    points, lines, first = [np.empty((0, 2))], [_NO_NUMBERS], 0
    for batch_points, line_of_point in outlines:
        points.append(batch_points)
        lines.append(line_of_point + first)
        first += line_of_point[-1] + 1
    return np.concatenate(points), np.concatenate(lines)


def _cell(points: Points) -> Numbers:
    return np.floor(points / _CELL).astype(np.int64)


def _key(cells: Numbers) -> Numbers:
    return cells[:, 0] * 2**32 + cells[:, 1]
