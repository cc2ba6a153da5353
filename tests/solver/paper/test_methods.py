import time
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.errors import Cancelled, MethodError
from mdar_gui.model.problem import HandoverRules, ParcelEnd
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.methods import applicable, run_method
from tests.solver.paper.instances import (
    METHODS,
    StopAfter,
    awkward_day,
    day,
    handover_places,
    planned,
    random_day,
    random_spaces,
    space_of,
)

ROAD = space_of(nx.path_graph(9))


@pytest.fixture(scope="module")
def town():
    ((rng, space),) = random_spaces(1, 40)
    return random_day(rng, space, trucks=6, parcels=25)


def with_trucks(problem, *changes):
    trucks = [replace(t, **change) for t, change in zip(problem.trucks, changes, strict=True)]
    return replace(problem, trucks=tuple(trucks))


def test_capacity_and_the_road_graph_decide_which_methods_apply():
    roomy, tight = (day(ROAD, [0], [(1, 2)] * 3, capacity) for capacity in (3, 2))
    assert applicable(roomy) == [Method.SPANNER, Method.SPARSE_COVER]
    assert applicable(tight) == [Method.PARTIAL, Method.PARTIAL_MINOR_FREE]
    assert applicable(replace(roomy, road_graph=None)) == [Method.SPANNER]
    assert applicable(replace(tight, road_graph=None)) == [Method.PARTIAL]


@pytest.mark.parametrize("method", [Method.SPARSE_COVER, Method.PARTIAL_MINOR_FREE])
def test_a_minor_free_method_says_that_it_needs_roads(method, town):
    with pytest.raises(MethodError, match=f"{method} cuts up the road graph.* only a matrix"):
        run_method(replace(town, road_graph=None), method)


@pytest.mark.parametrize("method", METHODS)
def test_every_rule_but_capacity_and_closing_times_is_always_honoured(method):
    plans = 0
    for seed in range(24):
        rng = np.random.default_rng(seed)
        problem = awkward_day(rng, 12, rng.integers(1, 6), rng.integers(1, 12), closing=False)
        if method in (Method.SPANNER, Method.SPARSE_COVER):
            problem = with_trucks(problem, *[{"capacity": ()}] * len(problem.trucks))
        plans += not planned(problem, method).left_out
    assert plans == 24


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [0, 1])
def test_the_limit_on_hand_overs_is_kept(method, limit, town):
    plan = planned(
        replace(town, handover=HandoverRules(anywhere=True, max_per_parcel=limit)), method
    )
    assert max(map(len, handover_places(plan).values()), default=0) == limit


@pytest.mark.parametrize("method", METHODS)
def test_hand_overs_happen_only_at_the_allowed_points(method, town):
    plan = planned(replace(town, handover=HandoverRules((7, 21))), method)
    assert {p for places in handover_places(plan).values() for p in places} in ({7}, {21}, {7, 21})


@pytest.mark.parametrize("rules", [HandoverRules(), HandoverRules((0,))])
def test_an_uncapacitated_method_says_which_truck_would_be_too_full(rules):
    problem = day(ROAD, [0], [(1, 8), (2, 7)], capacity=1, rules=rules)
    with pytest.raises(MethodError, match=r"around capacity; use auto .* T0 would hold 2"):
        run_method(problem, Method.SPANNER)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_says_when_it_would_miss_a_window_or_the_end_of_a_shift(method):
    problem = day(ROAD, [0], [(4, 8)])
    too_soon = replace(problem.parcels[0], delivery=ParcelEnd(8, windows=(Window(0, 5),)))
    with pytest.raises(MethodError, match=r"time windows.* delivery of P0"):
        run_method(replace(problem, parcels=(too_soon,)), method)
    with pytest.raises(MethodError, match=r"the ends of shifts.* T0 would be back"):
        run_method(with_trucks(problem, {"shift": Window(0, 10)}), method)


@pytest.mark.parametrize("method", METHODS)
def test_a_parcel_that_no_truck_can_carry_is_named(method):
    with pytest.raises(MethodError, match="No truck can carry P0"):
        run_method(day(ROAD, [0], [(1, 2)], capacity=1, sizes=[2]), method)


@pytest.mark.parametrize("method", METHODS)
def test_a_truck_that_starts_late_does_not_hold_the_others_back(method):
    problem = day(ROAD, [4, 4], [(3, 0), (5, 8)])
    assert planned(with_trucks(problem, {}, {"shift": Window(9000)}), method).makespan <= 24


def test_one_small_truck_does_not_shrink_the_others():
    problem = day(ROAD, [0, 0], [(0, 8)] * 20, capacity=20)
    assert planned(with_trucks(problem, {}, {"capacity": (1,)}), Method.PARTIAL).makespan == 16


@pytest.mark.parametrize("method", METHODS)
def test_a_day_without_parcels_has_empty_routes(method):
    assert run_method(day(ROAD, [0, 1], []), method) == [[], []]


@pytest.mark.parametrize("method", METHODS)
def test_the_same_seed_gives_the_same_routes(method, town):
    assert run_method(town, method, seed=5) == run_method(town, method, seed=5)


@pytest.mark.parametrize("method", METHODS)
def test_a_stop_returns_the_best_so_far_or_raises_if_there_is_none(method, town):
    whole = planned(town, method, monitor=(counting := StopAfter()))
    early = planned(town, method, monitor=(monitor := StopAfter(counting.seen * 9 // 10)))
    assert monitor.seen == monitor.checks
    assert early.rank >= whole.rank
    with pytest.raises(Cancelled):
        run_method(town, method, monitor=StopAfter(5))
    with pytest.raises(Cancelled):
        run_method(town, method, deadline=time.monotonic() - 1)
