"""A problem whose places have positions, as the scenario that maps and sheets describe."""

from collections.abc import Sequence

from mdar_gui.files.vroom.reading import depot_places
from mdar_gui.model.clock import FOREVER
from mdar_gui.model.geo import Position
from mdar_gui.model.problem import UNLIMITED, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.scenario import (
    Depot,
    EndEntry,
    ParcelEntry,
    Scenario,
    Settings,
    Site,
    TruckEntry,
)


def depot_names(problem: Problem) -> dict[int, str]:
    """A name for each place where a truck starts or ends."""
    places = depot_places(problem.trucks, problem.real_place_count)
    return {place: f"Depot {number}" for number, place in enumerate(places, 1)}


def scenario_of(problem: Problem, positions: Sequence[Position]) -> Scenario:
    """To show, not to plan: a scenario cannot state all of a problem's rules."""
    names, count = depot_names(problem), problem.unit_count
    units = tuple(f"size {unit + 1}" for unit in range(count)) if count > 1 else Settings().units
    return Scenario(
        tuple(Depot(name, Site(positions[place])) for place, name in names.items()),
        tuple(_truck(truck, names) for truck in problem.trucks),
        tuple(
            _parcel(parcel, size, positions)
            for parcel, size in zip(problem.parcels, problem.peak_amounts.tolist(), strict=True)
        ),
        Settings(day_start=problem.day_start, units=units),
    )


def _truck(truck: Truck, depots: dict[int, str]) -> TruckEntry:
    return TruckEntry(
        truck.name,
        depots.get(truck.start) or depots.get(truck.end, ""),
        tuple(limit if limit < UNLIMITED else None for limit in truck.capacity),
        depots.get(truck.end),
        truck.shift.opens,
        truck.shift.closes if truck.shift.closes < FOREVER else None,
        truck.skills,
        speed=truck.speed,
        max_tasks=truck.max_tasks,
        max_driving=truck.max_driving,
        max_metres=truck.max_metres,
        open_start=truck.start not in depots,
        open_end=truck.end not in depots,
    )


def _parcel(parcel: Parcel, size: list[int], positions: Sequence[Position]) -> ParcelEntry:
    def entry(end: ParcelEnd) -> EndEntry:
        return EndEntry(Site(positions[end.place]), end.service, end.windows, end.setup)

    return ParcelEntry(
        parcel.name,
        entry(parcel.pickup),
        entry(parcel.delivery),
        tuple(size) or (1,),
        skills=parcel.skills,
        priority=parcel.priority,
    )
