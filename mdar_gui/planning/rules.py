"""Rules that the command line and scripts set on top of a scenario's or a problem's own."""

import difflib
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from mdar_gui.files.scenario_values import check_currency
from mdar_gui.files.tables.values import parse_breaks, parse_clock
from mdar_gui.files.vroom.reading import depot_places
from mdar_gui.files.zones import read_zones
from mdar_gui.model.clock import DAY, FOREVER
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import LARGEST_RATE
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import HandoverRules, Problem
from mdar_gui.model.scenario import (
    VEHICLE_PROFILES,
    BreakEntry,
    Closure,
    Handovers,
    Rates,
    RoadRules,
    Scenario,
    Settings,
    VehicleProfile,
)
from mdar_gui.planning.consistency import check_finish
from mdar_gui.roads.features import Streets

PROBLEM_RULES = (
    "objective",
    "finish_by",
    "handovers",
    "handover_seconds",
    "handover_stop_seconds",
    "handover_slack",
    "handover_gain",
    "max_handovers",
)
ROAD_RULES = ("traffic", "vehicle", "height", "width", "weight", "close")

_Record = TypeVar("_Record", HandoverRules, Rates, RoadRules, Settings, VehicleProfile)
_DAY_START, _URGENT_BY = "The day must start at", "Urgent parcels must be due by"
_FINISH_BY = "The day must finish by"


@dataclass(frozen=True, kw_only=True)
class Rules:
    """None leaves a rule as it is. Fields are named as the command line's options."""

    objective: str | None = None
    finish_by: str | int | None = None  # A bare number is a problem's seconds.
    cost_per_day: float | None = None
    cost_per_km: float | None = None
    cost_per_driving_hour: float | None = None
    cost_per_work_hour: float | None = None
    cost_per_duty_hour: float | None = None
    currency: str | None = None
    handovers: str | None = None
    handover_seconds: int | None = None
    handover_stop_seconds: int | None = None
    handover_slack: float | None = None  # In minutes, as is the gain.
    handover_gain: float | None = None
    max_handovers: int | None = None
    stop_seconds: int | None = None
    parcel_seconds: int | None = None
    breaks: str | None = None
    urgent_by: str | None = None
    zones: Path | None = None
    day_start: str | None = None
    traffic: float | None = None
    vehicle: str | None = None
    height: float | None = None
    width: float | None = None
    weight: float | None = None
    close: Sequence[str] | None = None

    def __post_init__(self) -> None:
        _check_choice(self.objective, "The objective", list(Objective))
        _problem_time(self.finish_by)
        for name, rate in self._rates().items():
            _check_rate(rate, f"The cost {name.replace('_', ' ')}")
        check_currency(self._currency() or "")
        _check_choice(self.handovers, "Hand-overs", list(Handovers))
        _check_choice(self.vehicle, "The vehicle", list(VEHICLE_PROFILES))
        _check_whole(self.handover_seconds, "The hand-over time in seconds")
        _check_whole(self.handover_stop_seconds, "The time per hand-over stop in seconds")
        _check_whole(self.stop_seconds, "The time per stop in seconds")
        _check_whole(self.parcel_seconds, "The time per parcel in seconds")
        _check_minutes(self.handover_slack, "The slack at a hand-over")
        _check_minutes(self.handover_gain, "The least gain of hand-overs")
        _check_whole(self.max_handovers, "The limit on hand-overs")
        _check_positive(self.traffic, "The traffic factor")
        for measure in ("height", "width", "weight"):
            _check_positive(getattr(self, measure), f"The vehicle's {measure}")
        _clock(self.day_start, _DAY_START)
        _clock(self.urgent_by, _URGENT_BY)
        _breaks(self.breaks)

    def on_scenario(self, scenario: Scenario, streets: Streets) -> Scenario:
        """The scenario under these rules."""
        settings = _with(
            scenario.settings,
            objective=self.objective and Objective(self.objective),
            finish_by=_clock(self.finish_by, _FINISH_BY),
            rates=_with(scenario.settings.rates, **self._rates()),
            currency=self._currency(),
            day_start=_clock(self.day_start, _DAY_START),
            handovers=self.handovers and Handovers(self.handovers),
            handover_service=self.handover_seconds,
            handover_setup=self.handover_stop_seconds,
            handover_slack=_seconds(self.handover_slack),
            handover_gain=_seconds(self.handover_gain),
            max_handovers=self.max_handovers,
            setup=self.stop_seconds,
            service=self.parcel_seconds,
            breaks=_breaks(self.breaks),
            urgent_by=_clock(self.urgent_by, _URGENT_BY),
            roads=self.on_roads(scenario.settings.roads, streets),
        )
        scenario = replace(scenario, settings=settings)
        return scenario if self.zones is None else scenario.with_zones(read_zones(self.zones))

    def on_roads(self, roads: RoadRules, streets: Streets) -> RoadRules:
        """Closed streets are added to those that `roads` has."""
        profile = _with(
            VEHICLE_PROFILES[self.vehicle] if self.vehicle else roads.profile,
            height_m=self.height,
            width_m=self.width,
            weight_t=self.weight,
        )
        closed = [_closure(name, streets) for name in self.close or ()]
        closures = tuple(dict.fromkeys([*roads.closures, *closed]))
        return _with(roads, profile=profile, traffic_factor=self.traffic, closures=closures)

    def on_problem(self, problem: Problem) -> Problem:
        """The problem under the goal and the rules for hand-overs, the only ones that need no map.

        `depots` keeps the points that the problem lists, and falls back on its trucks' own places.
        """
        rules = _with(
            problem.handover,
            service=self.handover_seconds,
            setup=self.handover_stop_seconds,
            slack=_seconds(self.handover_slack),
            least_gain=_seconds(self.handover_gain),
            max_per_parcel=self.max_handovers,
        )
        if self.handovers is not None:
            points = rules.points or depot_places(problem.trucks, problem.real_place_count)
            rules = replace(
                rules,
                points=() if self.handovers == Handovers.NONE else points,
                anywhere=self.handovers == Handovers.ANYWHERE,
            )
        objective = Objective(self.objective or problem.objective)
        problem = replace(problem, handover=rules, objective=objective)
        finish_by = _problem_time(self.finish_by)
        check_finish(finish_by, problem.day_start, in_seconds=True)
        return problem if finish_by is None else problem.finishing_by(finish_by)

    def _rates(self) -> dict[str, float | None]:
        return {rate.name: getattr(self, f"cost_{rate.name}") for rate in fields(Rates)}

    def _currency(self) -> str | None:
        return None if self.currency is None else str(self.currency).strip()


def _check_choice(value: str | None, what: str, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f'{what} must be one of {", ".join(choices)}, not "{value}".')


def _check_whole(value: object, what: str) -> None:
    if value is not None and not (isinstance(value, Integral) and 0 <= int(value) <= DAY):
        raise InputError(f"{what} must be a whole number from 0 to {DAY}, not {value!r}.")


def _check_positive(value: object, what: str) -> None:
    if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
        raise InputError(f"{what} must be a number above 0, not {value!r}.")


def _check_minutes(value: object, what: str) -> None:
    if value is not None and not (isinstance(value, Real) and 0 <= float(value) <= DAY / 60):
        raise InputError(f"{what} must be from 0 to {DAY // 60} minutes, not {value!r}.")


def _check_rate(value: object, what: str) -> None:
    if value is not None and not (isinstance(value, Real) and 0 <= float(value) <= LARGEST_RATE):
        raise InputError(f"{what} must be a number from 0 to {LARGEST_RATE:,}, not {value!r}.")


def _with(record: _Record, **values: Any) -> _Record:
    return replace(record, **{name: value for name, value in values.items() if value is not None})


def _seconds(minutes: float | None) -> int | None:
    return None if minutes is None else round(60 * float(minutes))


def _breaks(text: str | None) -> tuple[BreakEntry, ...] | None:
    try:
        return None if text is None else parse_breaks(str(text))
    except InputError as error:
        raise InputError(f"The breaks cannot be read: {error}") from error


def _problem_time(time: str | int | None) -> int | None:
    """Plain seconds, or a clock time that counts from the problem's 0."""
    if found := re.fullmatch(r"(\d{1,15})(\.0)?", str(time).strip()):
        return min(int(found[1]), FOREVER)
    return _clock(time, _FINISH_BY)


def _clock(text: str | int | None, rule: str) -> int | None:
    try:
        return None if text is None else parse_clock(str(text))
    except InputError as error:
        raise InputError(f'{rule} a time such as 08:00, not "{text}".') from error


def _closure(name: str, streets: Streets) -> Closure:
    wanted = name.strip().casefold()
    found = [at for at, known in enumerate(streets.names) if known and known.casefold() == wanted]
    if not found:
        close = difflib.get_close_matches(name, streets.names, n=1)
        advice = f'; did you mean "{close[0]}"?' if any(close) else "."
        raise InputError(f'The map has no street named "{name}" to close{advice}')
    ways = np.unique(streets.way[np.isin(streets.name, found)])
    return Closure(streets.names[found[0]], tuple(ways.tolist()))
