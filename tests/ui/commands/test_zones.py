import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from mdar_gui.model.scenario import Zone
from mdar_gui.ui.map.view import Tool
from tests.ui.dispatcher import answer, field, fill_in, name_file, words
from tests.ui.map.gestures import LEFT, Key, drag, move, press
from tests.ui.map.town import corner, town_scenario

SQUARE = tuple(corner(*xy) for xy in ((0.5, 0.5), (3.5, 0.5), (3.5, 5.5), (0.5, 5.5)))


@pytest.fixture
def zoned(user):
    user.session.edit("Zones", user.day.with_zones([Zone("Old town, west", ((SQUARE,),))]))
    return user


def corners(user):
    return user.day.zones[0].polygons[0][0]


def are_at(found, wanted):
    return list(found) == [pytest.approx(position, abs=2e-4) for position in wanted]


def zone_menu(user, *path):
    point = user.map.to_screen(corner(1.5, 3.5)).toPoint()
    user.right_click(user.map, point, "Zone Old town, west", *path)


def geojson(path, **zones):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[[lon, lat] for lat, lon in ring]]},
        }
        for name, ring in zones.items()
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


@pytest.mark.parametrize("ending", ["first corner", "double click", "enter"])
def test_a_zone_is_drawn_named_and_given_to_a_truck_in_one_step(user, ending):
    user.press("Zone")
    for position in *SQUARE[:3], corner(2, 3):
        user.click_map(position)
    press(user.map, Key.Key_Backspace)
    user.click_map(SQUARE[3])
    last = user.map.to_screen(SQUARE[3])

    def name_it(dialog):
        field(dialog, "Trucks").item(1).setCheckState(Qt.CheckState.Checked)
        fill_in({"Name": "North"}, "Add zone")(dialog)

    with user.answering(name_it):
        if ending == "first corner":
            user.click_map(SQUARE[0])
        elif ending == "double click":
            QTest.mouseDClick(user.map, LEFT, pos=last.toPoint())
        else:
            move(user.map, last / 2)
            press(user.map, Key.Key_Return)
    assert are_at(corners(user), SQUARE) and user.truck("Red").zones == {"North"}
    user.keys("Ctrl+Z")
    assert user.day == town_scenario()


def test_two_corners_make_no_zone_and_escape_or_cancel_leave_none(user):
    user.press("Zone")
    for position in *SQUARE[:2], SQUARE[0]:
        user.click_map(position)
    press(user.map, Key.Key_Escape)
    assert user.map.tool is Tool.ZONE
    with user.answering(answer("Cancel", "New zone")):
        for position in *SQUARE[1:], SQUARE[1]:
            user.click_map(position)
    assert user.day == town_scenario() and not user.map.scene.zones.rings


def test_corners_are_moved_added_and_removed_by_dragging(zoned):
    zone_menu(zoned, "Move its corners")
    zoned.map.zoom_out()
    pixel, moved, added = zoned.map.to_screen, corner(4.5, 0.5), corner(-0.5, 3)
    drag(zoned.map, pixel(SQUARE[1]), pixel(moved))
    drag(zoned.map, pixel(corner(0.5, 3)), pixel(added))
    assert are_at(corners(zoned), [added, SQUARE[0], moved, *SQUARE[2:]])
    drag(zoned.map, pixel(SQUARE[2]), pixel(SQUARE[3]))
    assert are_at(corners(zoned), [added, SQUARE[0], moved, SQUARE[3]])
    zoned.keys(*["Ctrl+Z"] * 3)
    assert corners(zoned) == SQUARE


def test_trucks_follow_their_zone_through_a_new_name_and_its_deletion(zoned):
    zone_menu(zoned, "Give to", "Blue")
    zoned.tab("Trucks")
    zoned.type_in_cell("Red", "Zones", "old town, WEST")
    assert zoned.truck("Red").zones == zoned.truck("Blue").zones == {"Old town, west"}
    zoned.type_in_cell("Red", "Zones", "Old town, west; Harbour")
    assert zoned.notice == "There is no zone called Harbour."

    def rename(dialog):
        fill_in({"Name": " "}, "Apply")(dialog)
        assert "needs a name" in words(dialog)
        fill_in({"Name": "Centre"}, "Apply")(dialog)

    with zoned.answering(rename):
        zone_menu(zoned, "Rename or choose trucks…")
    assert zoned.cell("Red", "Zones").data() == "Centre"
    zoned.menu("Day", "Zones", "Centre", "Delete")
    assert zoned.day == town_scenario() and "2 trucks may now go anywhere" in zoned.notice


def test_a_zones_truck_keeps_to_it_in_the_plan(zoned):
    zone_menu(zoned, "Give to", "Red")
    zone_menu(zoned, "Give to", "Spare 1")
    zoned.keys("F5")
    zoned.wait_for_the_search()
    assert zoned.carriers("C") == {"Blue"}


def test_zones_are_read_by_a_drop_or_the_menu_and_a_namesake_keeps_its_trucks(user, tmp_path):
    user.drop(geojson(tmp_path / "zones.geojson", North=SQUARE, South=SQUARE[:3]))
    user.wait_until(lambda: len(user.day.zones) == 2)
    user.menu("Day", "Zones", "North", "Give to", "Red")
    with user.answering(name_file(geojson(tmp_path / "new.geojson", North=SQUARE[1:]))):
        user.menu("Day", "Zones", "Read zones from GeoJSON…")
    user.wait_until(lambda: "in place of 1" in user.notice)
    assert corners(user) == SQUARE[1:] and user.truck("Red").zones == {"North"}


def test_a_file_with_a_broken_zone_says_which_and_changes_nothing(user, tmp_path):
    path = geojson(tmp_path / "zones.geojson", North=SQUARE, Line=SQUARE[:2])
    with user.answering(answer("OK", "feature 2")):
        user.drop(path)
    assert user.day == town_scenario()


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_a_zone_tints_the_map_only_faintly(user, theme):
    def lightness():
        user.wait_until(lambda: user.map.settled)
        point = user.map.to_screen(corner(1.5, 1.5)).toPoint()
        return user.map.grab().toImage().pixelColor(point).lightness()

    user.menu("View", "Theme", theme)
    bare = lightness()
    user.session.edit("Zones", user.day.with_zones([Zone("North", ((SQUARE,),))]))
    assert 3 < abs(lightness() - bare) < 20
