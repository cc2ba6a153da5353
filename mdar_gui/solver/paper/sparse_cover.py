"""Theorem 2 (section 2.4): exchange parcels between depots through the centres of a sparse cover.

1. Let γ be the longest distance between the two depots of a parcel.
2. Compute a sparse cover of the road graph for γ.
3. Give each cluster a centre. It is a depot, so that parcels change trucks at depots only.
4. Give each parcel a cluster that holds both its depots.
5. Trucks take their parcels to the centres, and in a second round fetch those meant for them.

Guarantee: O(r² 2^r)γ on a graph with no K_r minor, hence O(1) for the day, with at most three
hand-overs per parcel. Assumes that capacity never binds. Time: O(2^r) Dijkstras of the whole graph.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from mdar_gui.model.problem import RoadGraph
from mdar_gui.solver.paper.bands import PLANAR_DEPTH, Bands, adjacency, wider
from mdar_gui.solver.paper.deadline import NO_DEADLINE, Deadline
from mdar_gui.solver.paper.depot_demands import Demand
from mdar_gui.solver.paper.metric import Indices, Metric
from mdar_gui.solver.paper.schedule import Schedule, events
from mdar_gui.solver.paper.short_tour import short_tour


def sparse_cover(
    graph: RoadGraph,
    gamma: float,
    nodes: Indices,
    *,
    depth: int = PLANAR_DEPTH,
    deadline: Deadline = NO_DEADLINE,
) -> list[Indices]:
    """The Klein-Plotkin-Rao cover, as seen from `nodes`: each cluster is a list of indices to them.

    For each node, one cluster holds all that are within γ of it. No node is in more than 2^r
    clusters, for r = `depth`. With no K_r minor, a cluster's diameter is O(r²)γ.
    """
    bands = Bands(stride=2 * gamma, margin=0, depth=depth, deadline=deadline)
    clusters = bands.clusters(adjacency(graph, gamma), np.column_stack([nodes, nodes]))
    return [cluster.members for cluster in clusters]


def cover_exchange(metric: Metric, graph: RoadGraph, demands: Sequence[Demand]) -> Schedule:
    """Steps 1 to 5."""
    bringing: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    fetching: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for demand, centre in zip(demands, _centres(metric, graph, demands), strict=True):
        bringing[demand.collector, demand.source][centre].append(demand.parcel)
        fetching[demand.deliverer, demand.target][centre].append(demand.parcel)
    schedule = []
    for rounds, outward in ((bringing, True), (fetching, False)):
        for (truck, depot), at_centre in rounds.items():
            parcels = [parcel for centre in at_centre for parcel in at_centre[centre]]
            at_home = events(truck, parcels, depot, boards=outward)
            away = []
            for centre in short_tour(metric, list(dict.fromkeys([depot, *at_centre]))):
                away += events(truck, at_centre[centre], centre, boards=not outward)
            schedule += at_home + away if outward else away + at_home
    return schedule


def _centres(metric: Metric, graph: RoadGraph, demands: Sequence[Demand]) -> list[int]:
    """Steps 1 to 4: for each demand, the centre that takes it least out of its way."""
    depots, ends = np.unique([(d.source, d.target) for d in demands], return_inverse=True)
    sources, targets = ends.reshape(-1, 2).T
    table = metric.table(depots, depots)
    nodes = graph.node_of_place[depots].astype(np.intp)
    gamma = max(float(table[sources, targets].max()), 1)
    centres = np.zeros(len(demands), dtype=np.intp)
    shortest = np.full(len(demands), np.inf)
    while True:
        for members in sparse_cover(graph, gamma, nodes, deadline=metric.deadline):
            metric.deadline.check()
            centre = members[table[np.ix_(members, members)].max(axis=1).argmin()]
            via = table[sources, centre] + table[centre, targets]
            better = np.isin(sources, members) & np.isin(targets, members) & (via < shortest)
            centres[better], shortest[better] = centre, via[better]
        if np.isfinite(shortest).all():
            return [int(depot) for depot in depots[centres]]
        gamma = wider(graph, gamma)
