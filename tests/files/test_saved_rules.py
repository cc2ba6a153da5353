from dataclasses import replace

import numpy as np
import pytest

from mdar_gui.files.scenario_file import Document, open_document, save_document
from mdar_gui.files.scenario_values import check_values
from mdar_gui.model.errors import InputError
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Action
from mdar_gui.model.scenario import BreakEntry, Rates, TruckEntry, Zone
from tests.files.saved_days import VERSION_1, VERSION_2, every_rule, planned_with_every_rule
from tests.planning.town import at, call, day, order, town


def test_a_file_of_version_2_opens_with_every_rule():
    document = open_document(VERSION_2)
    assert document.scenario == document.planned.scenario == every_rule()
    bike, _ = document.planned.plan.routes
    assert [stop.break_id for stop in bike.stops if stop.action is Action.BREAK] == [1]


def test_a_file_of_version_2_keeps_its_goal_and_what_each_route_costs():
    day = open_document(VERSION_2).planned
    plan, lorry = day.plan, day.plan.routes[1]
    assert plan.objective is day.scenario.settings.objective is Objective.COST
    metres = sum(leg.metres for leg in day.legs_of(lorry))
    assert lorry.cost == pytest.approx(9000 + 0.055 * metres, abs=1)
    assert plan.direct.goal == plan.direct.cost == plan.cost


def test_a_day_of_version_1_is_for_the_earliest_finish_and_costs_its_driving():
    day = open_document(VERSION_1).planned
    assert day.plan.objective is day.scenario.settings.objective is Objective.MAKESPAN
    assert day.plan.cost == day.plan.driving > 0
    assert not day.scenario.has_rates and day.scenario.settings.finish_by is None


def test_a_day_of_version_1_gets_no_new_rule():
    scenario = open_document(VERSION_1).scenario
    settings = scenario.settings
    assert (settings.handover_gain, settings.handover_setup, settings.breaks) == (0, 0, ())
    times = {settings.times_at(end) for p in scenario.orders for end in (p.pickup, p.delivery)}
    assert times == {(0, 0), (0, 60)}


def test_breaks_costs_and_a_heavy_trucks_drives_survive_saving(tmp_path):
    before = planned_with_every_rule()
    save_document(tmp_path / "day.mdar", Document(town(), before.scenario, before))
    after = open_document(tmp_path / "day.mdar").planned
    assert after.plan == before.plan
    assert after.plan.direct.makespan == before.plan.makespan
    assert after.own_legs.keys() == {"Lorry"}
    for ends, leg in before.own_legs["Lorry"].items():
        assert np.array_equal(after.leg("Lorry", *ends).points, leg.points)


def with_truck(**rules):
    return day(trucks=[TruckEntry("W", "West", **rules)])


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        (with_truck(speed=0), "speed of W must be from 5% to 500%"),
        (with_truck(speed=float("nan")), "speed of W"),
        (with_truck(profile="boat"), "one of: van, truck, bike"),
        (with_truck(max_metres=-1), "distance of W must be 0 or more"),
        (with_truck(max_driving=2**40), "driving of W is too large"),
        (with_truck(breaks=(BreakEntry(60),)), "either a window or a time"),
        (day(breaks=(BreakEntry(-60, after=60),)), "break of the day must be 0 or more"),
        (with_truck(rates=Rates(per_km=-1)), "cost of W must be 0 or more"),
        (day(rates=Rates(per_day=1e8)), "cost of the day's trucks is too large"),
        (day(currency="two\nlines"), "currency must be a sign"),
        (day(handover_slack=-1), "slack"),
        (day(order("a", None, (1, 1), priority=101)), "priority of parcel a"),
        (day(order("a", None, call((1, 1), setup=-1))), "time at a stop of parcel a"),
        (replace(day(), zones=(Zone("Z", (((at(0, 0), at(1, 1)),),)),)), "three corners"),
    ],
)
def test_a_rule_out_of_range_is_refused(scenario, cause):
    with pytest.raises(InputError, match=cause):
        check_values(scenario)
