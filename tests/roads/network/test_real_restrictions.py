"""Checks traced routes against the extract itself, with no code of the program's."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.sources import open_roads
from tests.roads.extracts import HELSINKI, elements_of, positions_on


class Signs:
    """The restrictions and one-ways that bind a van, as sequences of positions."""

    def __init__(self, path):
        elements = elements_of(path)
        self.lines = {}
        self.against_one_way = set()
        for (kind, number), way in elements.items():
            if kind == "way" and "highway" in (tags := way.get("tags", {})):
                nodes = [elements.get(("node", node)) for node in way["nodes"]]
                line = self.lines[number] = [_key(n["lat"], n["lon"]) for n in nodes if n]
                if tags.get("oneway") == "yes" or tags.get("junction") == "roundabout":
                    self.against_one_way |= set(pairwise(line[::-1]))
        self.known = {point for line in self.lines.values() for point in line}
        self.rules = defaultdict(list)  # By their first step: the kind, approach and exits.
        for relation in elements.values():
            kind = relation.get("tags", {}).get("restriction", "")
            excepted = relation.get("tags", {}).get("except", "")
            if "members" in relation and kind and "motorcar" not in excepted:
                for approach, exits in self._manoeuvres(relation, elements):
                    self.rules[approach[:2]].append((kind, approach, exits))

    def _manoeuvres(self, relation, elements):
        lines, via_points = defaultdict(list), []
        for member in relation["members"]:
            if member["type"] == "way":
                lines[member["role"]].append(self.lines.get(member["ref"], []))
            elif member["role"] == "via" and (node := elements.get(("node", member["ref"]))):
                via_points.append([_key(node["lat"], node["lon"])])
        for start in (way for line in lines["from"] for way in (line, line[::-1]) if len(way) > 1):
            approach = start[-2:]
            for via in lines["via"] or via_points or [[]]:
                if approach[-1] not in via[:1] + via[-1:]:
                    break
                approach += (via if via[0] == approach[-1] else via[::-1])[1:]
            else:
                ends = [way for line in lines["to"] for way in (line, line[::-1]) if len(way) > 1]
                if exits := {way[1] for way in ends if way[0] == approach[-1]}:
                    yield tuple(approach), exits

    def broken_by(self, points):
        on_nodes = [key for point in points.tolist() if (key := _key(*point)) in self.known]
        route = tuple(point for point, _ in groupby(on_nodes))
        broken = []
        for at, step in enumerate(pairwise(route)):
            if step in self.against_one_way:
                broken.append(("one-way", step))
            for kind, approach, exits in self.rules.get(step, ()):
                driven = route[at : at + len(approach) + 1]
                if len(driven) > len(approach):
                    as_signed = driven[:-1] == approach and driven[-1] in exits
                    if as_signed == kind.startswith("no_"):
                        broken.append((kind, driven))
        return broken

    def temptations(self):
        """For each restriction, stops just before it and just beyond each road out of it."""
        beside = defaultdict(set)
        for line in self.lines.values():
            for a, b in pairwise(line):
                beside[a].add(b)
                beside[b].add(a)
        for _, approach, _ in (rule for rules in self.rules.values() for rule in rules):
            for beyond in sorted(beside[approach[-1]]):
                yield from (Position(*np.divide(key, 1e7)) for key in (approach[0], beyond))


def _key(lat, lon):
    return round(lat * 1e7), round(lon * 1e7)


def routes(road_map, positions):
    router = Router(road_map, RoadRules())
    snaps = router.snap(positions)
    router.travel_times(snaps)
    return [leg.points for leg in router.legs(list(pairwise(snaps)))]


@pytest.fixture(params=["helsinki", "heidelberg"])
def extract(request):
    if request.param == "helsinki":
        return HELSINKI
    return request.getfixturevalue("shared") / "roads" / "heidelberg.osm.pbf"


def test_no_route_breaks_a_restriction_or_a_one_way(extract):
    signs, road_map = Signs(extract), open_roads(extract)
    assert len(signs.rules) > 0.9 * len(road_map.restrictions) - 10
    positions = [*signs.temptations(), *positions_on(road_map, 300)]
    assert [fault for leg in routes(road_map, positions) for fault in signs.broken_by(leg)] == []

    heedless = routes(replace(road_map, restrictions=()), positions[:400])
    assert sum(bool(signs.broken_by(leg)) for leg in heedless) > 10  # So the check can fail.
