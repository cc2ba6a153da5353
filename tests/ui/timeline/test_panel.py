from dataclasses import replace
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from mdar_gui.presentation.palette import truck_colour
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.theme import DARK, LIGHT
from mdar_gui.ui.common.workers import tasks_running
from mdar_gui.ui.map.drawing.look import HANDOVER
from mdar_gui.ui.timeline.drawing import break_colour, driving_colour, load_colour
from mdar_gui.ui.timeline.panel import TimelinePanel
from tests.export.days import at, working_day
from tests.ui.map.gestures import (
    AWKWARD_NAMES,
    CTRL,
    LEFT,
    Key,
    button,
    click,
    click_button,
    drag,
    heard,
    press,
    shows,
    tooltip_at,
    wheel,
)
from tests.ui.map.town import START, town_day, town_scenario

BLUE, RED, SPARE = range(3)
FINISH = START + 2260


@pytest.fixture
def panel(qtbot):
    panel = TimelinePanel()
    qtbot.addWidget(panel)
    panel.resize(1000, 230)
    panel.lanes.selection_requested.connect(panel.lanes.set_selection)
    panel.set_day(town_day())
    with qtbot.waitExposed(panel):
        panel.show()
    return panel


@pytest.fixture
def bars(panel):
    return panel.lanes.viewport()


def spot(panel, row, seconds):
    return panel.lanes.grid.block(row, START + seconds, START + seconds).center()


def test_a_bar_shows_a_late_start_driving_stops_and_hand_overs(panel, bars):
    red = truck_colour(RED)
    assert shows(bars, driving_colour(red, LIGHT), spot(panel, RED, 640), 1)
    assert shows(bars, red, spot(panel, RED, 820), 1)
    assert shows(bars, LIGHT.muted, spot(panel, RED, 150))
    assert not shows(bars, driving_colour(red, LIGHT), spot(panel, RED, 150))
    assert shows(bars, HANDOVER, spot(panel, RED, 1395), 1)
    assert shows(bars, LIGHT.good, spot(panel, SPARE, 1500))


def test_the_load_is_measured_against_the_fullest_that_any_truck_gets(panel, bars):
    empty, full = panel.lanes.grid.load_band(BLUE)
    moments = (150, 0.3, False), (700, 0.3, True), (700, 0.8, False), (1000, 0.8, True)
    for seconds, height, loaded in moments:  # 0, 1 and at most 2 parcels.
        point = QPointF(spot(panel, BLUE, seconds).x(), empty + (full - empty) * height)
        assert shows(bars, load_colour(LIGHT), point, 0) == loaded


def test_a_link_joins_the_truck_that_leaves_a_parcel_to_the_one_that_takes_it(panel):
    assert panel.lanes.rows.links == [(BLUE, RED, START + 1390, START + 1390, {"A"})]


def test_the_theme_reaches_the_bars(panel, bars):
    panel.lanes.set_theme(DARK)
    assert shows(bars, DARK.surface, spot(panel, SPARE, 1000))


@pytest.mark.parametrize(
    ("row", "seconds", "words"),
    [
        (BLUE, 330, "08:05 Pick up A\nBlue, stop 1"),
        (BLUE, 1000, "Blue drives 3 min to Elm Road\n2 parcels aboard (size 2)"),
        (RED, 150, "Starts at 08:07: any earlier would only mean waiting"),
        (RED, 1395, "Take A from Blue"),
        (BLUE, 2100, "Blue, back at 08:29\n4 stops"),
        (SPARE, 1500, "No plan can finish before 08:25."),
        (SPARE, 500, "Spare 1 stays at its depot."),
    ],
)
def test_tooltips_say_what_happens(panel, bars, row, seconds, words):
    assert words in tooltip_at(bars, spot(panel, row, seconds))


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_appear_in_tooltips_as_typed(panel, bars, name):
    panel.set_day(town_day(town_scenario(parcel=name, truck=name)))
    assert f"Take {name} from {name}\n" in tooltip_at(bars, spot(panel, RED, 1395))


def test_a_stop_selects_its_parcel_and_a_bar_its_truck(panel, bars):
    click(bars, spot(panel, BLUE, 890))
    assert panel.lanes.selection == Selection(parcels=frozenset("B"))
    click(bars, spot(panel, RED, 150))
    assert not shows(bars, truck_colour(BLUE), spot(panel, BLUE, 330))
    click(bars, spot(panel, BLUE, 150), CTRL)
    assert panel.lanes.selection == Selection(trucks=frozenset({"Red", "Blue"}))


def test_a_stop_can_be_dragged_onto_any_other_truck(panel, bars):
    dragged, chosen = heard(panel.lanes.parcel_dragged), heard(panel.lanes.selection_requested)
    start = spot(panel, BLUE, 890)
    for end in (spot(panel, RED, 500), spot(panel, SPARE, 9), spot(panel, BLUE, 9), QPointF(9, -9)):
        drag(bars, start, end)
    assert dragged == [("B", "Red"), ("B", "Spare 1")] and chosen == []


@pytest.mark.parametrize("by", ["escape", "a new plan"])
def test_a_drag_is_called_off(panel, bars, by):
    dragged = heard(panel.lanes.parcel_dragged)
    drag(bars, spot(panel, BLUE, 890), spot(panel, RED, 500), release=False)
    if by == "escape":
        press(panel.lanes, Key.Key_Escape)
    else:
        panel.set_day(town_day())
    QTest.mouseRelease(bars, LEFT, pos=spot(panel, RED, 500).toPoint())
    assert dragged == []


def test_the_keyboard_alone_chooses_a_stop_and_gives_it_to_another_truck(panel):
    dragged = heard(panel.lanes.parcel_dragged)
    press(panel.lanes, Key.Key_Down)
    assert panel.lanes.selection.trucks == {"Blue"}
    press(panel.lanes, Key.Key_Right, Key.Key_Right)
    assert "Pick up B" in panel.lanes.accessibleDescription()
    press(panel.lanes, Key.Key_M, Key.Key_Down, Key.Key_Down, Key.Key_Return)
    assert dragged == [("B", "Spare 1")]


def test_zoom_keeps_the_time_under_the_pointer_and_stops_at_the_whole_day(panel, bars):
    whole, pointer = panel.lanes.grid.pixels_per_second, spot(panel, RED, 1395)
    wheel(bars, pointer, 480, CTRL)
    assert panel.lanes.grid.pixels_per_second > 2 * whole
    assert spot(panel, RED, 1395).x() == pytest.approx(pointer.x(), abs=1)
    for _ in range(3):
        click_button(panel, "Zoom the timeline out")
    assert panel.lanes.grid.pixels_per_second == whole
    assert panel.lanes.horizontalScrollBar().maximum() == 0


def test_a_long_fleet_scrolls_by_wheel_selection_and_dragging_to_the_edge(qtbot, panel, bars):
    panel.set_day(town_day(town_scenario(spare_trucks=58)))
    wheel(bars, QPointF(300, 90), -240)
    assert 0 not in panel.lanes.grid.visible_rows
    panel.lanes.set_selection(Selection(trucks=frozenset({"Spare 58"})))
    click(bars, spot(panel, 58, 500))
    assert panel.lanes.selection.trucks == {"Spare 57"}
    panel.lanes.set_selection(Selection(parcels=frozenset("B")))
    drag(bars, spot(panel, BLUE, 890), QPointF(300, bars.height() - 2), release=False)
    qtbot.waitUntil(lambda: 1 not in panel.lanes.grid.visible_rows)
    QTest.mouseRelease(bars, LEFT)


def test_play_runs_the_clock_to_the_end_and_stop_gives_the_whole_day_back(qtbot, panel):
    panel.player._watch = SimpleNamespace(start=lambda: None, restart=lambda: 20)  # ms a frame.
    times = heard(panel.player.time_changed)
    press(panel.player.speed, Key.Key_End)
    click_button(panel, "Play the day")
    qtbot.waitUntil(lambda: len(times) > 2)
    assert times[0] == START and times == sorted(times)
    panel.player.go_to(FINISH - 30)
    qtbot.waitUntil(lambda: not panel.player.playing)
    assert times[-1] == FINISH and panel.player.clock.text() == "08:37"
    click_button(panel, "Stop and show the whole day")
    assert times[-1] is None


def test_space_plays_and_pauses(panel):
    press(panel.lanes, Key.Key_Space)
    assert button(panel, "Pause") and panel.player.playing
    press(panel.lanes, Key.Key_Space)
    assert not panel.player.playing and panel.player.time == START


def test_the_slider_and_the_axis_set_the_time(panel, bars):
    times = heard(panel.player.time_changed)
    press(panel.player.slider, Key.Key_PageUp, Key.Key_Right)
    assert times == [START + 600, START + 660]
    drag(bars, QPointF(300, 8), QPointF(spot(panel, RED, 1500).x(), 8))
    assert times[-1] == pytest.approx(START + 1500, abs=3)


def test_losing_the_plan_ends_playback(panel):
    times = heard(panel.player.time_changed)
    click_button(panel, "Play the day")
    panel.set_day(None)
    panel.repaint()
    assert times[-1] is None and not panel.player.playing


def test_a_plan_that_delivers_nothing_still_lists_the_trucks(panel, bars):
    day = town_day()
    panel.set_day(replace(day, plan=replace(day.plan, routes=(), bounds={})))
    panel.repaint()
    assert tooltip_at(bars, spot(panel, RED, 30)) == "Red stays at its depot."


def test_a_large_day_follows_in_a_moment_and_never_replaces_a_later_one(qtbot, panel, monkeypatch):
    monkeypatch.setattr("mdar_gui.ui.timeline.panel._SMALL_DAY", 0)
    before, first, second = panel.lanes.rows, town_day(), town_day()
    panel.set_day(first)
    panel.set_day(second)
    assert panel.lanes.rows is before
    qtbot.waitUntil(lambda: panel.lanes.rows.shapes.day is second)
    panel.set_day(first)
    panel.set_day(None)
    qtbot.waitUntil(lambda: not tasks_running())
    assert panel.lanes.rows is None


OFF, VAN, BIKE, RUNNER = range(4)


@pytest.fixture
def working(panel):
    """Gives the point of a row at a clock time of the working day."""
    panel.set_day(working_day())
    return lambda row, *time: spot(panel, row, at(*time) - START)


def test_a_break_has_a_bar_of_its_own_within_a_drive_or_a_wait(panel, bars, working):
    assert shows(bars, driving_colour(truck_colour(VAN), LIGHT), working(VAN, 8, 5), 1)
    assert shows(bars, break_colour(LIGHT), working(VAN, 8, 12), 1)
    assert shows(bars, break_colour(LIGHT), working(VAN, 11, 33), 1)
    assert "15 min break 08:10–08:25, by the road" in tooltip_at(bars, working(VAN, 8, 12))
    assert shows(bars, LIGHT.muted, working(VAN, 12, 30))
    assert "Van waits 3 h 55 min" in tooltip_at(bars, working(VAN, 12, 30))


def test_the_legend_names_only_the_rules_of_the_day(panel):
    assert "Hand-over, Starts later, Load" in panel.legend.accessibleDescription()
    panel.set_day(working_day())
    assert "Break, Starts later, Off shift" in panel.legend.accessibleDescription()


def test_a_legend_without_room_goes_on_in_a_second_line(panel):
    day = working_day()
    panel.set_day(replace(day, plan=replace(day.plan, bounds={"any": 3600})))
    panel.resize(900, 300)
    panel.grab()
    legend, line = panel.legend, panel.legend.fontMetrics().height()
    assert legend.width() < legend.sizeHint().width() and legend.height() >= 2 * line
    x, row, last = legend._laid_out(legend.width())[-1]
    assert last.words == "No finish before 09:00" and row >= 1
    assert shows(legend, LIGHT.good, QPointF(x + 9, legend.height() - line / 2))


def test_hours_outside_a_shift_are_shaded_and_a_late_start_is_explained(bars, working):
    assert shows(bars, LIGHT.surface, working(BIKE, 11, 40), 1)
    assert not shows(bars, LIGHT.surface, working(BIKE, 12, 20), 1)
    assert tooltip_at(bars, working(BIKE, 9)).splitlines() == [
        "Bike, done at 10:11",
        "2 stops, 6 min driving",
        "Shift from 08:00 to 12:00",
        "Starts at 09:59: any earlier would only mean waiting",
    ]


def test_a_truck_that_is_off_takes_no_parcel(panel, bars, working):
    dragged = heard(panel.lanes.parcel_dragged)
    for row in OFF, RUNNER:
        drag(bars, working(VAN, 13, 1), working(row, 11))
    assert dragged == [("B", "Runner")]
