"""Make runs from starts, on all threads, and turn their outcomes into new starts."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle, islice
from typing import NamedTuple, TypeAlias

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.problem import Problem
from mdar_gui.solver.common.best_plan import BestPlan
from mdar_gui.solver.common.budget import Allowance
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.annealer import Outcome, Watcher
from mdar_gui.solver.search.pool import SearchPool
from mdar_gui.solver.search.starts import Start, start_from_outcome
from mdar_gui.solver.search.state.arrays import ProblemArrays

NO_STEPS = Allowance(0.0, 0)

Run: TypeAlias = Callable[[Problem, ProblemArrays, Start, Allowance, int, Watcher], Outcome | None]


class Candidate(NamedTuple):
    outcome: Outcome
    start: Start


class Runner:
    """`problem` may have stricter rules than that of `best`, which is offered the plans."""

    def __init__(
        self,
        problem: Problem,
        data: ProblemArrays,
        best: BestPlan,
        options: SolveOptions,
        monitor: Monitor,
    ) -> None:
        self.problem, self.data, self.best, self.monitor = problem, data, best, monitor
        self.threads = options.thread_count
        self.rng = np.random.default_rng(options.seed)
        self.pool = SearchPool(data, best, options, monitor)

    def run_one(self, run: Run, start: Start, method: str) -> list[Candidate]:
        """Complete the start, and no more."""
        job = partial(run, self.problem, self.data, start, NO_STEPS, self.seed())
        return [Candidate(found, start) for found in self.pool.run([job], method) if found]

    def run_all(self, run: Run, chosen: Sequence[Start], allowance: Allowance) -> list[Candidate]:
        """The best first. Spare threads run starts twice."""
        turns = math.ceil(len(chosen) / self.threads)
        queue, each = list(islice(cycle(chosen), turns * self.threads)), allowance.part(1 / turns)
        jobs = [partial(run, self.problem, self.data, start, each, self.seed()) for start in queue]
        outcomes = zip(self.pool.run(jobs, "search"), queue, strict=True)
        return ranked([Candidate(outcome, start) for outcome, start in outcomes if outcome])

    def runs_in(self, allowance: Allowance, steps_per_parcel: int) -> int:
        return int(cooling.steps_per_parcel(self.data, allowance) * self.threads / steps_per_parcel)

    def again(self, outcome: Outcome, stage: float) -> Start:
        return start_from_outcome(self.problem, self.data, outcome, stage)

    def seed(self) -> int:
        return int(self.rng.integers(2**63))


def ranked(found: Sequence[Candidate]) -> list[Candidate]:
    return sorted(found, key=lambda candidate: candidate.outcome.rank)
