import threading
from dataclasses import replace
from itertools import pairwise

import pytest

from mdar_gui.model.clock import DAY, Window
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action
from mdar_gui.model.scenario import Closure, Handovers, RoadRules, TruckEntry
from mdar_gui.planning.live_plans import LivePlans
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.sample import sample_document
from mdar_gui.solver.common.options import SolveOptions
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
    stop_of,
    with_depot,
)


def test_each_drive_is_traced_from_its_stop_to_the_next(planner):
    planned = planner.plan(local_day(), QUICK)
    drives = [(a.place, b.place) for r in planned.plan.routes for a, b in pairwise(r.stops)]
    assert len(drives) == 10
    for ends in drives:
        for point, place in zip(planned.legs[ends].points[[0, -1]], ends, strict=True):
            assert tuple(point) == pytest.approx(planned.places[place].position)


def test_a_truck_waits_for_a_window_and_spends_the_time_at_the_stop(planner):
    late = call((2, 1), service=300, windows=(Window(10 * HOUR, 11 * HOUR),))
    stop = stop_of(planner.plan(day(order("a", (1, 1), late)), QUICK), "a", Action.DELIVERY)
    assert (stop.start, stop.depart) == (10 * HOUR, 10 * HOUR + 300)


def test_a_night_shift_runs_on_past_midnight(planner):
    small_hours = call((2, 1), windows=(Window(DAY + HOUR, DAY + 2 * HOUR),))
    plan = planner.plan(day(order("a", (1, 1), small_hours), day_start=23 * HOUR), QUICK).plan
    assert plan.day_start == 23 * HOUR
    assert DAY + HOUR < plan.finish < DAY + 2 * HOUR


def test_a_truck_keeps_its_own_shift_and_ends_at_its_end_depot(planner):
    truck = TruckEntry("W", "West", end_depot="East", shift_start=9 * HOUR)
    planned = planner.plan(day(order("a", (1, 1), (2, 1)), trucks=[truck]), QUICK)
    first, *_, last = planned.plan.routes[0].stops
    assert (first.depart, planned.places[last.place].depot) == (9 * HOUR, "East")


def test_skills_pins_and_each_unit_of_capacity_choose_the_truck(planner):
    trucks = (
        TruckEntry("W", "West", (100, 1)),
        TruckEntry("E", "East", (None, 2.5), skills={"cold"}),
    )
    near_west = (0.5, 1), (1, 1)
    scenario = day(
        order("cold", *near_west, skills=frozenset({"cold"})),
        order("bulky", *near_west, size=(1, 2.5)),
        order("heavy", *near_west, size=(101,)),
        order("pinned", *near_west, pinned_truck="E"),
        trucks=trucks,
        units=("kg", "m3"),
    )
    planned = planner.plan(scenario, QUICK)
    assert [carriers(planned, parcel.id) for parcel in scenario.orders] == [{"E"}] * 4


def test_impossible_parcels_are_left_out_with_their_true_reasons_and_the_rest_planned(planner):
    too_early = call((4, 1), windows=(Window(0, 8 * HOUR + 10),))
    scenario = day(
        order("big", (1, 1), too_early, size=(10.5,), row=2),
        order("cold", (1, 1), (2, 1), skills=frozenset({"cold"})),
        order("early", (1, 1), too_early),
        order("slow", (1, 1), call((2, 1), service=5 * HOUR)),
        order("field", (1, 1), (4, 9)),
        order("island", (0.5, -4), (1, 1)),
        order("lost", None, "7 Nowhere Boulevard"),
        order("fine", (1, 1), (2, 1)),
        trucks=[TruckEntry("W", "West", (10,), shift_end=12 * HOUR)],
    )
    planned = planner.plan(scenario, QUICK)
    assert list(reasons(planned).items()) == [
        ("big", "too_big"),
        ("cold", "skills"),
        ("early", "time_window"),
        ("slow", "no_time"),
        ("field", "off_road"),
        ("island", "unreachable"),
        ("lost", "address_not_found"),
    ]
    message = planned.plan.left_out[0].message
    assert "10.5; the largest truck takes 10" in message
    assert "row 2" in message
    assert carriers(planned, "fine") == {"W"}


def test_a_day_of_only_impossible_parcels_gives_an_empty_plan(planner):
    planned = planner.plan(day(order("field", (1, 1), (4, 9))), QUICK)
    assert (planned.plan.routes, reasons(planned)) == ((), {"field": "off_road"})


@pytest.mark.parametrize(
    ("marked", "rules", "handovers"),
    [
        (True, {}, 2),
        (False, {"handovers": Handovers.ANYWHERE}, 2),
        (False, {}, 0),
        (True, {"handovers": Handovers.NONE}, 0),
        (True, {"max_handovers": 0}, 0),
        (True, {"handover_service": HOUR}, 0),
    ],
)
def test_trucks_meet_in_the_middle_only_if_the_rules_let_it_pay(planner, marked, rules, handovers):
    scenario = crossing_day(**rules)
    scenario = with_depot(scenario, "Middle", (4, 1)) if marked else scenario
    assert planner.plan(scenario, QUICK).plan.handovers == handovers


def test_traffic_and_closed_streets_reach_a_planner_that_has_planned_before(planner):
    def makespan(**rules):
        scenario = day(order("a", (0, 1), (2, 1)), roads=RoadRules(**rules))
        return planner.plan(scenario, QUICK).plan.makespan

    usual = makespan()
    assert makespan(traffic_factor=2) == pytest.approx(2 * usual, abs=2)
    assert makespan(closures=(Closure("Middle Street", (2,)),)) > 1.5 * usual


def test_planning_again_without_search_keeps_what_the_earlier_plan_gained(planner):
    scenario = crossing_day(handovers=Handovers.ANYWHERE)
    earlier = planner.plan(scenario, QUICK)
    again = Planner(planner.road_map).plan(scenario, SolveOptions(iterations=0), start=earlier)
    assert earlier.plan.handovers
    assert again.plan.rank <= earlier.plan.rank


def test_planning_again_copes_with_parcels_and_trucks_that_came_went_or_moved(planner):
    before = local_day()
    earlier = planner.plan(before, QUICK)
    orders = order("new", (3, 0), (3, 2)), order("w2", (2, 2), (2, 0)), *before.orders[2:]
    edited = replace(before, orders=orders, vehicles=before.vehicles[:1])
    planned = planner.plan(edited, QUICK, start=earlier)
    assert [carriers(planned, parcel.id) for parcel in orders] == [{"W"}] * 4
    assert not carriers(planned, "w1")


def test_plans_are_shown_during_the_search_and_stop_keeps_the_best():
    sample, monitor, shown = sample_document(), Monitor(), []

    def show(planned):
        shown.append(planned)
        monitor.cancel()

    planned = Planner(sample.road_map).plan(
        sample.scenario, SolveOptions(seconds=300, threads=1), monitor=monitor, on_plan=show
    )
    assert shown[0].scenario is sample.scenario
    assert planned.plan.rank <= shown[0].plan.rank
    assert planned.legs
    assert not planned.plan.left_out


def test_the_sample_is_a_whole_day_without_doubts():
    sample = sample_document()
    prepared = Planner(sample.road_map).prepare(sample.scenario)
    counts = len(prepared.problem.parcels), len(prepared.problem.trucks), len(prepared.depot_places)
    assert (counts, prepared.warnings) == ((120, 8, 4), ())


def test_a_slow_viewer_skips_to_the_newest_plan():
    seen, busy, go_on, done = [], threading.Event(), threading.Event(), threading.Event()

    def show(plan):
        seen.append(plan)
        busy.set()
        go_on.wait()
        if plan == "third":
            done.set()

    with LivePlans(show) as live:
        live.offer("first")
        busy.wait()
        live.offer("second")
        live.offer("third")
        go_on.set()
        done.wait()
    assert seen == ["first", "third"]
