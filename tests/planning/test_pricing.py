"""A scenario's rates, goal and finish time reach the problem and its plans."""

import pytest

from mdar_gui.files.vroom.problem_json import parse_problem, problem_lines
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError, InvalidPlanError
from mdar_gui.model.objective import Objective
from mdar_gui.model.profiles import Costs
from mdar_gui.model.route_schedule import direct_steps
from mdar_gui.model.scenario import Handovers, Rates, TruckEntry
from mdar_gui.model.timing import make_plan
from mdar_gui.planning.manual import move_parcels
from tests.planning.town import HOUR, QUICK, call, day, local_day, order

ERRAND = order("a", (1, 1), (2, 1))
CHEAPEST = {"objective": Objective.COST}


def by_hand(planner, scenario, *parcels_by_truck):
    prepared = planner.prepare(scenario)
    problem = prepared.problem
    routes = [[s for p in own for s in direct_steps(problem, p)] for own in parcels_by_truck]
    return planner.lay_on_map(scenario, prepared, make_plan(problem, routes, method="manual"))


def test_rates_become_cents_and_a_trucks_own_come_first(planner):
    own = TruckEntry("E", "East", rates=Rates(per_day=0, per_km=0.29, per_work_hour=3))
    rates = Rates(per_day=45, per_driving_hour=1.5, per_duty_hour=19.99)
    scenario = day(ERRAND, trucks=[TruckEntry("W", "West"), own], rates=rates)
    problem = planner.prepare(scenario).problem
    assert [truck.costs for truck in problem.trucks] == [
        Costs(fixed=4500, per_hour=150, per_duty_hour=1999),
        Costs(per_hour=150, per_task_hour=300, per_km=29, per_duty_hour=1999),
    ]
    assert problem.objective is Objective.MAKESPAN


def test_kilometres_are_paid_along_the_streets(planner):
    planned = by_hand(planner, day(ERRAND, rates=Rates(per_day=10, per_km=2)), [0], [])
    assert planned.metres == pytest.approx(2290, abs=10)
    assert planned.plan.cost == pytest.approx(1000 + planned.metres / 5, abs=1)


def test_a_rate_that_rounding_changes_much_is_a_warning(planner):
    assert not planner.prepare(day(ERRAND, rates=Rates(per_km=0.4163))).warnings
    assert planner.prepare(day(ERRAND, rates=Rates(per_km=0.004))).warnings == (
        "Rates are rounded to two decimals, so 0.004 counts as 0.01.",
    )


def test_without_rates_the_earliest_finish_has_no_costs(planner):
    problem = planner.prepare(local_day()).problem
    assert not problem.has_costs
    assert problem.all_profiles[0].distances is None


def test_without_rates_cheapest_is_fewest_trucks_and_then_least_driving(planner):
    ways = ([0, 1, 2, 3], []), ([0, 2, 1, 3], []), ([0, 1], [2, 3])
    tidy, zigzag, two = (by_hand(planner, local_day(**CHEAPEST), *way).plan for way in ways)
    assert two.driving < tidy.driving < zigzag.driving
    assert tidy.rank < zigzag.rank < two.rank


def test_the_finish_time_ends_every_shift(planner):
    trucks = TruckEntry("W", "West"), TruckEntry("E", "East", shift_end=10 * HOUR)
    problem = planner.prepare(day(ERRAND, trucks=trucks, finish_by=12 * HOUR)).problem
    assert [t.shift for t in problem.trucks] == [Window(8 * HOUR, end * HOUR) for end in (12, 10)]


def test_a_finish_before_every_shift_is_refused(planner):
    with pytest.raises(InputError, match="finish by 07:00, but no shift starts before 08:00"):
        planner.prepare(day(ERRAND, finish_by=7 * HOUR))


def test_the_written_problem_has_the_goal_and_whole_prices(planner):
    problem = planner.prepare(day(ERRAND, rates=Rates(45, 0.351), **CHEAPEST)).problem
    text = b"".join(problem_lines(problem))
    assert b'"costs":{"fixed":4500,"per_hour":0,"per_km":35}' in text
    assert parse_problem(text).objective is Objective.COST


def test_changes_by_hand_and_updates_keep_the_goal(planner):
    scenario = local_day(**CHEAPEST)
    moved = move_parcels(planner, by_hand(planner, scenario, [0, 1], [2, 3]), ["e1", "e2"], "W")
    updated = planner.plan(scenario, QUICK, start=moved)
    assert moved.plan.objective is updated.plan.objective is Objective.COST
    assert len(updated.plan.routes) == 1
    assert updated.plan.cost <= moved.plan.cost


FAR = order("far", (0, 1), (8, 1))
WEST = TruckEntry("W", "West")


@pytest.mark.parametrize(
    ("parcels", "minutes", "words"),
    [
        ([FAR], 5, "; the day must finish by 08:05"),
        (
            [order("late", None, call((1, 1), windows=(Window(13 * HOUR, 14 * HOUR),)))],
            240,
            "back by the day's finish at 12:00. Open the window earlier, or allow a finish after",
        ),
        (
            [order(name, None, call((1, 1), service=HOUR)) for name in "ab"],
            90,
            "Add a truck or allow a finish after 09:30.",
        ),
    ],
)
def test_a_parcel_that_the_finish_time_leaves_out_names_it(planner, parcels, minutes, words):
    finish_by = 8 * HOUR + 60 * minutes
    scenario = day(*parcels, trucks=[WEST], finish_by=finish_by, handovers=Handovers.NONE)
    (left_out,) = planner.plan(scenario, QUICK).plan.left_out
    assert words in left_out.message
    assert "shift" not in left_out.message


def test_a_shift_that_ends_before_the_finish_time_is_still_named(planner):
    short = TruckEntry("W", "West", shift_end=8 * HOUR + 300)
    (left_out,) = planner.plan(day(FAR, trucks=[short], finish_by=17 * HOUR), QUICK).plan.left_out
    assert "its shift ends at 08:05" in left_out.message


def test_a_change_by_hand_past_the_finish_time_names_it(planner):
    with pytest.raises(InvalidPlanError, match="but the day must finish by 08:05"):
        by_hand(planner, day(FAR, finish_by=8 * HOUR + 300), [0], [])
