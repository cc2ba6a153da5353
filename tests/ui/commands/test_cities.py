import pytest

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from tests.ui.dispatcher import answer, field, fill_in, press_button, type_into, words
from tests.ui.map.gestures import Key, drag, press
from tests.ui.map.town import corner, town_scenario


@pytest.fixture
def downloads(monkeypatch, gridton):
    """Stands in for the downloader, and lists what it was asked for."""
    asked = []

    def download(area, *, monitor):
        asked.append(area)
        if area == "Atlantis":
            raise InputError("No place is called Atlantis.")
        return gridton

    for name in "download_place", "download_box":
        monkeypatch.setattr(f"mdar_gui.roads.download.{name}", download)
    return asked


def test_a_city_is_loaded_by_name_and_a_wrong_name_can_be_corrected(newcomer, downloads):
    def try_twice(dialog):
        fill_in({"City": "Atlantis"}, "Load the roads")(dialog)
        newcomer.wait_until(lambda: "No place is called Atlantis." in words(dialog))
        fill_in({"City": "Gridton"}, "Load the roads")(dialog)

    with newcomer.answering(try_twice):
        newcomer.press("Choose your city")
    assert downloads == ["Atlantis", "Gridton"] and "Gridton" in newcomer.window.windowTitle()


def test_a_download_can_be_stopped(newcomer, monkeypatch):
    monkeypatch.setattr(
        "mdar_gui.roads.download.download_place", lambda _, *, monitor: monitor.sleep(3600)
    )

    def give_up(dialog):
        fill_in({"City": "Gridton"}, "Load the roads")(dialog)
        press_button(dialog, "Stop")
        press_button(dialog, "Cancel")

    with newcomer.answering(give_up):
        newcomer.press("Choose your city")
    assert newcomer.session.document is None


def by_rectangle(dialog):
    press(field(dialog, "Where the roads come from"), Key.Key_Right)


def test_a_rectangle_is_typed_and_checked(newcomer, downloads):
    def type_edges(dialog):
        by_rectangle(dialog)
        edges = {"West": "8,1", "South": "50", "East": "8", "North": "50.1"}
        fill_in(edges, "Load the roads")(dialog)
        assert "West must be less than east" in words(dialog)
        type_into(field(dialog, "East"), "8.2")
        press_button(dialog, "Load the roads")

    with newcomer.answering(type_edges):
        newcomer.press("Choose your city")
    assert downloads == [Box(8.1, 50, 8.2, 50.1)]


def test_a_rectangle_is_drawn_on_the_map_and_the_day_moves_along(user, downloads):
    def draw(dialog):
        by_rectangle(dialog)
        press_button(dialog, "Keep my depots, trucks and parcels")
        press_button(dialog, "Draw on the map")

    with user.answering(draw):
        user.keys("Ctrl+Shift+N")
    with user.answering(answer("Load the roads")):
        drag(user.map, user.map.to_screen(corner(1, 5)), user.map.to_screen(corner(7, 1)))
    assert downloads == [pytest.approx(Box(8.003, 50.002, 8.021, 50.01), abs=2e-4)]
    assert user.day == town_scenario() and user.window.isWindowModified()


def test_dropped_roads_open(newcomer, town_file):
    with newcomer.answering(answer("Load the roads")):
        newcomer.drop(town_file)
    assert newcomer.session.road_map.name == "Gridton"
    assert "2 min a stop · 30 s a parcel" in newcomer.window.statusBar().rules.text()
