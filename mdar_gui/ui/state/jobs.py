"""Work that needs the city's planner, one piece at a time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, Signal

from mdar_gui.ui.common.workers import BackgroundTask, run_task
from mdar_gui.ui.state.session import Session

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner
    from mdar_gui.roads.road_map import RoadMap

_Result = TypeVar("_Result")


class Jobs(QObject):
    """Searches use every core and share one planner, so only one runs at a time.

    `planner()` gives the planner of the open city. Call it in a worker: its import is slow.
    """

    busy_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._task: BackgroundTask | None = None
        self._road_map: RoadMap | None = None
        self.owner: QObject | None = None  # Whoever started the job that is running.
        self.planner: Callable[[], Planner]
        session.opened.connect(self._start_afresh)

    @property
    def busy(self) -> bool:
        return self._task is not None

    def start(
        self,
        owner: QObject,
        work: Callable[[Planner, BackgroundTask], _Result],
        *,
        on_result: Callable[[_Result], None],
        on_error: Callable[[str], None],
        on_progress: Callable[[str, float | None], None],
    ) -> None:
        assert not self.busy
        planner = self.planner
        self.owner = owner
        self._task = run_task(
            owner,
            lambda task: work(planner(), task),
            on_result=on_result,
            on_error=on_error,
            on_progress=on_progress,
            on_finished=self._finish,
        )
        self.busy_changed.emit()

    def stop(self) -> None:
        """Ask the job to end now, with what it has."""
        if self._task:
            self._task.cancel()

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._finish()

    def _finish(self) -> None:
        self._task = self.owner = None
        self.busy_changed.emit()

    def _start_afresh(self) -> None:
        self.abandon()
        if self._session.document and self._session.road_map is not self._road_map:
            self._road_map = self._session.road_map
            self.planner = cache(partial(_new_planner, self._road_map))


def _new_planner(road_map: RoadMap) -> Planner:
    from mdar_gui.planning.planner import Planner

    return Planner(road_map)
