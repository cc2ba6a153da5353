from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdar_gui.model.clock import Window
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Site, TruckEntry
from tests.ui.dispatcher import fill_in
from tests.ui.map.gestures import CTRL, LEFT, SHIFT
from tests.ui.map.town import town_scenario

HOUR = 3600


def sizes(user):
    return [order.size[0] for order in user.day.orders]


def test_every_rule_of_a_parcel_is_typed_into_its_row_and_shown_there(user):
    cells = {
        "Pickup": ("", "at the depot"),
        "Delivery": ("50.004, 8.006", "50.00400, 8.00600"),
        "Size": ("2,5", "2.5"),
        "Pickup window": ("9-12", "09:00–12:00"),
        "Delivery window": ("10-11 or 23:00-25:00", "10:00–11:00 or 23:00–01:00 (+1 day)"),
        "Pickup takes": ("5", "5 min"),
        "Delivery takes": ("90 s", "90 s"),
        "Needs": ("cooling", "cooling"),
        "Depot": ("East", "East"),
        "Pinned to": ("Red", "Red"),
        "Notes": ("=1+2", "=1+2"),
    }
    for title, (typed, shown) in cells.items():
        user.type_in_cell("A", title, typed)
        assert user.cell("A", title).data() == shown
    windows = Window(10 * HOUR, 11 * HOUR), Window(23 * HOUR, 25 * HOUR)
    assert user.parcel("A") == ParcelEntry(
        "A",
        EndEntry(None, 300, (Window(9 * HOUR, 12 * HOUR),)),
        EndEntry(Site((50.004, 8.006)), 90, windows),
        size=(2.5,),
        depot="East",
        skills=frozenset({"cooling"}),
        pinned_truck="Red",
        details=(("Notes", "=1+2"),),
    )


def test_every_rule_of_a_truck_is_typed_into_its_row(user):
    user.tab("Trucks")
    cells = {
        "Starts at": "Hub",
        "Ends at": "East",
        "Capacity": "12",
        "Shift starts": "9.30",
        "Shift ends": "26:00",
        "Skills": "cooling, tail lift",
        "Truck": "Big blue",
    }
    for title, typed in cells.items():
        user.type_in_cell("Blue", title, typed)
    skills = frozenset({"cooling", "tail lift"})
    assert user.day.vehicles[0] == TruckEntry(
        "Big blue", "Hub", (12,), "East", 34200, 26 * HOUR, skills
    )
    assert user.cell("Big blue", "Shift ends").data() == "02:00 (+1 day)"


def test_a_depot_carries_its_trucks_through_a_new_name_count_and_capacity(user):
    user.tab("Depots")
    user.type_in_cell("West", "Depot", "Docks")
    user.type_in_cell("Docks", "Trucks", "3")
    user.type_in_cell("Docks", "Capacity", "9")
    assert [t.capacity for t in user.day.vehicles if t.depot == "Docks"] == [(9,)] * 3
    assert user.cell("Hub", "Kind").data() == "Hand-over point"


def test_a_bad_value_is_refused_with_its_cause_and_changes_nothing(user):
    for title, typed, cause in (
        ("Size", "-2", "negative"),
        ("Size", "heavy", "heavy"),
        ("Parcel", "B", "already a parcel called B"),
        ("Delivery window", "soon", "soon"),
    ):
        user.type_in_cell("A", title, typed)
        assert cause in user.notice and user.day == town_scenario()


def test_many_rows_change_in_one_step(user):
    user.click_cell("A", "Size")
    user.click_cell("C", "Size", CTRL)
    user.type_here("3")
    assert sizes(user) == [3, 1, 3, 11]
    with user.answering(fill_in({"New value": "2"}, "Change them all")):
        user.press("Edit selected…")
    assert sizes(user) == [2, 1, 2, 11]
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert user.day == town_scenario()


def test_a_column_from_a_spreadsheet_is_pasted_down_from_the_current_cell(user):
    QApplication.clipboard().setText("7\r\n8\r\n")
    user.click_cell("B", "Size")
    user.keys("Ctrl+V")
    assert sizes(user) == [1, 7, 8, 11]
    user.click_cell("C", "Size", SHIFT)
    user.keys("Ctrl+C")
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert [(row[0], row[3]) for row in rows] == [("Parcel", "Size"), ("B", "7"), ("C", "8")]


def test_undo_works_straight_after_going_to_another_table(user):
    user.type_in_cell("A", "Size", "3")
    user.tab("Depots")
    user.keys("Ctrl+Z")
    assert user.day == town_scenario()


def test_sorting_goes_by_number_and_edits_follow_the_row(user):
    user.type_in_cell("B", "Size", "2")
    table = user.tabs.parcels
    header = table.view.horizontalHeader()
    size = QPoint(header.sectionViewportPosition(3) + 12, header.height() // 2)
    for _ in range(2):
        QTest.mouseClick(header.viewport(), LEFT, pos=size)
    assert table.model.names == ["Piano", "B", "A", "C"]
    user.type_in_cell("C", "Size", "20")
    assert table.model.names[0] == "C" and table.view.selected_names() == ["C"]


def test_rows_that_the_filter_hides_are_not_deleted(user):
    user.keys("Ctrl+A", "Ctrl+Shift+F")
    table = user.tabs.parcels
    QTest.keyClicks(table.filter, "PIA")
    user.wait_until(lambda: table.model.names == ["Piano"])
    user.menu("Edit", "Delete")
    assert [order.id for order in user.day.orders] == ["A", "B", "C"]


def test_the_plan_adds_trucks_times_and_streets_to_the_rows(planner):
    planner.tab("Parcels")
    assert planner.cell("A", "Carried by").data() == "Blue → Red"
    assert planner.cell("A", "Delivered").data() == "08:31"
    assert planner.cell("A", "Pickup").data() == "Birch Road · 50.00200, 8.00300"


@pytest.mark.parametrize("text", ["EOD", "any time"])
def test_a_window_is_lifted_by_typing_that_any_time_will_do(user, text):
    user.type_in_cell("A", "Delivery window", "9-12")
    user.type_in_cell("A", "Delivery window", text)
    assert user.parcel("A").delivery.windows == () and not user.notice


def test_forty_columns_of_notes_stay_behind_the_columns_that_plan(user):
    notes = tuple((f"Note {number}", "paid") for number in range(40))
    parcels = tuple(replace(parcel, details=notes) for parcel in user.day.orders)
    user.session.edit("Import", replace(user.day, orders=parcels))
    assert user.cell("A", "Pinned to").column() < user.cell("A", "Note 0").column()
    user.type_in_cell("A", "Note 39", "ring twice")
    assert user.parcel("A").details[-1] == ("Note 39", "ring twice")
