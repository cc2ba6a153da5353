"""The stacker-crane algorithm (Frederickson, Hecht and Kim): a tour with one load at a time.

Each load is an arc from its source to its target. Two tours are built and the shorter is kept: one
is good when the arcs are long, the other when they are short.

Guarantee: within 9/5 of the shortest such tour up to `SMALL_ARCS_LIMIT` loads. Beyond that the
matching of the second tour is too slow, and the first alone is within 3. Beyond `LARGE_ARCS_LIMIT`
the loads follow a tour of their sources, reordered block by block, which is within twice the sum
of the Steiner and flow bounds. `PreProc` needs only some constant. Time: O(m³) up to the limits.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.loads import Load, LoadEvent, Tour, ends_of
from mdar_gui.solver.paper.metric import Floats, Metric
from mdar_gui.solver.paper.short_tour import short_tour
from mdar_gui.solver.paper.spanning_tree import spanning_tree

SMALL_ARCS_LIMIT = 30
LARGE_ARCS_LIMIT = 300

# Below, node 2i is the source of load i and node 2i + 1 its target.


def stacker_crane_tour(metric: Metric, loads: Sequence[Load]) -> Tour:
    """A closed tour that carries each load straight from its source to its target."""
    order = _best_order(metric, list(loads))
    return [[LoadEvent(x, True, x.source), LoadEvent(x, False, x.target)] for x in order]


def _best_order(metric: Metric, loads: list[Load]) -> list[Load]:
    if len(loads) <= 2:
        return loads
    if len(loads) > LARGE_ARCS_LIMIT:
        orders = _by_source(metric, loads)
    else:
        table = metric.table(ends_of(loads), ends_of(loads))
        walks = [_large_arcs(table, metric.deadline)]
        if len(loads) <= SMALL_ARCS_LIMIT:
            walks.append(_small_arcs(table))
        orders = [[loads[arc] for arc in _arcs_in_order(walk)] for walk in walks]
    return min(orders, key=lambda order: metric.tour_length(ends_of(order)))


def _by_source(metric: Metric, loads: list[Load]) -> list[list[Load]]:
    sources = short_tour(metric, list(dict.fromkeys(load.source for load in loads)))
    rank = {place: at for at, place in enumerate(sources)}
    plain = sorted(loads, key=lambda load: rank[load.source])
    blocks = [plain[at : at + LARGE_ARCS_LIMIT] for at in range(0, len(plain), LARGE_ARCS_LIMIT)]
    return [plain, [load for block in blocks for load in _best_order(metric, block)]]


def _large_arcs(table: Floats, deadline: Deadline) -> "nx.MultiDiGraph[int]":
    """Match targets to sources, and join the cycles that form by a doubled spanning tree."""
    walk = _arcs(table)
    before, after = linear_sum_assignment(table[1::2, ::2])
    walk.add_edges_from(zip((2 * before + 1).tolist(), (2 * after).tolist(), strict=True))
    cycles = [sorted(cycle) for cycle in nx.weakly_connected_components(walk)]
    from_cycle = np.array([table[cycle].min(axis=0) for cycle in cycles])
    between = np.array([from_cycle[:, cycle].min(axis=1) for cycle in cycles])
    tree = spanning_tree(len(cycles), between.__getitem__, deadline)
    for cycle, parent in zip(cycles[1:], tree.parent[1:], strict=True):
        a, b = _closest(table, cycle, cycles[parent])
        walk.add_edges_from([(a, b), (b, a)])
    return walk


def _small_arcs(table: Floats) -> "nx.MultiDiGraph[int]":
    """Shrink each arc to a point, join the points as Christofides does, and restore the arcs."""
    count = len(table) // 2
    gaps = table.reshape(count, 2, count, 2).min(axis=(1, 3))
    points = nx.Graph()
    points.add_weighted_edges_from((a, b, gaps[a, b]) for a, b in combinations(range(count), 2))
    tree = nx.minimum_spanning_tree(points)
    odd = [point for point, degree in tree.degree if degree % 2]
    routes = {point: nx.single_source_dijkstra(points, point) for point in odd}
    pairs = nx.Graph()
    pairs.add_weighted_edges_from((a, b, routes[a][0][b]) for a, b in combinations(odd, 2))
    matching = [
        edge for a, b in nx.min_weight_matching(pairs) for edge in pairwise(routes[a][1][b])
    ]

    links = nx.MultiGraph()
    links.add_nodes_from(range(len(table)))
    for a, b in (*tree.edges, *matching):
        links.add_edge(*_closest(table, [2 * a, 2 * a + 1], [2 * b, 2 * b + 1]))
    walk = _arcs(table)
    for source in range(0, len(table), 2):
        if links.degree[source] % 2:
            links.add_edge(source, source + 1)  # The tour passes along this arc, one way or other.
        else:
            walk.add_edge(source + 1, source)
    for part in nx.connected_components(links):
        _orient(walk, table, list(nx.eulerian_circuit(links.subgraph(part))))
    return walk


def _orient(walk: "nx.MultiDiGraph[int]", table: Floats, circuit: list[tuple[int, int]]) -> None:
    """Add the circuit in the direction that runs against less of its arcs' length."""
    if sum(table[a, b] * (b - a) for a, b in circuit if a // 2 == b // 2) < 0:
        circuit = [(b, a) for a, b in circuit]
    for a, b in circuit:
        if a // 2 != b // 2:
            walk.add_edge(a, b)
        elif a > b:
            walk.add_edges_from([(a, b), (a, b)])  # To the source, along the arc, and back again.


def _arcs(table: Floats) -> "nx.MultiDiGraph[int]":
    return nx.MultiDiGraph([(source, source + 1) for source in range(0, len(table), 2)])


def _closest(table: Floats, these: list[int], those: list[int]) -> tuple[int, int]:
    row, column = divmod(int(table[np.ix_(these, those)].argmin()), len(those))
    return these[row], those[column]


def _arcs_in_order(walk: "nx.MultiDiGraph[int]") -> list[int]:
    return [a // 2 for a, b in nx.eulerian_circuit(walk) if a % 2 == 0 and b == a + 1]
