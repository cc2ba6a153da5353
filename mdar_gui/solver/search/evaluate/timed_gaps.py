"""Find the best gap within one trip, where windows or the end of a shift may bind.

Waiting absorbs detours and windows add waiting, so each search also returns the *push*: how much
longer the trip would take, breaks aside. The detour is NEVER if nothing fits.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import after, working
from mdar_gui.solver.search.evaluate.load import has_room
from mdar_gui.solver.search.evaluate.schedule import time_slots
from mdar_gui.solver.search.evaluate.travel import (
    Call,
    call_of,
    setup_after,
    setup_from,
    travel,
    travel_to,
)
from mdar_gui.solver.search.evaluate.windows import departure, earliest_start, latest_start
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
            arrival = after(rests, _leaving(data, rests, call, time, there, setup), back)
            push = _push(slots, slot_times, rests, gap, arrival, onward_setup)
            score = weight * counted_seconds(extra, push) + extra
            if push < NEVER and score < least and (best[1] == NONE or not _blinks(work)):
                least, best = score, (extra, gap, push)
        if gap == last:
            return best
        if delay:
            setup, passed = setup_after(slots, gap), call_of(data, truck, int(ahead.stop))
            time = _leaving(data, rests, passed, time, here.drive - setup, setup)
        gap += step
        time = time if delay else slot_times[gap].depart


@subkernel
def timed_gaps_for_pair(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, trip: int, limit: float
) -> tuple[int, int, int, int]:
    """The detour, both gaps and the push. Detours of `limit` or more are passed over.

    Tries each gap for the pickup, and drives on from it while the parcel fits and is in time.
    """
    time_slots(data, solution, work, trip)
    truck, last = solution.trips[trip].truck, solution.trips[trip].stops
    pickup = call_of(data, truck, data.parcels[parcel].pickup)
    delivery = call_of(data, truck, data.parcels[parcel].delivery)
    slots, slot_times, rests = solution.slots[trip], work.slot_times[trip], solution.rests[truck]
    due, weight = latest_start(data, delivery.stop), work.params[0].push_weight
    opens, closes = earliest_start(data, pickup.stop), min(due, latest_start(data, pickup.stop))
    least, best, knows_detours = float(NEVER), (NEVER, NONE, NONE, 0), False
    for first in range(last + 1):
        if slot_times[first].depart > closes:
            break
        if slot_times[first + 1].latest < opens:
            continue
        there = travel_to(data, truck, pickup.place, slots[first].place)
        setup = setup_from(slots[first].place, pickup.place, pickup.setup)
        drive = travel(data, truck, pickup.place, slots[first + 1].place)
        next_setup = setup_from(pickup.place, slots[first + 1].place, slots[first + 1].setup)
        opened = there + setup + drive + next_setup - slots[first].drive
        if opened >= limit:
            continue
        time = _leaving(data, rests, pickup, slot_times[first].depart, there, setup)
        place, gap = pickup.place, first
        while time <= due and has_room(data, solution, parcel, trip, gap):
            ahead = slots[gap + 1]
            there = travel_to(data, truck, delivery.place, place)
            back = travel(data, truck, delivery.place, ahead.place)
            setup = setup_from(place, delivery.place, delivery.setup)
            onward_setup = setup_from(delivery.place, ahead.place, ahead.setup)
            extra = opened + there + setup + back + onward_setup - drive - next_setup
            if extra < limit:
                arrival = after(rests, _leaving(data, rests, delivery, time, there, setup), back)
                push = _push(slots, slot_times, rests, gap, arrival, onward_setup)
                score = weight * counted_seconds(extra, push) + extra
                if push < NEVER and score < least and (best[1] == NONE or not _blinks(work)):
                    least, best = score, (extra, first, gap, push)
                    limit = min(limit, most_driving(score, weight, 1.0))
            is_late = time + drive > slot_times[gap + 1].latest
            if gap == last or is_late:
                break
            if not knows_detours:
                _note_least_detours(data, solution, work, delivery, trip, gap + 1)
                knows_detours = True
            if opened + work.scratch[gap + 1] >= limit:
                break
            passed = call_of(data, truck, int(ahead.stop))
            time = _leaving(data, rests, passed, time, drive, next_setup)
            place, gap = passed.place, gap + 1
            next_setup = setup_after(slots, gap)
            drive = slots[gap].drive - next_setup
    return best


@inlined
def _leaving(
    data: ProblemArrays, rests: Records, call: Call, time: int, drive: int, setup: int
) -> int:
    """When a truck that sets out for the call at `time` can leave it again."""
    return departure(data, rests, call.stop, after(rests, time, drive), setup + call.service)


@inlined
def _push(
    slots: Records, slot_times: Records, rests: Records, gap: int, arrival: int, setup: int
) -> int:
    """The push when the slot after `gap` is reached at `arrival`; NEVER if that is too late."""
    ahead, more_setup = slot_times[gap + 1], setup - setup_after(slots, gap)
    if arrival + max(more_setup, 0) > ahead.latest:
        return NEVER
    return int(max(0, working(rests, ahead.arrive, arrival) + more_setup - ahead.wait_ahead))


@inlined
def _blinks(work: Workspace) -> bool:
    return bool(work.params[0].temperature and uniform(work.rng) < _BLINK_RATE)


@inlined
def _note_least_detours(
    data: ProblemArrays, solution: Solution, work: Workspace, call: Call, trip: int, first: int
) -> None:
    """For each gap from `first` on, the least detour at which it or a later one takes the call."""
    truck, slots = solution.trips[trip].truck, solution.slots[trip]
    slot_times = work.slot_times[trip]
    least, opens, closes = NEVER, earliest_start(data, call.stop), latest_start(data, call.stop)
    for gap in range(solution.trips[trip].stops, first - 1, -1):
        work.scratch[gap] = least
        if slot_times[gap].depart > closes or slot_times[gap + 1].latest < opens:
            continue
        here, ahead = slots[gap], slots[gap + 1]
        there = travel_to(data, truck, call.place, here.place)
        back = travel(data, truck, call.place, ahead.place)
        setup = setup_from(here.place, call.place, call.setup)
        extra = there + setup + back + setup_from(call.place, ahead.place, ahead.setup) - here.drive
        if extra < least:
            leaves = _leaving(
                data, solution.rests[truck], call, slot_times[gap].depart, there, setup
            )
            least = extra if leaves + back <= slot_times[gap + 1].latest else least
        work.scratch[gap] = least
