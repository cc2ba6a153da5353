"""Wait for slow work while the window goes on painting."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QDialog, QWidget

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


def attempt(
    parent: QWidget,
    title: str,
    work: Callable[[Monitor], _Result],
    on_error: Callable[[str], None],
) -> _Result | None:
    """Run `work` off the Qt thread and return its result. No edit can come in between.

    None as soon as the planner presses Stop, or if the work fails and `on_error` is told why.
    """
    results: list[_Result] = []
    refusals: list[str] = []
    dialog, patience = Waiting(parent, title), QEventLoop()

    def finish() -> None:
        patience.quit()
        dialog.accept()

    task = run_task(
        dialog,
        work,
        on_result=results.append,
        on_error=refusals.append,
        on_progress=dialog.progress.report,
        on_finished=finish,
    )
    QTimer.singleShot(_PATIENCE_MS, patience, patience.quit)
    patience.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if task.running and not task.cancelled:
        run_dialog(dialog)
    dialog.deleteLater()
    if task.running or task.cancelled:
        task.abandon()
        return None
    if refusals:
        on_error(refusals[0])
    return results[0] if results else None
