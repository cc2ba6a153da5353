import pytest

from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.ui.common.workers import stop_tasks
from mdar_gui.ui.map.view import MapView
from tests.ui.map.town import town_day, town_scenario, town_xml


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    path = tmp_path_factory.mktemp("town") / "Gridton.osm"
    path.write_text(town_xml(), encoding="utf-8")
    return open_roads(path)


@pytest.fixture
def view(qtbot, town):
    """The town with its depots and parcels. It takes on every selection that it asks for."""
    view = MapView()
    qtbot.addWidget(view)
    view.resize(900, 700)
    view.selection_requested.connect(view.set_selection)
    view.set_road_map(town)
    view.set_scenario(town_scenario())
    with qtbot.waitExposed(view):
        view.show()
    yield view
    assert stop_tasks()


@pytest.fixture
def planned(view):
    view.set_day(town_day(view.scene.markers.scenario))
    return view


@pytest.fixture
def settle(qtbot, view):
    return lambda: qtbot.waitUntil(lambda: view.settled, timeout=30_000)
