"""What a scenario must satisfy before it can be planned. An unfinished one can still be saved."""

from collections import Counter
from collections.abc import Iterable

from mdar_gui.files.scenario_values import check_values
from mdar_gui.model.clock import Seconds, Window, clock_text, clock_texts
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Handovers, ParcelEntry, Scenario, Settings, TruckEntry
from mdar_gui.model.shifts import breaks_of, shift_of

__all__ = ["check_finish", "check_scenario", "first_start", "parcel_name", "shift_of"]


def check_scenario(scenario: Scenario) -> None:
    """Raise `InputError` with one sentence on the first thing to put right."""
    if not scenario.vehicles:
        raise InputError("The day has no truck; add a depot with at least one.")
    if not scenario.working_trucks:
        raise InputError("Every truck is off today; put at least one back to work.")
    if not scenario.orders:
        raise InputError("The day has no parcel; add or import some.")
    if scenario.settings.handovers not in list(Handovers):
        raise InputError(f"Hand-overs must be one of: {', '.join(Handovers)}.")
    check_values(scenario)
    depots = _unique((depot.name for depot in scenario.depots), "depots")
    trucks = _unique((truck.name for truck in scenario.vehicles), "trucks")
    _unique((parcel.id for parcel in scenario.orders), "parcels")
    zones = _unique((zone.name.casefold() for zone in scenario.zones), "zones")
    for truck in scenario.working_trucks:
        _check_truck(truck, depots, scenario.settings)
        _check_zones(truck, zones)
    check_finish(scenario.settings.finish_by, first_start(scenario))
    for parcel in scenario.orders:
        _check_parcel(parcel, depots, trucks, scenario.settings)


def first_start(scenario: Scenario) -> Seconds:
    """When the earliest shift begins."""
    shifts = (shift_of(truck, scenario.settings) for truck in scenario.working_trucks)
    return min((shift.opens for shift in shifts), default=scenario.settings.day_start)


def check_finish(finish_by: Seconds | None, start: Seconds, *, in_seconds: bool = False) -> None:
    """Refuse a finish time that leaves no time after the first `start` of a shift."""
    if finish_by is not None and finish_by <= start:
        due, first = (
            (f"{finish_by} s", f"{start} s") if in_seconds else clock_texts(finish_by, start)
        )
        advice = "" if in_seconds else "; 06:00 on the next morning is 30:00"
        raise InputError(
            f"The day must finish by {due}, but no shift starts before {first}. "
            f"Set a later finish time{advice}."
        )


def parcel_name(parcel: ParcelEntry) -> str:
    """`Parcel 7 (row 8)`: enough to find it in the planner's table."""
    return f"Parcel {parcel.id}" + ("" if parcel.row is None else f" (row {parcel.row})")


def _unique(names: Iterable[str], things: str) -> set[str]:
    counts = Counter(names)
    if "" in counts:
        raise InputError(f"One of the {things} has no name; give it one.")
    for name, count in counts.most_common(1):
        if count > 1:
            raise InputError(f'{count} {things} are named "{name}"; give each its own name.')
    return set(counts)


def _check_truck(truck: TruckEntry, depots: set[str], settings: Settings) -> None:
    for depot, verb in ((truck.depot, "starts"), (truck.end_depot, "ends")):
        if depot is not None and depot not in depots:
            raise InputError(f'{truck.name} {verb} at "{depot}", but no depot has that name.')
    _check_order_of_times(shift_of(truck, settings), f"The shift of {truck.name}")
    breaks_of(truck, settings)
    if any(limit is not None for limit in truck.capacity[len(settings.units) :]):
        raise InputError(f"{truck.name} has more capacities than the day has units of load.")


def _check_zones(truck: TruckEntry, zones: set[str]) -> None:
    for zone in sorted(truck.zones):
        if zone.casefold() not in zones:
            raise InputError(
                f'{truck.name} keeps to the zone "{zone}", but no zone has that name; '
                "draw it, or read it from a GeoJSON file."
            )


def _check_parcel(
    parcel: ParcelEntry, depots: set[str], trucks: set[str], settings: Settings
) -> None:
    name = parcel_name(parcel)
    needs_depot = parcel.pickup.site is None or parcel.delivery.site is None
    if needs_depot and parcel.depot is not None and parcel.depot not in depots:
        raise InputError(f'{name} belongs to "{parcel.depot}", but no depot has that name.')
    if parcel.pinned_truck is not None and parcel.pinned_truck not in trucks:
        raise InputError(
            f'{name} is pinned to "{parcel.pinned_truck}", but no truck has that name.'
        )
    if settings.units and any(parcel.size[len(settings.units) :]):
        raise InputError(f"{name} has more sizes than the day has units of load.")
    for window in (*parcel.pickup.windows, *parcel.delivery.windows):
        _check_order_of_times(window, f"{name} has a time window that")


def _check_order_of_times(window: Window, subject: str) -> None:
    opens, closes = window
    if closes < opens:
        raise InputError(
            f"{subject} ends at {clock_text(closes)}, before it starts at {clock_text(opens)}."
        )
