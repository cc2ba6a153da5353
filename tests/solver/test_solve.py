import json
import threading
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from mdar_gui.files.vroom.problem_json import read_problem
from mdar_gui.model.errors import Cancelled, InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.timing import routes_of
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.paper.methods import applicable
from mdar_gui.solver.search import warm_up
from mdar_gui.solver.solve import solve
from tests.plans import figures_of, replayed
from tests.solver.random_days import day_with_every_rule, plain_day, without_handovers, working_day

CASES = Path(__file__).parent.parent / "data" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


def steps(iterations, **options):
    return SolveOptions(iterations=iterations, **{"threads": 1} | options)


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("seed", range(3))
def test_small_cases_get_their_best_plan(name, seed):
    plan = solve(read_problem(CASES / f"{name}.json"), steps(20_000, seed=seed))
    figures = {
        "makespan": plan.makespan,
        "driving": plan.driving,
        "handovers": plan.handovers,
        "unassigned": {item.parcel: item.reason for item in plan.left_out},
    }
    expected = {"unassigned": {}} | EXPECTED[name]
    if name == "only-a-relay-fits-3":  # Either parcel may be the one: the two plans rank the same.
        (reason,) = figures["unassigned"].values()
        figures["unassigned"] = {"1": reason}
    assert {key: figures[key] for key in expected} == expected


@pytest.mark.parametrize("seed", range(120))
def test_plans_obey_every_rule_and_their_own_bound(seed):
    problem = day_with_every_rule(seed, timed=seed % 3 > 0)
    plan = solve(problem, steps(1500, seed=seed))
    assert replayed(problem, plan) == figures_of(plan)
    assert plan.lower_bound <= plan.makespan
    assert bool(plan.bounds) == bool(plan.routes)


@pytest.mark.parametrize("seed", range(60))
def test_so_do_the_plans_of_working_days(seed):
    problem = working_day(seed, most_parcels=20)
    plan = solve(problem, steps(1500, seed=seed))
    if not problem.has_job_loads:  # In a file, some such jobs would be shipments.
        assert replayed(problem, plan) == figures_of(plan)
    assert plan.lower_bound <= plan.makespan


def with_least_gain(problem, seconds):
    return replace(problem, handover=replace(problem.handover, least_gain=seconds))


def test_handovers_are_made_only_for_the_least_gain_and_the_plan_says_what_they_gained():
    problem = read_problem(CASES / "meet-halfway.json")
    best, direct = (solve(day, steps(3000)) for day in (problem, without_handovers(problem)))
    gain = direct.makespan - best.makespan
    assert gain > 0
    assert best.direct is None
    assert solve(with_least_gain(problem, gain + 1), steps(3000)).rank == direct.rank
    earned = solve(with_least_gain(problem, gain), steps(3000))
    assert (earned.rank, earned.direct) == (best.rank, direct.rank)


def test_a_handover_that_serves_one_more_parcel_needs_no_gain():
    problem = with_least_gain(read_problem(CASES / "shift-needs-a-hand-over.json"), 10**6)
    plan = solve(problem, steps(3000))
    assert not plan.left_out
    assert plan.direct.left_out > 0


@pytest.mark.parametrize("seed", range(40))
def test_any_routes_serve_as_a_start_even_those_of_another_day(seed):
    problem = day_with_every_rule(seed)
    loose = replace(
        problem,
        trucks=tuple(Truck(t.name, t.start, t.end) for t in reversed(problem.trucks)),
        parcels=tuple(
            Parcel(p.name, ParcelEnd(p.pickup.place), ParcelEnd(p.delivery.place))
            for p in problem.parcels
        ),
        handover=HandoverRules(anywhere=True),
    )
    start = routes_of(loose, solve(loose, steps(500)))
    start[0] = start[0][1:]
    plan = solve(problem, steps(500), start=start)
    assert replayed(problem, plan) == figures_of(plan)
    assert len(plan.left_out) <= len(solve(problem, steps(0)).left_out)


def test_handovers_shorten_a_day_of_many_crossing_parcels():
    problem = plain_day(0, parcels=160, trucks=10, handling=0)
    meeting, direct = (
        solve(problem, steps(20_000)),
        solve(without_handovers(problem), steps(20_000)),
    )
    assert direct.handovers == 0
    assert meeting.makespan < 0.98 * direct.makespan


def test_two_towns_each_get_a_meeting_of_their_own():
    towns = [plain_day(seed, parcels=100, trucks=8, handling=0) for seed in (1, 2)]
    size = towns[0].place_count
    durations = np.full((2 * size, 2 * size), 20_000, np.int32)
    durations[:size, :size], durations[size:, size:] = (town.durations for town in towns)
    trucks = [Truck(f"far {t.name}", t.start + size, t.end + size) for t in towns[1].trucks]
    parcels = [
        Parcel(
            f"far {p.name}", ParcelEnd(p.pickup.place + size), ParcelEnd(p.delivery.place + size)
        )
        for p in towns[1].parcels
    ]
    near = [
        replace(p, pickup=ParcelEnd(p.pickup.place), delivery=ParcelEnd(p.delivery.place))
        for p in towns[0].parcels
    ]
    hubs = HandoverRules((0, 1, 2, size, size + 1, size + 2))
    problem = Problem(durations, (*towns[0].trucks, *trucks), (*near, *parcels), hubs)
    plan = solve(problem, steps(20_000))
    unloads = [s.place for route in plan.routes for s in route.stops if s.action is Action.UNLOAD]
    assert min(unloads) < size <= max(unloads)
    assert plan.makespan < solve(without_handovers(problem), steps(20_000)).makespan


def test_a_truck_far_from_the_meeting_stays_away():
    problem = plain_day(0, parcels=160, trucks=10)
    durations = np.pad(problem.durations, (0, 1), constant_values=9000)
    durations[-1, -1] = 0
    far = Truck("far", problem.place_count, problem.place_count)
    plan = solve(
        replace(problem, durations=durations, trucks=(*problem.trucks, far)), steps(20_000)
    )
    assert plan.handovers > 0
    assert "far" not in {route.truck for route in plan.routes}


@pytest.mark.parametrize("capacity", [(), (4,)])
def test_auto_is_never_worse_than_the_paper_even_without_a_search(capacity):
    problem = plain_day(3, parcels=12, capacity=capacity)
    for method in applicable(problem):
        paper = solve(problem, steps(0, method=method))
        assert paper.method == method
        assert solve(problem, steps(0)).rank <= paper.rank


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_and_iterations_give_the_same_plan(threads):
    problem = plain_day(1, capacity=(8,))
    options = steps(3000, threads=threads, seed=5)
    plan = solve(problem, options)
    assert solve(problem, options, on_plan=lambda _: None) == plan
    assert solve(problem, replace(options, seed=6)) != plan


def test_each_reported_plan_is_better_and_the_last_is_returned():
    reported = []
    plan = solve(plain_day(2), steps(3000), on_plan=reported.append)
    ranks = [shown.rank for shown in reported]
    assert all(later <= earlier for earlier, later in pairwise(ranks))
    assert ranks[0] > ranks[-1] == plan.rank


def test_going_on_from_a_plan_never_makes_it_worse():
    problem = plain_day(4, parcels=60)
    good = solve(problem, steps(20_000))
    assert solve(problem, steps(100)).rank > good.rank
    assert solve(problem, steps(100), start=routes_of(problem, good)).rank <= good.rank


def test_a_new_parcel_joins_the_earlier_plan():
    problem = plain_day(4, parcels=200)
    yesterday = replace(problem, parcels=problem.parcels[:-1])
    start = routes_of(yesterday, solve(yesterday, steps(20_000)))
    plan = solve(problem, steps(100), start=start)
    assert not plan.left_out
    assert plan.makespan < solve(problem, steps(100)).makespan


def test_a_stop_ends_the_search_and_keeps_its_best_plan():
    monitor, reported = Monitor(), []

    def stop_in_mid_search(plan):
        reported.append(plan)
        if plan.method == "search":
            monitor.cancel()

    options = SolveOptions(seconds=10_000)
    plan = solve(plain_day(0, parcels=300), options, monitor=monitor, on_plan=stop_in_mid_search)
    assert plan.rank <= min(shown.rank for shown in reported)
    assert 0 < plan.lower_bound <= plan.makespan
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("search")]


def test_a_stop_before_any_plan_raises():
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        solve(plain_day(0), monitor=monitor)


def test_a_plan_is_shown_and_kept_while_the_kernels_still_compile(monkeypatch):
    monitor, reported = Monitor(), []

    def still_compiling(seconds, monitor):
        if seconds is None:
            monitor.cancel()
            monitor.check()
        return False

    monkeypatch.setattr(warm_up, "wait", still_compiling)
    plan = solve(plain_day(0), monitor=monitor, on_plan=reported.append)
    assert reported[0].method == "insertion"
    assert not plan.left_out
    assert plan.lower_bound > 0


def test_no_time_at_all_still_gives_a_plan():
    plan = solve(plain_day(0), SolveOptions(seconds=0))
    assert not plan.left_out
    assert 0 < plan.lower_bound <= plan.makespan


def test_a_day_without_trucks_is_refused():
    with pytest.raises(InputError, match="no truck"):
        solve(replace(plain_day(0), trucks=()))


def test_a_day_without_parcels_ends_at_once():
    assert solve(replace(plain_day(0), parcels=())).rank == (0, 0, 0, 0, 0, 0)


def test_a_day_on_which_nothing_takes_time_is_planned():
    problem = plain_day(0, parcels=3, handling=0)
    parcels = tuple(Parcel(p.name, ParcelEnd(3), ParcelEnd(4)) for p in problem.parcels)
    plan = solve(replace(problem, durations=0 * problem.durations, parcels=parcels), steps(500))
    assert plan.rank == (0, 0, 0, 0, 0, 0)
