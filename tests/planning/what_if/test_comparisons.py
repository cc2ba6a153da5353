from dataclasses import replace

import pytest

from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.scenario import Handovers, Rates, TruckEntry
from mdar_gui.planning.what_if.compare import compare_methods
from mdar_gui.planning.what_if.early_or_cheap import early_or_cheap
from mdar_gui.planning.what_if.suggest import suggest_handover_points
from tests.planning.town import QUICK, crossing_day, day, local_day, order, zone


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


def test_under_the_lowest_cost_a_point_is_suggested_only_if_it_saves_money(planner):
    # Meeting in the middle would halve the day, but one truck alone drives no further.
    rules = {"objective": Objective.COST, "rates": Rates(per_day=100, per_driving_hour=60)}
    assert not list(suggest_handover_points(planner, crossing_day(**rules), QUICK))
    # Only the dear truck may stop where this parcel is picked up.
    trucks = [TruckEntry("W", "West", rates=Rates(per_driving_hour=600))]
    trucks.append(TruckEntry("E", "East", rates=Rates(per_driving_hour=6), zones=frozenset("E")))
    scenario = day(order("a", (0, 1), (7, 1)), trucks=trucks, objective=Objective.COST)
    scenario = replace(scenario, zones=(zone("W", -0.5, 0.5), zone("E", 0.5, 7.5)))
    best = max(suggest_handover_points(planner, scenario, QUICK), key=lambda row: row.saves)
    alone = planner.plan(scenario, QUICK).plan
    assert best.saves == alone.cost - best.day.plan.cost > 0.2 * alone.cost


@pytest.mark.parametrize("question", [compare_methods, suggest_handover_points, early_or_cheap])
def test_a_stopped_question_gives_no_row_from_a_search_cut_short(planner, question):
    monitor = Monitor(lambda _, done: done and monitor.cancel())
    rows = []
    with pytest.raises(Cancelled):
        rows.extend(question(planner, crossing_day(), QUICK, monitor=monitor))
    assert not rows
