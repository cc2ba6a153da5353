"""What kind of vehicle each truck is: the roads that it may use, and how fast it goes."""

from dataclasses import replace

from mdar_gui.model.scenario import (
    VEHICLE_PROFILES,
    RoadRules,
    Scenario,
    Settings,
    TruckEntry,
    VehicleProfile,
)
from mdar_gui.roads.rules.speeds import BIKE_SHARE


def fleet_roads(scenario: Scenario) -> list[RoadRules]:
    """The rules of the road for each kind of vehicle that works, the lightest first."""
    rules = {roads_of(truck, scenario.settings) for truck in scenario.working_trucks}
    return sorted(rules, key=lambda own: own.profile.heavy)


def roads_of(truck: TruckEntry, settings: Settings) -> RoadRules:
    """A bike keeps to the roads of a van."""
    profile = _profile(truck.profile, settings)
    return replace(settings.roads, profile=_profile("van", settings) if profile.cycles else profile)


def speed_of(truck: TruckEntry, settings: Settings) -> float:
    is_usual_bike = truck.speed == 1 and _profile(truck.profile, settings).cycles
    return BIKE_SHARE if is_usual_bike else truck.speed


def _profile(name: str | None, settings: Settings) -> VehicleProfile:
    """The measures under Rules hold for every truck of that kind."""
    usual = settings.roads.profile
    named = VEHICLE_PROFILES[name] if name else usual
    return usual if (named.heavy, named.cycles) == (usual.heavy, usual.cycles) else named
