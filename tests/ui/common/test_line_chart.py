import pytest
from PySide6.QtCore import QPointF

from mdar_gui.ui.common.axes import CLOCK, Axis, round_step, ticks, time_step
from mdar_gui.ui.common.line_chart import LineChart
from mdar_gui.ui.common.style import current_theme
from tests.ui.map.gestures import shows


@pytest.fixture
def chart(qtbot):
    chart = LineChart("Chart", "Nothing yet", Axis(str, margin=0), CLOCK)
    qtbot.addWidget(chart)
    chart.resize(500, 300)
    chart.set_series([(1, 5400), (2, 3000), (4, 2400)])
    chart.show()
    return chart


def pixel_of(chart, point):
    return chart._plot().at(chart._points[point])


def test_ticks_are_round_numbers_and_round_times():
    assert ticks(0.13, 0.95, round_step(0.17)) == pytest.approx([0.2, 0.4, 0.6, 0.8])
    assert [time_step(least) for least in (50, 700, 4000, 90000)] == [60, 900, 7200, 172800]


def test_each_value_holds_until_the_next(chart):
    first, second = pixel_of(chart, 0), pixel_of(chart, 1)
    level, slope = QPointF((first.x() + second.x()) / 2, first.y()), (first + second) / 2
    assert shows(chart, current_theme().accent, level)
    assert not shows(chart, current_theme().accent, slope)


def test_the_scale_makes_room_for_the_reference(chart):
    chart.set_reference(0, "Bound")
    top, low = pixel_of(chart, 0).y(), pixel_of(chart, 2).y()
    assert shows(chart, current_theme().good, QPointF(300, top + (low - top) * 90 / 50))


@pytest.mark.parametrize("points", [[(3, 7)], [(0, 0), (0, 0)], [(0, 1e9), (1e-9, 1e9)]])
def test_a_series_without_extent_is_drawn_inside_the_chart(chart, points):
    chart.set_series(points)
    assert shows(chart, current_theme().accent, pixel_of(chart, 0))
