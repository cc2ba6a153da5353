"""A plan laid on the map: all that the window and the exports show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.geo import Position
from mdar_gui.model.journeys import TimedRide, timed_journeys
from mdar_gui.model.plan import Plan, Route
from mdar_gui.model.scenario import ParcelEntry, Scenario


class Place(NamedTuple):
    """Where trucks stop for one index of the problem's matrix."""

    position: Position  # On the road.
    street: str = ""
    depot: str = ""  # The name of the depot or hand-over point here, if there is one.


class Leg(NamedTuple):
    """The drive between two places along the streets' real shapes."""

    points: NDArray[np.float64]  # (n, 2): latitude, longitude.
    metres: float


@dataclass(frozen=True, eq=False)
class PlannedDay:
    """A plan with the scenario that it was made for; it is out of date for any other.

    `legs` holds every pair of different places that follow each other on a route. `own_legs`
    holds them once more for each truck that keeps to other roads than the rest of the fleet.
    `warnings` are sentences for the planner, such as a stop that lies far from its road.
    """

    scenario: Scenario
    plan: Plan
    places: tuple[Place, ...]
    legs: Mapping[tuple[int, int], Leg]
    warnings: tuple[str, ...] = ()
    own_legs: Mapping[str, Mapping[tuple[int, int], Leg]] = field(default_factory=dict)

    @cached_property
    def parcels(self) -> Mapping[str, ParcelEntry]:
        """The scenario's parcels by id."""
        return {parcel.id: parcel for parcel in self.scenario.orders}

    @cached_property
    def journeys(self) -> Mapping[str, list[TimedRide]]:
        """Each delivered parcel's rides, in order."""
        return timed_journeys(self.plan)

    @property
    def metres(self) -> float:
        """How far all trucks drive together."""
        return sum(leg.metres for route in self.plan.routes for leg in self.legs_of(route))

    def leg(self, truck: str, origin: int, destination: int) -> Leg:
        """One of the truck's drives."""
        return self.own_legs.get(truck, self.legs)[origin, destination]

    def legs_of(self, route: Route) -> list[Leg]:
        """The route's drives, in order."""
        return [self.leg(route.truck, *ends) for ends in drives_of(route)]


def drives_of(route: Route) -> list[tuple[int, int]]:
    """The two places of each of the route's drives, in order."""
    return [(a.place, b.place) for a, b in pairwise(route.stops) if a.place != b.place]
