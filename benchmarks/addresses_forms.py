"""Directions, flats and suffixes in addresses: `python -m benchmarks.addresses_forms [EXTRACT...]`

Nothing is mistyped here; `benchmarks.addresses` measures that. There are three trials:

- namesake: a street with a twin (North and South, Obere and Untere) is asked for with the twin's
  house numbers, or with number 100 if the twin has none. Right is on the street that was named.
- flat: each house is asked for with a second address line, as shops export it.
- suffix: each house such as 57a or 2/1 is asked for in several spellings.
"""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from benchmarks.addresses import MAPS, addresses_of, metres
from benchmarks.markdown import print_table
from benchmarks.retyping import Address
from benchmarks.shared import extract
from mdar_gui.roads.addresses.index import index_of
from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.roads.road_map import RoadMap

COMPASS = {
    **{side: side[0] for side in ("North", "South", "East", "West")},
    **{f"{a}{b}": f"{a[0]}{b[0].upper()}" for a in ("North", "South") for b in ("east", "west")},
}
QUALIFIER = re.compile(
    rf"\b({'|'.join(COMPASS)}|Nord|Süd|(Ober|Unter|Alt|Neu|Klein|Groß|Gross)(e[rs]?)?)\b"
)
FLATS = ("#{}", "Apt {}", "Apt. #{}", "Suite {}", "Ste. {}", "Unit {}", "Whg. {}", "Top {}", "{}")
ON_STREET, AT_HOUSE = 30, 1  # Metres.


class Question(NamedTuple):
    text: str
    answers: np.ndarray
    tolerance: float


def points_of(road_map: RoadMap, name: str) -> np.ndarray:
    """Close points along a street, and its houses."""
    streets, houses = road_map.streets, road_map.houses
    points = [houses.points[[street == name for street in houses.street]].reshape(-1, 2)]
    for line, index in enumerate(streets.name):
        if streets.names[index] == name:
            bends = streets.points[streets.offsets[line] : streets.offsets[line + 1]]
            points.append(np.linspace(bends[:-1], bends[1:], 20).reshape(-1, 2))
    return np.concatenate(points)


def namesakes(road_map: RoadMap, chance: Random) -> Iterator[Question]:
    families, numbers = defaultdict(list), defaultdict(set)
    for name in sorted(set(road_map.streets.names)):
        families[QUALIFIER.sub("", name).strip(" -")].append(name)
    for address in addresses_of(road_map):
        numbers[address.street].add(address.number)
    for family in families.values():
        for name in family if len(family) > 1 else ():
            theirs = {number for twin in family if twin != name for number in numbers[twin]}
            answers = points_of(road_map, name)
            for number in sorted(theirs)[:10] or ["100"]:
                typed = " ".join(
                    chance.choice((word, COMPASS[word], f"{COMPASS[word]}."))
                    if word in COMPASS
                    else word
                    for word in name.split()
                )
                text = chance.choice((f"{number} {typed}", f"{typed} {number}"))
                yield Question(text, answers, ON_STREET)


def at_house(text: str, address: Address, every: list[Address]) -> Question:
    """A map may hold one address several times, once for each shop in the house."""
    same = [other.point for other in every if other.door == address.door]
    return Question(text, np.array(same), AT_HOUSE)


def flats(road_map: RoadMap, chance: Random) -> Iterator[Question]:
    every = addresses_of(road_map)
    for address in every:
        number, street, postcode, town, _ = address
        flat = chance.choice(FLATS).format(chance.choice((4, 12, "4B", "7E", 400, 1710, 2100)))
        line = chance.choice((f"{number} {street}", f"{street} {number}"))
        gap = ", " if flat[0].isdigit() else chance.choice((" ", ", "))
        place = chance.choice((f"{postcode} {town}", f"{postcode} {town}", postcode)).strip()
        yield at_house(f"{line}{gap}{flat}, {place or town}", address, every)


def suffixes(road_map: RoadMap, _: Random) -> Iterator[Question]:
    every = addresses_of(road_map)
    for address in every:
        if parts := re.fullmatch(r"(\d+)(?:[ -]?([A-Za-z])|/(\d+))", address.number):
            for gap in ("", " ", "-") if parts[2] else ("/", "-", " / "):
                number = f"{parts[1]}{gap}{parts[2] or parts[3]}"
                yield at_house(f"{address.street} {number}, {address.town}", address, every)


def tally(
    road_map: RoadMap,
    trial: Callable[[RoadMap, Random], Iterator[Question]],
    seed: int,
    *,
    show_misses: bool = False,
) -> Counter[str]:
    count = Counter[str]()
    for text, answers, tolerance in trial(road_map, Random(seed)):
        site = index_of(road_map).match(text)
        right = any(metres(site.position, answer) <= tolerance for answer in answers)
        warned = bool(site.doubt)
        count.update(all=1, right=right, silent=not (right or warned), warned=warned)
        if show_misses and not right:
            print(f"    {text!r}: {site.doubt or 'NO WARNING'}")
    return count


def rows(road_map: RoadMap, seed: int, *, show_misses: bool) -> Iterator[list[str]]:
    for name, trial in (("namesake", namesakes), ("flat", flats), ("suffix", suffixes)):
        if count := tally(road_map, trial, seed, show_misses=show_misses):
            shares = (f"{count[key] / count['all']:.1%}" for key in ("right", "silent", "warned"))
            yield [road_map.name, name, f"{count['all']:,}", *shares]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extracts", nargs="*", type=Path, default=[*MAPS, extract("columbus")])
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--misses", action="store_true", help="print each address that is missed")
    options = parser.parse_args()
    if missing := [path for path in options.extracts if not path.is_file()]:
        parser.error(f"{missing[0]} does not exist; name an OpenStreetMap extract")
    maps = map(open_roads, options.extracts)
    print_table(
        "Directions, flats and suffixes",
        ["map", "trial", "addresses", "right", "wrong, no warning", "warned"],
        (row for each in maps for row in rows(each, options.seed, show_misses=options.misses)),
    )


if __name__ == "__main__":
    main()
