from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from mdar_gui.model.objective import Objective
from mdar_gui.model.scenario import Handovers, Rates
from mdar_gui.planning.what_if import early_or_cheap
from mdar_gui.planning.what_if import suggest as suggesting
from mdar_gui.ui.common.style import current_theme
from tests.ui.dispatcher import words
from tests.ui.map.gestures import LEFT, Key, click, press, shows, tooltip_at
from tests.ui.map.town import corner, town_day

RATES = Rates(per_day=100, per_driving_hour=60)


def column(panel, at=0):
    return [panel.table.item(row, at).text() for row in range(panel.table.rowCount())]


def click_row(panel, row):
    point = panel.table.visualItemRect(panel.table.item(row, 0)).center()
    QTest.mouseClick(panel.table.viewport(), LEFT, pos=point)


def test_ways_to_plan_are_compared_and_any_row_becomes_the_plan(user):
    panel = user.tab("Compare")
    user.press("Compare")
    user.wait_for_the_search()
    assert column(panel)[0].startswith("No hand-overs") and len(column(panel)) == 7
    assert "Hand-overs" in panel.verdict.text()
    click_row(panel, 0)
    user.press("Use this plan")
    assert user.day.settings.handovers == Handovers.NONE and not user.session.out_of_date
    assert f"back by {column(panel, 1)[0]}" in words(user.sidebar)
    click_row(panel, 1)
    press(panel.table, Key.Key_Return)
    assert user.day.settings.handovers == Handovers.DEPOTS

    user.tab("Parcels")
    user.type_in_cell("B", "Size", "2")
    user.tab("Compare")
    click_row(panel, 0)
    press(panel.table, Key.Key_Return)
    assert "Out of date" in words(panel) and user.parcel("B").size == (2,)


def headings(panel):
    return [panel.table.horizontalHeaderItem(at).text() for at in range(panel.table.columnCount())]


def set_rules(user, **rules):
    user.session.edit("Rules", user.day.with_settings(**rules))


def ask(user, question):
    user.menu("Plan", question)
    user.wait_for_the_search()
    return user.tabs.currentWidget()


def test_compare_always_lists_the_planners_own_plan(planner):
    own = planner.session.day
    panel = ask(planner, "Compare ways to plan")
    assert headings(panel) == ["Way to plan", "All back by", "Driving", "Hand-overs", "Left out"]
    assert column(panel)[0] == "Your plan" and len(column(panel)) == 8
    panel.take(1)
    assert column(panel)[0] == "Your earlier plan"
    panel.take(0)
    assert planner.session.day is own
    set_rules(planner, objective=Objective.COST)
    assert "Out of date" in words(panel) and not panel.can_take(1)
    ask(planner, "Compare ways to plan")
    assert column(panel)[0] == "Your plan, out of date" and not panel.can_take(0)


def test_compare_shows_costs_and_marks_the_cheapest(user):
    set_rules(user, rates=RATES, currency="€", objective=Objective.COST)
    panel = ask(user, "Compare ways to plan")
    assert headings(panel)[:4] == ["Way to plan", "All back by", "Cost", "Trucks"]
    [best] = [row for row, name in enumerate(column(panel)) if name.endswith(" · cheapest")]
    user.press("Use this plan")
    assert user.plan.cost == min(row.day.plan.cost for row in panel.answers if row.day)
    cost = f"€{user.plan.cost / 100:.2f}"
    assert column(panel, 2)[best] == cost
    assert f"The day costs {cost}.\nAll trucks back by" in words(user.sidebar)
    assert "per parcel" in words(user.sidebar) and "No plan can" not in words(user.sidebar)


def test_a_point_of_early_or_cheap_is_taken_with_its_goal_in_one_undo_step(user):
    set_rules(user, rates=RATES, currency="€")
    before = user.session.document
    panel = ask(user, "Early or cheap")
    early, *_, cheap = (answer.day for answer in panel.answers)
    assert f"saves €{(early.plan.cost - cheap.plan.cost) / 100:.2f} (" in panel.verdict.text()
    assert tooltip_at(panel.chart, panel.chart.pixels()[cheap]).splitlines() == [
        f"All back by {column(panel)[-1]}",
        f"€{cheap.plan.cost / 100:.2f}",
        "1 truck",
        "0 hand-overs",
        "1 parcel left out",
    ]
    click(panel.chart, panel.chart.pixels()[cheap])
    assert user.session.day is cheap and user.day.settings.objective == Objective.COST
    assert user.notice.startswith("Now planned for the lowest cost")
    assert not user.session.out_of_date and not panel.out_of_date
    assert shows(panel.chart, current_theme().good, panel.chart.pixels()[cheap], 9)
    user.keys("Ctrl+Z")
    assert user.session.document is before

    press(panel.chart, *[Key.Key_Left] * 9, Key.Key_Return)
    assert user.session.day is early and user.day.settings.objective == Objective.MAKESPAN
    set_rules(user, finish_by=17 * 3600)
    assert not panel.out_of_date
    set_rules(user, rates=Rates(per_day=1))
    press(panel.chart, Key.Key_Right, Key.Key_Return)
    assert "Out of date" in words(panel) and user.session.day is early


def test_a_plan_that_is_beaten_is_still_marked_and_without_rates_no_money_shows(planner):
    own = planner.session.day
    panel = ask(planner, "Early or cheap")
    assert headings(panel)[:3] == ["All back by", "Trucks", "Driving"]
    assert own not in [answer.day for answer in panel.answers]
    assert tooltip_at(panel.chart, panel.chart.pixels()[own]).startswith("Your plan\nAll back by")
    assert panel.verdict.text().endswith(("truck.", "trucks."))


def test_early_or_cheap_can_be_stopped_and_keeps_its_points(user, monkeypatch):
    def one_point(planner, scenario, options, *, present, monitor):
        yield early_or_cheap.curves_of([town_day(scenario)])
        monitor.sleep(3600)

    monkeypatch.setattr(early_or_cheap, "early_or_cheap", one_point)
    panel = user.tab("Early or cheap")
    user.press("Draw cost against finish time")
    user.wait_until(lambda: panel.chart.pixels())
    user.press("Stop")
    user.wait_for_the_search()
    assert "Stopped" in words(panel) and panel.can_take(0)


@pytest.fixture
def suggestions(monkeypatch):
    """Two points are found, and then the search goes on until it is stopped."""

    def suggest(planner, scenario, options, *, monitor):
        for where, saves in (corner(2, 1), 420), (corner(6, 4), 120):
            variant = suggesting.with_handover_point(scenario, where, "Crossing")
            day = replace(town_day(scenario), scenario=variant)
            without = day.plan.rank._replace(makespan=day.plan.makespan + saves)
            yield suggesting.Suggestion(variant.depots[-1], without, day)
        monitor.sleep(3600)

    monkeypatch.setattr(suggesting, "suggest_handover_points", suggest)


def test_a_suggested_point_shows_its_saving_and_one_click_accepts_it(user, suggestions):
    panel = user.tab("Suggest")
    user.press("Suggest hand-over points")
    user.wait_until(lambda: len(user.map.scene.suggestions) == 2 and user.map.settled)
    assert [offer.label for offer in user.map.scene.suggestions] == ["Saves 7 min", "Saves 2 min"]
    user.press("Stop")
    user.wait_for_the_search()
    assert "Stopped" in words(panel)
    user.click_map(corner(6, 4))
    assert user.day.depots[-1].site.position == corner(6, 4) and not user.session.out_of_date
    assert user.map.scene.suggestions == ()
    click_row(panel, 0)
    press(panel.table, Key.Key_Return)
    assert user.day.depots[-1].site.position == corner(6, 4)


def test_when_no_point_helps_it_says_so(user):
    user.click_cell("A", "Parcel")
    user.keys("Del")
    user.menu("Plan", "Suggest hand-over points")
    user.wait_for_the_search()
    assert "None of the junctions" in words(user.tabs)
