"""The one way to run slow work off the Qt thread.

    task = run_task(self, lambda monitor: open_roads(path, monitor=monitor), on_result=self.show)

The work must not touch widgets. Every callback runs on the Qt thread, and none runs once the
owner has been deleted or the task abandoned.
"""

import threading
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

import shiboken6
from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from mdar_gui.model.errors import Cancelled, PlannerError
from mdar_gui.model.monitor import Monitor

_Result = TypeVar("_Result")

_LULL_MS = 8
_LONG_TURN, _LONGEST_HEAD_START = 0.014, 0.2  # Seconds.

_running: set["BackgroundTask"] = set()


class _Relay(QObject):
    """Carries calls from any thread to the Qt thread, in order."""

    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    @Slot(object)
    def _call(self, function: Callable[[], None]) -> None:
        function()


@cache
def _relay() -> _Relay:
    return _Relay()


class BackgroundTask(Monitor):
    """Running work. It is also the `Monitor` that the work receives."""

    def __init__(
        self, owner: QObject, on_progress: Callable[[str, float | None], None] | None
    ) -> None:
        super().__init__(partial(self.post_latest, on_progress) if on_progress else None)
        self._owner = owner
        self._relay = _relay()
        self._abandoned = False
        self._latest: dict[Callable[..., None], tuple[Any, ...]] = {}
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    @property
    def running(self) -> bool:
        """True until the outcome has reached the Qt thread."""
        return self in _running

    def abandon(self) -> None:
        """Cancel, and hear no more of it."""
        self._abandoned = True
        self.cancel()

    def post(self, callback: Callable[..., None], *arguments: Any) -> None:
        """From the work: have `callback(*arguments)` called on the Qt thread."""
        self._relay.posted.emit(partial(self._deliver, callback, arguments))

    def post_latest(self, callback: Callable[..., None], *arguments: Any) -> None:
        """Like `post`, but a call that is still waiting is replaced, so none pile up."""
        with self._lock:
            waiting = callback in self._latest
            self._latest[callback] = arguments
        if not waiting:
            self.post(self._deliver_latest, callback)

    def _deliver_latest(self, callback: Callable[..., None]) -> None:
        with self._lock:
            arguments = self._latest.pop(callback)
        callback(*arguments)

    def _deliver(self, callback: Callable[..., None] | None, arguments: tuple[Any, ...]) -> None:
        if not shiboken6.isValid(self._owner):
            self.abandon()
        if callback and not self._abandoned:
            callback(*arguments)


def run_task(
    owner: QObject,
    work: Callable[[BackgroundTask], _Result],
    *,
    on_result: Callable[[_Result], None] | None = None,
    on_error: Callable[[str], None] | None = None,
    on_progress: Callable[[str, float | None], None] | None = None,
    on_finished: Callable[[], None] | None = None,
) -> BackgroundTask:
    """Start `work(monitor)` in a thread of its own. Call this on the Qt thread.

    `on_finished` is called first, however the work ended. Then `on_result` gets its value, or
    `on_error` the sentence of a `PlannerError`. `Cancelled` calls neither. Any other exception is
    raised again on the Qt thread, where the application reports it.
    """
    task, lull = BackgroundTask(owner, on_progress), threading.Event()
    _set_in_next_lull(lull)

    def conclude(callback: Callable[[Any], None] | None, value: object) -> None:
        thread.join()
        _running.discard(task)
        task._deliver(on_finished, ())
        task._deliver(callback, (value,))

    def run() -> None:
        outcome: tuple[Callable[[Any], None] | None, object]
        lull.wait(_LONGEST_HEAD_START)
        try:
            outcome = on_result, work(task)
        except Cancelled:
            outcome = None, None
        except PlannerError as error:
            outcome = (on_error, str(error)) if on_error else (_raise, error)
        except Exception as error:
            outcome = _raise, error
        if shiboken6.isValid(task._relay):
            task._relay.posted.emit(partial(conclude, *outcome))

    # A daemon, so that work stuck in a library call cannot keep the program from exiting.
    thread = task._thread = threading.Thread(target=run, name="mdar-task", daemon=True)
    _running.add(task)
    thread.start()
    return task


def tasks_running() -> bool:
    """Whether any task has yet to report its outcome."""
    return bool(_running)


def stop_tasks(timeout: float = 5.0) -> bool:
    """Abandon every task and wait for their threads. False if one outlasts `timeout` seconds."""
    deadline = time.monotonic() + timeout
    threads = [task._thread for task in _running if task._thread]
    for task in _running:
        task.abandon()
    for thread in threads:
        thread.join(max(0.0, deadline - time.monotonic()))
    return not any(thread.is_alive() for thread in threads)


def _set_in_next_lull(lull: threading.Event) -> None:
    """What starts work also repaints, and that takes twice as long while the GIL is shared."""
    asked = time.monotonic()

    def look() -> None:
        if time.monotonic() - asked < _LONG_TURN:
            lull.set()
        else:
            _set_in_next_lull(lull)

    QTimer.singleShot(_LULL_MS, _relay(), look)


def _raise(error: Exception) -> None:
    raise error
