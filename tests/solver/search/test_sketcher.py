"""The sketch's running figures against its outline, and the plans that sketches become."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.problem import HandoverRules
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search import cooling, warm_up
from mdar_gui.solver.search.kernels.halves.anneal import ANNEAL
from mdar_gui.solver.search.outlines import Trip, through_hubs
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.runs import Start, sketched
from mdar_gui.solver.search.sketcher import Sketcher, can_sketch
from mdar_gui.solver.search.towns import town_of
from tests.solver.random_days import day_with_every_rule, plain_day

HUB = 0


def never(_):
    return False


def at_the_hub(problem):
    return through_hubs(problem, [[HUB]] * len(problem.trucks))


def sketcher_for(problem, outline=None, seed=0):
    warm_up.wait(None, Monitor())
    day = pack(problem, Monitor())
    sketcher = Sketcher(day, town_of(day, Monitor()), outline or at_the_hub(problem), seed, never)
    return day, sketcher


def untimed_day(seed):
    """With sizes, skills, pins, late shifts and shared places, and a truck that takes anything."""
    problem = day_with_every_rule(seed, timed=False)
    roomy = replace(problem.trucks[0], capacity=(), skills=frozenset({"cold", "lift"}))
    problem = replace(
        problem,
        trucks=(roomy, *problem.trucks[1:]),
        handover=HandoverRules((HUB,), service=problem.handover.service or 20),
    )
    parcels = [
        parcel if parcel.pinned is None else replace(parcel, pinned=0) for parcel in problem.parcels
    ]
    return replace(problem, parcels=tuple(parcels))


def hot_sketcher(seed):
    problem = untimed_day(seed)
    day, sketcher = sketcher_for(problem, seed=seed)
    sketcher.build()
    cooling.set_sketching(sketcher._control, len(problem.trucks), 0.0, leg=2000)
    return problem, day, sketcher


def recomputed_cost(problem, day, outline, control):
    """The sum over each truck's own day and over every collecting with every delivering."""
    truck_of = {s: i for i, trips in enumerate(outline) for trip in trips for s in trip.stops}
    sharpness, own, shared, driving = control["sharpness"], [], [], 0
    for index, trips in enumerate(outline):
        opens = problem.trucks[index].shift.opens - problem.day_start
        for trip, before in zip(trips, (opens, 0), strict=True):
            places = [trip.start, *day.stops["place"][trip.stops], trip.end]
            drives = sum(int(problem.durations[a, b]) for a, b in pairwise(places))
            changing = [s for s in trip.stops if truck_of.get(s ^ 1, index) != index]
            handling = problem.handover.service * len(changing)
            own.append(before + drives + day.stops["service"][trip.stops].sum() + handling)
            shared.append(own[-1] - control["overlap"] * handling)
            driving += drives
    paths = np.exp(sharpness * np.add(own[::2], own[1::2])).sum()
    across = np.exp(sharpness * np.add.outer(shared[::2], shared[1::2])).sum()
    soft_makespan = math.log(paths + control["meeting_weight"] * across) / sharpness
    return soft_makespan + control["driving_weight"] * driving


@pytest.mark.parametrize("seed", range(16))
def test_each_moves_predicted_cost_equals_the_recomputed_one(seed):
    problem, day, sketcher = hot_sketcher(seed)
    for _ in range(300):
        sketcher._advance(ANNEAL, 1)
        cost = recomputed_cost(problem, day, sketcher._outlined(), sketcher._control)
        assert sketcher._control["cost"] == pytest.approx(cost, rel=1e-9)


@pytest.mark.parametrize("seed", range(24))
def test_every_sketch_on_the_way_holds_each_stop_once_and_becomes_a_valid_plan(seed):
    problem, day, sketcher = hot_sketcher(seed)
    wanted = [s for s in range(len(day.stops)) if not (s % 2 and day.stops["whole"][s])]
    for _ in range(15):
        sketcher._advance(ANNEAL, 40)
        outline, result = sketcher._outlined(), sketcher.result()
        assert Counter(s for trips in outline for t in trips for s in t.stops) == Counter(wanted)
        for truck, trips in enumerate(outline):
            for half, trip in enumerate(trips):
                assert problem.can_carry[[stop // 2 for stop in trip.stops], truck].all()
                aboard = day.amounts[[stop // 2 for stop in trip.stops if stop % 2 == half]]
                assert (aboard.sum(axis=0) <= day.capacity[truck]).all()
        plan = make_plan(problem, result.routes(day), method="")
        assert plan.rank == result.rank


def test_a_truck_that_stays_away_keeps_its_trips():
    problem = plain_day(0, parcels=20)
    outline = [*at_the_hub(problem)[:3], [Trip(0, 0, [4, 0, 5, 1])]]
    _, sketcher = sketcher_for(problem, outline)
    sketcher.run(Allowance(math.inf, 200), 0.0)
    *meeting, away = sketcher._outlined()
    assert away == [Trip(0, 0, [4, 0, 5, 1])]
    others = sorted(stop for trips in meeting for trip in trips for stop in trip.stops)
    assert others == [2, 3, *range(6, 40)]


def test_sketching_shortens_the_day_and_repeats_with_the_same_seed():
    problem = plain_day(0, parcels=80)
    day, _ = sketcher_for(problem)
    town, start = town_of(day, Monitor()), Start(at_the_hub(problem), meeting=True)
    built, first, second = (
        sketched(day, town, start, Allowance(math.inf, steps), 7, never) for steps in (0, 999, 999)
    )
    assert first.routes(day) == second.routes(day)
    assert first.rank[1] < 0.95 * built.rank[1]


def test_a_sketch_that_is_stopped_says_so_and_has_a_plan_to_show_before_that():
    problem, shown = plain_day(0, parcels=80), []

    def stop_once_there_is_a_plan(runner):
        if isinstance(runner, Sketcher) and len(runner.rank) > 1 and not shown:
            shown.append(runner.result())
        return bool(shown)

    day, _ = sketcher_for(problem)
    town, outline = town_of(day, Monitor()), at_the_hub(problem)
    sketcher = Sketcher(day, town, outline, 0, stop_once_there_is_a_plan)
    assert not sketcher.run(Allowance(10_000, 2**40), 0.0)
    assert make_plan(problem, shown[0].routes(day), method="").handovers


def with_a_shift_end(problem):
    first = replace(problem.trucks[0], shift=Window(0, 50_000))
    return replace(problem, trucks=(first, *problem.trucks[1:]))


@pytest.mark.parametrize(
    ("problem", "visits", "expected"),
    [
        (plain_day(0), [HUB], True),
        (plain_day(0, capacity=(8,)), [HUB], True),
        (plain_day(0, capacity=(7,)), [HUB], False),
        (plain_day(0), [], False),
        (plain_day(0), [HUB, 1], False),
        (with_a_shift_end(plain_day(0)), [HUB], False),
    ],
)
def test_only_an_untimed_day_with_one_meeting_and_room_is_sketched(problem, visits, expected):
    outline = through_hubs(problem, [visits] * len(problem.trucks))
    assert can_sketch(pack(problem, Monitor()), outline) == expected
