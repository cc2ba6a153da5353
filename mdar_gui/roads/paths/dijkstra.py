"""SciPy's Dijkstra from each start. It needs no preparation and nothing compiled."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mdar_gui.roads.arrays import Ints
from mdar_gui.roads.paths.links import NEVER, Links

_STATES_PER_CALL = (
    100_000  # SciPy holds the GIL, so a call must stay at a few hundredths of a second.
)
_HORIZONS_MS = (240_000, 720_000, np.inf)  # Most legs are short, and a short search is cheap.


class Dijkstra:
    """Finds quickest paths between rows of `Links`."""

    def __init__(self, graph: Links) -> None:
        self._graph = graph

    def times(self, starts: Links, ends: Links, *, backward: bool = False) -> Iterator[Ints]:
        """Blocks of rows of the milliseconds from each start to each end.

        With `backward`, the paths run from the ends to the starts.
        """
        states = self._graph.rows
        matrix = _with_starts(self._reversed if backward else self._graph, starts)
        step = max(1, _STATES_PER_CALL // states)
        for first in range(0, starts.rows, step):
            origins = states + np.arange(first, min(first + step, starts.rows))
            reached = dijkstra(matrix, indices=origins)[:, ends.state] + ends.ms
            best = np.minimum.reduceat(reached, ends.offsets[:-1], axis=1)
            yield np.minimum(best, NEVER).astype(self._graph.ms.dtype)

    def paths(self, starts: Links, ends: Links) -> Iterator[tuple[int, Ints]]:
        """The milliseconds and the states from each start to the end in the same row."""
        states = self._graph.rows
        matrix = _with_starts(self._graph, starts)
        for row in range(starts.rows):
            last = slice(ends.offsets[row], ends.offsets[row + 1])
            for horizon in _HORIZONS_MS:
                ms, before = dijkstra(
                    matrix, indices=states + row, limit=horizon, return_predecessors=True
                )
                reached = ms[ends.state[last]] + ends.ms[last]
                if reached.min() <= horizon:
                    break
            path = [ends.state[last][reached.argmin()]]
            while (state := before[path[-1]]) < states:
                path.append(state)
            yield int(reached.min()), np.array(path[::-1])

    @cached_property
    def _reversed(self) -> Links:
        return self._graph.reversed()


def _with_starts(graph: Links, starts: Links) -> csr_array:
    """The graph with one more node for each start."""
    size = graph.rows + starts.rows
    offsets = np.concatenate([graph.offsets, graph.offsets[-1] + starts.offsets[1:]])
    ms = np.concatenate([graph.ms, starts.ms], dtype=np.float64)
    states = np.concatenate([graph.state, starts.state])
    return csr_array((ms, states, offsets.astype(np.int32)), shape=(size, size))
