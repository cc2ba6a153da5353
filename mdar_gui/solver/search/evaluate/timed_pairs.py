"""Find the best gaps for both ends of a parcel within one trip, where the clock may bind.

Two quick passes bound what each gap for the pickup can lead to. Only the most promising are then
driven on from, to see what is in time.
"""

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import after
from mdar_gui.solver.search.evaluate.load import has_room
from mdar_gui.solver.search.evaluate.schedule import time_slots
from mdar_gui.solver.search.evaluate.timed_gaps import (
    blinks,
    counted_seconds,
    leaving,
    most_driving,
    push_at,
)
from mdar_gui.solver.search.evaluate.travel import (
    Call,
    call_of,
    setup_after,
    setup_from,
    travel,
    travel_to,
)
from mdar_gui.solver.search.evaluate.windows import earliest_start, latest_start
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import Workspace


@subkernel
def timed_gaps_for_pair(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, trip: int, limit: float
) -> tuple[int, int, int, int]:
    """The detour, both gaps and the push. Detours of `limit` or more are passed over."""
    time_slots(data, solution, work, trip)
    truck, last = solution.trips[trip].truck, solution.trips[trip].stops
    pickup = call_of(data, truck, data.parcels[parcel].pickup)
    delivery = call_of(data, truck, data.parcels[parcel].delivery)
    count = _list_openings(data, solution, work, (pickup, delivery), trip, int(limit) + 1)
    least, best = float(NEVER), (NEVER, NONE, NONE, 0)
    if not count:
        return best
    openings, weight = work.openings[:count], work.params[0].push_weight
    _note_least_detours(data, solution, work, delivery, trip, openings[0].gap + 1)
    for i in range(count):
        own = openings[i]
        own.bound = min(own.bound, own.detour + work.scratch[own.gap + 1])
    slots, slot_times, rests = solution.slots[trip], work.slot_times[trip], solution.rests[truck]
    due = latest_start(data, delivery.stop)
    while True:
        chosen = 0
        for i in range(1, count):
            chosen = i if openings[i].bound < openings[chosen].bound else chosen
        if openings[chosen].bound >= limit:
            return best
        first, opened, openings[chosen].bound = openings[chosen].gap, openings[chosen].detour, NEVER
        there = travel_to(data, truck, pickup.place, slots[first].place)
        setup = setup_from(slots[first].place, pickup.place, pickup.setup)
        time = leaving(data, rests, pickup, slot_times[first].depart, there, setup)
        drive = travel(data, truck, pickup.place, slots[first + 1].place)
        next_setup = setup_from(pickup.place, slots[first + 1].place, slots[first + 1].setup)
        place, gap = pickup.place, first
        while time <= due and has_room(data, solution, parcel, trip, gap):
            ahead = slots[gap + 1]
            there = travel_to(data, truck, delivery.place, place)
            back = travel(data, truck, delivery.place, ahead.place)
            setup = setup_from(place, delivery.place, delivery.setup)
            onward_setup = setup_from(delivery.place, ahead.place, ahead.setup)
            extra = opened + there + setup + back + onward_setup - drive - next_setup
            if extra < limit:
                arrival = after(rests, leaving(data, rests, delivery, time, there, setup), back)
                push = push_at(slots, slot_times, rests, gap, arrival, onward_setup)
                score = weight * counted_seconds(extra, push) + extra
                if push < NEVER and score < least and (best[1] == NONE or not blinks(work)):
                    least, best = score, (extra, first, gap, push)
                    limit = min(limit, most_driving(score, weight, 1.0))
            is_late = time + drive > slot_times[gap + 1].latest
            if gap == last or is_late or opened + work.scratch[gap + 1] >= limit:
                break
            passed = call_of(data, truck, int(ahead.stop))
            time = leaving(data, rests, passed, time, drive, next_setup)
            place, gap = passed.place, gap + 1
            next_setup = setup_after(slots, gap)
            drive = slots[gap].drive - next_setup


@inlined
def _list_openings(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    calls: tuple[Call, Call],
    trip: int,
    limit: int,
) -> int:
    """The gaps in which the pickup may be in time, each bounded by delivering there at once."""
    (pickup, delivery), truck = calls, solution.trips[trip].truck
    slots, slot_times, count = solution.slots[trip], work.slot_times[trip], 0
    opens = earliest_start(data, pickup.stop)
    closes = min(latest_start(data, pickup.stop), latest_start(data, delivery.stop))
    between = travel(data, truck, pickup.place, delivery.place)
    between_setup = setup_from(pickup.place, delivery.place, delivery.setup)
    for gap in range(solution.trips[trip].stops + 1):
        at, next_at = np.uint64(gap), np.uint64(gap + 1)
        leaves, latest = slot_times[at].depart, slot_times[next_at].latest
        if latest < opens:
            continue
        if leaves > closes:
            break
        here, ahead = slots[at], slots[next_at]
        there = travel_to(data, truck, pickup.place, here.place)
        drive = travel(data, truck, pickup.place, ahead.place)
        by_delivery = between + travel(data, truck, delivery.place, ahead.place)
        start, setup = (
            max(leaves + there, opens),
            setup_from(here.place, pickup.place, pickup.setup),
        )
        late = max(
            start - closes, start + setup + pickup.service + min(drive, by_delivery) - latest
        )
        entered = there + setup - here.drive
        detour = entered + drive + setup_from(pickup.place, ahead.place, ahead.setup)
        if max(late, detour + 1 - limit) <= 0:
            own, count = work.openings[count], count + 1
            onward_setup = setup_from(delivery.place, ahead.place, ahead.setup)
            own.gap, own.detour = gap, detour
            own.bound = entered + by_delivery + between_setup + onward_setup
    return count


@inlined
def _note_least_detours(
    data: ProblemArrays, solution: Solution, work: Workspace, call: Call, trip: int, first: int
) -> None:
    """For each gap from `first` on, the least detour for the call in it or in a later one."""
    truck, last = solution.trips[trip].truck, solution.trips[trip].stops
    slots, slot_times = solution.slots[trip], work.slot_times[trip]
    least, opens, closes = NEVER, earliest_start(data, call.stop), latest_start(data, call.stop)
    work.scratch[last + 1] = NEVER
    for gap in range(last, first - 1, -1):
        at, next_at = np.uint64(gap), np.uint64(gap + 1)
        here, ahead = slots[at], slots[next_at]
        there = travel_to(data, truck, call.place, here.place)
        back = travel(data, truck, call.place, ahead.place)
        setup = setup_from(here.place, call.place, call.setup)
        extra = there + setup + back + setup_from(call.place, ahead.place, ahead.setup) - here.drive
        start = max(slot_times[at].depart + there, opens)
        late = max(start - closes, start + setup + call.service + back - slot_times[next_at].latest)
        work.scratch[at] = least = min(least, extra + NEVER * (late > 0))
