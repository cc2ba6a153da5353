"""Search for the earliest finish from several starts, and give the time to the best."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, cycle, islice

from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule
from mdar_gui.solver.common.budget import Allowance, Budget
from mdar_gui.solver.search import starts
from mdar_gui.solver.search.annealer import Outcome, Watcher
from mdar_gui.solver.search.cost_annealer import is_nearly_full, may_be_full
from mdar_gui.solver.search.cost_runs import run_cheapest_by, run_fitting
from mdar_gui.solver.search.meeting_annealer import MeetingAnnealer, is_one_meeting
from mdar_gui.solver.search.outlines import Outline, routes_of_outline
from mdar_gui.solver.search.runner import Candidate, Runner, ranked
from mdar_gui.solver.search.runs import run_general, run_one_meeting, run_polish
from mdar_gui.solver.search.starts import WARM, Start, start_from_routes
from mdar_gui.solver.search.state.arrays import ProblemArrays

# Steps per parcel.
_STEPS_TO_JUDGE = 25  # A shorter run says little about a start.
_STEPS_TO_RESTART = 100
_STEPS_TO_SETTLE = 500  # Rather than a longer run, make two.

# Shares of the time that is left when the phase begins. The polish gets the rest.
_PROBE, _SCREENING, _FITTING, _RESTARTS, _REHEATING = 0.005, 0.12, 0.6, 0.4, 0.88
_REHEATING_WITH_COSTS = 0.8
_SHAPES_KEPT, _MOST_RESTARTS = 3, 24
_WITHIN_REACH, _TOO_CLOSE_TO_CALL = 1.025, 1.05  # Of the best makespan.
# In turn: the stage that each reheat goes back to, and whether it keeps to the general search.
_REHEATS = ((0.4, False), (0.4, True), (0.2, True), (0.55, True), (0.0, False), (0.2, True))
_FEW_LEFT_OUT = 3  # Parcels that a longer run is likely to fit in.
_TIE_BREAK_FROM = 0.2
_SLOW_TO_BUILD = 500  # Parcels, above which the first plan is not built a second time.
_MOST_OUTSIDE_WINDOWS = 0.025  # Of all stops, for the one-meeting search to be worth repairing.


class MultiStart:
    """Making one offers a first plan; `run` improves on it.

    Runs from one start end some percent apart, by which truck comes to serve which part of town,
    and no affordable run is long enough to undo that. So this picks the best of many short runs,
    and only then spends on one.
    """

    def __init__(self, runner: Runner) -> None:
        self._runner, self._problem, self._data = runner, runner.problem, runner.data
        self.leader: Candidate | None = None
        self._windows_bind = False
        self._direct = Start(starts.without_meetings(self._problem), meeting=False)
        first = runner.run_one(run_general, self._direct, "insertion")
        if first and len(self._problem.parcels) > _SLOW_TO_BUILD:
            self._direct = runner.again(first[0].outcome, 0.0)

    def run(
        self,
        budget: Budget,
        earlier: Routes | None,
        others: Sequence[Routes],
        direct: Candidate | None = None,
    ) -> None:
        """`earlier` is a plan to go on from; `others` are further plans worth a try.

        `direct` is what a search without hand-overs has found.
        """
        runner, problem = self._runner, self._problem
        runner.pool.budget = budget
        warm = [start_from_routes(problem, self._data, earlier, WARM)] if earlier else []
        # Completed as it is, too: a short run may not mend what its heat breaks.
        found = runner.run_one(run_general, warm[0], "search") if warm else []
        if direct:
            found, self._direct = [*found, direct], runner.again(direct.outcome, _TIE_BREAK_FROM)
        shapes = starts.meetings(problem, self._day_length())
        if shapes and problem.has_windows:
            self._windows_bind = self._misses_windows(shapes[0], budget.take(_PROBE))
        meetings = [Start(shape, meeting=True) for shape in shapes]
        given = [start_from_routes(problem, self._data, routes, 0.0) for routes in others]
        # The most promising first, as there may be time for only a few.
        chosen = [*warm, *meetings[:1], self._direct, *meetings[1:5], *given, *meetings[5:]]
        count = max(2 + len(warm), runner.runs_in(budget.left.part(_SCREENING), _STEPS_TO_JUDGE))
        found = ranked(found + self._run_all(chosen[:count], budget.take(_SCREENING)))
        if found:
            further = self._fitted(found[0], budget) or self._restarts(found, budget)
            self.leader = ranked(found + further)[0]
            self.go_on(budget)

    def anneal(self, start: Start, allowance: Allowance) -> list[Candidate]:
        return self._run_all([start], allowance)

    def go_on(self, budget: Budget) -> None:
        """Spend what is left on the best solution so far."""
        if self.leader:
            self.leader = self._reheated(self.leader, budget)
            self._polish(self.leader.outcome, budget)

    @property
    def _meets_bound(self) -> bool:
        best = self._runner.best
        return best.is_within(0, best.leading if self._problem.handover.possible else best.direct)

    def _day_length(self) -> int:
        best = self._runner.best
        makespan = best.leading.makespan if best.leading else 0
        if best.delivers_all(best.leading):
            return makespan
        return max(makespan, int(self._data.rules[0]["rough_makespan"]))

    def _misses_windows(self, outline: Outline, allowance: Allowance) -> bool:
        """Whether a brief one-meeting search, which ignores windows, waits or is late too often."""
        problem, data, runner = self._problem, self._data, self._runner
        brief = MeetingAnnealer(
            problem, data, outline, runner.seed(), lambda _: runner.monitor.cancelled
        )
        brief.run(allowance, 0.0)
        routes = enumerate(routes_of_outline(data, brief.outline()))
        times = [each for route in routes for each in RouteSchedule(problem, *route).times]
        outside = sum(each.late > 0 or each.start > each.arrive for each in times)
        return outside > _MOST_OUTSIDE_WINDOWS * len(times)

    def _fitted(self, best: Candidate, budget: Budget) -> list[Candidate]:
        """A solution that serves more, if the day is nearly full and one is found."""
        runner, rank = self._runner, best.outcome.rank
        if not (may_be_full(self._data) and is_nearly_full(self._data, rank)):
            return []
        start = runner.again(best.outcome, 0.0)
        found = runner.run_all(run_fitting, [start], budget.take(_FITTING))
        return [each for each in found if each.outcome.rank.unserved < rank.unserved]

    def _restarts(self, found: Sequence[Candidate], budget: Budget) -> list[Candidate]:
        steps = _STEPS_TO_RESTART * _slowness(found[0])
        count = min(_MOST_RESTARTS, self._runner.runs_in(budget.left.part(_RESTARTS), steps))
        if self._meets_bound:
            return []
        if count < 2:
            return self._tie_break(found, budget)
        close = [each for each in found[:_SHAPES_KEPT] if _within_reach(each, found[0])]
        chosen = list(islice(cycle(map(self._afresh, close)), count))
        return self._run_all(chosen, budget.take(_RESTARTS))

    def _afresh(self, candidate: Candidate) -> Start:
        """The shape that a run ended in, which need not be the one that it began with."""
        ended = self._runner.again(candidate.outcome, 0.0)
        return ended if self._suits_one_meeting(ended) else candidate.start

    def _tie_break(self, found: Sequence[Candidate], budget: Budget) -> list[Candidate]:
        """Let the best with and without a meeting go on, if runs this short cannot part them."""
        best = found[0]
        rivals = [each for each in found if each.start.meeting != best.start.meeting]
        if not (rivals and _within_reach(rivals[0], best, _TOO_CLOSE_TO_CALL)):
            return []
        pair = [self._runner.again(each.outcome, _TIE_BREAK_FROM) for each in (best, rivals[0])]
        return self._run_all(pair, budget.take(_RESTARTS))

    def _reheated(self, best: Candidate, budget: Budget) -> Candidate:
        runner, steps = self._runner, _STEPS_TO_SETTLE * _slowness(best)
        whole = _REHEATING_WITH_COSTS if self._problem.has_costs else _REHEATING
        runs = max(1, runner.runs_in(budget.left.part(whole), steps) // runner.threads)
        # Without a meeting, the runs so far were too short to be worth keeping warm.
        reheats = chain([] if best.start.meeting else [(0.0, True)], cycle(_REHEATS))
        for run, (stage, general) in zip(range(runs), reheats, strict=False):
            if self._meets_bound:
                break
            start = runner.again(best.outcome, stage)._replace(general=general)
            share = whole / (runs - whole * run)
            best = ranked([best, *self._run_all([start], budget.take(share))])[0]
        return best

    def _polish(self, best: Outcome, budget: Budget) -> None:
        runner = self._runner
        if self._problem.has_costs:
            run, start = partial(run_cheapest_by, best.rank.makespan), runner.again(best, WARM)
            found = runner.run_all(run, [start], budget.take(_REHEATING))
            best = min([best, *(each.outcome for each in found)], key=lambda each: each.rank)
        seconds, iterations = budget.take(1.0)
        steps = min(iterations, _STEPS_TO_SETTLE * len(self._problem.parcels))
        polish = partial(run_polish, self._data, best.solution, Allowance(seconds, steps))
        runner.pool.run([partial(polish, runner.seed()) for _ in range(runner.threads)], "search")

    def _run_all(self, chosen: Sequence[Start], allowance: Allowance) -> list[Candidate]:
        return self._runner.run_all(self._run, chosen, allowance)

    def _run(
        self,
        problem: Problem,
        data: ProblemArrays,
        start: Start,
        allowance: Allowance,
        seed: int,
        watcher: Watcher,
    ) -> Outcome | None:
        run = run_one_meeting if self._suits_one_meeting(start) else run_general
        return run(problem, data, start, allowance, seed, watcher)

    def _suits_one_meeting(self, start: Start) -> bool:
        is_wanted = start.meeting and not (start.general or self._windows_bind)
        return is_wanted and is_one_meeting(self._problem, start.outline)


def _slowness(candidate: Candidate) -> int:
    """Without a meeting, a parcel's two ends must move together, which takes more steps."""
    return 1 if candidate.start.meeting else 4


def _within_reach(candidate: Candidate, best: Candidate, reach: float = _WITHIN_REACH) -> bool:
    """Whether it could win with more time."""
    own, other = candidate.outcome.rank, best.outcome.rank
    delivers_enough = own.left_out <= 1.2 * other.left_out + _FEW_LEFT_OUT
    return delivers_enough and own.makespan <= reach * other.makespan
