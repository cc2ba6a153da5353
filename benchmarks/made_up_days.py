"""Seeded days unlike the shared ones, on real roads: `made_up_day("valley")`.

Travel times come from the product's own router. Each day is kept in the cache folder until this
file or the model of a problem changes.
"""

import hashlib
import inspect
import pickle
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy.cluster.vq import kmeans2

from benchmarks.shared import extract
from mdar_gui.files.atomic import replacing
from mdar_gui.folders import cache_folder
from mdar_gui.model.clock import Window
from mdar_gui.model.geo import Position
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.arrays import Floats
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.sources import open_roads, sample_roads
from mdar_gui.roads.road_map import RoadMap

HOUR, SERVICE, HANDOVER_SERVICE = 3600, 60, 10
MALBUN, STEG, TRIESENBERG = (47.1028, 9.6084), (47.1118, 9.5766), (47.1186, 9.5434)
TRIESEN, BALZERS = (47.1070, 9.5275), (47.0667, 9.5)
LA_SERENA, COQUIMBO = (-29.9027, -71.2519), (-29.9533, -71.3436)


def valley(rng: Generator) -> Problem:
    """Villages strung along the one road that climbs from the Rhine to Malbun."""
    roads, villages = _roads_of("liechtenstein"), (BALZERS, TRIESEN, TRIESENBERG, STEG, MALBUN)
    doors = np.vstack([rng.choice(_near(roads, village, 0.7), 48) for village in villages])
    depots = np.array([BALZERS, TRIESENBERG, MALBUN])
    return _day(roads, depots, *np.split(rng.permutation(doors), 2), trucks=6)


def rural(rng: Generator) -> Problem:
    """Farms around La Serena: only squares of 1 km with little road in them."""
    roads = sample_roads()
    squares = np.floor(roads.points / 0.01)
    _, square, crowd = np.unique(squares, axis=0, return_inverse=True, return_counts=True)
    farms = roads.points[crowd[square] <= np.median(crowd)]
    return _day(roads, _spread(farms, 3), *rng.choice(farms, (2, 100)), trucks=6, capacity=30)


def small_trucks(rng: Generator) -> Problem:
    """Cargo bikes in Baltimore that hold three parcels."""
    roads = _roads_of("baltimore")
    ends = rng.choice(roads.points, (2, 150))
    return _day(roads, _spread(roads.points, 4), *ends, trucks=12, capacity=3)


def shops(rng: Generator) -> Problem:
    """Four shops send to homes all over La Serena and Coquimbo."""
    roads = sample_roads()
    senders = rng.choice(rng.choice(roads.points, 4), 200)
    homes = rng.choice(roads.points, 200)
    return _day(roads, _spread(roads.points, 3), senders, homes, trucks=9, capacity=40)


def deliveries(rng: Generator) -> Problem:
    """A plain list of addresses: each parcel starts at the nearest depot."""
    roads = sample_roads()
    depots, homes = _spread(roads.points, 3), rng.choice(roads.points, 250)
    day = _day(roads, depots, _nearest(depots, homes), homes, trucks=9, capacity=40)
    return replace(
        day, parcels=tuple(replace(p, pickup=ParcelEnd(p.pickup.place)) for p in day.parcels)
    )


def two_towns(rng: Generator) -> Problem:
    """La Serena and Coquimbo; about one parcel in seven goes to the other town."""
    roads, towns = sample_roads(), (LA_SERENA, COQUIMBO)
    doors = [_near(roads, town, 2.5) for town in towns]
    sent_from = np.arange(160) % 2
    sent_to = sent_from ^ (rng.random(160) < 0.15)
    ends = (np.array([rng.choice(doors[t]) for t in end]) for end in (sent_from, sent_to))
    return _day(roads, np.array(towns), *ends, trucks=6)


def windows(rng: Generator) -> Problem:
    """Shifts of eight hours and windows of three, with trucks enough for every parcel."""
    return _with_windows(rng, _roads_of("baltimore"), trucks=9, window=3 * HOUR, shift=8 * HOUR)


def tight_windows(rng: Generator) -> Problem:
    """Shifts of five hours and windows of one, with too few trucks."""
    return _with_windows(rng, sample_roads(), trucks=6, window=HOUR, shift=5 * HOUR)


def one_depot_80(rng: Generator) -> Problem:
    """Three vans from one depot, between addresses all over Heidelberg."""
    roads = _roads_of("heidelberg")
    return _day(roads, _spread(roads.points, 1), *rng.choice(roads.points, (2, 80)), trucks=3)


def three_shops_100(rng: Generator) -> Problem:
    """Four vans from one depot take the orders of three shops to homes in Baltimore."""
    roads = _roads_of("baltimore")
    senders = rng.choice(rng.choice(roads.points, 3), 100)
    homes = rng.choice(roads.points, 100)
    return _day(roads, _spread(roads.points, 1), senders, homes, trucks=4, capacity=30)


def two_depots_150(rng: Generator) -> Problem:
    """Six vans from two depots, wherever there was a yard to rent in Porto Alegre."""
    roads = _roads_of("porto-alegre")
    depots, ends = rng.choice(roads.points, 2), rng.choice(roads.points, (2, 150))
    return _day(roads, depots, *ends, trucks=6, capacity=20)


def mixed_400(rng: Generator) -> Problem:
    """Twelve vans in Columbus. Half the parcels start at the nearest depot, the rest anywhere."""
    roads = _roads_of("columbus")
    depots, (senders, homes) = _spread(roads.points, 3), rng.choice(roads.points, (2, 400))
    senders[:200] = _nearest(depots, homes[:200])
    return _day(roads, depots, senders, homes, trucks=12, capacity=40)


def porto_5000(rng: Generator) -> Problem:
    roads = _roads_of("porto")
    ends = rng.choice(roads.points, (2, 5000))
    return _day(roads, _spread(roads.points, 20), *ends, trucks=100)


_MAKERS: dict[str, Callable[[Generator], Problem]] = {
    maker.__name__.replace("_", "-"): maker
    for maker in (
        *(valley, rural, small_trucks, shops, deliveries, two_towns),
        *(windows, tight_windows, porto_5000),
        *(one_depot_80, three_shops_100, two_depots_150, mixed_400),
    )
}
HUGE_DAY = "porto-5000"
# These measure the search on days that it was not tuned on. Choose no setting on them, and do not
# change them to suit a result.
UNSEEN_DAYS = ("one-depot-80", "three-shops-100", "two-depots-150", "mixed-400")
MADE_UP_DAYS = tuple(name for name in _MAKERS if name not in (HUGE_DAY, *UNSEEN_DAYS))


def made_up_day(name: str, seed: int = 0) -> Problem:
    """One of `MADE_UP_DAYS` or `UNSEEN_DAYS`, or `HUGE_DAY`."""
    stored = cache_folder("made-up-days", f"{name}-{seed}-{edition()}.pickle")
    if not stored.exists():
        problem = _MAKERS[name](np.random.default_rng([seed, *name.encode()]))
        stored.parent.mkdir(parents=True, exist_ok=True)
        with replacing(stored) as file:
            pickle.dump(problem, file)
    with stored.open("rb") as file:
        return pickle.load(file)


def edition(*more_sources: str) -> str:
    """Changes with the code that makes a day, and with the classes that it is pickled as."""
    sources = (__file__, inspect.getfile(Problem), *more_sources)
    return hashlib.sha256(b"".join(Path(own).read_bytes() for own in sources)).hexdigest()[:12]


def _roads_of(name: str) -> RoadMap:
    return open_roads(extract(name))


def _near(roads: RoadMap, centre: Sequence[float], km: float) -> Floats:
    km_per_degree = 111.2 * np.array([1, np.cos(np.radians(centre[0]))])
    return roads.points[np.linalg.norm((roads.points - centre) * km_per_degree, axis=1) <= km]


def _nearest(depots: Floats, points: Floats) -> Floats:
    return depots[np.linalg.norm(points[:, None] - depots, axis=2).argmin(axis=1)]


def _spread(points: Floats, count: int) -> Floats:
    """The middles of `count` clusters, where a firm would put its depots."""
    middles, _ = kmeans2(points, count, minit="++", seed=0)
    return middles


def _day(
    roads: RoadMap,
    depots: Floats,
    pickups: Floats,
    homes: Floats,
    *,
    trucks: int,
    capacity: int | None = None,
) -> Problem:
    """Parcels of size 1, with the trucks dealt out over the depots, where hand-overs happen."""
    router = Router(roads, RoadRules())
    snaps = router.snap([Position(*point) for point in np.vstack([depots, pickups, homes])])
    place_of = {snap: place for place, snap in enumerate(dict.fromkeys(snaps))}
    places = [place_of[snap] for snap in snaps]
    yards, ends = (
        places[: len(depots)],
        [ParcelEnd(place, SERVICE) for place in places[len(depots) :]],
    )
    limit, size = ((capacity,), (1,)) if capacity else ((), ())
    starts = sorted(yards[truck % len(yards)] for truck in range(trucks))
    return Problem(
        router.travel_times(list(place_of)),
        tuple(Truck(f"T{at + 1}", start, start, limit) for at, start in enumerate(starts)),
        tuple(
            Parcel(f"P{at + 1}", ends[at], ends[at + len(homes)], size) for at in range(len(homes))
        ),
        HandoverRules(tuple(yards), service=HANDOVER_SERVICE),
        road_graph=router.road_graph(list(place_of)),
    )


def _with_windows(
    rng: Generator, roads: RoadMap, *, trucks: int, window: int, shift: int
) -> Problem:
    """The day starts at 08:00, and an hour later for every third truck.

    Windows open on the half hour and early enough that the last one does not settle the makespan.
    """
    ends = rng.choice(roads.points, (2, 150))
    day = _day(roads, _spread(roads.points, 3), *ends, trucks=trucks, capacity=25)
    fleet, parcels = [], []
    for at, truck in enumerate(day.trucks):
        begins = (9 if at % 3 == 2 else 8) * HOUR
        fleet.append(replace(truck, shift=Window(begins, begins + shift)))
    for parcel in day.parcels:
        ready = 8 * HOUR + int(rng.integers(3)) * HOUR // 2
        due = ready + int(rng.integers(1, 3)) * HOUR // 2
        pickup = replace(parcel.pickup, windows=(Window(ready, ready + window),))
        delivery = replace(parcel.delivery, windows=(Window(due, due + window),))
        parcels.append(replace(parcel, pickup=pickup, delivery=delivery))
    return replace(day, trucks=tuple(fleet), parcels=tuple(parcels))
