"""A made-up town whose travel times can be judged by eye, and short ways to write a day in it.

Three streets run east and nine avenues north, in blocks of about 560 m. Corner (0, 0) is the
south-west one. A private lane runs north from (4, 2), and an island road lies 2 km to the south.
"""

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Action
from mdar_gui.model.scenario import (
    Depot,
    EndEntry,
    ParcelEntry,
    Scenario,
    Settings,
    Site,
    TruckEntry,
    Zone,
)
from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.solver.common.options import SolveOptions

QUICK = SolveOptions(iterations=300, threads=1)
HOUR = 3600
STREETS = ("South Street", "Middle Street", "North Street")


def at(east, north):
    return Position(round(50 + 0.005 * north, 7), round(8 + 0.008 * east, 7))


def osm_text():
    nodes, ways = {}, []

    def way(name, corners, tags=""):
        refs = "".join(f'<nd ref="{nodes.setdefault(c, len(nodes) + 1)}"/>' for c in corners)
        ways.append(
            f'<way id="{len(ways) + 1}">{refs}<tag k="highway" v="residential"/>'
            f'<tag k="name" v="{name}"/>{tags}</way>'
        )

    for north, name in enumerate(STREETS):
        way(name, [(east, north) for east in range(9)])
    for east in range(9):
        way(f"Avenue {'ABCDEFGHI'[east]}", [(east, north) for north in range(3)])
    way("Private Lane", [(4, 2), (4, 3)], '<tag k="access" v="private"/>')
    way("Island Road", [(0, -4), (1, -4)])
    points = [f'<node id="{n}" lat="{at(*c).lat}" lon="{at(*c).lon}"/>' for c, n in nodes.items()]
    house = at(6.5, 1.02)
    points.append(
        f'<node id="999" lat="{house.lat}" lon="{house.lon}"><tag k="addr:housenumber" v="12"/>'
        '<tag k="addr:street" v="Middle Street"/></node>'
    )
    return '<?xml version="1.0"?>\n<osm version="0.6">\n' + "\n".join(points + ways) + "\n</osm>\n"


@cache
def town():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "town.osm")
        path.write_text(osm_text())
        return open_roads(path)


def call(where, **rules):
    """`where` is a corner, an address, or None for the depot."""
    if where is None:
        return EndEntry(**rules)
    return EndEntry(Site(address=where) if isinstance(where, str) else Site(at(*where)), **rules)


def order(name, pickup, delivery, **fields):
    ends = (end if isinstance(end, EndEntry) else call(end) for end in (pickup, delivery))
    return ParcelEntry(name, *ends, **fields)


def day(*orders, trucks=None, **settings):
    """A day with a depot at each end of Middle Street, and by default a truck at each."""
    depots = Depot("West", Site(at(0, 1))), Depot("East", Site(at(8, 1)))
    trucks = trucks or (TruckEntry("W", "West"), TruckEntry("E", "East"))
    return Scenario(depots, tuple(trucks), orders, Settings(**settings))


def zone(name, west, east):
    """All three streets between two avenues."""
    corners = (west, -0.5), (east, -0.5), (east, 2.5), (west, 2.5)
    return Zone(name, ((tuple(at(*corner) for corner in corners),),))


def with_depot(scenario, name, corner):
    return replace(scenario, depots=(*scenario.depots, Depot(name, Site(at(*corner)))))


def local_day(**settings):
    """Two parcels near each depot."""
    return day(
        order("w1", (0.5, 0), (1.5, 0)),
        order("w2", (1.5, 2), (0.5, 2)),
        order("e1", (7.5, 0), (6.5, 0)),
        order("e2", (6.5, 2), (7.5, 2)),
        **settings,
    )


def crossing_day(**settings):
    """A parcel from each depot to the other: meeting in the middle halves the day."""
    return day(order("east", (0, 1), (8, 1)), order("west", (8, 1), (0, 1)), **settings)


def carriers(planned, parcel):
    routes = planned.plan.routes
    return {route.truck for route in routes if parcel in {stop.parcel for stop in route.stops}}


def stop_of(planned, parcel, action: Action):
    stops = (stop for route in planned.plan.routes for stop in route.stops)
    return next(stop for stop in stops if (stop.parcel, stop.action) == (parcel, action))


def reasons(planned):
    return {item.parcel: item.reason.value for item in planned.plan.left_out}
