"""The kernels' costs against the model's."""

import math
from dataclasses import replace

import numba
import numpy as np
import pytest

from mdar_gui.model.objective import Objective
from mdar_gui.model.profiles import Costs, Profile
from mdar_gui.solver.search import cost_cooling
from mdar_gui.solver.search.evaluate.journeys import cheapest_way
from mdar_gui.solver.search.moves.anneal import ANNEAL, EMPTY_TRUCK
from mdar_gui.solver.search.state.intrinsics import by_reference
from tests.solver.random_days import WORKING_RULES, plain_day, without_handovers
from tests.solver.search.stepping import Stepper, hot_stepper

RULES = [rule for rule in WORKING_RULES if rule != "max_load"]


@pytest.mark.parametrize("breaks", [False, True])
def test_each_accepted_solution_is_a_valid_plan_that_costs_what_the_search_believes(breaks):
    exact = 0
    for seed in range(24):
        rules = [rule for rule in RULES if breaks or rule != "breaks"]
        stepper = hot_stepper(seed, timed=seed % 3 > 0, rules=rules, objective=Objective.COST)
        has_duty = stepper.data.rules[0]["has_duty"]
        for _ in range(15):
            stepper.advance(ANNEAL, 0, 40)
            stepper.advance(ANNEAL)
            plan = stepper.plan()
            # Timing a plan can still move a break, and let a truck with partners leave later.
            if not (stepper.problem.has_breaks or (has_duty and plan.handovers)):
                assert stepper.status["money"] == pytest.approx(plan.cost, abs=0.51)
                exact += 1
    assert exact >= (10 if breaks else 200)


@numba.njit
def _price(data, solution, work, parcel):
    shared, own = by_reference(data), by_reference(work)
    return cheapest_way(shared, by_reference(solution), own, parcel, 0, math.inf).price


@pytest.mark.parametrize("has_prices", [False, True])
def test_the_price_of_an_insertion_is_the_money_that_it_adds(has_prices):
    day, rng = without_handovers(plain_day(0, parcels=20, trucks=3)), np.random.default_rng(0)
    metres, prices = rng.integers(9000, size=(2, *day.durations.shape), dtype=np.int32)
    rates = [Costs(500, 3600, 900, 70), Costs(80, 7200, 0, 0), Costs(0, 100, 5000, 900)]
    problem = replace(
        day,
        trucks=tuple(
            replace(truck, costs=own, speed=speed, max_tasks=16)
            for truck, own, speed in zip(day.trucks, rates, (1, 0.7, 2), strict=True)
        ),
        parcels=tuple(replace(p, pickup=replace(p.pickup, setup=90)) for p in day.parcels),
        profiles=(Profile(day.durations, metres, prices if has_prices else None),),
        objective=Objective.COST,
    )
    stepper, cost = Stepper(problem), 0.0
    cost_cooling.set_annealing(stepper.data, stepper.work, 0.0, 0.0, held=False, short=False)
    params = stepper.params
    params["temperature"], params["driving_weight"], params["money_weight"] = 0, 1e-9, 1
    for parcel in range(20):
        stepper.advance(ANNEAL)
        stepper.status["stamp"] += 1
        stepper.work.labels[["for_pickup", "for_delivery"]] = stepper.status["stamp"]
        price = _price(stepper.data, stepper.solution, stepper.work, parcel)
        stepper.insert(parcel)
        before, cost = cost, sum(route.cost for route in stepper.plan().routes)
        assert price == pytest.approx(cost - before, abs=0.01)
    assert len(stepper.plan().routes) == 3


@pytest.mark.parametrize("seed", range(12))
def test_an_emptied_truck_stays_at_home_and_the_rest_is_still_a_plan(seed):
    stepper = hot_stepper(seed, rules=RULES, objective=Objective.COST)
    stepper.advance(ANNEAL, 0, 300)
    for truck in range(len(stepper.problem.trucks)):
        stepper.advance(EMPTY_TRUCK, truck)
        assert stepper.problem.trucks[truck].name not in {r.truck for r in stepper.plan().routes}
    assert len(stepper.plan().left_out) == len(stepper.problem.parcels)
