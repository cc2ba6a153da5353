"""What the search steers by, and which of two solutions is the better plan."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.costs import keeps_fleet_limit, money_of
from mdar_gui.solver.search.evaluate.soft_makespan import soft_makespan, weigh_trips
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import Workspace

RankFields: TypeAlias = tuple[int, int, int, int, int, int]


@inlined
def rank_of(data: ProblemArrays, solution: Solution, work: Workspace) -> RankFields:
    """The fields of `model.objective.Rank`, for a solution that has been timed and costed."""
    status, totals = work.status[0], solution.totals[0]
    priority, rules = totals.lost_priority - data.rules[0].priority, data.rules[0]
    cost = int(money_of(data, solution, work) + 0.5) if rules.has_costs else status.driving
    goal = cost if rules.wants_cheapest else status.makespan
    return priority, totals.unplanned, goal, status.makespan, cost, status.handovers


@inlined
def is_better(rank: RankFields, other: NDArray[np.int64]) -> bool:
    return bool(rank < (other[0], other[1], other[2], other[3], other[4], other[5]))


@inlined
def absence_of(data: ProblemArrays, solution: Solution, work: Workspace, step: float) -> float:
    """The price of the parcels that are left out, each by how long it has been, and `step` more."""
    params, price, unseen, parcel = work.params[0], 0.0, solution.totals[0].unplanned, 0
    while unseen and params.absence_step:
        if not solution.journeys[parcel].linked:
            work.absences[parcel] += step
            worth = params.left_out_price + params.priority_price * data.parcels[parcel].priority
            price, unseen = price + worth * (1.0 + work.absences[parcel]), unseen - 1
        parcel += 1
    return price


@inlined
def allowance_for_service(
    data: ProblemArrays, solution: Solution, work: Workspace, left_out: tuple[int, int, float]
) -> float:
    """How much more a solution may cost than one that left out so much. Negative if it is worse.

    `left_out` is that one's lost priority, its number of such parcels, and its `absence_of`.
    """
    params, totals = work.params[0], solution.totals[0]
    lost_priority, unplanned, absence = left_out
    regained = lost_priority - totals.lost_priority, unplanned - totals.unplanned
    if regained > (0, 0):
        return math.inf
    if params.absence_step:
        return absence - absence_of(data, solution, work, 0.0)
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
    if params.money_weight:
        status.money = money_of(data, solution, work)
        rest += params.money_weight * status.money
    if not keeps_fleet_limit(work):
        return math.inf
    return float(rest if params.max_makespan < NEVER else rest + params.makespan_weight * makespan)


@subkernel
def rescale(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    """Fit the soft makespan to a solution that has been timed, and cost it."""
    params, status = work.params[0], work.status[0]
    length = max(status.makespan, params.least_makespan, 1)
    status.sharpness = params.power / length if params.makespan_weight else 0.0
    status.midday = length / 2
    status.cost = cost_of(data, solution, work)
    status.reference = status.path_sum or math.exp(params.power / 2)
    weigh_trips(data, solution, work)
