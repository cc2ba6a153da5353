"""Maps small enough to work out by hand.

a - b - c      Blocks are 700 m long and streets are driven at 7 m/s, so a block takes 100 s.
|   |   |      A stop such as "ab" is in the middle of its block, and "aab" is a third of
d - e - f      the way along it. The corners are bends, not junctions, and cost nothing.
|   |   |
g - h - i
"""

import math

import numpy as np

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Closure, RoadRules, VehicleProfile
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.builder import MapBuilder, Member

BLOCK_M = 700
METRES_PER_DEGREE = 6_371_009 * math.pi / 180
STREET = {"highway": "residential", "maxspeed": "36"}
GRID = "ab bc de ef gh hi ad dg be eh cf fi"
VAN = VehicleProfile()
LORRY = VehicleProfile(heavy=True, height_m=3.8, width_m=2.5, weight_t=12)
_BLOCKS = {letter: (at % 3, 2 - at // 3) for at, letter in enumerate("abcdefghi")}
_BLOCKS |= {"x": (3, 1), "y": (4, 1), "z": (5, 1)}  # Further east from f.


def at(letters, *, east=0.0, north=0.0):
    """The position amid these nodes, moved by some metres."""
    x, y = np.mean([_BLOCKS[letter] for letter in letters], axis=0) * BLOCK_M
    return Position((y + north) / METRES_PER_DEGREE, (x + east) / METRES_PER_DEGREE)


def way_id(letters):
    return int(letters, 36)


def restriction(kind, start, via, end, **tags):
    """`via` is a node's letter or a list of ways."""
    middle = [("n", ord(via))] if isinstance(via, str) else [("w", way_id(way)) for way in via]
    members = [Member(*member, "via") for member in middle]
    members += [Member("w", way_id(start), "from"), Member("w", way_id(end), "to")]
    return members, {"type": "restriction"} | ({"restriction": kind} if kind else {}) | tags


def tiny_map(ways=GRID, *restrictions, **tags):
    """Keywords give the tags of a way, as in `be={...}`, or of a node, as in `e={...}`."""
    builder = MapBuilder()
    for letter in _BLOCKS:
        builder.add_node(ord(letter), *at(letter), tags.get(letter))
    for way in ways.split():
        nodes = [ord(letter) for letter in way]
        builder.add_way(way_id(way), nodes, STREET | {"name": way} | tags.get(way, {}))
    for members, relation_tags in restrictions:
        builder.add_relation(members, relation_tags)
    return builder.build("Tiny")


def router_for(road_map, profile=VAN, *, closed="", traffic=1.0):
    closures = tuple(Closure(way, (way_id(way),)) for way in closed.split())
    return Router(road_map, RoadRules(profile, traffic, closures))


def drive(road_map, start, end, profile=VAN, **rules):
    """The nodes that the quickest drive passes, and its seconds."""
    router = router_for(road_map, profile, **rules)
    stops = router.snap([at(stop) if isinstance(stop, str) else stop for stop in (start, end)])
    (leg,) = router.legs([tuple(stops)])
    passed = [
        letter
        for point in leg.points[1:-1]
        for letter in _BLOCKS
        if np.allclose(point, at(letter), atol=1e-6)
    ]
    return "".join(passed), int(router.travel_times(stops)[0, 1])
