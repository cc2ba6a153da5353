"""Turn VROOM's vehicles into trucks."""

from collections.abc import Sequence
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


def check_distances(vehicle: Fields, truck: Truck, profile: Profile) -> None:
    """Refuse a rule on distance that could not be measured."""
    if profile.distances is None and (truck.max_metres is not None or truck.costs.per_km):
        key = "costs.per_km" if truck.max_metres is None else "max_distance"
        raise InputError(
            f"`{vehicle.name_of(key)}` needs distances, "
            f"but `matrices.{profile.name}.distances` is missing."
        )


def _costs(costs: Fields) -> Costs:
    rates = {key: costs.number(key, usual, 0, _LARGEST) for key, usual in asdict(Costs()).items()}
    costs.finish()
    return Costs(**rates)


def _breaks(vehicle: Fields, shift: Window, amounts: Amounts) -> tuple[Break, ...]:
    """Each must be able to start within the shift, after those before it."""
    entries, breaks, free = vehicle.objects("breaks"), list[Break](), shift.opens
    check_count(len(entries), _MAX_BREAKS, f"breaks in `{vehicle.path}`")
    for entry in entries:
        rest = _break(entry, amounts)
        if any(rest.id == earlier.id for earlier in breaks):
            raise InputError(f"`{entry.name_of('id')}` is {rest.id}, as is an earlier break's.")
        times = serve(rest, free)
        if times.late:
            cause = "the break before it ends" if breaks else "the shift starts"
            raise InputError(
                f"`{entry.path}` must start by {rest.latest_start}, but {cause} at {free}."
            )
        if times.start > shift.closes:
            raise InputError(
                f"`{entry.path}` cannot start before {times.start}, "
                f"but the shift ends at {shift.closes}."
            )
        breaks.append(rest)
        free = times.depart
    return tuple(breaks)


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
