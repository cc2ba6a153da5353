"""Gives a position to each of a day's addresses: from corrections, the map, or online if asked."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import EndEntry, Scenario, Site, TruckEntry
from mdar_gui.roads.addresses.corrections import Corrections
from mdar_gui.roads.addresses.index import index_of
from mdar_gui.roads.road_map import RoadMap


def locate_scenario(
    scenario: Scenario, road_map: RoadMap, *, online: bool = False, monitor: Monitor | None = None
) -> Scenario:
    """Fill each site that has an address and no position. One that is not found stays empty.

    With `online`, what the map leaves in doubt is sent to Nominatim. If that fails, the map's
    answers stand and their doubts say so.
    """
    monitor = monitor or Monitor()
    wanted = dict.fromkeys(s.address for _, s in scenario.sites() if s.address and not s.position)
    if not wanted:
        return scenario
    corrections, found = Corrections(road_map), {}
    for done, address in enumerate(wanted):
        monitor.check()
        monitor.report("Finding addresses", done / len(wanted))
        position = corrections.find(address)
        found[address] = (
            Site(position, address, 1.0) if position else index_of(road_map).match(address)
        )
    if online:
        better, failure = look_up_online(found, road_map, monitor=monitor)
        for address, site in (found | better).items():
            failed = failure and site.doubt
            found[address] = replace(site, doubt=f"{site.doubt} {failure}") if failed else site
    return with_sites(
        scenario, lambda site: site if site.position else found.get(site.address, site)
    )


def look_up_online(
    sites: Mapping[str, Site],
    road_map: RoadMap,
    *,
    endpoint: str | None = None,
    monitor: Monitor | None = None,
) -> tuple[dict[str, Site], str]:
    """Better answers for the doubtful ones among these addresses, and why it stopped, if it did."""
    from mdar_gui.roads.addresses.online import OnlineLookup

    monitor = monitor or Monitor()
    lookup, better = OnlineLookup(road_map.bounds, endpoint), dict[str, Site]()
    doubtful = [address for address, site in sites.items() if needs_a_look(site)]
    doubtful.sort(key=lambda address: sites[address].position is not None)
    for done, address in enumerate(doubtful):
        monitor.report("Looking up addresses online", done / len(doubtful))
        try:
            site = lookup.find(address, monitor)
        except InputError as error:
            return better, str(error)
        if site and (not site.doubt or not sites[address].position):
            better[address] = site
    return better, ""


def needs_a_look(site: Site) -> bool:
    """Whether this is an address that was not found, or only doubtfully."""
    return bool(site.address and (site.doubt or not site.position))


def with_sites(scenario: Scenario, change: Callable[[Site], Site]) -> Scenario:
    """The day with `change` applied to each of its sites."""

    def changed(end: EndEntry) -> EndEntry:
        return replace(end, site=change(end.site)) if end.site else end

    def moved(truck: TruckEntry) -> TruckEntry:
        start, end = (site and change(site) for site in (truck.start_site, truck.end_site))
        return replace(truck, start_site=start, end_site=end)

    return replace(
        scenario,
        vehicles=tuple(map(moved, scenario.vehicles)),
        depots=tuple(replace(depot, site=change(depot.site)) for depot in scenario.depots),
        orders=tuple(
            replace(parcel, pickup=changed(parcel.pickup), delivery=changed(parcel.delivery))
            for parcel in scenario.orders
        ),
    )
