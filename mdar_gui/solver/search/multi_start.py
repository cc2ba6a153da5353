"""Search from several starts, and give the time to the best."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import chain, cycle, islice
from typing import NamedTuple

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import BreakTimes, Routes
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule
from mdar_gui.solver.common.best_plan import BestPlan
from mdar_gui.solver.common.budget import Allowance, Budget
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search import cooling, starts
from mdar_gui.solver.search.annealer import Outcome
from mdar_gui.solver.search.meeting_annealer import MeetingAnnealer, is_one_meeting
from mdar_gui.solver.search.outlines import Outline, break_times_in, outline_of, routes_of_outline
from mdar_gui.solver.search.pool import Job, SearchPool
from mdar_gui.solver.search.runs import Start, run_general, run_one_meeting, run_polish
from mdar_gui.solver.search.state.arrays import ProblemArrays

# Steps per parcel.
_STEPS_TO_JUDGE = 25  # A shorter run says little about a start.
_STEPS_TO_RESTART = 100
_STEPS_TO_SETTLE = 500  # Rather than a longer run, make two.

# Shares of the time that is left when the phase begins. The polish gets the rest.
_PROBE, _SCREENING, _RESTARTS, _REHEATING = 0.005, 0.12, 0.4, 0.88
_SHAPES_KEPT, _MOST_RESTARTS = 3, 24
_WITHIN_REACH, _TOO_CLOSE_TO_CALL = 1.025, 1.05  # Of the best makespan.
# In turn: the stage that each reheat goes back to, and whether it keeps to the general search.
_REHEATS = ((0.4, False), (0.4, True), (0.2, True), (0.55, True), (0.0, False), (0.2, True))
_FEW_LEFT_OUT = 3  # Parcels that a longer run is likely to fit in.
_TIE_BREAK_FROM = 0.2
_SLOW_TO_BUILD = 500  # Parcels, above which the first plan is not built a second time.
_WARM = 0.55  # The stage from which an earlier plan goes on.
_MOST_OUTSIDE_WINDOWS = 0.025  # Of all stops, for the one-meeting search to be worth repairing.

_NO_STEPS = Allowance(0.0, 0)


class _Candidate(NamedTuple):
    outcome: Outcome
    start: Start


class MultiStart:
    """Making one offers a first plan to `best`; `run` improves on it.

    Runs from one start end some percent apart, by which truck comes to serve which part of town,
    and no affordable run is long enough to undo that. So this picks the best of many short runs,
    and only then spends on one.
    """

    def __init__(
        self,
        problem: Problem,
        data: ProblemArrays,
        best: BestPlan,
        options: SolveOptions,
        monitor: Monitor,
    ) -> None:
        self._problem, self._data, self._best, self._monitor = problem, data, best, monitor
        self._leader: _Candidate | None = None
        self._threads = options.thread_count
        self._seeds = np.random.default_rng(options.seed)
        self._pool = SearchPool(self._data, best, options, monitor)
        self._windows_bind = False
        self._direct = Start(starts.without_meetings(self._problem), meeting=False)
        (first,) = self._pool.run([self._job(self._direct, _NO_STEPS)], "insertion")
        if first and len(self._problem.parcels) > _SLOW_TO_BUILD:
            self._direct = self._again(first, 0.0)

    def run(self, budget: Budget, earlier: Routes | None, others: Sequence[Routes]) -> None:
        """`earlier` is a plan to go on from; `others` are further plans worth a try."""
        self._pool.budget = budget
        found = self._completed(earlier) if earlier else []
        meetings = starts.meetings(self._problem, self._day_length())
        if meetings and self._problem.has_windows:
            self._windows_bind = self._misses_windows(meetings[0], budget.take(_PROBE))
        count = self._runs_in(budget.left.part(_SCREENING), _STEPS_TO_JUDGE)
        chosen = self._starts(earlier, meetings, others)[: max(3 if earlier else 2, count)]
        found = _ranked(found + self._run_all(chosen, budget.take(_SCREENING)))
        if found:
            self._leader = _ranked(found + self._restarts(found, budget))[0]
            self.go_on(budget)

    def go_on(self, budget: Budget) -> None:
        """Spend what is left on the best solution so far."""
        if self._leader:
            self._leader = self._reheated(self._leader, budget)
            self._polish(self._leader.outcome, budget)

    @property
    def _meets_bound(self) -> bool:
        best = self._best
        return best.is_within(0, best.leading if self._problem.handover.possible else best.direct)

    def _completed(self, earlier: Routes) -> list[_Candidate]:
        """The earlier plan with what it lacks: a short run may not mend what its heat breaks."""
        start = self._from_routes(earlier, _WARM)
        job = self._job(start._replace(general=True), _NO_STEPS)
        return [_Candidate(found, start) for found in self._pool.run([job], "search") if found]

    def _day_length(self) -> int:
        makespan = self._best.leading.makespan if self._best.leading else 0
        if self._best.delivers_all(self._best.leading):
            return makespan
        return max(makespan, int(self._data.rules[0]["rough_makespan"]))

    def _misses_windows(self, outline: Outline, allowance: Allowance) -> bool:
        """Whether a brief one-meeting search, which ignores windows, waits or is late too often."""
        problem, data = self._problem, self._data
        brief = MeetingAnnealer(
            problem, data, outline, self._seed(), lambda _: self._monitor.cancelled
        )
        brief.run(allowance, 0.0)
        routes = enumerate(routes_of_outline(data, brief.outline()))
        times = [each for route in routes for each in RouteSchedule(problem, *route).times]
        outside = sum(each.late > 0 or each.start > each.arrive for each in times)
        return outside > _MOST_OUTSIDE_WINDOWS * len(times)

    def _starts(
        self, earlier: Routes | None, shapes: Sequence[Outline], others: Sequence[Routes]
    ) -> list[Start]:
        """The most promising first, as there may be time for only a few."""
        meetings = [Start(shape, meeting=True) for shape in shapes]
        warm = [self._from_routes(earlier, _WARM)] if earlier else []
        given = [self._from_routes(routes, 0.0) for routes in others]
        return [*warm, *meetings[:1], self._direct, *meetings[1:5], *given, *meetings[5:]]

    def _restarts(self, found: Sequence[_Candidate], budget: Budget) -> list[_Candidate]:
        steps = _STEPS_TO_RESTART * _slowness(found[0])
        count = min(_MOST_RESTARTS, self._runs_in(budget.left.part(_RESTARTS), steps))
        if self._meets_bound:
            return []
        if count < 2:
            return self._tie_break(found, budget)
        close = [each for each in found[:_SHAPES_KEPT] if _within_reach(each, found[0])]
        chosen = list(islice(cycle(map(self._afresh, close)), count))
        return self._run_all(chosen, budget.take(_RESTARTS))

    def _afresh(self, candidate: _Candidate) -> Start:
        """The shape that a run ended in, which need not be the one that it began with."""
        ended = self._again(candidate.outcome, 0.0)
        return ended if self._suits_one_meeting(ended) else candidate.start

    def _tie_break(self, found: Sequence[_Candidate], budget: Budget) -> list[_Candidate]:
        """Let the best with and without a meeting go on, if runs this short cannot part them."""
        best = found[0]
        rivals = [each for each in found if each.start.meeting != best.start.meeting]
        if not (rivals and _within_reach(rivals[0], best, _TOO_CLOSE_TO_CALL)):
            return []
        pair = [self._again(each.outcome, _TIE_BREAK_FROM) for each in (best, rivals[0])]
        return self._run_all(pair, budget.take(_RESTARTS))

    def _reheated(self, best: _Candidate, budget: Budget) -> _Candidate:
        steps = _STEPS_TO_SETTLE * _slowness(best)
        runs = max(1, self._runs_in(budget.left.part(_REHEATING), steps) // self._threads)
        # Without a meeting, the runs so far were too short to be worth keeping warm.
        reheats = chain([] if best.start.meeting else [(0.0, True)], cycle(_REHEATS))
        for run, (stage, general) in zip(range(runs), reheats, strict=False):
            if self._meets_bound:
                break
            start = self._again(best.outcome, stage)._replace(general=general)
            share = _REHEATING / (runs - _REHEATING * run)
            best = _ranked([best, *self._run_all([start], budget.take(share))])[0]
        return best

    def _polish(self, best: Outcome, budget: Budget) -> None:
        seconds, iterations = budget.take(1.0)
        steps = min(iterations, _STEPS_TO_SETTLE * len(self._problem.parcels))
        polish = partial(run_polish, self._data, best.solution, Allowance(seconds, steps))
        self._pool.run([partial(polish, self._seed()) for _ in range(self._threads)], "search")

    def _run_all(self, chosen: Sequence[Start], allowance: Allowance) -> list[_Candidate]:
        """The best first. Spare threads run starts twice."""
        turns = math.ceil(len(chosen) / self._threads)
        queue = list(islice(cycle(chosen), turns * self._threads))
        jobs = [self._job(start, allowance.part(1 / turns)) for start in queue]
        outcomes = zip(self._pool.run(jobs, "search"), queue, strict=True)
        return _ranked([_Candidate(outcome, start) for outcome, start in outcomes if outcome])

    def _runs_in(self, allowance: Allowance, steps_per_parcel: int) -> int:
        steps = cooling.steps_per_parcel(self._data, allowance) * self._threads
        return int(steps / steps_per_parcel)

    def _job(self, start: Start, allowance: Allowance) -> Job:
        run = run_one_meeting if self._suits_one_meeting(start) else run_general
        return partial(run, self._problem, self._data, start, allowance, self._seed())

    def _suits_one_meeting(self, start: Start) -> bool:
        is_wanted = start.meeting and not (start.general or self._windows_bind)
        return is_wanted and is_one_meeting(self._problem, start.outline)

    def _seed(self) -> int:
        return int(self._seeds.integers(2**63))

    def _again(self, outcome: Outcome, stage: float) -> Start:
        break_times = break_times_in(self._problem, outcome.solution)
        return self._from_routes(outcome.routes(self._data), stage, break_times)

    def _from_routes(
        self, routes: Routes, stage: float, break_times: BreakTimes | None = None
    ) -> Start:
        outline = outline_of(self._problem, self._data, routes, break_times)
        return Start(outline, starts.is_a_meeting(routes), stage)


def _slowness(candidate: _Candidate) -> int:
    """Without a meeting, a parcel's two ends must move together, which takes more steps."""
    return 1 if candidate.start.meeting else 4


def _ranked(found: Sequence[_Candidate]) -> list[_Candidate]:
    return sorted(found, key=lambda candidate: candidate.outcome.rank)


def _within_reach(candidate: _Candidate, best: _Candidate, reach: float = _WITHIN_REACH) -> bool:
    """Whether it could win with more time."""
    own, other = candidate.outcome.rank, best.outcome.rank
    delivers_enough = own.left_out <= 1.2 * other.left_out + _FEW_LEFT_OUT
    return delivers_enough and own.makespan <= reach * other.makespan
