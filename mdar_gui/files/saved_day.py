"""The scenario and the plan as they stand inside a scenario file.

The JSON keys are the field names of the model's classes, so renaming a field changes the format.
"""

from codecs import BOM_UTF8
from dataclasses import replace
from typing import Any, TypeVar

import msgspec
import numpy as np

from mdar_gui.files.scenario_values import check_counts, check_position, check_values
from mdar_gui.model.clock import FOREVER
from mdar_gui.model.errors import InputError
from mdar_gui.model.plan import Action, Plan, Route
from mdar_gui.model.planned_day import Leg, Place, PlannedDay, drives_of
from mdar_gui.model.scenario import EndEntry, Scenario

_POINT = np.dtype("<f8")
_LARGEST_COST = 2**63
_Decoded = TypeVar("_Decoded")


class _Skipped(msgspec.Struct, gc=False):
    """An object whose content is skipped."""


class _ScenarioLists(msgspec.Struct):
    depots: tuple[_Skipped, ...] = ()
    vehicles: tuple[_Skipped, ...] = ()
    orders: tuple[_Skipped, ...] = ()


class _SavedLeg(msgspec.Struct, array_like=True):
    origin: int
    destination: int
    metres: float
    point_count: int
    truck: str | None = None  # For one of `PlannedDay.own_legs`.


class _SavedDay(msgspec.Struct):
    plan: Plan
    places: tuple[Place, ...]
    legs: tuple[_SavedLeg, ...]
    warnings: tuple[str, ...] = ()


def encode_scenario(scenario: Scenario) -> bytes:
    """JSON text; `InputError` rather than a file that could not be opened again."""
    check_values(scenario)
    return _encode(scenario)


def decode_scenario(text: bytes, version: int) -> Scenario:
    """The scenario, which may be unfinished but holds only values that can be worked with."""
    # Counted first, so that a day over the limits is refused before it is built.
    rows = _decode(text, _ScenarioLists, "scenario")
    check_counts(parcels=len(rows.orders), trucks=len(rows.vehicles), depots=len(rows.depots))
    scenario = _decode(text, Scenario, "scenario")
    check_values(scenario)
    return _from_version_1(scenario) if version == 1 else scenario


def _from_version_1(scenario: Scenario) -> Scenario:
    """It wrote 0 for a stop without a time, which now follows the day's, and that is 0 too."""

    def unset(end: EndEntry) -> EndEntry:
        return replace(end, service=end.service or None)

    parcels = (
        replace(p, pickup=unset(p.pickup), delivery=unset(p.delivery)) for p in scenario.orders
    )
    return replace(scenario, orders=tuple(parcels))


def encode_day(day: PlannedDay) -> tuple[bytes, bytes]:
    """JSON text, and the points of all legs one after the other."""
    owned = [(None, day.legs), *day.own_legs.items()]
    every = [(truck, ends, leg) for truck, own in owned for ends, leg in own.items()]
    legs = [_SavedLeg(*ends, leg.metres, len(leg.points), truck) for truck, ends, leg in every]
    points = b"".join(leg.points.astype(_POINT).tobytes() for _, _, leg in every)
    return _encode(_SavedDay(day.plan, day.places, tuple(legs), day.warnings)), points


def decode_day(text: bytes, points: bytes, scenario: Scenario) -> PlannedDay:
    """The plan that was made for `scenario`."""
    saved = _decode(text, _SavedDay, "plan")
    for place in saved.places:
        check_position(place.position, "A stop of its plan")
    legs = _legs(saved, points)
    own_legs = {truck: own for truck, own in legs.items() if truck is not None}
    day = PlannedDay(scenario, saved.plan, saved.places, legs[None], saved.warnings, own_legs)
    if not _fits(day):
        raise InputError("it is damaged: its plan does not belong to its scenario")
    return day


def _encode(value: object) -> bytes:
    try:
        return msgspec.json.encode(value, enc_hook=_plain_number, order="deterministic")
    except UnicodeError as error:
        raise InputError("A name or note holds a broken character; type it again.") from error


def _plain_number(value: Any) -> Any:
    """Tables and scripts hand us NumPy's numbers."""
    if isinstance(value, np.generic):
        return value.item()
    raise InputError(f"The day holds a value that cannot be saved: {value!r}.")


def _decode(text: bytes, kind: type[_Decoded], name: str) -> _Decoded:
    try:
        return msgspec.json.decode(text.removeprefix(BOM_UTF8), type=kind, strict=False)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"its {name} is damaged ({error})") from error


def _legs(saved: _SavedDay, data: bytes) -> dict[str | None, dict[tuple[int, int], Leg]]:
    counts = [leg.point_count for leg in saved.legs]
    damaged = InputError("the paths of its plan are damaged")
    if min(counts, default=1) < 1 or sum(counts) * 2 * _POINT.itemsize != len(data):
        raise damaged
    points = np.frombuffer(data, dtype=_POINT).astype(np.float64, copy=False).reshape(-1, 2)
    if not (np.abs(points) <= (90, 180)).all() or any(leg.metres < 0 for leg in saved.legs):
        raise damaged
    legs: dict[str | None, dict[tuple[int, int], Leg]] = {None: {}}
    for leg, end in zip(saved.legs, np.cumsum(counts).tolist(), strict=True):
        shape = points[end - leg.point_count : end]
        legs.setdefault(leg.truck, {})[leg.origin, leg.destination] = Leg(shape, leg.metres)
    return legs


def _fits(day: PlannedDay) -> bool:
    """Whether all that the window and the exports look up is there."""
    trucks = {truck.name for truck in day.scenario.vehicles}
    parcels = {parcel.id for parcel in day.scenario.orders}
    return (
        0 <= day.plan.day_start <= FOREVER
        and all(0 <= bound <= FOREVER for bound in day.plan.bounds.values())
        and all(item.parcel in parcels for item in day.plan.left_out)
        and all(_route_fits(route, day, trucks, parcels) for route in day.plan.routes)
    )


def _route_fits(route: Route, day: PlannedDay, trucks: set[str], parcels: set[str]) -> bool:
    stops = route.stops
    if len(stops) < 2 or (stops[0].action, stops[-1].action) != (Action.START, Action.END):
        return False
    drives = set(drives_of(route))
    tasks = [stop for stop in stops[1:-1] if stop.action is not Action.BREAK]
    return (
        route.truck in trucks
        and 0 <= route.driving <= FOREVER
        and all(stop.parcel in parcels for stop in tasks)
        and all(stop.parcel is None for stop in stops if stop.action is Action.BREAK)
        and 0 <= (route.cost or 0) <= _LARGEST_COST
        and all(stop.partner is None or stop.partner in trucks for stop in stops)
        and all(0 <= stop.place < len(day.places) for stop in stops)
        and all(0 <= stop.arrive <= stop.start <= stop.depart <= FOREVER for stop in stops)
        and drives <= day.legs.keys() & day.own_legs.get(route.truck, day.legs).keys()
    )
