"""The one-meeting search's running figures against its outline, and the plans that it gives."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.problem import HandoverRules
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.budget import Allowance
from mdar_gui.solver.search import cooling, warm_up
from mdar_gui.solver.search.annealer import UNRANKED
from mdar_gui.solver.search.meeting_annealer import MeetingAnnealer, is_one_meeting
from mdar_gui.solver.search.one_meeting.anneal import ANNEAL
from mdar_gui.solver.search.one_meeting.soft_makespan import OVERLAP
from mdar_gui.solver.search.outlines import Trip, through_hubs
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.runs import Start, run_one_meeting
from mdar_gui.solver.search.state.arrays import DELIVERY
from tests.solver.random_days import day_with_every_rule, plain_day

HUB = 0


def never(_):
    return False


def at_the_hub(problem):
    return through_hubs(problem, [[HUB]] * len(problem.trucks))


def annealer_for(problem, outline=None, seed=0, watcher=never):
    warm_up.wait(None, Monitor())
    data = pack(problem, Monitor())
    return data, MeetingAnnealer(problem, data, outline or at_the_hub(problem), seed, watcher)


def hot_annealer(seed, *, timed=False):
    """With sizes, skills, pins, late shifts and shared places, and a truck that takes anything."""
    problem = day_with_every_rule(seed, timed=timed)
    roomy = replace(problem.trucks[0], capacity=(), skills=frozenset({"cold", "lift"}))
    problem = replace(
        problem,
        trucks=(roomy, *problem.trucks[1:]),
        parcels=tuple(p if p.pinned is None else replace(p, pinned=0) for p in problem.parcels),
        handover=HandoverRules((HUB,), service=problem.handover.service or 20),
    )
    data, annealer = annealer_for(problem, seed=seed)
    annealer.build()
    cooling.set_one_meeting(data, annealer.work, len(problem.trucks), 0.0)
    annealer.work.params["temperature"] = 2000
    return problem, data, annealer


def recomputed_cost(problem, data, outline, work):
    """The sum over each truck's own day and over every collecting with every delivering."""
    truck_of = {s: i for i, trips in enumerate(outline) for trip in trips for s in trip.stops}
    params, sharpness, own, shared, driving = work.params[0], work.status[0]["sharpness"], [], [], 0
    for index, trips in enumerate(outline):
        opens = problem.trucks[index].shift.opens - problem.day_start
        for trip, before in zip(trips, (opens, 0), strict=True):
            stops = data.stops[trip.stops]
            places = [trip.start, *data.places[stops["place"]], trip.end]
            drives = sum(int(problem.durations[a, b]) for a, b in pairwise(places))
            changing = sum(truck_of[partner] != index for partner in stops["partner"])
            handling = problem.handover.service * changing
            own.append(before + drives + stops["service"].sum() + handling)
            shared.append(own[-1] - OVERLAP * handling)
            driving += drives
    paths = np.exp(sharpness * np.add(own[::2], own[1::2])).sum()
    across = np.exp(sharpness * np.add.outer(shared[::2], shared[1::2])).sum()
    soft_makespan = math.log(paths + params["handover_weight"] * across) / sharpness
    return soft_makespan + params["driving_weight"] * driving


def plan_of(problem, data, outcome):
    linked = zip(problem.parcels, outcome.solution.journeys["linked"], strict=True)
    left_out = [LeftOut(parcel.name, Reason.NO_TIME, "") for parcel, yes in linked if not yes]
    return make_plan(problem, outcome.routes(data), method="", left_out=left_out)


@pytest.mark.parametrize("seed", range(16))
def test_each_moves_predicted_cost_equals_the_recomputed_one(seed):
    problem, data, annealer = hot_annealer(seed)
    for _ in range(300):
        annealer.advance(ANNEAL, 1)
        cost = recomputed_cost(problem, data, annealer.outline(), annealer.work)
        assert annealer.work.status[0]["cost"] == pytest.approx(cost, rel=1e-9)


@pytest.mark.parametrize("seed", range(24))
def test_every_solution_on_the_way_holds_each_stop_once_and_becomes_a_valid_plan(seed):
    problem, data, annealer = hot_annealer(seed)
    for _ in range(15):
        annealer.advance(ANNEAL, 40)
        outline, outcome = annealer.outline(), annealer.outcome()
        stops = Counter(stop for trips in outline for trip in trips for stop in trip.stops)
        assert stops == Counter(range(len(data.stops)))
        for truck, trips in enumerate(outline):
            for half, trip in enumerate(trips):
                stops = data.stops[trip.stops]
                assert problem.can_carry[stops["parcel"], truck].all()
                aboard = data.amounts[stops["parcel"][(stops["kind"] == DELIVERY) == half]]
                assert (aboard.sum(axis=0) <= data.capacities[truck]).all()
        assert plan_of(problem, data, outcome).rank == outcome.rank
        assert not outcome.rank.left_out


def test_what_breaks_windows_and_shifts_is_repaired_into_a_valid_plan():
    repaired = 0
    for seed in range(24):
        problem, data, annealer = hot_annealer(seed, timed=True)
        annealer.advance(ANNEAL, 200)
        if outcome := annealer.outcome():
            assert plan_of(problem, data, outcome).rank == outcome.rank
            repaired += 1
    assert repaired >= 12


def test_a_truck_that_stays_away_keeps_its_trips():
    problem = plain_day(0, parcels=20)
    outline = [*at_the_hub(problem)[:3], [Trip(0, 0, [4, 0, 5, 1])]]
    _, annealer = annealer_for(problem, outline)
    annealer.run(Allowance(math.inf, 200), 0.0)
    *meeting, away = annealer.outline()
    assert away == [Trip(0, 0, [4, 0, 5, 1])]
    others = sorted(stop for trips in meeting for trip in trips for stop in trip.stops)
    assert others == [2, 3, *range(6, 40)]


def test_a_run_shortens_the_day_and_repeats_with_the_same_seed():
    problem = plain_day(0, parcels=80)
    (data, _), start = annealer_for(problem), Start(at_the_hub(problem), meeting=True)
    built, first, second = (
        run_one_meeting(problem, data, start, Allowance(math.inf, steps), 7, never)
        for steps in (0, 999, 999)
    )
    assert first.routes(data) == second.routes(data)
    assert first.rank.makespan < 0.95 * built.rank.makespan


def test_a_run_that_is_stopped_says_so_and_has_a_plan_to_show_before_that():
    problem, shown = plain_day(0, parcels=80), []

    def stop_once_there_is_a_plan(run):
        if isinstance(run, MeetingAnnealer) and run.rank < UNRANKED and not shown:
            shown.append(run.outcome())
        return bool(shown)

    data, annealer = annealer_for(problem, watcher=stop_once_there_is_a_plan)
    assert not annealer.run(Allowance(math.inf, 2**40), 0.0)
    assert plan_of(problem, data, shown[0]).handovers


def with_a_shift_end(problem):
    first = replace(problem.trucks[0], shift=Window(0, 50_000))
    return replace(problem, trucks=(first, *problem.trucks[1:]))


@pytest.mark.parametrize(
    ("problem", "visits", "expected"),
    [
        (plain_day(0), [HUB], True),
        (plain_day(0, capacity=(8,)), [HUB], True),
        (with_a_shift_end(plain_day(0)), [HUB], True),
        (plain_day(0, capacity=(7,)), [HUB], False),
        (plain_day(0), [], False),
        (plain_day(0), [HUB, 1], False),
    ],
)
def test_only_a_day_with_one_meeting_and_room_for_all_suits_it(problem, visits, expected):
    outline = through_hubs(problem, [visits] * len(problem.trucks))
    assert is_one_meeting(problem, outline) == expected
