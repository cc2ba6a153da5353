"""Cut one truck's tour into at most one piece per truck (steps 3 and 4 of `Partial`)."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.solver.paper.loads import Load, LoadEvent, LoadTrip, Tour
from mdar_gui.solver.paper.metric import Floats, Metric


class Timetable(NamedTuple):
    """When one truck would reach each event of a tour, and when it would be back at the first."""

    tour: Tour
    times: Floats
    length: float

    def rides(self) -> tuple[list[Load], Floats, Floats]:
        """For each ride, its load and when it gets on and off."""
        boarded: dict[Load, int] = {}
        loads, spans = [], []
        for at, event in enumerate(event for trip in self.tour for event in trip):
            if event.boards:
                boarded[event.load] = at
            else:
                loads.append(event.load)
                spans.append((boarded[event.load], at))
        on, off = self.times[np.array(spans).T]
        return loads, on, off


def timetable(metric: Metric, tour: Tour, handover_service: Seconds = 0) -> Timetable:
    """Time the tour. Service counts as length, so that pieces are equal in work."""
    events = [event for trip in tour for event in trip]
    places = [event.place for event in events]
    steps = metric.pairs(places, np.roll(places, -1))
    steps += [_service(event, handover_service) for event in events]
    return Timetable(tour, steps.cumsum() - steps, float(steps.sum()))


def _service(event: LoadEvent, handover_service: Seconds) -> Seconds:
    if event.is_handover:
        return handover_service * len(event.load.parcels)
    return event.load.pickup_service if event.boards else event.load.delivery_service


def proven_loads_per_cut(load_count: int) -> float:
    """The `loads_per_cut` at which at most 1/(2 lg m) of the loads are cut, and none when m = 1."""
    return 2 * math.log2(max(load_count, 2))


def piece_length(table: Timetable, trucks: int, loads_per_cut: float) -> float:
    """The paper's ρB: the least that gives at most one piece per truck and cuts few loads.

    At most 1/`loads_per_cut` of the loads are cut. With `proven_loads_per_cut` these are the
    proof's two conditions on ρ, so the tour's guarantee makes this ρ = O(log n log m).
    """
    loads, on, off = table.rides()
    return max(table.length / trucks, loads_per_cut * float((off - on).sum()) / len(set(loads)))


def cut_evenly(table: Timetable, trucks: int, *, loads_per_cut: float) -> list[Tour]:
    """The paper's cut, at the best offset: pieces of ρB to 2ρB, without the loads that are cut.

    The tour is closed, so its two loose ends make one piece.
    """
    least = piece_length(table, trucks, loads_per_cut)
    count = min(trucks, int(table.length / least + 1e-9)) if least else 1
    if count <= 1:
        return [table.tour]
    spacing = table.length / count
    loads, on, off = table.rides()
    offset = _best_offset(on, off, spacing)
    crossing = (on - offset) // spacing != (off - offset) // spacing
    lost = {load for load, is_cut in zip(loads, crossing, strict=True) if is_cut}
    numbers = iter(((table.times - offset) // spacing).astype(int).tolist())
    pieces: dict[int, Tour] = defaultdict(list)
    for trip in table.tour:
        parts: dict[int, LoadTrip] = defaultdict(list)
        for event, number in zip(trip, numbers, strict=False):
            if event.load not in lost:
                parts[number].append(event)
        for number, part in parts.items():
            pieces[number].append(part)
    wrapped = pieces.pop(count - 1, []) + pieces.pop(-1, [])
    return [piece for piece in (*pieces.values(), wrapped) if piece]


def _best_offset(on: Floats, off: Floats, spacing: float) -> float:
    """Of the offsets that differ in what they cut, the one that cuts the fewest rides."""
    on, off = np.sort(on % spacing), np.sort(off % spacing)
    changes = np.unique(np.concatenate([on, off, [0, spacing]]))
    wide = np.diff(changes) > spacing * 1e-9  # Not a gap that only rounding has opened.
    offsets = ((changes[:-1] + changes[1:]) / 2)[wide]
    return float(offsets[(np.searchsorted(on, offsets) - np.searchsorted(off, offsets)).argmin()])


def cut_between_trips(table: Timetable, trucks: int) -> list[Tour]:
    """Cut only where the truck is empty, as `PreProc` does, so that no load is lost.

    Trips that must wait for a hand-over are shared out apart from the others, which keeps every
    truck busy in both rounds. In each round a piece has an even share and at most one trip more.
    """
    firsts = np.cumsum([0] + [len(trip) for trip in table.tour[:-1]])
    lengths = np.diff(table.times[firsts], append=table.length) + 1e-6
    waits = np.array([any(e.boards and e.is_handover for e in trip) for trip in table.tour])
    numbers = np.zeros(len(lengths), dtype=np.intp)
    for kind in np.unique(waits):
        shares = lengths[waits == kind]
        middles = (shares.cumsum() - shares / 2) / shares.sum()
        numbers[waits == kind] = np.minimum(middles * trucks, trucks - 1)
    pieces: dict[int, Tour] = defaultdict(list)
    for number, trip in zip(numbers.tolist(), table.tour, strict=True):
        pieces[number].append(trip)
    return list(pieces.values())
