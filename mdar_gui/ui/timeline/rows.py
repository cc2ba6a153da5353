"""What the timeline shows of a day: a row per truck, and the links between rows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds, Window
from mdar_gui.model.plan import Stop
from mdar_gui.model.scenario import TruckEntry
from mdar_gui.model.shifts import shift_of
from mdar_gui.presentation.breaks import TimedBreak, breaks_by_visit
from mdar_gui.presentation.shifts import starts_late
from mdar_gui.presentation.visits import Visit
from mdar_gui.ui.map.drawing.day_shapes import END_KINDS, DayShapes, Service


class Link(NamedTuple):
    """Parcels that one truck leaves at a visit and another takes at one of its own."""

    giver: int  # Rows.
    taker: int
    left: Seconds
    taken: Seconds
    parcels: frozenset[str]


class Track(NamedTuple):
    """One row's bar, as pairs of clock times, and its load as pairs of a time and a fullness."""

    driving: NDArray[np.float64]
    waiting: NDArray[np.float64]
    serving: NDArray[np.float64]
    handing: NDArray[np.float64]
    resting: NDArray[np.float64]
    load: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class TimelineRows:
    """Trucks that stay at home have a row too, so that a parcel can be dragged onto them."""

    shapes: DayShapes

    @classmethod
    def worked_out(cls, shapes: DayShapes) -> "TimelineRows":
        """With the slow figures ready, so that the first paint is quick."""
        rows = cls(shapes)
        _ = rows.links, rows.tracks
        return rows

    @property
    def trucks(self) -> tuple[TruckEntry, ...]:
        return self.shapes.day.scenario.vehicles

    @property
    def span(self) -> tuple[Seconds, Seconds]:
        plan = self.shapes.day.plan
        return plan.day_start, max(plan.finish, plan.day_start + 60)

    @property
    def bound(self) -> Seconds | None:
        """The clock time before which no plan can finish, if finishing early is the goal."""
        return self.shapes.day.plan.finish_bound

    def visits(self, row: int) -> list[Visit]:
        return self.shapes.visits.get(self.trucks[row].name, [])

    def services(self, row: int) -> Iterator[Service]:
        """The row's stops, without its start and end."""
        for visit in self.visits(row):
            yield from (Service(stop, visit) for stop in visit.stops if stop.parcel is not None)

    def breaks(self, row: int) -> list[TimedBreak]:
        return [rest for own in breaks_by_visit(self.visits(row)) for rest in own]

    def shift(self, row: int) -> Window:
        return shift_of(self.trucks[row], self.shapes.day.scenario.settings)

    def late_start(self, row: int) -> Seconds | None:
        """When the truck starts, if that is later than its shift."""
        visits = self.visits(row)
        return visits[0].arrive if visits and starts_late(self.shift(row), visits[0]) else None

    def idle_text(self, row: int) -> str:
        """Of a truck without a route."""
        truck = self.trucks[row]
        if truck.off:
            return "is off today"
        return "has no stops" if truck.start_site or truck.open_start else "stays at its depot"

    @property
    def has_breaks(self) -> bool:
        return any(len(track.resting) for track in self.tracks)

    @property
    def has_late_starts(self) -> bool:
        return any(self.late_start(row) is not None for row in range(len(self.trucks)))

    @property
    def has_shifts(self) -> bool:
        """Whether some truck is off shift during the day."""
        first, last = self.span
        shifts = (self.shift(row) for row, truck in enumerate(self.trucks) if not truck.off)
        return any(opens > first or closes < last for opens, closes in shifts)

    def _fullness(self, row: int, stop: Stop) -> float:
        """From 0 to 1, where 1 is the fullest that any truck gets, so that light loads show too."""
        share = self._share(self.trucks[row], stop)
        return stop.aboard / self._most_aboard if share is None else share / self._fullest

    @cached_property
    def tracks(self) -> list[Track]:
        return [self._track(row) for row in range(len(self.trucks))]

    def _track(self, row: int) -> Track:
        stops = [stop for stop, _ in self.services(row)]
        breaks = [stop for visit in self.visits(row) for stop in visit.breaks]
        parts = (
            [drive for visit in self.visits(row) for drive in visit.drives],
            [(s.arrive, s.start) for s in stops + breaks if s.start > s.arrive],
            [(s.start, s.depart) for s in stops if s.action in END_KINDS],
            [(s.start, s.depart) for s in stops if s.action not in END_KINDS],
            [(s.start, s.depart) for s in breaks],
            [(s.depart, self._fullness(row, s)) for s in stops],
        )
        return Track(*(np.array(part, np.float64).reshape(-1, 2) for part in parts))

    @cached_property
    def links(self) -> list[Link]:
        together, visit_of = defaultdict(list), self.shapes.visit_of
        for parcel, rides in self.shapes.day.journeys.items():
            for before, after in pairwise(rides):
                together[visit_of[before.off], visit_of[after.on]].append(
                    (parcel, before.off, after.on)
                )
        fleet = self.shapes.fleet
        return [
            Link(
                fleet[giving.truck],
                fleet[taking.truck],
                min(off.depart for _, off, _ in changes),
                min(on.start for _, _, on in changes),
                frozenset(parcel for parcel, _, _ in changes),
            )
            for (giving, taking), changes in together.items()
        ]

    @cached_property
    def _most_aboard(self) -> int:
        routes = self.shapes.day.plan.routes
        return max([1, *(stop.aboard for route in routes for stop in route.stops)])

    @cached_property
    def _fullest(self) -> float:
        shares = (
            self._share(self.trucks[self.shapes.fleet[route.truck]], stop) or 0
            for route in self.shapes.day.plan.routes
            for stop in route.stops
            if stop.action.boards
        )
        return max(shares, default=0) or 1

    @staticmethod
    def _share(truck: TruckEntry, stop: Stop) -> float | None:
        """Of the truck's capacity, in the unit that is nearest its limit; None if it has none."""
        limits = zip(stop.load, truck.capacity, strict=False)
        return max((load / limit for load, limit in limits if limit), default=None)
