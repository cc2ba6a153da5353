import pytest

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.greedy_insertion import insert_all
from tests.solver.random_days import day_with_every_rule, plain_day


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
