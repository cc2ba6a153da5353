import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from mdar_gui.ui.common.workers import stop_tasks
from tests.roads.addresses.stand_in import nominatim

__all__ = ["nominatim"]


@pytest.fixture(autouse=True)
def no_work_is_left(qapp):
    yield
    assert stop_tasks()


@pytest.fixture
def when_shown(qtbot):
    """Calls `act` on the next modal dialog of a type, while the code under test waits for it."""
    timers = []

    def arrange(kind, act):
        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), kind):
                timer.stop()
                try:
                    act(dialog)
                except BaseException:
                    dialog.reject()
                    raise

        timers.append(timer := QTimer(interval=5))
        timer.timeout.connect(look)
        timer.start()

    yield arrange
    waiting = [timer for timer in timers if timer.isActive()]
    for timer in waiting:
        timer.stop()
    assert not waiting, "a dialog never appeared"
