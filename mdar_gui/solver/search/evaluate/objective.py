"""What the search steers by, and which of two solutions is the better plan."""

import math

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.soft_makespan import soft_makespan, weigh_trips
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import Workspace


@inlined
def rank_of(solution: Solution, work: Workspace) -> tuple[int, int, int, int]:
    """The fields of `model.objective.Rank`, for a solution that has been timed and costed."""
    status = work.status[0]
    return solution.totals[0].unplanned, status.makespan, status.driving, status.handovers


@inlined
def is_better(rank: tuple[int, int, int, int], other: NDArray[np.int64]) -> bool:
    return bool(rank < (other[0], other[1], other[2], other[3]))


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
