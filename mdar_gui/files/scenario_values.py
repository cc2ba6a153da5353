"""The range of every figure in a scenario, however it came to be."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple

from mdar_gui.model.clock import DAY, FOREVER
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import (
    FASTEST,
    LARGEST_LIMIT,
    LARGEST_RATE,
    LONGEST_CURRENCY,
    MAX_BREAKS,
    MAX_DEPOTS,
    MAX_PARCELS,
    MAX_TRUCKS,
    MAX_UNITS,
    MAX_ZONE_CORNERS,
    MAX_ZONES,
    SLOWEST,
)
from mdar_gui.model.scenario import (
    LOW,
    URGENT,
    VEHICLE_PROFILES,
    BreakEntry,
    ParcelEntry,
    Scenario,
    Settings,
    Site,
    TruckEntry,
    Zone,
)

LONGEST_SERVICE = 100 * DAY


def check_values(scenario: Scenario) -> None:
    """Raise `InputError` at the first figure that is out of range, or a day over the limits."""
    check_counts(
        parcels=len(scenario.orders), trucks=len(scenario.vehicles), depots=len(scenario.depots)
    )
    check_count(len(scenario.settings.units), MAX_UNITS, "units of load")
    _check_settings(scenario.settings)
    check_zones(scenario.zones)
    for depot in scenario.depots:
        _check_site(depot.site, f"Depot {depot.name}")
    for truck in scenario.vehicles:
        check_truck_values(truck)
    for parcel in scenario.orders:
        _check_parcel(parcel)


def check_counts(*, parcels: int, trucks: int, depots: int) -> None:
    """Refuse a day over the limits."""
    check_count(parcels, MAX_PARCELS, "parcels")
    check_count(trucks, MAX_TRUCKS, "trucks")
    check_count(depots, MAX_DEPOTS, "depots")


def check_count(count: int, limit: int, things: str) -> None:
    """Refuse more than `limit` of `things`."""
    if count > limit:
        raise InputError(f"There are {count:,} {things}; the limit is {limit:,}.")


def check_position(position: Position, owner: str) -> None:
    """Refuse a position that is not on the Earth."""
    lat, lon = position
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(f"{owner} lies at latitude {lat}, longitude {lon}, which is not on Earth.")


def check_zones(zones: Sequence[Zone]) -> None:
    """Refuse too many zones or corners, and a zone that is no area on the Earth."""
    check_count(len(zones), MAX_ZONES, "zones")
    corners = sum(len(ring) for zone in zones for polygon in zone.polygons for ring in polygon)
    check_count(corners, MAX_ZONE_CORNERS, "corners of zones")
    for zone in zones:
        rings = [ring for polygon in zone.polygons for ring in polygon]
        if not (rings and all(zone.polygons)) or min(map(len, rings)) < 3:
            raise InputError(f'The zone "{zone.name}" needs an outline of at least three corners.')
        for ring in rings:
            for corner in ring:
                check_position(corner, f'A corner of the zone "{zone.name}"')


def check_currency(currency: str) -> None:
    """Refuse what could not stand beside a figure."""
    is_plain = currency.isprintable() and not any(map(str.isdigit, currency))
    if not is_plain or len(currency) > LONGEST_CURRENCY:
        raise InputError(
            f"The currency must be a sign or up to {LONGEST_CURRENCY} letters, such as € or CHF."
        )


def _check_settings(settings: Settings) -> None:
    profile = settings.roads.profile
    _check_range([settings.day_start], "The start of the day", FOREVER)
    _check_range([settings.handover_service], "The hand-over time", LONGEST_SERVICE)
    _check_range([settings.setup, settings.handover_setup], "The time per stop", LONGEST_SERVICE)
    _check_range([settings.service], "The time per parcel", LONGEST_SERVICE)
    _check_range([settings.handover_slack], "The slack at a hand-over", LONGEST_SERVICE)
    _check_range([settings.handover_gain], "The least gain of hand-overs", LONGEST_SERVICE)
    _check_range([settings.urgent_by], "The deadline for urgent parcels", FOREVER)
    _check_range([settings.finish_by], "The finish time", FOREVER)
    _check_range(astuple(settings.rates), "A cost of the day's trucks", LARGEST_RATE)
    check_currency(settings.currency)
    _check_breaks(settings.breaks, "the day")
    _check_range([settings.max_handovers], "The limit on hand-overs", 2**31)
    _check_range([profile.height_m, profile.width_m, profile.weight_t], "A vehicle's measure")
    for closure in settings.roads.closures:
        _check_range(map(abs, closure.ways), "The way number of a closed street", 2**63 - 1)
    if not 0 < settings.roads.traffic_factor <= 100:
        raise InputError(
            f"The traffic factor must be above 0 and at most 100, "
            f"not {settings.roads.traffic_factor:g}."
        )


def check_truck_values(truck: TruckEntry) -> None:
    """Refuse a truck with a figure that is out of range."""
    _check_range(truck.capacity, f"The capacity of {truck.name}")
    _check_range([truck.shift_start, truck.shift_end], f"The shift of {truck.name}", FOREVER)
    _check_breaks(truck.breaks or (), truck.name)
    _check_range([truck.max_tasks], f"The limit on the stops of {truck.name}", LARGEST_LIMIT)
    _check_range([truck.max_driving], f"The limit on the driving of {truck.name}", LARGEST_LIMIT)
    _check_range([truck.max_metres], f"The limit on the distance of {truck.name}", LARGEST_LIMIT)
    _check_range(astuple(truck.rates), f"A cost of {truck.name}", LARGEST_RATE)
    _check_site(truck.start_site, f"The start of {truck.name}")
    _check_site(truck.end_site, f"The end of {truck.name}")
    if not SLOWEST <= truck.speed <= FASTEST:
        raise InputError(
            f"The speed of {truck.name} must be from {SLOWEST:.0%} to {FASTEST:.0%} of the usual "
            f"one, not {truck.speed:.0%}."
        )
    if truck.profile is not None and truck.profile not in VEHICLE_PROFILES:
        kinds = ", ".join(VEHICLE_PROFILES)
        raise InputError(f'{truck.name} is a "{truck.profile}"; it must be one of: {kinds}.')


def _check_breaks(breaks: Sequence[BreakEntry], owner: str) -> None:
    check_count(len(breaks), MAX_BREAKS, f"breaks for {owner}")
    for entry in breaks:
        if (entry.window is None) == (entry.after is None):
            raise InputError(f"A break of {owner} needs either a window or a time into the shift.")
        _check_range([entry.duration, entry.after], f"A break of {owner}", LONGEST_SERVICE)
        _check_range(entry.window or (), f"The window of a break of {owner}", FOREVER)


def _check_parcel(parcel: ParcelEntry) -> None:
    owner = f"parcel {parcel.id}"
    _check_range(parcel.size, f"The size of {owner}")
    if not LOW <= parcel.priority <= URGENT:
        raise InputError(
            f"The priority of {owner} must be low, or from 0 to {URGENT}, not {parcel.priority}."
        )
    for end in (parcel.pickup, parcel.delivery):
        _check_site(end.site, f"A stop of {owner}")
        _check_range([end.service, end.setup], f"The time at a stop of {owner}", LONGEST_SERVICE)
        for window in end.windows:
            _check_range(window, f"A time window of {owner}", FOREVER)


def _check_site(site: Site | None, owner: str) -> None:
    if site and site.position:
        check_position(site.position, owner)


def _check_range(values: Iterable[float | None], what: str, most: float = 1e300) -> None:
    for value in values:
        if value is not None and not 0 <= value <= most:
            fault = "is too large" if value > most else f"must be 0 or more, not {value}"
            raise InputError(f"{what} {fault}.")
