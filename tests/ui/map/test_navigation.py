from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdar_gui.model.geo import Position
from mdar_gui.roads.road_map import Ways
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.map.drawing.viewport import MAX_ZOOM, MIN_ZOOM, Viewport, world_point
from mdar_gui.ui.map.layers.margins import scale_bar
from tests.ui.map.gestures import LEFT, Key, click_button, drag, heard, press, wheel
from tests.ui.map.town import at, corner


def near(point, other):
    return (point - other).manhattanLength() < 1.5


def test_projection_agrees_with_the_known_tile_of_the_brandenburg_gate():
    x, y = world_point(Position(52.5163, 13.3777))
    assert Viewport(x, y, 16).tiles() == [(16, 35203, 21493)]


def test_a_new_road_map_is_shown_whole_and_stays_so_when_resized(view):
    for size in ((900, 700), (400, 300)):
        view.resize(*size)
        low, high = view.to_screen(corner(0, 0)), view.to_screen(corner(8, 6))
        assert view.rect().contains(low.toPoint()) and view.rect().contains(high.toPoint())
        assert high.x() - low.x() > view.width() / 2


def test_dragging_the_basemap_pans_and_selects_nothing(view):
    chosen, start = heard(view.selection_requested), view.to_screen(corner(4.5, 4.5))
    drag(view, start, start + QPointF(120, -40))
    assert near(view.to_screen(corner(4.5, 4.5)), start + QPointF(120, -40))
    assert chosen == []


@pytest.mark.parametrize(("angle", "levels"), [(120, 0.5), (-240, -1), (12, 0.05)])
def test_wheel_and_trackpad_zoom_about_the_pointer(view, angle, levels):
    zoom, pointer = view.viewport.zoom, view.to_screen(at("A from"))
    wheel(view, pointer, angle)
    assert view.viewport.zoom == pytest.approx(zoom + levels)
    assert near(view.to_screen(at("A from")), pointer)


def test_a_pinch_zooms_about_the_fingers(view):
    zoom, fingers = view.viewport.zoom, view.to_screen(at("C to"))
    kind, device = Qt.NativeGestureType.ZoomNativeGesture, QPointingDevice.primaryPointingDevice()
    pinch = QNativeGestureEvent(kind, device, 2, fingers, fingers, fingers, 1.0, QPointF())
    QApplication.sendEvent(view, pinch)
    assert view.viewport.zoom == pytest.approx(zoom + 1)
    assert near(view.to_screen(at("C to")), fingers)


@pytest.mark.parametrize(("angle", "limit"), [(12000, MAX_ZOOM), (-12000, MIN_ZOOM)])
def test_the_map_still_paints_at_the_limits_of_zoom(planned, settle, angle, limit):
    wheel(planned, planned.to_screen(at("Hub")), angle)
    settle()
    assert planned.renderer.frame.viewport.zoom == limit


def test_buttons_and_a_double_click_zoom_and_fit(view):
    view.fit_all()
    whole = view.viewport
    click_button(view, "Zoom in")
    QTest.mouseDClick(view, LEFT, pos=view.to_screen(corner(4.5, 2.5)).toPoint())
    assert view.viewport.zoom == pytest.approx(whole.zoom + 2)
    click_button(view, "Zoom out")
    assert view.viewport.zoom == pytest.approx(whole.zoom + 1)
    click_button(view, "Show everything")
    assert view.viewport == whole


def test_keys_pan_zoom_and_fit(view):
    view.fit_all()
    whole, hub = view.viewport, view.to_screen(at("Hub"))
    press(view, Key.Key_Right, Key.Key_Up)
    assert near(view.to_screen(at("Hub")), hub + QPointF(-80, 80))
    press(view, Key.Key_Plus, Key.Key_Plus, Key.Key_Minus)
    assert view.viewport.zoom == pytest.approx(whole.zoom + 1)
    press(view, Key.Key_Home)
    assert view.viewport == whole


def test_fitting_a_parcel_centres_its_journey(planned):
    planned.set_selection(Selection(parcels=frozenset("C")))
    planned.fit_selection()
    assert near(planned.to_screen(corner(6.5, 1.5)), planned.viewport.middle)


def test_a_short_pan_needs_no_new_frame_and_a_new_plan_no_new_basemap(planned, settle):
    settle()
    frame = planned.renderer.frame
    press(planned, Key.Key_Left)
    settle()
    assert planned.renderer.frame is frame
    planned.set_day(None)
    settle()
    assert planned.renderer.frame.image != frame.image
    assert planned.renderer.frame.basemap_image is frame.basemap_image


@pytest.mark.parametrize(
    ("metres_per_pixel", "miles", "text", "pixels"),
    [
        (5, False, "500 m", 100),
        (25, False, "2 km", 80),
        (20, True, "1 mi", 80.47),
        (1, True, "200 ft", 60.96),
    ],
)
def test_the_scale_bar_is_a_round_distance_at_its_true_length(
    metres_per_pixel, miles, text, pixels
):
    assert scale_bar(metres_per_pixel, miles) == (pytest.approx(pixels, abs=0.01), text)


def test_pixels_measure_true_metres(view):
    north = view.to_screen(corner(0, 0)).y() - view.to_screen(corner(0, 5)).y()
    assert north * view.viewport.metres_per_pixel == pytest.approx(1113, rel=0.005)


def test_a_stray_road_does_not_shrink_the_city_when_it_is_first_shown(view, town):
    far = len(town.points)
    nodes = np.concatenate([[far, 0], np.tile(town.ways.nodes, 30)])
    offsets = np.cumsum([0, 2, *np.tile(np.diff(town.ways.offsets), 30)])
    same = np.zeros(len(offsets) - 1, int)
    ways = Ways(nodes, offsets, id=same, tags=same + town.ways.tags[0], name=same)
    view.set_road_map(replace(town, points=np.vstack([town.points, corner(-300, 0)]), ways=ways))
    south_west, north_east = view.to_screen(corner(0, 0)), view.to_screen(corner(8, 6))
    assert 0 < south_west.x() < 100 and 800 < north_east.x() < 900
