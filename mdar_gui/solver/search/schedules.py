"""What annealing schedules are made of: the kernels' parameters at each stage, from 0 to 1."""

from typing import NamedTuple

from mdar_gui.solver.search.state.arrays import JOB, ProblemArrays
from mdar_gui.solver.search.state.workspace import Workspace

KNEE = 0.8
_LARGE_FLEET = 18
SMALL_DAY = 30  # Parcels, below which every single hand-over counts.
_LEFT_OUT_PRICE = 12  # In mean legs.
_WORTH_WITHOUT_PRIORITY = 0.15
_DROPPED_FOR_PRIORITY = 4  # Parcels that one move may give up for one of a higher priority.
_BREAK_MOVE_SHARE = 0.04
HELD_FOR = 0.45  # The share of a run for which visits to hubs stay as they are.


class Curve(NamedTuple):
    """Geometric from the start to the knee, and again from there to the end."""

    start: float
    knee: float
    end: float

    def at(self, stage: float) -> float:
        if stage < KNEE:
            return float(self.start * (self.knee / self.start) ** (stage / KNEE))
        return float(self.knee * (self.end / self.knee) ** ((stage - KNEE) / (1 - KNEE)))


class Schedule(NamedTuple):
    """Plain numbers are parameters of the same names."""

    temperature: Curve | None  # In mean legs of driving.
    power: Curve
    driving: Curve  # What the mean truck's driving counts for beside the makespan.
    exchange_share: float = 0.1
    neighbours: int = 0
    most_strings: int = 4
    longest_string: int = 6
    large_fleet_power: Curve | None = None  # Many trucks even out anyway, and gain from slack.
    may_grow: bool = False  # Whether the day may yet get much longer.


def follow(
    data: ProblemArrays, work: Workspace, trucks: int, schedule: Schedule, stage: float
) -> float:
    """Returns the mean leg: the drive from one stop to the next."""
    params, leg = work.params[0], float(work.status[0]["driving"]) / (len(data.stops) + trucks)
    heat = schedule.temperature.at(stage) if schedule.temperature else 0.0
    params["temperature"] = heat * leg / trucks
    power = (trucks >= _LARGE_FLEET and schedule.large_fleet_power) or schedule.power
    params["power"] = power.at(stage)
    params["driving_weight"] = schedule.driving.at(stage) / trucks
    params["hub_move_share"] = 0.3 if len(data.parcels) < SMALL_DAY else 0.08
    params["break_move_share"] = _BREAK_MOVE_SHARE * bool(data.breaks.size)
    params["least_makespan"] = data.rules[0]["rough_makespan"] if schedule.may_grow else 0
    for name in ("exchange_share", "neighbours", "most_strings", "longest_string"):
        params[name] = getattr(schedule, name)
    return leg


def has_only_jobs(data: ProblemArrays) -> bool:
    return bool((data.stops["kind"] == JOB).all())


def allow_trading(data: ProblemArrays, work: Workspace, leg: float) -> None:
    """Let moves leave parcels out for what that saves; with a `leg` of 0, never."""
    price_left_out(data, work, _LEFT_OUT_PRICE * leg / len(data.trucks))


def price_left_out(data: ProblemArrays, work: Workspace, price: float) -> None:
    """`price` is for a parcel of the mean priority; 0 allows no move that serves less."""
    params, priority = work.params[0], data.rules[0]["priority"] / len(data.parcels)
    params["left_out_price"] = price * (_WORTH_WITHOUT_PRIORITY if priority else 1)
    params["priority_price"] = price / priority if priority else 0
    params["most_dropped"] = _DROPPED_FOR_PRIORITY if priority else price > 0
