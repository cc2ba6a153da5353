"""The annealing schedule: what the kernels' controls are at each stage, from 0 to 1."""

import math
from typing import Any, NamedTuple

from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search.kernels.layout import NEVER, Day

_KNEE = 0.8
_LARGE_FLEET = 18


class _Curve(NamedTuple):
    """Geometric from the start to the knee, and again from there to the end."""

    start: float
    knee: float
    end: float

    def at(self, stage: float) -> float:
        if stage < _KNEE:
            return float(self.start * (self.knee / self.start) ** (stage / _KNEE))
        return float(self.knee * (self.end / self.knee) ** ((stage - _KNEE) / (1 - _KNEE)))


class _Schedule(NamedTuple):
    """Plain numbers are controls of the same names."""

    temperature: _Curve  # In mean legs of driving.
    power: _Curve
    driving: _Curve  # What the mean truck's driving counts for beside the makespan.
    exchange_share: float = 0.1
    neighbours: int = 0
    most_strings: int = 4
    longest_string: int = 6
    large_fleet_power: _Curve | None = None  # Many trucks even out anyway, and gain from slack.


# Where a stop can move on its own, routes are kept even from the start: once it is cool, no further
# truck would be sent to an outlying district. Where its partner must move too, an early demand for
# even routes would freeze them.
_SINGLE_STOPS = _Schedule(
    _Curve(5, 0.25, 0.04),
    _Curve(90, 130, 600),
    _Curve(0.3, 0.1, 0.02),
    exchange_share=0.5,
    neighbours=10,
    most_strings=3,
    longest_string=16,
    large_fleet_power=_Curve(8, 90, 600),
)
_PAIRS = _Schedule(
    _Curve(4, 0.6, 0.06),
    _Curve(3, 20, 300),
    _Curve(1, 1, 0.04),
    exchange_share=0.15,
    neighbours=48,
    most_strings=6,
    longest_string=5,
)
# While parcels are left out, time that is saved on any truck is room for another.
_CRAMMING = _Schedule(_Curve(20, 1.5, 0.3), _Curve(2, 2, 100), _Curve(1, 1, 0.3))
_BUILDING = _Schedule(_Curve(1, 1, 1), _Curve(6, 6, 6), _Curve(0.05, 0.05, 0.05))
_POLISH = _Schedule(_Curve(0.35, 0.07, 0.02), _Curve(300, 300, 300), _Curve(1, 1, 1), neighbours=16)
_SKETCHING = _Schedule(
    _Curve(4, 0.19, 0.05),
    _Curve(100, 130, 500),
    _Curve(0.4, 0.2, 0.025),
    exchange_share=0.3,
    neighbours=16,
    most_strings=3,
    longest_string=11,
    large_fleet_power=_Curve(12, 130, 500),
)
_OVERLAP = 0.55  # The share of unloading and loading that a parcel is taken not to wait for.
_MEETING_WEIGHT = 2.5  # What all paths that change trucks count for, against the trucks' own.
# Many parcels take much the same path, and counting it for each would argue against them all.
_HOP_WEIGHT_AT_MEETINGS, _HOP_WEIGHT = 0.03, 0.4

_HELD_FOR = 0.45  # The share of a run for which meetings stay as they are, and none is added.
_WATCHFUL_FROM = 0.7
_ABSENCE = 12  # The price of leaving one more parcel out, in mean legs.


def first_stage(steps_per_parcel: float) -> float:
    """A short run starts cool, as it has no time to mend what heat would break."""
    return min(0.6, max(0.0, 0.14 * math.log(500 / max(steps_per_parcel, 1))))


def set_building(control: Any, day: Day, *, meeting: bool) -> None:
    _follow(control, len(day.trucks), _BUILDING, 0.0, 0.0)
    control["all_wait"], control["hop_weight"] = meeting, 1.0
    control["max_hops"], control["shortest_day"] = day.rules[0]["max_hops"], _shortest_day(day)


def set_annealing(
    control: Any, day: Day, first: float, done: float, *, meeting: bool, leg: float, held: bool
) -> None:
    """For a run that began at stage `first` and has the share `done` behind it.

    `meeting` says that most trucks hand over many parcels; `leg` is the mean drive.
    """
    stage = first + (1 - first) * done
    timed, held = day.rules[0]["timed"], held and done < _HELD_FOR
    cramming = 0 < control["best"][0] < NEVER
    plain = _SINGLE_STOPS if meeting or day.stops["whole"].all() else _PAIRS
    _follow(control, len(day.trucks), _CRAMMING if cramming else plain, stage, leg)
    control["absence_price"] = _ABSENCE * leg / len(day.trucks) if cramming and stage < _KNEE else 0
    control["all_wait"] = meeting and held
    control["keep_meetings"] = held
    at_meetings = 1.0 if held else _HOP_WEIGHT_AT_MEETINGS
    control["hop_weight"] = at_meetings if meeting else _HOP_WEIGHT
    if meeting and not timed:
        control["hop_weight"] *= _sparing(control, day)
    control["watchful"] = timed or done > _WATCHFUL_FROM
    if len(day.amounts) < 30 and not meeting:  # Here every single hand-over counts.
        control["watchful"], control["keep_meetings"] = True, False


def set_polish(control: Any, day: Day, stage: float, *, leg: float) -> None:
    _follow(control, len(day.trucks), _POLISH, stage, leg)
    control["hop_weight"], control["hop_price"] = 0.1, 0.01 / len(day.trucks)
    control["hop_weight"] *= _sparing(control, day)
    control["watchful"], control["max_hops"] = True, day.rules[0]["max_hops"]


def set_sketch_building(control: Any, day: Day, trucks: int) -> None:
    _follow(control, trucks, _BUILDING, 0.0, 0.0)
    control["meeting_weight"], control["overlap"] = _MEETING_WEIGHT / trucks, _OVERLAP
    control["shortest_day"] = _shortest_day(day)


def set_sketching(control: Any, trucks: int, stage: float, *, leg: float) -> None:
    _follow(control, trucks, _SKETCHING, stage, leg)


def _sparing(control: Any, day: Day) -> float:
    """How much lighter a path over a hand-over is for the handling that it does not wait for."""
    handling = 2 * day.rules[0]["handling"] * control["handovers"] / len(day.trucks)
    return math.exp(-_OVERLAP * control["power"] * handling / max(control["makespan"], 1))


def _shortest_day(day: Day) -> int:
    """A rough length of day, to scale costs by before there is a plan."""
    places, service = day.stops["place"], day.stops["service"]
    farthest = day.drive[day.trucks[0]["start"], places].max()
    work = service.max() + service.sum() // len(day.trucks)
    return int(farthest + work + day.windows[:, 0].max())


def steps_in(day: Day, allowance: Allowance) -> float:
    return min(allowance.iterations, allowance.seconds * steps_per_second(day))


def steps_per_second(day: Day) -> float:
    """Roughly what one core manages. It only decides how the budget is divided."""
    return (4e6 if day.rules[0]["timed"] else 1e7) / (100 + len(day.amounts))


def _follow(control: Any, trucks: int, schedule: _Schedule, stage: float, leg: float) -> None:
    control["temperature"] = schedule.temperature.at(stage) * leg / trucks
    power = (trucks >= _LARGE_FLEET and schedule.large_fleet_power) or schedule.power
    control["power"] = power.at(stage)
    control["driving_weight"] = schedule.driving.at(stage) / trucks
    for name in ("exchange_share", "neighbours", "most_strings", "longest_string"):
        control[name] = getattr(schedule, name)
