"""Tiny days against a brute-force search, and parcels that only a relay can deliver."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from mdar_gui.files.vroom.problem_json import read_problem
from mdar_gui.model.clock import Window
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.solve import solve
from tests.plans import figures_of, replayed
from tests.solver.exact import best_outcome
from tests.solver.random_days import day_with_every_rule, relay_day

CASES = Path(__file__).parent.parent / "data" / "cases"
TINY_DAYS = {
    "shifts": relay_day,
    "windows": lambda seed: relay_day(seed, windows=True),
    "three parcels": lambda seed: relay_day(seed, parcels=3, windows=seed % 2 == 0),
    "three trucks": lambda seed: relay_day(seed, trucks=3, windows=seed % 2 == 0),
}


def planned(problem, iterations=5000):
    plan = solve(problem, SolveOptions(iterations=iterations, threads=1))
    assert replayed(problem, plan) == figures_of(plan)
    return plan


@pytest.mark.parametrize("kind", TINY_DAYS)
def test_tiny_days_with_relays_match_a_brute_force_search(kind):
    relays = 0
    for seed in range(30):
        problem = TINY_DAYS[kind](seed)
        plan = planned(problem)
        assert (seed, len(plan.left_out), plan.makespan) == (seed, *best_outcome(problem))
        relays += plan.handovers > 0
    assert relays >= 15


def test_tiny_days_with_every_rule_match_a_brute_force_search():
    for seed in range(60):
        problem = day_with_every_rule(seed, most_parcels=2, most_trucks=2, shortcuts=False)
        plan = planned(problem)
        assert (seed, len(plan.left_out), plan.makespan) == (seed, *best_outcome(problem))


def test_of_six_parcels_that_only_a_relay_can_deliver_five_fit():
    day = read_problem(CASES / "meet-halfway.json")
    trucks = tuple(replace(t, capacity=(5,), shift=Window(0, 1300)) for t in day.trucks)
    parcels = tuple(replace(day.parcels[0], name=str(i), amount=(1,)) for i in range(6))
    plan = planned(replace(day, trucks=trucks, parcels=parcels))
    assert figures_of(plan) == (1, 1200, 2400, 5)
    assert "fits alone if it is handed over" in plan.left_out[0].message


def test_parcels_cross_a_row_of_zones_even_in_a_short_search():
    rng, zones = np.random.default_rng(0), 5
    depots, borders = 500 + 1000 * np.arange(zones), 1000 * np.arange(1, zones)
    spots = np.concatenate([depots, borders, rng.integers(1000 * zones, size=120)])
    inside = [frozenset(np.flatnonzero(abs(spots - at) <= 500).tolist()) for at in depots]
    doors = (2 * zones - 1 + np.arange(120)).reshape(-1, 2).tolist()
    problem = Problem(
        abs(spots[:, None] - spots).astype(np.int32),
        tuple(Truck(f"T{i}", i, i, places=inside[i]) for i in range(zones)),
        tuple(Parcel(f"P{i}", ParcelEnd(a), ParcelEnd(b)) for i, (a, b) in enumerate(doors)),
        HandoverRules(tuple(range(zones, 2 * zones - 1))),
    )
    plan = planned(problem)
    assert not plan.left_out
    assert plan.makespan <= 1.5 * plan.lower_bound


@pytest.mark.parametrize("towns", [2, 4])
def test_parcels_between_busy_towns_are_relayed_when_no_truck_can_leave_its_own(towns):
    rng = np.random.default_rng(towns)
    depots = 6000 * np.arange(towns)
    doors = np.repeat(depots, 40) + rng.integers(-300, 300, 40 * towns)
    spots = np.concatenate([depots, depots[:-1] + 3000, doors])
    door = 2 * towns - 1 + np.arange(40 * towns).reshape(towns, 40)
    shifts = [Window(0, 7500), *(Window(at - 5500, at + 8000) for at in depots[1:].tolist())]
    shifts[-1] = Window(shifts[-1].opens, shifts[-1].closes - 5000)
    local = [pair for own in door for pair in own[:30].reshape(-1, 2).tolist()]
    ends = [*local, *zip(door[0, 30:].tolist(), door[-1, 30:].tolist(), strict=True)]
    problem = Problem(
        abs(spots[:, None] - spots).astype(np.int32),
        tuple(Truck(f"T{i}", i // 2, i // 2, shift=shifts[i // 2]) for i in range(2 * towns)),
        tuple(Parcel(f"P{i}", ParcelEnd(a, 10), ParcelEnd(b, 10)) for i, (a, b) in enumerate(ends)),
        HandoverRules(tuple(range(towns, 2 * towns - 1)), service=10),
    )
    assert len(planned(replace(problem, handover=HandoverRules()), 500).left_out) == 10
    assert not planned(problem).left_out
