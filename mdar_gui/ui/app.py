"""`mdar-gui [SCENARIO.mdar] [--sample]`: start the window, and end the process when it closes."""

import argparse
import atexit
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from mdar_gui.version import __version__

_SWITCH_SECONDS = 0.0005  # Qt waits this long for each call into Python while a worker computes.
_FAREWELL_SECONDS = 2.0


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    options = _parser().parse_args(arguments)
    if reason := _why_no_window():
        sys.exit(reason)
    sys.exit(_run(options.scenario, sample=options.sample))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mdar-gui", description="Open the planner's window.")
    start = parser.add_mutually_exclusive_group()
    start.add_argument(
        "scenario", nargs="?", type=Path, metavar="SCENARIO.mdar", help="a saved day"
    )
    start.add_argument("--sample", action="store_true", help="open the built-in city and day")
    parser.add_argument("--version", action="version", version=f"mDaR Planner {__version__}")
    return parser


def _why_no_window() -> str:
    """Without a display Qt would abort the process."""
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        return "There is no display to open the window on; `mdar plan` works without one."
    return ""


def _run(scenario: Path | None, *, sample: bool) -> int:
    from PySide6.QtCore import Qt, QTimer
    from PySide6.QtWidgets import QApplication

    from mdar_gui.ui.common.style import application_icon
    from mdar_gui.ui.common.workers import stop_tasks, tasks_running
    from mdar_gui.ui.crash import CrashReporter
    from mdar_gui.ui.main_window import MainWindow
    from mdar_gui.ui.preloading import preload

    outcome = [1]
    atexit.register(lambda: _end_process(outcome[0]))  # Runs after every handler registered later.
    sys.setswitchinterval(_SWITCH_SECONDS)
    # A full collection stops the window for a tenth of a second, so it waits until nobody looks.
    gc.set_threshold(1000, 3, 2**30)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler never runs while Qt is idle.
    application = QApplication(["mdar-gui"])
    application.setApplicationName("mDaR Planner")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("mdar-planner")
    application.setWindowIcon(application_icon())

    def collect_if_unwatched(state: Qt.ApplicationState) -> None:
        if state != Qt.ApplicationState.ApplicationActive and not tasks_running():
            gc.collect()

    application.applicationStateChanged.connect(collect_if_unwatched)
    window = MainWindow()
    reporter = CrashReporter(window, window.autosaver.save_now)
    sys.excepthook = reporter.report
    threading.excepthook = lambda hook: reporter.report(*hook[:3])
    window.show()

    def begin() -> None:
        window.begin(scenario, sample=sample)
        preload(window)

    QTimer.singleShot(0, window, begin)
    outcome[0] = application.exec()
    stop_tasks(_FAREWELL_SECONDS)
    return outcome[0]


def _end_process(status: int) -> None:
    """The rest of Python's shutdown would pull Qt and Numba from under threads that still run."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(status)
