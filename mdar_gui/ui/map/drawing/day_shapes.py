"""A planned day in world coordinates, with the look-ups that drawing and pointing need."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from mdar_gui.model.plan import Action, Stop
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import Visit, leg_lines, place_name, visits
from mdar_gui.ui.map.drawing.bundles import lanes
from mdar_gui.ui.map.drawing.lines import Indices, Lines
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.viewport import Point, Points, project

END_KINDS = {Action.PICKUP: MarkerKind.PICKUP, Action.DELIVERY: MarkerKind.DELIVERY}


class Service(NamedTuple):
    """One action on one parcel, and the visit that it is part of."""

    stop: Stop
    visit: Visit


class HandoverSpot(NamedTuple):
    """A place where parcels change trucks."""

    place: int
    name: str
    point: Point
    at_depot: bool
    parcels: frozenset[str]
    visits: tuple[Visit, ...]

    @property
    def trucks(self) -> list[str]:
        """In the order in which they first come."""
        return list(dict.fromkeys(visit.truck for visit in self.visits))

    def only(self, parcels: frozenset[str], trucks: frozenset[str]) -> "HandoverSpot":
        """What happens here to these parcels, and to those that these trucks leave or take."""
        handled = [visit.parcels for visit in self.visits if visit.truck in trucks]
        kept = self.parcels & parcels.union(*handled)
        there = tuple(visit for visit in self.visits if not kept.isdisjoint(visit.parcels))
        return self._replace(parcels=kept, visits=there)


@dataclass(frozen=True, eq=False)
class DayShapes:
    day: PlannedDay

    @cached_property
    def fleet(self) -> dict[str, int]:
        """Each truck's index, which gives its colour."""
        return {truck.name: index for index, truck in enumerate(self.day.scenario.vehicles)}

    @cached_property
    def visits(self) -> dict[str, list[Visit]]:
        return {route.truck: visits(self.day, route) for route in self.day.plan.routes}

    @cached_property
    def places(self) -> Points:
        return project([value for place in self.day.places for value in place.position])

    @cached_property
    def leg_ends(self) -> list[Visit]:
        """The visit that each of `legs` leads to."""
        return [visit for route in self.visits.values() for visit in route[1:]]

    @cached_property
    def legs(self) -> Lines:
        """Every drive, truck after truck."""
        paths = Lines.of([line for route in self.visits.values() for line in leg_lines(route)])
        return Lines(project(paths.points), paths.offsets)

    @cached_property
    def leg_trucks(self) -> Indices:
        return np.array([self.fleet[visit.truck] for visit in self.leg_ends], dtype=np.intp)

    @cached_property
    def lanes(self) -> Indices:
        return lanes(self.legs, self.leg_trucks, np.ones(len(self.legs), np.bool_))

    @cached_property
    def first_leg(self) -> dict[str, int]:
        """A truck's leg `first_leg[truck] + n` leaves its visit number `n`."""
        return {visit.truck: leg for leg, visit in enumerate(self.leg_ends) if visit.number == 1}

    @cached_property
    def visit_of(self) -> dict[Stop, Visit]:
        """The visit that each stop of a journey is part of."""
        visits = (visit for route in self.visits.values() for visit in route)
        return {stop: visit for visit in visits for stop in visit.stops}

    @cached_property
    def services(self) -> dict[Marker, Service]:
        """When and by whom each end of a parcel is served."""
        return {
            Marker(END_KINDS[stop.action], stop.parcel): Service(stop, visit)
            for route in self.visits.values()
            for visit in route
            for stop in visit.stops
            if stop.parcel is not None and stop.action in END_KINDS
        }

    @cached_property
    def left_out(self) -> dict[str, str]:
        """Each parcel that is left out, and why."""
        return {entry.parcel: entry.message for entry in self.day.plan.left_out}

    @cached_property
    def handovers(self) -> list[HandoverSpot]:
        meetings: dict[int, list[Visit]] = {}
        for route in self.visits.values():
            for visit in route:
                if visit.is_handover:
                    meetings.setdefault(visit.place, []).append(visit)
        return [self._spot(place, there) for place, there in meetings.items()]

    def place_point(self, place: int) -> Point:
        x, y = self.places[place].tolist()
        return x, y

    def _spot(self, place: int, there: list[Visit]) -> HandoverSpot:
        depot = self.day.places[place].depot
        sites = [entry.site.position for entry in self.day.scenario.depots if entry.name == depot]
        at_depot = bool(sites and sites[0])
        x, y = (project(sites[0])[0] if sites and sites[0] else self.places[place]).tolist()
        stops = [stop for visit in there for stop in visit.stops if stop.action is Action.UNLOAD]
        parcels = frozenset(stop.parcel for stop in stops if stop.parcel is not None)
        in_order = tuple(sorted(there, key=lambda visit: visit.arrive))
        return HandoverSpot(place, place_name(self.day, place), (x, y), at_depot, parcels, in_order)


@lru_cache(maxsize=1)
def shapes_of(day: PlannedDay) -> DayShapes:
    """The map and the timeline show the same day, and work it out once."""
    return DayShapes(day)
