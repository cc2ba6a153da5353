import pytest

from mdar_gui.ui.map.drawing.day_shapes import DayShapes
from mdar_gui.ui.map.drawing.motion import Motion
from mdar_gui.ui.map.drawing.viewport import position_of
from tests.ui.map.town import PLACE, START, corner, town_day


@pytest.fixture
def motion():
    return Motion(DayShapes(town_day()))


@pytest.mark.parametrize(
    ("seconds", "where", "aboard"),
    [
        (-50, (0, 3), 0),
        (330, (1, 1), 0),
        (360, (1, 1), 1),
        (1385, (4, 3), 1),
        (1590, (2, 3), 0),
        (9999, (0, 3), 0),
    ],
)
def test_a_truck_is_where_its_timetable_says(motion, seconds, where, aboard):
    blue, _ = motion.trucks(START + seconds)
    assert position_of(blue.point) == pytest.approx(corner(*where), abs=1e-6)
    assert blue.aboard == aboard


@pytest.mark.parametrize(
    ("seconds", "holder", "waiting"),
    [
        (0, PLACE["A from"], {}),
        (1389, "Blue", {}),
        (1395, PLACE["Hub"], {PLACE["Hub"]: 1}),
        (1400, "Red", {}),
        (1960, PLACE["A to"], {}),
    ],
)
def test_a_parcel_waits_at_the_hand_over_point_between_its_trucks(motion, seconds, holder, waiting):
    assert motion.parcel("A", START + seconds) == holder
    assert motion.waiting(START + seconds) == waiting
