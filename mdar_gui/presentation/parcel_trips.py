"""A plan seen from each parcel: who carries it, and when it arrives."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Action, Stop
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import place_name


class Trip(NamedTuple):
    """`boardings` are the pickup and then each load, with the truck that makes it."""

    boardings: list[tuple[str, Stop]]
    delivered: Seconds

    @property
    def trucks(self) -> list[str]:
        return [truck for truck, _ in self.boardings]


@lru_cache(maxsize=1)
def parcel_trips(day: PlannedDay) -> Mapping[str, Trip]:
    boardings: dict[str, list[tuple[str, Stop]]] = defaultdict(list)
    trips = {}
    for route in day.plan.routes:
        for stop in route.stops:
            if stop.parcel is None or stop.action is Action.UNLOAD:
                continue
            if stop.action is Action.DELIVERY:
                trips[stop.parcel] = Trip(boardings[stop.parcel], stop.start)
            else:
                boardings[stop.parcel].append((route.truck, stop))
    for rides in boardings.values():
        if len(rides) > 1:
            rides.sort(key=lambda ride: (ride[1].action is Action.LOAD, ride[1].start))
    return trips


@lru_cache(maxsize=1)
def streets(day: PlannedDay) -> Mapping[Position | None, str]:
    """The street on which the truck stops, for each position of a parcel that is carried."""
    orders = {order.id: order for order in day.scenario.orders}
    found: dict[Position | None, str] = {}
    for stop in (stop for route in day.plan.routes for stop in route.stops):
        if stop.parcel is not None and stop.action in (Action.PICKUP, Action.DELIVERY):
            order = orders[stop.parcel]
            if site := (order.pickup if stop.action.boards else order.delivery).site:
                found[site.position] = day.places[stop.place].street
    return found


def trip_sentence(day: PlannedDay, parcel: str) -> str:
    """`P7: Truck 1 picks it up at 08:12; Truck 3 takes it on at Depot North at 09:40; ...`"""
    trip = parcel_trips(day).get(parcel)
    if trip is None:
        return next((left.message for left in day.plan.left_out if left.parcel == parcel), "")
    (first, pickup), *loads = trip.boardings
    steps = [f"{first} picks it up at {clock_text(pickup.start)}"]
    for truck, load in loads:
        place = place_name(day, load.place)
        steps.append(f"{truck} takes it on at {place} at {clock_text(load.start)}")
    return f"{parcel}: {'; '.join(steps)}; delivered at {clock_text(trip.delivered)}."
