"""Theorem 1 (section 2.2): exchange parcels between depots along a sparse spanner.

1. Join two depots in the demand graph H if a parcel goes from one to the other.
2. With α = ⌈lg t⌉ + 1, keep an edge only if the edges kept so far need more than 2α hops.
3. Give each kept edge to one of its ends, at most two to a depot.
4. In each of up to 2α rounds, each depot's trucks drive its edges there and back, and every parcel
   advances by one edge.

Guarantee: 8α times the longest demand, hence O(log t) for the day; parcels change trucks only at
depots, at most 2α + 1 times. Assumes that capacity never binds. Time: O(t³ + mα).
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise
from typing import TypeAlias

import networkx as nx
import numpy as np

from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.depot_demands import Demand, DepotExchange
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.schedule import Schedule, events

DepotPair: TypeAlias = tuple[int, int]

# For a truck, its depot and the far end of an edge: the parcels going out, and those coming back.
_Round: TypeAlias = dict[tuple[int, int, int], tuple[list[int], list[int]]]


def exchanges(metric: Metric) -> list[DepotExchange]:
    """The paper leaves the order of edges open. These are the orders worth trying, best first."""
    return [partial(spanner_exchange, metric, hub_rank=rank) for rank in (0, 1, 2, None)]


def spanner_exchange(
    metric: Metric, demands: Sequence[Demand], *, hub_rank: int | None = 0
) -> Schedule:
    """Steps 1 to 4. Edges come shortest first, after those at the `hub_rank`-th central depot."""
    spanner = sparse_spanner(_demand_edges(metric, demands, hub_rank), metric.deadline)
    owned = assign_edges(spanner)
    any_truck = {d.source: d.collector for d in demands} | {d.target: d.deliverer for d in demands}
    paths: dict[int, dict[int, list[int]]] = {}
    rounds: dict[int, _Round] = defaultdict(lambda: defaultdict(lambda: ([], [])))
    for demand in demands:
        metric.deadline.check()
        if demand.source not in paths:
            paths[demand.source] = nx.single_source_shortest_path(spanner, demand.source)
        # The trucks that have the parcel anyway drive it where they can, which saves hand-overs.
        own_truck = {demand.source: demand.collector, demand.target: demand.deliverer}
        for number, (here, there) in enumerate(pairwise(paths[demand.source][demand.target])):
            home, far = (here, there) if there in owned[here] else (there, here)
            outward, back = rounds[number][own_truck.get(home, any_truck[home]), home, far]
            (outward if home == here else back).append(demand.parcel)
    return [event for number in sorted(rounds) for event in _drive(rounds[number])]


def sparse_spanner(edges: Sequence[DepotPair], deadline: Deadline) -> "nx.Graph[int]":
    """Step 2: a subgraph with no cycle of 2α + 1 edges or fewer that stretches no edge past 2α."""
    spanner = nx.Graph()
    spanner.add_nodes_from(depot for edge in edges for depot in edge)
    stretch = 2 * (math.ceil(math.log2(len(spanner))) + 1)
    for here, there in edges:
        deadline.check()
        if there not in nx.single_source_shortest_path_length(spanner, here, cutoff=stretch):
            spanner.add_edge(here, there)
    return spanner


def assign_edges(spanner: "nx.Graph[int]") -> dict[int, list[int]]:
    """Step 3: the far ends of each depot's edges. The girth keeps the least degree at 2 or less."""
    rest = spanner.copy()
    owned = {}
    while rest:
        for depot in _of_least_degree(rest):
            owned[depot] = list(rest[depot])
            rest.remove_node(depot)
    return owned


def _of_least_degree(graph: "nx.Graph[int]") -> Iterable[int]:
    least = min(degree for _, degree in graph.degree)
    return [depot for depot, degree in graph.degree if degree == least]


def _demand_edges(
    metric: Metric, demands: Sequence[Demand], hub_rank: int | None
) -> list[DepotPair]:
    edges = np.unique(np.sort([(d.source, d.target) for d in demands], axis=1), axis=0)
    away_from_hub = np.ones(len(edges), dtype=np.bool_)
    if hub_rank is not None:
        depots = np.unique(edges)
        central_first = depots[metric.table(depots, depots).max(axis=1).argsort(kind="stable")]
        away_from_hub = (edges != central_first[hub_rank % len(depots)]).all(axis=1)
    order = np.lexsort((metric.pairs(edges[:, 0], edges[:, 1]), away_from_hub))
    return [(here, there) for here, there in edges[order].tolist()]


def _drive(trips: _Round) -> Schedule:
    schedule = []
    for (truck, home, far), (outward, back) in trips.items():
        schedule += events(truck, outward, home, boards=True)
        schedule += events(truck, outward, far, boards=False)
        schedule += events(truck, back, far, boards=True)
        schedule += events(truck, back, home, boards=False)
    return schedule
