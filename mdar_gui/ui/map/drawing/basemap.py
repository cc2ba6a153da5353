"""A road map in world coordinates. Each part is worked out when it is first needed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.scenario import Closure
from mdar_gui.roads.arrays import items_of
from mdar_gui.roads.features import AreaKind, RoadClass
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.map.drawing.lines import Lines, Mask
from mdar_gui.ui.map.drawing.viewport import Point, Points, metres_per_unit, project

_NEAR_METRES = 500
_MERGE_BATCH = 4000  # Lines per call into shapely.
_SAMPLE, _STRAYS = 1000, 0.05

_STEP_ASIDE = 2e-9  # World units: some centimetres.
_SURE = 0.9  # The share of its shore that must agree before a face is filled.


class NamedStreets(NamedTuple):
    """The pieces of each street joined into runs that are long enough to write its name on."""

    lines: Lines
    name: NDArray[np.int64]
    road_class: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Basemap:
    road_map: RoadMap

    @cached_property
    def corners(self) -> Points:
        west, south, east, north = self.road_map.bounds
        return project([(north, west), (south, east)])

    @cached_property
    def core(self) -> Points:
        """The corners of the city itself. An extract may trail a few roads far beyond it."""
        ways = self.road_map.ways
        ends = ways.nodes[np.concatenate([ways.offsets[:-1], ways.offsets[1:] - 1])]
        points = project(self.road_map.points[ends[:: max(len(ends) // _SAMPLE, 1)]])
        if len(points) < _SAMPLE:
            return self.corners
        strays = round(len(points) * _STRAYS)
        low, high = np.sort(points, axis=0)[[strays, -1 - strays]]
        near = np.abs(points - (low + high) / 2) <= 0.8 * (high - low)
        inside = points[near.all(axis=1)]
        return np.array([inside.min(axis=0), inside.max(axis=0)])

    @cached_property
    def streets(self) -> Lines:
        return Lines(project(self.road_map.streets.points), self.road_map.streets.offsets)

    @cached_property
    def areas(self) -> Lines:
        return Lines(project(self.road_map.areas.points), self.road_map.areas.offsets)

    @cached_property
    def sea(self) -> Lines:
        coasts = np.flatnonzero(self.road_map.areas.kind == AreaKind.COAST).tolist()
        return sea_rings([self.areas.line(index) for index in coasts], self.corners)

    @cached_property
    def towns(self) -> Points:
        return project(self.road_map.towns.points)

    @cached_property
    def named_streets(self) -> NamedStreets:
        import shapely

        streets = self.road_map.streets
        keys = streets.name.astype(np.int64) * len(RoadClass) + streets.road_class
        named = np.flatnonzero((streets.name > 0) & (np.diff(streets.offsets) > 1))
        named = named[np.argsort(keys[named], kind="stable")]
        points, counts, run_keys = [np.empty((0, 2))], [np.zeros(1, np.int64)], [keys[:0]]
        for first in range(0, len(named), _MERGE_BATCH):
            batch = named[first : first + _MERGE_BATCH]
            owner, at = items_of(streets.offsets, batch)
            pieces = shapely.linestrings(self.streets.points[at], indices=owner)
            distinct, street = np.unique(keys[batch], return_inverse=True)
            merged = shapely.line_merge(shapely.multilinestrings(pieces, indices=street))
            runs, street = shapely.get_parts(merged, return_index=True)
            points.append(shapely.get_coordinates(runs))
            counts.append(shapely.get_num_coordinates(runs))
            run_keys.append(distinct[street])
        lines = Lines(np.concatenate(points), np.cumsum(np.concatenate(counts)))
        return NamedStreets(lines, *np.divmod(np.concatenate(run_keys), len(RoadClass)))

    def lines_of(self, closure: Closure) -> Mask:
        return np.isin(self.road_map.streets.way, closure.ways)

    def has_road_near(self, point: Point) -> bool:
        return self.streets.nearest(point, _NEAR_METRES / metres_per_unit(point[1])) is not None

    def street_at(self, point: Point, reach: float, *, whole: bool) -> Closure | None:
        """The way near `point`; if `whole`, with all of its name that hang together with it."""
        line = self.streets.nearest(point, reach)
        if line is None:
            return None
        streets = self.road_map.streets
        name = streets.names[streets.name[line]]
        if not name or not whole:
            stretch = f"{name} (one stretch)" if name else "Unnamed street"
            return Closure(stretch, (int(streets.way[line]),))
        namesakes = np.flatnonzero(streets.name == streets.name[line]).tolist()
        ways = streets.way[self._connected(line, namesakes)]
        return Closure(name, tuple(np.unique(ways).tolist()))

    def _connected(self, start: int, lines: list[int]) -> list[int]:
        """Neighbouring towns reuse street names, so a name alone would close too much."""
        ends = {line: [bytes(end) for end in self.streets.line(line)[[0, -1]]] for line in lines}
        meeting: dict[bytes, list[int]] = {}
        for line in lines:
            for end in ends[line]:
                meeting.setdefault(end, []).append(line)
        found = [start]
        for line in found:
            for end in ends[line]:
                found.extend(meeting.pop(end, ()))
        return found


def sea_rings(coasts: Sequence[Points], corners: Points) -> Lines:
    """Rings to fill by the odd-even rule. A coast with a gap floods nothing: it stays a line."""
    coasts = [coast for coast in coasts if len(coast) > 1]
    if not coasts:
        return Lines.of([])
    import shapely

    shore = shapely.line_merge(shapely.MultiLineString(list(coasts)), directed=True)
    everything = np.concatenate([corners, *coasts])
    low, high = everything.min(axis=0), everything.max(axis=0)
    reach = float((high - low).max())
    runs = [shapely.get_coordinates(run) for run in shapely.get_parts(shore)]
    lines = [shapely.LineString(_led_out(run, low, high, 2 * reach)) for run in runs]
    frame = shapely.box(*(low - reach), *(high + reach)).exterior
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all([frame, *lines])]))
    middles = np.concatenate([(run[1:] + run[:-1]) / 2 for run in runs])
    steps = np.concatenate([np.diff(run, axis=0) for run in runs])
    right = steps[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*steps.T), 1e-18)[:, None]
    rings = []
    for face in faces:
        wet = shapely.contains_xy(face, *(middles + _STEP_ASIDE * right).T).sum()
        dry = shapely.contains_xy(face, *(middles - _STEP_ASIDE * right).T).sum()
        if wet > _SURE * (wet + dry):
            rings += [shapely.get_coordinates(ring) for ring in shapely.get_rings(face)]
    return Lines.of(rings)


def _led_out(run: Points, low: Points, high: Points, reach: float) -> Points:
    """An extract cuts the coast off near its edge: carry both ends straight on through it."""
    if (run[0] == run[-1]).all():
        return run
    ways_out = np.array([(-1, 0), (0, -1), (1, 0), (0, 1)])

    def beyond(end: Points) -> list[Points]:
        gaps = np.concatenate([end - low, high - end])
        near_edge = gaps.min() < 0.1 * (high - low).max()
        return [end + reach * ways_out[gaps.argmin()]] if near_edge else []

    return np.vstack([*beyond(run[0]), run, *beyond(run[-1])])
