from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from mdar_gui.model.scenario import Handovers
from mdar_gui.planning import what_if
from mdar_gui.planning.what_if import with_handover_point
from tests.ui.dispatcher import words
from tests.ui.map.gestures import LEFT, Key, press
from tests.ui.map.town import corner, town_day


def column(panel, at=0):
    return [panel.table.item(row, at).text() for row in range(panel.table.rowCount())]


def click_row(panel, row):
    point = panel.table.visualItemRect(panel.table.item(row, 0)).center()
    QTest.mouseClick(panel.table.viewport(), LEFT, pos=point)


def test_ways_to_plan_are_compared_and_any_row_becomes_the_plan(user):
    panel = user.tab("Compare")
    user.press("Compare")
    user.wait_for_the_search()
    assert column(panel)[0] == "No hand-overs" and len(column(panel)) == 7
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


def test_finish_time_is_plotted_against_fleet_size_and_a_fleet_can_be_taken(user):
    user.menu("Plan", "How many trucks?")
    user.wait_for_the_search()
    panel = user.tabs.currentWidget()
    assert column(panel)[:3] == ["1 truck", "2 trucks", "3 trucks (today)"]
    assert panel.verdict.text().startswith("With 2 trucks: home")
    panel.chart.setFocus()
    press(panel.chart, *[Key.Key_Left] * 7, Key.Key_Return)
    user.press("Use this fleet")
    assert len(user.day.working_trucks) == len(user.plan.routes) == 1
    assert len(user.day.vehicles) == 3
    user.keys("Ctrl+Z")
    assert len(user.day.working_trucks) == 3


@pytest.fixture
def suggestions(monkeypatch):
    """Two points are found, and then the search goes on until it is stopped."""

    def suggest(planner, scenario, options, *, monitor):
        for where, saves in (corner(2, 1), 420), (corner(6, 4), 120):
            variant = with_handover_point(scenario, where, "Crossing")
            day = replace(town_day(scenario), scenario=variant)
            yield what_if.Suggestion(variant.depots[-1], saves, day)
        monitor.sleep(3600)

    monkeypatch.setattr(what_if, "suggest_handover_points", suggest)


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
