"""Sketch a day with one meeting: the Python side of the kernels of two halves.

A sketch knows nothing of windows, of other meetings or of who exactly waits for whom, and for that
takes some ten steps in the time of the general search's one.
"""

import time
from collections import Counter
from copy import deepcopy
from itertools import compress

import numpy as np

from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.drafts import draft_of
from mdar_gui.solver.search.kernels.halves import layout
from mdar_gui.solver.search.kernels.halves.anneal import ANNEAL, INSERT, LAY, advance_halves
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town
from mdar_gui.solver.search.kernels.layout import NEVER, NONE, Day, Draft
from mdar_gui.solver.search.outlines import Outline, Trip
from mdar_gui.solver.search.searcher import Rank, Result, Searcher, Watcher
from mdar_gui.solver.search.slices import slices

STEPS_PER_STEP = 10  # What the sketch may take for each step of an allowance.
_OTHER_VISITS = 0.3  # Per truck that meets. A day with more is of another shape.
_FULLEST = 0.95
_INSERTED_AT_ONCE = 256


def can_sketch(day: Day, outline: Outline) -> bool:
    """Whether the trucks meet once, do little else, and could carry everything there at once."""
    visits = _visits(outline)
    if day.rules[0]["timed"] or not visits:
        return False
    trucks = _meeting_at(_busiest_hub(outline), outline)
    room = day.capacity[trucks].sum(axis=0, dtype=np.float64)
    fits = (day.amounts.sum(axis=0) <= _FULLEST * room).all()
    return bool(fits and len(visits) <= (1 + _OTHER_VISITS) * len(trucks))


class Sketcher:
    """For one thread. Trucks that do not come to the hub keep their trips as they are."""

    def __init__(self, day: Day, town: Town, outline: Outline, seed: int, watcher: Watcher) -> None:
        self._day, self._town, self._outline, self._watcher = day, town, outline, watcher
        self._hub = hub = _busiest_hub(outline)
        self._trucks = _meeting_at(hub, outline)
        self._halves = _empty_halves(town, self._trucks, town.numbers[hub])
        self._kept = deepcopy(self._halves)
        self._bench = _bench_for(self._halves)
        self._control = self._bench.control[0]
        self._control["random"], self._rng = seed, np.random.default_rng(seed)

    @property
    def rank(self) -> Rank:
        """An estimate, as a sketch does not know who waits for whom."""
        if self._control["shortest_day"]:
            return (NEVER,)
        trips, handling = self._halves.trips, self._day.rules[0]["handling"]
        spared = self._control["overlap"] * handling * trips["handled"].mean()
        return 0, int(self._control["lengths"].sum() - 2 * spared)

    def result(self) -> Result | None:
        """The sketch as it stands, with its parcels linked and timed."""
        searcher = Searcher(self._day, self.draft(), 0, self._watcher)
        searcher.build(meeting=True)
        return searcher.result()

    def run(self, allowance: Allowance, stage: float) -> bool:
        """Complete the outline, and cool it from `stage` or later. Returns False if stopped."""
        began, control, trucks = time.monotonic(), self._control, len(self._trucks)
        if not self.build():
            return False
        building = time.monotonic() - began
        seconds = max(allowance.seconds - building, building)  # The first few steps gain a tenth.
        pace = STEPS_PER_STEP * cooling.steps_per_second(self._day)
        left = Allowance(seconds, STEPS_PER_STEP * allowance.iterations)
        steps_per_parcel = min(left.iterations, seconds * pace) / len(self._day.amounts)
        first = max(stage, cooling.first_stage(steps_per_parcel))
        for done, steps in slices(left, pace, lambda: self._watcher(self)):
            leg = float(control["driving"]) / (len(self._day.stops) + trucks)
            cooling.set_sketching(control, trucks, first + (1 - first) * done, leg=leg)
            self._advance(ANNEAL, steps)
        return not self._watcher(self)

    def build(self) -> bool:
        """Keep the outline's stops where they may stay, and insert the rest. False if stopped."""
        bench, stops = self._bench, self._day.stops
        cooling.set_sketch_building(self._control, self._day, len(self._trucks))
        trips = [half for truck in self._trucks for half in self._two_halves(truck)]
        laid = [stop for trip in trips for stop in trip]
        bench.lifted[: len(laid)], bench.keys[: len(trips)] = laid, [len(trip) for trip in trips]
        self._advance(LAY, 0)
        wanted = self._halves.trip_of == NONE
        wanted[1::2] &= ~stops["whole"][1::2]
        for truck in set(range(len(self._outline))).difference(self._trucks):
            wanted[[stop for trip in self._outline[truck] for stop in trip.stops]] = False
        missing = self._rng.permutation(np.flatnonzero(wanted))
        for part in np.array_split(missing, 1 + len(missing) // _INSERTED_AT_ONCE):
            if self._watcher(self):
                return False
            bench.lifted[: len(part)] = part
            self._advance(INSERT, len(part))
        self._control["shortest_day"] = 0
        return True

    def draft(self) -> Draft:
        """For the general search. A truck with nothing to hand over no longer calls at the hub."""
        outline, handled = self._outlined(), self._halves.trips["handled"]
        for truck in compress(self._trucks, handled[::2] + handled[1::2] == 0):
            early, late = outline[truck]
            outline[truck] = [Trip(early.start, late.end, early.stops + late.stops)]
        return draft_of(self._day, outline)

    def _outlined(self) -> Outline:
        outline, counts = list(self._outline), self._halves.trips["stops"].tolist()
        stops = [self._halves.slots["stop"][i, 1 : n + 1].tolist() for i, n in enumerate(counts)]
        for truck, early, late in zip(self._trucks, stops[::2], stops[1::2], strict=True):
            start, end = outline[truck][0].start, outline[truck][-1].end
            outline[truck] = [Trip(start, self._hub, early), Trip(self._hub, end, late)]
        return outline

    def _two_halves(self, truck: int) -> list[list[int]]:
        trips = self._outline[truck]
        cut = next(at for at, trip in enumerate(trips) if at and trip.start == self._hub)
        return [[s for trip in half for s in trip.stops] for half in (trips[:cut], trips[cut:])]

    def _advance(self, task: int, count: int) -> None:
        advance_halves(self._town, self._halves, self._kept, self._bench, task, count)


def _visits(outline: Outline) -> list[int]:
    return [trip.start for trips in outline for trip in trips[1:]]


def _busiest_hub(outline: Outline) -> int:
    return Counter(_visits(outline)).most_common(1)[0][0]


def _meeting_at(hub: int, outline: Outline) -> list[int]:
    return [i for i, trips in enumerate(outline) if any(trip.start == hub for trip in trips[1:])]


def _empty_halves(town: Town, trucks: list[int], hub: int) -> Halves:
    trips, stops = 2 * len(trucks), len(town.stops)
    halves = Halves(
        trips=np.zeros(trips, layout.TRIP),
        slots=np.zeros((trips, min(stops, 32 + 10 * stops // trips) + 3), layout.SLOT),
        loads=np.zeros((trips, town.amounts.shape[1]), np.int64),
        trip_of=np.full(stops, NONE, np.int32),
    )
    places = halves.slots["place"]
    places[:, :2] = hub
    places[::2, 0], places[1::2, 1] = town.trucks["start"][trucks], town.trucks["end"][trucks]
    halves.slots["stop"], halves.trips["truck"] = NONE, np.repeat(trucks, 2)
    drives = town.legs["outward"][places[:, 0], places[:, 1]]
    halves.trips["driving"] = halves.slots["drive"][:, 0] = drives
    return halves


def _bench_for(halves: Halves) -> Bench:
    trips, stops = len(halves.trips), len(halves.trip_of)
    return Bench(
        control=np.zeros(1, layout.CONTROL),
        stamps=np.zeros(trips + 1, np.int64),
        listed=np.zeros(trips + 1, np.int32),
        is_touched=np.zeros(trips, np.bool_),
        touched=np.zeros(trips, np.int32),
        pending=np.zeros(stops, np.int32),
        keys=np.zeros(max(stops, trips), np.int64),
        lifted=np.zeros(stops, np.int32),
    )
