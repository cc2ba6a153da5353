"""The kinds of road that are kept, and which of their tags."""

from collections.abc import Mapping
from typing import NamedTuple

from mdar_gui.roads.features import RoadClass


class Highway(NamedTuple):
    """One value of the `highway` tag."""

    road_class: RoadClass
    limit_kmh: float  # Where the road has no `maxspeed`.
    share: float  # Of the limit, that city traffic reaches between junctions.


HIGHWAYS = {
    "motorway": Highway(RoadClass.MOTORWAY, 110, 0.85),
    "motorway_link": Highway(RoadClass.MOTORWAY, 60, 0.75),
    "trunk": Highway(RoadClass.TRUNK, 80, 0.8),
    "trunk_link": Highway(RoadClass.TRUNK, 50, 0.75),
    "primary": Highway(RoadClass.PRIMARY, 60, 0.75),
    "primary_link": Highway(RoadClass.PRIMARY, 40, 0.75),
    "secondary": Highway(RoadClass.SECONDARY, 50, 0.75),
    "secondary_link": Highway(RoadClass.SECONDARY, 40, 0.75),
    "tertiary": Highway(RoadClass.TERTIARY, 50, 0.7),
    "tertiary_link": Highway(RoadClass.TERTIARY, 30, 0.7),
    "unclassified": Highway(RoadClass.RESIDENTIAL, 40, 0.7),
    "residential": Highway(RoadClass.RESIDENTIAL, 30, 0.7),
    "road": Highway(RoadClass.RESIDENTIAL, 30, 0.7),
    "living_street": Highway(RoadClass.RESIDENTIAL, 10, 0.8),
    "service": Highway(RoadClass.SERVICE, 20, 0.6),
}
# These are roads only where a tag lets motor vehicles in.
BY_PERMISSION = {
    "track": Highway(RoadClass.SERVICE, 20, 0.6),
    "pedestrian": Highway(RoadClass.SERVICE, 10, 0.6),
}
MOTOR_KEYS = ("hgv", "goods", "motorcar", "motor_vehicle", "vehicle")
OPENING_VALUES = ("yes", "permissive", "designated", "destination", "delivery")

# A key is kept with all its subkeys, such as `maxspeed:forward` and `hgv:conditional`.
_KEPT_KEYS = frozenset({
    *MOTOR_KEYS, "access", "barrier", "bollard", "bridge", "except", "highway", "junction",
    "locked", "maxaxleload", "maxheight", "maxlength", "maxspeed", "maxweight", "maxweightrating",
    "maxwidth", "motorroad", "oneway", "restriction", "service", "toll", "traffic_signals",
    "tunnel", "type", "zone",
})  # fmt: skip


def highway_of(tags: Mapping[str, str]) -> Highway:
    """The kind of a road; an unknown kind counts as a service road."""
    value = tags.get("highway", "")
    return HIGHWAYS.get(value) or BY_PERMISSION.get(value) or HIGHWAYS["service"]


def is_road(tags: Mapping[str, str]) -> bool:
    """Whether a way belongs in a road map. Some vehicles may still be barred from it."""
    if tags.get("area") == "yes":
        return False
    if tags.get("highway") in BY_PERMISSION:
        return any(tags.get(key) in OPENING_VALUES for key in MOTOR_KEYS)
    return tags.get("highway") in HIGHWAYS


def driving_tags(tags: Mapping[str, str]) -> dict[str, str]:
    """Those tags of a way, node or relation that bear on driving."""
    return {
        key: value
        for key, value in tags.items()
        if key.partition(":")[0] in _KEPT_KEYS or key == "source:maxspeed"
    }
