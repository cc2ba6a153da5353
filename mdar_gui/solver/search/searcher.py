"""One draft under annealing: the Python side of the kernels."""

import time
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.plan import Routes
from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.drafts import copy_of, desk_for, routes_of_draft
from mdar_gui.solver.search.kernels.anneal import ANNEAL, BUILD, STRAIGHTEN, advance
from mdar_gui.solver.search.kernels.layout import NEVER, Day, Draft
from mdar_gui.solver.search.slices import slices

Rank: TypeAlias = tuple[int, ...]  # Parcels left out, makespan, driving, hand-overs.


class Result(NamedTuple):
    """A draft that nobody writes to any more."""

    rank: Rank
    draft: Draft

    def routes(self, day: Day) -> Routes:
        desk = desk_for(day, self.draft)
        desk.control["power"] = 1.0
        draft = self.draft._replace(order=self.draft.order.copy())
        advance(day, draft, draft, draft, desk, ANNEAL, 0, 0)  # Only to time it.
        return routes_of_draft(day, draft, desk)


class Runner(Protocol):
    """A search under way. Its `rank` is quick to ask for, and is about that of its `result`."""

    @property
    def rank(self) -> Rank: ...

    def result(self) -> Result | None: ...


Watcher: TypeAlias = Callable[[Runner], bool]  # Called a hundred times a second; True means stop.


class Searcher:
    """For one thread."""

    def __init__(self, day: Day, draft: Draft, seed: int, watcher: Watcher) -> None:
        self._day, self._watcher = day, watcher
        self._draft, self._kept, self._best = copy_of(draft), copy_of(draft), copy_of(draft)
        self._desk = desk_for(day, draft)
        self._rng = np.random.default_rng(seed)
        self._control = control = self._desk.control[0]
        control["random"], control["deadline"], control["best"] = seed, NEVER, NEVER
        self._stops = len(day.stops) - int(day.stops["whole"][::2].sum())

    @property
    def rank(self) -> Rank:
        return tuple(self._control["best"].tolist())

    def result(self) -> Result | None:
        """The best draft so far, if there has been one that is whole and in time."""
        return Result(self.rank, copy_of(self._best)) if self.rank[0] < NEVER else None

    def run(self, allowance: Allowance, *, meeting: bool, stage: float, held: bool = True) -> None:
        """Complete the draft, and cool it from `stage` of the schedule, or a later one.

        If `held`, its meetings stay as they are until they have had the time to pay.
        """
        day, began = self._day, time.monotonic()
        if not self.build(meeting=meeting):
            return
        seconds = allowance.seconds - (time.monotonic() - began)
        first = max(stage, cooling.first_stage(cooling.steps_in(day, allowance) / len(day.amounts)))
        for done, steps in self._slices(Allowance(seconds, allowance.iterations)):
            cooling.set_annealing(
                self._control, day, first, done, meeting=meeting, leg=self._leg, held=held
            )
            self._advance(ANNEAL, 0, steps)

    def build(self, *, meeting: bool) -> bool:
        """Plan every parcel, keeping the stops that are in place. Returns False if stopped."""
        day, control, parcels = self._day, self._control, len(self._draft.journeys)
        cooling.set_building(control, day, meeting=meeting)
        sorts_ends = meeting and not self._draft.trips["stops"].any()
        for control["collect_first"] in (True, False) if sorts_ends else (False,):
            self._desk.stop_list[:parcels] = self._building_order(meeting=meeting)
            first = 0
            while first < parcels and self._draft.totals[0]["unplanned"]:
                last = min(parcels, first + 1 + min(first // 8, 63))
                self._advance(BUILD, first, last)
                first = last
                if self._watcher(self):
                    return False
        control["shortest_day"], control["collect_first"] = 0, False
        self._advance(ANNEAL, 0, 0)
        return True

    def polish(self, allowance: Allowance) -> None:
        """Keep the makespan; cut the driving, and then each hand-over that buys nothing."""
        control, parcels = self._control, len(self._draft.journeys)
        cooling.set_polish(control, self._day, 0.0, leg=0.0)
        self._advance(ANNEAL, 0, 0)
        control["deadline"] = control["makespan"]
        for done, steps in self._slices(allowance):
            cooling.set_polish(control, self._day, done, leg=self._leg)
            self._advance(ANNEAL, 0, steps)
        self._draft, self._kept = copy_of(self._best), copy_of(self._best)
        self._desk.clocks["fresh"] = False
        cooling.set_polish(control, self._day, 1.0, leg=0.0)
        for first in range(0, parcels, 64):
            if self._watcher(self):
                return
            self._advance(STRAIGHTEN, first, min(parcels, first + 64))

    def _building_order(self, *, meeting: bool) -> NDArray[np.int64]:
        """Long direct rides come first: they lay down the lanes along which short ones fit."""
        places = self._day.stops["place"]
        luck = self._rng.uniform(1, 1.1, len(places) // 2)
        return np.argsort(
            luck if meeting else -luck * (1 + self._day.drive[places[::2], places[1::2]])
        )

    @property
    def _leg(self) -> float:
        """The mean drive from one stop to the next."""
        return float(self._control["driving"]) / (self._stops + len(self._day.trucks))

    def _slices(self, allowance: Allowance) -> Iterator[tuple[float, int]]:
        pace = cooling.steps_per_second(self._day)
        return slices(allowance, pace, lambda: self._watcher(self))

    def _advance(self, task: int, first: int, last: int) -> None:
        advance(self._day, self._draft, self._kept, self._best, self._desk, task, first, last)
