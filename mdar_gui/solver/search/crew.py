"""Run searchers on every core, and pass their plans to the podium from the caller's thread."""

import gc
import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeAlias

from mdar_gui.model.monitor import Monitor
from mdar_gui.solver.budget import Budget
from mdar_gui.solver.options import SolveOptions
from mdar_gui.solver.podium import Podium
from mdar_gui.solver.search.kernels.layout import NEVER, Day
from mdar_gui.solver.search.searcher import Rank, Result, Runner, Watcher

_LOOK_EVERY = 0.05
_PAUSE_PER_WORK = 50  # Noting plans takes a fiftieth of the time, and so does showing them.

Job: TypeAlias = Callable[[Watcher], Result | None]


class Crew:
    """Enters only drafts that beat all before them, since checking a plan takes time."""

    def __init__(self, day: Day, podium: Podium, options: SolveOptions, monitor: Monitor) -> None:
        self.budget: Budget | None = None  # None while the first plan is made, which must finish.
        self._day, self._podium, self._monitor = day, podium, monitor
        self._threads = options.thread_count
        # When a plan is caught in mid-run depends on the clock, so it could not be repeated.
        self._shows_progress = podium.watched and options.iterations is None
        self._entered: Rank = (NEVER,)
        self._news: Result | None = None
        self._note_from = self._show_from = 0.0
        self._failed = False

    def run(self, jobs: Sequence[Job], method: str) -> list[Result | None]:
        """Each job's best. After a stop, the best is entered and then `Cancelled` raised."""
        with ThreadPoolExecutor(self._threads, thread_name_prefix="search") as pool:
            futures = [pool.submit(self._work, job) for job in jobs]
            try:
                while wait(futures, _LOOK_EVERY).not_done:
                    self._report(method)
            except BaseException:
                self._failed = True
                raise
        results = [future.result() for future in futures]
        found = [*results, self._news] if self._monitor.cancelled else results
        self._enter(min(filter(None, found), key=lambda r: r.rank, default=None), method)
        self._monitor.check()
        return results

    def _work(self, job: Job) -> Result | None:
        return None if self._must_stop() else job(self._watch)

    def _watch(self, runner: Runner) -> bool:
        """Note the runner's plan now and then: to show it, and to have it after a stop."""
        began = time.monotonic()
        if began >= self._note_from and runner.rank < self._to_beat and not self._must_stop():
            self._note_from = math.inf
            news = runner.result()
            if news and news.rank < self._to_beat:
                self._news = news
            self._note_from = _after_a_pause(began)
        return self._must_stop()

    @property
    def _to_beat(self) -> Rank:
        news = self._news
        return min(news.rank, self._entered) if news else self._entered

    def _must_stop(self) -> bool:
        return (
            self._failed or self._monitor.cancelled or bool(self.budget and self.budget.is_overdue)
        )

    def _report(self, method: str) -> None:
        if self.budget:
            self._monitor.report("Searching for a shorter day", self.budget.used)
        began = time.monotonic()
        if self._shows_progress and began >= self._show_from and not self._monitor.cancelled:
            self._enter(self._news, method)
            self._show_from = _after_a_pause(began)

    def _enter(self, result: Result | None, method: str) -> None:
        if result and result.rank < self._entered:
            self._entered = result.rank
            with _no_collecting():
                self._podium.enter(result.routes(self._day), method)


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
