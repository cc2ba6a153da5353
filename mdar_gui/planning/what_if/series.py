"""Run searches one after the other, under one progress bar and one Stop."""

from collections.abc import Callable
from dataclasses import replace

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.planning.planner import Planner
from mdar_gui.solver.common.options import Method, SolveOptions


class Series:
    """`total` is the length of all searches together, where one with all of `options` counts 1."""

    def __init__(
        self, planner: Planner, options: SolveOptions, monitor: Monitor | None, total: float
    ) -> None:
        self._planner = planner
        self._options = options
        self._monitor = monitor or Monitor()
        self._total = total
        self._begun = 0.0
        self._done = 0.0

    def plan(
        self,
        activity: str,
        scenario: Scenario,
        *,
        start: PlannedDay | None = None,
        method: Method = Method.AUTO,
        seed: int = 0,
        share: float = 1,
        extra: bool = False,
    ) -> PlannedDay:
        """One search, with a `share` of the options' budget. An `extra` one is not in the total."""
        self._monitor.check()
        self._begun += 0 if extra else share

        def report(_: str, done: float | None) -> None:
            reached = (self._begun - share * (1 - (done or 0))) / self._total
            self._done = min(max(self._done, reached), 1)
            self._monitor.report(activity, self._done)

        whole = self._options
        options = replace(
            whole,
            method=method,
            seed=whole.seed + seed,
            seconds=whole.seconds * share,
            iterations=whole.iterations and round(whole.iterations * share),
        )
        part = _PartMonitor(self._monitor, report)
        day = self._planner.plan(scenario, options, monitor=part, start=start)
        self._monitor.check()
        return day


class _PartMonitor(Monitor):
    """Reports in its own way, and stops when the whole does."""

    def __init__(self, whole: Monitor, on_progress: Callable[[str, float | None], None]) -> None:
        super().__init__(on_progress)
        self._cancelled = whole._cancelled
