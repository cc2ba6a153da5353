"""Find the best gap within one trip, where windows or the end of a shift may bind.

Waiting absorbs detours and windows add waiting, so each search also returns the *push*: how much
longer the trip would take, breaks aside. The detour is NEVER if nothing fits.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import after, working
from mdar_gui.solver.search.evaluate.schedule import time_slots
from mdar_gui.solver.search.evaluate.travel import (
    Call,
    call_of,
    setup_after,
    setup_from,
    travel,
    travel_to,
)
from mdar_gui.solver.search.evaluate.windows import departure
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Records, Solution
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
    truck, slots = solution.trips[trip].truck, solution.slots[trip]
    slot_times = work.slot_times[trip]
    call, rests = call_of(data, truck, stop), solution.rests[truck]
    least, best, weight = float(NEVER), (NEVER, NONE, 0), work.params[0].push_weight
    (gap, last), step = gaps, 1 if gaps[0] <= gaps[1] else -1
    time = after(rests, slot_times[gap].depart, delay)
    while True:
        here, ahead = slots[gap], slots[gap + 1]
        there = travel_to(data, truck, call.place, here.place)
        back = travel(data, truck, call.place, ahead.place)
        setup = setup_from(here.place, call.place, call.setup)
        onward_setup = setup_from(call.place, ahead.place, ahead.setup)
        extra = there + setup + back + onward_setup - here.drive
        if weight * counted_seconds(extra, 0) + extra < least:
            arrival = after(rests, leaving(data, rests, call, time, there, setup), back)
            push = push_at(slots, slot_times, rests, gap, arrival, onward_setup)
            score = weight * counted_seconds(extra, push) + extra
            if push < NEVER and score < least and (best[1] == NONE or not blinks(work)):
                least, best = score, (extra, gap, push)
        if gap == last:
            return best
        if delay:
            setup, passed = setup_after(slots, gap), call_of(data, truck, int(ahead.stop))
            time = leaving(data, rests, passed, time, here.drive - setup, setup)
        gap += step
        time = time if delay else slot_times[gap].depart


@inlined
def leaving(
    data: ProblemArrays, rests: Records, call: Call, time: int, drive: int, setup: int
) -> int:
    """When a truck that sets out for the call at `time` can leave it again."""
    return departure(data, rests, call.stop, after(rests, time, drive), setup + call.service)


@inlined
def push_at(
    slots: Records, slot_times: Records, rests: Records, gap: int, arrival: int, setup: int
) -> int:
    """The push when the slot after `gap` is reached at `arrival`; NEVER if that is too late."""
    ahead, more_setup = slot_times[gap + 1], setup - setup_after(slots, gap)
    if arrival + max(more_setup, 0) > ahead.latest:
        return NEVER
    return int(max(0, working(rests, ahead.arrive, arrival) + more_setup - ahead.wait_ahead))


@inlined
def blinks(work: Workspace) -> bool:
    return bool(work.params[0].temperature and uniform(work.rng) < _BLINK_RATE)
