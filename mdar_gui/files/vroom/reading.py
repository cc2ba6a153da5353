"""Put a problem together from the parts of its file."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import msgspec

from mdar_gui.files.scenario_values import LONGEST_SERVICE, check_count
from mdar_gui.files.vroom.json_fields import Fields
from mdar_gui.files.vroom.matrices import DEFAULT_PROFILE, matrices_of, read_profiles, without_stays
from mdar_gui.files.vroom.references import Amounts, Places
from mdar_gui.files.vroom.steps import read_steps
from mdar_gui.files.vroom.tasks import read_parcels
from mdar_gui.files.vroom.unix_time import with_shift_starts
from mdar_gui.files.vroom.vehicles import check_distances, distance_rule, profile_name, read_truck
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import MAX_PARCELS, MAX_TRUCKS
from mdar_gui.model.objective import Objective
from mdar_gui.model.open_routes import OPEN, with_open_ends
from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import HandoverRules, Parcel, Problem, Truck
from mdar_gui.model.profiles import Profile

# Gives a named profile between some positions, with its distances if they are asked for.
Routing: TypeAlias = Callable[[str, Sequence[Position], bool], Profile]


class ProblemFile(NamedTuple):
    """A problem, and the routes to start from if its vehicles have `steps`."""

    problem: Problem
    start: Routes | None


def build_problem(
    top: Fields, tables: Mapping[str, msgspec.Raw], routing: Routing | None
) -> ProblemFile:
    """`tables` are the file's matrices. Without any, `routing` gives them."""
    vehicles, shipments, jobs = (top.objects(key) for key in ("vehicles", "shipments", "jobs"))
    if not vehicles:
        raise InputError("The day has no truck: `vehicles` is missing or empty.")
    check_count(len(vehicles), MAX_TRUCKS, "vehicles")
    check_count(len(shipments) + len(jobs), MAX_PARCELS, "shipments and jobs")
    names = list(dict.fromkeys(map(profile_name, vehicles)))
    _check_source(tables, routing, names[0])
    profiles = read_profiles(tables, names) if tables else ()
    places, amounts = Places(len(profiles[0].durations) if profiles else None), Amounts()
    trucks = _named_apart(vehicles, [read_truck(v, names, places, amounts) for v in vehicles])
    parcels = read_parcels(shipments, jobs, trucks, places, amounts)
    _check_unique((truck.name for truck in trucks), "vehicles")
    _check_unique((parcel.name for parcel in parcels), "shipments or jobs")
    handover = _handover(top.section("handover"), trucks, places)
    start = read_steps(vehicles, shipments, jobs, parcels)
    objective = _objective(top)
    top.finish(harmless=("options",), neutral={"grace": 0})
    if routing:
        if not places.positions:
            raise InputError("It has no place at all; give its vehicles or tasks coordinates.")
        measured = {truck.profile for truck in trucks if distance_rule(truck)}
        profiles = tuple(
            routing(name, places.positions, at in measured) for at, name in enumerate(names)
        )
    shared = _shared_places(trucks, parcels)
    profiles = tuple(without_stays(profile, shared) for profile in profiles)
    for vehicle, truck in zip(vehicles, trucks, strict=True):
        check_distances(vehicle, truck, profiles[truck.profile])
    problem = Problem(profiles[0].durations, trucks, tuple(parcels), handover, objective=objective)
    if names != [DEFAULT_PROFILE] or len(matrices_of(profiles[0])) > 1:
        problem = replace(problem, profiles=profiles)
    shiftless = {at for at, vehicle in enumerate(vehicles) if vehicle.get("time_window") is None}
    return ProblemFile(with_shift_starts(with_open_ends(problem), shiftless), start)


def depot_places(trucks: Iterable[Truck], place_count: int | None = None) -> tuple[int, ...]:
    """Where the trucks start and end: the hand-over points of a problem that names none.

    Once open ends have their places, those are the ones from `place_count` on.
    """
    ends = {place for truck in trucks for place in (truck.start, truck.end)} - {OPEN}
    return tuple(sorted(place for place in ends if place_count is None or place < place_count))


def _check_source(tables: Mapping[str, msgspec.Raw], routing: Routing | None, first: str) -> None:
    if tables and routing:
        raise InputError("It has its own `matrices`; plan it without roads, or remove them.")
    if not tables and not routing:
        raise InputError(
            f"`matrices.{first}.durations` is missing; a problem must bring its travel times, "
            "or have coordinates and be planned with --roads."
        )


def _objective(top: Fields) -> Objective:
    name = top.text("objective") or Objective.MAKESPAN
    if name not in list(Objective):
        raise InputError(f'`objective` must be "makespan" or "cost", not "{name}".')
    return Objective(name)


def _handover(rules: Fields, trucks: Sequence[Truck], places: Places) -> HandoverRules:
    given = rules.get("points")
    if isinstance(given, str) and given != "anywhere":
        raise InputError('`handover.points` must be a list of places or "anywhere".')
    points = depot_places(trucks)
    if given not in (None, "anywhere"):
        points = tuple(sorted({places.index(*item) for item in rules.items("points")}))
    limit = rules.limit("max_per_parcel", 2**31)
    service, setup, slack, gain = (
        rules.whole(key, LONGEST_SERVICE) for key in ("service", "setup", "slack", "least_gain")
    )
    rules.finish()
    return HandoverRules(points, given == "anywhere", service, limit, setup, slack, gain)


def _shared_places(trucks: Sequence[Truck], parcels: Sequence[Parcel]) -> list[int]:
    """Where a task can follow another task, or a truck's start or end."""
    tasks = Counter(parcel.pickup.place for parcel in parcels)
    tasks.update(parcel.delivery.place for parcel in parcels if parcel.job is None)
    depots = set(depot_places(trucks))
    return sorted(place for place, count in tasks.items() if count > 1 or place in depots)


def _named_apart(vehicles: Sequence[Fields], trucks: Sequence[Truck]) -> tuple[Truck, ...]:
    """VROOM lets vehicles share an id. The second with id 7 is named `7 (2)`."""
    seen, named = Counter[str](), []
    for vehicle, truck in zip(vehicles, trucks, strict=True):
        seen[truck.name] += 1
        is_repeat = seen[truck.name] > 1 and not vehicle.text("name")
        named.append(
            replace(truck, name=f"{truck.name} ({seen[truck.name]})") if is_repeat else truck
        )
    return tuple(named)


def _check_unique(names: Iterable[str], things: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise InputError(f'{count} {things} have the name or id "{name}".')
