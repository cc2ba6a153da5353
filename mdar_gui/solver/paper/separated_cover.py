"""`Split` and the γ-separated cover (section 3.4), which give Theorem 4 its better tour.

Guarantee: the clusters have 3^r colours; two of one colour are at least γ apart; any two nodes
within γ share a cluster; and with no K_r minor, a cluster's diameter is O(r²)γ.
Time: at worst O(4^r) Dijkstras of the whole graph.
"""

from collections.abc import Hashable, Sequence

import numpy as np

from mdar_gui.model.problem import RoadGraph
from mdar_gui.solver.paper.bands import PLANAR_DEPTH, Bands, Cluster, adjacency, wider
from mdar_gui.solver.paper.deadline import NO_DEADLINE, Deadline
from mdar_gui.solver.paper.loads import Load
from mdar_gui.solver.paper.metric import Indices, Metric


def separated_cover(
    graph: RoadGraph,
    gamma: float,
    pairs: Indices,
    *,
    once: bool = False,
    depth: int = PLANAR_DEPTH,
    deadline: Deadline = NO_DEADLINE,
) -> list[Cluster]:
    """`Split`: the clusters that hold these pairs of nodes, or with `once` just one for each pair.

    The paper's band (j, l) is band 3l + j here. Its terminals lie within 2γ, and γ more of the
    graph is kept on either side, so that terminals within γ stay connected by their shortest path.
    """
    bands = Bands(stride=gamma, margin=gamma, once=once, depth=depth, deadline=deadline)
    return bands.clusters(adjacency(graph, gamma), pairs)


class ClusterGroups:
    """Section 3.4.2: group loads by distance class, then by their cluster in that class's cover.

    Class j holds the loads that go between 2^(j-1) and 2^j seconds, and has a cover for γ = 2^j.
    A cover serves any subset of its loads, so each load is placed once and remembered.
    """

    def __init__(self, metric: Metric, graph: RoadGraph) -> None:
        self._metric, self._graph = metric, graph
        self._group_of: dict[tuple[int, int], Hashable] = {}

    def __call__(self, loads: Sequence[Load]) -> list[Hashable]:
        """The name of each load's group."""
        trips = [(load.source, load.target) for load in loads]
        if new := [trip for trip in dict.fromkeys(trips) if trip not in self._group_of]:
            self._place(new)
        return [self._group_of[trip] for trip in trips]

    def _place(self, trips: list[tuple[int, int]]) -> None:
        ends = np.array(trips)
        nodes = self._graph.node_of_place[ends].astype(np.intp)
        gammas = 2 ** np.ceil(np.log2(np.maximum(self._metric.pairs(ends[:, 0], ends[:, 1]), 1)))
        while np.isfinite(gamma := float(gammas.min())):
            in_class = np.flatnonzero(gammas == gamma)
            cover = separated_cover(
                self._graph, gamma, nodes[in_class], once=True, deadline=self._metric.deadline
            )
            for cluster in cover:
                members = in_class[cluster.members]
                gammas[members] = np.inf
                self._group_of.update({trips[at]: trips[members[0]] for at in members})
            if (left := gammas == gamma).any():
                gammas[left] = wider(self._graph, gamma)
