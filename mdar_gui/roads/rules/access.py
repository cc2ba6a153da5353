"""Where a vehicle may drive, turn and stop."""

import re
from collections.abc import Iterable, Mapping
from enum import IntEnum, StrEnum

from mdar_gui.model.scenario import VehicleProfile
from mdar_gui.roads.highways import BY_PERMISSION
from mdar_gui.roads.rules.measures import metres, tonnes


class Access(IntEnum):
    """From the strictest up."""

    NO = 0
    LOCAL = 1  # To reach or leave a stop, but not as a way through.
    YES = 2


class Direction(StrEnum):
    """Along or against the order of a way's nodes."""

    FORWARD = "forward"
    BACKWARD = "backward"


_ACCESS = {
    **dict.fromkeys(("yes", "permissive", "designated", "official", "public"), Access.YES),
    **dict.fromkeys((
        "destination", "delivery", "customers", "customer", "discouraged",
    ), Access.LOCAL),
    **dict.fromkeys((
        "no", "private", "agricultural", "forestry", "emergency", "military", "permit", "psv",
        "bus", "taxi", "residents", "restricted",
    ), Access.NO),
}  # fmt: skip
_SERVICE_ACCESS = {
    **dict.fromkeys(("driveway", "parking_aisle", "drive-through"), Access.LOCAL),
    **dict.fromkeys(("emergency_access", "bus"), Access.NO),
}
_PASSABLE_BARRIERS = frozenset({
    "no", "border_control", "bump_gate", "cattle_grid", "entrance", "gate", "height_restrictor",
    "lift_gate", "sally_port", "sliding_gate", "swing_gate", "toll_booth", "kerb", "arch",
})  # fmt: skip
_FOR_DELIVERIES = re.compile(r"(none|yes|destination|delivery) *@ *\(?(destination|delivery)")


def vehicle_keys(profile: VehicleProfile) -> tuple[str, ...]:
    """The classes that the vehicle belongs to, the narrowest first."""
    return ("hgv" if profile.heavy else "goods", "motorcar", "motor_vehicle", "vehicle")


def directed(tags: Mapping[str, str], key: str, direction: Direction) -> str:
    """A tag's value for one direction of travel, or ""."""
    return tags.get(f"{key}:{direction}") or tags.get(key, "")


def road_access(tags: Mapping[str, str], profile: VehicleProfile, direction: Direction) -> Access:
    """Whether the vehicle may drive along a way in one direction."""
    if not _runs(tags, profile, direction):
        return Access.NO
    access = _signed_access(tags, profile, direction)
    if access is None:
        closed = tags.get("highway") in BY_PERMISSION
        access = Access.NO if closed else _SERVICE_ACCESS.get(tags.get("service", ""), Access.YES)
    return min(access, _access_by_size(tags, profile, direction))


def blocks(tags: Mapping[str, str], profile: VehicleProfile) -> bool:
    """Whether the vehicle cannot pass a node."""
    if _access_by_size(tags, profile, Direction.FORWARD) is Access.NO:
        return True
    if "barrier" not in tags:
        return False
    access = _signed_access(tags, profile, Direction.FORWARD)
    if access is None:
        return tags["barrier"] not in _PASSABLE_BARRIERS or tags.get("locked") == "yes"
    return access is Access.NO


def allows_stops(tags: Mapping[str, str]) -> bool:
    """Whether a truck can stand on a way and reach a door from it."""
    return (
        tags.get("highway") not in {"motorway", "motorway_link", "trunk_link"}
        and tags.get("motorroad") != "yes"
        and tags.get("bridge", "no") == "no"
        and tags.get("tunnel", "no") == "no"
    )


def restriction_kind(tags: Mapping[str, str], profile: VehicleProfile) -> str:
    """The value, such as `no_left_turn`, of a restriction that binds this vehicle; else "".

    A restriction for certain hours binds all day, since travel times do not follow the clock.
    """
    keys = vehicle_keys(profile)
    # `except=motorcar` frees cars and vans, not lorries.
    excepted = set(_words(tags.get("except", ""))) - ({"motorcar"} if profile.heavy else set())
    meant_for = tags.get("type", "").partition(":")[2]
    if excepted.intersection(keys) or meant_for not in ("", *keys):
        return ""
    for key in (*(f"restriction:{vehicle}" for vehicle in keys), "restriction"):
        if value := tags.get(key) or tags.get(f"{key}:conditional"):
            kind = value.partition("@")[0].strip()
            return kind if kind.startswith(("no_", "only_")) and "on_red" not in kind else ""
    return ""


def _runs(tags: Mapping[str, str], profile: VehicleProfile, direction: Direction) -> bool:
    keys = (*(f"oneway:{vehicle}" for vehicle in vehicle_keys(profile)), "oneway")
    oneway = next((tags[key].lower() for key in keys if key in tags), None)
    if oneway is None:
        circles = tags.get("junction") in {"roundabout", "circular"}
        oneway = "yes" if circles or tags.get("highway") == "motorway" else "no"
    if oneway in {"yes", "true", "1"}:
        return direction is Direction.FORWARD
    if oneway in {"-1", "reverse"}:
        return direction is Direction.BACKWARD
    return oneway != "reversible"  # Its direction depends on the hour.


def _signed_access(
    tags: Mapping[str, str], profile: VehicleProfile, direction: Direction
) -> Access | None:
    for key in (*vehicle_keys(profile), "access"):
        known = [
            _ACCESS[word] for word in _words(directed(tags, key, direction)) if word in _ACCESS
        ]
        if known:
            return max(*known, _exemption(tags, key))
    return None


def _access_by_size(
    tags: Mapping[str, str], profile: VehicleProfile, direction: Direction
) -> Access:
    access = Access.YES
    for name, read, size in (
        ("maxheight", metres, profile.height_m),
        ("maxwidth", metres, profile.width_m),
        ("maxweight", tonnes, profile.weight_t),
        ("maxweightrating", tonnes, profile.weight_t),
    ):
        for key in (name, f"{name}:physical", f"{name}:{vehicle_keys(profile)[0]}"):
            text = directed(tags, key, direction)
            if text and size > (read(text) or size) + 1e-9:
                access = min(access, _exemption(tags, key))
    return access


def _exemption(tags: Mapping[str, str], key: str) -> Access:
    """What remains of a ban under a plate that says "except for deliveries"."""
    exempt = _FOR_DELIVERIES.search(tags.get(f"{key}:conditional", ""))
    return Access.LOCAL if exempt or tags.get(f"{key}:destination") == "none" else Access.NO


def _words(value: str) -> Iterable[str]:
    return (word.strip() for word in value.lower().split(";"))
