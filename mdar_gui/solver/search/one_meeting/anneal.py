"""The inner loop for two halves: make a move, then keep it or undo it."""

import math

from mdar_gui.compiled import inlined, kernel, subkernel
from mdar_gui.solver.search.evaluate.travel import Stretch
from mdar_gui.solver.search.moves.slots import update_drive
from mdar_gui.solver.search.one_meeting.moves import exchange_stretches, random_stop, ruin_near
from mdar_gui.solver.search.one_meeting.recreate import insert, recreate, sort_pending
from mdar_gui.solver.search.one_meeting.soft_makespan import cost_of, note_cost, rescale
from mdar_gui.solver.search.one_meeting.state import MeetingSolution
from mdar_gui.solver.search.one_meeting.trips import (
    copy_touched,
    fill_stretch,
    is_guest,
    slot_of,
    take_stops,
)
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays
from mdar_gui.solver.search.state.intrinsics import by_reference
from mdar_gui.solver.search.state.rng import uniform
from mdar_gui.solver.search.state.workspace import Workspace

FILL, INSERT, ANNEAL = range(3)
_BARRING = 0.25  # How often a stop must change trucks, so that others may follow it.


@kernel
def advance(
    data: ProblemArrays,
    solutions: tuple[MeetingSolution, MeetingSolution],
    work: Workspace,
    task: int,
    count: int,
) -> None:
    """Do a task. The solution to change and the last accepted one are equal before and after.

    FILL gives the empty trips the stops in the scratch space, as many for each as its key says.
    INSERT puts in the first `count`. Both skip what does not fit. ANNEAL makes `count` moves.
    """
    current, accepted = by_reference(solutions[0]), by_reference(solutions[1])
    _advance(by_reference(data), current, accepted, by_reference(work), task, count)


@subkernel
def _advance(
    data: ProblemArrays,
    solution: MeetingSolution,
    accepted: MeetingSolution,
    work: Workspace,
    task: int,
    count: int,
) -> None:
    status, offset = work.status[0], 0
    status.barred = NONE
    for trip in range(len(solution.trips) if task == FILL else 0):
        record = solution.trips[trip]
        record.driving = update_drive(data, record.truck, solution.slots[trip], 0)
        accepted.slots[trip, 0] = solution.slots[trip, 0]
        fill_stretch(data, solution, work, Stretch(trip, 1, work.keys[trip]), offset, 1)
        offset += work.keys[trip]
    for i in range(count if task == INSERT else 0):
        if i % 16 == 0:
            rescale(data, solution, work)
        insert(data, solution, work, work.stop_scratch[i])
    copy_touched(solution, accepted, work)
    rescale(data, solution, work)
    for trip in range(len(solution.trips)):
        accepted.trips[trip] = solution.trips[trip]
    for _ in range(count if task == ANNEAL else 0):
        if not _move(data, solution, work):
            continue
        cost = cost_of(solution, work) if recreate(data, solution, work) else math.inf
        if cost < status.cost - work.params[0].temperature * math.log(1.0 - uniform(work.rng)):
            note_cost(work, cost)
            copy_touched(solution, accepted, work)
        else:
            copy_touched(accepted, solution, work)


@inlined
def _move(data: ProblemArrays, solution: MeetingSolution, work: Workspace) -> bool:
    """Returns whether anything changed. Stops may then be pending."""
    status, seed, barred = work.status[0], NONE, NONE
    if uniform(work.rng) < work.params[0].exchange_share:
        if not exchange_stretches(data, solution, work):
            return False
    else:
        seed = random_stop(solution, work)
        if seed == NONE:
            return False
        barred = solution.trip_of[seed] if uniform(work.rng) < _BARRING else NONE
        ruin_near(data, solution, work, seed)
    sort_pending(data, solution, work)
    for i in range(status.pending if barred != NONE else 0):
        if work.pending[i] == seed:
            work.pending[i], work.pending[0], status.barred = work.pending[0], seed, barred
    for stop in work.pending[: status.pending]:  # A guest follows its other end, so goes last.
        guest = data.stops[stop].partner
        trip = solution.trip_of[guest]
        if trip != NONE and is_guest(data, guest, trip):
            take_stops(data, solution, work, Stretch(trip, slot_of(solution, guest), 1))
    return True
