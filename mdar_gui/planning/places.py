"""Lay a scenario's depots and stops on the roads, and say which of them no truck can serve."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import FAR_METRES, OFF_ROAD_METRES
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.scenario import Depot, ParcelEntry, Scenario, Site
from mdar_gui.planning.consistency import parcel_name
from mdar_gui.presentation.wording import distance_text
from mdar_gui.roads.network.router import Router, Snap

_SAME_ROAD_METRES = 50  # A barred road that is not this much nearer is not worth a word.

_Fault = tuple[Reason, str]  # The words follow the name of the stop.


@dataclass
class DayPlaces:
    """The places of a day, numbered as in its matrix. Stops at one spot share a place."""

    snaps: list[Snap] = field(default_factory=list)
    doors: list[list[Position]] = field(default_factory=list)  # What each place stands for.
    depots: dict[str, int] = field(default_factory=dict)
    own_sites: dict[tuple[str, str], int] = field(default_factory=dict)  # By truck and its end.
    # The places of each servable parcel's pickup and delivery; None for the nearest depot.
    ends: dict[str, tuple[int | None, int | None]] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    place_at: dict[Position, int] = field(default_factory=dict)
    _kerbs: dict[tuple[Position, int], int] = field(default_factory=dict)

    def add(self, snap: Snap, door: Position | None = None) -> int:
        """The number of the place at this point and kerb of the road, new if need be."""
        place = self._kerbs.setdefault((snap.position, snap.heading), len(self.snaps))
        if place == len(self.snaps):
            self.snaps.append(snap)
            self.doors.append([])
            self.place_at.setdefault(snap.position, place)
        self.doors[place].append(door or snap.position)
        return place


def place_stops(scenario: Scenario, router: Router) -> DayPlaces:
    """Raises `InputError` if a place that trucks start or end at cannot be reached."""
    positions = list(dict.fromkeys(site.position for _, site in scenario.sites() if site.position))
    snaps = dict(zip(positions, router.snap(positions), strict=True))
    day_places = DayPlaces()
    bases = scenario.bases()
    yards = bases | {truck.depot for truck in scenario.vehicles}  # Also where all are off.
    lost_depots: dict[str, _Fault] = {}
    for depot in scenario.depots:
        if fault := _fault(depot.site, snaps, is_base=depot.name in yards):
            _report_lost_depot(day_places, depot, fault, needed=depot.name in bases)
            lost_depots[depot.name] = fault
        else:
            day_places.depots[depot.name] = _settle(day_places, depot.site, snaps, depot.name)
    for truck in scenario.working_trucks:
        for end, site in truck.own_sites().items():
            name = f"The {end} of {truck.name}"
            if fault := _fault(site, snaps, is_base=True):
                raise InputError(f"{name} {fault[1]}.")
            day_places.own_sites[truck.name, end] = _settle(day_places, site, snaps, name)
    off = {truck.name for truck in scenario.vehicles if truck.off}
    for parcel in scenario.orders:
        if parcel.pinned_truck in off:
            message = (
                f"{parcel_name(parcel)} is pinned to {parcel.pinned_truck}, which is off today; "
                "unpin it, or put that truck back to work."
            )
            day_places.left_out.append(LeftOut(parcel.id, Reason.SKILLS, message))
        elif fault := _parcel_fault(parcel, snaps, lost_depots):
            day_places.left_out.append(LeftOut(parcel.id, *fault))
        else:
            _add_parcel(day_places, parcel, snaps)
    return day_places


def _own_sites(parcel: ParcelEntry) -> Iterable[tuple[str, Site]]:
    ends = (("pickup", parcel.pickup.site), ("delivery", parcel.delivery.site))
    return [(end, site) for end, site in ends if site]


def _report_lost_depot(day_places: DayPlaces, depot: Depot, fault: _Fault, *, needed: bool) -> None:
    if needed:
        raise InputError(f'The depot "{depot.name}" {fault[1]}.')
    day_places.warnings.append(f'The hand-over point "{depot.name}" is not used: it {fault[1]}.')


def _parcel_fault(
    parcel: ParcelEntry, snaps: Mapping[Position, Snap], lost_depots: Mapping[str, _Fault]
) -> _Fault | None:
    name, sites = parcel_name(parcel), dict(_own_sites(parcel))
    if not sites:
        return Reason.ADDRESS_NOT_FOUND, f"{name} has no pickup and no delivery; give it a place."
    for end, site in sites.items():
        if fault := _fault(site, snaps):
            return fault[0], f"{name}: its {end} {fault[1]}."
    if len(sites) == 1 and (fault := lost_depots.get(parcel.depot or "")):
        return fault[0], f'{name}: its depot "{parcel.depot}" {fault[1]}.'
    return None


def _fault(site: Site, snaps: Mapping[Position, Snap], *, is_base: bool = False) -> _Fault | None:
    if site.position is None:
        words = f'has the address "{site.address}", which was not found' if site.address else ""
        return Reason.ADDRESS_NOT_FOUND, (
            f"{words or 'has no address or position'}; correct that or place it on the map"
        )
    snap = snaps[site.position]
    # Trucks' bases often stand deep in private ground, and are served from its gate.
    if snap.metres_away <= OFF_ROAD_METRES and (is_base or not snap.cut_off):
        return None
    away = distance_text(snap.metres_away, exact=True)
    if snap.metres_to_any_road > OFF_ROAD_METRES or not snap.cut_off:
        return Reason.OFF_ROAD, (
            f"is {away} from the nearest road; correct its position or load a map that covers it"
        )
    return Reason.UNREACHABLE, (
        "lies on a road that these trucks cannot drive to and leave again, "
        f"{away} from one that they can; move it, or check the closed "
        "streets and the vehicle's measures"
    )


def _add_parcel(day_places: DayPlaces, parcel: ParcelEntry, snaps: Mapping[Position, Snap]) -> None:
    depot = day_places.depots.get(parcel.depot or "")
    places = {
        end: _settle(day_places, site, snaps, f"{parcel_name(parcel)}: its {end}")
        for end, site in _own_sites(parcel)
    }
    day_places.ends[parcel.id] = places.get("pickup", depot), places.get("delivery", depot)


def _settle(day_places: DayPlaces, site: Site, snaps: Mapping[Position, Snap], name: str) -> int:
    assert site.position is not None
    snap = snaps[site.position]
    if site.doubt:
        doubt = site.doubt[:1].lower() + site.doubt[1:].rstrip(".")
        day_places.warnings.append(f'{name} may not be at "{site.address}": {doubt}.')
    away = distance_text(snap.metres_away, exact=True)
    if snap.metres_away > snap.metres_to_any_road + _SAME_ROAD_METRES:
        where = f"{away} away" + (f", on {snap.street}" * bool(snap.street))
        day_places.warnings.append(
            f"{name} is on a road that trucks cannot use; they stop {where}."
        )
    elif snap.metres_away > FAR_METRES:
        road = snap.street or "the nearest road"
        day_places.warnings.append(f"{name} is {away} from {road}.")
    return day_places.add(snap, site.position)
