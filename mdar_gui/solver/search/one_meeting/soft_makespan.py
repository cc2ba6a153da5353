"""The soft makespan of two halves, as in `evaluate`, but kept up in constant time.

A path is one truck's own day, or any truck's collecting followed by any truck's delivering. The
latter holds only a part of the handling: urgent parcels are unloaded first and late ones loaded
last. So trucks may come to the meeting some minutes apart at no cost.
"""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.handovers import handling
from mdar_gui.solver.search.evaluate.windows import shift_start
from mdar_gui.solver.search.one_meeting.state import MeetingSolution
from mdar_gui.solver.search.state.arrays import ProblemArrays
from mdar_gui.solver.search.state.workspace import Workspace

OVERLAP = 0.55  # The share of unloading and loading that a parcel is taken not to wait for.
_LARGEST_EXPONENT = 300.0  # Two such factors must not overflow.


@inlined
def weigh(data: ProblemArrays, solution: MeetingSolution, work: Workspace, trip: int) -> None:
    status, record = work.status[0], solution.trips[trip]
    length = _length(data, solution, trip) - status.lengths[trip % 2]
    overlap = OVERLAP * handling(data, record.handled)
    record.own = math.exp(min(status.sharpness * length, _LARGEST_EXPONENT))
    record.shared = math.exp(min(status.sharpness * (length - overlap), _LARGEST_EXPONENT))


@inlined
def weight_through(solution: MeetingSolution, work: Workspace, trip: int) -> float:
    """Of all paths through the trip, in seconds of soft makespan."""
    status, record = work.status[0], solution.trips[trip]
    across = work.params[0].handover_weight * record.shared * status.pools[1 - trip % 2]
    return float((record.own * solution.trips[trip ^ 1].own + across) * status.per_weight)


@subkernel
def sum_paths(solution: MeetingSolution, work: Workspace) -> None:
    status = work.status[0]
    own, collecting, delivering, driving = 0.0, 0.0, 0.0, 0
    for truck in range(len(solution.trips) // 2):
        first, second = solution.trips[2 * truck], solution.trips[2 * truck + 1]
        own += first.own * second.own
        collecting += first.shared
        delivering += second.shared
        driving += first.driving + second.driving
    status.pools[0], status.pools[1], status.driving = collecting, delivering, driving
    status.path_sum = own + work.params[0].handover_weight * collecting * delivering


@inlined
def cost_of(solution: MeetingSolution, work: Workspace) -> float:
    status = work.status[0]
    sum_paths(solution, work)
    makespan = status.lengths[0] + status.lengths[1] + math.log(status.path_sum) / status.sharpness
    return float(makespan + work.params[0].driving_weight * status.driving)


@inlined
def note_cost(work: Workspace, cost: float) -> None:
    """Price further changes against the solution whose cost was just worked out."""
    status = work.status[0]
    status.cost, status.per_weight = cost, 1.0 / (status.sharpness * status.path_sum)


@subkernel
def rescale(data: ProblemArrays, solution: MeetingSolution, work: Workspace) -> None:
    """Fit the weights to the day as it now stands."""
    params, lengths = work.params[0], work.status[0].lengths
    lengths[0] = lengths[1] = 0.0
    for trip in range(len(solution.trips)):
        lengths[trip % 2] = max(lengths[trip % 2], _length(data, solution, trip))
    work.status[0].sharpness = params.power / max(lengths[0] + lengths[1], params.least_makespan, 1)
    for trip in range(len(solution.trips)):
        weigh(data, solution, work, trip)
    note_cost(work, cost_of(solution, work))


@inlined
def _length(data: ProblemArrays, solution: MeetingSolution, trip: int) -> int:
    """From the start of the day to the end of unloading, or from loading to home."""
    record = solution.trips[trip]
    start = 0 if trip % 2 else shift_start(data, record.truck)
    return int(start + record.driving + record.service + handling(data, record.handled))
