"""How well retyped addresses are found: `python -m benchmarks.addresses [EXTRACT...]`

The addresses are the map's own, retyped by a seeded program, not by people. There are four trials:

- known: the house is on the map;
- held out: each fifth of the houses in turn is taken off the map and then asked for;
- no street: each fifth of the streets in turn is taken off, with its houses, and asked for;
- other city: the addresses of the next map are asked for, each with its town.
"""

import argparse
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import TypeVar

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.retyping import Address, retype
from benchmarks.shared import extract
from mdar_gui.model.geo import Position
from mdar_gui.roads.addresses.index import AddressIndex
from mdar_gui.roads.features import Houses
from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.roads.road_map import RoadMap

NEAR = 100  # Metres.
MAPS = [extract(city) for city in ("baltimore", "liechtenstein", "heidelberg")]

_Item = TypeVar("_Item", str, tuple[str, str])


def metres(a: Position | np.ndarray | None, b: np.ndarray) -> float:
    if a is None:
        return math.inf
    return 111_195 * math.hypot(a[0] - b[0], (a[1] - b[1]) * math.cos(math.radians(a[0])))


def addresses_of(road_map: RoadMap) -> list[Address]:
    """Every house with a street. One without a town gets the nearest that other houses name."""
    houses, towns = road_map.houses, road_map.towns
    every = map(Address, houses.number, houses.street, houses.postcode, houses.town, houses.points)
    found = [address for address in every if address.street]
    places = [(address.town, address.point) for address in found if address.town]
    named = {name for name, _ in places}
    places += [town for town in zip(towns.name, towns.points, strict=True) if town[0] in named]
    return [
        address
        if address.town or not places
        else address._replace(town=min(places, key=lambda p: metres(p[1], address.point))[0])
        for address in found
    ]


def without(
    road_map: RoadMap, doors_gone: Collection[tuple[str, str]], streets_gone: Collection[str] = ()
) -> RoadMap:
    """The map less some houses and street names."""
    houses = road_map.houses
    kept = [door not in doors_gone for door in zip(houses.street, houses.number, strict=True)]
    columns = houses.number, houses.street, houses.postcode, houses.town
    texts = (tuple(np.array(column, dtype=object)[kept]) for column in columns)
    names = tuple("" if name in streets_gone else name for name in road_map.street_names)
    return replace(road_map, street_names=names, houses=Houses(houses.points[kept], *texts))


def fifths(items: set[_Item], chance: Random) -> list[set[_Item]]:
    shuffled = chance.sample(sorted(items), len(items))
    return [set(shuffled[start::5]) for start in range(5)]


def trials(
    road_map: RoadMap, other_map: RoadMap, chance: Random
) -> Iterator[tuple[str, RoadMap, list[Address]]]:
    """Each trial's name, a map, and the addresses to look for on it."""
    addresses = addresses_of(road_map)
    yield "known", road_map, addresses
    doors = {address.door for address in addresses}
    for held in fifths(doors, chance):
        yield "held out", without(road_map, held), [a for a in addresses if a.door in held]
    for gone in fifths({street for street, _ in doors}, chance):
        asked = [address for address in addresses if address.street in gone]
        yield "no street", without(road_map, {address.door for address in asked}, gone), asked
    if other_map is not road_map:
        yield "other city", road_map, [a for a in addresses_of(other_map) if a.town]


def measure(
    road_map: RoadMap, other_map: RoadMap, seed: int, *, show_misses: bool
) -> dict[str, Counter[str]]:
    chance = Random(seed)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for trial, trial_map, addresses in trials(road_map, other_map, chance):
        index = AddressIndex(trial_map)
        for address in addresses:
            text = retype(address, chance, keep_town=trial == "other city")
            site = index.match(text)
            near, warned = metres(site.position, address.point) <= NEAR, bool(site.doubt)
            counts[trial].update(all=1, near=near, silent=not (near or warned), warned=warned)
            if show_misses and not near:
                print(f"    {trial}: {text!r} for {address[:4]}: {site.doubt or 'NO WARNING'}")
    return counts


def rows(maps: Sequence[RoadMap], seed: int, show_misses: bool) -> Iterator[list[str]]:
    for road_map, following in zip(maps, [*maps[1:], maps[0]], strict=True):
        for trial, count in measure(road_map, following, seed, show_misses=show_misses).items():
            shares = (f"{count[key] / count['all']:.1%}" for key in ("near", "silent", "warned"))
            yield [road_map.name, trial, f"{count['all']:,}", *shares]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extracts", nargs="*", type=Path, default=MAPS)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--misses", action="store_true", help="print each address that is missed")
    options = parser.parse_args()
    if missing := [path for path in options.extracts if not path.is_file()]:
        parser.error(f"{missing[0]} does not exist; name an OpenStreetMap extract")
    print_table(
        "Retyped addresses",
        ["map", "trial", "addresses", f"within {NEAR} m", "wrong, no warning", "warned"],
        rows([open_roads(path) for path in options.extracts], options.seed, options.misses),
    )


if __name__ == "__main__":
    main()
