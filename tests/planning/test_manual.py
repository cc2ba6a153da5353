import random
from dataclasses import replace
from itertools import combinations_with_replacement

import pytest

from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.objective import Rank
from mdar_gui.model.plan import Action
from mdar_gui.model.scenario import BreakEntry, TruckEntry
from mdar_gui.model.timing import earliest_schedules, make_plan, routes_of
from mdar_gui.planning.insertion import Insertion, inserted, insertions
from mdar_gui.planning.manual import move_parcels, move_stops, pin_parcels
from tests.model.planted import planted
from tests.planning.town import (
    HOUR,
    QUICK,
    call,
    carriers,
    crossing_day,
    day,
    local_day,
    order,
    reasons,
    with_depot,
)


def test_a_moved_parcel_changes_truck_and_the_day_is_timed_anew(planner):
    before = planner.plan(local_day(), QUICK)
    after = move_parcels(planner, before, ["w1", "w2"], "E")
    assert [route.truck for route in after.plan.routes] == ["E"]
    assert after.plan.makespan > before.plan.makespan
    assert after.plan.lower_bound == before.plan.lower_bound > 0
    assert after.scenario is before.scenario


def test_a_handed_over_parcel_can_be_given_to_one_truck(planner):
    before = planner.plan(with_depot(crossing_day(), "Middle", (4, 1)), QUICK)
    after = move_parcels(planner, before, ["east"], "W")
    assert (carriers(before, "east"), carriers(after, "east")) == ({"W", "E"}, {"W"})


@pytest.mark.parametrize("seed", range(6))
def test_a_moved_parcel_takes_the_best_of_all_turns_on_its_new_route(planner, seed):
    chance = random.Random(seed)

    def stop():
        opens = 8 * HOUR + chance.randrange(HOUR)
        windows = (Window(opens, opens + 2 * HOUR),) if chance.random() < 0.3 else ()
        return call((chance.uniform(0, 8), chance.randrange(3)), service=60, windows=windows)

    orders = [order(str(n), stop(), stop(), pinned_truck="W") for n in range(4)]
    extra = order("x", call((3.3, 0)), stop(), size=(1,))
    trucks = TruckEntry("W", "West", (2,)), TruckEntry("E", "East")
    before = planner.plan(day(*orders, extra, trucks=trucks), QUICK)
    problem = planner.prepare(before.scenario).problem
    steps = [step for step in routes_of(problem, before.plan)[0] if step.parcel != 4]
    lengths = []
    for turns in combinations_with_replacement(range(len(steps) + 1), 2):
        routes = [inserted(problem, steps, 4, Insertion(0, 0, 0, *turns)), []]
        try:
            lengths.append(make_plan(problem, routes, method="").makespan)
        except InvalidPlanError:
            continue
    assert move_parcels(planner, before, ["x"], "W").plan.makespan == min(lengths)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"size": (5,)}, "E would hold 5"),
        ({"skills": frozenset({"cold"})}, "needs cold, which E lacks"),
        ({"pinned_truck": "W"}, "pinned"),
        (
            {"pickup": call((0.5, 1), windows=(Window(0, 8 * HOUR + 120),))},
            "window closes at 08:02",
        ),
        ({"delivery": call((4, 9))}, "from the nearest road"),
    ],
)
def test_a_move_that_breaks_a_rule_says_which(planner, change, words):
    trucks = TruckEntry("W", "West", skills=frozenset({"cold"})), TruckEntry("E", "East", (4,))
    parcel = replace(order("a", (0.5, 1), (1, 1)), **change)
    planned = planner.plan(day(parcel, order("b", (7, 1), (6, 1)), trucks=trucks), QUICK)
    with pytest.raises(InvalidPlanError, match=words):
        move_parcels(planner, planned, ["a"], "E")


def test_stops_can_be_reordered_but_not_a_delivery_before_its_pickup(planner):
    before = planner.plan(local_day(), QUICK)
    stops = before.plan.routes[0].stops
    turns = [at for at, stop in enumerate(stops) if stop.parcel == stops[-2].parcel]
    after = move_stops(planner, before, "W", turns, 1)
    assert [stop.parcel for stop in after.plan.routes[0].stops[1:3]] == [stops[-2].parcel] * 2
    assert stops[-2].action is Action.DELIVERY
    with pytest.raises(InvalidPlanError, match="before it has it"):
        move_stops(planner, before, "W", [len(stops) - 2], 1)
    with pytest.raises(InvalidPlanError, match="between its start and its end"):
        move_stops(planner, before, "W", [0], 2)


def test_a_pin_moves_the_parcel_and_outlasts_planning_again(planner):
    pinned = pin_parcels(planner, planner.plan(local_day(), QUICK), ["w1"], "E")
    again = planner.plan(pinned.scenario, QUICK, start=pinned)
    assert carriers(pinned, "w1") == carriers(again, "w1") == {"E"}
    assert not reasons(again)


def test_freeing_a_pin_leaves_a_bound_that_holds_without_it(planner):
    free = planner.plan(local_day(), QUICK)
    pinned = planner.plan(pin_parcels(planner, free, ["w1"], "E").scenario, QUICK)
    freed = pin_parcels(planner, pinned, ["w1"], None)
    assert freed.scenario == free.scenario
    assert freed.plan.routes == pinned.plan.routes
    assert 0 < freed.plan.lower_bound <= free.plan.makespan


def test_the_best_sound_insertion_is_among_the_first_under_every_rule():
    compared = 0
    for problem, routes, plan in map(planted, range(100)):
        shipments = [at for at, parcel in enumerate(problem.parcels) if not parcel.job]
        if plan.handovers or len(shipments) < max(2, len(problem.parcels)):
            continue
        rest = [[step for step in steps if step.parcel] for steps in routes]
        for route in earliest_schedules(problem, rest):
            turns = combinations_with_replacement(range(len(route.places)), 2)
            homes = {}
            for first, second in turns if route.is_sound else ():
                steps = inserted(problem, route.steps, 0, Insertion(0, 0, 0, first, second))
                if (timed := best_schedule(problem, route.index, steps)).is_sound:
                    homes[first, second] = timed.home.arrive
            if homes:
                firsts = [way[3:] for way in insertions(route, 0) if not way.excess][:4]
                assert min(homes[turn] for turn in firsts) == min(homes.values())
                compared += 1
    assert compared >= 15


LUNCH = BreakEntry(1800, Window(8 * HOUR, 8 * HOUR + 1500))


def actions(planned):
    return [stop.action for stop in planned.plan.routes[0].stops]


@pytest.fixture
def with_lunch(planner):
    return planner.plan(local_day(service=600, breaks=(LUNCH,)), QUICK)


def test_stops_are_counted_with_the_breaks_among_them(planner, with_lunch):
    stops = with_lunch.plan.routes[0].stops
    turns = [at for at, stop in enumerate(stops) if stop.parcel == stops[-2].parcel]
    assert actions(with_lunch).index(Action.BREAK) < turns[-1]
    after = move_stops(planner, with_lunch, "W", turns, 1)
    parcels = [stop.parcel for stop in after.plan.routes[0].stops if stop.parcel]
    assert parcels[:2] == [stops[-2].parcel] * 2
    assert actions(after).count(Action.BREAK) == 1


def test_a_break_can_be_moved_within_its_window(planner, with_lunch):
    moved = with_lunch
    for turn in (1, 2, 3):
        at = actions(moved).index(Action.BREAK)
        moved = move_stops(planner, moved, "W", [at], turn + (turn > at))
        assert actions(moved).index(Action.BREAK) == turn
    with pytest.raises(InvalidPlanError, match="would begin its break at"):
        move_stops(planner, moved, "W", [3], len(actions(moved)) - 1)


def test_a_parcel_moves_to_a_truck_with_a_break(planner, with_lunch):
    after = move_parcels(planner, with_lunch, ["e1"], "W")
    assert carriers(after, "e1") == {"W"}
    assert actions(after).count(Action.BREAK) == 1


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"max_tasks": 4}, "6 pickups and deliveries; its limit is 4"),
        ({"max_metres": 7000}, "its limit is 7 km"),
        ({"off": True}, "E is off today"),
    ],
)
def test_a_move_to_a_truck_that_may_do_no_more_is_refused(planner, change, words):
    trucks = TruckEntry("E", "East", **change), TruckEntry("W", "West")
    planned = planner.plan(local_day(trucks=trucks), QUICK)
    with pytest.raises(InvalidPlanError, match=words):
        move_parcels(planner, planned, ["w1"], "E")
    assert carriers(move_parcels(planner, planned, ["e1"], "W"), "e1") == {"W"}


def test_no_change_keeps_the_comparison_with_a_day_without_hand_overs(planner):
    planned = pin_parcels(planner, planner.plan(local_day(), QUICK), ["w1"], "W")
    planned = replace(planned, plan=replace(planned.plan, direct=Rank(0, 0, 9000, 9000, 9000, 0)))
    assert move_parcels(planner, planned, ["w2"], "E").plan.direct is None
    assert move_stops(planner, planned, "W", [1], 1).plan.direct is None
    assert pin_parcels(planner, planned, ["w1"], None).plan.direct is None
