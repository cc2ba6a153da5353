"""The annealing schedule: the kernels' parameters at each stage, from 0 to 1."""

import math
from typing import NamedTuple

import numpy as np

from mdar_gui.solver.common.budget import Allowance
from mdar_gui.solver.search.one_meeting.soft_makespan import OVERLAP
from mdar_gui.solver.search.state.arrays import JOB, NEVER, ProblemArrays
from mdar_gui.solver.search.state.workspace import Workspace

_KNEE = 0.8
_LARGE_FLEET = 18
_WORKING_DAY = 8 * 3600
_SMALL_DAY = 30  # Parcels, below which every single hand-over counts.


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
    """Plain numbers are parameters of the same names."""

    temperature: _Curve | None  # In mean legs of driving.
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
_OVERFULL = _Schedule(_Curve(20, 1.5, 0.3), _Curve(2, 2, 100), _Curve(1, 1, 0.3))
_BUILDING = _Schedule(None, _Curve(6, 6, 6), _Curve(0.05, 0.05, 0.05))
_POLISH = _Schedule(_Curve(0.35, 0.07, 0.02), _Curve(300, 300, 300), _Curve(1, 1, 1), neighbours=16)
_ONE_MEETING = _Schedule(
    _Curve(4, 0.19, 0.05),
    _Curve(100, 130, 500),
    _Curve(0.4, 0.2, 0.025),
    exchange_share=0.3,
    neighbours=16,
    most_strings=3,
    longest_string=11,
    large_fleet_power=_Curve(12, 130, 500),
)
_SMALL_DAY_DRIVING = _Curve(1, 0.5, 0.01)
_CHEAPEST = _Schedule(
    _Curve(3, 0.3, 0.05),
    _Curve(6, 6, 6),
    _Curve(0.002, 0.002, 0.002),
    exchange_share=0.1,
    neighbours=48,
    most_strings=5,
    longest_string=6,
)
_CHEAPEST_SINGLE_STOPS = _CHEAPEST._replace(exchange_share=0.4, neighbours=12, most_strings=3, longest_string=12)
_FITTING = _Curve(0.3, 0.3, 0.3)
_ABSENCE_STEP, _FITTING_PRICE, _DROPPED_WHILE_FITTING = 0.001, 4, 2
_TIE_BREAK = 1e-4  # What the makespan counts for once the cost is settled.
_SWAP_SHARE = 0.01
_MEETING_WEIGHT = 2.5  # What all paths that change trucks count for, against the trucks' own.
# Many parcels take much the same path, and counting it for each would argue against them all.
_HANDOVER_WEIGHT_AT_MEETINGS, _HANDOVER_WEIGHT = 0.03, 0.4

_HELD_FOR = 0.45  # The share of a run for which visits to hubs stay as they are.
_TRACK_BEST_FROM = 0.7
_FREED_BY_MEETING = 0.03  # Of the parcels: so few left out get in as the meeting moves earlier.
_LEFT_OUT_PRICE = 12  # In mean legs.
_WORTH_WITHOUT_PRIORITY = 0.15
_DROPPED_FOR_PRIORITY = 4  # Parcels that one move may give up for one of a higher priority.
_BREAK_MOVE_SHARE = 0.04


def first_stage(steps_per_parcel: float) -> float:
    """A short run starts cool, as it has no time to mend what heat would break."""
    return min(0.6, max(0.0, 0.14 * math.log(500 / max(steps_per_parcel, 1))))


def steps_per_second(data: ProblemArrays) -> float:
    """Roughly what one core manages. It only decides how the budget is divided."""
    has_narrow_windows = (np.diff(data.windows) < _WORKING_DAY).any()
    return (4e6 if has_narrow_windows else 1e7) / (100 + len(data.parcels))


def steps_per_parcel(data: ProblemArrays, allowance: Allowance) -> float:
    return min(allowance.iterations, allowance.seconds * steps_per_second(data)) / len(data.parcels)


def set_building(data: ProblemArrays, work: Workspace, *, meeting: bool) -> None:
    _follow(data, work, len(data.trucks), _BUILDING, 0.0)
    work.params["all_wait"], work.params["handover_weight"] = meeting, 1.0


def set_annealing(
    data: ProblemArrays, work: Workspace, first: float, done: float, *, meeting: bool, held: bool
) -> None:
    """For a run that began at stage `first` and has the share `done` behind it.

    `meeting` says that most trucks hand over many parcels.
    """
    params, stage, held = work.params[0], first + (1 - first) * done, held and done < _HELD_FOR
    overfull = (_FREED_BY_MEETING * len(data.parcels) if meeting else 0) < work.best_rank[1] < NEVER
    plain = _SINGLE_STOPS if meeting or _has_only_jobs(data) else _PAIRS
    leg = _follow(data, work, len(data.trucks), _OVERFULL if overfull else plain, stage)
    may_trade = overfull and stage < _KNEE
    _price_left_out(data, work, _LEFT_OUT_PRICE * leg / len(data.trucks) if may_trade else 0)
    params["all_wait"], params["keep_visits"] = meeting and held, held
    params["handover_weight"] = _HANDOVER_WEIGHT
    if meeting:
        weight = 1.0 if held else _HANDOVER_WEIGHT_AT_MEETINGS
        params["handover_weight"] = weight * _overlap_discount(data, work)
    params["track_best"] = done > _TRACK_BEST_FROM
    if len(data.parcels) < _SMALL_DAY and not meeting:
        params["track_best"], params["keep_visits"] = True, False
        # An insertion's price understates what relieving the longest path gains, here by much.
        params["driving_weight"] *= _SMALL_DAY_DRIVING.at(stage)


def set_polish(data: ProblemArrays, work: Workspace, stage: float) -> None:
    _follow(data, work, len(data.trucks), _POLISH, stage)
    work.params["handover_weight"] = 0.1 * _overlap_discount(data, work)
    work.params["handover_price"], work.params["track_best"] = 0.01 / len(data.trucks), True
    if data.rules[0]["wants_cheapest"]:
        _go_by_money(data, work, _TIE_BREAK)
    elif data.rules[0]["has_costs"]:
        _go_by_money(data, work, 1.0)
    if work.params["money_weight"]:
        work.params["driving_weight"] *= _CHEAPEST.driving.start


def set_cheapest_building(data: ProblemArrays, work: Workspace, *, evenly: bool) -> None:
    set_building(data, work, meeting=evenly)
    _go_by_money(data, work, 1.0 if evenly else 0.0)
    work.params["money_weight"] *= _BUILDING.driving.start
    work.params["driving_weight"] *= _CHEAPEST.driving.start


def set_cheapest(
    data: ProblemArrays, work: Workspace, first: float, done: float, *, held: bool
) -> None:
    """As `set_annealing`."""
    stage, overfull = first + (1 - first) * done, 0 < work.best_rank[1] < NEVER
    schedule = _cheapest(data, work)
    if overfull:
        schedule = schedule._replace(temperature=_OVERFULL.temperature)
    leg = _follow(data, work, len(data.trucks), schedule, stage)
    _go_by_money(data, work, 0.0)
    may_trade = overfull and stage < _KNEE
    _price_left_out(data, work, _LEFT_OUT_PRICE * leg / len(data.trucks) if may_trade else 0)
    work.params["keep_visits"] = held and done < _HELD_FOR


def set_fitting(data: ProblemArrays, work: Workspace) -> None:
    """A parcel grows dearer for as long as it is left out, until it pushes another out."""
    leg = _follow(data, work, len(data.trucks), _cheapest(data, work)._replace(temperature=_FITTING), 0.0)
    _go_by_money(data, work, 0.0)
    _price_left_out(data, work, _FITTING_PRICE * max(leg, 1) / len(data.trucks))
    work.params["absence_step"], work.params["most_dropped"] = _ABSENCE_STEP, _DROPPED_WHILE_FITTING


def _cheapest(data: ProblemArrays, work: Workspace) -> _Schedule:
    is_meeting = work.status[0]["handovers"] > len(data.parcels) / 4
    return _CHEAPEST_SINGLE_STOPS if is_meeting or _has_only_jobs(data) else _CHEAPEST


def _has_only_jobs(data: ProblemArrays) -> bool:
    return bool((data.stops["kind"] == JOB).all())


def _go_by_money(data: ProblemArrays, work: Workspace, haste: float) -> None:
    params, rules = work.params[0], data.rules[0]
    params["money_weight"] = 1 / (rules["money_per_second"] * len(data.trucks))
    params["makespan_weight"], params["push_weight"] = haste, max(haste, rules["has_duty"])
    params["absence_step"] = 0
    params["track_best"], params["swap_share"] = True, _SWAP_SHARE
    params["keep_visits"], params["all_wait"] = False, params["all_wait"] and haste > 0


def set_one_meeting_building(data: ProblemArrays, work: Workspace, trucks: int) -> None:
    _follow(data, work, trucks, _BUILDING, 0.0)
    work.params["handover_weight"] = _MEETING_WEIGHT / trucks


def set_one_meeting(data: ProblemArrays, work: Workspace, trucks: int, stage: float) -> None:
    _follow(data, work, trucks, _ONE_MEETING, stage)


def _price_left_out(data: ProblemArrays, work: Workspace, price: float) -> None:
    """`price` is for a parcel of the mean priority; 0 allows no move that serves less."""
    params, priority = work.params[0], data.rules[0]["priority"] / len(data.parcels)
    params["left_out_price"] = price * (_WORTH_WITHOUT_PRIORITY if priority else 1)
    params["priority_price"] = price / priority if priority else 0
    params["most_dropped"] = _DROPPED_FOR_PRIORITY if priority else price > 0


def _overlap_discount(data: ProblemArrays, work: Workspace) -> float:
    """How much lighter a path over a hand-over is for the handling that it does not wait for."""
    status = work.status[0]
    handling = 2 * data.rules[0]["handling"] * status["handovers"] / len(data.trucks)
    return math.exp(-OVERLAP * work.params[0]["power"] * handling / max(status["makespan"], 1))


def _follow(
    data: ProblemArrays, work: Workspace, trucks: int, schedule: _Schedule, stage: float
) -> float:
    """Returns the mean leg: the drive from one stop to the next."""
    params, leg = work.params[0], float(work.status[0]["driving"]) / (len(data.stops) + trucks)
    heat = schedule.temperature.at(stage) if schedule.temperature else 0.0
    params["temperature"] = heat * leg / trucks
    power = (trucks >= _LARGE_FLEET and schedule.large_fleet_power) or schedule.power
    params["power"] = power.at(stage)
    params["driving_weight"] = schedule.driving.at(stage) / trucks
    params["hub_move_share"] = 0.3 if len(data.parcels) < _SMALL_DAY else 0.08
    params["break_move_share"] = _BREAK_MOVE_SHARE * bool(data.breaks.size)
    may_grow = schedule in (_BUILDING, _OVERFULL)
    params["least_makespan"] = data.rules[0]["rough_makespan"] if may_grow else 0
    for name in ("exchange_share", "neighbours", "most_strings", "longest_string"):
        params[name] = getattr(schedule, name)
    return leg
