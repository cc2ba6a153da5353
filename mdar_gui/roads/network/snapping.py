"""Finds the point on a road where a truck stands for a stop."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import VehicleProfile
from mdar_gui.roads import earth
from mdar_gui.roads.arrays import Flags, Floats, Ints, first_of_runs, spans
from mdar_gui.roads.features import RoadClass
from mdar_gui.roads.network.segments import Segments
from mdar_gui.roads.network.spots import Snap
from mdar_gui.roads.network.turn_graph import TurnGraph
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.roads.rules.access import allows_stops

# How much further a driver goes on foot when the road at the door is private, or otherwise out of
# reach; and when it is one that the planner has closed.
WALK_M = 200
WALK_INTO_CLOSURE_M = 50
SETBACK_M = 10  # From a junction with a turn restriction, so that no stop stands in for the turn.

_PROBE_SPACING_M = 50.0
_MOST_PROBES = 4_000_000
_STOPS_PER_QUERY = 64

_CENTRE_LINE_M = 2  # A position this near the middle of the road names neither side.


class _Sides:
    """On a main road a truck stops at the door's own kerb, and drives on the way that it came."""

    def __init__(self, road_map: RoadMap, graph: TurnGraph, profile: VehicleProfile) -> None:
        self._segments = segments = graph.segments
        least = RoadClass.TERTIARY if profile.heavy else RoadClass.PRIMARY
        main_road = road_map.streets.road_class[segments.way] <= least
        self._has_sides: Flags = main_road & graph.usable.all(axis=1)
        self._kerb_on_left = _keeps_left(road_map)

    def heading(self, segment: Ints, metres_along: Floats, doors: Floats) -> Ints:
        """1 if the truck must head along the segment, -1 if against it, and 0 if either will do."""
        vertex = self._segments.vertex_before(segment, metres_along)
        start = self._segments.xyz[vertex]
        line = self._segments.xyz[vertex + 1] - start
        to_left = _leftward(start, line, doors - start) / np.maximum(earth.lengths(line), 1e-9)
        heading = np.where((to_left > 0) == self._kerb_on_left, 1, -1)
        return np.where(self._has_sides[segment] & (np.abs(to_left) > _CENTRE_LINE_M), heading, 0)


class Snapper:
    """Knows the roads of one turn graph on which trucks can stop."""

    def __init__(self, road_map: RoadMap, graph: TurnGraph, profile: VehicleProfile) -> None:
        self._sides = _Sides(road_map, graph, profile)
        self._map, self._segments = road_map, graph.segments
        tag_sets = road_map.ways.tags[graph.segments.way]
        has_doors = np.array([allows_stops(tags) for tags in road_map.tag_sets])[tag_sets]
        directions = graph.usable.sum(axis=1)
        self.takes_stops: Flags = has_doors & (directions > 0)
        if not self.takes_stops.any():
            raise InputError(f"{road_map.name} has no road on which this vehicle can stop.")
        # At a junction several roads are equally near. The one that leaves most freedom wins.
        handicap = 2 * (directions < 2) + graph.arcs.local.reshape(-1, 2).any(axis=1)
        self._usable = _RoadIndex(graph.segments, self.takes_stops, handicap)
        others = has_doors & ~self.takes_stops
        self._others = _RoadIndex(graph.segments, others, handicap) if others.any() else None
        self._closed = graph.arcs.closed
        self._restricted = np.zeros(len(road_map.points), dtype=np.bool_)
        self._restricted[graph.segments.head[graph.restricted]] = True

    def snap(self, positions: Sequence[Position]) -> list[Snap]:
        points = np.array(positions, dtype=np.float64).reshape(-1, 2)
        for lat, lon in points[~(np.abs(points) <= (90, 180)).all(axis=1)][:1]:
            raise InputError(f"{lat:g}, {lon:g} is not a latitude and a longitude.")
        snaps: list[Snap] = []
        for first in range(0, len(points), _STOPS_PER_QUERY):
            xyz = earth.in_space(points[first : first + _STOPS_PER_QUERY])
            segment, along, _ = self._usable.nearest(xyz)
            snaps += self._snaps(segment, along, xyz)
        return snaps

    def at_start_of(self, arcs: Ints) -> list[Snap]:
        """Stops at the junctions where these arcs begin."""
        return self._snaps(arcs >> 1, self._segments.metres[arcs >> 1] * (arcs & 1), None)

    def _snaps(self, segment: Ints, along: Floats, wanted: Floats | None) -> list[Snap]:
        metres = self._segments.metres[segment]
        setback = np.minimum(SETBACK_M, metres / 2)
        lowest = setback * self._restricted[self._segments.tail[2 * segment]]
        highest = metres - setback * self._restricted[self._segments.head[2 * segment]]
        along = np.clip(np.round(along, 2), lowest, highest)
        points = self._segments.position(segment, along)
        away = nearest = np.zeros(len(segment))
        heading, walk = np.zeros_like(segment), np.full(len(segment), WALK_M)
        if wanted is not None:
            away = nearest = earth.lengths(earth.in_space(points) - wanted)
            heading = self._sides.heading(segment, along, wanted)
            if self._others:
                other, _, to_other = self._others.nearest(wanted)
                nearest = np.minimum(away, to_other)
                walk[self._closed[2 * other]] = WALK_INTO_CLOSURE_M
        names = self._map.ways.name[self._segments.way[segment]]
        shares = along / np.maximum(metres, 1e-9)
        columns = segment, shares, heading, points, names, away, nearest, away > nearest + walk
        return [
            Snap(on, share, towards, Position(*point), self._map.street_names[name], *rest)
            for on, share, towards, point, name, *rest in zip(
                *(column.tolist() for column in columns), strict=True
            )
        ]


class _RoadIndex:
    """Exact nearest points on some segments, through a k-d tree of probes along them."""

    def __init__(self, segments: Segments, chosen: Flags, handicap: Ints) -> None:
        self._segments, self._handicap = segments, handicap
        ids = np.flatnonzero(chosen)
        row, vertex = spans(segments.first[ids], segments.last[ids] - segments.first[ids])
        metres = segments.run[vertex + 1] - segments.run[vertex]
        self._spacing = max(_PROBE_SPACING_M, metres.sum() / _MOST_PROBES)
        counts = (metres // self._spacing).astype(np.int64) + 1
        line, nth = spans(np.zeros_like(counts), counts)
        self._vertex, self._segment = vertex[line], ids[row[line]]
        start, end = segments.xyz[self._vertex], segments.xyz[self._vertex + 1]
        probes = start + (end - start) * ((nth + 0.5) / counts[line])[:, None]
        self._tree = KDTree(probes, balanced_tree=False)

    def nearest(self, xyz: Floats) -> tuple[Ints, Floats, Floats]:
        """For each point: the segment, the metres along it, and the metres to it."""
        segments = self._segments
        # The nearest point of a road is within half a spacing of one of that road's probes.
        reach = np.hypot(self._tree.query(xyz)[0], self._spacing / 2) + 0.01
        found = self._tree.query_ball_point(xyz, reach)
        stop = np.repeat(np.arange(len(xyz)), [len(probes) for probes in found])
        probe = np.fromiter(chain.from_iterable(found), dtype=np.int64)
        vertex, segment = self._vertex[probe], self._segment[probe]
        start = segments.xyz[vertex]
        line, offset = segments.xyz[vertex + 1] - start, xyz[stop] - start
        share = np.clip(earth.dot(offset, line) / np.maximum(earth.dot(line, line), 1e-12), 0, 1)
        away = earth.lengths(offset - line * share[:, None])
        # Remaining ties go by position, which does not depend on the file that the map came from.
        middle = segments.points[vertex] + segments.points[vertex + 1]
        order = np.lexsort((*middle.T, self._handicap[segment], np.round(away, 3), stop))
        best = order[first_of_runs(stop[order])]
        along = segments.run[vertex] - segments.run[segments.first[segment]]
        return segment[best], (along + share * earth.lengths(line))[best], away[best]


def _keeps_left(road_map: RoadMap) -> bool:
    """Whether most of the map's roundabouts run clockwise, as they do where traffic keeps left."""
    ways = road_map.ways
    circles = np.array([tags.get("junction") == "roundabout" for tags in road_map.tag_sets])
    chosen = np.flatnonzero(circles[ways.tags])
    _, bends = spans(ways.offsets[chosen] + 1, np.diff(ways.offsets)[chosen] - 2)
    before, at, after = (earth.in_space(road_map.points[ways.nodes[bends + i]]) for i in (-1, 0, 1))
    return bool(np.sign(_leftward(at, at - before, after - at)).sum() < 0)


def _leftward(place: Floats, line: Floats, offset: Floats) -> Floats:
    """How far `offset` leads to the left of `line`, times the line's length."""
    return earth.dot(np.cross(line, offset), place) / earth.RADIUS_M
