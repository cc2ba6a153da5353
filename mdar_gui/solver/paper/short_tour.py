"""Travelling salesman tours, which the paper takes from Christofides' algorithm."""

from collections import defaultdict
from collections.abc import Sequence

import networkx as nx
import numpy as np

from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Floats, Indices, Metric, Places
from mdar_gui.solver.paper.spanning_tree import spanning_tree

CHRISTOFIDES_LIMIT = 40
_UNCROSS_LIMIT = 800


def short_tour(metric: Metric, places: Places) -> list[int]:
    """A closed tour of distinct `places` that begins at the first.

    Guarantee: within 1.5 of the shortest up to `CHRISTOFIDES_LIMIT` places, within 2 beyond.
    networkx's Christofides takes cubic time in Python, so the tour is first a walk around the
    minimum spanning tree, uncrossed. Christofides runs only when the input is small and that walk
    is not provably within 1.5 already. Time: O(n²) per pass of uncrossing.
    """
    stops = np.asarray(places, dtype=np.intp)
    if len(stops) <= 3:
        order = np.arange(len(stops))
    elif len(stops) <= _UNCROSS_LIMIT:
        order = _tour_of_table(metric.table(stops, stops), metric.deadline)
    else:
        tree = spanning_tree(len(stops), lambda at: metric.pairs(stops[at], stops), metric.deadline)
        order = np.array(tree.preorder())
    return [int(place) for place in stops[order]]


def tour_order(metric: Metric, start: int, places: Sequence[int]) -> list[int]:
    """Indices into `places`, which may repeat, in the order of a short tour from `start`."""
    at_place: dict[int, list[int]] = defaultdict(list, {start: []})
    for index, place in enumerate(places):
        at_place[place].append(index)
    return [index for place in short_tour(metric, list(at_place)) for index in at_place[place]]


def uncrossed(metric: Metric, tour: list[int]) -> list[int]:
    """A closed tour with the same first place that is no longer than `tour`."""
    if not 3 < len(tour) <= _UNCROSS_LIMIT:
        return tour
    order = _uncross(metric.table(tour, tour), np.arange(len(tour)), metric.deadline)
    return [tour[at] for at in order]


def _tour_of_table(table: Floats, deadline: Deadline) -> Indices:
    tree = spanning_tree(len(table), table.__getitem__, deadline)
    order = _uncross(table, np.array(tree.preorder()), deadline)
    no_tour_below = max(tree.length.sum() + tree.length.max(), 2 * table.max())
    if len(table) > CHRISTOFIDES_LIMIT or _length(table, order) <= 1.5 * no_tour_below:
        return order
    return min(order, christofides(table), key=lambda tour: _length(table, tour))


def christofides(table: Floats) -> Indices:
    """Christofides' tour of a table of distances, beginning at node 0."""
    graph = nx.Graph()
    graph.add_weighted_edges_from((a, b, table[a, b]) for a in range(len(table)) for b in range(a))
    cycle: list[int] = nx.approximation.christofides(graph)[:-1]
    return np.roll(cycle, -cycle.index(0))


def _length(table: Floats, order: Indices) -> float:
    return float(table[order, np.roll(order, -1)].sum())


def _uncross(table: Floats, order: Indices, deadline: Deadline) -> Indices:
    """2-opt. Each pass makes the best reversals that do not overlap."""
    for _ in range(len(order)):
        deadline.check()
        closed = np.append(order, order[0])
        between = table[closed][:, closed]
        legs = between.diagonal(1)
        gains = np.triu(legs[:, None] + legs - between[:-1, :-1] - between[1:, 1:], 2)
        best = gains.max(axis=1)
        if best.max() <= 0:
            break
        touched = np.zeros(len(order), dtype=np.bool_)
        for first in np.argsort(-best, kind="stable")[: np.count_nonzero(best > 0)].tolist():
            last = int(gains[first].argmax())
            if not touched[first : last + 1].any():
                touched[first : last + 1] = True
                order[first + 1 : last + 1] = order[last:first:-1].copy()
    return order
