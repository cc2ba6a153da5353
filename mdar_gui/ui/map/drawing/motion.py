"""Where every truck and parcel is at a given time of the day."""

from bisect import bisect_right
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Stop
from mdar_gui.ui.map.drawing.day_shapes import DayShapes
from mdar_gui.ui.map.drawing.viewport import Point


class TruckState(NamedTuple):
    name: str
    point: Point
    aboard: int
    leg: int | None  # The leg that it is driving.
    distance: float  # Along that leg, in world units.


class Motion:
    """A parcel changes hands at the end of the stop that picks it up or sets it down."""

    def __init__(self, shapes: DayShapes) -> None:
        self.shapes = shapes
        self._arrivals = {
            truck: [visit.arrive for visit in visits] for truck, visits in shapes.visits.items()
        }

    def trucks(self, time: Seconds) -> list[TruckState]:
        states = [self._truck(name, time) for name in self.shapes.visits]
        driving = [state for state in states if state.leg is not None]
        legs = np.array([state.leg for state in driving], dtype=np.intp)
        points = self.shapes.legs.along(legs, np.array([state.distance for state in driving]))
        moved = {state.name: (x, y) for state, (x, y) in zip(driving, points.tolist(), strict=True)}
        return [state._replace(point=moved.get(state.name, state.point)) for state in states]

    def parcel(self, parcel: str, time: Seconds) -> str | int:
        """The name of the truck that carries it, or else the place where it lies."""
        rides = self.shapes.day.journeys[parcel]
        for ride in rides:
            if time < ride.on.depart:
                return ride.on.place
            if time < ride.off.depart:
                return ride.truck
        return rides[-1].off.place

    def waiting(self, time: Seconds) -> dict[int, int]:
        """How many parcels lie at each hand-over place."""
        places, since, until = self._layovers.T
        found, counts = np.unique(places[(since <= time) & (time < until)], return_counts=True)
        return dict(zip(found.tolist(), counts.tolist(), strict=True))

    def uncollected(self, time: Seconds) -> NDArray[np.bool_]:
        """For each parcel of `shapes.day.journeys`, whether it still lies at its pickup."""
        return time < self._ends[:, 0]

    def delivered(self, time: Seconds) -> NDArray[np.bool_]:
        return time >= self._ends[:, 1]

    @cached_property
    def _ends(self) -> NDArray[np.int64]:
        journeys = self.shapes.day.journeys.values()
        times = [(rides[0].on.depart, rides[-1].off.depart) for rides in journeys]
        return np.array(times, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def _layovers(self) -> NDArray[np.int64]:
        rows = [
            (before.off.place, before.off.depart, after.on.depart)
            for rides in self.shapes.day.journeys.values()
            for before, after in pairwise(rides)
        ]
        return np.array(rows, dtype=np.int64).reshape(-1, 3)

    def _truck(self, name: str, time: Seconds) -> TruckState:
        visits = self.shapes.visits[name]
        at = max(bisect_right(self._arrivals[name], time) - 1, 0)
        visit, point = visits[at], self.shapes.place_point(visits[at].place)
        before: list[Stop] = [visits[at - 1].stops[-1]] if at else []
        done = before + [stop for stop in visit.stops if stop.depart <= time]
        aboard = done[-1].aboard if done else 0
        if time <= visit.depart or visit.is_end:
            return TruckState(name, point, aboard, None, 0)
        leg = self.shapes.first_leg[name] + at
        share = visits[at + 1].share_driven(time)
        return TruckState(name, point, aboard, leg, share * self.shapes.legs.lengths.item(leg))
