"""A figure for the quickest drive between every two stops, such as its seconds or its metres."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.arrays import Floats, Ints
from mdar_gui.roads.network.spots import Snap, Spots
from mdar_gui.roads.network.turn_graph import TurnGraph
from mdar_gui.roads.paths.choice import PathFinder


class StopMatrix:
    """Keeps the last matrix that had a new stop in it, and computes only new rows and columns."""

    def __init__(
        self,
        graph: TurnGraph,
        finder_for: Callable[[int, Monitor], PathFinder],
        figure_of: Callable[[NDArray[Any]], Floats],
        activity: str,
    ) -> None:
        """`finder_for` takes a number of searches, and `figure_of` the graph's costs."""
        self._graph, self._finder_for, self._figure_of = graph, finder_for, figure_of
        self._activity = activity
        self._row_of: dict[Snap, int] = {}
        self._figures = np.zeros((0, 0), dtype=np.int32)
        self.searches = 0

    def among(self, snaps: Sequence[Snap], monitor: Monitor) -> NDArray[np.int32]:
        before = np.array([self._row_of.get(snap, -1) for snap in snaps], dtype=np.int64)
        if np.array_equal(before, np.arange(len(self._figures))):
            return self._figures
        if 2 * np.count_nonzero(before < 0) > len(snaps):
            before[:] = -1  # One search from every stop is then less than two for each new one.
        new, known = np.flatnonzero(before < 0), np.flatnonzero(before >= 0)
        figures = np.empty((len(snaps), len(snaps)), dtype=np.int32)
        for row in known:
            self._figures[before[row]].take(before, out=figures[row], mode="clip")
        if len(new):
            self._fill(figures, Spots.of(snaps), new, known, monitor)
            self._row_of = {snap: row for row, snap in enumerate(snaps)}
            self._figures = figures
        return figures

    def _fill(self, figures: Ints, stops: Spots, new: Ints, known: Ints, monitor: Monitor) -> None:
        searches = len(new) * (2 if len(known) else 1)
        finder = self._finder_for(searches, monitor)
        departures, arrivals = self._graph.departures(stops), self._graph.arrivals(stops)
        done = 0

        def as_figures(blocks: Iterator[Ints], *, backward: bool) -> Iterator[tuple[Ints, Ints]]:
            nonlocal done
            first = 0
            for ms in blocks:
                monitor.check()
                rows = new[first : first + len(ms)]
                first, done = first + len(ms), done + len(ms)
                monitor.report(self._activity, done / searches)
                self._allow_for_neighbours(ms, stops, rows, backward=backward)
                yield rows, (self._figure_of(ms) + 0.5).astype(np.int32)

        outward = finder.times(departures.take(new), arrivals)
        for rows, block in as_figures(outward, backward=False):
            figures[rows] = block
        if len(known):
            inward = finder.times(arrivals.take(new), departures, backward=True)
            for columns, block in as_figures(inward, backward=True):
                figures[:, columns] = block.T
        self.searches += searches

    def _allow_for_neighbours(self, ms: Ints, stops: Spots, rows: Ints, *, backward: bool) -> None:
        """Between stops on one segment a truck may need no turn at all."""
        row, other = np.nonzero(stops.segment[rows, None] == stops.segment)
        start, end = (other, rows[row]) if backward else (rows[row], other)
        direct = self._graph.ms_along(stops.take(start), stops.take(end))
        ms[row, other] = np.minimum(ms[row, other], direct)
