from dataclasses import replace
from itertools import count, permutations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import floyd_warshall

from mdar_gui.model.problem import HandoverRules, ParcelEnd
from mdar_gui.solver.bounds import held_karp, legs
from mdar_gui.solver.bounds.covering import least_forest
from mdar_gui.solver.bounds.held_karp import fleet_walk, walk_bounds
from mdar_gui.solver.bounds.lower import lower_bounds
from mdar_gui.solver.bounds.network import Network
from mdar_gui.solver.paper.deadline import NO_DEADLINE
from tests.solver.paper.instances import MetricSpace, closed_length, day, random_spaces, space_of


def salesman(times):
    """One truck at place 0 that must call at every other place."""
    return day(
        MetricSpace(None, times.astype(np.int32)), [0], [(at, at) for at in range(1, len(times))]
    )


def shortest_walk(times):
    quickest = floyd_warshall(times)
    return min(closed_length(quickest, [0, *rest]) for rest in permutations(range(1, len(times))))


@pytest.mark.parametrize("closure_limit", [legs.CLOSURE_LIMIT, 0], ids=["small", "as if large"])
def test_the_bound_is_just_below_the_shortest_walk_on_any_directed_times(
    closure_limit, monkeypatch
):
    monkeypatch.setattr(legs, "CLOSURE_LIMIT", closure_limit)
    rng, shares = np.random.default_rng(0), []
    for _ in range(25):
        times = rng.choice([10, 20, 50, 400, 900], size=(7, 7))
        shares.append(lower_bounds(salesman(times))["held_karp"] / shortest_walk(times))
    assert max(shares) <= 1
    assert np.mean(shares) >= (0.95 if closure_limit else 0.7)


def test_on_metrics_the_bound_is_within_a_tenth_of_the_shortest_tour_on_average():
    tables = [times for _, (_, times) in random_spaces(6, 7)]
    shares = [lower_bounds(salesman(t))["held_karp"] / shortest_walk(t) for t in tables]
    assert max(shares) <= 1
    assert np.mean(shares) >= 0.9


def test_one_way_streets_count():
    places = np.arange(30)
    ring = (places - places[:, None]) % 30 * 10
    ring[np.triu_indices(30, 1)[::-1]] += 500  # The way round passes a long bridge.
    bounds = lower_bounds(salesman(ring))
    assert bounds["forest"] == 290
    assert bounds["held_karp"] == 800


def test_every_truck_pays_for_the_way_from_a_depot_out_of_town():
    problem = day(space_of(nx.path_graph(110)), [0] * 4, [(100, 100)] * 8, rules=HandoverRules())
    parcels = [replace(parcel, pickup=ParcelEnd(100, 300)) for parcel in problem.parcels]
    assert lower_bounds(replace(problem, parcels=tuple(parcels)))["held_karp"] == 200 + 600


def test_an_ascent_that_is_out_of_time_still_gives_a_bound(monkeypatch):
    monkeypatch.setattr(held_karp, "time", SimpleNamespace(monotonic=count(10).__next__))
    ((_, (_, times)),) = random_spaces(1, 60)
    network = Network(salesman(times), NO_DEADLINE)
    walk, forest = fleet_walk(network)[0], least_forest(network)
    early = max(walk_bounds(walk, forest, until=1))
    assert 0 < early < max(walk_bounds(walk, forest))
