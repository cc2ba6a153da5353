"""The schedules of the search for the earliest finish."""

import math

import numpy as np

from mdar_gui.solver.common.budget import Allowance
from mdar_gui.solver.search.one_meeting.soft_makespan import OVERLAP
from mdar_gui.solver.search.schedules import (
    HELD_FOR,
    KNEE,
    SMALL_DAY,
    Curve,
    Schedule,
    allow_trading,
    follow,
    has_only_jobs,
)
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays
from mdar_gui.solver.search.state.workspace import Workspace

_WORKING_DAY = 8 * 3600


# Where a stop can move on its own, routes are kept even from the start: once it is cool, no further
# truck would be sent to an outlying district. Where its partner must move too, an early demand for
# even routes would freeze them.
_SINGLE_STOPS = Schedule(
    Curve(5, 0.25, 0.04),
    Curve(90, 130, 600),
    Curve(0.3, 0.1, 0.02),
    exchange_share=0.5,
    neighbours=10,
    most_strings=3,
    longest_string=16,
    large_fleet_power=Curve(8, 90, 600),
)
_PAIRS = Schedule(
    Curve(4, 0.6, 0.06),
    Curve(3, 20, 300),
    Curve(1, 1, 0.04),
    exchange_share=0.15,
    neighbours=48,
    most_strings=6,
    longest_string=5,
)
# While parcels are left out, time that is saved on any truck is room for another.
OVERFULL = Schedule(Curve(20, 1.5, 0.3), Curve(2, 2, 100), Curve(1, 1, 0.3), may_grow=True)
BUILDING = Schedule(None, Curve(6, 6, 6), Curve(0.05, 0.05, 0.05), may_grow=True)
_POLISH = Schedule(Curve(0.35, 0.07, 0.02), Curve(300, 300, 300), Curve(1, 1, 1), neighbours=16)
_ONE_MEETING = Schedule(
    Curve(4, 0.19, 0.05),
    Curve(100, 130, 500),
    Curve(0.4, 0.2, 0.025),
    exchange_share=0.3,
    neighbours=16,
    most_strings=3,
    longest_string=11,
    large_fleet_power=Curve(12, 130, 500),
)
_SMALL_DAY_DRIVING = Curve(1, 0.5, 0.01)
_MEETING_WEIGHT = 2.5  # What all paths that change trucks count for, against the trucks' own.
# Many parcels take much the same path, and counting it for each would argue against them all.
_HANDOVER_WEIGHT_AT_MEETINGS, _HANDOVER_WEIGHT = 0.03, 0.4

_TRACK_BEST_FROM = 0.7
_FREED_BY_MEETING = 0.03  # Of the parcels: so few left out get in as the meeting moves earlier.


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
    follow(data, work, len(data.trucks), BUILDING, 0.0)
    work.params["all_wait"], work.params["handover_weight"] = meeting, 1.0


def set_annealing(
    data: ProblemArrays, work: Workspace, first: float, done: float, *, meeting: bool, held: bool
) -> None:
    """For a run that began at stage `first` and has the share `done` behind it.

    `meeting` says that most trucks hand over many parcels.
    """
    params, stage, held = work.params[0], first + (1 - first) * done, held and done < HELD_FOR
    overfull = (_FREED_BY_MEETING * len(data.parcels) if meeting else 0) < work.best_rank[1] < NEVER
    plain = _SINGLE_STOPS if meeting or has_only_jobs(data) else _PAIRS
    leg = follow(data, work, len(data.trucks), OVERFULL if overfull else plain, stage)
    allow_trading(data, work, leg if overfull and stage < KNEE else 0)
    params["all_wait"], params["keep_visits"] = meeting and held, held
    params["handover_weight"] = _HANDOVER_WEIGHT
    if meeting:
        weight = 1.0 if held else _HANDOVER_WEIGHT_AT_MEETINGS
        params["handover_weight"] = weight * _overlap_discount(data, work)
    params["track_best"] = done > _TRACK_BEST_FROM
    if len(data.parcels) < SMALL_DAY and not meeting:
        params["track_best"], params["keep_visits"] = True, False
        # An insertion's price understates what relieving the longest path gains, here by much.
        params["driving_weight"] *= _SMALL_DAY_DRIVING.at(stage)


def set_polish(data: ProblemArrays, work: Workspace, stage: float) -> None:
    follow(data, work, len(data.trucks), _POLISH, stage)
    work.params["handover_weight"] = 0.1 * _overlap_discount(data, work)
    work.params["handover_price"], work.params["track_best"] = 0.01 / len(data.trucks), True


def set_one_meeting_building(data: ProblemArrays, work: Workspace, trucks: int) -> None:
    follow(data, work, trucks, BUILDING, 0.0)
    work.params["handover_weight"] = _MEETING_WEIGHT / trucks


def set_one_meeting(data: ProblemArrays, work: Workspace, trucks: int, stage: float) -> None:
    follow(data, work, trucks, _ONE_MEETING, stage)


def _overlap_discount(data: ProblemArrays, work: Workspace) -> float:
    """How much lighter a path over a hand-over is for the handling that it does not wait for."""
    status = work.status[0]
    handling = 2 * data.rules[0]["handling"] * status["handovers"] / len(data.trucks)
    return math.exp(-OVERLAP * work.params[0]["power"] * handling / max(status["makespan"], 1))
