"""Search for the lowest cost from several starts, and give the time to the best."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle, islice

import numpy as np

from mdar_gui.model.plan import Routes
from mdar_gui.solver.common.budget import Allowance, Budget
from mdar_gui.solver.search import starts
from mdar_gui.solver.search.cost_annealer import working_trucks
from mdar_gui.solver.search.cost_runs import run_cheapest
from mdar_gui.solver.search.outlines import Outline
from mdar_gui.solver.search.runner import Candidate, Runner, ranked
from mdar_gui.solver.search.runs import run_polish
from mdar_gui.solver.search.starts import WARM, Start, start_from_routes

# Steps per parcel.
_STEPS_TO_JUDGE, _STEPS_TO_SETTLE, _STEPS_TO_POLISH = 150, 1500, 100
# Shares of the time that is left when the phase begins. The polish gets the rest.
_SCREENING, _SHRINKING, _REHEATING = 0.35, 0.7, 0.98
_MOST_STARTS = 48
# In turn: the stage that each reheat goes back to, and whether it keeps to the general schedule.
_REHEATS = ((0.2, False), (0.0, False), (0.3, False), (0.0, True))


class CheapestSearch:
    """Making one offers a first plan; `run` improves on it."""

    def __init__(self, runner: Runner) -> None:
        self._runner, self._problem, self._data = runner, runner.problem, runner.data
        self._empty = Start(starts.without_meetings(self._problem), meeting=False, shrinks=True)
        self.leader = next(iter(runner.run_one(run_cheapest, self._empty, "insertion")), None)

    def run(
        self,
        budget: Budget,
        earlier: Routes | None,
        others: Sequence[Routes],
        direct: Candidate | None = None,
    ) -> None:
        """As `MultiStart.run`. The paper's plans, which are `others`, do not heed costs."""
        runner = self._runner
        runner.pool.budget = budget
        found = ranked([each for each in (self.leader, direct) if each])
        if earlier:
            warm = start_from_routes(self._problem, self._data, earlier, WARM)
            found = ranked(found + runner.run_one(run_cheapest, warm, "search"))
        if not found:
            return
        meetings = self._meetings(direct or found[0])
        is_warm = bool(direct or earlier)
        first = (
            runner.again(found[0].outcome, 0.0)._replace(shrinks=True) if is_warm else self._empty
        )
        if meetings:
            count = runner.runs_in(budget.left.part(_SCREENING), _STEPS_TO_JUDGE)
            chosen = cycle([meetings[0], first, *meetings[1:], self._empty])
            chosen_now = list(islice(chosen, min(max(2, count), _MOST_STARTS)))
            found = ranked(
                found + runner.run_all(run_cheapest, chosen_now, budget.take(_SCREENING))
            )
            first = runner.again(found[0].outcome, _REHEATS[0][0])._replace(shrinks=True)
        has_time = runner.runs_in(budget.left, _STEPS_TO_SETTLE) > runner.threads
        allowance = budget.take(_SHRINKING if has_time else _REHEATING)
        self.leader = ranked(found + runner.run_all(run_cheapest, [first], allowance))[0]
        self.go_on(budget)

    def anneal(self, start: Start, allowance: Allowance) -> list[Candidate]:
        return self._runner.run_all(run_cheapest, [start], allowance)

    def go_on(self, budget: Budget) -> None:
        """Spend what is left on the best solution so far."""
        runner, best = self._runner, self.leader
        if best is None:
            return
        runs = runner.runs_in(budget.left.part(_REHEATING), _STEPS_TO_SETTLE) // runner.threads
        runs = max(runs, runner.runs_in(budget.left, _STEPS_TO_JUDGE) > 0)
        for run, (stage, general) in zip(range(runs), cycle(_REHEATS), strict=False):
            allowance = budget.take(_REHEATING / (runs - _REHEATING * run))
            start = runner.again(best.outcome, stage)._replace(general=general)
            found = runner.run_all(run_cheapest, [start], allowance)
            best = ranked([best, *found])[0]
        self.leader = best
        seconds, iterations = budget.take(1.0)
        allowance = Allowance(seconds, min(iterations, _STEPS_TO_POLISH * len(self._data.parcels)))
        polish = partial(run_polish, self._data, best.outcome.solution, allowance, runner.seed())
        runner.pool.run([polish], "search")

    def _meetings(self, known: Candidate) -> list[Start]:
        """Among the trucks that a known solution needs, and if that is only one, among all."""
        working = working_trucks(self._data, known.outcome.solution)
        attending = working if working.sum() > 1 else np.ones_like(working)
        length = max(known.outcome.rank.makespan, int(self._data.rules[0]["rough_makespan"]))

        def among_them(shape: Outline) -> Start:
            trips = zip(shape, self._empty.outline, attending, strict=True)
            return Start(
                [own if attends else idle for own, idle, attends in trips], True, shrinks=True
            )

        return list(map(among_them, starts.meetings(self._problem, length)))
