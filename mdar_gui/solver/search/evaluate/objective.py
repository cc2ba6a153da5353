"""What the search steers by, and which of two solutions is the better plan."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.soft_makespan import soft_makespan, weigh_trips
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import Workspace

RankFields: TypeAlias = tuple[int, int, int, int, int, int]


@inlined
def rank_of(data: ProblemArrays, solution: Solution, work: Workspace) -> RankFields:
    """The fields of `model.objective.Rank`, for a solution that has been timed and costed.

    The driving and the set-up stand in for the cost.
    """
    status, totals = work.status[0], solution.totals[0]
    priority = totals.lost_priority - data.rules[0].priority
    return (
        priority,
        totals.unplanned,
        status.makespan,
        status.makespan,
        status.driving,
        status.handovers,
    )


@inlined
def is_better(rank: RankFields, other: NDArray[np.int64]) -> bool:
    return bool(rank < (other[0], other[1], other[2], other[3], other[4], other[5]))


@inlined
def allowance_for_service(
    solution: Solution, work: Workspace, lost_priority: int, unplanned: int
) -> float:
    """How much more a solution may cost than one that left out so much. Negative if it is worse."""
    params, totals = work.params[0], solution.totals[0]
    regained = lost_priority - totals.lost_priority, unplanned - totals.unplanned
    if regained > (0, 0):
        return math.inf
    if regained == (0, 0):
        return 0.0
    if not params.left_out_price:
        return -math.inf
    return min(0.0, params.priority_price * regained[0] + params.left_out_price * regained[1])


@inlined
def cost_of(data: ProblemArrays, solution: Solution, work: Workspace) -> float:
    """In seconds. The makespan does not count while it is held to a limit."""
    params, status = work.params[0], work.status[0]
    makespan = soft_makespan(data, solution, work)
    rest = params.driving_weight * status.driving + params.handover_price * status.handovers
    return float(rest if params.max_makespan < NEVER else rest + makespan)


@subkernel
def rescale(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    """Fit the soft makespan to a solution that has been timed, and cost it."""
    params, status = work.params[0], work.status[0]
    length = max(status.makespan, params.least_makespan, 1)
    status.sharpness, status.midday = params.power / length, length / 2
    status.cost = cost_of(data, solution, work)
    status.reference = status.path_sum or math.exp(params.power / 2)
    weigh_trips(data, solution, work)
