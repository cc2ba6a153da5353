"""Real extracts, read without the program's help, and stops to try on them."""

from functools import cache
from pathlib import Path

import numpy as np
import osmium

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router

DATA = Path(__file__).parent.parent / "data" / "roads"
HELSINKI = DATA / "helsinki.osm.pbf"
_KINDS = {"n": "node", "w": "way", "r": "relation"}


@cache
def elements_of(path):
    """Every element in the form of Overpass's JSON, by its type and id."""
    found = {}
    for item in osmium.FileProcessor(str(path)):
        element = {"type": _KINDS[item.type_str()], "id": item.id}
        if item.is_node():
            element |= {"lat": item.lat, "lon": item.lon}
        elif item.is_way():
            element["nodes"] = [node.ref for node in item.nodes]
        else:
            element["members"] = [
                {"type": _KINDS[m.type], "ref": m.ref, "role": m.role} for m in item.members
            ]
        if len(item.tags):
            element["tags"] = dict(item.tags)
        found[element["type"], item.id] = element
    return found


def positions_on(road_map, count, seed=0):
    """Doors within some tens of metres of the roads."""
    chance = np.random.default_rng(seed)
    points = chance.choice(road_map.points, count) + chance.uniform(-3e-4, 3e-4, (count, 2))
    return [Position(*point) for point in points.tolist()]


def times_among(road_map, positions):
    router = Router(road_map, RoadRules())
    return router.travel_times(router.snap(positions))
