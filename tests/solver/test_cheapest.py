"""The lowest cost, the cost of the earliest finish, and days that are only just possible."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.profiles import Costs
from mdar_gui.model.route_schedule import direct_steps
from mdar_gui.model.timing import make_plan, routes_of
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.solve import solve
from tests.plans import figures_of, replayed
from tests.solver.random_days import plain_day, travel_times, without_handovers, working_day


def planned(problem, iterations=3000, **rest):
    return solve(problem, SolveOptions(iterations=iterations, threads=1), **rest)


def cheapest(problem, costs=None):
    trucks = tuple(replace(truck, costs=costs or truck.costs) for truck in problem.trucks)
    return replace(problem, trucks=trucks, objective=Objective.COST)


def direct_plans(problem):
    """Every plan that delivers all parcels without a hand-over."""
    for owners in product(range(len(problem.trucks)), repeat=len(problem.parcels)):
        steps = [[] for _ in problem.trucks]
        for parcel, truck in enumerate(owners):
            steps[truck] += direct_steps(problem, parcel)
        for routes in product(*map(permutations, steps)):
            try:
                yield make_plan(problem, routes, method="")
            except InvalidPlanError:
                continue


def full_day(seed, trucks=8, parcels_each=6):
    """Narrow windows around the times of a hidden plan, in which no truck has a minute to spare."""
    rng = np.random.default_rng(seed)
    durations, parcels, home = travel_times(rng, 1 + 2 * trucks * parcels_each), [], []
    for places in 1 + np.arange(2 * trucks * parcels_each).reshape(trucks, -1):
        times = np.cumsum(durations[[0, *places[:-1]], places] + 300) - 300
        ends = [
            ParcelEnd(place, 300, (Window(max(0, time - 300), time + 300),))
            for place, time in zip(places.tolist(), times.tolist(), strict=True)
        ]
        for pair in np.sort(rng.permutation(len(ends)).reshape(-1, 2)):
            parcels.append(Parcel(f"P{len(parcels)}", ends[pair[0]], ends[pair[1]]))
        home.append(int(times[-1]) + 300 + int(durations[places[-1], 0]))
    fleet = tuple(Truck(f"T{i}", 0, 0, shift=Window(0, max(home))) for i in range(trucks))
    return Problem(durations, fleet, tuple(parcels), HandoverRules((0,), service=10))


def test_tiny_days_cost_what_the_cheapest_of_all_plans_does():
    compared = 0
    for seed in range(90):
        problem = cheapest(without_handovers(working_day(seed, most_parcels=2, most_trucks=2)))
        best = min((plan.cost for plan in direct_plans(problem)), default=None)
        if best is not None and not problem.has_break_loads:
            plan, compared = planned(problem), compared + 1
            assert (seed, len(plan.left_out), plan.cost) == (seed, 0, best)
    assert compared >= 25


@pytest.mark.parametrize("seed", range(40))
def test_the_cheapest_plans_obey_every_rule(seed):
    problem = cheapest(working_day(seed, most_parcels=20))
    plan = planned(problem, 1500)
    assert plan.objective is Objective.COST
    assert plan.lower_bound <= plan.makespan
    if not problem.has_job_loads:  # In a file, some such jobs would be shipments.
        assert replayed(problem, plan) == figures_of(plan)


@pytest.mark.parametrize("objective", Objective)
def test_a_day_that_is_only_just_possible_is_served_whole(objective):
    for seed in range(3):
        problem = replace(full_day(seed), objective=objective)
        assert planned(problem, 0).left_out
        assert not planned(problem, 30_000).left_out


def test_trucks_are_taken_out_until_the_rest_can_only_just_do_the_day():
    day = without_handovers(full_day(0))
    spare = tuple(replace(truck, name=f"spare {truck.name}") for truck in day.trucks)
    problem = cheapest(replace(day, trucks=day.trucks + spare), Costs(fixed=100_000))
    assert len(planned(problem, 0).routes) > 8
    plan = planned(problem, 30_000)
    assert not plan.left_out
    assert len(plan.routes) <= 8


def test_where_a_window_fixes_the_finish_the_earliest_plan_sends_out_few_trucks():
    day = plain_day(0, parcels=24, trucks=8)
    last = replace(day.parcels[0].delivery, windows=(Window(30_000, 31_000),))
    parcels = (replace(day.parcels[0], delivery=last), *day.parcels[1:])
    free = replace(day, parcels=parcels)
    paid = replace(cheapest(free, Costs(fixed=9000)), objective=Objective.MAKESPAN)
    plan = planned(paid, 20_000)
    assert plan.makespan == planned(free, 20_000).makespan
    assert len(plan.routes) == 1


def test_a_meeting_saves_money_and_the_plan_says_how_much():
    problem = cheapest(plain_day(0, parcels=120, trucks=8, handling=0), Costs(fixed=500))
    problem = problem.finishing_by(7000)
    plan = planned(problem, 40_000)
    assert not plan.left_out
    assert plan.handovers > 0
    assert plan.rank < plan.direct


def test_an_earlier_finish_costs_more_and_can_go_on_from_a_later_one():
    problem = cheapest(plain_day(1, parcels=30, trucks=6), Costs(fixed=3000))
    late = planned(problem, 10_000)
    limit = late.makespan // 2
    early = planned(problem.finishing_by(limit), 10_000, start=routes_of(problem, late))
    assert (len(late.routes), len(early.left_out)) == (1, 0)
    assert early.makespan <= limit
    assert early.cost > late.cost


@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_seed_and_iterations_give_the_same_cheapest_plan(threads):
    problem = cheapest(full_day(1), Costs(fixed=5000))
    options = SolveOptions(iterations=4000, threads=threads, seed=3)
    assert solve(problem, options) == solve(problem, options, on_plan=lambda _: None)
