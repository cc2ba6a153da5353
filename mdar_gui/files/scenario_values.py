"""The range of every figure in a scenario, however it came to be."""

from collections.abc import Iterable

from mdar_gui.model.clock import DAY, FOREVER
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import MAX_DEPOTS, MAX_PARCELS, MAX_TRUCKS, MAX_UNITS
from mdar_gui.model.scenario import ParcelEntry, Scenario, Settings, Site, TruckEntry

LONGEST_SERVICE = 100 * DAY


def check_values(scenario: Scenario) -> None:
    """Raise `InputError` at the first figure that is out of range, or a day over the limits."""
    check_counts(
        parcels=len(scenario.orders), trucks=len(scenario.vehicles), depots=len(scenario.depots)
    )
    check_count(len(scenario.settings.units), MAX_UNITS, "units of load")
    _check_settings(scenario.settings)
    for depot in scenario.depots:
        _check_site(depot.site, f"Depot {depot.name}")
    for truck in scenario.vehicles:
        _check_truck(truck)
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


def _check_settings(settings: Settings) -> None:
    profile = settings.roads.profile
    _check_range([settings.day_start], "The start of the day", FOREVER)
    _check_range([settings.handover_service], "The hand-over time", LONGEST_SERVICE)
    _check_range([settings.max_handovers], "The limit on hand-overs", 2**31)
    _check_range([profile.height_m, profile.width_m, profile.weight_t], "A vehicle's measure")
    for closure in settings.roads.closures:
        _check_range(map(abs, closure.ways), "The way number of a closed street", 2**63 - 1)
    if not 0 < settings.roads.traffic_factor <= 100:
        raise InputError(
            f"The traffic factor must be above 0 and at most 100, "
            f"not {settings.roads.traffic_factor:g}."
        )


def _check_truck(truck: TruckEntry) -> None:
    _check_range(truck.capacity, f"The capacity of {truck.name}")
    _check_range([truck.shift_start, truck.shift_end], f"The shift of {truck.name}", FOREVER)


def _check_parcel(parcel: ParcelEntry) -> None:
    owner = f"parcel {parcel.id}"
    _check_range(parcel.size, f"The size of {owner}")
    for end in (parcel.pickup, parcel.delivery):
        _check_site(end.site, f"A stop of {owner}")
        _check_range([end.service], f"The time at a stop of {owner}", LONGEST_SERVICE)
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
