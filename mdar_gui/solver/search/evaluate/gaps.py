"""Find the gap with the least detour within one trip, without a look at the clock.

Most of the search's time is spent here. So a detour and its gap share one number, and the loops
have no branch that could be guessed wrong.
"""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.evaluate.load import fits
from mdar_gui.solver.search.evaluate.travel import Call, call_of, detour, inward, is_plain, outward
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Records, Solution

_GAP_BITS = 20
_GAP_MASK = (1 << _GAP_BITS) - 1
_NO_WAY = NEVER << _GAP_BITS


@inlined
def gap_for_stop(
    data: ProblemArrays, truck: int, slots: Records, call: Call, first: int, last: int, blink: int
) -> tuple[int, int]:
    """The detour and gap, from `first` to `last` in either direction. Ties go to the nearer.

    Gap `blink` is overlooked, unless it is the only one.
    """
    flip, blink = _GAP_MASK if last < first else 0, NONE if last == first else blink
    least, gap, end = _NO_WAY, min(first, last), slots[max(first, last) + 1].stop
    while True:  # A counted loop would be compiled to gathers, which are slower.
        key = (detour(data, truck, slots, gap, call.place, call.setup) << _GAP_BITS) + (gap ^ flip)
        least = min(least, _NO_WAY if gap == blink else key)
        gap += 1
        if slots[np.uint64(gap)].stop == end:
            return least >> _GAP_BITS, (least & _GAP_MASK) ^ flip


@inlined
def gaps_for_pair(
    data: ProblemArrays, solution: Solution, parcel: int, trip: int, blink: int
) -> tuple[int, int, int]:
    """The detour, which is NEVER if nothing fits, and the gaps for the pickup and the delivery."""
    aboard = solution.aboard[trip]
    # The usual cases get loops of their own, from which the compiler drops what they do not need.
    if aboard.shape[1] == 0 and is_plain(data):
        return _scan_pairs(data, solution, parcel, trip, aboard[:, :0], blink)
    if aboard.shape[1] == 1 and is_plain(data):
        return _scan_pairs(data, solution, parcel, trip, aboard[:, :1], blink)
    return _scan_pairs(data, solution, parcel, trip, aboard[:, :], blink)


@inlined
def _scan_pairs(
    data: ProblemArrays,
    solution: Solution,
    parcel: int,
    trip: int,
    aboard: NDArray[np.int64],
    blink: int,
) -> tuple[int, int, int]:
    """One pass for both ends, carrying along the best pickup from which the parcel still fits."""
    ends, slots, truck = data.parcels[parcel], solution.slots[trip], solution.trips[trip].truck
    source, target = call_of(data, truck, ends.pickup), call_of(data, truck, ends.delivery)
    between = inward(data, truck, source.place, target.place, target.setup)
    least, opened, delivery, here = _NO_WAY, _NO_WAY, NONE, slots[0].place
    for gap in range(solution.trips[trip].stops + 1):
        ahead, drive = slots[np.uint64(gap + 1)], slots[np.uint64(gap)].drive
        barrier = 0 if fits(data, parcel, truck, aboard[np.uint64(gap)]) else _NO_WAY
        to_source = inward(data, truck, here, source.place, source.setup) - drive
        to_target = inward(data, truck, here, target.place, target.setup) - drive
        entered = (to_source << _GAP_BITS) + (_GAP_MASK - gap)
        both = min(entered + (between << _GAP_BITS), opened + (to_target << _GAP_BITS))
        both += outward(data, truck, target.place, ahead) << _GAP_BITS
        both += barrier + _NO_WAY * (gap == blink)
        delivery = gap if both < least else delivery
        least = min(least, both)
        opened = min(opened, entered + (outward(data, truck, source.place, ahead) << _GAP_BITS))
        opened = max(opened, 2 * barrier - _NO_WAY)
        here = ahead.place
    if least >= _NO_WAY // 2:
        return NEVER, NONE, NONE
    return least >> _GAP_BITS, _GAP_MASK - (least & _GAP_MASK), delivery
