"""What the planner entered. Everything is immutable: an edit makes a new scenario."""

import datetime
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass, field, replace
from enum import StrEnum
from typing import Any, Self

from mdar_gui.model.clock import Seconds, Window
from mdar_gui.model.geo import Position
from mdar_gui.model.objective import Objective

URGENT = 100  # The highest priority, as in VROOM. Only it has the day's deadline.
HIGH = 10
LOW = -1  # Below a parcel that has no priority, which is 0.
CENTS = 100  # A problem's costs, and so a plan's, are the planner's figures times this.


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
class BreakEntry:
    """A break that starts within `window`, or else at the latest `after` so long of the shift."""

    duration: Seconds
    window: Window | None = None
    after: Seconds | None = None


@dataclass(frozen=True, slots=True)
class Zone:
    """An area that trucks keep to. Each polygon is its outline, and then those of its holes."""

    name: str
    polygons: tuple[tuple[tuple[Position, ...], ...], ...]


@dataclass(frozen=True, slots=True)
class Rates:
    """What a truck costs, in the planner's currency. A truck's None is the day's, and that is 0."""

    per_day: float | None = None  # If it works at all.
    per_km: float | None = None
    per_driving_hour: float | None = None
    per_work_hour: float | None = None  # At stops, at hand-overs and in breaks.
    per_duty_hour: float | None = None  # From leaving to coming home.


@dataclass(frozen=True, slots=True)
class TruckEntry:
    """One truck of the fleet.

    `capacity` follows `Settings.units`; None or a missing entry means no limit. Without a shift
    start the truck starts with the day, and without an end depot it returns to its own.

    `start_site` and `end_site`, such as the driver's home, stand in for the depots; with
    `open_start` or `open_end` the route begins at its first stop or ends at its last. Without
    `breaks` or a `profile` of its own it has the day's. A `speed` of 0.5 takes twice as long. With
    `zones`, it stops only in those. A truck that is `off` is not planned.
    """

    name: str
    depot: str
    capacity: tuple[float | None, ...] = ()
    end_depot: str | None = None
    shift_start: Seconds | None = None
    shift_end: Seconds | None = None
    skills: frozenset[str] = frozenset()
    driver: str = ""
    off: bool = False
    breaks: tuple[BreakEntry, ...] | None = None
    profile: str | None = None  # A key of `VEHICLE_PROFILES`.
    speed: float = 1.0
    max_tasks: int | None = None  # Pickups and deliveries.
    max_driving: Seconds | None = None
    max_metres: int | None = None
    start_site: Site | None = None
    end_site: Site | None = None
    open_start: bool = False
    open_end: bool = False
    zones: frozenset[str] = frozenset()
    rates: Rates = field(default_factory=Rates)

    def own_sites(self) -> dict[str, Site]:
        """Its `start` and its `end`, if they are neither at a depot nor open."""
        start = None if self.open_start else self.start_site
        end = None if self.open_end else self.end_site
        return {name: site for name, site in (("start", start), ("end", end)) if site}


@dataclass(frozen=True, slots=True)
class EndEntry:
    """A parcel's pickup or delivery. Without a site, that end is at the parcel's depot.

    `service` is the time for this parcel, and `setup` that for the stop, however many parcels it
    has. None is the day's own: see `Settings.times_at`.
    """

    site: Site | None = None
    service: Seconds | None = None
    windows: tuple[Window, ...] = ()
    setup: Seconds | None = None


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
    priority: int = 0  # From `LOW` to `URGENT`.


@dataclass(frozen=True, slots=True)
class VehicleProfile:
    """The measures that decide which roads a vehicle may use. The default is a van."""

    heavy: bool = False  # Whether `hgv` tags apply.
    height_m: float = 2.5
    width_m: float = 2.0
    weight_t: float = 3.5
    cycles: bool = False


VEHICLE_PROFILES = {
    "van": VehicleProfile(),
    "truck": VehicleProfile(heavy=True, height_m=3.5, width_m=2.5, weight_t=12.0),
    "bike": VehicleProfile(height_m=2.0, width_m=1.0, weight_t=0.3, cycles=True),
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

    `setup` and `service` are the times per stop and per parcel at a door that has none of its own,
    and `breaks` are for trucks without their own. Urgent parcels are delivered by `urgent_by`.
    The defaults are those of a day that was saved before the rule existed.
    """

    day_start: Seconds = 8 * 3600
    units: tuple[str, ...] = ("size",)
    handovers: Handovers = Handovers.DEPOTS
    handover_service: Seconds = 10
    max_handovers: int | None = None
    roads: RoadRules = field(default_factory=RoadRules)
    date: datetime.date | None = None
    date_is_from_table: bool = False
    setup: Seconds = 0
    service: Seconds = 0
    handover_setup: Seconds = 0
    handover_slack: Seconds = 0
    handover_gain: Seconds = 0
    breaks: tuple[BreakEntry, ...] = ()
    urgent_by: Seconds | None = None
    objective: Objective = Objective.MAKESPAN
    finish_by: Seconds | None = None  # No shift ends later.
    rates: Rates = field(default_factory=Rates)
    currency: str = ""  # As the planner writes it: "€" or "CHF".

    def profile_named(self, name: str | None) -> VehicleProfile:
        """A truck's kind of vehicle. The day's measures hold for every truck of the day's kind."""
        usual = self.roads.profile
        named = VEHICLE_PROFILES[name] if name else usual
        return usual if (named.heavy, named.cycles) == (usual.heavy, usual.cycles) else named

    def times_at(self, end: EndEntry) -> tuple[Seconds, Seconds]:
        """The time per stop and the time per parcel. At a depot, only an end's own count."""
        setup, service = (self.setup, self.service) if end.site else (0, 0)
        return (
            setup if end.setup is None else end.setup,
            service if end.service is None else end.service,
        )


# What a day starts with if it is made from tables, and if it is made in the window.
NEW_DAY = Settings(handover_gain=300)
NEW_DAY_IN_WINDOW = replace(NEW_DAY, setup=120, service=30, handover_setup=120)


@dataclass(frozen=True, slots=True)
class Scenario:
    """A day to plan. Depot names, truck names and parcel ids are each unique.

    `vehicles` and `orders` are the keys under which saved files hold the trucks and the parcels.
    """

    depots: tuple[Depot, ...] = ()
    vehicles: tuple[TruckEntry, ...] = ()
    orders: tuple[ParcelEntry, ...] = ()
    settings: Settings = field(default_factory=Settings)
    zones: tuple[Zone, ...] = ()

    @property
    def working_trucks(self) -> tuple[TruckEntry, ...]:
        """Those that are not off today, in the order in which a problem numbers them."""
        return tuple(truck for truck in self.vehicles if not truck.off)

    @property
    def has_rates(self) -> bool:
        """Whether the planner has entered any cost for a truck that works."""
        return any(any(astuple(self.rates_of(truck))) for truck in self.working_trucks)

    def rates_of(self, truck: TruckEntry) -> Rates:
        """With the day's for those that it lacks, and no None."""
        pairs = zip(astuple(truck.rates), astuple(self.settings.rates), strict=True)
        return Rates(*((usual or 0) if own is None else own for own, usual in pairs))

    def sites(self) -> Iterator[tuple[str, Site]]:
        """Every site of the day, with the name of its depot, truck or parcel."""
        yield from ((depot.name, depot.site) for depot in self.depots)
        for truck in self.vehicles:
            yield from ((truck.name, site) for site in truck.own_sites().values())
        for parcel in self.orders:
            ends = parcel.pickup, parcel.delivery
            yield from ((parcel.id, end.site) for end in ends if end.site)

    def bases(self) -> set[str]:
        """The depots of the trucks that work, as opposed to mere hand-over points."""
        trucks = self.working_trucks
        return {name for truck in trucks for name in (truck.depot, truck.end_depot) if name}

    def with_settings(self, **changes: Any) -> Self:
        return replace(self, settings=replace(self.settings, **changes))

    def on_date(self, date: datetime.date | None) -> Self:
        """The same day with the date that the planner sets."""
        return self.with_settings(date=date, date_is_from_table=False)

    def with_pins(self, parcels: Collection[str], truck: str | None) -> Self:
        """The same day with these parcels pinned to `truck`; None frees them."""
        entries = (replace(p, pinned_truck=truck) if p.id in parcels else p for p in self.orders)
        return replace(self, orders=tuple(entries))

    def with_zones(self, zones: Iterable[Zone]) -> Self:
        """The same day with these zones in place of its own. Trucks forget those that are gone."""
        zones = tuple(zones)
        # A name that no zone had yet, as from a table, waits for its zone.
        names = {zone.name: "" for zone in self.zones} | {zone.name: zone.name for zone in zones}
        return replace(self._following(names), zones=zones)

    def with_zone_renamed(self, name: str, new_name: str) -> Self:
        zones = (replace(z, name=new_name) if z.name == name else z for z in self.zones)
        return replace(self._following({name: new_name}), zones=tuple(zones))

    def without_zone(self, name: str) -> Self:
        return self.with_zones(zone for zone in self.zones if zone.name != name)

    def _following(self, names: Mapping[str, str]) -> Self:
        """Trucks name their zones in any letter case. A zone without a new name is gone."""
        new = {old.casefold(): name for old, name in names.items()}
        trucks = (
            replace(t, zones=frozenset(filter(None, (new.get(z.casefold(), z) for z in t.zones))))
            for t in self.vehicles
        )
        return replace(self, vehicles=tuple(trucks))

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
