import pytest
from PySide6.QtCore import QPointF, Qt

from mdar_gui.ui.plan.route_list import RouteList
from mdar_gui.ui.plan.summary import Summary
from tests.export.days import working_day
from tests.ui.map.gestures import Key, click, drag, heard, press

OFF, VAN, BIKE, RUNNER = range(4)
START, TEA, DOOR_A, DOOR_B, LUNCH, END = range(6)


@pytest.fixture
def routes(qtbot):
    routes = RouteList()
    qtbot.addWidget(routes)
    routes.resize(340, 700)
    routes.show_day(working_day(), miles=False)
    routes.topLevelItem(VAN).setExpanded(True)
    with qtbot.waitExposed(routes):
        routes.show()
    return routes


def row(routes, truck, child=None, shift=0):
    item = routes.topLevelItem(truck)
    rect = routes.visualItemRect(item if child is None else item.child(child))
    return QPointF(rect.center()) + QPointF(0, shift)


def test_trucks_are_listed_with_their_drivers_and_stops_with_their_breaks(routes):
    assert [routes.topLevelItem(truck).text(0) for truck in (OFF, VAN, BIKE)] == [
        "Spare, off today",
        "Van, Ada · 1 urgent, 2 stops · 13.6 km, 13:20",
        "Bike, starts 09:59 · 1 urgent, 2 stops · 2.4 km, 10:11",
    ]
    looks = [routes.topLevelItem(VAN).child(at).look for at in range(6)]
    assert [(look.number, look.title, look.urgent) for look in looks] == [
        ("S", "Yard", True),
        ("", "15 min break", False),
        ("1", "1 Far Road", True),
        ("2", "2 Late Road", False),
        ("", "30 min break", False),
        ("E", "Yard", False),
    ]


@pytest.mark.parametrize(
    ("source", "target", "shift", "moves"),
    [
        # The route's stops: start, A, B, break, A, break, B, end.
        (DOOR_B, DOOR_A, -8, [("Van", [6], 4)]),
        (DOOR_B, TEA, -8, [("Van", [6], 3)]),
        (DOOR_A, LUNCH, -8, [("Van", [4], 7)]),
        (DOOR_A, START, 8, []),  # Only past a break, which finds its own place.
        (DOOR_A, DOOR_B, -8, []),
        (LUNCH, DOOR_A, -8, []),
    ],
)
def test_a_stop_is_dragged_among_breaks(routes, source, target, shift, moves):
    moved = heard(routes.stops_moved)
    drag(routes.viewport(), row(routes, VAN, source), row(routes, VAN, target, shift))
    assert moved == moves


def test_the_keys_move_a_stop_past_the_next_stop_and_not_past_a_break(routes):
    moved = heard(routes.stops_moved)
    click(routes.viewport(), row(routes, VAN, DOOR_A))
    press(routes, Key.Key_Down, modifiers=Qt.KeyboardModifier.AltModifier)
    assert moved == [("Van", [4], 7)]


def test_a_truck_that_is_off_takes_no_stop(routes):
    moved = heard(routes.parcels_moved)
    for truck in OFF, RUNNER:
        drag(routes.viewport(), row(routes, VAN, DOOR_B), row(routes, truck))
    assert moved == [(["B"], "Runner")]


def test_the_summary_gives_the_gain_and_says_that_something_urgent_is_left_out(qtbot):
    summary = Summary()
    qtbot.addWidget(summary)
    summary.show_day(working_day(), miles=False)
    assert summary.gain.text() == "No hand-over was worth it."
    assert summary.left_out.text() == "2 parcels left out, 1 urgent"
