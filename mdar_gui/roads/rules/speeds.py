"""How long driving takes in a city. docs/roads.md states these figures for planners."""

from collections.abc import Mapping

from mdar_gui.model.scenario import VehicleProfile
from mdar_gui.roads.highways import highway_of
from mdar_gui.roads.rules.access import Direction, directed
from mdar_gui.roads.rules.measures import kmh

TURN_DEGREES = 45  # A smaller change of direction is straight on.
SHARP_TURN_DEGREES = 135
TURN_S = 5
SHARP_TURN_S = 15
U_TURN_S = 40
HEAVY_TURN_FACTOR = 1.5
SIGNAL_S = 10
GATE_S = 15
BIKE_SHARE = 0.6  # Of a van's speed, on the van's roads.

_VAN_TOP_KMH = 120
_HEAVY_TOP_KMH = 90
_LOWEST_KMH = 5
_ZONE_KEYS = ("maxspeed:type", "zone:maxspeed", "source:maxspeed", "zone:traffic")
_GATES = frozenset(
    {"border_control", "gate", "lift_gate", "sliding_gate", "swing_gate", "toll_booth"}
)


def city_kmh(tags: Mapping[str, str], profile: VehicleProfile, direction: Direction) -> float:
    """The speed between junctions: the limit, slowed by the share for the road's class."""
    highway = highway_of(tags)
    signs = (directed(tags, key, direction) for key in ("maxspeed", *_ZONE_KEYS))
    limit = next(filter(None, map(kmh, filter(None, signs))), highway.limit_kmh)
    if profile.heavy:
        limit = min(limit, kmh(directed(tags, "maxspeed:hgv", direction)) or limit, _HEAVY_TOP_KMH)
    return min(max(limit, _LOWEST_KMH), _VAN_TOP_KMH) * highway.share


def is_signal(tags: Mapping[str, str]) -> bool:
    """Whether a node has traffic lights."""
    return tags.get("highway") == "traffic_signals"


def wait_s(tags: Mapping[str, str], direction: Direction) -> int:
    """The mean wait at a node, for a truck that reaches it in `direction` of its way."""
    faces = tags.get("traffic_signals:direction", direction)
    if is_signal(tags) and (faces == direction or faces not in tuple(Direction)):
        return SIGNAL_S
    return GATE_S if tags.get("barrier") in _GATES else 0


def matters_on_the_way(tags: Mapping[str, str]) -> bool:
    """Whether a node may hold up or stop some vehicle."""
    return is_signal(tags) or any(key == "barrier" or key.startswith("max") for key in tags)
