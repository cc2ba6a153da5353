"""Edit trips: add and take stops, cut a trip at a hub, join two again, and order them."""

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import has_breaks
from mdar_gui.solver.search.evaluate.handovers import hub_setup
from mdar_gui.solver.search.evaluate.travel import call_of
from mdar_gui.solver.search.evaluate.windows import has_window
from mdar_gui.solver.search.moves.slots import insert_slot, remove_slots, update_drive
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.intrinsics import slide
from mdar_gui.solver.search.state.journal import touch_parcel, touch_trip
from mdar_gui.solver.search.state.rng import uniform
from mdar_gui.solver.search.state.trips import used_trips
from mdar_gui.solver.search.state.workspace import Workspace


@subkernel
def add_stop(
    data: ProblemArrays, solution: Solution, work: Workspace, stop: int, trip: int, gap: int
) -> None:
    """Put a stop into a gap. What is aboard does not change until its parcel is linked."""
    touch_trip(work, trip)
    touch_parcel(work, data.stops[stop].parcel)
    record = solution.trips[trip]
    insert_slot(data, record, solution.slots[trip], gap, stop)
    slide(solution.aboard[trip], gap, record.stops + 1, 1)
    _count_stop(data, solution, stop, trip, 1)
    _note_positions(solution, trip, gap + 1)


@subkernel
def take_stop(data: ProblemArrays, solution: Solution, work: Workspace, stop: int) -> None:
    """Take a stop out of its trip, if it is in one. Its parcel must be unlinked."""
    trip, slot = solution.positions[stop].trip, solution.positions[stop].slot
    if trip == NONE:
        return
    touch_trip(work, trip)
    touch_parcel(work, data.stops[stop].parcel)
    record = solution.trips[trip]
    record.driving += remove_slots(data, record.truck, solution.slots[trip], record.stops, slot, 1)
    slide(solution.aboard[trip], slot + 1, record.stops + 1, -1)
    _count_stop(data, solution, stop, trip, -1)
    solution.positions[stop].trip = NONE
    _note_positions(solution, trip, slot)


@subkernel
def cut_trip(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, gap: int, hub: int
) -> int:
    """End the trip at `hub` after slot `gap`. Returns the new trip with the rest, or NONE."""
    totals = solution.totals[0]
    if totals.trips == len(solution.trips):
        return NONE
    rest = len(data.trucks)
    while solution.trips[rest].truck != NONE:
        rest += 1
    old, new = solution.trips[trip], solution.trips[rest]
    new.truck, new.before, new.loads, new.stops = old.truck, trip, 0, old.stops - gap
    _move_tail(solution, work, trip, gap, rest, 0)
    old.after, old.stops = rest, gap
    for end in (solution.slots[trip, gap + 1], solution.slots[rest, 0]):
        end.stop, end.place = NONE, hub
    measure_trip(data, solution, work, trip)
    measure_trip(data, solution, work, rest)
    at = totals.trips
    while solution.order[at - 1] != trip:
        solution.order[at] = solution.order[at - 1]
        at -= 1
    solution.order[at] = rest
    totals.trips += 1
    return rest


@subkernel
def join_trips(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    """Skip the visit that ends `trip`. Nothing may be unloaded or loaded there."""
    record = solution.trips[trip]
    rest = record.after
    touch_trip(work, rest)
    _move_tail(solution, work, rest, 0, trip, record.stops)
    record.stops += solution.trips[rest].stops
    solution.trips[rest].truck = NONE
    measure_trip(data, solution, work, trip)
    kept = 0
    for other in used_trips(solution):
        solution.order[kept] = other
        kept += other != rest
    solution.totals[0].trips = kept


@subkernel
def move_visit(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, hub: int
) -> None:
    """Make `trip` end, and the next one start, at `hub`."""
    record = solution.trips[trip]
    solution.slots[trip, record.stops + 1].place = solution.slots[record.after, 0].place = hub
    measure_trip(data, solution, work, trip)
    measure_trip(data, solution, work, record.after)


@subkernel
def measure_trip(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    """Work out the trip's drives and totals from its slots."""
    touch_trip(work, trip)
    record, slots, stops = solution.trips[trip], solution.slots[trip], solution.trips[trip].stops
    record.stops = record.driving = record.service = 0
    record.windowed = has_breaks(data, record.truck)
    for slot in range(1, stops + 1):
        slots[slot].setup = call_of(data, record.truck, int(slots[slot].stop)).setup
    slots[stops + 1].setup = 0 if record.after == NONE else hub_setup(data)
    for gap in range(stops + 1):
        slots[gap].drive = 0
        record.driving += update_drive(data, record.truck, slots, gap)
        if gap:
            _count_stop(data, solution, slots[gap].stop, trip, 1)
    _note_positions(solution, trip, 1)


@subkernel
def sort_trips(solution: Solution, work: Workspace, shuffle: float) -> None:
    """Order the trips by their ends, each put off by up to `shuffle` seconds at random.

    A trip may take parcels only from trips before it in the order, which rules out deadlock.
    """
    for position in range(solution.totals[0].trips):
        trip = solution.order[position]
        record = solution.trips[trip]
        key = float(NEVER * 2 if record.after == NONE else min(work.times[trip].end, NEVER))
        if record.after != NONE:
            key += shuffle * uniform(work.rng) if shuffle else 0.0
            if record.before != NONE:
                key = max(key, work.times[record.before].key)
            for i in range(record.loads):
                key = max(key, work.times[solution.handovers[trip, i].giver].key)
        work.times[trip].key = key
        at = position
        while at and work.times[solution.order[at - 1]].key > key:
            solution.order[at] = solution.order[at - 1]
            at -= 1
        solution.order[at] = trip


@inlined
def _count_stop(data: ProblemArrays, solution: Solution, stop: int, trip: int, sign: int) -> None:
    """Add the stop to the trip's totals, or with a `sign` of -1 take it away."""
    record = solution.trips[trip]
    record.stops += sign
    record.service += sign * call_of(data, record.truck, int(stop)).service
    record.windowed += sign * has_window(data, stop)


@subkernel
def _move_tail(
    solution: Solution, work: Workspace, source: int, gap: int, target: int, onto: int
) -> None:
    """Give `target`, after its slot `onto`, all that follows slot `gap` of `source`."""
    old, new = solution.trips[source], solution.trips[target]
    for i in range(old.stops - gap + 1):
        solution.slots[target, onto + 1 + i] = solution.slots[source, gap + 1 + i]
        for unit in range(solution.aboard.shape[2]):
            solution.aboard[target, onto + i, unit] = solution.aboard[source, gap + i, unit]
    new.after, new.unloads = old.after, old.unloads
    if old.after != NONE:
        touch_trip(work, old.after)
        solution.trips[old.after].before = target
    if old.unloads:
        _rename_giver(solution, work, source, target)
    old.unloads = 0


@inlined
def _rename_giver(solution: Solution, work: Workspace, old: int, new: int) -> None:
    for taker in used_trips(solution):
        for handover in solution.handovers[taker, : solution.trips[taker].loads]:
            if handover.giver != old:
                continue
            touch_trip(work, taker)
            touch_parcel(work, int(handover.parcel))
            handover.giver = new
            journey = solution.journeys[handover.parcel]
            for i in range(journey.handovers):
                if journey.givers[i] == old:
                    journey.givers[i] = new


@inlined
def _note_positions(solution: Solution, trip: int, first: int) -> None:
    slots, positions = solution.slots[trip], solution.positions
    for slot in range(first, solution.trips[trip].stops + 1):
        position = positions[np.uint32(slots[np.uint64(slot)].stop)]
        position.trip, position.slot = trip, slot
