"""The search's inner loop: make a move, then keep it or undo it."""

import math

from mdar_gui.compiled import inlined, kernel, subkernel
from mdar_gui.solver.search.evaluate.objective import (
    absence_of,
    allowance_for_service,
    cost_of,
    is_better,
    rank_of,
    rescale,
)
from mdar_gui.solver.search.evaluate.schedule import (
    time_trips,
    time_with_best_unloading,
    update_slack,
)
from mdar_gui.solver.search.evaluate.soft_makespan import weigh_trips
from mdar_gui.solver.search.moves.breaks import take_late_parcels
from mdar_gui.solver.search.moves.hub_visits import drop_unused_visits
from mdar_gui.solver.search.moves.links import take_parcel
from mdar_gui.solver.search.moves.neighbourhood import random_move, spare_a_handover
from mdar_gui.solver.search.moves.recreate import insert
from mdar_gui.solver.search.moves.trips import measure_trip, sort_trips
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Solution
from mdar_gui.solver.search.state.intrinsics import by_reference
from mdar_gui.solver.search.state.journal import add_pending, copy_all, copy_touched
from mdar_gui.solver.search.state.rng import uniform
from mdar_gui.solver.search.state.trips import ends_in_vain, used_trips
from mdar_gui.solver.search.state.workspace import Workspace

# What `advance` does. One entry point keeps the shared subkernels from being compiled for each.
MEASURE, BUILD, ANNEAL, SPARE_HANDOVERS, EMPTY_TRUCK = range(5)


@kernel
def advance(
    data: ProblemArrays,
    solutions: tuple[Solution, Solution, Solution],
    work: Workspace,
    task: int,
    first: int,
    last: int,
) -> None:
    """Take steps `first` to `last - 1` of a task.

    `solutions` are the one to change, the last accepted one, which it equals between steps, and
    the best. MEASURE works out totals and times from the slots, BUILD inserts the parcels that are
    listed in the scratch space, ANNEAL makes random moves, and SPARE_HANDOVERS tries each parcel
    with fewer of them. EMPTY_TRUCK leaves out all that truck `first` carries.
    """
    shared, own = by_reference(data), by_reference(work)
    current, accepted = by_reference(solutions[0]), by_reference(solutions[1])
    if task == MEASURE:
        _measure(shared, current, own)
    elif task == BUILD:
        _build(shared, current, own, first, last)
    elif task == EMPTY_TRUCK:
        _empty_truck(shared, current, own, first)
    else:
        _improve(shared, current, accepted, by_reference(solutions[2]), own, task, (first, last))
    copy_touched(shared, current, accepted, own)


@subkernel
def _measure(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    for trip in used_trips(solution):
        measure_trip(data, solution, work, trip)
    time_trips(data, solution, work)


@subkernel
def _build(data: ProblemArrays, solution: Solution, work: Workspace, first: int, last: int) -> None:
    take_late_parcels(data, solution, work, len(data.parcels))
    _refresh(data, solution, work)
    work.status[0].to_spend, work.status[0].waives_fixed = math.inf, False
    for parcel in work.stop_scratch[first:last]:
        if not solution.journeys[parcel].linked:
            add_pending(work, parcel)
            work.status[0].drift = NEVER  # Nothing is undone here, so each insertion is checked.
            insert(data, solution, work, parcel)
            weigh_trips(data, solution, work)


@subkernel
def _empty_truck(data: ProblemArrays, solution: Solution, work: Workspace, truck: int) -> None:
    for parcel in range(len(data.parcels)):
        journey = solution.journeys[parcel]
        trip = solution.positions[data.parcels[parcel].pickup].trip
        carries = journey.linked and solution.trips[trip].truck == truck
        for i in range(journey.handovers):
            carries = carries or solution.trips[journey.takers[i]].truck == truck
        if carries:
            take_parcel(data, solution, work, parcel)
    drop_unused_visits(data, solution, work)
    take_late_parcels(data, solution, work, len(data.parcels))


@subkernel
def _improve(
    data: ProblemArrays,
    solution: Solution,
    accepted: Solution,
    best: Solution,
    work: Workspace,
    task: int,
    steps: tuple[int, int],
) -> None:
    params, status, totals = work.params[0], work.status[0], solution.totals[0]
    if _refresh(data, solution, work):
        _note_if_best(data, solution, best, work)
    copy_touched(data, solution, accepted, work)
    for step in range(*steps):
        if params.absence_step and totals.unplanned <= params.enough_left_out:
            return
        status.threshold = status.cost - params.temperature * math.log(1.0 - uniform(work.rng))
        absence = absence_of(data, solution, work, params.absence_step)
        left_out = totals.lost_priority, totals.unplanned, absence
        if task == ANNEAL:
            moved = random_move(data, solution, work)
        else:
            moved = spare_a_handover(data, solution, work, step)
        if moved and _accept(data, solution, work, left_out):
            if _times_each_move(data, work):
                _note_if_best(data, solution, best, work)
            copy_touched(data, solution, accepted, work)
        elif status.touched_trips or status.touched_parcels:
            copy_touched(data, accepted, solution, work)


@subkernel
def _refresh(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Time, order and cost the solution from scratch. Returns whether all is in time."""
    update_slack(data, solution, work)
    in_time = time_with_best_unloading(data, solution, work)
    sort_trips(solution, work, 0.0)
    update_slack(data, solution, work)
    rescale(data, solution, work)
    return in_time


@subkernel
def _accept(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    left_out: tuple[int, int, float],
) -> bool:
    """Keep a solution that is in time, and costs less than the threshold or delivers more."""
    params, status = work.params[0], work.status[0]
    if not params.keep_visits and not drop_unused_visits(data, solution, work):
        return False
    threshold = status.threshold + allowance_for_service(data, solution, work, left_out)
    delivers_more = threshold == math.inf
    cost = cost_of(data, solution, work)
    if not cost < threshold:
        return False
    if _times_each_move(data, work):
        if not time_with_best_unloading(data, solution, work):
            return False
        if data.rules[0].has_duty:
            update_slack(data, solution, work)
        cost = cost_of(data, solution, work) if data.rules[0].has_clock else cost  # With waiting.
        if not cost < threshold or (status.makespan > params.max_makespan and not delivers_more):
            return False
        sort_trips(solution, work, 0.0)
    status.cost, status.reference = cost, status.path_sum or status.reference
    return True


@inlined
def _times_each_move(data: ProblemArrays, work: Workspace) -> bool:
    return bool(work.params[0].track_best or data.rules[0].has_clock)


@subkernel
def _note_if_best(data: ProblemArrays, solution: Solution, best: Solution, work: Workspace) -> None:
    rank = rank_of(data, solution, work)
    if not is_better(rank, work.best_rank):
        return
    for trip in used_trips(solution):
        if ends_in_vain(solution, trip):  # A plan cannot show such a visit.
            return
    for i in range(len(rank)):
        work.best_rank[i] = rank[i]
    copy_all(data, solution, best)
    if work.params[0].max_makespan < NEVER:
        work.params[0].max_makespan = work.status[0].makespan
