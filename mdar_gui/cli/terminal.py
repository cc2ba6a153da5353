"""A progress bar on a terminal, and Ctrl-C as Stop."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from mdar_gui.cli.endings import printable
from mdar_gui.model.clock import duration_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan


class ProgressMonitor(Monitor):
    """A monitor that draws its progress, with the best plan so far beside it."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self.visible = not progress.disable
        self._progress = progress
        self._task = progress.add_task("Starting", total=None, best="")

    def report(self, activity: str, done: float | None = None) -> None:
        self._progress.update(self._task, description=printable(activity), completed=done or 0)
        # `update` cannot bring back the pulsing bar of work whose length is unknown.
        self._progress.tasks[0].total = None if done is None else 1.001

    def show_plan(self, plan: Plan) -> None:
        """Name the length of the best day so far."""
        self._progress.update(self._task, best=f"best day {duration_text(plan.makespan)}")


@contextmanager
def watching() -> Iterator[ProgressMonitor]:
    """A monitor for one stretch of work. Ctrl-C cancels it; a second Ctrl-C ends the program."""
    progress = Progress(
        SpinnerColumn(),
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=24),
        TimeElapsedColumn(),
        TextColumn("{task.fields[best]}", markup=False),
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    )
    watch = ProgressMonitor(progress)

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        watch.cancel()

    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, stop))
        if watch.visible:
            stack.enter_context(progress)
        yield watch
