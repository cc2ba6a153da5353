from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from mdar_gui.solver.options import Method
from mdar_gui.solver.paper import stacker_crane
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.pace import UNHURRIED
from mdar_gui.solver.paper.weighted import PreProc, heavy_and_light
from tests.solver.paper.grounds import (
    closed_length,
    day,
    ground_of,
    grounds,
    handover_places,
    planned,
    random_day,
    replay,
    single_loads,
    tree_weight,
)

CAPACITY = 20


def busy_pairs(rng, ground, trucks):
    pairs = rng.integers(len(ground.times), size=(25, 2))
    depots = rng.integers(len(ground.times), size=trucks)
    return day(ground, depots, rng.choice(pairs, 70), CAPACITY, rng.choice([1, 2, 3, 9, 20], 70))


def crane_length(times, loads):
    return closed_length(times, [place for load in loads for place in (load.source, load.target)])


def crane_order(times, loads):
    order = [trip[0].load for trip in stacker_crane.stacker_crane_tour(Metric(times), loads)]
    assert sorted(order) == sorted(loads)
    return order


def test_heavy_pairs_are_packed_half_full_and_each_light_pair_is_one_load():
    for rng, ground in grounds(9, 30):
        heavy, light = heavy_and_light(busy_pairs(rng, ground, 1), range(70), (CAPACITY,))
        assert sorted(parcel for load in heavy + light for parcel in load.parcels) == list(
            range(70)
        )
        assert len({(load.source, load.target) for load in light}) == len(light) > 0
        assert all(load.amount[0] < CAPACITY / 2 for load in light)
        for pair in {(load.source, load.target) for load in heavy}:
            parts = [load.amount[0] for load in heavy if (load.source, load.target) == pair]
            assert all(part >= CAPACITY / 2 for part in parts[:-1])
            assert max(parts) <= CAPACITY
            assert len(parts) <= 4 * sum(parts) / CAPACITY


@pytest.mark.parametrize("reach", [0.15, 1])
def test_the_stacker_crane_tour_is_within_nine_fifths_of_the_shortest(reach):
    for rng, ground in grounds(12, 30):
        times = ground.times
        trips = rng.choice(np.argwhere(times <= np.quantile(times, reach)), 6)
        first, *rest = loads = single_loads(day(ground, [0], trips))
        best = min(crane_length(times, [first, *order]) for order in permutations(rest))
        table = times[np.ix_(trips.ravel(), trips.ravel())]
        long_arcs, short_arcs = (
            crane_length(times, [loads[arc] for arc in stacker_crane._arcs_in_order(walk)])
            for walk in (
                stacker_crane._large_arcs(table, UNHURRIED),
                stacker_crane._small_arcs(table),
            )
        )
        loaded = times[trips[:, 0], trips[:, 1]].sum()
        assert long_arcs <= 3 * best - 2 * loaded
        assert short_arcs <= 1.5 * best + 0.5 * loaded
        length = crane_length(times, crane_order(times, loads))
        assert length == min(long_arcs, short_arcs) <= 1.8 * best


@pytest.mark.parametrize("count", [60, 320])
def test_long_stacker_crane_tours_stay_within_a_constant_of_steiner_and_flow(count):
    for rng, ground in grounds(3, 64):
        loads = single_loads(random_day(rng, ground, 1, count))
        flow = sum(ground.times[load.source, load.target] for load in loads)
        steiner = tree_weight(ground.times, [end for x in loads for end in (x.source, x.target)])
        assert crane_length(ground.times, crane_order(ground.times, loads)) <= 2 * (flow + steiner)


def test_preproc_serves_all_heavy_loads_at_once_without_hand_overs_in_a_constant_of_the_guess():
    for rng, ground in grounds(6, 30):
        problem = busy_pairs(rng, ground, 8)
        heavy, _ = heavy_and_light(problem, range(70), (CAPACITY,))
        # A makespan that can be met: the trucks take the loads in turn.
        guess = max(
            closed_length(ground.times, [truck.start, *(p for x in heavy[at::8] for p in x[1:3])])
            for at, truck in enumerate(problem.trucks)
        )
        schedule = PreProc(problem, Metric(ground.times)).serve(range(8), heavy, guess)
        makespan, served = replay(problem, schedule)
        assert served == {parcel for load in heavy for parcel in load.parcels}
        assert len(schedule) == 2 * len(served)
        assert makespan <= 4 * guess


@pytest.mark.parametrize("method", [Method.PARTIAL, Method.PARTIAL_MINOR_FREE])
def test_with_unequal_sizes_light_pairs_travel_together_and_heavy_ones_direct(method):
    for rng, ground in grounds(3, 30):
        problem = busy_pairs(rng, ground, 5)
        changes = handover_places(planned(problem, method))
        heavy, light = heavy_and_light(problem, range(70), (CAPACITY,))
        assert not any(f"P{parcel}" in changes for load in heavy for parcel in load.parcels)
        for load in light:
            assert len({tuple(changes.get(f"P{parcel}", ())) for parcel in load.parcels}) == 1


def test_many_equal_parcels_between_two_places_go_in_full_truckloads():
    problem = day(ground_of(nx.path_graph(6)), [0, 0], [(0, 5)] * 40, capacity=10)
    assert planned(problem, Method.PARTIAL).makespan == 20
