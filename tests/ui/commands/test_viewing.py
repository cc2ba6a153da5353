from PySide6.QtCore import QPointF

from mdar_gui.ui.common.theme import DARK, LIGHT
from tests.ui.dispatcher import answer, words
from tests.ui.map.gestures import drag


def test_theme_units_and_layout_are_remembered(planner, launch):
    planner.window.resize(1300, 760)
    planner.menu("View", "Theme", "Dark")
    planner.menu("View", "Distances in miles")
    assert planner.map.scene.look.theme is DARK and " mi\n" in words(planner.sidebar)
    assert planner.window.palette().window().color().name() == DARK.window
    handle = planner.window.day_page.handle(1)
    drag(handle, QPointF(2, 50), QPointF(-60, 50))
    width, document = planner.sidebar.width(), planner.session.document
    assert width > 400
    planner.keys("Ctrl+Q")

    user = launch()
    user.window.resize(1300, 760)
    user.session.open(document)
    user.qtbot.wait(1)
    assert user.map.scene.look.theme is DARK and user.map.scene.miles
    assert user.sidebar.width() == width
    user.menu("View", "Reset the layout")
    user.menu("View", "Theme", "Light")
    assert user.sidebar.width() < 400 and user.map.scene.look.theme is LIGHT


def test_the_map_can_take_the_room_of_the_tabs(user):
    height = user.map.height()
    user.keys("Ctrl+M")
    assert user.map.height() > height and not user.tabs.isVisible()
    user.keys("Ctrl+Shift+F")
    assert user.tabs.parcels.filter.hasFocus() and user.tabs.isVisible()


def test_shortcuts_reach_the_map_and_the_help(user):
    zoom = user.map.viewport.zoom
    user.keys("Ctrl+=")
    assert user.map.viewport.zoom == zoom + 1
    user.keys("Ctrl+0", "Ctrl+F")
    assert user.map.viewport.zoom == zoom and user.map.search_box.hasFocus()
    with user.answering(answer("Close", "Shift+F5")):
        user.keys("F1")
    with user.answering(answer("Close", "OpenStreetMap contributors")):
        user.menu("Help", "About mDaR Planner")


def test_online_tiles_are_off_until_they_are_asked_for(user, monkeypatch):
    asked = []
    monkeypatch.setattr(user.map, "set_online_tiles", asked.append)
    user.menu("View", "Distances in miles")
    user.menu("View", "Online map background")
    user.menu("View", "Online map background")
    assert asked == [False, True, False]
