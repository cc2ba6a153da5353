import numpy as np

from mdar_gui.ui.map.drawing.bundles import MOST_LANES, lanes
from mdar_gui.ui.map.drawing.lines import Lines, Strokes

STREET = [(0, 0), (1, 0), (2, 0)]


def lines_of(*legs):
    return Lines.of([0.5 + np.array(leg) * 1e-5 for leg in legs])


def lanes_of(*legs, trucks=None, shown=None):
    """The lane of each segment of each leg."""
    lines = lines_of(*legs)
    trucks = np.array(trucks or range(len(legs)))
    found = lanes(lines, trucks, np.array(shown or [True] * len(legs)))
    return [leg[:-1].tolist() for leg in np.split(found, lines.offsets[1:-1])]


def test_trucks_get_a_lane_each_only_where_they_share_the_street():
    assert lanes_of(STREET, [(0, 0), (1, 0), (1, 1)]) == [[0, 0], [1, 0]]


def test_the_other_direction_and_a_second_pass_need_no_further_lane():
    assert lanes_of(STREET, STREET[::-1], STREET, trucks=[0, 1, 0]) == [[0, 0]] * 3


def test_a_leg_between_stops_in_mid_street_keeps_its_lane():
    assert lanes_of(STREET, [(0.4, 0), (1, 0), (1.7, 0)])[1] == [1, 1]


def test_a_route_that_is_not_shown_takes_no_lane():
    assert lanes_of(STREET, STREET, shown=[False, True])[1] == [0, 0]
    assert lanes_of(STREET, shown=[False]) == [[0, 0]]


def test_a_bundle_grows_no_wider_than_its_limit():
    assert {leg[0] for leg in lanes_of(*[STREET] * 9)} == set(range(MOST_LANES))


def test_a_change_of_lane_is_a_short_slant():
    line = Strokes(np.array([(0.0, 0), (100, 0), (200, 0)]), np.array([False, True, True]))
    shifted = line.shifted(np.array([2.0, 8, 0]))
    assert shifted.points.tolist() == [[0, 2], [95, 2], [105, 8], [200, 8]]
    assert shifted.joined.tolist() == [False, True, True, True]


def test_pointing_at_a_lane_finds_its_own_leg():
    lines, right = lines_of(STREET, STREET), np.repeat([1e-6, 3e-6], 3)
    found = [lines.nearest((0.500015, 0.5 + aside), 1e-6, None, right) for aside in (1e-6, 3e-6, 9)]
    assert found == [0, 1, None]
