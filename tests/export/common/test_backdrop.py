import numpy as np

from mdar_gui.export.common.backdrop import Backdrop, project
from mdar_gui.model.monitor import Monitor
from tests.export.days import SIDE, position


def test_streets_keep_their_names_and_places_across_batches(town, monkeypatch):
    monkeypatch.setattr("mdar_gui.export.common.backdrop._LINES_AT_ONCE", 5)
    backdrop = Backdrop(town.streets, town.areas, town.towns, Monitor())
    names = np.array(backdrop.street_names)[backdrop.streets.name]
    for east in range(SIDE):
        points, _ = backdrop.streets.points(names == f"Avenue {east}", tolerance=4)
        ends = project([position((east, 0)), position((east, SIDE - 1))])
        assert np.allclose(sorted(points.tolist(), key=lambda point: point[1]), ends, atol=0.1)


def test_only_small_streets_near_the_route_go_into_a_page(town):
    backdrop = Backdrop(town.streets, town.areas, town.towns, Monitor())
    track = project([position((6, 6)), position((7, 6))])
    streets, _, _ = backdrop.around([track], margin=0)
    names = {backdrop.street_names[name] for name in backdrop.streets.name[streets]}
    assert names == {"Street 6", "Avenue 6", "Avenue 7"}
