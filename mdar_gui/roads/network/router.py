"""`Router`: stops on roads, and the times and paths between them, for one vehicle on one day."""

import threading
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import Leg
from mdar_gui.model.problem import RoadGraph
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.arrays import Ints, row_of_each
from mdar_gui.roads.network.legs import leg_through, leg_within_segment
from mdar_gui.roads.network.meeting_places import meeting_arcs
from mdar_gui.roads.network.snapping import Snapper
from mdar_gui.roads.network.spots import Snap, Spots
from mdar_gui.roads.network.turn_graph import TurnGraph, build_turn_graph
from mdar_gui.roads.paths.choice import PathFinders
from mdar_gui.roads.paths.links import NEVER, links_of
from mdar_gui.roads.road_map import RoadMap

__all__ = ["Router", "Snap"]

_TRAFFIC_FACTORS = (0.1, 10)


class _TravelTimes:
    """Keeps the last matrix that had a new stop in it, and computes only new rows and columns."""

    def __init__(self, graph: TurnGraph, finders: PathFinders, traffic_factor: float) -> None:
        self._graph, self._finders, self._factor = graph, finders, traffic_factor
        self._row_of: dict[Snap, int] = {}
        self._seconds = np.zeros((0, 0), dtype=np.int32)
        self.searches = 0

    def among(self, snaps: Sequence[Snap], monitor: Monitor) -> NDArray[np.int32]:
        before = np.array([self._row_of.get(snap, -1) for snap in snaps], dtype=np.int64)
        if np.array_equal(before, np.arange(len(self._seconds))):
            return self._seconds
        if 2 * np.count_nonzero(before < 0) > len(snaps):
            before[:] = -1  # One search from every stop is then less than two for each new one.
        new, known = np.flatnonzero(before < 0), np.flatnonzero(before >= 0)
        seconds = np.empty((len(snaps), len(snaps)), dtype=np.int32)
        for row in known:
            self._seconds[before[row]].take(before, out=seconds[row], mode="clip")
        if len(new):
            self._fill(seconds, Spots.of(snaps), new, known, monitor)
            self._row_of = {snap: row for row, snap in enumerate(snaps)}
            self._seconds = seconds
        return seconds

    def _fill(self, seconds: Ints, stops: Spots, new: Ints, known: Ints, monitor: Monitor) -> None:
        searches = len(new) * (2 if len(known) else 1)
        finder = self._finders.for_times(searches, monitor)
        departures, arrivals = self._graph.departures(stops), self._graph.arrivals(stops)
        done = 0

        def in_seconds(blocks: Iterator[Ints], *, backward: bool) -> Iterator[tuple[Ints, Ints]]:
            nonlocal done
            first = 0
            for ms in blocks:
                monitor.check()
                rows = new[first : first + len(ms)]
                first, done = first + len(ms), done + len(ms)
                monitor.report("Measuring travel times", done / searches)
                self._allow_for_neighbours(ms, stops, rows, backward=backward)
                yield rows, (ms * (self._factor / 1000) + 0.5).astype(np.int32)

        outward = finder.times(departures.take(new), arrivals)
        for rows, block in in_seconds(outward, backward=False):
            seconds[rows] = block
        if len(known):
            inward = finder.times(arrivals.take(new), departures, backward=True)
            for columns, block in in_seconds(inward, backward=True):
                seconds[:, columns] = block.T
        self.searches += searches

    def _allow_for_neighbours(self, ms: Ints, stops: Spots, rows: Ints, *, backward: bool) -> None:
        """Between stops on one segment a truck may need no turn at all."""
        row, other = np.nonzero(stops.segment[rows, None] == stops.segment)
        start, end = (other, rows[row]) if backward else (rows[row], other)
        direct = self._graph.ms_along(stops.take(start), stops.take(end))
        ms[row, other] = np.minimum(ms[row, other], direct)


class Router:
    """Safe to use from several threads. A `Snap` belongs to the router that made it."""

    def __init__(
        self, road_map: RoadMap, rules: RoadRules, *, monitor: Monitor | None = None
    ) -> None:
        lowest, highest = _TRAFFIC_FACTORS
        if not lowest <= rules.traffic_factor <= highest:
            raise InputError(
                f"The traffic factor is {rules.traffic_factor:g}; "
                f"it must lie between {lowest} and {highest}."
            )
        monitor = monitor or Monitor()
        monitor.report("Preparing the roads")
        self.road_map, self.rules = road_map, rules
        self.graph = build_turn_graph(road_map, rules, monitor)
        self._snapper = Snapper(road_map, self.graph, rules.profile)
        self._finders = PathFinders(self.graph.turns)
        self._times = _TravelTimes(self.graph, self._finders, rules.traffic_factor)
        self._times_lock = threading.Lock()

    @property
    def searches(self) -> int:
        """How many searches from or to a stop `travel_times` has needed so far."""
        return self._times.searches

    def snap(self, positions: Sequence[Position]) -> list[Snap]:
        """For each position, the nearest point of a road where a truck can stop and leave again."""
        return self._snapper.snap(positions)

    def travel_times(
        self, snaps: Sequence[Snap], *, monitor: Monitor | None = None
    ) -> NDArray[np.int32]:
        """Whole seconds from each stop (row) to each (column).

        Only stops that were not in the previous call are searched. The router keeps the array
        that it returns for this purpose, so copy it before changing it.
        """
        with self._times_lock:
            return self._times.among(snaps, monitor or Monitor())

    def legs(
        self, pairs: Sequence[tuple[Snap, Snap]], *, monitor: Monitor | None = None
    ) -> list[Leg]:
        """The quickest drive for each pair, along the streets' real shapes."""
        if not pairs:
            return []
        monitor, graph = monitor or Monitor(), self.graph
        starts, ends = (Spots.of(snaps) for snaps in zip(*pairs, strict=True))
        along_ms = graph.ms_along(starts, ends)
        paths = self._finders.for_paths().paths(graph.departures(starts), graph.arrivals(ends))
        legs: list[Leg] = []
        for (start, end), direct_ms, (ms, states) in zip(pairs, along_ms, paths, strict=True):
            monitor.check()
            if len(legs) % 100 == 0:
                monitor.report("Tracing the routes", len(legs) / len(pairs))
            if direct_ms <= ms:
                legs.append(leg_within_segment(graph, start, end))
            elif ms >= NEVER:
                raise InputError(f"A drive on {self.road_map.name} would take more than 12 days.")
            else:
                legs.append(leg_through(graph, start, states, end))
        return legs

    def road_graph(self, snaps: Sequence[Snap]) -> RoadGraph:
        """The roads as a connected, undirected graph in which each stop is a node."""
        return _undirected_graph(self.graph, Spots.of(snaps), self.rules.traffic_factor)

    def meeting_places(self, snaps: Sequence[Snap], count: int) -> list[Snap]:
        """Up to `count` well-connected junctions among these stops, the most central first."""
        if not snaps or count < 1:
            return []
        stops = np.array([snap.position for snap in snaps])
        arcs = meeting_arcs(self.road_map, self.graph, self._snapper.takes_stops, stops, count)
        return list(dict.fromkeys(self._snapper.at_start_of(arcs)))


def _undirected_graph(graph: TurnGraph, spots: Spots, factor: float) -> RoadGraph:
    """Each stop becomes a node on its segment. An edge takes the time of its quicker direction."""
    usable = np.flatnonzero(graph.usable.any(axis=1))
    ends = np.concatenate([graph.segments.tail[2 * usable], graph.segments.head[2 * usable]])
    junctions, end_nodes = np.unique(ends, return_inverse=True)
    stops, node_of_stop = np.unique(
        np.column_stack([spots.segment, spots.share]), axis=0, return_inverse=True
    )
    node_count = len(junctions) + len(stops)

    on = np.concatenate([usable, usable, stops[:, 0].astype(np.int64)])
    at = np.concatenate([np.repeat([0.0, 1.0], len(usable)), stops[:, 1]])
    rank = np.concatenate([np.repeat([-1.0, 2.0], len(usable)), stops[:, 1]])
    order = np.lexsort((rank, on))
    on, at = on[order], at[order]
    node = np.concatenate([end_nodes, np.arange(len(junctions), node_count)])[order]

    joined = np.flatnonzero((on[1:] == on[:-1]) & (node[1:] != node[:-1]))
    whole_ms = np.where(graph.usable, graph.arcs.drive_ms.reshape(-1, 2), np.inf).min(axis=1)
    ms = np.maximum((at[joined + 1] - at[joined]) * whole_ms[on[joined]], 1).astype(np.int64)
    low, high = np.sort([node[joined], node[joined + 1]], axis=0)
    edges = links_of(node_count, low, high, ms)
    return RoadGraph(
        node_count=node_count,
        ends=np.column_stack([row_of_each(edges.offsets), edges.state]).astype(np.int32),
        seconds=edges.ms.astype(np.float64) * (factor / 1000),
        node_of_place=(len(junctions) + node_of_stop.ravel()).astype(np.int32),
    )
