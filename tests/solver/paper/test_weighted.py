from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper import stacker_crane
from mdar_gui.solver.paper.deadline import NO_DEADLINE
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.weighted import heavy_and_light, preproc
from tests.solver.paper.instances import (
    closed_length,
    day,
    handover_places,
    planned,
    random_day,
    random_spaces,
    simulate,
    single_loads,
    space_of,
    tree_weight,
)

CAPACITY = 20


def busy_pairs(rng, space, trucks):
    pairs = rng.integers(len(space.times), size=(25, 2))
    depots = rng.integers(len(space.times), size=trucks)
    return day(space, depots, rng.choice(pairs, 70), CAPACITY, rng.choice([1, 2, 3, 9, 20], 70))


def crane_length(times, loads):
    return closed_length(times, [place for load in loads for place in (load.source, load.target)])


def crane_order(times, loads):
    order = [trip[0].load for trip in stacker_crane.stacker_crane_tour(Metric(times), loads)]
    assert sorted(order) == sorted(loads)
    return order


def test_heavy_pairs_are_packed_half_full_and_each_light_pair_is_one_load():
    for rng, space in random_spaces(9, 30):
        heavy, light = heavy_and_light(
            busy_pairs(rng, space, 1), range(70), (CAPACITY,), NO_DEADLINE
        )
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
    for rng, space in random_spaces(12, 30):
        times = space.times
        trips = rng.choice(np.argwhere(times <= np.quantile(times, reach)), 6)
        first, *rest = loads = single_loads(day(space, [0], trips))
        best = min(crane_length(times, [first, *order]) for order in permutations(rest))
        table = times[np.ix_(trips.ravel(), trips.ravel())]
        long_arcs, short_arcs = (
            crane_length(times, [loads[arc] for arc in stacker_crane._arcs_in_order(walk)])
            for walk in (
                stacker_crane._large_arcs(table, NO_DEADLINE),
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
    for rng, space in random_spaces(3, 64):
        loads = single_loads(random_day(rng, space, 1, count))
        flow = sum(space.times[load.source, load.target] for load in loads)
        steiner = tree_weight(space.times, [end for x in loads for end in (x.source, x.target)])
        assert crane_length(space.times, crane_order(space.times, loads)) <= 2 * (flow + steiner)


def test_preproc_serves_all_heavy_loads_at_once_without_hand_overs_in_a_constant_of_the_guess():
    for rng, space in random_spaces(6, 30):
        problem = busy_pairs(rng, space, 8)
        heavy, _ = heavy_and_light(problem, range(70), (CAPACITY,), NO_DEADLINE)
        # A makespan that can be met: the trucks take the loads in turn.
        guess = max(
            closed_length(space.times, [truck.start, *(p for x in heavy[at::8] for p in x[1:3])])
            for at, truck in enumerate(problem.trucks)
        )
        schedule = preproc(problem, Metric(space.times))(guess).serve_some(range(8), heavy)
        makespan, served = simulate(problem, schedule)
        assert served == {parcel for load in heavy for parcel in load.parcels}
        assert len(schedule) == 2 * len(served)
        assert makespan <= 4 * guess


@pytest.mark.parametrize("method", [Method.PARTIAL, Method.PARTIAL_MINOR_FREE])
def test_with_unequal_sizes_light_pairs_travel_together_and_heavy_ones_direct(method):
    for rng, space in random_spaces(3, 30):
        problem = busy_pairs(rng, space, 5)
        changes = handover_places(planned(problem, method))
        heavy, light = heavy_and_light(problem, range(70), (CAPACITY,), NO_DEADLINE)
        assert not any(f"P{parcel}" in changes for load in heavy for parcel in load.parcels)
        for load in light:
            assert len({tuple(changes.get(f"P{parcel}", ())) for parcel in load.parcels}) == 1


def test_many_equal_parcels_between_two_places_go_in_full_truckloads():
    problem = day(space_of(nx.path_graph(6)), [0, 0], [(0, 5)] * 40, capacity=10)
    assert planned(problem, Method.PARTIAL).makespan == 20
