"""Wait for slow work while the window goes on painting."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from mdar_gui.model.errors import Cancelled, PlannerError
from mdar_gui.model.monitor import Monitor
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, Progress, button, column, row
from mdar_gui.ui.common.workers import run_task
from mdar_gui.ui.dialogs.messages import run_dialog

_Result = TypeVar("_Result")
_PATIENCE_MS = 350  # Work that is quicker than this shows no dialog.


class Waiting(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("mDaR Planner")
        self.setMinimumWidth(420)
        self.progress = Progress()
        stop = row(STRETCH, button("Stop", self.reject))
        self.setLayout(column(label(title, "heading", wrap=True), self.progress, stop, margin=20))


def wait_for(parent: QWidget, title: str, work: Callable[[Monitor], _Result]) -> _Result:
    """Run `work` off the Qt thread. No edit can come in between.

    Returns its result or raises its error; `Cancelled` as soon as the planner presses Stop.
    """
    results: list[_Result] = []
    errors: list[Exception] = []

    def guarded(monitor: Monitor) -> None:
        try:
            results.append(work(monitor))
        except Exception as error:
            errors.append(error)

    dialog, patience = Waiting(parent, title), QEventLoop()

    def finish() -> None:
        patience.quit()
        dialog.accept()

    task = run_task(dialog, guarded, on_progress=dialog.progress.report, on_finished=finish)
    QTimer.singleShot(_PATIENCE_MS, patience, patience.quit)
    patience.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if task.running and not task.cancelled:
        run_dialog(dialog)
    dialog.deleteLater()
    if task.running or task.cancelled:
        task.abandon()
        raise Cancelled
    if errors:
        raise errors[0]
    return results[0]


def attempt(
    parent: QWidget,
    title: str,
    work: Callable[[Monitor], _Result],
    on_error: Callable[[str], None],
) -> _Result | None:
    """Like `wait_for`, but None if the work is stopped, or fails and `on_error` is told why."""
    try:
        return wait_for(parent, title, work)
    except Cancelled:
        return None
    except PlannerError as error:
        on_error(str(error))
        return None
