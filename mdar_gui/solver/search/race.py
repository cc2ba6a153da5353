"""Search from several starts, and give the time to what wins."""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import chain, cycle, islice
from typing import NamedTuple

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Routes
from mdar_gui.solver.budget import Allowance, Budget
from mdar_gui.solver.options import SolveOptions
from mdar_gui.solver.podium import Podium
from mdar_gui.solver.search import cooling, starts
from mdar_gui.solver.search.crew import Crew, Job
from mdar_gui.solver.search.crossing import best_couples, crossed
from mdar_gui.solver.search.kernels.halves.layout import Town
from mdar_gui.solver.search.outlines import outline_of
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.runs import Start, annealed, polished, sketched
from mdar_gui.solver.search.searcher import Result
from mdar_gui.solver.search.sketcher import can_sketch
from mdar_gui.solver.search.towns import town_of

# Steps per parcel.
_STEPS_TO_JUDGE = 25  # A shorter run says little about a start.
_STEPS_TO_RESTART = 100
_STEPS_TO_SETTLE = 500  # Rather than a longer run, make two.
_STEPS_TO_FINISH = 20_000  # A small day ends here, however much time is left.

# Shares of the time that is left when the round begins. The polish gets the rest.
_TRIALS, _RESTARTS, _CROSSINGS, _FINAL = 0.12, 0.4, 0.2, 0.88
_SHAPES_KEPT, _MOST_RESTARTS, _MOST_CROSSINGS = 3, 24, 4
_WITHIN_REACH, _TOO_CLOSE_TO_CALL = 1.025, 1.05  # Of the leader's makespan.
# The final's runs in turn: the stage that each goes back to, and whether it may sketch.
_REHEATS = ((0.4, True), (0.4, False), (0.2, False), (0.55, False), (0.0, True), (0.2, False))
_PLAY_OFF_FROM = 0.2
_SLOW_TO_BUILD = 500  # Parcels, above which the first plan is not built a second time.
_WARM = 0.55  # The stage from which an earlier plan goes on.


class _Finish(NamedTuple):
    result: Result
    entrant: Start


class Race:
    """Making one enters a first plan on the podium; `run` improves on it.

    Runs from one start end some percent apart, by which truck comes to serve which part of town,
    and no affordable run is long enough to undo that. So the race picks the best of many short
    runs, and only then spends on one.
    """

    def __init__(self, podium: Podium, options: SolveOptions, monitor: Monitor) -> None:
        self._podium, self._problem, self._monitor = podium, podium.problem, monitor
        self._day = pack(self._problem, monitor)
        self._threads = options.thread_count
        self._seeds = np.random.default_rng(options.seed)
        self._crew = Crew(self._day, podium, options, monitor)
        self._direct = Start(starts.without_meetings(self._problem), meeting=False)
        (first,) = self._crew.run([self._job(self._direct, Allowance(0.0, 0))], "insertion")
        if first and len(self._problem.parcels) > _SLOW_TO_BUILD:
            self._direct = self._again(first, 0.0)

    def run(self, budget: Budget, earlier: Routes | None, others: Sequence[Routes]) -> None:
        """`earlier` is a plan to go on from; `others` are further plans worth a try."""
        budget.limit_iterations(_STEPS_TO_FINISH * len(self._problem.parcels))
        self._crew.budget = budget
        field = self._completed(earlier) if earlier else []
        count = max(3 if earlier else 2, self._runs_in(budget.left.part(_TRIALS), _STEPS_TO_JUDGE))
        entrants = self._entrants(earlier, others)[:count]
        field = _ranked(field + self._round(entrants, budget.take(_TRIALS)))
        if field:
            field = _ranked(field + self._restarts(field, budget))
            field = _ranked(field + self._crossings(field, budget))
            self._polish(self._final(field[0], budget).result, budget)

    def _completed(self, earlier: Routes) -> list[_Finish]:
        """The earlier plan with what it lacks: a short run may not mend what its heat breaks."""
        entrant = self._from_routes(earlier, _WARM)
        job = partial(annealed, self._day, entrant, Allowance(0.0, 0), self._seed())
        return [_Finish(result, entrant) for result in self._crew.run([job], "search") if result]

    def _entrants(self, earlier: Routes | None, others: Sequence[Routes]) -> list[Start]:
        """The most promising first, as there may be time for only a few."""
        length = self._podium.best.makespan if self._podium.best else 0
        shapes = starts.meetings(self._problem, self._day, length)
        meetings = [Start(shape, meeting=True) for shape in shapes]
        warm = [self._from_routes(earlier, _WARM)] if earlier else []
        given = [self._from_routes(routes, 0.0) for routes in others]
        return [*warm, *meetings[:1], self._direct, *meetings[1:5], *given, *meetings[5:]]

    def _restarts(self, field: Sequence[_Finish], budget: Budget) -> list[_Finish]:
        count = self._runs_in(budget.left.part(_RESTARTS), _STEPS_TO_RESTART * _pace(field[0]))
        if self._podium.is_unbeatable:
            return []
        if count < 2:
            return self._play_off(field, budget)
        close = [f for f in field[:_SHAPES_KEPT] if _within_reach(f.result, field[0].result)]
        entrants = list(islice(cycle(map(self._afresh, close)), min(count, _MOST_RESTARTS)))
        return self._round(entrants, budget.take(_RESTARTS))

    def _afresh(self, finish: _Finish) -> Start:
        """The shape that a run ended in, which need not be the one that it began with."""
        ended = self._again(finish.result, 0.0)
        return ended if ended.meeting and can_sketch(self._day, ended.outline) else finish.entrant

    def _play_off(self, field: Sequence[_Finish], budget: Budget) -> list[_Finish]:
        """Let the best with and without a meeting go on, if trials this short cannot part them."""
        leader = field[0]
        rivals = [finish for finish in field if finish.entrant.meeting != leader.entrant.meeting]
        if not (rivals and _within_reach(rivals[0].result, leader.result, _TOO_CLOSE_TO_CALL)):
            return []
        pair = [self._again(f.result, _PLAY_OFF_FROM) for f in (leader, rivals[0])]
        return self._round(pair, budget.take(_RESTARTS))

    def _crossings(self, field: Sequence[_Finish], budget: Budget) -> list[_Finish]:
        parents = [
            f.result
            for f in field
            if f.entrant.meeting and _within_reach(f.result, field[0].result)
        ]
        count = min(_MOST_CROSSINGS, self._runs_in(budget.left.part(_CROSSINGS), _STEPS_TO_JUDGE))
        couples = best_couples([parent.draft for parent in parents])[:count]
        if not couples or self._podium.is_unbeatable:
            return []
        children = [crossed(*(parents[i].routes(self._day) for i in couple)) for couple in couples]
        entrants = [self._from_routes(child, _WARM) for child in children]
        return self._round(entrants, budget.take(_CROSSINGS))

    def _final(self, leader: _Finish, budget: Budget) -> _Finish:
        runs = max(
            1,
            self._runs_in(budget.left.part(_FINAL), _STEPS_TO_SETTLE * _pace(leader))
            // self._threads,
        )
        # Without a meeting, the runs so far were too short to be worth keeping warm.
        reheats = chain([] if leader.entrant.meeting else [(0.0, False)], cycle(_REHEATS))
        for run, (stage, sketch) in zip(range(runs), reheats, strict=False):
            if self._podium.is_unbeatable:
                break
            entrant = self._again(leader.result, stage)._replace(sketch=sketch)
            share = _FINAL / (runs - _FINAL * run)
            leader = _ranked([leader, *self._round([entrant], budget.take(share))])[0]
        return leader

    def _polish(self, leader: Result, budget: Budget) -> None:
        seconds, iterations = budget.take(1.0)
        allowance = Allowance(
            seconds, min(iterations, _STEPS_TO_SETTLE * len(self._problem.parcels))
        )
        polish = partial(polished, self._day, leader.draft, allowance)
        self._crew.run([partial(polish, self._seed()) for _ in range(self._threads)], "search")

    def _round(self, entrants: Sequence[Start], allowance: Allowance) -> list[_Finish]:
        """The best first. Spare threads run entrants twice."""
        turns = math.ceil(len(entrants) / self._threads)
        line_up = list(islice(cycle(entrants), turns * self._threads))
        jobs = [self._job(entrant, allowance.part(1 / turns)) for entrant in line_up]
        results = zip(self._crew.run(jobs, "search"), line_up, strict=True)
        return _ranked([_Finish(result, entrant) for result, entrant in results if result])

    def _runs_in(self, allowance: Allowance, steps_per_parcel: int) -> int:
        steps = cooling.steps_in(self._day, allowance) * self._threads
        return int(steps / (steps_per_parcel * len(self._problem.parcels)))

    def _job(self, entrant: Start, allowance: Allowance) -> Job:
        if entrant.sketch and entrant.meeting and can_sketch(self._day, entrant.outline):
            return partial(sketched, self._day, self._town, entrant, allowance, self._seed())
        return partial(annealed, self._day, entrant, allowance, self._seed())

    @cached_property
    def _town(self) -> Town:
        return town_of(self._day, self._monitor)

    def _seed(self) -> int:
        return int(self._seeds.integers(2**63))

    def _again(self, result: Result, stage: float) -> Start:
        return self._from_routes(result.routes(self._day), stage)

    def _from_routes(self, routes: Routes, stage: float) -> Start:
        outline = outline_of(self._problem, self._day, routes)
        return Start(outline, starts.is_a_meeting(routes), stage)


def _pace(finish: _Finish) -> int:
    """Without a meeting, a parcel's two ends must move together, which takes longer."""
    return 1 if finish.entrant.meeting else 4


def _ranked(field: Sequence[_Finish]) -> list[_Finish]:
    return sorted(field, key=lambda finish: finish.result.rank)


def _within_reach(result: Result, leader: Result, reach: float = _WITHIN_REACH) -> bool:
    (left_out, makespan, *_), (fewest, shortest, *_) = result.rank, leader.rank
    return left_out <= 1.2 * fewest and makespan <= reach * shortest
