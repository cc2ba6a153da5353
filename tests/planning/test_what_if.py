from dataclasses import replace
from itertools import pairwise

import pytest

from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Handovers, TruckEntry
from mdar_gui.planning.what_if import (
    compare_methods,
    fleet_sizes,
    suggest_handover_points,
    with_fleet_size,
)
from tests.planning.town import QUICK, crossing_day, day, local_day, order


def test_compare_shows_what_hand_overs_gain_and_each_method_of_the_paper(planner):
    shares = []
    monitor = Monitor(lambda _, done: shares.append(done))
    none, depots, anywhere, *paper = compare_methods(
        planner, crossing_day(), QUICK, monitor=monitor
    )
    assert none.day.scenario.settings.handovers == Handovers.NONE
    assert anywhere.day.plan.makespan < 0.7 * depots.day.plan.makespan
    assert depots.day.plan.rank <= none.day.plan.rank
    methods = [row.day.plan.method for row in paper]
    assert methods == ["spanner", "sparse-cover", "partial", "partial-minor-free"]
    assert shares == sorted(shares)
    assert 0.8 < shares[-1] <= 1


def test_a_suggested_point_saves_what_it_says(planner):
    scenario = crossing_day()
    best = max(suggest_handover_points(planner, scenario, QUICK), key=lambda row: row.saves)
    accepted = replace(scenario, depots=(*scenario.depots, best.depot))
    before, after = (planner.plan(each, QUICK).plan.makespan for each in (scenario, accepted))
    assert best.day.scenario == accepted
    assert best.saves == before - after > 0.3 * before


def test_nothing_is_suggested_where_trucks_have_no_need_to_meet(planner):
    assert not list(suggest_handover_points(planner, local_day(), QUICK))


def test_a_larger_fleet_never_ends_later(planner):
    days = list(fleet_sizes(planner, local_day(), QUICK))
    assert [len(each.scenario.working_trucks) for each in days] == [1, 2, 3, 4, 5]
    assert all(b.plan.finish <= a.plan.finish for a, b in pairwise(days))
    assert days[-1].plan.finish < days[0].plan.finish


def test_a_smaller_fleet_keeps_the_trucks_that_pins_and_skills_need():
    trucks = [TruckEntry(name, "West") for name in "ABC"]
    trucks.append(TruckEntry("D", "West", skills=frozenset({"cold"})))
    scenario = day(order("a", (1, 1), (2, 1), pinned_truck="C"), trucks=trucks)
    assert [truck.name for truck in with_fleet_size(scenario, 2).working_trucks] == ["C", "D"]


@pytest.mark.parametrize("question", [compare_methods, suggest_handover_points, fleet_sizes])
def test_a_stopped_question_gives_no_row_from_a_search_cut_short(planner, question):
    monitor = Monitor(lambda _, done: done and monitor.cancel())
    rows = []
    with pytest.raises(Cancelled):
        rows.extend(question(planner, crossing_day(), QUICK, monitor=monitor))
    assert not rows


def test_a_smaller_fleet_parks_trucks_and_a_larger_one_takes_them_first():
    trucks = [TruckEntry(name, "West", driver=f"Driver {name}") for name in "ABC"]
    smaller = with_fleet_size(day(order("a", (1, 1), (2, 1)), trucks=trucks), 1)
    assert smaller.vehicles == (trucks[0], *(replace(truck, off=True) for truck in trucks[1:]))
    assert with_fleet_size(smaller, 4).vehicles == (*trucks, TruckEntry("Extra truck 1", "West"))


def test_a_smaller_fleet_keeps_a_truck_for_each_zone():
    trucks = [TruckEntry(name, "West", zones=frozenset(name[0])) for name in ("N1", "N2", "S1")]
    smaller = with_fleet_size(day(order("a", (1, 1), (2, 1)), trucks=trucks), 2)
    assert [truck.name for truck in smaller.working_trucks] == ["N1", "S1"]
