"""Turn VROOM's vehicles into trucks."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from mdar_gui.files.scenario_values import LONGEST_SERVICE, check_count
from mdar_gui.files.vroom.json_fields import Fields, label, window
from mdar_gui.files.vroom.matrices import DEFAULT_PROFILE
from mdar_gui.files.vroom.references import Amounts, Places, name_of, skills_of
from mdar_gui.model.clock import FOREVER, Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.open_routes import OPEN
from mdar_gui.model.problem import Break, Truck
from mdar_gui.model.profiles import Costs, Profile
from mdar_gui.model.route_schedule import serve

_MAX_BREAKS = 100
_SLOWEST, _FASTEST = 0.001, 1000
_LARGEST = 2**32 - 1  # Of VROOM's prices and limits.


def profile_name(vehicle: Fields) -> str:
    return vehicle.text("profile") or DEFAULT_PROFILE


def read_truck(vehicle: Fields, profiles: Sequence[str], places: Places, amounts: Amounts) -> Truck:
    """`profiles` are the names of those that the fleet uses."""
    start, end = (places.find(vehicle, key) for key in ("start", "end"))
    hours = vehicle.get("time_window")
    shift = Window() if hours is None else window(hours, vehicle.name_of("time_window"))
    zone = frozenset(places.index(*item) for item in vehicle.items("places"))
    truck = Truck(
        name_of(vehicle, vehicle),
        OPEN if start is None else start,
        OPEN if end is None else end,
        amounts.room(vehicle, "capacity"),
        shift,
        skills_of(vehicle),
        breaks=_breaks(vehicle, shift, amounts),
        profile=profiles.index(profile_name(vehicle)),
        speed=vehicle.number("speed_factor", 1.0, _SLOWEST, _FASTEST),
        type=vehicle.text("type"),
        max_tasks=vehicle.limit("max_tasks", _LARGEST),
        max_driving=vehicle.limit("max_travel_time", FOREVER),
        max_metres=vehicle.limit("max_distance", _LARGEST),
        places=None if vehicle.get("places") is None else zone,
        costs=_costs(vehicle.section("costs")),
    )
    vehicle.finish(harmless=("steps",))
    return truck


def distance_rule(truck: Truck) -> str:
    """A field of its vehicle that needs distances; "" if there is none."""
    if truck.max_metres is not None:
        return "max_distance"
    return "costs.per_km" if truck.costs.per_km else ""


def check_distances(vehicle: Fields, truck: Truck, profile: Profile) -> None:
    """Refuse a rule on distance that could not be measured."""
    if profile.distances is None and (key := distance_rule(truck)):
        raise InputError(
            f"`{vehicle.name_of(key)}` needs distances, "
            f"but `matrices.{profile.name}.distances` is missing."
        )


def _costs(costs: Fields) -> Costs:
    rates = {key: costs.number(key, usual, 0, _LARGEST) for key, usual in asdict(Costs()).items()}
    costs.finish()
    return Costs(**rates)


def _breaks(vehicle: Fields, shift: Window, amounts: Amounts) -> tuple[Break, ...]:
    """As listed; or by their first windows, as VROOM sorts them, if only that order can work."""
    entries = vehicle.objects("breaks")
    check_count(len(entries), _MAX_BREAKS, f"breaks in `{vehicle.path}`")
    listed = {entry.path: _break(entry, amounts) for entry in entries}
    if len({rest.id for rest in listed.values()}) < len(listed):
        raise InputError(f"Two of `{vehicle.name_of('breaks')}` have the same `id`.")
    by_time = dict(sorted(listed.items(), key=lambda item: item[1].windows[:1] or (Window(),)))
    for breaks in (listed, by_time):
        if not (fault := _fault_in_order(breaks, shift)):
            return tuple(breaks.values())
    raise InputError(fault)


def _fault_in_order(breaks: Mapping[str, Break], shift: Window) -> str:
    """Why some break cannot start within the shift, after those before it; "" if all can."""
    free, cause = shift.opens, "the shift starts"
    for path, rest in breaks.items():
        times = serve(rest, free)
        if times.late:
            return f"`{path}` must start by {rest.latest_start}, but {cause} at {free}."
        if times.start > shift.closes:
            return (
                f"`{path}` cannot start before {times.start}, but the shift ends at {shift.closes}."
            )
        free, cause = times.depart, "the break before it ends"
    return ""


def _break(entry: Fields, amounts: Amounts) -> Break:
    given = entry.require("id")
    text = label(given, entry.name_of("id"))
    rest = Break(
        text if isinstance(given, str) else int(text),
        entry.whole("service", LONGEST_SERVICE),
        entry.windows(),
        amounts.room(entry, "max_load"),
    )
    entry.finish()
    return rest
