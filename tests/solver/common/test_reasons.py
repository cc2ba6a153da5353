from dataclasses import replace

import numpy as np
import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.plan import Reason
from mdar_gui.model.problem import (
    Break,
    HandoverRules,
    Job,
    Parcel,
    ParcelEnd,
    Problem,
    Truck,
    Unit,
)
from mdar_gui.model.profiles import Profile
from mdar_gui.solver.common.lone_parcel import IdleFleet
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.common.reasons import Reasons
from mdar_gui.solver.solve import solve
from tests.solver.exact import optimum
from tests.solver.random_days import day_with_every_rule, relay_day

LINE = (600 * abs(np.arange(4)[:, None] - np.arange(4))).astype(np.int32)
COLD, LIFT = frozenset({"cold"}), frozenset({"lift"})
VAN = Truck("Van", 0, 0, (10,))


def parcel(name="A", pickup=(), delivery=(), **rest):
    return Parcel(name, ParcelEnd(1, 0, pickup), ParcelEnd(2, 0, delivery), **rest)


@pytest.mark.parametrize(
    ("trucks", "item", "reason", "words"),
    [
        ([VAN], parcel(amount=(11,)), "too_big", "A weighs 11; the largest truck takes 10."),
        ([VAN], parcel(amount=(11,), delivery=(Window(0, 5),)), "too_big", "weighs 11"),
        (
            [VAN, Truck("Fridge", 0, 0, (2,), skills=COLD)],
            parcel(amount=(5,), skills=COLD),
            "too_big",
            "the largest truck with cold takes 2",
        ),
        (
            [VAN, Truck("Bike", 0, 0, (2,))],
            parcel(amount=(5,), pinned=1),
            "too_big",
            "Bike, to which it is pinned, takes 2",
        ),
        (
            [Truck("Tall", 0, 0, (1, 9)), Truck("Strong", 0, 0, (9, 1))],
            parcel(amount=(5, 5)),
            "too_big",
            "no one truck",
        ),
        ([VAN], parcel(skills=COLD), "skills", "needs cold, which no truck has"),
        (
            [Truck("Fridge", 0, 0, skills=COLD), Truck("Lorry", 0, 0, skills=LIFT)],
            parcel(skills=COLD | LIFT),
            "skills",
            "no one truck has them all",
        ),
        (
            [VAN, Truck("Fridge", 0, 0, skills=COLD)],
            parcel(skills=COLD, pinned=0),
            "skills",
            "which Van lacks. Unpin it",
        ),
        (
            [VAN],
            parcel(pickup=(Window(0, 300),)),
            "time_window",
            "picked up by 00:05, but cannot be there before 00:10",
        ),
        (
            [VAN],
            parcel(pickup=(Window(3000, 4000),), delivery=(Window(0, 3590),)),
            "time_window",
            "delivered by 00:59:50, but cannot be there before 01:00:00",
        ),
        (
            [Truck("Van", 0, 0, shift=Window(0, 3000))],
            parcel(delivery=(Window(2500, 2900),)),
            "time_window",
            "so late that no truck could be back",
        ),
        (
            [Truck("Van", 0, 0, shift=Window(0, 1800))],
            parcel(),
            "no_time",
            "keep Van out until 00:40; its shift ends at 00:30",
        ),
        (
            [Truck("Van", 0, 0, shift=Window(20, 2410))],
            parcel(),
            "no_time",
            "keep Van out until 00:40:20; its shift ends at 00:40:10",
        ),
        (
            [Truck("Early", 0, 0, shift=Window(0, 1800)), Truck("Late", 0, 0, shift=Window(900))],
            parcel(pickup=(Window(0, 700),)),
            "time_window",
            "has a window that no truck could keep within its shift",
        ),
    ],
)
def test_an_impossible_parcel_gets_its_true_reason_and_blocks_no_other(trucks, item, reason, words):
    easy = Parcel("easy", ParcelEnd(0), ParcelEnd(1))
    plan = solve(Problem(LINE, tuple(trucks), (item, easy)), SolveOptions(iterations=100))
    (left_out,) = plan.left_out
    assert (left_out.parcel, left_out.reason) == ("A", reason)
    assert words in left_out.message
    assert plan.makespan == plan.lower_bound == 1200


def test_sizes_are_given_in_the_planners_own_units():
    problem = Problem(LINE, (VAN,), (parcel(amount=(15,)),), units=(Unit("volume", 10),))
    assert (
        "has volume 1.5; the largest truck takes 1." in Reasons(problem).why_impossible(0).message
    )


def test_of_two_parcels_that_each_fit_alone_one_is_left_for_lack_of_time():
    windows = (Window(1800, 1800),)
    parcels = [Parcel(f"P{at}", ParcelEnd(0), ParcelEnd(at, 0, windows)) for at in (1, 3)]
    plan = solve(Problem(LINE, (VAN,), tuple(parcels)), SolveOptions(iterations=500))
    (left_out,) = plan.left_out
    assert (left_out.parcel, left_out.reason) == ("P3", Reason.NO_TIME)
    assert "Add a truck, widen its window" in left_out.message
    assert plan.lower_bound == plan.makespan == 2400


def test_a_parcel_that_only_a_shortcut_gets_there_in_time_is_not_given_up():
    durations = LINE.copy()
    durations[0, 2] = 9000
    urgent = Parcel("urgent", ParcelEnd(0), ParcelEnd(2, 0, (Window(0, 1200),)))
    problem = Problem(durations, (VAN,), (urgent, Parcel("on the way", ParcelEnd(0), ParcelEnd(1))))
    assert not solve(problem, SolveOptions(iterations=500)).left_out


def test_a_parcel_that_needs_two_shortcuts_in_a_row_is_not_given_up():
    durations = np.where(LINE > 600, 9000, LINE).astype(np.int32)
    urgent = Parcel("urgent", ParcelEnd(0), ParcelEnd(3, 0, (Window(0, 1800),)))
    problem = Problem(durations, (VAN,), (urgent, parcel()))
    assert not solve(problem, SolveOptions(iterations=500)).left_out


@pytest.mark.parametrize(
    "make_day",
    [
        lambda seed: relay_day(seed, parcels=1, trucks=2 + seed % 2, windows=True),
        lambda seed: day_with_every_rule(seed, most_parcels=1, most_trucks=3, shortcuts=False),
    ],
)
def test_a_parcel_is_called_impossible_exactly_when_brute_force_finds_no_plan(make_day):
    verdicts = set()
    for seed in range(200):
        problem = make_day(seed)
        reasons, possible = Reasons(problem), optimum(problem) is not None
        assert (seed, reasons.why_impossible(0) is None) == (seed, possible)
        assert not possible or "fits alone" in reasons.why_unplanned(0).message
        verdicts.add(possible)
    assert verdicts == {True, False}


def test_a_reason_says_that_a_relay_would_not_do_either():
    trucks = Truck("West", 0, 0, shift=Window(0, 1200)), Truck("East", 3, 3, shift=Window(0, 1200))
    across = Parcel("A", ParcelEnd(0), ParcelEnd(3))
    problem = Problem(LINE, trucks, (across,), HandoverRules((1, 2)))
    assert "and no relay was found" in Reasons(problem).why_impossible(0).message


WEST, EAST = (replace(VAN, places=frozenset(zone)) for zone in ({0, 1}, {2, 3}))
WIDE_EAST = Truck("East", 3, 3, places=frozenset({1, 2, 3}))
LUNCH = Break(1, 1800, (Window(300, 900),))
BY_1500 = parcel(delivery=(Window(0, 1500),))


def day_of(trucks, *parcels, **handover):
    rules, profiles = HandoverRules(**handover), (Profile(LINE, 10 * LINE), Profile(3 * LINE))
    return Problem(LINE, tuple(trucks), parcels or (parcel(),), rules, profiles=profiles)


@pytest.mark.parametrize(
    ("problem", "reason", "words"),
    [
        (
            day_of([replace(VAN, breaks=(LUNCH,))], BY_1500),
            "time_window",
            "Van has no time for it and its break. Move or shorten the break, or widen its window.",
        ),
        (day_of([replace(VAN, breaks=(LUNCH,), shift=Window(0, 3000))]), "no_time", "its break"),
        (day_of([replace(VAN, max_tasks=1)]), "no_time", "its limit is 1. Raise the limit"),
        (day_of([replace(VAN, max_driving=1800)]), "no_time", "40 min; its limit is 30 min"),
        (day_of([replace(VAN, max_metres=20_000)]), "no_time", "24 km; its limit is 20 km"),
        (day_of([replace(VAN, speed=0.5)], BY_1500), "time_window", "Van is too slow"),
        (
            day_of([replace(VAN, profile=1), Truck("Late", 0, 0, shift=Window(900))], BY_1500),
            "time_window",
            "Van is too slow to be in time. Use a quicker truck",
        ),
        (
            day_of([replace(VAN, breaks=(LUNCH,), max_tasks=1)], BY_1500),
            "no_time",
            "Move or shorten the break and raise the limit",
        ),
        (day_of([WEST]), "unreachable", "delivered at place 2, outside the zone of every truck"),
        (day_of([WEST, EAST]), "unreachable", "and hand-overs are off"),
        (day_of([WEST, EAST], points=(0, 3)), "unreachable", "share no hand-over point"),
        (
            day_of(
                [WEST, replace(VAN, places=frozenset({1, 2})), EAST],
                Parcel("A", ParcelEnd(0), ParcelEnd(3)),
                points=(1, 2),
                max_per_parcel=1,
            ),
            "unreachable",
            "needs 2 hand-overs to cross the zones; the limit is 1",
        ),
        (
            day_of([WEST, replace(VAN, name="Late", shift=Window(900))], BY_1500),
            "time_window",
            "Van could take it, but not within its zone",
        ),
        (
            day_of(
                [WEST, WIDE_EAST],
                Parcel("A", ParcelEnd(0), ParcelEnd(3, 0, (Window(0, 2400),))),
                points=(1,),
                slack=900,
            ),
            "time_window",
            "15 min of slack",
        ),
        (
            day_of([VAN], Parcel("A", ParcelEnd(1), ParcelEnd(1), job=Job(taken=(11,)))),
            "too_big",
            "weighs 11",
        ),
        (
            day_of([VAN], Parcel("A", ParcelEnd(1, 0, (Window(0, 60),)), ParcelEnd(1), job=Job())),
            "time_window",
            "must be served by 00:01",
        ),
    ],
)
def test_the_rule_in_the_way_is_named_with_its_remedy(problem, reason, words):
    assert optimum(problem) is None
    left_out = Reasons(problem).why_impossible(0)
    assert left_out.reason == reason
    assert words in left_out.message


def test_a_full_day_is_put_down_to_priorities_only_for_a_lower_one():
    problem = day_of([replace(VAN, max_tasks=2)], parcel("low"), parcel("high", priority=5))
    low, high = (Reasons(problem).why_unplanned(at).message for at in (0, 1))
    assert "a higher priority come first. Raise its priority" in low
    assert "priority" not in high
    assert "raise the limit on stops" in high


@pytest.mark.parametrize(
    "trucks", [[WEST, WIDE_EAST], [replace(VAN, max_tasks=1)] * 2], ids=["zones", "limits"]
)
def test_zones_and_limits_can_force_a_relay(trucks):
    problem = day_of(trucks, Parcel("A", ParcelEnd(0), ParcelEnd(3)), points=(1,))
    assert IdleFleet(problem).least_handovers(0) == 1
    assert "fits alone if it is handed over" in Reasons(problem).why_unplanned(0).message


def test_a_parcel_that_is_in_time_only_if_another_spends_the_setup_is_not_given_up():
    shared = Parcel("A", ParcelEnd(1, setup=500), ParcelEnd(2, 0, (Window(0, 1200),)))
    assert Reasons(day_of([VAN], shared)).why_impossible(0)
    problem = day_of([VAN], shared, parcel("no set-up"))
    assert optimum(problem) is not None
    assert Reasons(problem).why_impossible(0) is None
