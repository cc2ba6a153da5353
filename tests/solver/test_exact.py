"""On tiny days: every bound ≤ the optimum ≤ every method's plan."""

import json
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from mdar_gui.files.vroom.problem_json import read_problem
from mdar_gui.model.errors import MethodError
from mdar_gui.solver.bounds import legs
from mdar_gui.solver.bounds.lower import lower_bounds
from mdar_gui.solver.common.reasons import Reasons
from tests.model.planted import planted
from tests.solver.exact import optimum
from tests.solver.paper.instances import METHODS, awkward_day, planned
from tests.solver.random_days import tiny_working_day

CASES = Path(__file__).parents[1] / "data" / "cases"
SHAPES = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (3, 1)]  # Trucks and parcels.


@pytest.fixture(scope="module")
def solved_days():
    rng = np.random.default_rng(0)
    days = [awkward_day(rng, rng.integers(2, 6), *shape) for shape in SHAPES * 20]
    return [(problem, optimum(problem)) for problem in days]


@pytest.fixture(scope="module")
def solved_working_days():
    days = [tiny_working_day(seed) for seed in range(150)]
    return [(problem, optimum(problem)) for problem in days]


@pytest.mark.parametrize(
    "name",
    [
        "meet-halfway",
        "meet-off-centre",
        "needless-hand-over",
        "relay",
        "late-pickup",
        "only-the-big-truck",
        "shift-needs-a-hand-over",
    ],
)
def test_the_exact_solver_finds_the_known_optimum(name):
    expected = json.loads((CASES / "expected.json").read_text())[name]["makespan"]
    assert optimum(read_problem(CASES / f"{name}.json")) == expected


@pytest.mark.parametrize("name", ["too-big", "window-too-early"])
def test_the_exact_solver_knows_a_day_without_a_plan(name):
    assert optimum(read_problem(CASES / f"{name}.json")) is None


@pytest.mark.parametrize("limit", [None, "CLOSURE_LIMIT", "COPY_LIMIT"])
def test_no_bound_is_above_the_optimum_and_the_best_often_meets_it(solved_days, limit, monkeypatch):
    if limit:
        monkeypatch.setattr(legs, limit, 0)  # As on a large day.
    met = 0
    for problem, best in solved_days:
        bound = max(lower_bounds(problem).values())
        assert best is None or bound <= best
        met += bound == best
    assert met >= len(solved_days) / 3


@pytest.mark.parametrize("method", METHODS)
def test_no_method_is_below_the_optimum(solved_days, method):
    plans = 0
    for problem, best in solved_days:
        with suppress(MethodError):
            assert planned(problem, method).makespan >= best
            plans += 1
    assert plans >= 0.8 * len(solved_days)


def test_on_working_days_no_bound_is_above_the_optimum(solved_working_days):
    solved = [(problem, best) for problem, best in solved_working_days if best is not None]
    bounds = [max(lower_bounds(problem).values()) - best for problem, best in solved]
    assert max(bounds) == 0
    assert bounds.count(0) >= len(solved) / 6


@pytest.mark.parametrize("limit", [None, "COPY_LIMIT"])
def test_no_bound_is_above_a_planted_plan(limit, monkeypatch):
    if limit:
        monkeypatch.setattr(legs, limit, 0)
    for problem, _, plan in map(planted, range(25)):
        assert max(lower_bounds(problem).values(), default=0) <= plan.makespan


def test_a_parcel_is_called_impossible_only_on_days_without_a_plan(solved_working_days):
    lone_verdicts = []
    for problem, best in solved_working_days:
        verdict = any(map(Reasons(problem).why_impossible, range(len(problem.parcels))))
        assert best is None or not verdict
        if best is None and len(problem.parcels) == 1:
            lone_verdicts.append(verdict)
    assert sum(lone_verdicts) >= 0.8 * len(lone_verdicts) > 10


def test_on_working_days_a_method_plans_or_names_a_rule(solved_working_days):
    plans, refusals = 0, []
    for problem, best in solved_working_days:
        for method in METHODS:
            try:
                assert planned(problem, method).makespan >= best
                plans += 1
            except MethodError as refusal:
                refusals.append(str(refusal))
    assert plans >= 50
    assert not any("this day's rules" in refusal for refusal in refusals)
