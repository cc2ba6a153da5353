"""Load the slow libraries while the planner is still looking around."""

from importlib import import_module

from PySide6.QtCore import QObject, QTimer

from mdar_gui.ui.common.workers import run_task, tasks_running

_LOOK_MS = 300


def preload(owner: QObject) -> None:
    """Begins once the first map is painted, since importing competes with that for the GIL."""

    def begin_if_idle() -> None:
        if not tasks_running():
            timer.stop()
            run_task(owner, lambda _: _load())

    timer = QTimer(owner, interval=_LOOK_MS)
    timer.timeout.connect(begin_if_idle)
    timer.start()


def _load() -> None:
    import_module("mdar_gui.planning.planner")
    from mdar_gui.solver.search.warm_up import start_compiling

    start_compiling()
