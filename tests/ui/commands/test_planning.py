import threading

import pytest

from mdar_gui.planning.planner import Planner
from mdar_gui.ui.common.workers import tasks_running
from tests.ui.dispatcher import answer, field, words
from tests.ui.map.gestures import Key, press
from tests.ui.map.town import town_day


@pytest.fixture
def slow_search(monkeypatch):
    """Shows the town's plan at once, and returns it when stopped or let go."""
    go = threading.Event()

    def plan(self, scenario, options, *, monitor, on_plan, start):
        day = town_day(scenario)
        on_plan(day)
        while not (monitor.cancelled or go.wait(0.01)):
            pass
        return day

    monkeypatch.setattr(Planner, "plan", plan)
    return go


def test_the_plan_shows_while_the_search_runs_and_stop_keeps_it(user, slow_search):
    user.press("Plan")
    user.wait_until(lambda: user.map.scene.shapes)
    assert "All trucks back by 08:37.\nNo plan can finish before 08:25." in words(user.sidebar)
    assert user.sidebar.curve.isVisible() and user.sidebar.curve.points and not user.session.day
    user.press("Stop")
    user.wait_for_the_search()
    assert user.plan == town_day().plan and user.tabs.timeline.isVisible()
    user.keys("Ctrl+Z")
    assert user.session.day is None and user.map.scene.shapes is None


def test_a_result_that_arrives_after_an_edit_is_out_of_date(user, slow_search):
    user.press("Plan")
    user.type_in_cell("B", "Size", "2")
    slow_search.set()
    user.wait_for_the_search()
    assert user.parcel("B").size == (2,) and "Out of date" in words(user.sidebar)
    assert user.map.scene.stale


def test_a_search_ends_with_its_day(user, slow_search):
    user.press("Plan")
    user.keys("Ctrl+N")
    slow_search.set()
    user.wait_until(lambda: not tasks_running())
    assert user.session.shown_day is None and user.sidebar.plan_button.isVisible()


def test_a_worse_search_does_not_replace_a_better_plan(user, monkeypatch):
    user.press("Plan")
    user.wait_for_the_search()
    good = user.session.day
    monkeypatch.setattr(Planner, "plan", lambda _, scenario, *a, **k: town_day(scenario))
    user.keys("F5")
    user.wait_for_the_search()
    assert user.session.day is good and "nothing better" in user.notice


def test_an_edit_outdates_the_plan_undo_restores_it_and_update_mends_it(planner):
    planner.tab("Parcels")
    planner.type_in_cell("Piano", "Size", "2")
    assert "Out of date" in words(planner.sidebar)
    planner.keys("Ctrl+Z")
    assert "Out of date" not in words(planner.sidebar)
    planner.keys("Ctrl+Y")
    planner.press("Update")
    planner.wait_for_the_search()
    assert planner.carriers("Piano") and "Out of date" not in words(planner.sidebar)


def test_a_day_without_trucks_gives_one_sentence(user):
    user.tab("Trucks")
    user.keys("Ctrl+A", "Del")
    user.press("Plan")
    user.wait_for_the_search()
    assert user.notice == "The day has no truck; add a depot with at least one."
    assert "Say where your trucks start." in words(user.sidebar)


def test_left_out_parcels_have_their_own_list_and_the_bound_is_explained(planner):
    planner.press("1 parcel left out")
    assert planner.cell("Piano", "Reason").data() == "Too big"
    assert "the largest truck takes 4" in planner.cell("Piano", "What would help").data()
    with planner.answering(answer("Close", "can save at most 12 min")):
        planner.press("Why?")


def test_the_chosen_effort_reaches_the_search(user, monkeypatch):
    asked = []

    def plan(self, scenario, options, **_):
        asked.append(options.seconds)
        return town_day(scenario)

    monkeypatch.setattr(Planner, "plan", plan)
    press(field(user.sidebar, "How long to plan"), Key.Key_End)
    user.press("Plan")
    user.wait_for_the_search()
    assert asked == [300]
    assert "It takes up to about 25 min." in words(user.tab("Compare"))


def test_a_depot_far_from_the_roads_is_named_and_selected(user):
    user.tab("Depots")
    user.type_in_cell("West", "Place", "51.0, 9.0")
    user.keys("Escape", "F5")
    user.wait_for_the_search()
    assert user.notice.startswith('The depot "West"') and user.session.selection.depots == {"West"}
