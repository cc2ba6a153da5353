"""The kinds of run that go by cost. Each is the work of one thread."""

from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import Problem
from mdar_gui.solver.common.budget import Allowance, Spending
from mdar_gui.solver.search.annealer import Outcome, Watcher
from mdar_gui.solver.search.cost_annealer import CostAnnealer
from mdar_gui.solver.search.outlines import solution_of
from mdar_gui.solver.search.packing import finishing_by
from mdar_gui.solver.search.starts import Start
from mdar_gui.solver.search.state.arrays import ProblemArrays

_SETTLING, _SHRINKING = 0.15, 0.55  # Shares of what is left of a run.
_SETTLING_FROM = 0.3


def run_fitting(
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    """Ends as soon as every parcel is in."""
    annealer = CostAnnealer(data, solution_of(problem, data, start.outline), seed, watcher)
    if annealer.build(meeting=start.meeting):
        annealer.fit(Spending(allowance))
    return annealer.outcome()


def run_cheapest(
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    spending = Spending(allowance)
    annealer = CostAnnealer(data, solution_of(problem, data, start.outline), seed, watcher)
    is_new = not annealer.solution.trips["stops"].any()
    if not annealer.build(meeting=start.meeting):
        return annealer.outcome()
    if start.shrinks:
        if is_new:
            annealer.cool(spending.part(_SETTLING), _SETTLING_FROM, held=start.meeting)
        annealer.shrink(spending.part(_SHRINKING))
    annealer.cool(spending, start.stage, held=False, general=start.general)
    return annealer.outcome()


def run_cheapest_by(
    makespan: Seconds,
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    """The cheapest solution that ends no later."""
    start = start._replace(shrinks=True)
    return run_cheapest(problem, finishing_by(data, makespan), start, allowance, seed, watcher)
