"""Days in a grid town, small enough to check by hand: a block is 400 m and takes a minute."""

from dataclasses import replace
from itertools import pairwise
from xml.sax.saxutils import quoteattr

import numpy as np

from mdar_gui.model.clock import FOREVER, Window
from mdar_gui.model.geo import Position
from mdar_gui.model.objective import Objective
from mdar_gui.model.open_routes import OPEN, with_open_ends
from mdar_gui.model.plan import Action, LeftOut, Reason, Step
from mdar_gui.model.planned_day import Leg, Place, PlannedDay
from mdar_gui.model.problem import Break, HandoverRules, Parcel, ParcelEnd, Problem, Truck, Unit
from mdar_gui.model.scenario import (
    URGENT,
    BreakEntry,
    Depot,
    EndEntry,
    ParcelEntry,
    Rates,
    Scenario,
    Settings,
    Site,
    TruckEntry,
    Zone,
)
from mdar_gui.model.timing import make_plan

SIDE = 14
CORNERS = [(east, north) for east in range(SIDE) for north in range(SIDE)]
HOUR = 3600
HOSTILE = [
    "=1+2", "<b>", "{{7*7}}", "Unit {#4}", "${x}", "`tick`", "../a", "{% raw %}", "&amp;",
    "</script><script>window.ran=1</script>", "<img src=x onerror=window.ran=1>",
    'say "hi", \\ (', "<r>x</r>", "@SUM(A1)", "São João", "Δέλτα Жук",
]  # fmt: skip


def position(corner):
    return Position(round(49 + corner[1] * 0.0036, 6), round(8 + corner[0] * 0.0055, 6))


def site(corner, address=""):
    return Site(position(corner), address)


def town_xml(street_names=()):
    """Streets run east and avenues north. There is a pond, and a village in the middle."""

    def way(number, corners, **tags):
        nodes = "".join(f'<nd ref="{CORNERS.index(corner) + 1}"/>' for corner in corners)
        tags = "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items())
        return f'<way id="{number}" version="1">{nodes}{tags}</way>'

    def node(number, corner, tags=""):
        lat, lon = position(corner)
        return f'<node id="{number}" version="1" lat="{lat}" lon="{lon}">{tags}</node>'

    names = [*street_names, *(f"Street {n}" for n in range(len(street_names), SIDE))]
    parts = [node(number, corner) for number, corner in enumerate(CORNERS, 1)]
    parts.append(node(999, (2.5, 2.5), '<tag k="place" v="village"/><tag k="name" v="Midtown"/>'))
    for n in range(SIDE):
        across, up = [(k, n) for k in range(SIDE)], [(n, k) for k in range(SIDE)]
        parts.append(way(2 * n + 1, across, highway="residential", name=names[n]))
        parts.append(way(2 * n + 2, up, highway="residential", name=f"Avenue {n}"))
    parts.append(way(99, [(1, 1), (2, 1), (2, 2), (1, 2), (1, 1)], natural="water"))
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(parts)}</osm>'


def planned(scenario, script, left_out=(), at_once=()):
    """`script` gives each truck's steps as (action, parcel) or (action, parcel, depot).

    The parcels in `at_once` are picked up as the day starts, so their trucks cannot leave late.
    """
    place_at = {position(corner): place for place, corner in enumerate(CORNERS)}
    depots = {depot.name: place_at[depot.site.position] for depot in scenario.depots}
    orders = [o for o in scenario.orders if o.id not in {left.parcel for left in left_out}]
    index = {order.id: number for number, order in enumerate(orders)}

    def end(order, call):
        place = place_at[call.site.position] if call.site else depots[order.depot]
        setup, service = scenario.settings.times_at(call)
        is_held = order.id in at_once and call is order.pickup
        windows = (Window(0, scenario.settings.day_start),) if is_held else call.windows
        return ParcelEnd(place, service, windows, setup)

    def truck(entry):
        start = place_at[entry.start_site.position] if entry.start_site else depots[entry.depot]
        return Truck(
            entry.name,
            OPEN if entry.open_start else start,
            OPEN if entry.open_end else depots[entry.end_depot or entry.depot],
            (),
            Window(entry.shift_start or scenario.settings.day_start, entry.shift_end or FOREVER),
            entry.skills,
            tuple(Break(n, b.duration, (b.window,)) for n, b in enumerate(entry.breaks or (), 1)),
        )

    def step(action, name, depot=None):
        parcel = problem.parcels[index[name]]
        place = depots[depot] if depot else getattr(parcel, action).place
        return Step(Action(action), index[name], place)

    corners = np.array(CORNERS)
    problem = Problem(
        60 * abs(corners[:, None] - corners).sum(axis=2).astype(np.int32),
        tuple(map(truck, scenario.working_trucks)),
        tuple(
            Parcel(o.id, end(o, o.pickup), end(o, o.delivery), tuple(int(10 * s) for s in o.size))
            for o in orders
        ),
        HandoverRules(tuple(depots.values()), service=10),
        tuple(Unit(name, 10) for name in scenario.settings.units),
    )
    routes = [[step(*words) for words in script.get(v.name, [])] for v in scenario.working_trucks]
    problem = with_open_ends(problem)
    plan = replace(make_plan(problem, routes, method="by hand"), left_out=tuple(left_out))
    names = {place: name for name, place in depots.items()}
    places = [Place(position(c), f"Street {c[1]}", names.get(p, "")) for p, c in enumerate(CORNERS)]
    drives = {(a.place, b.place) for route in plan.routes for a, b in pairwise(route.stops)}
    legs = {(a, b): _leg(CORNERS[a], CORNERS[b]) for a, b in drives if a != b}
    return PlannedDay(scenario, plan, tuple(places), legs)


def _leg(a, b):
    points = np.array([position(corner) for corner in (a, (b[0], a[1]), b)])
    return Leg(points, 400.0 * (abs(a[0] - b[0]) + abs(a[1] - b[1])))


def relay_day(day_start=8 * HOUR):
    """Truck 1 brings A and B to Depot North. Truck 2 is there first, waits, and leaves it C."""
    north = "Depot North"
    window = (Window(day_start + HOUR, day_start + 3 * HOUR),)
    details = (("Phone", "+49 6221 1"), ("Notes", "Ring twice"))
    scenario = Scenario(
        (Depot("West", site((0, 0))), Depot("East", site((4, 3))), Depot(north, site((3, 3)))),
        (
            TruckEntry("Truck 1", "West", (100, 4), skills=frozenset({"cold"})),
            TruckEntry("Idle", "West"),
            TruckEntry("Truck 2", "East", end_depot="West", skills=frozenset({"cold"})),
        ),
        (
            ParcelEntry("A", EndEntry(), EndEntry(site((5, 5), "5 Mill Lane"), 120, window),
                        (12.5, 1), "West", frozenset({"cold"}), details=details),
            ParcelEntry("B", EndEntry(site((1, 0)), 60), EndEntry(site((5, 4))), (3, 0)),
            ParcelEntry("007", EndEntry(), EndEntry(site((0, 2))), (1, 1), "East"),
            ParcelEntry("Piano", EndEntry(), EndEntry(site((2, 2), "2 Hill Road")),
                        (300, 1), "West"),
        ),
        Settings(day_start, ("kg", "pallets")),
    )  # fmt: skip
    script = {
        "Truck 1": [("pickup", "A"), ("pickup", "B"), ("unload", "A", north),
                    ("unload", "B", north), ("load", "007", north), ("delivery", "007")],
        "Truck 2": [("pickup", "007"), ("unload", "007", north), ("load", "A", north),
                    ("load", "B", north), ("delivery", "B"), ("delivery", "A")],
    }  # fmt: skip
    piano = LeftOut("Piano", Reason.TOO_BIG, "Piano weighs 300; the largest truck takes 100.")
    return planned(scenario, script, [piano], at_once=["007"])


def priced_day(objective=Objective.MAKESPAN):
    """`relay_day`, for which Truck 1 costs €100.004 and Truck 2 €200.013."""
    day = relay_day()
    rules = {"rates": Rates(per_day=100), "currency": "€", "objective": objective}
    costs = zip(day.plan.routes, (10000.4, 20001.3), strict=True)
    routes = tuple(replace(route, cost=cost) for route, cost in costs)
    plan = replace(day.plan, routes=routes, objective=objective)
    return replace(day, scenario=day.scenario.with_settings(**rules), plan=plan)


def named_day(names):
    """Each name is a truck, its depot, and a parcel with its address, which the next truck ends."""
    spots = CORNERS[: len(names)]
    scenario = Scenario(
        tuple(Depot(name, site(spot)) for name, spot in zip(names, spots, strict=True)),
        tuple(TruckEntry(name, name) for name in names),
        (
            *(
                ParcelEntry(name, EndEntry(), EndEntry(site((4, n % SIDE), name)), depot=name,
                            details=((name, name),))
                for n, name in enumerate(names)
            ),
            ParcelEntry(f"{names[0]} too", EndEntry(), EndEntry(Site(address=names[0])),
                        depot=names[0]),
        ),
    )  # fmt: skip
    script = {
        name: [
            ("pickup", name),
            ("unload", name, name),
            ("load", before, before),
            ("delivery", before),
        ]
        for before, name in pairwise([names[-1], *names])
    }
    lost = LeftOut(f"{names[0]} too", Reason.ADDRESS_NOT_FOUND, " and ".join(names))
    return planned(scenario, script, [lost])


def round_day(count, *, details=()):
    """One van loads `count` parcels at its depot and delivers each to a corner of its own."""
    snake = sorted(CORNERS[1:], key=lambda c: (c[0], c[1] * (-1) ** c[0]))
    orders = tuple(
        ParcelEntry(
            f"P{n:03}", EndEntry(), EndEntry(site(corner), 60), depot="Yard", details=details
        )
        for n, corner in enumerate(snake[:count], 1)
    )
    steps = [(action, order.id) for action in ("pickup", "delivery") for order in orders]
    scenario = Scenario((Depot("Yard", site((0, 0))),), (TruckEntry("Van", "Yard"),), orders)
    return planned(scenario, {"Van": steps})


def at(hours, minutes=0):
    return hours * HOUR + minutes * 60


def working_day():
    """A door takes 2 minutes for the stop and 1 for each parcel.

    Van has a break by the road on its way to the urgent A, and lunch while it waits to deliver B.
    Bike starts late from its rider's home and ends at its last door. Runner begins at its first
    door, with a break.
    """

    def door(corner, address, *window):
        return EndEntry(site(corner, address), windows=(Window(*window),) if window else ())

    tea = BreakEntry(15 * 60, Window(at(8, 10), at(8, 10)))
    lunch = BreakEntry(30 * 60, Window(at(11, 30), at(12)))
    early = BreakEntry(10 * 60, Window(at(9), at(9)))
    outline = tuple(map(position, [(1, 1), (6, 1), (6, 6), (1, 6)]))
    scenario = Scenario(
        (Depot("Yard", site((0, 0))),),
        (
            TruckEntry("Spare", "Yard", driver="Dan", off=True),
            TruckEntry("Van", "Yard", driver="Ada", breaks=(tea, lunch)),
            TruckEntry("Bike", "Yard", shift_end=at(12), start_site=site((2, 2), "7 Home Close"),
                       open_end=True, zones=frozenset({"<b>Centre"})),
            TruckEntry("Runner", "Yard", shift_start=at(9), breaks=(early,), open_start=True),
        ),
        (
            ParcelEntry("A", delivery=door((13, 0), "1 Far Road", 0, at(8, 28)), depot="Yard",
                        priority=URGENT),
            ParcelEntry("B", delivery=door((13, 4), "2 Late Road", at(13), at(14)), depot="Yard"),
            ParcelEntry("C", door((3, 2), "3 Shop Row", at(10), at(11)),
                        door((5, 5), "5 Mill Lane"), priority=URGENT),
            ParcelEntry("D", door((6, 6), "6 First Street"), door((7, 6), "7 Next Street")),
            ParcelEntry("Spare part", delivery=door((8, 8), ""), depot="Yard"),
            ParcelEntry("Medicine", delivery=door((9, 9), ""), depot="Yard", priority=URGENT),
        ),
        Settings(setup=120, service=60, urgent_by=at(11)),
        (Zone("<b>Centre", ((outline,),)),),
    )  # fmt: skip
    script = {
        truck: [(action, parcel) for action in ("pickup", "delivery") for parcel in parcels]
        for truck, parcels in {"Van": "AB", "Bike": "C", "Runner": "D"}.items()
    }
    left_out = [LeftOut(name, Reason.NO_TIME, "No time.") for name in ("Spare part", "Medicine")]
    day = planned(scenario, script, left_out)
    return replace(day, plan=replace(day.plan, direct=day.plan.rank))
