"""What kind of vehicle each truck is: the roads that it may use, and how fast it goes."""

from dataclasses import replace

from mdar_gui.model.scenario import (
    RoadRules,
    Scenario,
    Settings,
    TruckEntry,
)
from mdar_gui.roads.rules.speeds import BIKE_SHARE


def fleet_roads(scenario: Scenario) -> list[RoadRules]:
    """The rules of the road for each kind of vehicle that works, the lightest first."""
    rules = {roads_of(truck, scenario.settings) for truck in scenario.working_trucks}
    return sorted(rules, key=lambda own: own.profile.heavy)


def roads_of(truck: TruckEntry, settings: Settings) -> RoadRules:
    """A bike keeps to the roads of a van."""
    profile = settings.profile_named(truck.profile)
    return replace(
        settings.roads, profile=settings.profile_named("van") if profile.cycles else profile
    )


def speed_of(truck: TruckEntry, settings: Settings) -> float:
    is_usual_bike = truck.speed == 1 and settings.profile_named(truck.profile).cycles
    return BIKE_SHARE if is_usual_bike else truck.speed
