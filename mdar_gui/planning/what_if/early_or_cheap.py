"""What it costs to finish earlier: the cheapest plan for each finish time."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Handovers, Scenario
from mdar_gui.model.trade_off import earliest_first, unbeaten
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.what_if.series import Series
from mdar_gui.solver.common.options import SolveOptions

_TIMES_BETWEEN = 4
_END_SHARE, _BETWEEN_SHARE = 0.65, 0.3  # Of the options' budget, for one search.
_TOTAL = 2 * (2 * _END_SHARE + _TIMES_BETWEEN * _BETWEEN_SHARE)


@dataclass(frozen=True)
class Curves:
    """The plans that no other beats in both finish and cost, earliest first.

    All serve as much as any plan that was found. A plan without hand-overs may be on both curves.
    Each day's scenario has the goal and the finish time that its plan was made for.
    """

    with_handovers: tuple[PlannedDay, ...]
    without_handovers: tuple[PlannedDay, ...]

    @property
    def days(self) -> list[PlannedDay]:
        """Those of either curve, each once."""
        return earliest_first(dict.fromkeys(self.with_handovers + self.without_handovers))


def early_or_cheap(
    planner: Planner,
    scenario: Scenario,
    options: SolveOptions,
    *,
    present: PlannedDay | None = None,
    monitor: Monitor | None = None,
) -> Iterator[Curves]:
    """The curves after each search, whatever the day's own goal is. It takes 5 times `options`.

    First come the earliest and the cheapest plan, and then finish times between them. Each is
    searched without hand-overs and then with them, from the best plan so far that keeps to it.
    `present` is a plan for `scenario`, to go on from and to be beaten.
    """
    search = _Search(Series(planner, options, monitor, _TOTAL), scenario, present)
    yield from search.both_ways("Finding the earliest plan", Objective.MAKESPAN, None)
    yield from search.both_ways("Finding the cheapest plan", Objective.COST, None)
    for time in _times_between(curves_of(search.found), scenario.settings.finish_by):
        yield from search.both_ways(f"Finishing by {clock_text(time)}", Objective.COST, time)


def curves_of(days: Iterable[PlannedDay]) -> Curves:
    """The two curves through these plans for one day. Of equal plans, the first is taken."""
    days = list(days)
    most = min(day.plan.rank.unserved for day in days)
    full = [day for day in days if day.plan.rank.unserved == most]
    return Curves(unbeaten(full), unbeaten([day for day in full if not day.plan.handovers]))


class _Search:
    def __init__(self, series: Series, scenario: Scenario, present: PlannedDay | None) -> None:
        self.found = [present] if present else []
        self._series, self._scenario = series, scenario
        self._rule = scenario.settings.handovers

    def both_ways(
        self, activity: str, objective: Objective, finish_by: Seconds | None
    ) -> Iterator[Curves]:
        goal = self._scenario.with_settings(objective=objective, finish_by=finish_by)
        share = _END_SHARE if finish_by is None else _BETWEEN_SHARE

        def plan(words: str, rule: Handovers) -> PlannedDay:
            variant = goal.with_settings(handovers=rule)
            return self._series.plan(words, variant, start=self._start(variant), share=share)

        direct = plan(f"{activity}, without hand-overs", Handovers.NONE)
        self.found.append(self._under_own_rule(direct))
        yield curves_of(self.found)
        day = plan(activity, Handovers.DEPOTS if self._rule is Handovers.NONE else self._rule)
        # The gain is told against the better of the two searches' plans without hand-overs.
        rank = min(direct.plan.rank, day.plan.direct or direct.plan.rank)
        day = replace(day, plan=replace(day.plan, direct=rank))
        # In front, since it has the bounds that the same plan has lost above.
        self.found.insert(-1, self._under_own_rule(day))
        yield curves_of(self.found)

    def _start(self, scenario: Scenario) -> PlannedDay | None:
        settings = scenario.settings
        allowed = settings.handovers is not Handovers.NONE
        if not (days := [day for day in self.found if allowed or not day.plan.handovers]):
            return None
        curve = curves_of(days).with_handovers
        if settings.objective is Objective.MAKESPAN:
            return curve[0]
        time = math.inf if settings.finish_by is None else settings.finish_by
        return next((day for day in reversed(curve) if day.plan.finish <= time), curve[0])

    def _under_own_rule(self, day: PlannedDay) -> PlannedDay:
        """Taking a plan that has no hand-overs leaves the planner's rule for them alone."""
        if day.plan.handovers or day.scenario.settings.handovers is self._rule:
            return day
        bounds = day.plan.bounds if self._rule is Handovers.NONE else {}  # Looser rules void them.
        return replace(
            day,
            scenario=day.scenario.with_settings(handovers=self._rule),
            plan=replace(day.plan, bounds=bounds, direct=None),
        )


def _times_between(curves: Curves, wished: Seconds | None) -> list[Seconds]:
    """Round times, of which the planner's own replaces the nearest.

    They lie closer at the early end, since the trucks that a day needs go as 1 over its length.
    """
    first, last = curves.days[0].plan, curves.days[-1].plan
    step = 300 if last.finish - first.finish >= 3600 else 60
    ratio = last.makespan / max(first.makespan, 1)
    shares = ((at + 1) / (_TIMES_BETWEEN + 1) for at in range(_TIMES_BETWEEN))
    exact = (first.day_start + first.makespan * ratio**share for share in shares)
    times = [step * math.ceil(time / step) for time in exact]
    if wished is not None and first.finish <= wished < last.finish:
        times[times.index(min(times, key=lambda time: abs(time - wished)))] = wished
    return sorted({time for time in times if time < last.finish})
