from dataclasses import replace

import pytest

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.problem import Truck
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.reasons import Reasons
from mdar_gui.solver.greedy_insertion import insert_all
from tests.solver.random_days import day_with_every_rule, plain_day, working_day


@pytest.mark.parametrize("seed", range(30))
def test_without_a_clock_every_parcel_that_has_a_carrier_is_planned(seed):
    problem = day_with_every_rule(seed, timed=False)
    stranded = [
        LeftOut(parcel.name, Reason.TOO_BIG, "")
        for parcel, carriers in zip(problem.parcels, problem.can_carry, strict=True)
        if not carriers.any()
    ]
    plan = make_plan(problem, insert_all(problem, Monitor()), method="", left_out=stranded)
    assert plan.handovers == 0


def test_the_work_is_spread_evenly():
    problem = plain_day(0, parcels=100, capacity=(10,))
    plan = make_plan(problem, insert_all(problem, Monitor()), method="")
    assert len(plan.routes) == len(problem.trucks)
    assert min(route.finish for route in plan.routes) > 0.75 * plan.makespan


def test_routes_keep_every_rule_and_a_parcel_in_them_is_never_called_impossible():
    planned = wanted = 0
    for seed in range(80):
        problem = working_day(seed, most_parcels=12)
        routes, reasons = insert_all(problem, Monitor()), Reasons(problem)
        served = {step.parcel for steps in routes for step in steps}
        assert not any(map(reasons.why_impossible, served)), seed
        left_out = [
            reasons.why_impossible(parcel) or reasons.why_unplanned(parcel)
            for parcel in set(range(len(problem.parcels))) - served
        ]
        make_plan(problem, routes, method="", left_out=left_out)
        planned, wanted = planned + len(served), wanted + len(problem.parcels)
    assert planned > 0.4 * wanted


def test_higher_priorities_get_the_room_that_there_is():
    day = plain_day(0, parcels=10)
    parcels = [replace(parcel, priority=at) for at, parcel in enumerate(day.parcels)]
    problem = replace(day, trucks=(Truck("Van", 0, 0, max_tasks=6),), parcels=tuple(parcels))
    assert {step.parcel for step in insert_all(problem, Monitor())[0]} == {7, 8, 9}
