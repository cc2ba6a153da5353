from collections import Counter

import networkx as nx
import numpy as np

from mdar_gui.model.problem import HandoverRules
from mdar_gui.solver.paper.bands import PLANAR_DEPTH
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.one_preemptive_tour import one_preemptive_tour
from mdar_gui.solver.paper.schedule import ParcelEvent
from mdar_gui.solver.paper.separated_cover import ClusterGroups
from mdar_gui.solver.paper.tour_cutting import timetable
from mdar_gui.solver.paper.tree_embedding import embed
from tests.solver.paper.instances import (
    ANYWHERE,
    day,
    grid,
    planar,
    random_day,
    random_spaces,
    simulate,
    single_loads,
    space_of,
    tree_distance,
    tree_weight,
)

CAPACITY = 4


def toured(problem, groups, rules=ANYWHERE):
    """The tour's length, each parcel's time aboard, and the places of its hand-overs."""
    metric, loads = Metric(problem.durations), single_loads(problem)
    tour = one_preemptive_tour(metric, loads, groups, (CAPACITY,), rules)
    events = [event for trip in tour for event in trip]
    _, moved = simulate(
        problem, [ParcelEvent(0, *c.load.parcels, c.boards, c.place) for c in events]
    )
    assert len(moved) == len(loads)
    assert max(Counter(event.load for event in events if not event.boards).values()) <= 2
    table, aboard = timetable(metric, tour), np.zeros(len(loads))
    for load, on, off in zip(*table.rides(), strict=True):
        aboard[load.parcels] += off - on
    return table.length, aboard, {event.place for event in events if event.is_handover}


def ends_of(problem):
    return np.array([(p.pickup.place, p.delivery.place) for p in problem.parcels]).T


def test_on_the_tree_a_level_costs_at_most_24_bounds_and_a_ride_twice_its_distance():
    for rng, space in random_spaces(9, 49):
        problem = random_day(rng, space, 1, 60, capacity=CAPACITY)
        sources, targets = ends_of(problem)
        tree = embed(Metric(space.times), np.arange(49), rng)
        length, aboard, _ = toured(problem, tree.common_ancestor(sources, targets).tolist())
        kappa = tree_distance(tree, *np.indices((49, 49)).reshape(2, -1)).reshape(49, 49)
        steiner = tree_weight(kappa, [*sources, *targets])
        bound = (steiner + kappa[sources, targets].sum() / CAPACITY) / 2
        assert length <= 24 * len(set(tree.common_level(sources, targets))) * bound
        assert (aboard <= 2 * kappa[sources, targets]).all()


def test_with_the_cover_a_ride_is_a_constant_times_its_distance_and_a_class_costs_a_constant():
    for rng, space in random_spaces(4, 100, (grid, planar)):
        problem = random_day(rng, space, 1, 80, capacity=CAPACITY)
        groups = ClusterGroups(Metric(space.times), space.graph)(single_loads(problem))
        length, aboard, _ = toured(problem, groups)
        sources, targets = ends_of(problem)
        rides = space.times[sources, targets]
        # Two legs with β = 2, in a cluster of diameter r²γ, for γ < 2d.
        assert (aboard <= 2 * 2 * PLANAR_DEPTH**2 * 2 * rides).all()
        classes = len(set(np.ceil(np.log2(np.maximum(rides, 1)))))
        bound = (tree_weight(space.times, [*sources, *targets]) + rides.sum() / CAPACITY) / 2
        assert length <= 24 * classes * bound


def test_short_rides_stay_short_on_a_long_road():
    space = space_of(nx.path_graph(400))
    problem = day(space, [0], [(at, at + 1) for at in range(0, 399, 2)], CAPACITY)
    groups = ClusterGroups(Metric(space.times), space.graph)(single_loads(problem))
    length, aboard, _ = toured(problem, groups)
    assert aboard.max() <= 4
    assert length <= 2 * 800


def test_hand_overs_move_to_the_allowed_points():
    for rng, space in random_spaces(3, 49):
        problem = random_day(rng, space, 1, 60, capacity=CAPACITY)
        groups = rng.integers(4, size=60).tolist()
        _, _, places = toured(problem, groups, HandoverRules((3, 24, 40)))
        assert places
        assert places <= {3, 24, 40}
        assert not toured(problem, groups, HandoverRules())[2]
