"""Two made-up villages, 11 km apart, whose addresses can be worked out by hand."""

import math
import re
import tempfile
from functools import cache
from pathlib import Path

from mdar_gui.model.geo import Position
from mdar_gui.roads.reading.sources import open_roads

# Each street runs east: its metres north, its length, and its houses, 10 m a number from its start.
STREETS = [
    ("Hauptstraße", 0, 1000, "Altdorf", [2, 4, 8, "12a", 60]),
    ("Am Mühlbach", 600, 500, "Altdorf", [1, 3]),
    ("Feldstrasse", 1200, 500, "Altdorf", [5]),
    ("South Wolfe Street", 1800, 900, "Altdorf", [10]),
    ("Rua de São João", 2400, 500, "Altdorf", [7]),
    ("Short Lane", 3000, 80, "Altdorf", []),
    ("Long Road", 3600, 900, "Altdorf", []),
    ("Hauptstraße", 11_000, 500, "Neudorf", [2]),
]
FOOTPATH = ("Gartensteig", 300, 0, "Altdorf", [1])  # Houses, but no road of that name.
POSTCODES = {"Altdorf": "1000", "Neudorf": "2000"}


def at(north, east):
    return Position(round(50 + north / 111_195, 7), round(8 + east / 71_475, 7))


def metres(a, b):
    return math.hypot((a.lat - b.lat) * 111_195, (a.lon - b.lon) * 71_475)


def _digits_of(number):
    return int(re.match(r"\d+", str(number))[0])


@cache
def villages():
    return made_up_map([*STREETS, FOOTPATH])


def made_up_map(streets, postcodes=POSTCODES):
    """A street's houses may also be a dictionary that gives each one's metres east."""
    nodes, ways = [], []

    def tagged(tags):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())

    def node(position, tags=()):
        where = f'id="{len(nodes) + 1}" version="1" lat="{position.lat}" lon="{position.lon}"'
        nodes.append(f"<node {where}>{tagged(dict(tags))}</node>")
        return len(nodes)

    def way(refs, name):
        body = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        tags = tagged({"highway": "residential", "name": name})
        ways.append(f'<way id="{len(ways) + 1}" version="1">{body}{tags}</way>')

    starts = []
    for name, north, length, town, numbers in streets:
        if length:
            starts.append(node(at(north, 0)))
            way([starts[-1], node(at(north, length))], name)
        for number in numbers:
            address = {"housenumber": number, "street": name, "city": town}
            address["postcode"] = postcodes[town]
            east = numbers[number] if isinstance(numbers, dict) else 10 * _digits_of(number)
            node(at(north, east), {f"addr:{key}": value for key, value in address.items()})
    way(starts, "Valley Highway")
    node(at(1500, 200), {"place": "village", "name": "Altdorf"})
    node(at(10_900, 200), {"place": "village", "name": "Neudorf"})
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Valley.osm")
        path.write_text(f'<osm version="0.6">{"".join(nodes + ways)}</osm>', encoding="utf-8")
        return open_roads(path)
