from itertools import product

import numpy as np

from mdar_gui.solver.paper.deadline import NO_DEADLINE
from mdar_gui.solver.paper.spanning_tree import rooted_tree, spanning_tree
from mdar_gui.solver.paper.tree_cover import Forest
from tests.solver.paper.instances import closed_length, random_spaces, tree_weight


def forest_of(times, depots, places, services=()):
    reach = times[np.ix_(depots, places)].astype(float)
    tree = rooted_tree(reach.min(axis=0), lambda at: times[places[at], places], NO_DEADLINE)
    return Forest(tree, reach, np.arange(len(services)), np.array(services, float), NO_DEADLINE)


def best_cover(times, depots, places):
    return min(
        max(
            tree_weight(times, [depot, *places[np.equal(owners, truck)]])
            for truck, depot in enumerate(depots)
        )
        for owners in product(range(len(depots)), repeat=len(places))
    )


def test_prims_tree_is_as_light_as_scipys():
    for _, (_, times) in random_spaces(6, 40):
        tree = spanning_tree(len(times), times.__getitem__, NO_DEADLINE)
        assert tree.length.sum() == tree_weight(times, range(len(times)))
        assert sorted(tree.preorder()) == list(range(len(times)))


def test_each_place_is_in_one_tree_of_at_most_four_times_the_guess():
    for rng, (_, times) in random_spaces(30, 60):
        depots = rng.integers(len(times), size=rng.integers(1, 12))
        places = rng.choice(len(times), 40, replace=False)
        cover = forest_of(times, depots, places).smallest_cover()
        assert sorted(node for walk in cover.walks for node in walk) == list(range(40))
        for depot, walk, weight in zip(depots, cover.walks, cover.weights, strict=True):
            assert weight <= 4 * cover.guess
            assert closed_length(times, [depot, *places[walk]]) <= 2 * weight


def test_the_guess_is_at_most_the_optimum_so_the_cover_is_within_four():
    for rng, (_, times) in random_spaces(12, 12):
        depots, places = rng.integers(12, size=2), rng.choice(12, 5, replace=False)
        cover, best = (
            forest_of(times, depots, places).smallest_cover(),
            best_cover(times, depots, places),
        )
        assert cover.guess <= best
        assert max(cover.weights) <= 4 * best


def test_a_guess_is_refuted_when_the_idle_trucks_are_out_of_reach():
    spots = np.array([0, 100, 100, 100, 10, 20, 30, 40, -10, -20, -30, -40])
    forest = forest_of(abs(spots[:, None] - spots), np.arange(4), np.arange(4, 12))
    assert forest.cover(40) is None
    assert forest.cover(80).walks[1:] == [[], [], []]


def test_service_is_shared_out_like_length():
    times = np.zeros((5, 5))
    cover = forest_of(times, [0] * 4, np.arange(1, 5), services=[60] * 4).smallest_cover()
    assert cover.weights == [60] * 4
