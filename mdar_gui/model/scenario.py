"""What the planner entered. Everything is immutable: an edit makes a new scenario."""

import datetime
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, Self

from mdar_gui.model.clock import Seconds, Window
from mdar_gui.model.geo import Position


class Handovers(StrEnum):
    """Where parcels may change trucks. `DEPOTS` includes marked hand-over points."""

    DEPOTS = "depots"
    ANYWHERE = "anywhere"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class Site:
    """A position, an address that is still to be looked up, or both.

    `confidence` (0 to 1) is set when the position was found from the address, and `doubt` then
    says why the planner should look at it, if they should.
    """

    position: Position | None = None
    address: str = ""
    confidence: float | None = None
    doubt: str = ""


@dataclass(frozen=True, slots=True)
class Depot:
    """A place where trucks start or end. Without trucks it is a hand-over point."""

    name: str
    site: Site


@dataclass(frozen=True, slots=True)
class TruckEntry:
    """One truck of the fleet.

    `capacity` follows `Settings.units`; None or a missing entry means no limit. Without a shift
    start the truck starts with the day, and without an end depot it returns to its own.
    """

    name: str
    depot: str
    capacity: tuple[float | None, ...] = ()
    end_depot: str | None = None
    shift_start: Seconds | None = None
    shift_end: Seconds | None = None
    skills: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class EndEntry:
    """A parcel's pickup or delivery. Without a site, that end is at the parcel's depot."""

    site: Site | None = None
    service: Seconds = 0
    windows: tuple[Window, ...] = ()


@dataclass(frozen=True, slots=True)
class ParcelEntry:
    """One parcel to move.

    `size` follows `Settings.units`; a missing entry is 0. `depot` serves an end that has no site;
    None means the nearest. `details` are columns such as phone and notes, for the driver's sheet.
    `row` is where the parcel stood in an imported table.
    """

    id: str
    pickup: EndEntry = field(default_factory=EndEntry)
    delivery: EndEntry = field(default_factory=EndEntry)
    size: tuple[float, ...] = (1.0,)
    depot: str | None = None
    skills: frozenset[str] = frozenset()
    pinned_truck: str | None = None
    details: tuple[tuple[str, str], ...] = ()
    row: int | None = None


@dataclass(frozen=True, slots=True)
class VehicleProfile:
    """The measures that decide which roads the fleet may use. The default is a van."""

    heavy: bool = False  # Whether `hgv` tags apply.
    height_m: float = 2.5
    width_m: float = 2.0
    weight_t: float = 3.5


VEHICLE_PROFILES = {
    "van": VehicleProfile(),
    "truck": VehicleProfile(heavy=True, height_m=3.5, width_m=2.5, weight_t=12.0),
}


@dataclass(frozen=True, slots=True)
class Closure:
    """A street that is closed for the day, as its OpenStreetMap ways."""

    name: str
    ways: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class RoadRules:
    """All that travel times depend on besides the map. A traffic factor of 1.2 is 20% slower."""

    profile: VehicleProfile = field(default_factory=VehicleProfile)
    traffic_factor: float = 1.0
    closures: tuple[Closure, ...] = ()


@dataclass(frozen=True, slots=True)
class Settings:
    """The rules of the day. `handover_service` is spent per parcel to unload and again to load.

    `date` chooses among a table's rows. One that came from a table yields to the next table's.
    """

    day_start: Seconds = 8 * 3600
    units: tuple[str, ...] = ("size",)
    handovers: Handovers = Handovers.DEPOTS
    handover_service: Seconds = 10
    max_handovers: int | None = None
    roads: RoadRules = field(default_factory=RoadRules)
    date: datetime.date | None = None
    date_is_from_table: bool = False


@dataclass(frozen=True, slots=True)
class Scenario:
    """A day to plan. Depot names, truck names and parcel ids are each unique.

    `vehicles` and `orders` are the keys under which saved files hold the trucks and the parcels.
    """

    depots: tuple[Depot, ...] = ()
    vehicles: tuple[TruckEntry, ...] = ()
    orders: tuple[ParcelEntry, ...] = ()
    settings: Settings = field(default_factory=Settings)

    def sites(self) -> Iterator[tuple[str, Site]]:
        """Every site of the day, with the name of its depot or parcel."""
        yield from ((depot.name, depot.site) for depot in self.depots)
        for parcel in self.orders:
            ends = parcel.pickup, parcel.delivery
            yield from ((parcel.id, end.site) for end in ends if end.site)

    def bases(self) -> set[str]:
        """The depots where trucks start or end, as opposed to mere hand-over points."""
        return {name for truck in self.vehicles for name in (truck.depot, truck.end_depot) if name}

    def with_settings(self, **changes: Any) -> Self:
        return replace(self, settings=replace(self.settings, **changes))

    def on_date(self, date: datetime.date | None) -> Self:
        """The same day with the date that the planner sets."""
        return self.with_settings(date=date, date_is_from_table=False)

    def with_pins(self, parcels: Collection[str], truck: str | None) -> Self:
        """The same day with these parcels pinned to `truck`; None frees them."""
        entries = (replace(p, pinned_truck=truck) if p.id in parcels else p for p in self.orders)
        return replace(self, orders=tuple(entries))

    def repointed(self, depots: dict[str, str | None], trucks: dict[str, str | None]) -> Self:
        """Make references follow depots and trucks to their new names; None means gone."""

        def of_truck(truck: TruckEntry) -> TruckEntry:
            end = truck.end_depot and depots.get(truck.end_depot, truck.end_depot)
            return replace(truck, depot=depots.get(truck.depot) or truck.depot, end_depot=end)

        def of_parcel(parcel: ParcelEntry) -> ParcelEntry:
            if parcel.depot in depots:
                parcel = replace(parcel, depot=depots[parcel.depot])
            if parcel.pinned_truck in trucks:
                parcel = replace(parcel, pinned_truck=trucks[parcel.pinned_truck])
            return parcel

        return replace(
            self,
            vehicles=tuple(map(of_truck, self.vehicles)),
            orders=tuple(map(of_parcel, self.orders)),
        )
