import networkx as nx
import numpy as np

from mdar_gui.solver.paper import short_tour as tours
from mdar_gui.solver.paper.metric import Metric
from tests.solver.paper.instances import (
    closed_length,
    random_spaces,
    shortest_tour,
    space_of,
    tree_weight,
)


def test_small_tours_are_within_three_halves_of_the_shortest():
    for rng, (_, times) in random_spaces(15, 30):
        places = rng.choice(30, 7, replace=False).tolist()
        best = shortest_tour(times, places)
        tour = tours.short_tour(Metric(times), places)
        assert (tour[0], sorted(tour)) == (places[0], sorted(places))
        assert closed_length(times, tour) <= 1.5 * best
        order = tours.christofides(times[np.ix_(places, places)])
        assert closed_length(times, np.take(places, order)) <= 1.5 * best


def test_large_tours_are_within_twice_the_spanning_tree(monkeypatch):
    for limit in (800, 10):
        monkeypatch.setattr(tours, "_UNCROSS_LIMIT", limit)
        for _, (_, times) in random_spaces(3, 100):
            tour = tours.short_tour(Metric(times), range(100))
            assert sorted(tour) == list(range(100))
            assert closed_length(times, tour) <= 2 * tree_weight(times, tour)


def test_uncrossing_untangles_a_ring():
    times = space_of(nx.cycle_graph(8)).times
    tour = tours.uncrossed(Metric(times), [0, 1, 5, 4, 3, 2, 6, 7])
    assert tour == list(range(8))


def test_the_metric_takes_the_slower_direction_and_ignores_the_diagonal():
    metric = Metric(np.array([[7, 3], [5, 7]], dtype=np.int32))
    assert metric.table([0, 1], [0, 1]).tolist() == [[0, 5], [5, 0]]
