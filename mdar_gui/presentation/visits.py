"""A route as its driver lives it: one numbered visit each time the truck stands somewhere."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise, takewhile

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds, clock_text, duration_text
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Action, Route, Stop
from mdar_gui.model.planned_day import Leg, PlannedDay
from mdar_gui.model.scenario import EndEntry, TruckEntry
from mdar_gui.presentation.wording import SEPARATOR, count_text, natural_order, position_text

_MOST_TRUCKS_NAMED = 3


@dataclass(frozen=True, eq=False)
class Visit:
    """Consecutive stops of one truck at one place.

    `number` is 0 where the truck starts and counts up from there. `stops` begins at index `first`
    of the route's stops. `leg` is the drive here: None at the start. A break by the road is part of
    that drive: it is among `road_breaks`, and among no visit's `stops`. `driving` is without them.

    `is_open` marks the first or last door of a route that begins or ends there.
    """

    truck: str
    number: int
    first: int
    stops: tuple[Stop, ...]
    name: str
    position: Position
    leg: Leg | None
    driving: Seconds
    road_breaks: tuple[Stop, ...] = ()
    is_open: bool = False

    @property
    def place(self) -> int:
        return self.stops[0].place

    @property
    def arrive(self) -> Seconds:
        return self.stops[0].arrive

    @property
    def depart(self) -> Seconds:
        return self.stops[-1].depart

    @property
    def waiting(self) -> Seconds:
        """Time spent standing, for a window to open or for another truck's parcels."""
        return sum(stop.start - stop.arrive for stop in self.stops)

    @property
    def working(self) -> Seconds:
        """Time spent on the stop and its parcels."""
        return sum(stop.depart - stop.start for stop in self.stops if stop.parcel is not None)

    @property
    def breaks(self) -> tuple[Stop, ...]:
        """Those on the way here, and then those here."""
        return (*self.road_breaks, *(stop for stop in self.stops if stop.action is Action.BREAK))

    @property
    def resting(self) -> Seconds:
        """The length of `breaks`."""
        return sum(stop.depart - stop.start for stop in self.breaks)

    @property
    def drives(self) -> list[tuple[Seconds, Seconds]]:
        """From when to when the truck moves on its way here."""
        pauses = [time for stop in self.road_breaks for time in (stop.arrive, stop.depart)]
        sets_out = self.arrive - self.driving - sum(pauses[1::2]) + sum(pauses[::2])
        times = [sets_out, *pauses, self.arrive]
        return [(a, b) for a, b in zip(times[::2], times[1::2], strict=True) if a < b]

    def share_driven(self, time: float) -> float:
        """How much of the way here is behind the truck at a clock time, from 0 to 1."""
        driven = sum(min(max(time, begin), end) - begin for begin, end in self.drives)
        return driven / self.driving if self.driving else 1.0

    @property
    def metres(self) -> float:
        return self.leg.metres if self.leg else 0.0

    @property
    def is_start(self) -> bool:
        return self.stops[0].action is Action.START

    @property
    def is_end(self) -> bool:
        return self.stops[-1].action is Action.END

    @property
    def is_home(self) -> bool:
        """Whether it is the start or the end, which have a letter in place of a number."""
        return self.is_start or self.is_end

    @property
    def is_base(self) -> bool:
        """Whether it is a start or an end that the planner set: a depot, or a driver's home."""
        return self.is_home and not self.is_open

    @property
    def is_handover(self) -> bool:
        return any(stop.action.hands_over for stop in self.stops)

    @property
    def label(self) -> str:
        """What its marker shows: the number, or `S` and `E` for the start and the end."""
        return "S" if self.is_start else "E" if self.is_end else str(self.number)

    @property
    def parcels(self) -> tuple[str, ...]:
        """Every parcel that is handled here, once."""
        return tuple(dict.fromkeys(s.parcel for s in self.stops if s.parcel is not None))

    @property
    def instruction(self) -> str:
        """`deliver P7`, or `leave these 14 for Truck 3, take these 12`."""
        work = (group for group in self.by_action().items() if group[0] is not Action.BREAK)
        return ", ".join(self._phrase(action, stops) for action, stops in work)

    @property
    def title(self) -> str:
        """`10:42 Depot North`, or `10:42 · 5 Mill Lane` so that the figures do not run together."""
        return clock_text(self.arrive) + (SEPARATOR if self.name[:1].isdigit() else " ") + self.name

    @property
    def sentence(self) -> str:
        """`10:42 Depot North: leave these 14 for Truck 3, take these 12`."""
        return f"{self.title}: {self.instruction}"

    def by_action(self) -> dict[Action, list[Stop]]:
        """The stops of each action, in the order in which the actions first occur."""
        groups: dict[Action, list[Stop]] = {}
        for stop in self.stops:
            groups.setdefault(stop.action, []).append(stop)
        return groups

    def _phrase(self, action: Action, stops: list[Stop]) -> str:
        these = "this one" if len(stops) == 1 else f"these {len(stops)}"
        what = stops[0].parcel if len(stops) == 1 else count_text(len(stops), "parcel")
        if action is Action.UNLOAD:
            return f"leave {these} for {self._takers(stops)}"
        return {
            Action.START: "start",
            Action.PICKUP: f"pick up {what}",
            Action.LOAD: f"take {these}",
            Action.DELIVERY: f"deliver {what}",
            Action.END: "finish",
        }[action]

    def _takers(self, unloads: list[Stop]) -> str:
        trucks = sorted({str(stop.partner) for stop in unloads}, key=natural_order)
        if len(trucks) > _MOST_TRUCKS_NAMED:
            return count_text(len(trucks), "truck")
        *others, last = ["later" if truck == self.truck else truck for truck in trucks]
        return f"{', '.join(others)} and {last}" if others else last


def visits(day: PlannedDay, route: Route) -> list[Visit]:
    """The route's visits in order, so that `visits(...)[n].number == n`."""
    found: list[Visit] = []
    truck = truck_entry(day, route.truck)
    first, road_breaks = 0, tuple[Stop, ...]()
    for place, group in groupby(route.stops, key=lambda stop: stop.place):
        stops = tuple(group)
        onward = tuple(takewhile(lambda stop: stop.on_road, reversed(stops)))[::-1]
        stops = stops[: len(stops) - len(onward)]
        before = found[-1] if found else None
        paused = sum(stop.depart - stop.arrive for stop in road_breaks)
        is_last = stops[-1].action is Action.END
        found.append(
            Visit(
                truck=route.truck,
                number=len(found),
                first=first,
                stops=stops,
                name=_name(day, truck, stops),
                position=day.places[place].position,
                leg=day.leg(route.truck, before.place, place) if before else None,
                driving=stops[0].arrive - before.depart - paused if before else 0,
                road_breaks=road_breaks,
                is_open=(truck.open_start and not before) or (truck.open_end and is_last),
            )
        )
        first, road_breaks = first + len(stops) + len(onward), onward
    return found


def truck_entry(day: PlannedDay, name: str) -> TruckEntry:
    """What the planner entered of a truck."""
    return next(truck for truck in day.scenario.vehicles if truck.name == name)


def break_text(*breaks: Stop) -> str:
    """`30 min break`, or `45 min in 2 breaks`."""
    length = duration_text(sum(stop.depart - stop.start for stop in breaks))
    return f"{length} break" if len(breaks) == 1 else f"{length} in {len(breaks)} breaks"


def stop_count(route_visits: Sequence[Visit]) -> int:
    """All but the start and the end, unless the route begins or ends at a door."""
    return sum(not visit.is_base for visit in route_visits)


def end_of(day: PlannedDay, stop: Stop) -> EndEntry | None:
    """The end of a parcel that a pickup or a delivery serves."""
    if stop.parcel is None or stop.action not in (Action.PICKUP, Action.DELIVERY):
        return None
    parcel = day.parcels[stop.parcel]
    return parcel.pickup if stop.action is Action.PICKUP else parcel.delivery


def address_of(day: PlannedDay, stop: Stop) -> str:
    """The address of a pickup or a delivery as the planner gave it, or ""."""
    end = end_of(day, stop)
    return end.site.address if end and end.site else ""


def known_positions(day: PlannedDay, parcel: str) -> list[Position]:
    """Where the parcel is picked up and delivered, other than at a depot, as far as is known."""
    entry = day.parcels[parcel]
    sites = entry.pickup.site, entry.delivery.site
    return [site.position for site in sites if site and site.position]


@lru_cache(maxsize=1)
def streets(day: PlannedDay) -> Mapping[Position | None, str]:
    """The street on which the truck stops, for each position of a parcel that is carried."""
    return {
        end.site.position: day.places[stop.place].street
        for route in day.plan.routes
        for stop in route.stops
        if (end := end_of(day, stop)) and end.site
    }


def journey_sentence(day: PlannedDay, parcel: str) -> str:
    """`P7: Truck 1 picks it up at 08:12; Truck 3 takes it on at Depot North at 09:40; ...`"""
    rides = day.journeys.get(parcel)
    if not rides:
        return next((left.message for left in day.plan.left_out if left.parcel == parcel), "")
    steps = [f"{rides[0].truck} picks it up at {clock_text(rides[0].on.start)}"]
    for truck, load, _ in rides[1:]:
        place = place_name(day, load.place)
        steps.append(f"{truck} takes it on at {place} at {clock_text(load.start)}")
    return f"{parcel}: {'; '.join(steps)}; delivered at {clock_text(rides[-1].off.start)}."


def place_name(day: PlannedDay, place: int) -> str:
    """The depot, else the street, else the position."""
    found = day.places[place]
    return found.depot or found.street or f"Unnamed road ({position_text(found.position)})"


def _name(day: PlannedDay, truck: TruckEntry, stops: tuple[Stop, ...]) -> str:
    place = stops[0].place
    addresses = {address_of(day, stop) for stop in stops if stop.parcel is not None}
    own = truck.own_sites()
    addresses |= {own[stop.action].address for stop in (stops[0], stops[-1]) if stop.action in own}
    # Both trucks of a hand-over must read the same name, so only a place's own name serves there.
    if len(addresses) == 1 and not day.places[place].depot:
        return addresses.pop() or place_name(day, place)
    return place_name(day, place)


def leg_lines(visits: Sequence[Visit]) -> list[NDArray[np.float64]]:
    """Latitudes and longitudes of the drive to each visit after the first."""
    return [
        visit.leg.points
        if visit.leg and len(visit.leg.points) > 1
        else np.array([before.position, visit.position])
        for before, visit in pairwise(visits)
    ]


def track(visits: Sequence[Visit]) -> NDArray[np.float64]:
    """The whole drive as one line. It has two points even if the truck never moves."""
    points = np.concatenate([[visits[0].position], *leg_lines(visits)])
    moved = np.concatenate([[True], np.diff(points, axis=0).any(axis=1)])
    return points[moved] if moved.sum() > 1 else points[[0, 0]]
