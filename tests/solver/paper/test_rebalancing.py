from itertools import combinations

import numpy as np

from mdar_gui.solver.paper.partial import contracting_set, two_matching


def tables():
    rng = np.random.default_rng(0)
    for _ in range(80):
        pieces, trucks = rng.integers(1, 9, size=2)
        yield rng.random((pieces, trucks)) < rng.random((pieces, 1)) ** 2


def test_the_contracting_set_crowds_its_trucks_and_leaves_halls_condition():
    mixed = 0
    for near in tables():
        crowded = contracting_set(near)
        busy = near[crowded].any(axis=0)
        assert busy.sum() <= crowded.sum() / 2
        rest = near[np.ix_(~crowded, ~busy)]
        for size in range(1, len(rest) + 1):
            assert all(np.any(some, axis=0).sum() > size / 2 for some in combinations(rest, size))
        mixed += busy.any() and len(rest) > 0
    assert mixed >= 5


def test_the_other_pieces_go_to_near_trucks_at_most_two_to_each():
    for near in tables():
        crowded = contracting_set(near)
        rest = near[np.ix_(~crowded, ~near[crowded].any(axis=0))]
        trucks = two_matching(rest, np.ones(rest.shape))
        assert rest[np.arange(len(rest)), trucks].all()
        assert np.bincount(trucks).max(initial=0) <= 2


def test_a_truck_gets_a_second_piece_only_when_no_other_is_free():
    costs = np.array([[1.0, 500], [2, 400]])
    assert two_matching(np.ones((2, 2), bool), costs).tolist() == [0, 1]
