"""Each rule has one home in Python and one in the kernels, and the two agree."""

import ast
from dataclasses import replace
from pathlib import Path

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.model.clock import Window
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Rank
from mdar_gui.model.problem import Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.route_schedule import RouteSchedule, fits, latest_arrival, serve
from mdar_gui.model.timing import earliest_schedules
from mdar_gui.solver import search
from mdar_gui.solver.search.evaluate import load, objective, travel, windows
from mdar_gui.solver.search.moves.anneal import ANNEAL
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.state.arrays import JOB, NEVER, REST
from tests.solver.random_days import day_with_every_rule, without_handovers, working_day
from tests.solver.search.stepping import Stepper, hot_stepper

TIMES = st.integers(0, 60)
WINDOWS = st.lists(st.tuples(TIMES, TIMES).map(lambda ends: Window(*sorted(ends))), max_size=3)
RANKS = st.tuples(*[st.integers(0, 2)] * len(Rank._fields))
NO_BREAKS = np.zeros(0, REST)
APART = 1 - np.eye(2, dtype=np.int32)


def callable_from_python(subkernel):
    return numba.njit(lambda *arguments: subkernel(*arguments))


departure, compiled_latest_arrival, compiled_fits, is_better, drive, drive_to = map(
    callable_from_python,
    (
        windows.departure,
        windows.latest_arrival,
        load.fits,
        objective.is_better,
        travel.travel,
        travel.travel_to,
    ),
)


def packed(*parcels, trucks=(Truck("truck", 0, 0),), durations=APART):  # noqa: B008
    return pack(Problem(durations, trucks, parcels), Monitor())


@given(WINDOWS, st.integers(0, 9))
def test_both_leave_a_stop_at_the_same_time_and_agree_on_the_inverse(spans, service):
    end = ParcelEnd(0, service, tuple(spans))
    data = packed(Parcel("parcel", end, ParcelEnd(1)))
    for time in range(75):
        times, latest = serve(end, time), latest_arrival(end, time)
        assert departure(data, NO_BREAKS, 0, time, service) == (
            NEVER + service if times.late else times.depart
        )
        assert compiled_latest_arrival(data, NO_BREAKS, 0, time, service) == max(latest, -1)
        in_time = [t for t in range(75) if not serve(end, t).late and serve(end, t).depart <= time]
        assert max(latest, -1) == max(in_time, default=-1)


@given(WINDOWS, WINDOWS, st.booleans(), st.integers(0, 9), st.integers(0, 9))
def test_a_job_is_timed_as_its_two_ends_would_be(first, second, alike, loading, unloading):
    pickup = ParcelEnd(0, loading, tuple(first))
    delivery = ParcelEnd(0, unloading, tuple(first if alike else second))
    data = packed(Parcel("parcel", pickup, delivery))
    for time in range(75 if data.stops[0]["kind"] == JOB else 0):
        picked = serve(pickup, time)
        done = serve(delivery, picked.depart)
        leaves = min(NEVER, departure(data, NO_BREAKS, 0, time, data.stops[0]["service"]))
        assert leaves == (NEVER if picked.late or done.late else done.depart)


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=1, max_size=3))
def test_both_agree_on_what_fits(units):
    amount, aboard, capacity = zip(*units, strict=True)
    huge = Parcel("so that every unit binds", ParcelEnd(0), ParcelEnd(1), (9,) * len(units))
    data = packed(replace(huge, amount=amount), huge, trucks=(Truck("truck", 0, 0, capacity),))
    room = np.subtract(capacity, aboard)
    assert compiled_fits(data, 0, 0, np.array(aboard)) == fits(room, np.array(amount))


@given(RANKS, RANKS)
def test_both_rank_plans_alike(one, other):
    assert is_better(one, np.array(other)) == (Rank(*one) < Rank(*other))


@pytest.mark.parametrize("longest", [2**16 - 1, 2**16, 2**31 - 1])
def test_the_kernels_drive_by_the_problems_times_however_long(longest):
    durations = np.random.default_rng(0).integers(longest, size=(20, 20), dtype=np.int32)
    durations[3, 4] = longest
    data = packed(Parcel("parcel", ParcelEnd(7), ParcelEnd(1)), durations=durations)
    for (a, b), seconds in np.ndenumerate(durations):
        origin, destination = data.numbers[[a, b]]
        assert drive(data, 0, origin, destination) == seconds
        assert drive_to(data, 0, destination, origin) == seconds


@pytest.mark.parametrize("seed", range(4))
def test_each_truck_drives_by_its_own_profile_and_speed(seed):
    problem = working_day(seed, rules=("speeds", "profiles", "open_ends"), most_parcels=5)
    data = pack(problem, Monitor())
    for truck, a, b in np.ndindex(len(problem.trucks), *problem.durations.shape):
        assert drive(data, truck, *data.numbers[[a, b]]) == problem.travel_of(truck)(a, b)


@given(WINDOWS, st.integers(1, 9), TIMES, st.integers(0, 12), st.integers(1, 9))
def test_beside_a_break_the_latest_arrival_is_the_inverse_of_leaving(
    spans, service, planned, grace, length
):
    data = packed(Parcel("parcel", ParcelEnd(0, service, tuple(spans)), ParcelEnd(1)))
    rests = np.array([(planned, planned + length, planned + grace, planned + grace, -1)], REST)
    leaves = [departure(data, rests, 0, time, service) for time in range(100)]
    assert leaves == sorted(leaves)
    for time in range(90):
        latest = max((t for t in range(100) if leaves[t] <= time), default=-1)
        assert max(compiled_latest_arrival(data, rests, 0, time, service), -1) == latest


@pytest.mark.parametrize("seed", range(24))
def test_each_trip_ends_when_the_plan_says_and_carries_what_it_says(seed):
    stepper = hot_stepper(seed, timed=seed % 3 > 0)
    problem, data, solution = stepper.problem, stepper.data, stepper.solution
    binding = (problem.amounts.sum(axis=0) > problem.capacities).any(axis=0)
    for _ in range(20):
        stepper.advance(ANNEAL, 0, 25)
        stepper.advance(ANNEAL)
        schedules = earliest_schedules(problem, stepper.routes())
        for truck, steps in enumerate(stepper.routes()):
            loads, done = RouteSchedule(problem, truck, steps).loads()[:, binding], 0
            for trip in stepper.trips_of(truck) if steps else []:
                record, kinds = solution.trips[trip], data.stops["kind"][stepper.stops_of(trip)]
                gaps = done + record["loads"] + np.cumsum([0, *(1 + (kinds == JOB))])
                assert (solution.aboard[trip, : len(gaps)] == loads[gaps]).all()
                done = gaps[-1] + record["unloads"]
                times = [*schedules[truck].times, schedules[truck].home]
                end = times[done - 1].depart if record["unloads"] else times[done].arrive
                assert stepper.work.times[trip]["end"] == end - problem.day_start


def test_the_latest_arrivals_along_a_route_agree():
    compared = 0
    for seed in range(30):
        problem = without_handovers(day_with_every_rule(seed))
        able = problem.can_carry.any(axis=1) & [
            p.pickup.place != p.delivery.place for p in problem.parcels
        ]
        if not able.any():
            continue
        stepper = Stepper(problem := problem.with_parcels(np.flatnonzero(able)))
        stepper.build(meeting=False)
        for truck, steps in enumerate(stepper.routes()):
            if stepper.solution.trips[truck]["windowed"]:
                latest = stepper.work.slot_times[truck, 1 : len(steps) + 2]["latest"]
                expected = RouteSchedule(problem, truck, steps).latest_arrivals()
                assert (latest + problem.day_start).tolist() == expected
                compared += 1
    assert compared >= 30


@pytest.mark.parametrize(
    ("home", "arrays"),
    [
        ("travel.py", {"legs", "high_legs", "distances", "prices", "pace"}),
        ("windows.py", {"windows", "opens", "first_window", "last_window"}),
        ("load.py", {"amounts", "capacities", "can_carry", "job_amounts", "break_loads"}),
        ("limits.py", {"may_visit", "max_tasks", "max_seconds", "max_metres"}),
        ("costs.py", {"rates", "per_metre", "per_task_second", "per_duty_second"}),
        ("handovers.py", {"handling", "handover_setup", "slack"}),
    ],
)
def test_only_a_rules_own_kernels_read_its_arrays(home, arrays):
    readers = {
        f"{path.parent.name}/{path.name}"
        for path in Path(search.__file__).parent.glob("*/*.py")
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(function, ast.FunctionDef) and function.decorator_list
        for node in ast.walk(function)
        if isinstance(node, ast.Attribute) and node.attr in arrays
    }
    assert readers == {f"evaluate/{home}"}
