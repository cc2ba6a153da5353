"""Edit trips: add and take stops, cut a trip at a hand-over point, join two again."""

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.journal import touch_parcel, touch_trip
from mdar_gui.solver.search.kernels.layout import NONE, Day, Desk, Draft
from mdar_gui.solver.search.kernels.memory import slide


@inlined
def duration(day: Day, draft: Draft, trip: int) -> int:
    """The trip's length without any waiting."""
    record = draft.trips[trip]
    handling = day.rules[0].handling * (record.loads + record.unloads)
    return int(record.driving + record.service + handling)


@inlined
def is_idle(draft: Draft, trip: int) -> bool:
    """Whether the trip's truck stays at home."""
    record = draft.trips[trip]
    return bool(record.stops == 0 and record.before == NONE and record.after == NONE)


@inlined
def has_slots(draft: Draft, trip: int, count: int) -> bool:
    return bool(draft.trips[trip].stops + 2 + count <= draft.slots.shape[1])


@inlined
def last_place(draft: Draft, trip: int) -> int:
    return int(draft.slots[trip, draft.trips[trip].stops + 1].place)


@inlined
def detour(day: Day, draft: Draft, trip: int, gap: int, place: int) -> int:
    """The extra driving to call at `place` in a gap."""
    here, ahead = draft.slots[trip, gap], draft.slots[trip, gap + 1]
    return int(day.drive_to[place, here.place]) + day.drive[place, ahead.place] - here.drive  # type: ignore[no-any-return]


@inlined
def redrive(day: Day, draft: Draft, trip: int, gap: int) -> None:
    """Bring a gap's driving time up to date with the places at its ends."""
    here = draft.slots[trip, gap]
    drive = day.drive[here.place, draft.slots[trip, gap + 1].place]
    draft.trips[trip].driving += drive - here.drive
    here.drive = drive


@subkernel
def add_stop(day: Day, draft: Draft, desk: Desk, stop: int, trip: int, gap: int) -> None:
    """Put a stop into a gap. What is aboard does not change until its parcel is linked."""
    touch_trip(desk, trip)
    touch_parcel(desk, stop // 2)
    record = draft.trips[trip]
    slide(draft.slots[trip], gap + 1, record.stops + 2, 1)
    slide(draft.aboard[trip], gap, record.stops + 1, 1)
    new = draft.slots[trip, gap + 1]
    new.stop, new.place, new.drive = stop, day.stops[stop].place, 0
    record.stops += 1
    record.service += day.stops[stop].service
    redrive(day, draft, trip, gap)
    redrive(day, draft, trip, gap + 1)
    _reseat(draft, trip, gap + 1)


@subkernel
def take_stop(day: Day, draft: Draft, desk: Desk, stop: int) -> None:
    """Take a stop out of its trip, if it is in one. Its parcel must be unlinked."""
    trip, at = draft.seats[stop].trip, draft.seats[stop].slot
    if trip == NONE:
        return
    touch_trip(desk, trip)
    touch_parcel(desk, stop // 2)
    record = draft.trips[trip]
    record.driving -= draft.slots[trip, at].drive
    record.service -= day.stops[stop].service
    slide(draft.slots[trip], at + 1, record.stops + 2, -1)
    slide(draft.aboard[trip], at + 1, record.stops + 1, -1)
    record.stops -= 1
    draft.seats[stop].trip = NONE
    redrive(day, draft, trip, at - 1)
    _reseat(draft, trip, at)


@subkernel
def cut_trip(day: Day, draft: Draft, desk: Desk, trip: int, gap: int, hub: int) -> int:
    """End the trip at `hub` after slot `gap`. Returns the new trip with the rest, or NONE."""
    totals = draft.totals[0]
    if totals.trips == len(draft.trips):
        return NONE
    rest = len(day.trucks)
    while draft.trips[rest].truck != NONE:
        rest += 1
    old, new = draft.trips[trip], draft.trips[rest]
    touch_trip(desk, trip)
    touch_trip(desk, rest)
    new.truck, new.before, new.loads, new.stops = old.truck, trip, 0, old.stops - gap
    _move_tail(draft, desk, trip, gap, rest, 0)
    old.after, old.stops = rest, gap
    for end in (draft.slots[trip, gap + 1], draft.slots[rest, 0]):
        end.stop, end.place = NONE, hub
    _remeasure(day, draft, trip)
    _remeasure(day, draft, rest)
    at = totals.trips
    while draft.order[at - 1] != trip:
        draft.order[at] = draft.order[at - 1]
        at -= 1
    draft.order[at] = rest
    totals.trips += 1
    return rest


@subkernel
def join_trips(day: Day, draft: Draft, desk: Desk, trip: int) -> None:
    """Skip the visit that ends `trip`. Nothing may be unloaded or loaded there."""
    record = draft.trips[trip]
    rest = record.after
    touch_trip(desk, trip)
    touch_trip(desk, rest)
    _move_tail(draft, desk, rest, 0, trip, record.stops)
    record.stops += draft.trips[rest].stops
    draft.trips[rest].truck = NONE
    _remeasure(day, draft, trip)
    totals = draft.totals[0]
    kept = 0
    for i in range(totals.trips):
        if draft.order[i] != rest:
            draft.order[kept] = draft.order[i]
            kept += 1
    totals.trips = kept


@subkernel
def move_visit(day: Day, draft: Draft, desk: Desk, trip: int, hub: int) -> None:
    """Make `trip` end, and the next one start, at `hub`."""
    record = draft.trips[trip]
    touch_trip(desk, trip)
    touch_trip(desk, record.after)
    draft.slots[trip, record.stops + 1].place = hub
    draft.slots[record.after, 0].place = hub
    redrive(day, draft, trip, record.stops)
    redrive(day, draft, record.after, 0)


@subkernel
def _move_tail(draft: Draft, desk: Desk, source: int, gap: int, target: int, onto: int) -> None:
    """Give `target`, after its slot `onto`, all that follows slot `gap` of `source`."""
    old, new = draft.trips[source], draft.trips[target]
    for i in range(old.stops - gap + 1):
        draft.slots[target, onto + 1 + i] = draft.slots[source, gap + 1 + i]
        for unit in range(draft.aboard.shape[2]):
            draft.aboard[target, onto + i, unit] = draft.aboard[source, gap + i, unit]
    new.after, new.unloads = old.after, old.unloads
    if old.after != NONE:
        touch_trip(desk, old.after)
        draft.trips[old.after].before = target
    if old.unloads:
        _rename_giver(draft, desk, source, target)
    old.unloads = 0


@inlined
def _rename_giver(draft: Draft, desk: Desk, old: int, new: int) -> None:
    for position in range(draft.totals[0].trips):
        taker = draft.order[position]
        for i in range(draft.trips[taker].loads):
            item = draft.cargo[taker, i]
            if item.giver != old:
                continue
            touch_trip(desk, taker)
            touch_parcel(desk, int(item.parcel))
            item.giver = new
            journey = draft.journeys[item.parcel]
            for hop in range(journey.hops):
                if journey.givers[hop] == old:
                    journey.givers[hop] = new


@subkernel
def _remeasure(day: Day, draft: Draft, trip: int) -> None:
    record = draft.trips[trip]
    record.driving = record.service = 0
    for gap in range(record.stops + 1):
        draft.slots[trip, gap].drive = 0
        redrive(day, draft, trip, gap)
        if gap:
            record.service += day.stops[draft.slots[trip, gap].stop].service
    _reseat(draft, trip, 1)


@inlined
def _reseat(draft: Draft, trip: int, first: int) -> None:
    slots, seats = draft.slots[trip], draft.seats
    for slot in range(first, draft.trips[trip].stops + 1):
        seat = seats[np.uint32(slots[np.uint64(slot)].stop)]
        seat.trip, seat.slot = trip, slot
