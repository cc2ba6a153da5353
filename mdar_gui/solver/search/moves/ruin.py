"""Ruin: take strings of stops out of the trips that pass near one stop.

After Christiaens and Vanden Berghe's slack induction by string removals.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.soft_makespan import weight_through
from mdar_gui.solver.search.moves.links import unlink
from mdar_gui.solver.search.moves.slots import same_place, split_string
from mdar_gui.solver.search.moves.trips import take_stop
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.journal import add_retry
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.workspace import Workspace

_RETRIES = 4  # Left-out parcels that each move tries to fit in.
_NEARBY_RETRIES = 12
_SPLIT_RATE, _MOST_SPARED = 0.3, 10


@subkernel
def random_stop(data: ProblemArrays, solution: Solution, work: Workspace) -> int:
    """Any stop; of two, now and then the one whose trip is nearer to the longest path."""
    stop = _any_stop(data, work)
    if uniform(work.rng) < 0.2:
        other = _any_stop(data, work)
        if _weight_at(solution, work, other) > _weight_at(solution, work, stop):
            return other
    return stop


@subkernel
def ruin_near(
    data: ProblemArrays, solution: Solution, work: Workspace, seed: int, strings: int
) -> None:
    """Take up to `strings` strings from the trips around the stop `seed`."""
    # A parcel that changes trucks can move one end and keep the other.
    one_end = uniform(work.rng) < 0.8
    handed_over = solution.journeys[data.stops[seed].parcel].handovers > 0
    one_kind = one_end and handed_over and uniform(work.rng) < 0.7
    revisits = uniform(work.rng) < 0.3  # A long trip passes the same streets several times.
    for rank in range(-1, data.neighbours.shape[1]):
        stop = seed if rank < 0 else int(data.neighbours[seed, rank])
        trip = solution.positions[stop].trip
        if trip == NONE and work.status[0].pending < _RETRIES + _NEARBY_RETRIES:
            add_retry(work, data.stops[stop].parcel)
        if trip == NONE or (one_kind and data.stops[stop].kind != data.stops[seed].kind):
            continue
        if revisits or not work.labels[trip].ruined:
            take_string(data, solution, work, trip, solution.positions[stop].slot, one_end)
            strings -= 1
            if strings <= 0:
                return


@subkernel
def take_string(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, slot: int, one_end: bool
) -> None:
    """Take a string of stops around `slot`, sometimes sparing a stretch inside it."""
    work.labels[trip].ruined = True
    stops, longest = solution.trips[trip].stops, work.params[0].longest_string
    if not stops:
        return
    first, ahead, spared, behind = split_string(
        work.rng, stops, slot, longest, _SPLIT_RATE, _MOST_SPARED
    )
    for i in range(ahead + behind):
        work.stop_scratch[i] = solution.slots[trip, first + i + (spared if i >= ahead else 0)].stop
    for stop in work.stop_scratch[: ahead + behind]:
        handed_over = solution.journeys[data.stops[stop].parcel].handovers > 0
        _take(data, solution, work, stop, one_end and (handed_over or uniform(work.rng) < 0.1))


@subkernel
def take_call(data: ProblemArrays, solution: Solution, work: Workspace, stop: int) -> None:
    """Take all that a truck does in one call at a depot or shop, so that it need not go there."""
    trip, slot = solution.positions[stop].trip, solution.positions[stop].slot
    work.labels[trip].ruined = True
    first, count = same_place(solution.slots[trip], solution.trips[trip].stops, slot)
    for i in range(count):
        work.stop_scratch[i] = solution.slots[trip, first + i].stop
    for other in work.stop_scratch[:count][::-1]:
        handed_over = solution.journeys[data.stops[other].parcel].handovers > 0
        _take(data, solution, work, other, handed_over)


@subkernel
def retry_left_out(solution: Solution, work: Workspace) -> int:
    """Queue a few parcels that are left out. Returns one of them, or NONE."""
    parcels = len(solution.journeys)
    chosen, wanted, unseen = NONE, _RETRIES, solution.totals[0].unplanned
    offset = below(work.rng, parcels) if unseen else 0
    for i in range(parcels):
        if not unseen:
            break
        parcel = (offset + i) % parcels
        if not solution.journeys[parcel].linked:
            if below(work.rng, unseen) < wanted:
                add_retry(work, parcel)
                chosen, wanted = parcel, wanted - 1
            unseen -= 1
    return chosen


@inlined
def _take(
    data: ProblemArrays, solution: Solution, work: Workspace, stop: int, keeps_partner: bool
) -> None:
    unlink(data, solution, work, data.stops[stop].parcel)
    take_stop(data, solution, work, stop)
    if not keeps_partner:
        take_stop(data, solution, work, data.stops[stop].partner)


@inlined
def _any_stop(data: ProblemArrays, work: Workspace) -> int:
    stop = below(work.rng, len(data.stops))
    record = data.stops[stop]
    return int(record.partner) if record.crowded and uniform(work.rng) < 0.8 else stop


@inlined
def _weight_at(solution: Solution, work: Workspace, stop: int) -> float:
    trip = solution.positions[stop].trip
    return 0.0 if trip == NONE else weight_through(work, trip)
