"""Moves of whole stretches, which string removal would need many lucky steps for.

The stretches move first; their parcels are then linked anew, or reinserted if they cannot be.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.chance import below, uniform
from mdar_gui.solver.search.kernels.insertion import relink
from mdar_gui.solver.search.kernels.layout import NONE, PENDING, Day, Desk, Draft
from mdar_gui.solver.search.kernels.links import take_parcel, unlink
from mdar_gui.solver.search.kernels.ruin import random_stop
from mdar_gui.solver.search.kernels.schedule import time_both_ways
from mdar_gui.solver.search.kernels.strain import weigh_trips
from mdar_gui.solver.search.kernels.stretches import Stretch, crossing_stretches
from mdar_gui.solver.search.kernels.trips import add_stop, has_slots, take_stop

_PROPOSALS = 10
_NEIGHBOURS = 12
_MOST_BROKEN = 8  # Parcels to reinsert, beyond which the move is not worth finishing.


@subkernel
def exchange_stretches(day: Day, draft: Draft, desk: Desk, tolerance: float) -> bool:
    """Make two close stops neighbours, if that adds less than `tolerance` seconds of driving."""
    for _ in range(_PROPOSALS):
        stop = random_stop(day, draft, desk)
        if not day.near.shape[1]:
            return False
        other = int(day.near[stop, below(desk, min(_NEIGHBOURS, day.near.shape[1]))])
        far_apart = uniform(desk) < 0.3
        if far_apart:
            other = random_stop(day, draft, desk)
        one, two = draft.seats[stop], draft.seats[other]
        if one.trip == NONE or two.trip == NONE:
            continue
        if one.trip == two.trip:
            shift = below(desk, 2)
            first, last = min(one.slot, two.slot) + shift, max(one.slot, two.slot) + shift - 1
            moved = _reverse(day, draft, desk, one.trip, first, last, tolerance)
        elif far_apart:
            moved = _swap_rounds(day, draft, desk, stop, other, 3 * tolerance)
        else:
            moved = _cross(day, draft, desk, stop, other, tolerance)
        if moved:
            return relink_pending(day, draft, desk, _MOST_BROKEN)
    return False


@subkernel
def relink_pending(day: Day, draft: Draft, desk: Desk, most_broken: int) -> bool:
    """Link the pending parcels where their stops are; take out those that cannot be."""
    if day.rules[0].timed and not time_both_ways(day, draft, desk):
        return False
    weigh_trips(day, draft, desk)
    whole_parcels = below(desk, 2) == 0
    for i in range(desk.control[0].pending):
        parcel = desk.parcel_list[PENDING, i]
        if draft.seats[2 * parcel].trip != NONE and not relink(day, draft, desk, parcel):
            crowded = day.stops[2 * parcel].crowded
            if whole_parcels or crowded == day.stops[2 * parcel + 1].crowded:
                take_parcel(day, draft, desk, parcel)
                most_broken -= 1
            else:  # Any truck that calls at the depot or shop can serve that end.
                take_stop(day, draft, desk, 2 * parcel + (0 if crowded else 1))
            if most_broken < 0:
                return False
    return True


@inlined
def _reverse(
    day: Day, draft: Draft, desk: Desk, trip: int, first: int, last: int, tolerance: float
) -> bool:
    if last <= first:
        return False
    extra = _driving_with(day, draft, trip, first, last, trip, last, first - last - 1)
    if extra >= tolerance:
        return False
    count = _lift(day, draft, desk, trip, last, first - last - 1, 0)
    _lay(day, draft, desk, trip, first, 0, count)
    return True


@inlined
def _cross(day: Day, draft: Draft, desk: Desk, stop: int, other: int, tolerance: float) -> bool:
    """Swap what follows `stop`, or precedes it, for a stretch that starts or ends at `other`."""
    seat, other_seat = draft.seats[stop], draft.seats[other]
    one = Stretch(seat.trip, 1, draft.trips[seat.trip].stops)
    two = Stretch(other_seat.trip, 1, draft.trips[other_seat.trip].stops)
    one, two, turn = crossing_stretches(desk, one, seat.slot, two, other_seat.slot)
    return _swap(day, draft, desk, one, two, turn, tolerance)


@inlined
def _swap_rounds(
    day: Day, draft: Draft, desk: Desk, stop: int, other: int, tolerance: float
) -> bool:
    """Let two trucks swap the rest of their trips, from where each last began to pick up."""
    one, two = _rest_from_round(draft, stop), _rest_from_round(draft, other)
    return _swap(day, draft, desk, one, two, 1, tolerance)


@inlined
def _rest_from_round(draft: Draft, stop: int) -> Stretch:
    trip, first = draft.seats[stop].trip, draft.seats[stop].slot
    while first > 1 and draft.slots[trip, first].stop % 2:
        first -= 1
    while first > 1 and not draft.slots[trip, first - 1].stop % 2:
        first -= 1
    return Stretch(trip, first, draft.trips[trip].stops + 1 - first)


@subkernel
def _swap(
    day: Day, draft: Draft, desk: Desk, one: Stretch, two: Stretch, turn: int, tolerance: float
) -> bool:
    """Put each stretch in the other's place; backward if `turn` is -1."""
    last_one, last_two = one.first + one.size - 1, two.first + two.size - 1
    from_one, from_two = (one.first, two.first) if turn > 0 else (last_one, last_two)
    signed_one, signed_two = turn * one.size, turn * two.size
    extra = _driving_with(day, draft, one.trip, one.first, last_one, two.trip, from_two, signed_two)
    extra += _driving_with(
        day, draft, two.trip, two.first, last_two, one.trip, from_one, signed_one
    )
    gain = two.size - one.size
    fits = has_slots(draft, one.trip, gain) and has_slots(draft, two.trip, -gain)
    if extra >= tolerance or not fits:
        return False
    _lift(day, draft, desk, one.trip, from_one, signed_one, 0)
    _lift(day, draft, desk, two.trip, from_two, signed_two, one.size)
    _lay(day, draft, desk, two.trip, two.first, 0, one.size)
    _lay(day, draft, desk, one.trip, one.first, one.size, two.size)
    desk.labels[one.trip].ruined = desk.labels[two.trip].ruined = True
    return True


@subkernel
def _driving_with(
    day: Day, draft: Draft, trip: int, first: int, last: int, source: int, start: int, count: int
) -> int:
    """The extra driving if slots `first` to `last` gave way to `count` slots of `source`.

    These are read from `start`, backward if `count` is negative.
    """
    extra, place = 0, draft.slots[trip, first - 1].place
    for gap in range(first - 1, last + 1):
        extra -= draft.slots[trip, gap].drive
    for i in range(abs(count)):
        ahead = draft.slots[source, start + (i if count > 0 else -i)].place
        extra += day.drive[place, ahead]
        place = ahead
    return int(extra + day.drive[place, draft.slots[trip, last + 1].place])


@subkernel
def _lift(
    day: Day, draft: Draft, desk: Desk, trip: int, start: int, count: int, offset: int
) -> int:
    """Move `count` stops from `start`, backward if negative, to the stop list at `offset`."""
    for i in range(abs(count)):
        desk.stop_list[offset + i] = draft.slots[trip, start + (i if count > 0 else -i)].stop
        unlink(day, draft, desk, desk.stop_list[offset + i] // 2)
    for i in range(abs(count)):
        take_stop(day, draft, desk, desk.stop_list[offset + (count - 1 - i if count > 0 else i)])
    return abs(count)


@subkernel
def _lay(
    day: Day, draft: Draft, desk: Desk, trip: int, first: int, offset: int, count: int
) -> None:
    for i in range(count):
        add_stop(day, draft, desk, desk.stop_list[offset + i], trip, first - 1 + i)
