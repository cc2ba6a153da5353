import numpy as np
import pytest
from PySide6.QtCore import QPointF

from mdar_gui.ui.map.drawing.basemap import sea_rings
from mdar_gui.ui.map.drawing.lines import Lines, Strokes
from mdar_gui.ui.map.drawing.viewport import Viewport

CORNERS = np.array([(0.0, 0.0), (1.0, 1.0)])
WHOLE = Viewport(zoom=0, width=256, height=256)


def lines(*rows):
    return Lines.of([np.array(row, dtype=float) for row in rows])


def test_a_path_has_the_points_and_breaks_of_its_strokes():
    points = np.array([(0, 0), (5, 1), (9, 9), (2, 7)], dtype=float)
    path = Strokes(points, np.array([False, True, False, True])).path()
    polygons = [[point.toTuple() for point in shape] for shape in path.toSubpathPolygons()]
    assert polygons == [[(0, 0), (5, 1)], [(9, 9), (2, 7)]]


def test_a_shifted_line_keeps_its_distance_round_a_corner():
    strokes = Strokes(np.array([(0, 0), (10, 0), (10, 10)], dtype=float), np.arange(3) > 0)
    assert strokes.shifted(np.full(3, 2)).points.round(9).tolist() == [[0, 2], [8, 2], [8, 10]]


def test_a_segment_that_crosses_the_view_is_kept_and_the_far_ones_are_not():
    crossing = lines([(-9, 0.5), (-5, 0.5), (5, 0.5), (9, 0.5)], [(7, 7), (8, 8)])
    strokes = crossing.strokes(crossing.seen(WHOLE), WHOLE)
    assert (strokes.points / 256).tolist() == [[-5, 0.5], [5, 0.5]]


def test_points_along_a_line_stay_on_that_line():
    bent = lines([(0, 0), (1, 0), (1, 1)], [(5, 5), (5, 5)], [(9, 0), (9, 2)])
    found = bent.along(np.array([0, 0, 1, 2, 2]), np.array([1.5, 9, 1, 0, 0.5]))
    assert found.tolist() == [[1, 0.5], [1, 1], [5, 5], [9, 0], [9, 0.5]]


def test_the_gap_between_two_lines_is_not_a_line():
    apart = lines([(0, 0), (1, 0)], [(1, 4), (0, 4)])
    assert apart.nearest((1, 2), 1) is None
    assert apart.nearest((0.5, 2.2), 3) == 1


def wet(coasts, x, y):
    sea = sea_rings([np.array(coast, dtype=float) for coast in coasts], CORNERS)
    return sea.rings(sea.seen(WHOLE), WHOLE).path().contains(QPointF(x, y) * 256)


@pytest.mark.parametrize(
    ("x", "y", "expected"), [(0.1, 0.1, True), (0.8, 0.5, False), (0.25, 0.5, False)]
)
def test_the_sea_lies_right_of_the_coast_and_round_its_islands(x, y, expected):
    southward = [[(0.5, 0.02), (0.6, 0.5)], [(0.6, 0.5), (0.5, 0.98)]]
    island = [(0.2, 0.4), (0.2, 0.6), (0.3, 0.6), (0.3, 0.4), (0.2, 0.4)]
    assert wet([*southward, island], x, y) == expected


def test_a_coast_with_a_gap_floods_nothing():
    broken = [[(0.5, 0), (0.5, 0.4)], [(0.5, 0.6), (0.5, 1)]]
    assert not wet(broken, 0.1, 0.1) and not wet(broken, 0.9, 0.1)
