from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from mdar_gui.model.scenario import Handovers, RoadRules, Settings, VehicleProfile
from mdar_gui.planning.rules import Rules
from tests.ui.dispatcher import answer, field, fill_in, press_button, words
from tests.ui.map.gestures import Key, press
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
        typed = {"Starts at": "6.30", "Time per parcel": "20", "Limit per parcel": "2"}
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
