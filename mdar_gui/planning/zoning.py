"""The places at which trucks that keep to zones may stop."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from mdar_gui.model.geo import Position
from mdar_gui.model.problem import Problem
from mdar_gui.model.scenario import Scenario, Zone
from mdar_gui.planning.places import DayPlaces
from mdar_gui.roads.areas import in_zone

BORDER_METRES = 100  # A hand-over point this near a zone serves it.

_Spots = Sequence[tuple[int, Position]]


def with_zones(
    problem: Problem, scenario: Scenario, day_places: DayPlaces, junctions: range
) -> Problem:
    """The problem with `Truck.places` for each truck that has zones. It may add a warning."""
    entries = scenario.working_trucks
    if not any(entry.zones for entry in entries):
        return problem
    depots = set(day_places.depots.values())
    doors = [(place, door) for place, own in enumerate(day_places.doors) for door in own]
    points = [(place, door) for place, door in doors if place in depots or place in junctions]
    served = {
        zone.name.casefold(): _inside(zone, doors) | _inside(zone, points, BORDER_METRES)
        for zone in scenario.zones
    }
    unzoned = {place for place, _ in points}.difference(
        *(_inside(zone, points) for zone in scenario.zones)
    )
    reach = [
        unzoned.union(
            (day_places.depots[name] for name in (entry.depot, entry.end_depot) if name),
            *(served[name.casefold()] for name in entry.zones),
        )
        if entry.zones
        else set(range(problem.place_count))
        for entry in entries
    ]
    if problem.handover.possible and _strands_a_parcel(problem, reach):
        reach = [own | depots for own in reach]
        day_places.warnings.append(
            "Some parcels go from one zone to another whose trucks share no hand-over point, so "
            "every truck may stop at every depot and hand-over point. To keep them in their "
            "zones, add a hand-over point on the border."
        )
    trucks = (
        replace(truck, places=frozenset(own)) if entry.zones else truck
        for truck, entry, own in zip(problem.trucks, entries, reach, strict=True)
    )
    return replace(problem, trucks=tuple(trucks))


def _inside(zone: Zone, spots: _Spots, margin: float = 0) -> set[int]:
    found = in_zone(zone, [position for _, position in spots], margin=margin)
    return {place for (place, _), is_inside in zip(spots, found, strict=True) if is_inside}


def _strands_a_parcel(problem: Problem, reach: Iterable[set[int]]) -> bool:
    """Whether trucks stop at both ends of some parcel, but no chain of them links the two."""
    regions = _linked(reach, set(problem.hubs.tolist()))
    anywhere = set[int]().union(*regions)
    ends = ({parcel.pickup.place, parcel.delivery.place} for parcel in problem.parcels)
    return any(own <= anywhere and not any(own <= region for region in regions) for own in ends)


def _linked(reach: Iterable[set[int]], hubs: Collection[int]) -> list[set[int]]:
    """The places of each group of trucks that can pass parcels on among themselves."""
    regions: list[set[int]] = []
    for own in reach:
        meets = own.intersection(hubs)
        joined = own.union(*(region for region in regions if meets & region))
        regions = [*(region for region in regions if not meets & region), joined]
    return regions
