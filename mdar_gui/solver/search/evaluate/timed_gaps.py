"""Find the best gap within one trip, where windows or the end of a shift may bind.

Waiting absorbs detours and windows add waiting, so each search also returns the *push*: how much
later the trip would end. The detour is NEVER if nothing fits.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.load import has_room
from mdar_gui.solver.search.evaluate.schedule import time_slots
from mdar_gui.solver.search.evaluate.travel import travel, travel_to
from mdar_gui.solver.search.evaluate.windows import departure, latest_start
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import uniform
from mdar_gui.solver.search.state.workspace import Workspace

_DETOUR_SHARE = 0.5  # A detour that waiting absorbs still uses up slack that others could have.
_BLINK_RATE = 0.01


@inlined
def counted_seconds(added: int, push: int) -> float:
    """How much longer a trip counts as, for `added` seconds of work that end it `push` later."""
    return max(float(push), _DETOUR_SHARE * (added + push))


@inlined
def most_driving(price: float, per_counted_second: float, per_driven_second: float) -> float:
    """The detour from which no offer can be cheaper than `price`."""
    return min(price / (per_driven_second + _DETOUR_SHARE * per_counted_second), NEVER / 2)


@subkernel
def timed_gap_for_stop(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    stop: int,
    trip: int,
    gaps: tuple[int, int],
    delay: int,
) -> tuple[int, int, int]:
    """The detour, gap and push, among `gaps` as for `gap_for_stop`.

    Going forward, the truck may begin the first of them `delay` seconds late.
    """
    time_slots(data, solution, work, trip)
    place, slots = data.stops[stop].place, solution.slots[trip]
    least, best = float(NEVER), (NEVER, NONE, 0)
    (gap, last), step = gaps, 1 if gaps[0] <= gaps[1] else -1
    time = work.slot_times[trip, gap].depart + delay
    while True:
        here, ahead = slots[gap], slots[gap + 1]
        inward, outward = travel_to(data, place, here.place), travel(data, place, ahead.place)
        push = _push(solution, work, trip, gap, departure(data, stop, time + inward) + outward)
        extra = inward + outward - here.drive
        score = counted_seconds(extra, push) + extra
        if push < NEVER and score < least and (best[1] == NONE or not _blinks(work)):
            least, best = score, (extra, gap, push)
        if gap == last:
            return best
        gap += step
        if delay:
            time = departure(data, int(ahead.stop), time + here.drive)
        else:
            time = work.slot_times[trip, gap].depart


@subkernel
def timed_gaps_for_pair(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, trip: int, limit: float
) -> tuple[int, int, int, int]:
    """The detour, both gaps and the push. Detours of `limit` or more are passed over.

    Tries each gap for the pickup, and drives on from it while the parcel fits and is in time.
    """
    time_slots(data, solution, work, trip)
    pickup, delivery = data.parcels[parcel].pickup, data.parcels[parcel].delivery
    source, target = data.stops[pickup].place, data.stops[delivery].place
    slots, last = solution.slots[trip], solution.trips[trip].stops
    due = latest_start(data, delivery)
    _note_least_detours(data, solution, work, delivery, trip)
    least, best = float(NEVER), (NEVER, NONE, NONE, 0)
    for first in range(last + 1):
        inward = travel_to(data, source, slots[first].place)
        outward = travel(data, source, slots[first + 1].place)
        opened = inward + outward - slots[first].drive
        if opened >= limit:
            continue
        time = departure(data, pickup, work.slot_times[trip, first].depart + inward)
        place, gap = source, first
        while time <= due and has_room(data, solution, parcel, trip, gap):
            ahead, onward = slots[gap + 1], outward if gap == first else int(slots[gap].drive)
            there, back = travel_to(data, target, place), travel(data, target, ahead.place)
            extra = opened + there + back - onward
            if extra < limit:
                arrival = departure(data, delivery, time + there) + back
                push = _push(solution, work, trip, gap, arrival)
                score = counted_seconds(extra, push) + extra
                if push < NEVER and score < least and (best[1] == NONE or not _blinks(work)):
                    least, best = score, (extra, first, gap, push)
                    limit = min(limit, most_driving(score, 1.0, 1.0))
            is_late = time + onward > work.slot_times[trip, gap + 1].latest
            if gap == last or is_late or opened + work.scratch[gap + 1] >= limit:
                break
            time = departure(data, int(ahead.stop), time + onward)
            place, gap = ahead.place, gap + 1
    return best


@inlined
def _push(solution: Solution, work: Workspace, trip: int, gap: int, arrival: int) -> int:
    """The push when the slot after `gap` is reached at `arrival`; NEVER if that is too late."""
    ahead = work.slot_times[trip, gap + 1]
    if arrival > ahead.latest:
        return NEVER
    planned = work.slot_times[trip, gap].depart + solution.slots[trip, gap].drive
    return int(max(0, arrival - planned - ahead.wait_ahead))


@inlined
def _blinks(work: Workspace) -> bool:
    return bool(work.params[0].temperature and uniform(work.rng) < _BLINK_RATE)


@inlined
def _note_least_detours(
    data: ProblemArrays, solution: Solution, work: Workspace, stop: int, trip: int
) -> None:
    """For each gap, the least detour at which it or a later one could take the stop in time."""
    place, slots, least = data.stops[stop].place, solution.slots[trip], NEVER
    for gap in range(solution.trips[trip].stops, 0, -1):
        inward = travel_to(data, place, slots[gap].place)
        outward = travel(data, place, slots[gap + 1].place)
        if inward + outward - slots[gap].drive < least:
            leaves = departure(data, stop, work.slot_times[trip, gap].depart + inward)
            if leaves + outward <= work.slot_times[trip, gap + 1].latest:
                least = inward + outward - slots[gap].drive
        work.scratch[gap] = least
