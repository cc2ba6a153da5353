from dataclasses import replace
from itertools import pairwise

from mdar_gui import Day
from mdar_gui.files.scenario_file import Document, save_document
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.scenario import Handovers, Rates, TruckEntry
from mdar_gui.planning.what_if.early_or_cheap import curves_of, early_or_cheap
from tests.export.days import priced_day
from tests.planning.town import HOUR, QUICK, call, crossing_day, day, local_day, order, with_depot

RATES = Rates(per_day=100, per_driving_hour=60)


def figures(curve):
    return [(len(each.plan.routes), each.plan.handovers) for each in curve]


def four_hours_day(**settings):
    """Four parcels that take an hour each, and four trucks."""
    parcels = (order(f"p{n}", (0, 1), call((1, 1), service=HOUR)) for n in range(4))
    return day(*parcels, trucks=[TruckEntry(name, "West") for name in "ABCD"], **settings)


def test_meeting_in_the_middle_is_early_and_one_truck_alone_is_cheap(planner):
    scenario = with_depot(crossing_day(rates=RATES), "Middle", (4, 1))
    shares = []
    monitor = Monitor(lambda _, done: shares.append(done))
    first, *_, curves = early_or_cheap(planner, scenario, QUICK, monitor=monitor)
    assert figures(first.days) == figures(curves.without_handovers) == [(1, 0)]
    assert figures(curves.with_handovers) == [(2, 2), (1, 0)]
    early, cheap = curves.days
    assert abs(early.plan.cost - cheap.plan.cost - 100_00) < 2_00
    assert early.plan.makespan < 0.6 * cheap.plan.makespan
    assert early.scenario == scenario
    assert shares == sorted(shares) and 0.8 < shares[-1] <= 1


def test_times_in_between_give_their_own_points_with_the_goal_that_made_them(planner):
    scenario = four_hours_day(rates=RATES, objective=Objective.COST, finish_by=10 * HOUR + 1800)
    *_, curves = early_or_cheap(planner, scenario, QUICK)
    assert figures(curves.days) == [(4, 0), (2, 0), (1, 0)]
    goals = [(d.scenario.settings.objective, d.scenario.settings.finish_by) for d in curves.days]
    assert goals == [("makespan", None), ("cost", 10 * HOUR + 1800), ("cost", None)]
    assert {each.scenario.settings.handovers for each in curves.days} == {Handovers.DEPOTS}


def test_without_rates_fewer_trucks_are_cheaper(planner):
    *_, curves = early_or_cheap(planner, local_day(handovers=Handovers.NONE), QUICK)
    assert figures(curves.days) == [(2, 0), (1, 0)]
    assert all(a.plan.finish < b.plan.finish for a, b in pairwise(curves.days))


def test_the_present_plan_stays_unless_it_is_beaten(planner):
    scenario = four_hours_day(rates=RATES)
    present = planner.plan(scenario, QUICK)
    *_, curves = early_or_cheap(planner, scenario, QUICK, present=present)
    assert curves.days[0] is present


def test_the_searches_together_take_five_times_the_budget(planner, monkeypatch):
    budgets, plan = [], planner.plan

    def counted(scenario, options, **rest):
        budgets.append(options.iterations)
        return plan(scenario, options, **rest)

    monkeypatch.setattr(planner, "plan", counted)
    list(early_or_cheap(planner, four_hours_day(rates=RATES), QUICK))
    assert (len(budgets), sum(budgets)) == (12, 5 * QUICK.iterations)


def test_the_library_gives_the_points_as_results(planner, tmp_path):
    save_document(tmp_path / "day.mdar", Document(planner.road_map, four_hours_day(rates=RATES)))
    results = Day.open(tmp_path / "day.mdar").early_or_cheap(iterations=300, threads=1)
    assert [(r.makespan // HOUR, r.cost // 100) for r in results] == [(1, 4), (2, 2), (4, 1)]


def test_a_plan_that_leaves_out_more_is_not_offered_as_cheaper():
    full = priced_day()
    left_out = (*full.plan.left_out, LeftOut("A", Reason.NO_TIME, ""))
    short = replace(full, plan=replace(full.plan, routes=full.plan.routes[:1], left_out=left_out))
    assert curves_of([short, full]).days == [full]
