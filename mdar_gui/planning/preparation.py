"""Build the solver's problem from a scenario whose addresses have been looked up."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import clock_text
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.open_routes import OPEN, with_open_ends
from mdar_gui.model.plan import LeftOut, Plan, Reason
from mdar_gui.model.planned_day import Place
from mdar_gui.model.problem import UNLIMITED, HandoverRules, Parcel, ParcelEnd, Problem, Truck, Unit
from mdar_gui.model.profiles import Profile
from mdar_gui.model.scenario import (
    EndEntry,
    Handovers,
    ParcelEntry,
    RoadRules,
    Scenario,
    Settings,
    TruckEntry,
)
from mdar_gui.model.shifts import breaks_of, shift_of
from mdar_gui.planning.consistency import parcel_name
from mdar_gui.planning.fleet import roads_of, speed_of
from mdar_gui.planning.heavy_roads import with_heavy_roads
from mdar_gui.planning.places import DayPlaces, place_stops
from mdar_gui.planning.pricing import with_costs
from mdar_gui.planning.priorities import with_deadline, worths
from mdar_gui.planning.zoning import with_zones
from mdar_gui.roads.network.router import Router, Snap

MEETING_PLACES = 24  # Junctions that are added to the matrix when trucks may meet anywhere.

_LARGEST_SIZE = 10**10  # The largest day of such parcels still weighs less than `UNLIMITED`.
_MOST_DECIMALS = 6


class Roads(NamedTuple):
    """The roads of one of the problem's profiles, and where its trucks stand for each place."""

    router: Router
    snaps: list[Snap]


@dataclass(frozen=True, eq=False)
class Prepared:
    """A scenario as the solver sees it, with what is needed to lay a plan back on the map.

    `left_out` are the parcels that the roads rule out; they are not in `problem`.
    """

    scenario: Scenario
    problem: Problem
    places: tuple[Place, ...]
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]
    roads: tuple[Roads, ...]
    junctions: range  # The places that are there only for trucks to meet at.
    depot_places: Mapping[str, int]
    place_at: Mapping[Position, int]
    hurried: frozenset[str]  # The parcels that are due by the deadline for urgent ones.

    def complete(self, plan: Plan) -> Plan:
        """A plan for `problem` as a plan for the whole scenario, left-out parcels in its order."""
        parcels = {parcel.id: parcel for parcel in self.scenario.orders}
        told = map(self._with_deadline, plan.left_out)
        reasons = {item.parcel: _with_row(item, parcels[item.parcel]) for item in told}
        reasons |= {item.parcel: item for item in self.left_out}
        return plan.leaving_out([reasons[name] for name in parcels if name in reasons])

    def _with_deadline(self, item: LeftOut) -> LeftOut:
        """The solver takes the deadline for the parcel's own window."""
        words = f"As it is urgent, it is due by {clock_text(self.scenario.settings.urgent_by or 0)}"
        if item.parcel not in self.hurried or words in item.message:
            return item
        return replace(item, message=f"{item.message} {words}.")


def prepare(
    scenario: Scenario,
    routers: Sequence[Router],
    *,
    meeting_at: Sequence[Position],
    monitor: Monitor,
) -> Prepared:
    """`routers` follow `fleet_roads`.

    `meeting_at` are the hand-over places of an earlier plan, to be kept if the rules allow.
    """
    router = routers[0]
    day_places = place_stops(scenario, router)
    _leave_out_giants(scenario, day_places)
    stop_count = len(day_places.snaps)
    if scenario.settings.handovers == Handovers.ANYWHERE:
        _add_meeting_places(day_places, router, meeting_at)
    junctions = range(stop_count, len(day_places.snaps))
    doors = [own[0] for own in day_places.doors]
    roads = [Roads(router, day_places.snaps), *(Roads(r, r.snap(doors)) for r in routers[1:])]
    profiles = tuple(_profile(own, scenario, monitor) for own in roads)
    durations = profiles[0].durations
    monitor.check()
    units = whole_units(scenario)
    names = {place: name for name, place in reversed(day_places.depots.items())}
    places = tuple(
        Place(snap.position, snap.street, names.get(at, ""))
        for at, snap in enumerate(day_places.snaps)
    )
    problem = Problem(
        durations,
        _trucks(scenario, day_places, units, [own.rules for own in routers]),
        _parcels(scenario, day_places, units, durations),
        _handover_rules(scenario, day_places),
        units,
        router.road_graph(day_places.snaps),
        tuple(place.depot or place.street or "an unnamed road" for place in places),
        profiles if len(profiles) > 1 or profiles[0].distances is not None else (),
    )
    problem = with_costs(problem, scenario, day_places.warnings)
    if scenario.settings.finish_by is not None:
        problem = problem.finishing_by(scenario.settings.finish_by)
    problem = with_zones(problem, scenario, day_places, junctions)
    for heavy in roads[1:]:
        problem = with_heavy_roads(problem, heavy.snaps, day_places, junctions)
    problem, hurried = with_deadline(with_open_ends(problem), scenario, day_places.warnings)
    return Prepared(
        scenario,
        problem,
        places,
        tuple(day_places.left_out),
        tuple(day_places.warnings),
        tuple(roads),
        junctions,
        day_places.depots,
        day_places.place_at,
        hurried,
    )


def _profile(roads: Roads, scenario: Scenario, monitor: Monitor) -> Profile:
    """Metres take a search of their own, so they are measured only for a limit or a rate."""
    router, snaps = roads
    counts_metres = any(
        truck.max_metres is not None or scenario.rates_of(truck).per_km
        for truck in scenario.working_trucks
    )
    return Profile(
        router.travel_times(snaps, monitor=monitor),
        router.travel_metres(snaps, monitor=monitor) if counts_metres else None,
        name="truck" if router.rules.profile.heavy else "car",
    )


def _leave_out_giants(scenario: Scenario, day_places: DayPlaces) -> None:
    for parcel in scenario.orders:
        if max(parcel.size, default=0) > _LARGEST_SIZE and parcel.id in day_places.ends:
            del day_places.ends[parcel.id]
            message = (
                f"{parcel_name(parcel)} has a size of {max(parcel.size):g}, above the limit of "
                f"{_LARGEST_SIZE:,}; correct it or use a larger unit."
            )
            day_places.left_out.append(LeftOut(parcel.id, Reason.TOO_BIG, message))


def _add_meeting_places(day_places: DayPlaces, router: Router, earlier: Iterable[Position]) -> None:
    for snap in router.meeting_places(list(day_places.snaps), MEETING_PLACES):
        day_places.add(snap)
    missing = [position for position in earlier if position not in day_places.place_at]
    for position, snap in zip(missing, router.snap(missing), strict=True):
        if not snap.cut_off:
            day_places.place_at[position] = day_places.add(snap)


def _trucks(
    scenario: Scenario, day_places: DayPlaces, units: Sequence[Unit], roads: list[RoadRules]
) -> tuple[Truck, ...]:
    settings = scenario.settings
    return tuple(
        Truck(
            truck.name,
            *_route_ends(truck, day_places),
            whole_capacity(truck.capacity, units),
            shift_of(truck, settings),
            truck.skills,
            breaks_of(truck, settings),
            profile=roads.index(roads_of(truck, settings)),
            speed=speed_of(truck, settings),
            max_tasks=truck.max_tasks,
            max_driving=truck.max_driving,
            max_metres=truck.max_metres,
        )
        for truck in scenario.working_trucks
    )


def _route_ends(truck: TruckEntry, day_places: DayPlaces) -> tuple[int, int]:
    own, depots = day_places.own_sites, day_places.depots
    start = own.get((truck.name, "start"), depots[truck.depot])
    end = own.get((truck.name, "end"), depots[truck.end_depot or truck.depot])
    return OPEN if truck.open_start else start, OPEN if truck.open_end else end


def _parcels(
    scenario: Scenario, day_places: DayPlaces, units: Sequence[Unit], durations: NDArray[np.int32]
) -> tuple[Parcel, ...]:
    bases = sorted(day_places.depots[name] for name in scenario.bases())
    trucks = {truck.name: at for at, truck in enumerate(scenario.working_trucks)}
    parcels, worth = [], worths(scenario)
    for parcel in scenario.orders:
        if parcel.id not in day_places.ends:
            continue
        pickup, delivery = day_places.ends[parcel.id]
        if pickup is None:
            pickup = bases[durations[bases, delivery].argmin()]
        if delivery is None:
            delivery = bases[durations[pickup, bases].argmin()]
        parcels.append(
            Parcel(
                parcel.id,
                _parcel_end(pickup, parcel.pickup, scenario.settings),
                _parcel_end(delivery, parcel.delivery, scenario.settings),
                whole_size(parcel.size, units),
                parcel.skills,
                None if parcel.pinned_truck is None else trucks[parcel.pinned_truck],
                worth[parcel.id],
            )
        )
    return tuple(parcels)


def _parcel_end(place: int, end: EndEntry, settings: Settings) -> ParcelEnd:
    setup, service = settings.times_at(end)
    return ParcelEnd(place, service, tuple(sorted(end.windows)), setup)


def _handover_rules(scenario: Scenario, day_places: DayPlaces) -> HandoverRules:
    settings = scenario.settings
    points = () if settings.handovers == Handovers.NONE else sorted(set(day_places.depots.values()))
    anywhere = settings.handovers == Handovers.ANYWHERE
    return HandoverRules(
        tuple(points),
        anywhere,
        settings.handover_service,
        settings.max_handovers,
        settings.handover_setup,
        settings.handover_slack,
        settings.handover_gain,
    )


def _with_row(item: LeftOut, parcel: ParcelEntry) -> LeftOut:
    row = f" (row {parcel.row})"
    if parcel.row is None or row in item.message:
        return item
    return replace(item, message=f"{item.message.rstrip('.')}{row}.")


def whole_units(scenario: Scenario) -> tuple[Unit, ...]:
    """Each unit with the smallest power of ten that makes its figures whole.

    Figures with up to six decimals stay exact. Beyond that, sizes round up and capacities round
    down, so a load that fits in whole numbers always fits in truth.
    """
    units = []
    for at, name in enumerate(scenario.settings.units):
        sizes = {size for parcel in scenario.orders for size in parcel.size[at : at + 1]}
        sizes = {size for size in sizes if size <= _LARGEST_SIZE}
        limits = {limit for truck in scenario.vehicles for limit in truck.capacity[at : at + 1]}
        decimals = max((_decimals(figure) for figure in sizes | limits if figure), default=0)
        scale = 10 ** min(decimals, _MOST_DECIMALS)
        while max(sizes, default=0) * scale > _LARGEST_SIZE:
            scale //= 10
        units.append(Unit(name, scale))
    return tuple(units)


def whole_size(size: Sequence[float], units: Sequence[Unit]) -> tuple[int, ...]:
    """One amount per unit, never below the true size."""
    return tuple(
        math.ceil(_as_typed(size[at]) * unit.scale) if at < len(size) else 0
        for at, unit in enumerate(units)
    )


def whole_capacity(capacity: Sequence[float | None], units: Sequence[Unit]) -> tuple[int, ...]:
    """One limit per unit, never above the true one; none for a truck without any limit."""
    limits = [UNLIMITED] * len(units)
    for at, (limit, unit) in enumerate(zip(capacity, units, strict=False)):
        if limit is not None:
            limits[at] = min(math.floor(_as_typed(limit) * unit.scale), UNLIMITED)
    return tuple(limits) if any(limit < UNLIMITED for limit in limits) else ()


@lru_cache(maxsize=4096)
def _as_typed(figure: float) -> Decimal:
    """Without the dust of binary fractions: a spreadsheet's 0.1 + 0.2 is 0.3."""
    return Decimal(f"{figure:.15g}")


def _decimals(figure: float) -> int:
    return max(0, -int(_as_typed(figure).as_tuple().exponent))
