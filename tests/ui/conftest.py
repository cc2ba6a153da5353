import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from mdar_gui.files.scenario_file import Document
from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.common.workers import stop_tasks, tasks_running
from mdar_gui.ui.main_window import MainWindow
from tests.ui.dispatcher import Dispatcher
from tests.ui.map.town import town_day, town_scenario, town_xml


@pytest.fixture(scope="session")
def town_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("town") / "Gridton.osm"
    path.write_text(town_xml(), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def gridton(town_file):
    return open_roads(town_file)


@pytest.fixture
def launch(qtbot, tmp_path, counted_search):
    """Opens a window on its welcome page. Afterwards no window and no thread may be left."""
    users = []
    Preferences().folder = tmp_path

    def launch():
        window = MainWindow()
        users.append(Dispatcher(qtbot, window))
        with qtbot.waitExposed(window):
            window.show()
        users[-1].activate()
        return users[-1]

    yield launch
    for user in users:
        user.session.open(None)
        user.window.close()
    assert stop_tasks(60)
    qtbot.waitUntil(lambda: not tasks_running())
    for user in users:
        user.window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [failure for user in users for failure in user.failures]


@pytest.fixture
def newcomer(launch):
    return launch()


@pytest.fixture
def user(newcomer, gridton):
    """Has the town's day open, not yet planned."""
    newcomer.session.open(Document(gridton, town_scenario()))
    QCoreApplication.processEvents()
    return newcomer


@pytest.fixture
def planner(newcomer, gridton):
    """Has the town's day open with its plan: Blue hands A to Red, and the Piano is left out."""
    day = town_day()
    newcomer.session.open(Document(gridton, day.scenario, day))
    QCoreApplication.processEvents()
    return newcomer
