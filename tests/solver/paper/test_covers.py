from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from mdar_gui.model.errors import MethodError
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.bands import PLANAR_DEPTH, adjacency
from mdar_gui.solver.paper.depot_demands import Demand
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.separated_cover import ClusterGroups, separated_cover
from mdar_gui.solver.paper.sparse_cover import cover_exchange, sparse_cover
from tests.solver.paper.instances import (
    day,
    grid,
    handover_places,
    planar,
    planned,
    random_day,
    random_metric,
    random_spaces,
    simulate,
    single_loads,
    space_of,
)

# Name: how to make the space, γ, and an r for which it has no K_r minor (None: no small one).
SPACES = {
    "cycle": (lambda rng: space_of(nx.cycle_graph(150)), 2, 4),
    "tree": (lambda rng: space_of(nx.random_labeled_tree(200, seed=3)), 2, 3),
    "strip": (lambda rng: space_of(nx.grid_2d_graph(3, 70)), 1, 5),
    "grid": (lambda rng: grid(rng, 100), 6, 5),
    "planar": (lambda rng: planar(rng, 100), 40, 5),
    "random": (lambda rng: random_metric(rng, 80), 25, None),
}


@pytest.fixture(params=SPACES, scope="module")
def case(request):
    make, gamma, minor = SPACES[request.param]
    return *make(np.random.default_rng(0)), gamma, minor


def membership(clusters, size):
    return np.array([np.isin(np.arange(size), members) for members in clusters])


def diameter(times, members):
    return times[np.ix_(members, members)].max()


def test_a_sparse_cover_holds_every_ball_in_few_small_clusters(case):
    graph, times, gamma, minor = case
    r = minor or 3
    clusters = sparse_cover(graph, gamma, np.arange(len(times)), depth=r)
    inside = membership(clusters, len(times))
    assert all(inside[:, ball].all(axis=1).any() for ball in times <= gamma)
    assert inside.sum(axis=0).max() <= 2**r
    if minor:
        assert max(diameter(times, c) for c in clusters) <= r**2 * gamma


def test_a_separated_cover_has_all_four_properties(case):
    graph, times, gamma, minor = case
    r = minor or 3
    nodes = np.arange(len(times))
    cover = separated_cover(graph, gamma, np.column_stack([nodes, nodes]), depth=r)
    assert all(len(colour) == r and set(colour) <= {0, 1, 2} for _, colour in cover)
    alike = [(a, b) for a, b in combinations(cover, 2) if a.colour == b.colour]
    assert min(times[np.ix_(a.members, b.members)].min() for a, b in alike) >= gamma
    inside = membership([members for members, _ in cover], len(times)).astype(float)
    assert (inside.T @ inside)[times <= gamma].all()
    assert inside.sum(axis=0).max() <= 2**r
    if minor:
        assert max(diameter(times, members) for members, _ in cover) <= r**2 * gamma


def test_split_can_place_each_near_pair_just_once_and_still_keep_colours_apart(case):
    graph, times, gamma, _ = case
    pairs = np.argwhere(np.triu(times <= gamma))
    cover = separated_cover(graph, gamma, pairs, once=True)
    assert sorted(np.concatenate([c.members for c in cover])) == list(range(len(pairs)))
    for a, b in combinations(cover, 2):
        if a.colour == b.colour:
            assert times[np.ix_(pairs[a.members].ravel(), pairs[b.members].ravel())].min() >= gamma


def test_loads_of_one_group_are_in_one_distance_class_and_near_each_other():
    for rng, space in random_spaces(2, 100, (grid, planar)):
        loads = single_loads(random_day(rng, space, trucks=1, parcels=80))
        groups = ClusterGroups(Metric(space.times), space.graph)(loads)
        for group in set(groups):
            ends = np.array(
                [(x.source, x.target) for x, g in zip(loads, groups, strict=True) if g == group]
            )
            rides = np.maximum(space.times[ends[:, 0], ends[:, 1]], 1)
            assert rides.max() < 2 * rides.min()
            assert diameter(space.times, ends.ravel()) <= PLANAR_DEPTH**2 * 2 * rides.min()


def test_an_exchange_through_centres_does_not_grow_with_the_map():
    space = space_of(nx.grid_2d_graph(2, 150))
    trips = np.argwhere(space.times == 1).tolist()
    demands = [Demand(parcel, s, t, s, t) for parcel, (s, t) in enumerate(trips)]
    schedule = cover_exchange(Metric(space.times), space.graph, demands)
    makespan, moved = simulate(day(space, range(300), trips), schedule)
    clusters = sparse_cover(space.graph, 1, np.arange(300))
    overlap = membership(clusters, 300).sum(axis=0).max()
    assert len(moved) == len(trips)
    # Two rounds, each out and back to every centre.
    assert makespan <= 4 * overlap * max(diameter(space.times, c) for c in clusters)
    assert makespan < space.times.max() / 4


def test_sparse_cover_hands_a_parcel_over_at_most_three_times_and_only_at_depots():
    for rng, space in random_spaces(6, 100, (grid, planar)):
        near = np.argwhere(space.times <= space.times.max() / 4)
        problem = day(space, rng.integers(100, size=25), rng.choice(near, 60))
        changes = handover_places(planned(problem, Method.SPARSE_COVER)).values()
        assert {p for places in changes for p in places} <= {t.start for t in problem.trucks}
        assert 1 <= max(map(len, changes)) <= 3


def test_parallel_roads_are_not_added_up_and_long_ones_are_dropped():
    graph = space_of(nx.path_graph(3)).graph
    graph = replace(graph, ends=np.array([[0, 1], [0, 1], [1, 2]]), seconds=np.array([2.0, 3, 9]))
    assert sorted(adjacency(graph, 5).data) == [2, 2, 3, 3]


@pytest.mark.parametrize("method", [Method.SPARSE_COVER, Method.PARTIAL_MINOR_FREE])
def test_roads_that_are_slower_than_the_matrix_widen_the_cover(method):
    problem = day(space_of(nx.path_graph(9)), [0, 8], [(0, 8), (8, 0)])
    slow = replace(problem.road_graph, seconds=problem.road_graph.seconds * 50)
    assert planned(replace(problem, road_graph=slow), method).makespan <= 32


@pytest.mark.parametrize("method", [Method.SPARSE_COVER, Method.PARTIAL_MINOR_FREE])
def test_a_road_graph_in_two_parts_is_refused(method):
    problem = day(space_of(nx.path_graph(9)), [0, 8], [(0, 8), (8, 0)])
    graph = problem.road_graph
    broken = replace(graph, ends=graph.ends[1:], seconds=graph.seconds[1:])
    with pytest.raises(MethodError, match="does not connect"):
        planned(replace(problem, road_graph=broken), method)
