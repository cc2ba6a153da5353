"""The Klein-Plotkin-Rao decomposition that both covers share (sections 2.4 and 3.4.1).

Measure distances from a root, slice the graph into overlapping bands of distance, and do the same
within each connected part of each band, r times over. On a graph with no K_r minor, the parts left
have a diameter of O(r²) times the bands' width. On other graphs only that bound is lost.

Dijkstra's distances stand in for breadth-first levels in a graph subdivided into unit edges.
Time: one Dijkstra per part; each level of the recursion holds a node at most four times as often.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from mdar_gui.model.errors import MethodError
from mdar_gui.model.problem import RoadGraph
from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Indices

PLANAR_DEPTH = 5  # The paper's r: planar graphs have no K_5 minor.


class Cluster(NamedTuple):
    """`members` index the terminals that were asked about. `colour` has r digits from 0 to 2."""

    members: Indices
    colour: tuple[int, ...]


def adjacency(graph: RoadGraph, longest: float = np.inf) -> csr_array:
    """The roads in both directions, without edges above `longest`, which no short path uses."""
    kept = graph.seconds <= longest
    ends, seconds = graph.ends[kept], graph.seconds[kept]
    tails, heads = np.concatenate([ends, ends[:, ::-1]]).T
    # Built from row pointers, since the other constructors add up parallel roads.
    order = np.argsort(tails, kind="stable")
    rows = np.concatenate([[0], np.bincount(tails, minlength=graph.node_count).cumsum()])
    parts = np.tile(seconds, 2)[order], heads[order], rows.astype(np.int32)
    return csr_array(parts, shape=(graph.node_count, graph.node_count))


def wider(graph: RoadGraph, gamma: float) -> float:
    """The next γ to try for places that are farther apart in the graph than their travel time."""
    if gamma > graph.seconds.sum():
        raise MethodError("The road graph does not connect all of the day's places.")
    return 2 * gamma


@dataclass(frozen=True)
class Bands:
    """Band i holds the terminals from i to i + 2 strides away, and `margin` more of the graph.

    A terminal is a pair of nodes that must stay together; a single node is a pair of equals. It
    goes into both bands that hold it, or with `once` into one, which leaves far fewer to explore.
    """

    stride: float
    margin: float
    depth: int
    deadline: Deadline
    once: bool = False

    def clusters(self, roads: csr_array, pairs: Indices) -> list[Cluster]:
        """The clusters of `pairs`. A pair that is more than a stride apart may be in none."""
        return list(self._parts(roads, pairs, np.arange(len(pairs)), ()))

    def _parts(
        self, roads: csr_array, pairs: Indices, members: Indices, colour: tuple[int, ...]
    ) -> Iterator[Cluster]:
        self.deadline.check()
        _, part_of_node = connected_components(roads, directed=False)
        parts = part_of_node[pairs]
        whole = parts[:, 0] == parts[:, 1]
        for part in np.unique(parts[whole, 0]):
            inside = whole & (parts[:, 0] == part)
            if len(colour) == self.depth:
                yield Cluster(members[inside], colour)
            else:
                yield from self._slice(roads, pairs[inside], members[inside], colour)

    def _slice(
        self, roads: csr_array, pairs: Indices, members: Indices, colour: tuple[int, ...]
    ) -> Iterator[Cluster]:
        self.deadline.check()
        distances = dijkstra(roads, indices=pairs[0, 0])
        levels = (distances[pairs] // self.stride).astype(np.intp)
        lowest, highest = np.maximum(levels.max(axis=1) - 1, 0), levels.min(axis=1)
        if levels.max() < 2:
            # The first band holds them all, and from the same root it would at every later level.
            yield Cluster(members, colour + (0,) * (self.depth - len(colour)))
            return
        if self.once:
            fits = lowest <= highest
            lowest = np.where(lowest % 2 == 0, lowest, highest)
            highest = np.where(fits, lowest, -1)
        for band in np.unique(np.concatenate([lowest, highest])).tolist():
            inside = (lowest <= band) & (band <= highest)
            if inside.any():
                near, far = band * self.stride - self.margin, (band + 2) * self.stride + self.margin
                nodes = np.flatnonzero((near <= distances) & (distances <= far))
                renumbered = np.searchsorted(nodes, pairs[inside])
                yield from self._parts(
                    roads[nodes][:, nodes], renumbered, members[inside], (*colour, band % 3)
                )
