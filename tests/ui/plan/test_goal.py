"""The goal beside Plan, and the costs that it counts."""

from mdar_gui.model.objective import Objective
from mdar_gui.model.scenario import Rates
from tests.ui.dispatcher import field, fill_in, press_button, type_into, words
from tests.ui.map.gestures import Key, press
from tests.ui.map.town import town_scenario

FEWEST = "cheapest means fewest trucks, then least driving"


def goal_of(user):
    return user.day.settings.objective, user.day.settings.finish_by


def choose_next_goal(user):
    press(field(user.sidebar, "Goal"), Key.Key_Down)


def test_each_change_of_the_goal_is_one_step_and_puts_the_plan_out_of_date(planner):
    bar = planner.sidebar.goal
    assert bar.choice.currentText() == "Earliest finish" and FEWEST not in words(bar)
    choose_next_goal(planner)
    assert goal_of(planner) == (Objective.COST, None) and not bar.time.isVisible()
    assert FEWEST in words(bar) and planner.session.out_of_date
    choose_next_goal(planner)
    assert bar.time.text() == "09:00"  # The plan ends at 08:37.
    type_into(bar.time, "5pm")
    press(bar.time, Key.Key_Return)
    assert goal_of(planner) == (Objective.COST, 17 * 3600) and bar.time.text() == "17:00"
    for _ in range(3):
        planner.session.history.undo()
    assert bar.choice.currentText() == "Earliest finish" and not planner.session.out_of_date


def test_a_finish_before_the_day_is_refused_and_a_typed_one_counts_for_the_next_action(user):
    choose_next_goal(user)
    choose_next_goal(user)
    time = field(user.sidebar, "Done by")
    type_into(time, "7")
    press(time, Key.Key_Return)
    assert "no shift starts before 08:00" in user.notice and time.text() == "17:00"
    type_into(time, "26:00")
    user.window.day_page.finish_typing()
    assert goal_of(user) == (Objective.COST, 26 * 3600) and time.text() == "26:00"


def test_a_finish_time_under_the_earliest_finish_is_in_sight(user):
    user.session.edit("Script", user.day.with_settings(finish_by=12 * 3600))
    bar = user.sidebar.goal
    assert (bar.choice.currentText(), bar.time.text()) == ("Earliest finish, done by", "12:00")


def test_the_days_rates_are_set_under_rules(planner):
    choose_next_goal(planner)
    typed = {"Per day": "45", "Per km": "0.58/mi", "Per hour on duty": "CHF 19,50"}

    def mistype_first(dialog):
        fill_in({"Per day": "-3"}, "Apply")(dialog)
        assert "Per day: The cost -3 is negative." in words(dialog)
        fill_in(typed, "Apply")(dialog)

    with planner.answering(mistype_first):
        press_button(planner.sidebar, "Costs…")
    settings = planner.day.settings
    assert (settings.rates, settings.currency) == (Rates(45, 0.360395, None, None, 19.5), "CHF")
    assert FEWEST not in words(planner.sidebar.goal)
    with planner.answering(fill_in({}, "Apply")):
        planner.press("Rules")
    assert planner.day.settings == settings


def test_a_trucks_costs_are_out_of_sight_until_asked_for(planner):
    planner.tab("Trucks")
    assert not [title for title in planner.columns() if title.startswith("Cost")]
    planner.reveal("Cost per km")
    planner.type_in_cell("Red", "Cost per km", "$0.3")
    assert (planner.truck("Red").rates, planner.day.settings.currency) == (Rates(per_km=0.3), "$")
    assert planner.cell("Red", "Cost per km").data() == "0.30" and planner.session.out_of_date
    planner.keys("Ctrl+Z")
    assert planner.day == town_scenario() and not planner.session.out_of_date
