"""Tiny days with one rule of a working day each, whose best plans are known."""

import json
from pathlib import Path

import pytest

from mdar_gui import solve_problem
from tests.replay import replay

CASES = Path(__file__).parents[2] / "data" / "cases-working"
EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("seed", range(2))
def test_each_gets_its_best_plan(name, seed):
    path = CASES / f"{name}.json"
    plan = solve_problem(path, iterations=5000, seed=seed, threads=1)
    replay(json.loads(path.read_text()), plan)
    left_out = [item["parcel"] for item in plan["unassigned"]]
    figures = plan | {"trucks": len(plan["routes"]), "left_out": left_out}
    expected = {"left_out": []} | EXPECTED[name]
    assert {key: figures[key] for key in expected} == expected
