from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdar_gui.model.scenario import RoadRules, Settings
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.map.drawing.viewport import world_point
from mdar_gui.ui.map.layers.handovers import offers
from mdar_gui.ui.map.view import Marker, Tool
from tests.ui.map.gestures import CTRL, LEFT, SHIFT, Key, click, drag, heard, move, press
from tests.ui.map.town import at, corner, order, town_scenario


def about(position):
    return pytest.approx(position, abs=6e-5)  # Two pixels.


def parcels(*names):
    return Selection(parcels=frozenset(names))


@pytest.mark.parametrize(
    ("tool", "signal"),
    [
        (Tool.DEPOT, "depot_placed"),
        (Tool.HANDOVER_POINT, "handover_point_placed"),
        (Tool.PICK, "position_picked"),
    ],
)
def test_a_click_places_and_a_drag_only_pans(view, tool, signal):
    placed = heard(getattr(view, signal))
    view.set_tool(tool)
    drag(view, QPointF(300, 300), QPointF(350, 320))
    click(view, view.to_screen(corner(2, 2)))
    assert placed == [about(corner(2, 2))]


def test_a_double_click_places_one_depot(view):
    placed = heard(view.depot_placed)
    view.set_tool(Tool.DEPOT)
    QTest.mouseDClick(view.windowHandle(), LEFT, pos=QPoint(300, 300))
    assert len(placed) == 1


def test_a_parcel_takes_two_clicks_with_a_pan_between(view):
    placed, hints = heard(view.parcel_placed), heard(view.hint_changed)
    view.set_tool(Tool.PARCEL)
    click(view, view.to_screen(corner(2, 2)))
    assert "picked up" in hints[0] and "delivered" in hints[-1]
    drag(view, QPointF(300, 300), QPointF(350, 320))
    click(view, view.to_screen(corner(5, 1)))
    assert placed == [(about(corner(2, 2)), about(corner(5, 1)))]


def test_escape_takes_back_the_gesture_then_the_tool_then_the_selection(view):
    placed, cancelled = heard(view.parcel_placed), heard(view.tool_cancelled)
    view.set_selection(parcels("A"))
    view.set_tool(Tool.PARCEL)
    for _ in range(2):
        click(view, QPointF(300, 300))
        press(view, Key.Key_Escape)
    assert (placed, cancelled) == ([], [])
    press(view, Key.Key_Escape)
    assert len(cancelled) == 1 and view.tool is Tool.SELECT and view.scene.selection
    press(view, Key.Key_Escape)
    assert not view.scene.selection


@pytest.mark.parametrize(
    ("place", "marker"),
    [("West", ("depot", "West")), ("B from", ("pickup", "B")), ("B to", ("delivery", "B"))],
)
def test_a_drag_moves_a_marker_once_and_keeps_the_grip(view, place, marker):
    moved, grip = heard(view.marker_moved), QPointF(5, 4)
    drag(view, view.to_screen(at(place)) + grip, view.to_screen(corner(5, 2)) + grip)
    assert moved == [(marker, about(corner(5, 2)))]
    assert isinstance(moved[0][0], Marker)


def test_escape_during_a_drag_leaves_the_marker(view):
    moved, chosen = heard(view.marker_moved), heard(view.selection_requested)
    drag(view, view.to_screen(at("West")), QPointF(300, 300), release=False)
    press(view, Key.Key_Escape)
    QTest.mouseRelease(view, LEFT, pos=QPoint(300, 300))
    assert (moved, chosen) == ([], [])


def test_in_a_crowd_only_a_selected_parcel_can_be_dragged(view):
    crowd = [order(str(n), corner(n / 40, 2), corner(n / 40, 4)) for n in range(100)]
    view.set_scenario(replace(town_scenario(), orders=tuple(crowd)))
    moved = heard(view.marker_moved)
    for selection in (Selection(), parcels("50")):
        view.set_selection(selection)
        start = view.to_screen(corner(1.25, 2))
        drag(view, start, start + QPointF(0, 40))
    assert [marker for marker, _ in moved] == [("pickup", "50")]


def test_clicks_select_toggle_and_clear(view):
    click(view, view.to_screen(at("A to")))
    click(view, view.to_screen(at("B to")), CTRL)
    click(view, view.to_screen(at("East")), CTRL)
    click(view, view.to_screen(at("A from")), CTRL)
    assert view.scene.selection == Selection(frozenset("B"), frozenset({"East"}))
    click(view, view.to_screen(corner(4.5, 0.5)))
    assert not view.scene.selection


def test_a_route_selects_its_truck_and_a_hand_over_tag_its_parcels(planned):
    click(planned, planned.to_screen(corner(7, 4.2)))
    assert planned.scene.selection == Selection(trucks=frozenset({"Red"}))
    click(planned, planned.to_screen(at("Hub")) + QPointF(26, -17))
    assert planned.scene.selection == parcels("A")


def test_shift_and_drag_selects_a_box_and_control_adds_one(view):
    drag(view, view.to_screen(corner(3.5, 2.5)), view.to_screen(corner(-0.2, 5.5)), SHIFT)
    assert view.scene.selection == Selection(frozenset("B"), frozenset({"West"}))
    drag(view, view.to_screen(corner(5.5, 1.5)), view.to_screen(corner(6.5, 2.5)), CTRL)
    assert view.scene.selection.parcels == {"B", "C"}


def test_a_rectangle_is_dragged_or_clicked_in_any_direction(view):
    boxes = heard(view.box_picked)
    view.set_tool(Tool.RECTANGLE)
    drag(view, view.to_screen(corner(6, 1)), view.to_screen(corner(2, 4)))
    for _ in range(2):  # Twice on one spot is no rectangle.
        click(view, QPointF(300, 300))
    click(view, view.to_screen(corner(2, 1)))
    click(view, view.to_screen(corner(6, 4)))
    assert boxes == [about((8.006, 50.002, 8.018, 50.008))] * 2


def test_closing_takes_the_whole_street_but_not_a_namesake(view):
    picked, hints = heard(view.street_picked), heard(view.hint_changed)
    view.set_tool(Tool.CLOSE_STREET)
    move(view, view.to_screen(corner(1.5, 1)))
    assert hints[-1] == "Click to close Birch Road for the day. With Shift, only this stretch."
    for spot in (corner(1.5, 1), corner(0, 1.5), corner(1.5, 1.5)):
        click(view, view.to_screen(spot))
    assert [(c.name, c.ways) for c in picked] == [("Birch Road", (3, 4)), ("Rim Avenue", (15,))]


def test_with_shift_only_one_stretch_of_the_street_is_closed(view):
    picked, hints = heard(view.street_picked), heard(view.hint_changed)
    view.set_tool(Tool.CLOSE_STREET)
    move(view, view.to_screen(corner(6.5, 1)), modifiers=SHIFT)
    assert hints[-1] == "Click to close Birch Road (one stretch) for the day."
    click(view, view.to_screen(corner(6.5, 1)), SHIFT)
    assert [closure.ways for closure in picked] == [(4,)]
    press(view, Key.Key_Shift)
    assert hints[-1].startswith("Click to close Birch Road for")


def test_clicking_a_closed_street_gives_its_closure_back(view):
    picked = heard(view.street_picked)
    closure = replace(view.street_at(corner(1.5, 1)), name="Road works", ways=(3,))
    view.set_scenario(
        replace(town_scenario(), settings=Settings(roads=RoadRules(closures=(closure,))))
    )
    view.set_tool(Tool.CLOSE_STREET)
    click(view, view.to_screen(corner(2.5, 1)))
    assert picked == [closure]


@pytest.mark.parametrize("tool", [Tool.SELECT, Tool.PICK, Tool.HANDOVER_POINT])
def test_a_suggestion_is_accepted_with_a_click(view, tool):
    view.set_tool(tool)
    clicked = heard(view.suggestion_clicked)
    view.set_suggestions([(corner(2, 2), "Saves 9 min"), (corner(6, 4), "Saves 4 min")])
    click(view, view.to_screen(corner(6, 4)))
    assert clicked == [1]


def test_a_context_request_names_the_marker_and_keeps_a_selection_that_holds_it(view):
    asked = heard(view.context_requested)
    view.set_selection(parcels("A", "B"))
    for place, expected in (("B to", {"A", "B"}), ("C to", {"C"})):
        point = view.to_screen(at(place)).toPoint()
        reason = QContextMenuEvent.Reason.Mouse
        QApplication.sendEvent(view, QContextMenuEvent(reason, point, view.mapToGlobal(point)))
        assert asked[-1] == (view.mapToGlobal(point), about(at(place)), ("delivery", place[0]))
        assert view.scene.selection.parcels == expected


def test_the_keyboard_alone_places_a_parcel(view):
    placed = heard(view.parcel_placed)
    view.set_tool(Tool.PARCEL)
    middle = view.viewport.middle
    ends = view.to_position(middle), view.to_position(middle + QPointF(80, 8))
    press(view, Key.Key_Return, Key.Key_Right)
    press(view, Key.Key_Down, modifiers=SHIFT)
    press(view, Key.Key_Return)
    assert placed == [tuple(map(about, ends))]


def test_the_keyboard_alone_finds_selects_moves_and_deletes_a_marker(view):
    moved, deleted = heard(view.marker_moved), heard(view.delete_requested)
    press(view, Key.Key_N, Key.Key_N, Key.Key_Return)
    assert view.scene.selection.depots == {"East"}
    assert view.accessibleDescription() == "East · Depot with 2 trucks"
    goal = view.to_position(view.viewport.middle - QPointF(80, 0))
    press(view, Key.Key_M, Key.Key_Left, Key.Key_Return, Key.Key_Delete)
    assert moved == [(("depot", "East"), about(goal))]
    assert len(deleted) == 1


def test_the_keyboard_alone_selects_a_box(view):
    view.move_to(view.viewport.centred(world_point(corner(3.7, 2.7))))
    press(view, Key.Key_B, Key.Key_Right, Key.Key_Up, Key.Key_Return)
    assert view.scene.selection == Selection(depots=frozenset({"Hub"}))


@pytest.mark.parametrize("tool", [Tool.DEPOT, Tool.PARCEL])
def test_placing_warns_while_the_pointer_is_far_from_every_road(view, tool):
    hints = heard(view.hint_changed)
    view.move_to(replace(view.viewport, zoom=13))
    view.set_tool(tool)
    move(view, view.to_screen(corner(4, -3)))
    assert hints[-1].startswith("There is no road near here.")
    move(view, view.to_screen(corner(4, -1)))
    assert hints[-1].startswith("Click")


def test_suggestions_at_one_place_can_each_be_read_and_clicked(view):
    clicked = heard(view.suggestion_clicked)
    view.set_suggestions([(corner(4, 3), f"Saves {minutes} min") for minutes in (19, 9, 4, 2)])
    labels = [stamp.rect for _, stamp in offers(view.scene, view.viewport)]
    assert not any(one.intersects(other) for one, other in combinations(labels, 2))
    assert labels[0].center() == view.to_screen(corner(4, 3))
    for label in labels:
        click(view, label.center())
    assert clicked == [0, 1, 2, 3]
