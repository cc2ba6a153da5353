import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from mdar_gui.ui.common.workers import stop_tasks
from mdar_gui.ui.importing.dialog import ImportDialog
from tests.roads.addresses.stand_in import nominatim
from tests.roads.addresses.villages import villages
from tests.ui.importing.hands import click
from tests.ui.importing.sight import DAY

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


@pytest.fixture
def settled(qtbot):
    def wait(dialog):
        qtbot.waitUntil(lambda: not (dialog._task and dialog._task.running), timeout=60_000)
        return dialog

    return wait


@pytest.fixture
def opened(qtbot, tmp_path, monkeypatch, settled):
    """The dialog, after the planner has chosen a file with this content."""

    def open_file(content=None, day=DAY):
        dialog = ImportDialog(None, day, villages())
        qtbot.addWidget(dialog)
        with qtbot.waitActive(dialog):
            dialog.show()
        if content is not None:
            path = tmp_path / "day.csv"
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
            monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
            click(dialog.choose)
        return settled(dialog)

    return open_file
