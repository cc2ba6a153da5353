"""Changes to a scenario that keep its names unique and its references whole."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any, TypeVar

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import MAX_DEPOTS, MAX_PARCELS, MAX_TRUCKS
from mdar_gui.model.scenario import (
    Closure,
    Depot,
    ParcelEntry,
    Scenario,
    Site,
    TruckEntry,
)
from mdar_gui.ui.common.selection import Selection

_Amount = TypeVar("_Amount")
_CARRIED = "Carried over"  # The heading of the detail that says since when.


def free_names(prefix: str, taken: Iterable[str]) -> Iterator[str]:
    """`prefix` and a number, for each number that is not in use."""
    used = set(taken)
    return (name for number in count(1) if (name := f"{prefix}{number}") not in used)


def free_depot_name(scenario: Scenario, prefix: str = "Depot ") -> str:
    return next(free_names(prefix, (depot.name for depot in scenario.depots)))


def checked_name(name: str, taken: Collection[str], noun: str) -> str:
    if not name.strip():
        raise InputError(f"A {noun} needs a name.")
    if name.strip() in taken:
        raise InputError(f"There is already a {noun} called {name.strip()}.")
    return name.strip()


def add_depot(scenario: Scenario, name: str, site: Site) -> Scenario:
    """Add a depot without trucks, which is a hand-over point."""
    _check_limit(len(scenario.depots) + 1, MAX_DEPOTS, "depots")
    name = checked_name(name, {depot.name for depot in scenario.depots}, "depot")
    return replace(scenario, depots=(*scenario.depots, Depot(name, site)))


def add_trucks(scenario: Scenario, like: TruckEntry, number: int) -> Scenario:
    """Add copies of a truck, each under a new name, at work and without its driver."""
    _check_limit(len(scenario.vehicles) + number, MAX_TRUCKS, "trucks")
    names = islice(free_names("Truck ", (truck.name for truck in scenario.vehicles)), number)
    added = tuple(replace(like, name=name, driver="", off=False) for name in names)
    return replace(scenario, vehicles=scenario.vehicles + added)


def set_truck_count(scenario: Scenario, depot: str, number: int) -> Scenario:
    """Give a depot more trucks like its last one, or take its last ones away."""
    own = [truck for truck in scenario.vehicles if truck.depot == depot]
    if number < len(own):
        return remove(scenario, Selection(trucks=frozenset(truck.name for truck in own[number:])))
    return add_trucks(scenario, own[-1] if own else TruckEntry("", depot), number - len(own))


def add_parcel(scenario: Scenario, parcel: ParcelEntry) -> Scenario:
    """Add a parcel under a new name. An end without a site is at the nearest depot."""
    _check_limit(len(scenario.orders) + 1, MAX_PARCELS, "parcels")
    name = next(free_names("P", (other.id for other in scenario.orders)))
    return replace(scenario, orders=(*scenario.orders, replace(parcel, id=name)))


def remove(scenario: Scenario, chosen: Selection) -> Scenario:
    """Remove what is chosen. A depot takes its trucks along."""
    trucks = chosen.trucks | {t.name for t in scenario.vehicles if t.depot in chosen.depots}
    kept = replace(
        scenario,
        depots=tuple(depot for depot in scenario.depots if depot.name not in chosen.depots),
        vehicles=tuple(truck for truck in scenario.vehicles if truck.name not in trucks),
        orders=tuple(parcel for parcel in scenario.orders if parcel.id not in chosen.parcels),
    )
    return kept.repointed(dict.fromkeys(chosen.depots), dict.fromkeys(trucks))


def rename_depot(scenario: Scenario, old: str, new: str) -> Scenario:
    new = checked_name(new, {depot.name for depot in scenario.depots} - {old}, "depot")
    depots = tuple(replace(d, name=new) if d.name == old else d for d in scenario.depots)
    return replace(scenario, depots=depots).repointed({old: new}, {})


def rename_truck(scenario: Scenario, old: str, new: str) -> Scenario:
    new = checked_name(new, {truck.name for truck in scenario.vehicles} - {old}, "truck")
    trucks = tuple(replace(t, name=new) if t.name == old else t for t in scenario.vehicles)
    return replace(scenario, vehicles=trucks).repointed({}, {old: new})


def place(scenario: Scenario, kind: str, name: str, position: Position) -> Scenario:
    """Move a `depot`, a parcel's `pickup` or `delivery`, or a truck's own `start` or `end`.

    Its address stays, for the driver.
    """

    def moved(site: Site | None) -> Site:
        return Site(position, site.address if site else "")

    def with_moved_end(parcel: ParcelEntry) -> ParcelEntry:
        if kind == "pickup":
            return replace(parcel, pickup=replace(parcel.pickup, site=moved(parcel.pickup.site)))
        return replace(parcel, delivery=replace(parcel.delivery, site=moved(parcel.delivery.site)))

    def with_moved_site(truck: TruckEntry) -> TruckEntry:
        """A start and an end at one site are one marker, and move together."""
        site = truck.start_site if kind == "start" else truck.end_site
        fields = (field for field in ("start_site", "end_site") if getattr(truck, field) == site)
        sites: dict[str, Any] = dict.fromkeys(fields, moved(site))
        return replace(truck, **sites)

    if kind in ("start", "end"):
        trucks = (with_moved_site(t) if t.name == name else t for t in scenario.vehicles)
        return replace(scenario, vehicles=tuple(trucks))
    if kind == "depot":
        depots = (replace(d, site=moved(d.site)) if d.name == name else d for d in scenario.depots)
        return replace(scenario, depots=tuple(depots))
    parcels = (
        with_moved_end(parcel) if parcel.id == name else parcel for parcel in scenario.orders
    )
    return replace(scenario, orders=tuple(parcels))


def next_day(scenario: Scenario, carried: Collection[str]) -> Scenario:
    """The same fleet and rules without what held only today, and with the `carried` parcels."""

    def marked(parcel: ParcelEntry) -> ParcelEntry:
        details = {_CARRIED: str(scenario.settings.date or "yes")} | dict(parcel.details)
        return replace(parcel, row=None, details=tuple(details.items()))

    fresh = replace(
        scenario,
        vehicles=tuple(replace(truck, off=False) for truck in scenario.vehicles),
        orders=tuple(marked(parcel) for parcel in scenario.orders if parcel.id in carried),
    )
    return fresh.with_settings(roads=replace(scenario.settings.roads, closures=())).on_date(None)


def has_only_carried_parcels(scenario: Scenario) -> bool:
    return bool(scenario.orders) and all(_CARRIED in dict(p.details) for p in scenario.orders)


def toggle_closure(scenario: Scenario, closure: Closure) -> Scenario:
    """Close a street, or open it if it is closed."""
    roads = scenario.settings.roads
    others = tuple(other for other in roads.closures if other != closure)
    roads = replace(roads, closures=others if closure in roads.closures else (*others, closure))
    return scenario.with_settings(roads=roads)


def set_units(scenario: Scenario, units: Sequence[tuple[str, int | None]]) -> Scenario:
    """Each unit comes with its index so far, or None if it is new. Amounts follow their unit."""
    names: list[str] = []
    for name, _ in units:
        names.append(checked_name(name, names, "unit"))
    sources = [source for _, source in units]
    renamed = scenario.with_settings(units=tuple(names))
    if sources == list(range(len(scenario.settings.units))):
        return renamed

    def follow(amounts: Sequence[_Amount], missing: _Amount) -> tuple[_Amount, ...]:
        return tuple(missing if at is None or at >= len(amounts) else amounts[at] for at in sources)

    return replace(
        renamed,
        vehicles=tuple(replace(t, capacity=follow(t.capacity, None)) for t in scenario.vehicles),
        orders=tuple(replace(parcel, size=follow(parcel.size, 0.0)) for parcel in scenario.orders),
    )


def unplaced_addresses(scenario: Scenario) -> set[str]:
    """Those that have never been looked up."""
    return {s.address for _, s in scenario.sites() if not s.position and s.confidence is None}


def _check_limit(number: int, limit: int, things: str) -> None:
    if number > limit:
        raise InputError(f"A day can have at most {limit:,} {things}.")
