"""The kernels' running figures against the same figures worked out from nothing."""

import math
from dataclasses import replace
from functools import cache
from itertools import accumulate, combinations_with_replacement, pairwise

import numba
import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.problem import ParcelEnd
from mdar_gui.model.route_schedule import RouteSchedule
from mdar_gui.model.timing import earliest_schedules
from mdar_gui.planning.insertion import insertions
from mdar_gui.solver.search.evaluate.journeys import cheapest_way
from mdar_gui.solver.search.moves.anneal import ANNEAL
from mdar_gui.solver.search.state.arrays import DELIVERY, NONE
from mdar_gui.solver.search.state.intrinsics import by_reference
from tests.plans import figures_of, replayed
from tests.solver.random_days import WORKING_RULES, plain_day, without_handovers
from tests.solver.search.stepping import Stepper, hot_stepper


def recomputed(stepper):
    """The sum over all paths, the driving and the hand-overs, from the stops and the problem."""
    problem, data, solution, status = (
        stepper.problem,
        stepper.data,
        stepper.solution,
        stepper.status,
    )
    handovers = [
        (journey["givers"][i], journey["takers"][i])
        for journey in solution.journeys
        for i in range(journey["handovers"])
    ]
    served = {}
    if problem.has_windows:
        for own in earliest_schedules(problem, stepper.routes()):
            served |= {step[:2]: times for step, times in zip(own.steps, own.times, strict=True)}

    def weight(clock_time):
        return math.exp(status["sharpness"] * (clock_time - problem.day_start - status["midday"]))

    def drives(trip):
        places = data.places[solution.slots[trip, : solution.trips[trip]["stops"] + 2]["place"]]
        return [int(problem.durations[a, b]) for a, b in pairwise(places)]

    def opening(stop):
        """Of the window that the truck waits for, or else of the first."""
        parcel, delivers = problem.parcels[stop["parcel"]], stop["kind"] == DELIVERY
        windows = (parcel.delivery if delivers else parcel.pickup).windows
        times = windows and served["delivery" if delivers else "pickup", stop["parcel"]]
        return times and (times.start if times.start > times.arrive else min(windows).opens)

    @cache
    def paths_to(trip):
        record, released = solution.trips[trip], 0
        givers = [giver for giver, taker in handovers if taker == trip]
        length = problem.handover.service * sum(giver == trip for giver, _ in handovers)
        stops = data.stops[stepper.stops_of(trip)]
        for stop, drive in zip(stops[::-1], drives(trip)[::-1], strict=False):
            length += drive + stop["service"]
            if (opening(stop) or 0) > problem.day_start:
                released = max(released, weight(opening(stop) + length))
        length += drives(trip)[0] + problem.handover.service * len(givers)
        first = record["before"] == NONE
        own = weight(problem.trucks[trip].shift.opens) if first else paths_to(record["before"])
        inflow = stepper.params["handover_weight"] * sum(map(paths_to, givers))
        return (own + inflow) * math.exp(status["sharpness"] * length) + released

    days = [stepper.trips_of(truck) for truck in range(len(problem.trucks))]
    working = [trips for trips in days if len(trips) > 1 or len(stepper.stops_of(trips[0]))]
    driving = sum(sum(drives(trip)) for trips in working for trip in trips)
    return sum(paths_to(trips[-1]) for trips in working), driving, len(handovers)


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("seed", range(16))
def test_each_moves_predicted_cost_equals_the_recomputed_one(seed, timed):
    stepper = hot_stepper(seed, timed=timed)
    params, status = stepper.params, stepper.status
    for _ in range(150):
        stepper.advance(ANNEAL, 0, 2)
        paths, driving, handovers = recomputed(stepper)
        soft_makespan = paths and status["midday"] + math.log(paths) / status["sharpness"]
        extras = params["driving_weight"] * driving + params["handover_price"] * handovers
        assert status["cost"] == pytest.approx(soft_makespan + extras, rel=1e-9)


@pytest.mark.parametrize("seed", range(36))
def test_every_accepted_solution_is_a_valid_plan_with_the_rank_that_the_search_believes(seed):
    stepper = hot_stepper(seed, timed=seed % 3 > 0)
    for _ in range(30):
        stepper.work.best_rank[:] = 2**40
        stepper.advance(ANNEAL, 0, 25)
        plan = stepper.plan()
        assert replayed(stepper.problem, plan) == figures_of(plan)
        best = stepper.outcome()
        stepper.solution, current = best.solution, stepper.solution
        assert stepper.plan().rank == best.rank <= plan.rank
        stepper.solution = current


EXACT_RULES = [rule for rule in WORKING_RULES if rule not in ("breaks", "max_load")]


@pytest.mark.parametrize("rules", [EXACT_RULES, [*EXACT_RULES, "breaks"], ["breaks", "setup"]])
@pytest.mark.parametrize("seed", range(16))
def test_on_working_days_too_every_accepted_solution_is_a_valid_plan(seed, rules):
    stepper = hot_stepper(seed, timed=seed % 3 > 0, rules=rules)
    for _ in range(20):
        stepper.advance(ANNEAL, 0, 40)
        stepper.advance(ANNEAL)
        plan, status = stepper.plan(), stepper.status
        if not stepper.problem.has_job_loads:  # In a file, some such jobs would be shipments.
            assert replayed(stepper.problem, plan) == figures_of(plan)
        assert plan.handovers == status["handovers"]
        if "breaks" in rules:  # Timing the plan may still find a better gap for one.
            assert plan.makespan <= status["makespan"]
        else:
            assert plan.makespan == status["makespan"]


@pytest.mark.parametrize("timed", [False, True])
def test_the_hot_searches_do_hand_parcels_over_more_than_once_and_take_time_for_it(timed):
    most = 0
    for seed in range(16):
        stepper = hot_stepper(seed, timed=timed)
        for _ in range(150 if stepper.problem.handover.service else 0):
            stepper.advance(ANNEAL, 0, 2)
            most = max(most, stepper.solution.journeys["handovers"].max())
    assert most >= 2


@numba.njit
def _price(data, solution, work, parcel):
    way = cheapest_way(
        by_reference(data), by_reference(solution), by_reference(work), parcel, 1, math.inf
    )
    return way.price


def predicted_price(stepper, parcel, *, picking=slice(None), delivering=slice(None)):
    stepper.params["temperature"] = 0  # So that no gap is overlooked.
    stepper.status["stamp"] += 1
    stepper.work.labels["for_pickup"][picking] = stepper.status["stamp"]
    stepper.work.labels["for_delivery"][delivering] = stepper.status["stamp"]
    return _price(stepper.data, stepper.solution, stepper.work, parcel)


def with_long_shifts(problem):
    return replace(
        problem, trucks=tuple(replace(t, shift=Window(0, 86_400)) for t in problem.trucks)
    )


def with_windows(problem, window_of):
    def end(old):
        return ParcelEnd(old.place, old.service, (window_of(old.place),))

    parcels = [replace(p, pickup=end(p.pickup), delivery=end(p.delivery)) for p in problem.parcels]
    return replace(problem, parcels=tuple(parcels))


def with_wide_windows(problem):
    return with_windows(problem, lambda _: Window(0, 86_400))


@pytest.mark.parametrize("rules", [lambda day: day, with_long_shifts, with_wide_windows])
@pytest.mark.parametrize("capacity", [(), (3,)])
def test_the_price_of_an_insertion_is_what_it_adds(capacity, rules):
    stepper = Stepper(rules(plain_day(0, parcels=25, capacity=capacity)))
    stepper.insert(0)
    for parcel in range(1, 25):
        stepper.advance(ANNEAL)
        (paths, driving, _), price = recomputed(stepper), predicted_price(stepper, parcel)
        stepper.insert(parcel)
        more_paths, more_driving, _ = recomputed(stepper)
        added = (more_paths - paths) / (stepper.status["sharpness"] * paths)
        added += stepper.params["driving_weight"] * (more_driving - driving)
        assert price == pytest.approx(added, rel=1e-9)


def test_the_price_of_a_first_handover_is_what_it_adds():
    stepper = Stepper(plain_day(0, parcels=1, trucks=3), [1])
    params, status = stepper.params, stepper.status
    params["collect_first"], params["handover_price"] = True, -5000
    stepper.advance(ANNEAL)
    paths, driving, _ = recomputed(stepper)
    price = predicted_price(stepper, 0, picking=slice(3), delivering=slice(3, None))
    stepper.insert(0)
    more_paths, more_driving, handovers = recomputed(stepper)
    added = (more_paths - paths) / (status["sharpness"] * paths) + params["handover_price"]
    added += params["driving_weight"] * (more_driving - driving)
    assert handovers == 1
    assert price == pytest.approx(added, rel=1e-9)


@pytest.mark.parametrize("rules", [with_long_shifts, with_wide_windows])
def test_a_rule_that_binds_nothing_changes_no_move(rules):
    problem = plain_day(2, parcels=40, capacity=(12,))
    routes = []
    for day in (problem, rules(problem)):
        stepper = Stepper(day, [0])
        stepper.params["track_best"], stepper.params["temperature"] = True, 100
        for parcel in range(40):
            stepper.insert(parcel)
        stepper.advance(ANNEAL, 0, 500)
        routes.append(stepper.routes())
    assert routes[0] == routes[1]


@pytest.mark.parametrize("capacity", [(), (2,), (3, 2)])
def test_a_lone_truck_takes_each_parcel_at_the_least_detour_that_has_room(capacity):
    problem = without_handovers(plain_day(1, parcels=14, trucks=1, capacity=capacity))
    stepper, stops = Stepper(problem), []
    stepper.params["temperature"] = 0

    def driving(order):
        places = [0, *(3 + stop for stop in order), 0]
        return sum(problem.durations[a, b] for a, b in pairwise(places))

    def has_room(order):
        return max(accumulate(1 - 2 * (stop % 2) for stop in order)) <= min(capacity, default=99)

    for parcel in range(14):
        orders = [
            [*stops[:i], 2 * parcel, *stops[i:j], 2 * parcel + 1, *stops[j:]]
            for i, j in combinations_with_replacement(range(len(stops) + 1), 2)
        ]
        stepper.insert(parcel)
        stops = stepper.stops_of(0).tolist()
        assert stops in orders
        assert driving(stops) == min(map(driving, filter(has_room, orders)))


@pytest.mark.parametrize("seed", range(12))
def test_the_kernels_insert_a_parcel_exactly_when_a_change_by_hand_could(seed):
    problem = without_handovers(plain_day(seed, parcels=20, trucks=1, capacity=(3,)))
    opens = [(7919 * (seed + (place - 3) // 2)) % 9000 for place in range(problem.place_count)]
    problem = with_windows(problem, lambda place: Window(opens[place], opens[place] + 2500))
    stepper, fitted = Stepper(problem), set()
    stepper.params["temperature"] = 0
    for parcel in range(20):
        ways = insertions(RouteSchedule(problem, 0, stepper.routes()[0]), parcel)
        stepper.insert(parcel)
        fitted.add(fits := any(not way.excess for way in ways))
        assert stepper.solution.journeys[parcel]["linked"] == fits
    assert fitted == {True, False}
