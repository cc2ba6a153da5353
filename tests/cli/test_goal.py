"""The goal, the finish time and the day's rates, as options and in the library."""

from pathlib import Path

import pytest

import mdar_gui
from mdar_gui.files.scenario_file import open_document
from mdar_gui.model.scenario import Rates
from tests.cli.running import QUICK, TABLES, mdar, read_json
from tests.replay import replay

pytestmark = pytest.mark.usefixtures("here")

FEW = f"{QUICK} --formats csv --out out --write-problem"
RULES = {
    "objective": "cost",
    "finish_by": "17:00",
    "cost_per_day": 45,
    "cost_per_km": 0.3,
    "cost_per_driving_hour": 1,
    "cost_per_work_hour": 2,
    "cost_per_duty_hour": 20,
    "currency": "CHF",
}


def town_day():
    roads = mdar_gui.Roads.open("town.osm")
    return mdar_gui.Day(roads, depots="depots.csv", parcels="parcels.csv")


def test_the_command_and_the_library_set_the_same_goal_and_rates():
    options = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in RULES.items())
    assert mdar(f"plan {TABLES} {options} {FEW} --save a.mdar").status == 0
    problem, plan = read_json("out/problem.json"), read_json("out/plan.json")
    replay(problem, plan)
    assert problem["objective"] == "cost"
    assert problem["vehicles"][0]["time_window"] == [8 * 3600, 17 * 3600]
    town_day().with_rules(**RULES).save("b.mdar")
    for name in ("a.mdar", "b.mdar"):
        rules = open_document(Path(name)).scenario.settings
        assert (rules.objective, rules.finish_by, rules.currency) == ("cost", 17 * 3600, "CHF")
        assert rules.rates == Rates(45, 0.3, 1, 2, 20)
    result = mdar_gui.Result.open("a.mdar")
    assert (result.cost, result.currency, result.objective) == (plan["cost"] / 100, "CHF", "cost")


def test_a_result_costs_its_rates_and_nothing_without_any():
    assert town_day().plan(iterations=50, threads=1).cost is None
    result = town_day().with_rules(cost_per_day=45.5).plan(iterations=50, threads=1)
    assert result.cost == 45.5 * len(result.routes())


@pytest.mark.parametrize("time", ["1500", "0:25"])
def test_a_problem_takes_its_finish_in_seconds_or_by_the_clock(time):
    ending = mdar(f"plan problem.json --objective cost --finish-by {time} {FEW}")
    problem, plan = read_json("out/problem.json"), read_json("out/plan.json")
    replay(problem, plan)
    assert [vehicle["time_window"] for vehicle in problem["vehicles"]] == [[0, 1500]] * 2
    assert (ending.status, plan["makespan"], problem["objective"]) == (0, 1200, "cost")
    assert "no costs, so cheapest means least driving" in ending.out


def test_solve_problem_takes_the_goal_and_the_finish():
    plan = mdar_gui.solve_problem("problem.json", objective="cost", finish_by=600, iterations=50)
    assert not plan["routes"]
    assert "the day must finish by 00:10" in plan["unassigned"][0]["message"]


@pytest.mark.parametrize("method", ["spanner", "sparse-cover", "partial", "partial-minor-free"])
def test_the_papers_methods_run_for_the_lowest_cost(method):
    ending = mdar(f"plan {TABLES} --objective cost --cost-per-km 1 --method {method} {FEW}")
    plan = read_json("out/plan.json")
    replay(read_json("out/problem.json"), plan)
    assert (ending.status, plan["method"]) == (0, method)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{TABLES} --objective cheap", 'must be one of makespan, cost, not "cheap"'),
        (f"{TABLES} --finish-by soon", 'finish by a time such as 08:00, not "soon"'),
        (f"{TABLES} --finish-by 7:00", "finish by 07:00, but no shift starts before 08:00"),
        (f"{TABLES} --cost-per-km -1", "The cost per km must be a number from 0 to 10,000,000"),
        (f"{TABLES} --cost-per-day nan", "The cost per day must be a number"),
        (f"{TABLES} --currency 45", "The currency must be a sign"),
        ("problem.json --finish-by 0", "finish by 0 s, but no shift starts before 0 s"),
        ("problem.json --cost-per-day 5", "--cost-per-day needs a day on a map"),
    ],
)
def test_a_wrong_goal_or_rate_is_refused(line, cause):
    ending = mdar(f"plan {line} {FEW}")
    assert ending.status == 2
    assert cause in ending.errors
