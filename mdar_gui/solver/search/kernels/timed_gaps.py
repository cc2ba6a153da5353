"""Find the best gap for a stop within one trip, on days with windows or shifts.

Waiting absorbs detours and windows add waiting, so each search also returns the *push*: how much
later the trip would end.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.chance import uniform
from mdar_gui.solver.search.kernels.layout import NEVER, NONE, Day, Desk, Draft
from mdar_gui.solver.search.kernels.links import has_room
from mdar_gui.solver.search.kernels.schedule import service_start

_DETOUR_SHARE = 0.5  # A detour that waiting absorbs still uses up slack that others could have.
_BLINK = 0.01  # How often a gap is overlooked, as in `gaps`.


@inlined
def felt_seconds(work: float, push: int) -> float:
    """How much longer a trip counts as, for `work` more seconds that end it `push` later."""
    return max(float(push), _DETOUR_SHARE * (work + push))


@inlined
def push_from(draft: Draft, desk: Desk, trip: int, gap: int, arrival: int) -> int:
    """The push when the slot after `gap` is reached at `arrival`; NEVER if that is too late."""
    ahead = desk.slot_clocks[trip, gap + 1]
    if arrival > ahead.latest:
        return NEVER
    planned = desk.slot_clocks[trip, gap].depart + draft.slots[trip, gap].drive
    return int(max(0, arrival - planned - ahead.wait_ahead))


@inlined
def _leave(day: Day, stop: int, arrival: int) -> int:
    return int(service_start(day, stop, arrival) + day.stops[stop].service)


@subkernel
def timed_gap_for_stop(
    day: Day, draft: Draft, desk: Desk, stop: int, trip: int, first: int, step: int, delay: int
) -> tuple[int, int, int]:
    """As `gap_for_stop`; going forward, the truck may leave slot `first` `delay` seconds late."""
    place, weightless = day.stops[stop].place, day.stops[stop].whole
    least, best = float(NEVER), (NEVER, NONE, 0)
    gap, end = first, draft.trips[trip].stops + 1 if step > 0 else -1
    time = desk.slot_clocks[trip, gap].depart + delay
    while gap != end and (weightless or has_room(day, draft, stop // 2, trip, gap)):
        here, ahead = draft.slots[trip, gap], draft.slots[trip, gap + 1]
        inward, outward = int(day.drive_to[place, here.place]), int(day.drive[place, ahead.place])
        push = push_from(draft, desk, trip, gap, _leave(day, stop, time + inward) + outward)
        extra = inward + outward - here.drive
        score = felt_seconds(float(extra), push) + extra
        if push < NEVER and score < least and (best[1] == NONE or uniform(desk) >= _BLINK):
            least, best = score, (extra, gap, push)
        gap += step
        if gap != end and delay:
            time = _leave(day, int(ahead.stop), time + here.drive)
        elif gap != end:
            time = desk.slot_clocks[trip, gap].depart
    return best


@inlined
def most_driving(price: float, per_felt_second: float, per_driven_second: float) -> float:
    """The extra driving from which no offer can be cheaper than `price`."""
    return price / (per_driven_second + _DETOUR_SHARE * per_felt_second)


@subkernel
def timed_gaps_for_pair(
    day: Day, draft: Draft, desk: Desk, parcel: int, trip: int, limit: float
) -> tuple[int, int, int, int]:
    """Try each gap for the pickup, and drive on from it while the parcel fits and is in time.

    Pairs of gaps that add `limit` seconds of driving or more are passed over.
    """
    pickup, delivery = 2 * parcel, 2 * parcel + 1
    source, target = day.stops[pickup].place, day.stops[delivery].place
    closes = day.windows[day.stops[delivery].last_window, 1]
    last = draft.trips[trip].stops
    _note_least_detours(day, draft, desk, delivery, trip)
    least, best = float(NEVER), (NEVER, NONE, NONE, 0)
    for first in range(last + 1):
        slot = draft.slots[trip, first]
        inward = int(day.drive_to[source, slot.place])
        outward = int(day.drive[source, draft.slots[trip, first + 1].place])
        opened = inward + outward - slot.drive
        if opened >= limit:
            continue
        time = _leave(day, pickup, desk.slot_clocks[trip, first].depart + inward)
        place, gap = source, first
        while time <= closes and has_room(day, draft, parcel, trip, gap):
            ahead = draft.slots[trip, gap + 1]
            onward = outward if gap == first else int(draft.slots[trip, gap].drive)
            there, back = int(day.drive_to[target, place]), int(day.drive[target, ahead.place])
            extra = opened + there + back - onward
            if extra < limit:
                push = push_from(draft, desk, trip, gap, _leave(day, delivery, time + there) + back)
                score = felt_seconds(float(extra), push) + extra
                if push < NEVER and score < least and (best[1] == NONE or uniform(desk) >= _BLINK):
                    least, best = score, (extra, first, gap, push)
                    limit = min(limit, most_driving(score, 1.0, 1.0))
            is_late = time + onward > desk.slot_clocks[trip, gap + 1].latest
            if gap == last or is_late or opened + desk.detours[gap + 1] >= limit:
                break
            time = _leave(day, int(ahead.stop), time + onward)
            place, gap = ahead.place, gap + 1
    return best


@inlined
def _note_least_detours(day: Day, draft: Draft, desk: Desk, stop: int, trip: int) -> None:
    """For each gap, the least detour at which it or a later one could take the stop in time."""
    place, least = day.stops[stop].place, NEVER
    for gap in range(draft.trips[trip].stops, 0, -1):
        here, ahead = draft.slots[trip, gap], draft.slots[trip, gap + 1]
        inward, outward = int(day.drive_to[place, here.place]), int(day.drive[place, ahead.place])
        if inward + outward - here.drive < least:
            leaves = _leave(day, stop, desk.slot_clocks[trip, gap].depart + inward)
            if leaves + outward <= desk.slot_clocks[trip, gap + 1].latest:
                least = inward + outward - here.drive
        desk.detours[gap] = least
