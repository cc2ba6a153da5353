"""String removal and exchanges within one half. Each move leaves stops pending."""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.travel import Stretch, driving_to_swap
from mdar_gui.solver.search.moves.slots import crossing_stretches, same_place, split_string
from mdar_gui.solver.search.one_meeting.soft_makespan import weight_through
from mdar_gui.solver.search.one_meeting.state import MeetingSolution
from mdar_gui.solver.search.one_meeting.trips import fill_stretch, slot_of, take_stops
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.workspace import Workspace

_TOURNAMENT_RATE, _RIVALS = 0.6, 4
_WHOLE_CALLS, _SPLIT_RATE = 0.3, 0.5
_PROPOSALS, _NEIGHBOURS, _FAR_APART = 8, 24, 0.08
_TOLERANCE = 0.6  # The extra driving, in mean legs, at which an exchange is still worth pricing.


@subkernel
def random_stop(solution: MeetingSolution, work: Workspace) -> int:
    """A stop that is in a trip, most often in one of the longest; or NONE."""
    trip = solution.trip_of[below(work.rng, len(solution.trip_of))]
    if trip == NONE:
        return NONE
    for _ in range(_RIVALS if uniform(work.rng) < _TOURNAMENT_RATE else 0):
        rival = below(work.rng, len(solution.trips))
        heavier = weight_through(solution, work, rival) > weight_through(solution, work, trip)
        if heavier and solution.trips[rival].stops:
            trip = rival
    return int(solution.slots[trip, 1 + below(work.rng, solution.trips[trip].stops)].stop)


@subkernel
def ruin_near(data: ProblemArrays, solution: MeetingSolution, work: Workspace, seed: int) -> None:
    """Take strings out of the trips that pass near the stop `seed` in its half."""
    params, half = work.params[0], solution.trip_of[seed] & 1
    strings = 1 + below(work.rng, params.most_strings)
    for rank in range(-1, data.neighbours.shape[1]):
        stop = seed if rank < 0 else int(data.neighbours[seed, rank])
        trip = solution.trip_of[stop]
        if trip == NONE or trip & 1 != half or work.labels[trip].touched:
            continue
        stops, slot = solution.trips[trip].stops, slot_of(solution, stop)
        if data.stops[stop].crowded and uniform(work.rng) < _WHOLE_CALLS:
            (first, ahead), spared, behind = same_place(solution.slots[trip], stops, slot), 0, 0
        else:
            first, ahead, spared, behind = split_string(
                work.rng, stops, slot, params.longest_string, _SPLIT_RATE, NEVER
            )
        take_stops(data, solution, work, Stretch(trip, first, ahead))
        if behind:
            take_stops(data, solution, work, Stretch(trip, first + spared, behind))
        strings -= 1
        if not strings:
            return


@subkernel
def exchange_stretches(data: ProblemArrays, solution: MeetingSolution, work: Workspace) -> bool:
    """Make two close stops neighbours, or swap two whole trips. Returns whether it did."""
    leg = work.status[0].driving / len(data.stops)
    neighbours = min(_NEIGHBOURS, data.neighbours.shape[1])
    for _ in range(_PROPOSALS if neighbours else 0):
        stop, far_apart = random_stop(solution, work), uniform(work.rng) < _FAR_APART
        if stop == NONE:
            continue
        other = int(data.neighbours[stop, below(work.rng, neighbours)])
        if far_apart:
            other = below(work.rng, len(data.stops))
        trip, other_trip = solution.trip_of[stop], solution.trip_of[other]
        if other_trip == NONE or (trip ^ other_trip) & 1:
            continue
        one = Stretch(trip, 1, solution.trips[trip].stops)
        two = Stretch(other_trip, 1, solution.trips[other_trip].stops)
        at, to = slot_of(solution, stop), slot_of(solution, other)
        if trip == other_trip:
            one = two = Stretch(trip, min(at, to) + below(work.rng, 2), abs(at - to))
            turn = -1
        elif far_apart:
            turn = 1 - 2 * below(work.rng, 2)
        else:
            one, two, turn = crossing_stretches(work.rng, one, at, two, to)
        tolerance = -_TOLERANCE * leg * math.log(1.0 - uniform(work.rng))
        if driving_to_swap(data, solution.trips, solution.slots, one, two, turn) <= tolerance:
            _swap(data, solution, work, one, two, turn)
            return True
    return False


@inlined
def _swap(
    data: ProblemArrays,
    solution: MeetingSolution,
    work: Workspace,
    one: Stretch,
    two: Stretch,
    turn: int,
) -> None:
    """Put each stretch in the other's place, backward if `turn` is -1. They may be the same."""
    status, apart = work.status[0], one.trip != two.trip
    take_stops(data, solution, work, one)
    if apart:
        take_stops(data, solution, work, two)
    for i in range(status.pending):
        work.stop_scratch[i] = work.pending[i]
    status.pending = 0
    fill_stretch(data, solution, work, Stretch(two.trip, two.first, one.size), 0, turn)
    if apart:
        fill_stretch(data, solution, work, Stretch(one.trip, one.first, two.size), one.size, turn)
