"""Find the best gap for a stop within one trip, on days when only capacity can forbid one.

Each search returns the extra driving, which is NEVER if nothing fits, and the gap or gaps.
"""

import numpy as np

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.kernels.chance import below
from mdar_gui.solver.search.kernels.layout import NEVER, NONE, Day, Desk, Draft
from mdar_gui.solver.search.kernels.links import has_room

_BLINK_EVERY = 60  # Overlooking a gap now and then keeps the insertion from repeating itself.
_GAP_BITS = 20
_GAP_MASK = (1 << _GAP_BITS) - 1
_NO_WAY = NEVER << _GAP_BITS


@inlined
def gap_for_stop(
    day: Day, draft: Draft, desk: Desk, stop: int, trip: int, first: int, step: int
) -> tuple[int, int]:
    """Look from gap `first`, forward or with a `step` of -1 backward, while the parcel fits."""
    place, slots = day.stops[stop].place, draft.slots[trip]
    inward, outward, last = day.drive_to[place], day.drive[place], draft.trips[trip].stops
    weighs = draft.aboard.shape[2] > 0 and not day.stops[stop].whole
    blink = _blink(desk, last)
    least, gap, end = _NO_WAY, first, last + 1 if step > 0 else -1
    while gap != end and not (weighs and not has_room(day, draft, stop // 2, trip, gap)):
        here, ahead = slots[np.uint64(gap)], slots[np.uint64(gap + 1)]
        extra = np.int64(inward[np.uint32(here.place)]) + outward[np.uint32(ahead.place)]
        passed = (gap - first) * step
        least = min(least, ((extra - here.drive) << _GAP_BITS) + passed + _NO_WAY * (gap == blink))
        gap += step
    if least >= _NO_WAY // 2:
        return NEVER, NONE
    return least >> _GAP_BITS, first + step * (least & _GAP_MASK)


@inlined
def gaps_for_pair(
    day: Day, draft: Draft, desk: Desk, parcel: int, trip: int
) -> tuple[int, int, int]:
    """One pass for both ends, carrying along the best pickup from which the parcel still fits.

    Most of a day without meetings is spent here. So a detour and its pickup's gap share one
    number, and the loop has no branch that could be guessed wrong.
    """
    source, target = day.stops[2 * parcel].place, day.stops[2 * parcel + 1].place
    to_source, from_source = day.drive_to[source], day.drive[source]
    to_target, from_target = day.drive_to[target], day.drive[target]
    between, slots, aboard = np.int64(from_source[target]), draft.slots[trip], draft.aboard[trip]
    units, last = aboard.shape[1], draft.trips[trip].stops
    most = day.capacity[draft.trips[trip].truck, 0] - day.amounts[parcel, 0] if units else 0
    blink = _blink(desk, last)
    least, opened, delivery = _NO_WAY, _NO_WAY, NONE
    here = np.uint32(slots[0].place)
    for gap in range(last + 1):
        ahead, drive = np.uint32(slots[np.uint64(gap + 1)].place), slots[np.uint64(gap)].drive
        full = units > 0 and aboard[np.uint64(gap), 0] > most
        if units > 1:
            full = not has_room(day, draft, parcel, trip, gap)
        barrier = _NO_WAY * full
        inward = ((np.int64(to_source[here]) - drive) << _GAP_BITS) + (_GAP_MASK - gap)
        carried = opened + ((np.int64(to_target[here]) - drive) << _GAP_BITS)
        both = min(inward + (between << _GAP_BITS), carried)
        both += (np.int64(from_target[ahead]) << _GAP_BITS) + barrier + _NO_WAY * (gap == blink)
        delivery = gap if both < least else delivery
        least = min(least, both)
        opened = min(opened, inward + (np.int64(from_source[ahead]) << _GAP_BITS))
        opened = max(opened, 2 * barrier - _NO_WAY)
        here = ahead
    if least >= _NO_WAY // 2:
        return NEVER, NONE, NONE
    return least >> _GAP_BITS, _GAP_MASK - (least & _GAP_MASK), delivery


@inlined
def _blink(desk: Desk, last: int) -> int:
    """The gap to overlook, which is often beyond the trip's last. A plan is built without."""
    return below(desk, _BLINK_EVERY + last) if desk.control[0].temperature else NONE
