"""Asks Overpass for all that a road map holds, and feeds the answer to the common builder."""

import json
from collections import OrderedDict
from collections.abc import Iterable
from typing import Any

# osmnx's public functions drop relations, and with them the turn restrictions.
from osmnx._overpass import _overpass_request

from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.download.exchange import ask
from mdar_gui.roads.download.servers import Server
from mdar_gui.roads.highways import BY_PERMISSION, HIGHWAYS, MOTOR_KEYS, OPENING_VALUES
from mdar_gui.roads.reading.addresses import TOWN_KINDS
from mdar_gui.roads.reading.builder import MapBuilder, Member
from mdar_gui.roads.reading.scenery import SCENERY

_SERVER_SECONDS = 180


def fetch_map(server: Server, box: Box, monitor: Monitor) -> MapBuilder:
    """Raises `InputError` unless the whole answer arrives."""
    builder = MapBuilder(box)

    def take(item: dict[str, Any]) -> dict[str, Any] | None:
        monitor.check()
        return None if _add_element(builder, item) else item

    def read(text: str) -> dict[str, Any]:
        monitor.report("Reading the map")
        # With a hook, elements are dropped as they are read, and other threads get their turn.
        answer = json.loads(text, object_hook=take)
        if remark := " ".join(answer.get("remark", "").split())[:200].rstrip("."):
            raise server.failure(f'stopped before the end, saying "{remark}"', "try a smaller area")
        return {"elements": len(answer["elements"])}

    monitor.report("Waiting for the map server")
    ask(server, lambda: _overpass_request(OrderedDict(data=query_for(box))), read, monitor)
    return builder


def query_for(box: Box) -> str:
    """Overpass QL for the roads, their restrictions, water, parks, towns and house numbers."""
    here = f"({box.south:.7f},{box.west:.7f},{box.north:.7f},{box.east:.7f})"
    by_permission = [
        f"way{_any('highway', BY_PERMISSION)}{_any(key, OPENING_VALUES)}{here};"
        for key in MOTOR_KEYS
    ]
    scenery = [f"{_any(key, values)}{here};" for key, values in SCENERY.items()]
    statements = [
        f"[out:json][timeout:{_SERVER_SECONDS}];",
        f"(way{_any('highway', HIGHWAYS)}{here};{''.join(by_permission)})->.roads;",
        'rel(bw.roads)["type"~"^restriction"]->.turns;',
        "(" + "".join(f'rel["type"="multipolygon"]{kind}' for kind in scenery) + ")->.shapes;",
        "(.roads;way(r.shapes);" + "".join(f"way{kind}" for kind in scenery) + ")->.lines;",
        "(.lines;node(w.lines);.turns;.shapes;",
        f"node{_any('place', TOWN_KINDS)}{here};",
        f'node["addr:housenumber"]{here};',
        f'rel["type"="associatedStreet"]{here};);',
        "out body qt;",
        f'way["addr:housenumber"]{here};',
        "out tags center qt;",
    ]
    return "\n".join(statements)


def _any(key: str, values: Iterable[str]) -> str:
    return f'["{key}"~"^({"|".join(values)})$"]'


def _add_element(builder: MapBuilder, item: dict[str, Any]) -> bool:
    """Returns False for the other objects of an answer, such as tags and members."""
    if type(item.get("id")) is not int:
        return False
    kind, tags = item["type"], item.get("tags", {})
    "".join([*tags, *tags.values()]).encode()  # Raises unless all are proper text.
    if kind == "node":
        builder.add_node(item["id"], item["lat"], item["lon"], tags)
    elif kind == "way" and "nodes" in item:
        builder.add_way(item["id"], item["nodes"], tags)
    elif kind == "way" and (middle := item.get("center")):
        lat, lon = float(middle["lat"]), float(middle["lon"])
        builder.addresses.add_point(("w", item["id"]), lat, lon, tags)
    elif kind == "relation":
        members = [Member(m["type"][0], int(m["ref"]), m["role"]) for m in item.get("members", ())]
        builder.add_relation(members, tags)
    return True
