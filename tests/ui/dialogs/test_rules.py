from datetime import date

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QToolButton

from mdar_gui.model.scenario import BreakEntry, Handovers, RoadRules, Settings, VehicleProfile
from mdar_gui.planning.rules import Rules
from tests.ui.dispatcher import answer, field, fill_in, press_button, words
from tests.ui.map.gestures import LEFT, Key, press
from tests.ui.map.town import corner, town_scenario


def test_every_rule_of_the_day_is_set_in_one_step_and_stays_in_sight(user):
    user.keys("X")
    user.click_map(corner(2.5, 3))
    before = user.day

    def change_all(dialog):
        press(field(dialog, "Allowed"), Key.Key_Down)
        press(field(dialog, "Vehicle"), Key.Key_Down)
        press_button(dialog, "Add unit")
        QTest.keyClick(field(dialog, "Units of load").findChild(QLineEdit), Key.Key_Tab)
        press_button(dialog, "Open again")
        typed = {
            "Starts at": "6.30",
            "Time per parcel at hand-overs": "20",
            "Limit per parcel": "2",
        }
        fill_in(typed | {"Height": "4", "Traffic": "1.5"}, "Apply")(dialog)

    with user.answering(change_all):
        user.press("Rules")
    roads = RoadRules(VehicleProfile(True, 4, 2.5, 12), 1.5)
    assert user.day.settings == Settings(23400, ("size", "kg"), Handovers.ANYWHERE, 20, 2, roads)
    assert user.window.statusBar().rules.text() == (
        "Starts 06:30 · hand-overs anywhere, at most 2 · truck roads · traffic × 1.5"
    )
    user.type_in_cell("A", "Size (kg)", "30")
    assert user.parcel("A").size == (1, 30)
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert user.day == before


def test_a_bad_time_keeps_the_dialog_open_and_untouched_rules_are_no_edit(user):
    def mistype(dialog):
        fill_in({"Starts at": "early"}, "Apply")(dialog)
        assert dialog.isVisible() and "early" in words(dialog)
        press_button(dialog, "Cancel")

    for reply in mistype, answer("Apply"):
        with user.answering(reply):
            user.keys("Ctrl+R")
    assert user.day == town_scenario() and not user.window.isWindowModified()


def test_a_truck_has_the_same_measures_as_on_the_command_line(user):
    def choose_truck(dialog):
        press(field(dialog, "Vehicle"), Key.Key_Down)
        press_button(dialog, "Apply")

    with user.answering(choose_truck):
        user.press("Rules")
    streets = user.window.context.session.road_map.streets
    assert user.day == Rules(vehicle="truck").on_scenario(town_scenario(), streets)
    assert user.day.settings.roads.profile == VehicleProfile(True, 3.5, 2.5, 12)


def apply_rules(user, typed):
    with user.answering(fill_in(typed, "Apply")):
        user.press("Rules")


def test_the_rules_of_a_working_day_are_typed_as_people_write_them_and_read_back(user):
    doors = {"Time per stop": "3", "Time per parcel": "45 s", "Breaks": "30 min after 6 h"}
    handovers = {"Time per stop at hand-overs": "2", "Slack": "10", "Least gain": "15 min"}
    apply_rules(user, doors | handovers | {"Urgent by": "11"})
    assert user.day.settings == Settings(
        setup=180,
        service=45,
        breaks=(BreakEntry(1800, after=21600),),
        handover_setup=120,
        handover_slack=600,
        handover_gain=900,
        urgent_by=39600,
    )
    apply_rules(user, {})
    assert user.session.history.count() == 1


def test_a_wrong_rule_is_named_and_the_dialog_still_fits_a_small_screen(user):
    def mistype(dialog):
        fill_in({"Slack": "5", "Breaks": "whenever"}, "Apply")(dialog)
        assert "Breaks: " in words(dialog)
        QApplication.processEvents()
        assert dialog.width() <= 1300 and dialog.height() <= 680
        fill_in({"Breaks": "", "Urgent by": "7:00"}, "Apply")(dialog)
        assert "no truck starts before 07:00" in words(dialog)
        fill_in({"Urgent by": ""}, "Apply")(dialog)

    with user.answering(mistype):
        user.press("Rules")
    assert user.day.settings == Settings(handover_slack=300)


def test_the_date_is_typed_shown_and_cleared_and_the_plan_stays_up_to_date(planner):
    plan = planner.plan
    apply_rules(planner, {"Date": "2.3.2026"})
    assert planner.day.settings.date == date(2026, 3, 2)
    assert "Monday 2 March 2026" in planner.window.windowTitle()
    assert planner.plan is plan and not planner.session.out_of_date
    apply_rules(planner, {"Date": ""})
    assert planner.day.settings.date is None and "2026" not in planner.window.windowTitle()
    apply_rules(planner, {"Date": "2026-03-03", "Starts at": "9:00"})
    assert planner.session.out_of_date


def test_the_date_is_picked_from_a_calendar(user):
    user.session.edit("Date", user.day.on_date(date(2026, 3, 2)))

    def pick_the_next_day(dialog):
        buttons = field(dialog, "Date").findChildren(QToolButton)
        QTest.mouseClick(next(b for b in buttons if "calendar" in b.text()), LEFT)
        days = QApplication.activePopupWidget().focusWidget()
        for key in Key.Key_Right, Key.Key_Return:
            QTest.keyClick(days, key)
        press_button(dialog, "Apply")

    with user.answering(pick_the_next_day):
        user.press("Rules")
    assert user.day.settings.date == date(2026, 3, 3)


def test_a_date_from_a_table_becomes_the_planners_only_when_it_is_changed(user):
    dated = user.day.with_settings(date=date(2026, 3, 2), date_is_from_table=True)
    user.session.edit("Import", dated)
    apply_rules(user, {"Starts at": "9:00"})
    assert user.day.settings.date_is_from_table
    apply_rules(user, {"Date": "2026-03-03"})
    assert not user.day.settings.date_is_from_table
