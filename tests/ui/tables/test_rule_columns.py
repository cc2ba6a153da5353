"""The columns for the rules of a working day."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from mdar_gui.files.scenario_file import Document
from mdar_gui.model.clock import Window
from mdar_gui.model.scenario import URGENT, BreakEntry
from mdar_gui.presentation.wording import position_text
from mdar_gui.ui.common.style import current_theme
from tests.ui.dispatcher import answer, choose, field, fill_in, press_button, words
from tests.ui.map.gestures import CTRL, drag, tooltip_at
from tests.ui.map.town import at, corner, town_scenario

TRUCK_RULES = {
    "Driver": ("Early shift", "driver", "Early shift"),
    "Breaks": ("30 min 11:30-13:30", "breaks", (BreakEntry(1800, Window(41400, 48600)),)),
    "Speed": ("50%", "speed", 0.5),
    "Max tasks": ("12", "max_tasks", 12),
    "Max driving": ("4 h 30 min", "max_driving", 16200),
    "Max distance": ("60 km", "max_metres", 60_000),
}


def is_muted(cell):
    return cell.data(Qt.ItemDataRole.ForegroundRole) == QColor(current_theme().muted)


def test_a_trucks_rules_are_out_of_sight_until_asked_for_and_each_is_one_step(user):
    user.tab("Trucks")
    assert "Off today" in user.columns() and not TRUCK_RULES.keys() & set(user.columns())
    for title, (text, name, value) in TRUCK_RULES.items():
        user.reveal(title)
        user.type_in_cell("Red", title, text)
        assert getattr(user.truck("Red"), name) == value
        assert user.cell("Red", title).data() == text
    user.reveal("Vehicle")
    user.type_in_cell("Red", "Vehicle", "bike")
    assert user.truck("Red").profile == "bike"
    user.keys(*["Ctrl+Z"] * (len(TRUCK_RULES) + 1))
    assert user.day == town_scenario()


def test_copied_trucks_keep_their_rules_when_pasted_as_new_rows(user):
    rules = {name: value for _, name, value in TRUCK_RULES.values()}
    blue = replace(user.truck("Blue"), off=True, profile="bike", open_end=True, **rules)
    user.session.edit("Rules", replace(user.day, vehicles=(blue,)))
    user.tab("Trucks")
    user.click_cell("Blue", "Truck")
    user.keys("Ctrl+C", "Del")

    def import_it(dialog):
        user.wait_until(lambda: dialog.preview)
        assert dialog.finish.isEnabled(), words(dialog)
        dialog.finish.click()

    with user.answering(import_it):
        user.keys("Ctrl+Shift+V")
    assert user.day.vehicles == (blue,)


def test_a_rule_that_a_day_uses_is_in_sight_and_cannot_be_hidden(user, gridton):
    blue, *others = user.day.vehicles
    user.session.open(
        Document(gridton, replace(user.day, vehicles=(replace(blue, speed=2), *others)))
    )
    user.tab("Trucks")
    user.press("Columns")
    menu = QApplication.activePopupWidget()
    assert [action.text() for action in menu.actions() if not action.isEnabled()] == [
        "Speed (in use)"
    ]
    menu.close()
    user.type_in_cell("Blue", "Speed", "")
    assert user.truck("Blue").speed == 1 and "Speed" in user.columns()
    user.reveal("Speed")
    assert "Speed" not in user.columns()


def test_names_stay_in_sight_far_to_the_right_and_hide_no_cell_that_is_gone_to(user):
    user.window.resize(1000, 700)
    view = user.tab("Trucks").view
    assert not view.kept_names.isVisible()
    user.reveal("Driver", "Breaks", "Max distance")
    assert view.kept_names.isVisible() and view.kept_names.indexAt(QPoint(9, 9)).data() == "Blue"
    user.click_cell("Red", "Starts at")
    assert view.visualRect(view.currentIndex()).left() >= view.kept_names.width()


def test_the_order_of_rows_holds_when_a_column_appears_before_the_sorted_one(user):
    panel = user.tab("Trucks")
    panel.view.sortByColumn(user.columns().index("Starts at"), Qt.SortOrder.AscendingOrder)
    user.reveal("Driver")
    assert panel.model.names == ["Red", "Spare 1", "Blue"]
    assert user.columns()[panel.view.horizontalHeader().sortIndicatorSection()] == "Starts at"


@pytest.mark.parametrize(
    ("title", "text", "said"),
    [
        ("Breaks", "whenever", "whenever"),
        ("Speed", "15 km/h", "50%"),
        ("Max tasks", "2.5", "whole"),
        ("Max distance", "far", "80 km"),
        ("Zones", "North", "no zones yet"),
        ("Starts at", "Wesst", "Did you mean West?"),
        ("Starts at", "last stop", "starts at its first stop"),
        ("Starts at", "", "needs a depot"),
    ],
)
def test_a_wrong_rule_is_refused_with_its_cause(user, title, text, said):
    user.tab("Trucks")
    if title not in user.columns():
        user.reveal(title)
    user.type_in_cell("Red", title, text)
    assert said in user.notice and user.day == town_scenario()


def test_a_truck_that_is_off_is_greyed_and_gets_no_work(user):
    user.tab("Trucks")
    user.tick("Red", "Off today")
    assert user.truck("Red").off and is_muted(user.cell("Red", "Truck"))
    assert not is_muted(user.cell("Blue", "Truck"))
    assert "Depot with 1 truck" in tooltip_at(user.map, user.map.to_screen(at("East")))
    user.keys("F5")
    user.wait_for_the_search()
    assert user.plan.routes and "Red" not in {route.truck for route in user.plan.routes}
    user.tab("Parcels")
    user.click_cell("B", "Parcel")
    with pytest.raises(AssertionError, match=r"no 'Red' among \['Blue', 'Spare 1'\]"):
        user.right_click(*user.cell_point("B", "Parcel"), "Give to", "Red")
    while popup := QApplication.activePopupWidget():
        popup.close()


def test_several_trucks_are_ticked_off_with_one_key_and_come_back_with_one_undo(user):
    user.tab("Trucks")
    user.click_cell("Red", "Off today")
    user.click_cell("Blue", "Off today", CTRL)
    user.keys("Return")
    assert [truck.name for truck in user.day.working_trucks] == ["Spare 1"]
    user.keys("Ctrl+Z")
    assert user.day == town_scenario()


def test_a_truck_starts_and_ends_at_home_which_is_dragged_as_one(user):
    user.tab("Trucks")
    for title in "Starts at", "Ends at":
        user.type_in_cell("Red", title, position_text(corner(4, 1)))
    home, new = user.map.to_screen(corner(4, 1)), user.map.to_screen(corner(5, 2))
    assert "Start and end of Red" in tooltip_at(user.map, home)
    drag(user.map, home, new)
    red = user.truck("Red")
    assert red.start_site == red.end_site and red.depot == "East"
    assert red.start_site.position == pytest.approx(corner(5, 2), abs=2e-4)
    user.type_in_cell("Red", "Starts at", "hub")
    user.click_cell("Red", "Ends at")
    user.keys("Return", "Alt+Down")
    choose(QApplication.activePopupWidget(), "last stop")
    user.wait_until(lambda: user.truck("Red").open_end)
    assert user.truck("Red") == replace(town_scenario().vehicles[1], depot="Hub", open_end=True)


def test_a_home_that_is_not_found_goes_through_check_addresses(user):
    user.tab("Trucks")
    user.type_in_cell("Red", "Starts at", "7 Nowhere Close")
    user.wait_until(lambda: "not found" in user.notice)

    def place_it(dialog):
        assert "Used by Red" in words(dialog)
        dialog.map.position_picked.emit(corner(4, 1))
        press_button(dialog, "Done")

    with user.answering(place_it):
        user.press("Check")
    assert user.truck("Red").start_site.position == corner(4, 1)


def test_an_empty_time_is_the_days_own_and_zero_is_none(user):
    user.session.edit("Rules", user.day.with_settings(setup=120, service=30))
    user.type_in_cell("A", "Delivery takes", "")
    assert user.parcel("A").delivery.service is None
    cell = user.cell("A", "Delivery takes")
    assert cell.data() == "30 s" and is_muted(cell)
    user.reveal("Delivery stop takes")
    assert user.cell("A", "Delivery stop takes").data() == "2 min"
    user.type_in_cell("A", "Delivery stop takes", "0")
    assert user.parcel("A").delivery.setup == 0
    assert not is_muted(user.cell("A", "Delivery stop takes"))


def test_the_first_urgent_parcel_brings_the_offer_of_a_deadline(user):
    user.reveal("Priority")
    user.type_in_cell("A", "Priority", "Urgent")
    assert user.parcel("A").priority == URGENT

    def take_the_offer(dialog):
        answer("By 10:00", "No deadline for 1 urgent parcel")(dialog)
        press_button(dialog, "Apply")

    with user.answering(take_the_offer):
        user.press("Set one…")
    assert user.day.settings.urgent_by == 10 * 3600
    assert "urgent by 10:00" in user.window.statusBar().rules.text()


def test_a_new_parcel_gets_its_priority_and_times_and_a_wrong_one_loses_nothing(user):
    place = position_text(corner(4, 1))

    def add(dialog):
        fill_in({"Deliver to": place, "Priority": "soonish", "Time per stop": "4"}, "Add parcel")(
            dialog
        )
        assert "Priority: " in words(dialog) and field(dialog, "Deliver to").text() == place
        fill_in({"Priority": "7"}, "Add parcel")(dialog)

    with user.answering(add):
        user.press("Add a parcel…")
    parcel = user.parcel("P1")
    assert (parcel.priority, parcel.delivery.setup, parcel.delivery.service) == (7, 240, None)
    assert parcel.pickup.setup is None and "Priority" in user.columns()
