"""2-opt, 2-opt* and CROSS exchange, which string removal would need many lucky steps for.

The stretches move first; their parcels are then linked anew, or reinserted if they cannot be.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.schedule import update_slack
from mdar_gui.solver.search.evaluate.soft_makespan import weigh_trips
from mdar_gui.solver.search.evaluate.travel import Stretch, driving_to_swap
from mdar_gui.solver.search.moves.breaks import take_late_parcels
from mdar_gui.solver.search.moves.links import take_parcel, unlink
from mdar_gui.solver.search.moves.recreate import relink
from mdar_gui.solver.search.moves.ruin import random_stop
from mdar_gui.solver.search.moves.slots import crossing_stretches
from mdar_gui.solver.search.moves.trips import add_stop, take_stop
from mdar_gui.solver.search.state.arrays import DELIVERY, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.trips import has_slots
from mdar_gui.solver.search.state.workspace import Workspace

_PROPOSALS = 10
_NEIGHBOURS = 12
_MOST_BROKEN = 8  # Parcels to reinsert, beyond which the move is not worth finishing.


@subkernel
def exchange_stretches(
    data: ProblemArrays, solution: Solution, work: Workspace, tolerance: float
) -> bool:
    """Make two close stops neighbours, if that adds less than `tolerance` seconds of driving."""
    neighbours = min(_NEIGHBOURS, data.neighbours.shape[1])
    for _ in range(_PROPOSALS if neighbours else 0):
        stop, far_apart = random_stop(data, solution, work), uniform(work.rng) < 0.3
        other = int(data.neighbours[stop, below(work.rng, neighbours)])
        if far_apart:
            other = random_stop(data, solution, work)
        at, to, most = solution.positions[stop], solution.positions[other], tolerance
        if at.trip == NONE or to.trip == NONE:
            continue
        if at.trip == to.trip:
            first = min(at.slot, to.slot) + below(work.rng, 2)
            one = two = Stretch(at.trip, first, abs(at.slot - to.slot))
            turn = -1
        elif far_apart:
            one = _rest_from_pickups(data, solution, stop)
            two, turn, most = _rest_from_pickups(data, solution, other), 1, 3 * tolerance
        else:
            one = Stretch(at.trip, 1, solution.trips[at.trip].stops)
            two = Stretch(to.trip, 1, solution.trips[to.trip].stops)
            one, two, turn = crossing_stretches(work.rng, one, at.slot, two, to.slot)
        gain = two.size - one.size
        fits = has_slots(solution, one.trip, gain) and has_slots(solution, two.trip, -gain)
        if fits and driving_to_swap(data, solution.trips, solution.slots, one, two, turn) < most:
            _swap(data, solution, work, one, two, turn)
            return relink_pending(data, solution, work, _MOST_BROKEN)
    return False


@subkernel
def swap_trucks(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Let two trucks that hand nothing over, of which one may be idle, swap their days."""
    first, second = below(work.rng, len(data.trucks)), below(work.rng, len(data.trucks))
    one, two = solution.trips[first], solution.trips[second]
    if first == second or one.after != NONE or two.after != NONE or not one.stops:
        return False
    _swap(data, solution, work, Stretch(first, 1, one.stops), Stretch(second, 1, two.stops), 1)
    if not take_late_parcels(data, solution, work, _MOST_BROKEN):
        return False
    return relink_pending(data, solution, work, _MOST_BROKEN)


@subkernel
def relink_pending(
    data: ProblemArrays, solution: Solution, work: Workspace, most_broken: int
) -> bool:
    """Link the pending parcels where their stops are; take out those that cannot be."""
    if not update_slack(data, solution, work):
        return False
    weigh_trips(data, solution, work)
    whole_parcels = below(work.rng, 2) == 0
    for parcel in work.pending[: work.status[0].pending]:
        ends = data.parcels[parcel]
        if solution.positions[ends.pickup].trip == NONE or relink(data, solution, work, parcel):
            continue
        crowded = data.stops[ends.pickup].crowded
        if whole_parcels or crowded == data.stops[ends.delivery].crowded:
            take_parcel(data, solution, work, parcel)
            most_broken -= 1
        else:  # Any truck that calls at the depot or shop can serve that end.
            take_stop(data, solution, work, ends.pickup if crowded else ends.delivery)
        if most_broken < 0:
            return False
    return True


@inlined
def _rest_from_pickups(data: ProblemArrays, solution: Solution, stop: int) -> Stretch:
    """The rest of the stop's trip, from where the truck last began to pick up."""
    trip, first = solution.positions[stop].trip, solution.positions[stop].slot
    while first > 1 and data.stops[solution.slots[trip, first].stop].kind == DELIVERY:
        first -= 1
    while first > 1 and data.stops[solution.slots[trip, first - 1].stop].kind != DELIVERY:
        first -= 1
    return Stretch(trip, first, solution.trips[trip].stops + 1 - first)


@inlined
def _swap(
    data: ProblemArrays, solution: Solution, work: Workspace, one: Stretch, two: Stretch, turn: int
) -> None:
    """Put each stretch in the other's place, backward if `turn` is -1. They may be the same."""
    _take_stretch(data, solution, work, one, turn, 0)
    if one.trip != two.trip:
        _take_stretch(data, solution, work, two, turn, one.size)
        for i in range(two.size):
            stop = work.stop_scratch[one.size + i]
            add_stop(data, solution, work, stop, one.trip, one.first - 1 + i)
        work.labels[one.trip].ruined = work.labels[two.trip].ruined = True
    for i in range(one.size):
        add_stop(data, solution, work, work.stop_scratch[i], two.trip, two.first - 1 + i)


@subkernel
def _take_stretch(
    data: ProblemArrays, solution: Solution, work: Workspace, part: Stretch, turn: int, offset: int
) -> None:
    """Move the stops to the scratch space from `offset` on, backward if `turn` is -1."""
    for i in range(part.size):
        stop = solution.slots[part.trip, part.first + (i if turn > 0 else part.size - 1 - i)].stop
        work.stop_scratch[offset + i] = stop
        unlink(data, solution, work, data.stops[stop].parcel)
    for slot in range(part.first + part.size - 1, part.first - 1, -1):
        take_stop(data, solution, work, int(solution.slots[part.trip, slot].stop))
