"""Changes to a day's zones, and to which trucks keep to them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from mdar_gui.files.scenario_values import check_zones
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Scenario, Zone
from mdar_gui.ui.map.drawing.zone_shapes import Ring
from mdar_gui.ui.state import edits


def free_name(scenario: Scenario) -> str:
    return next(edits.free_names("Zone ", (zone.name for zone in scenario.zones)))


def checked_name(scenario: Scenario, name: str, own: str = "") -> str:
    """Tables name zones in any letter case, so two must differ by more than that."""
    name = edits.checked_name(name, (), "zone")
    for zone in scenario.zones:
        if zone.name != own and zone.name.casefold() == name.casefold():
            raise InputError(f"There is already a zone called {zone.name}.")
    return name


def add(scenario: Scenario, zones: Sequence[Zone]) -> Scenario:
    """A zone takes the place of one with its name, and keeps that one's trucks."""
    merged = tuple({zone.name.casefold(): zone for zone in (*scenario.zones, *zones)}.values())
    check_zones(merged)
    return scenario.with_zones(merged)


def trucks_of(scenario: Scenario, zone: str) -> set[str]:
    return {truck.name for truck in scenario.vehicles if zone in truck.zones}


def give(scenario: Scenario, zone: str, trucks: Collection[str]) -> Scenario:
    """Exactly these trucks have the zone from now on."""
    fleet = (
        replace(t, zones=t.zones | {zone} if t.name in trucks else t.zones - {zone})
        for t in scenario.vehicles
    )
    return replace(scenario, vehicles=tuple(fleet))


def reshape(scenario: Scenario, ring: Ring) -> Scenario:
    zone = next(zone for zone in scenario.zones if zone.name == ring.zone)
    polygons = [list(polygon) for polygon in zone.polygons]
    polygons[ring.polygon][ring.number] = ring.corners
    return add(scenario, [Zone(zone.name, tuple(map(tuple, polygons)))])
