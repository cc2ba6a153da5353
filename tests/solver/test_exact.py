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
from tests.solver.exact import optimum
from tests.solver.paper.instances import METHODS, awkward_day, planned

CASES = Path(__file__).parents[1] / "data" / "cases"
SHAPES = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (3, 1)]  # Trucks and parcels.


@pytest.fixture(scope="module")
def solved_days():
    rng = np.random.default_rng(0)
    days = [awkward_day(rng, rng.integers(2, 6), *shape) for shape in SHAPES * 20]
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
