"""Real times: when each trip can start and end, and how late it may."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.chance import uniform
from mdar_gui.solver.search.kernels.handling import order_unloading, unhindered_start
from mdar_gui.solver.search.kernels.layout import NEVER, NONE, Day, Desk, Draft
from mdar_gui.solver.search.kernels.trips import duration, is_idle


@inlined
def service_start(day: Day, stop: int, arrival: int) -> int:
    """When service can begin; NEVER if every window has closed."""
    for window in range(day.stops[stop].first_window, day.stops[stop].last_window + 1):
        if arrival <= day.windows[window, 1]:
            return int(max(arrival, day.windows[window, 0]))
    return NEVER


@subkernel
def time_trips(day: Day, draft: Draft, desk: Desk) -> bool:
    """Work out each trip's earliest times and the makespan. Returns whether all are in time."""
    timed = day.rules[0].timed
    makespan, in_time = 0, True
    if not timed:
        order_unloading(day, draft, desk)
    for position in range(draft.totals[0].trips):
        trip = draft.order[position]
        record, clock = draft.trips[trip], desk.clocks[trip]
        truck = day.trucks[record.truck]
        free = truck.opens if record.before == NONE else desk.clocks[record.before].end
        if timed:
            start = free
            for i in range(record.loads):
                desk.ready[trip, i] = desk.clocks[draft.cargo[trip, i].giver].end
                start = max(start, desk.ready[trip, i])
            if not clock.fresh or start != clock.start:
                _time_slots(day, draft, desk, trip, start)
        else:
            clock.start = unhindered_start(day, draft, desk, trip, free)
            clock.end = clock.start + duration(day, draft, trip)
        if not is_idle(draft, trip):
            makespan = max(makespan, clock.end)
            in_time = in_time and not clock.late and clock.end <= truck.closes
    desk.control[0].makespan = makespan
    return in_time


@subkernel
def time_both_ways(day: Day, draft: Draft, desk: Desk) -> bool:
    """`time_trips`, and then the latest arrival at each slot that keeps everyone in time."""
    if not time_trips(day, draft, desk):
        return False
    count = draft.totals[0].trips
    for position in range(count):
        trip = draft.order[position]
        desk.clocks[trip].latest_end = day.trucks[draft.trips[trip].truck].closes
    for position in range(count - 1, -1, -1):
        trip = draft.order[position]
        record, clock = draft.trips[trip], desk.clocks[trip]
        if clock.limit != clock.latest_end:
            _limit_slots(day, draft, desk, trip)
        latest_start = desk.slot_clocks[trip, 0].latest
        if record.before != NONE:
            before = desk.clocks[record.before]
            before.latest_end = min(before.latest_end, latest_start)
        for i in range(record.loads):
            giver = desk.clocks[draft.cargo[trip, i].giver]
            giver.latest_end = min(giver.latest_end, latest_start)
    return True


@subkernel
def sort_trips(draft: Draft, desk: Desk, shuffle: float) -> None:
    """Order the trips by their ends, each put off by up to `shuffle` seconds at random.

    A trip may take parcels only from trips before it in the order, which rules out deadlock.
    """
    count = draft.totals[0].trips
    for position in range(count):
        trip = draft.order[position]
        record = draft.trips[trip]
        key = float(NEVER if record.after == NONE else desk.clocks[trip].end)
        if record.after != NONE:
            key += shuffle * uniform(desk) if shuffle else 0.0
            if record.before != NONE:
                key = max(key, desk.clocks[record.before].key)
            for i in range(record.loads):
                key = max(key, desk.clocks[draft.cargo[trip, i].giver].key)
        desk.clocks[trip].key = key
        at = position
        while at and desk.clocks[draft.order[at - 1]].key > key:
            draft.order[at] = draft.order[at - 1]
            at -= 1
        draft.order[at] = trip


@inlined
def _time_slots(day: Day, draft: Draft, desk: Desk, trip: int, start: int) -> None:
    record, clock = draft.trips[trip], desk.clocks[trip]
    handling = day.rules[0].handling
    time = start + handling * record.loads
    release = -NEVER
    desk.slot_clocks[trip, 0].depart = time
    for slot in range(1, record.stops + 1):
        stop, drive = int(draft.slots[trip, slot].stop), draft.slots[trip, slot - 1].drive
        begin = service_start(day, stop, time + drive)
        desk.slot_clocks[trip, slot].wait_ahead = begin - time - drive
        opens = begin if begin > time + drive else day.windows[day.stops[stop].first_window, 0]
        release = max(release + drive, opens if opens > 0 else -NEVER) + day.stops[stop].service
        time = begin + day.stops[stop].service
        desk.slot_clocks[trip, slot].depart = time
    closing = draft.slots[trip, record.stops].drive + handling * record.unloads
    clock.start, clock.end, clock.release = start, time + closing, max(release + closing, NONE)
    clock.fresh, clock.late, clock.limit = True, time >= NEVER, -NEVER
    desk.slot_clocks[trip, 0].wait_ahead = desk.slot_clocks[trip, record.stops + 1].wait_ahead = 0
    for slot in range(record.stops, -1, -1):
        desk.slot_clocks[trip, slot].wait_ahead += desk.slot_clocks[trip, slot + 1].wait_ahead


@inlined
def _limit_slots(day: Day, draft: Draft, desk: Desk, trip: int) -> None:
    record, clock = draft.trips[trip], desk.clocks[trip]
    handling = day.rules[0].handling
    clock.limit = clock.latest_end
    latest = clock.latest_end - handling * record.unloads
    desk.slot_clocks[trip, record.stops + 1].latest = latest
    for slot in range(record.stops, 0, -1):
        stop = day.stops[draft.slots[trip, slot].stop]
        latest -= draft.slots[trip, slot].drive + stop.service
        window = stop.last_window
        while window > stop.first_window and day.windows[window, 0] > latest:
            window -= 1
        latest = min(latest, day.windows[window, 1])
        desk.slot_clocks[trip, slot].latest = latest
    desk.slot_clocks[trip, 0].latest = latest - draft.slots[trip, 0].drive - handling * record.loads
