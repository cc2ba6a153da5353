"""A made-up grid town and a day on it, small enough to work out by hand."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from mdar_gui.model.clock import Window
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Action, LeftOut, Reason, Step
from mdar_gui.model.planned_day import Leg, Place, PlannedDay
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, Site, TruckEntry
from mdar_gui.model.timing import make_plan

START = 8 * 3600
BLOCK = 100  # Seconds to drive one block.
STREETS = (
    "Ash Road",
    "Birch Road",
    "Cedar Road",
    "Dale Road",
    "Elm Road",
    "Fir Road",
    "Gorse Road",
)
COLUMNS = 9


def corner(east, north):
    """Blocks are about 220 m."""
    return Position(round(50 + north * 0.002, 7), round(8 + east * 0.003, 7))


def town_xml():
    """Seven named roads crossed by nine avenues, a lake, a park and the town's name."""
    nodes, ways = {}, []

    def way(corners, **tags):
        refs = [nodes.setdefault(corner(*at), len(nodes) + 1) for at in corners]
        body = [f'<nd ref="{ref}"/>' for ref in refs]
        body += [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
        ways.append(f'<way id="{len(ways) + 1}" version="1">{"".join(body)}</way>')

    for north, name in enumerate(STREETS):
        kind = "primary" if north == 3 else "residential"
        for half in (range(5), range(4, COLUMNS)):
            way([(east, north) for east in half], highway=kind, name=name)
    for east in range(COLUMNS):
        # The two outer avenues share a name and never meet.
        name = "Rim Avenue" if east in (0, COLUMNS - 1) else f"Avenue {east}"
        way([(east, north) for north in range(len(STREETS))], highway="residential", name=name)
    for west, tags in ((0.2, {"natural": "water"}), (1.2, {"leisure": "park"})):
        way(
            [(west + x, 5.2 + y) for x, y in ((0, 0), (0.6, 0), (0.6, 0.6), (0, 0.6), (0, 0))],
            **tags,
        )
    points = [
        f'<node id="{ref}" version="1" lat="{at.lat}" lon="{at.lon}"/>' for at, ref in nodes.items()
    ]
    lat, lon = corner(6.5, 0.5)
    name = '<tag k="place" v="town"/><tag k="name" v="Gridton"/>'
    points.append(f'<node id="9999" version="1" lat="{lat}" lon="{lon}">{name}</node>')
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(points + ways)}</osm>'


CORNERS = {
    "West": (0, 3),
    "East": (8, 3),
    "Hub": (4, 3),
    "A from": (1, 1),
    "A to": (7, 5),
    "B from": (2, 5),
    "B to": (3, 4),
    "C from": (7, 1),
    "C to": (6, 2),
}
PLACE = {name: index for index, name in enumerate(CORNERS)}


def at(name):
    return corner(*CORNERS[name])


def order(name, pickup, delivery, size=1.0):
    return ParcelEntry(name, EndEntry(Site(pickup), 60), EndEntry(Site(delivery), 60), (size,))


def town_scenario(parcel="A", truck="Blue", depot="West", spare_trucks=1):
    """`parcel`, `truck` and `depot` rename the first of each."""
    return Scenario(
        depots=(
            Depot(depot, Site(at("West"))),
            Depot("East", Site(at("East"))),
            Depot("Hub", Site(at("Hub"))),
        ),
        vehicles=(
            TruckEntry(truck, depot, (4.0,)),
            TruckEntry("Red", "East", (4.0,)),
            *(TruckEntry(f"Spare {n + 1}", "East", (4.0,)) for n in range(spare_trucks)),
        ),
        orders=(
            order(parcel, at("A from"), at("A to")),
            order("B", at("B from"), at("B to")),
            order("C", at("C from"), at("C to")),
            order("Piano", corner(5, 6), corner(3, 0), 11.0),
        ),
    )


def town_day(scenario=None):
    """Blue brings A to the Hub and Red takes it on. Seconds after the start:

    Blue: A from 300-360, B from 860-920, B to 1120-1180, Hub 1380-1390, home 1790.
    Red leaves at 470: C from 770-830, C to 1030-1090, Hub 1390-1400, A to 1900-1960, home 2260.
    """
    scenario = scenario or town_scenario()
    grid = np.array(list(CORNERS.values()))
    ends = [(PLACE[f"{key} from"], PLACE[f"{key} to"]) for key in "ABC"] + [(0, 0)]
    problem = Problem(
        (np.abs(grid[:, None] - grid).sum(axis=2) * BLOCK).astype(np.int32),
        tuple(
            Truck(truck.name, min(index, 1), min(index, 1), (4,), Window(START))
            for index, truck in enumerate(scenario.vehicles)
        ),
        tuple(
            Parcel(entry.id, ParcelEnd(pickup, 60), ParcelEnd(delivery, 60), (int(entry.size[0]),))
            for entry, (pickup, delivery) in zip(scenario.orders, ends, strict=True)
        ),
        HandoverRules((PLACE["Hub"],), service=10),
    )
    blue = "pickup A from", "pickup B from", "delivery B to", "unload A Hub"
    red = "pickup C from", "delivery C to", "load A Hub", "delivery A to"
    routes = [[_step(text) for text in steps] for steps in (blue, red)]
    routes += [[] for _ in scenario.vehicles[2:]]
    piano = LeftOut("Piano", Reason.TOO_BIG, "It weighs 11; the largest truck takes 4.")
    plan = make_plan(problem, routes, method="search", left_out=[piano])
    plan = replace(plan, bounds={"round trip": 1500})
    depots = [depot.name for depot in scenario.depots] + [""] * 6
    places = [
        Place(corner(*xy), STREETS[xy[1]], depot) for xy, depot in zip(grid, depots, strict=True)
    ]
    drives = {(a.place, b.place) for route in plan.routes for a, b in pairwise(route.stops)}
    legs = {(a, b): _leg(grid[a], grid[b]) for a, b in drives if a != b}
    return PlannedDay(scenario, plan, tuple(places), legs)


def _step(text):
    action, parcel, end = text.split()
    return Step(Action(action), "ABC".index(parcel), PLACE.get(end, PLACE.get(f"{parcel} {end}")))


def _leg(start, end):
    """First east or west, then north or south."""
    corners = [corner(*start), corner(end[0], start[1]), corner(*end)]
    return Leg(np.array(corners), float(np.abs(end - start).sum() * 220))
