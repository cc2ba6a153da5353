import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.deadline import NO_DEADLINE
from mdar_gui.solver.paper.depot_demands import Demand
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.spanner import assign_edges, exchanges, sparse_spanner
from tests.solver.paper.instances import (
    day,
    handover_places,
    planned,
    random_day,
    random_spaces,
    simulate,
)

DEMAND_GRAPHS = {
    "complete": nx.complete_graph(20),
    "grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12)),
    "long cycle": nx.cycle_graph(60),
    "cubic": nx.random_regular_graph(3, 300, seed=1),
    "random": nx.gnm_random_graph(120, 400, seed=2),
    "one edge": nx.path_graph(2),
}


def alpha(depots):
    return math.ceil(math.log2(depots)) + 1


@pytest.fixture(params=DEMAND_GRAPHS, scope="module")
def demand_and_spanner(request):
    demand = DEMAND_GRAPHS[request.param]
    edges = np.random.default_rng(0).permutation(list(demand.edges)).tolist()
    return demand, sparse_spanner(edges, NO_DEADLINE)


def test_the_spanner_stretches_no_edge_past_two_alpha_and_has_no_short_cycle(demand_and_spanner):
    demand, spanner = demand_and_spanner
    assert all(demand.has_edge(*edge) for edge in spanner.edges)
    stretch = max(nx.shortest_path_length(spanner, *edge) for edge in demand.edges)
    assert stretch <= 2 * alpha(len(spanner)) < nx.girth(spanner)


def test_each_edge_goes_to_one_of_its_ends_and_no_depot_gets_more_than_two(demand_and_spanner):
    _, spanner = demand_and_spanner
    owned = assign_edges(spanner)
    assert max(map(len, owned.values())) <= 2
    assigned = [sorted((depot, far)) for depot in owned for far in owned[depot]]
    assert sorted(assigned) == sorted(map(sorted, spanner.edges))


def test_an_exchange_takes_at_most_eight_alpha_times_the_longest_demand():
    for rng, space in random_spaces(6, 30):
        pairs = rng.permutation(list(combinations(range(30), 2)))
        trips = [(s, t) for s, t in pairs.tolist() if space.times[s, t] <= space.times.mean() / 2]
        problem = day(space, range(30), trips)
        demands = [Demand(parcel, s, t, s, t) for parcel, (s, t) in enumerate(trips)]
        longest = max(space.times[trip] for trip in trips)
        for exchange in exchanges(Metric(space.times)):
            makespan, moved = simulate(problem, exchange(demands))
            assert len(moved) == len(trips)
            assert makespan <= 8 * alpha(30) * longest


def test_parcels_change_trucks_only_at_depots_and_at_most_two_alpha_plus_one_times():
    for rng, space in random_spaces(6, 50):
        problem = random_day(rng, space, trucks=12, parcels=40)
        depots = {truck.start for truck in problem.trucks}
        changes = handover_places(planned(problem, Method.SPANNER)).values()
        assert {place for places in changes for place in places} <= depots
        assert 1 <= max(map(len, changes)) <= 2 * alpha(len(depots)) + 1
