"""`Router`: stops on roads, and the times and paths between them, for one vehicle on one day."""

import threading
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import Leg
from mdar_gui.model.problem import RoadGraph
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.arrays import row_of_each
from mdar_gui.roads.network.legs import leg_through, leg_within_segment
from mdar_gui.roads.network.lengths import MeasuredGraph, metres_of, state_fractions
from mdar_gui.roads.network.matrices import StopMatrix
from mdar_gui.roads.network.meeting_places import meeting_arcs
from mdar_gui.roads.network.snapping import Snapper
from mdar_gui.roads.network.spots import Snap, Spots
from mdar_gui.roads.network.turn_graph import TurnGraph, build_turn_graph
from mdar_gui.roads.paths.choice import PathFinders
from mdar_gui.roads.paths.links import NEVER, links_of
from mdar_gui.roads.road_map import RoadMap

__all__ = ["Router", "Snap"]

_TRAFFIC_FACTORS = (0.1, 10)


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
        self._times = StopMatrix(
            self.graph,
            self._finders.for_times,
            lambda ms: ms * (rules.traffic_factor / 1000),
            "Measuring travel times",
        )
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

    def travel_metres(
        self, snaps: Sequence[Snap], *, monitor: Monitor | None = None
    ) -> NDArray[np.int32]:
        """Whole metres along the quickest drives, kept like `travel_times`."""
        with self._times_lock:
            return self._metres.among(snaps, monitor or Monitor())

    @cached_property
    def _metres(self) -> StopMatrix:
        graph = MeasuredGraph.of(self.graph)
        finder_for = partial(self._finders.for_lengths, graph.turns, state_fractions(graph))
        return StopMatrix(graph, lambda *_: finder_for(), metres_of, "Measuring distances")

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
