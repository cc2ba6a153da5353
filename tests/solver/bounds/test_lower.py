import time
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from mdar_gui.files.vroom.problem_json import read_problem
from mdar_gui.model.clock import Window
from mdar_gui.model.open_routes import OPEN, with_open_ends
from mdar_gui.model.problem import Break, HandoverRules, ParcelEnd
from mdar_gui.solver.bounds import legs
from mdar_gui.solver.bounds.lower import lower_bounds
from mdar_gui.solver.bounds.names import BOUND_DESCRIPTIONS
from tests.solver.exact import optimum
from tests.solver.paper.instances import (
    MetricSpace,
    StopAfter,
    day,
    random_day,
    random_spaces,
    space_of,
)

ROAD = space_of(nx.path_graph(101))


@pytest.fixture(params=["small", "as if large"])
def any_size(request, monkeypatch):
    if request.param != "small":
        monkeypatch.setattr(legs, "CLOSURE_LIMIT", 0)


def served(problem, seconds, **changes):
    parcels = [
        replace(
            p,
            pickup=ParcelEnd(p.pickup.place, seconds),
            delivery=ParcelEnd(p.delivery.place, seconds, **changes),
        )
        for p in problem.parcels
    ]
    return replace(problem, parcels=tuple(parcels))


def with_truck(problem, at, **changes):
    trucks = list(problem.trucks)
    trucks[at] = replace(trucks[at], **changes)
    return replace(problem, trucks=tuple(trucks))


def busy_day():
    ((rng, space),) = random_spaces(1, 40)
    return served(random_day(rng, space, 4, 30, capacity=3), 20, windows=(Window(50),))


def test_the_papers_bounds_on_a_straight_road(any_size):
    bounds = lower_bounds(day(ROAD, [0, 0], [(10, 40), (20, 30), (40, 10)], capacity=1))
    assert bounds["farthest_stop"] == 40
    assert bounds["longest_ride"] == 30
    assert bounds["round_trip"] == 80
    assert bounds["flow"] <= (30 + 10 + 30) / 2


def test_the_flow_bound_counts_sizes_service_and_each_trucks_capacity(any_size):
    problem = served(day(ROAD, [0, 0], [(0, 100)] * 6, capacity=5, sizes=[2] * 6), 5)
    assert lower_bounds(problem)["flow"] == (6 * 100 / 2 + 60) / 2
    assert lower_bounds(with_truck(problem, 1, capacity=(2,)))["flow"] == (6 * 100 + 60) / 3


def test_landmarks_find_most_of_the_flow_bound_on_a_large_day(monkeypatch):
    for rng, space in random_spaces(3, 100):
        problem = random_day(rng, space, 2, 150, capacity=1)
        exact = lower_bounds(problem)["flow"]
        with monkeypatch.context() as patch:
            patch.setattr(legs, "CLOSURE_LIMIT", 0)
            assert 0.9 * exact <= lower_bounds(problem)["flow"] <= exact


def test_each_truckload_from_the_depot_is_a_trip_out_and_back(any_size):
    problem = day(ROAD, [0], [(0, 30), (0, 30), (0, 50)], capacity=2, rules=HandoverRules())
    assert lower_bounds(problem)["out_and_back"] == 2 * 30 + 2 * 50 == optimum(problem)


def test_the_forest_is_shared_among_the_trucks():
    assert lower_bounds(day(ROAD, [0, 100], [(10, 20), (70, 90)]))["forest"] == (20 + 30) / 2


def test_the_tree_cover_sees_that_far_trucks_cannot_help(any_size):
    problem = day(ROAD, [0, 100, 100, 100], [(at, at) for at in range(1, 9)], rules=HandoverRules())
    bounds = lower_bounds(served(problem, 3))
    assert bounds["forest"] == (8 + 48) / 4 < bounds["tree_cover"] <= 16 + 48


def test_the_round_trip_waits_for_a_window_and_uses_the_trucks_that_may_carry(any_size):
    problem = day(ROAD, [0, 50], [(50, 60)], rules=HandoverRules())
    assert lower_bounds(served(problem, 5, windows=(Window(200),)))["round_trip"] == 215
    pinned = replace(problem, parcels=(replace(problem.parcels[0], pinned=0),))
    assert lower_bounds(pinned)["round_trip"] == 120


def test_a_hand_over_lets_the_round_trip_end_at_another_depot(any_size):
    problem = day(ROAD, [0, 100], [(0, 100)], rules=HandoverRules((50,), service=4))
    assert lower_bounds(problem)["round_trip"] == 108 == optimum(problem)
    assert lower_bounds(replace(problem, handover=HandoverRules()))["round_trip"] == 200


def test_a_truck_that_starts_late_shares_only_what_is_left():
    problem = served(day(ROAD, [0, 0], [(0, 0)] * 5), 10)
    assert lower_bounds(with_truck(problem, 1, shift=Window(40)))["service"] == 70
    assert lower_bounds(with_truck(problem, 1, shift=Window(4000)))["service"] == 100


def test_service_that_needs_a_skill_falls_on_the_trucks_that_have_it():
    problem = with_truck(
        served(day(ROAD, [0] * 9, [(0, 0)] * 5), 10), 8, skills=frozenset({"cold"})
    )
    cold = [replace(parcel, skills=frozenset({"cold"})) for parcel in problem.parcels]
    assert lower_bounds(replace(problem, parcels=tuple(cold)))["service"] == 100


def test_work_behind_a_late_window_is_shared_from_then_on():
    problem = served(day(ROAD, [0, 0], [(0, 0)] * 6), 10, windows=(Window(500),))
    assert lower_bounds(problem)["late_work"] == 530


def test_a_far_truck_that_stays_home_does_not_raise_a_bound(any_size):
    problem = with_truck(day(ROAD, [0, 100], [(1, 2)]), 1, end=50, shift=Window(900))
    assert max(lower_bounds(problem).values()) == 4


def test_a_short_cut_through_a_hand_over_point_is_allowed_for(any_size):
    times = np.array([[0, 900, 1], [900, 0, 1], [1, 1, 0]], dtype=np.int32)
    problem = day(MetricSpace(None, times), [0], [(0, 1), (1, 0)], rules=HandoverRules((2,)))
    assert max(lower_bounds(problem).values()) == 4 == optimum(problem)
    assert max(lower_bounds(replace(problem, handover=HandoverRules())).values()) == 1800


def test_the_longest_times_do_not_overflow(any_size):
    longest = 2**31 - 1
    times = np.array([[0, longest], [longest, 0]], dtype=np.int32)
    assert max(lower_bounds(day(MetricSpace(None, times), [0], [(0, 1)])).values()) == 2 * longest


def test_every_bound_has_a_description_and_is_the_same_each_time():
    bounds = lower_bounds(busy_day())
    assert set(bounds) == set(BOUND_DESCRIPTIONS)
    assert all(type(value) is int for value in bounds.values())
    assert bounds == lower_bounds(busy_day())


def test_a_day_without_parcels_has_no_bounds():
    assert lower_bounds(day(ROAD, [0], [])) == {}


def test_a_stop_or_a_deadline_keeps_the_bounds_found_so_far():
    problem = busy_day()
    whole = lower_bounds(problem, monitor=(counting := StopAfter()))
    cheap = {name: whole[name] for name in ("service", "late_work")}
    assert lower_bounds(problem, deadline=time.monotonic() - 1) == cheap
    assert lower_bounds(problem, monitor=StopAfter(1)) == cheap
    some = lower_bounds(problem, monitor=StopAfter(counting.seen // 2))
    assert set(cheap) < set(some) < set(whole)


@pytest.mark.parametrize(
    ("name", "simple", "best_known"),
    [("heidelberg-60", 5618, 10341), ("columbus-200", 6429, 12989)],
)
def test_real_days_are_bounded_a_tenth_above_the_simple_bound(shared, name, simple, best_known):
    bounds = lower_bounds(read_problem(shared / "days" / name / "problem.json.gz"))
    assert 1.1 * simple <= max(bounds.values()) <= best_known


def test_setup_counts_once_at_each_place_that_a_truck_must_drive_to():
    problem = served(day(ROAD, [0], [(0, 5), (0, 5), (5, 0)], rules=HandoverRules()), 1)
    parcels = [
        replace(p, pickup=replace(p.pickup, setup=100), delivery=replace(p.delivery, setup=100))
        for p in problem.parcels
    ]
    problem = replace(problem, parcels=tuple(parcels))
    assert lower_bounds(problem)["service"] == 6 + 100
    # A hand-over could open the visit, with its own set-up.
    assert lower_bounds(replace(problem, handover=HandoverRules((5,), setup=30)))["service"] == 36


@pytest.mark.parametrize(("latest", "bound"), [(50, 50), (45, 55), (20, 65)])
def test_a_day_that_outlasts_a_break_includes_it(latest, bound):
    # Two trucks share 100 s. Either may be home by the break's latest start and do without it.
    problem, rest = served(day(ROAD, [0, 0], [(0, 0)] * 5), 10), Break(1, 30, (Window(0, latest),))
    problem = with_truck(with_truck(problem, 0, breaks=(rest,)), 1, breaks=(rest,))
    assert lower_bounds(problem)["service"] == (50 if latest == 50 else 80)
    assert lower_bounds(with_truck(problem, 1, breaks=()))["service"] == bound


def test_an_open_end_spares_one_drive_and_no_more():
    problem = day(ROAD, [0], [(10, 20), (30, 50)], rules=HandoverRules())
    problem = with_open_ends(with_truck(problem, 0, end=OPEN))
    assert lower_bounds(problem)["next_stop"] == 3
    assert max(lower_bounds(problem).values()) == 50 == optimum(problem)


def test_zones_make_the_round_trip_a_relay_with_its_slack():
    problem = day(ROAD, [0, 100], [(10, 20)], rules=HandoverRules((15,), service=4, slack=7))
    problem = with_truck(problem, 0, places=frozenset({10, 15}))
    assert lower_bounds(problem)["round_trip"] == 10 + 10 + 8 + 7 + 80
