from dataclasses import replace

import pytest

from mdar_gui.cli.summary import day_summary, problem_summary
from mdar_gui.model.objective import Objective
from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.money import WITHOUT_RATES, money_text
from mdar_gui.presentation.outcome import cost_text, gain_text, headline
from tests.export.days import priced_day, relay_day, working_day

COST = Objective.COST


def changed(day, **plan):
    return replace(day, plan=replace(day.plan, **plan))


def against(day, **direct):
    return changed(day, direct=day.plan.rank._replace(**direct))


def fewest_trucks_day():
    """Without rates, each of the two trucks costs a million seconds."""
    day = relay_day()
    routes = tuple(replace(route, cost=10**6 + route.driving) for route in day.plan.routes)
    return changed(day, routes=routes, objective=COST)


@pytest.mark.parametrize(
    ("bound", "ending"),
    [(0, ""), (1800, " No plan can finish before 08:30."), (4320, " No plan can finish earlier.")],
)
def test_the_headline_gives_the_finish_and_the_bound_as_clock_times(bound, ending):
    day = changed(relay_day(), bounds={"any": bound})
    assert headline(day) == f"All trucks back by 09:12.{ending}"


def test_trucks_are_not_said_to_be_back_if_one_ends_at_its_last_door():
    day = working_day()
    assert headline(day) == "All trucks done by 13:20."
    assert headline(changed(day, routes=day.plan.routes[::2])) == "All trucks back by 13:20."


def test_under_the_lowest_cost_the_headline_leads_with_it_and_has_no_bound():
    day = changed(priced_day(COST), bounds={"any": 1800})
    assert headline(day) == "The day costs €300.02. All trucks back by 09:12."
    assert cost_text(day) == "Cost: €300.02 in all, €150.01 per truck, €100.01 per parcel."


def test_without_rates_no_cost_is_shown_as_money():
    day = fewest_trucks_day()
    assert headline(day) == "2 trucks, 27 min of driving. All trucks back by 09:12."
    assert cost_text(day) == WITHOUT_RATES
    assert cost_text(relay_day()) == ""


@pytest.mark.parametrize(
    ("currency", "text"), [("€", "€1,204.50"), ("CHF", "CHF 1,204.50"), ("", "1,204.50")]
)
def test_money_is_written_with_the_planners_currency(currency, text):
    assert money_text(120450, Scenario().with_settings(currency=currency)) == text


@pytest.mark.parametrize(
    ("direct", "gain"),
    [
        ({"makespan": 4320 + 47 * 60}, "end the day 47 min sooner"),
        ({"left_out": 4, "makespan": 60}, "deliver 3 more parcels"),
        ({"lost_priority": -10, "left_out": 0}, "deliver parcels of higher priority"),
        ({"cost": 10**6}, "end the day no sooner"),
    ],
)
def test_the_gain_is_against_the_best_plan_without_hand_overs(direct, gain):
    day = against(changed(relay_day(), priority=100), **direct)
    assert gain_text(day) == f"Hand-overs {gain}."


@pytest.mark.parametrize(
    ("objective", "cost", "gain"),
    [
        (COST, 31252, "save €12.50"),
        (COST, 30002, "save nothing"),
        (Objective.MAKESPAN, 31252, "end the day 10 min sooner, and save €12.50"),
        (Objective.MAKESPAN, 29002, "end the day 10 min sooner, for €10.00 more"),
    ],
)
def test_with_rates_the_gain_tells_of_money(objective, cost, gain):
    day = against(priced_day(objective), cost=cost, makespan=4920)
    assert gain_text(day) == f"Hand-overs {gain}."


@pytest.mark.parametrize(("more", "saved"), [(10**6 - 300, "1 truck"), (300, "5 min of driving")])
def test_without_rates_hand_overs_save_trucks_or_else_driving(more, saved):
    day = fewest_trucks_day()
    assert gain_text(against(day, cost=day.plan.cost + more)) == f"Hand-overs save {saved}."


def test_no_gain_is_claimed_without_hand_overs_or_without_a_plan_to_compare():
    assert gain_text(working_day()) == "No hand-over was worth it."
    assert gain_text(relay_day()) == ""


def test_the_commands_summary_has_money_for_a_day_and_plain_numbers_for_a_problem():
    day = against(priced_day(COST), goal=31252, cost=31252)
    lines = day_summary(day, miles=False).splitlines()
    assert lines[2:] == [cost_text(day), "Hand-overs save €12.50."]
    first, _, last = problem_summary(day.plan).splitlines()
    assert first == "Cost 30002, 10000.7 per parcel. Makespan 4320 s."
    assert last == "Hand-overs save 1250 in cost."
