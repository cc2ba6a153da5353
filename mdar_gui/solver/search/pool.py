"""Make runs on every core, and offer their plans from the caller's thread."""

import gc
import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import TypeAlias

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Rank
from mdar_gui.solver.common.best_plan import BestPlan
from mdar_gui.solver.common.budget import Budget
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search.annealer import UNRANKED, Outcome, RunningSearch, Watcher
from mdar_gui.solver.search.outlines import break_times_in
from mdar_gui.solver.search.state.arrays import ProblemArrays

_LOOK_EVERY = 0.05
_PAUSE_PER_WORK = 50  # Noting plans takes a fiftieth of the time, and so does showing them.

Job: TypeAlias = Callable[[Watcher], Outcome | None]


class SearchPool:
    """Offers only solutions that beat all before them, since checking a plan takes time."""

    def __init__(
        self, data: ProblemArrays, best: BestPlan, options: SolveOptions, monitor: Monitor
    ) -> None:
        self.budget: Budget | None = None  # None while the first plan is made, which must finish.
        self._data, self._best, self._monitor = data, best, monitor
        self._threads = options.thread_count
        # When a plan is caught in mid-run depends on the clock, so it could not be repeated.
        self._shows_progress = best.on_plan is not None and options.iterations is None
        self._offered = UNRANKED
        self._noted: Outcome | None = None
        self._note_from = self._show_from = 0.0
        self._failed = False

    def run(self, jobs: Sequence[Job], method: str) -> list[Outcome | None]:
        """Each job's best. After a stop, the best is offered and then `Cancelled` raised."""
        with ThreadPoolExecutor(self._threads, thread_name_prefix="search") as pool:
            futures = [pool.submit(self._work, job) for job in jobs]
            try:
                while wait(futures, _LOOK_EVERY).not_done:
                    self._report(method)
            except BaseException:
                self._failed = True
                raise
        outcomes = [future.result() for future in futures]
        found = [*outcomes, self._noted] if self._monitor.cancelled else outcomes
        self._offer(min(filter(None, found), key=lambda r: r.rank, default=None), method)
        self._monitor.check()
        return outcomes

    def _work(self, job: Job) -> Outcome | None:
        return None if self._must_stop() else job(self._watch)

    def _watch(self, run: RunningSearch) -> bool:
        """Note the run's plan now and then: to show it, and to have it after a stop."""
        began = time.monotonic()
        if began >= self._note_from and run.rank < self._to_beat and not self._must_stop():
            self._note_from = math.inf
            noted = run.outcome()
            if noted and noted.rank < self._to_beat:
                self._noted = noted
            self._note_from = _after_a_pause(began)
        return self._must_stop()

    @property
    def _to_beat(self) -> Rank:
        noted = self._noted
        return min(noted.rank, self._offered) if noted else self._offered

    def _must_stop(self) -> bool:
        return (
            self._failed or self._monitor.cancelled or bool(self.budget and self.budget.is_overdue)
        )

    def _report(self, method: str) -> None:
        if self.budget:
            goal = "cheaper" if self._data.rules[0]["wants_cheapest"] else "shorter"
            self._monitor.report(f"Searching for a {goal} day", self.budget.used)
        began = time.monotonic()
        if self._shows_progress and began >= self._show_from and not self._monitor.cancelled:
            self._offer(self._noted, method)
            self._show_from = _after_a_pause(began)

    def _offer(self, outcome: Outcome | None, method: str) -> None:
        if outcome and outcome.rank < self._offered:
            self._offered = outcome.rank
            # The kernels count a break's load by the gap, and so miss a hand-over under way.
            is_exact = not self._best.problem.has_break_loads
            with _no_collecting(), suppress(*() if is_exact else (InvalidPlanError,)):
                break_times = break_times_in(self._best.problem, outcome.solution)
                self._best.offer(outcome.routes(self._data), method, break_times)


@contextmanager
def _no_collecting() -> Iterator[None]:
    """A large plan is so many objects that the garbage collector would double the wait for it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _after_a_pause(began: float) -> float:
    return began + _PAUSE_PER_WORK * (time.monotonic() - began)
