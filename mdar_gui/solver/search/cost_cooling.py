"""The schedules of the runs that go by cost."""

from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.schedules import (
    HELD_FOR,
    KNEE,
    Curve,
    Schedule,
    allow_trading,
    follow,
    has_only_jobs,
    price_left_out,
)
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays
from mdar_gui.solver.search.state.workspace import Workspace

_DRIVING = 0.002  # What it counts for beside the money, which need not depend on it at all.
_LONG_ROUTES = Schedule(
    Curve(3, 0.3, 0.05),
    Curve(6, 6, 6),
    Curve(_DRIVING, _DRIVING, _DRIVING),
    neighbours=48,
    most_strings=5,
)
_SINGLE_STOPS = _LONG_ROUTES._replace(
    exchange_share=0.3, neighbours=20, most_strings=3, longest_string=9
)
# Where routes are short or full, what a large ruin takes out seldom fits in again.
_SHORT_ROUTES = _LONG_ROUTES._replace(
    temperature=Curve(0.9, 0.2, 0.05), exchange_share=0.3, most_strings=7, longest_string=3
)
_FITTING = _LONG_ROUTES._replace(
    temperature=Curve(0.4, 0.4, 0.4), exchange_share=0.05, most_strings=4, longest_string=3
)
_FITTING_PRICE = 4  # In mean legs, for a parcel that has only just been left out.
_ABSENCE_STEP, _DROPPED_WHILE_FITTING = 0.0002, 2
_TIE_BREAK = 1e-4  # What the makespan counts for once the cost is settled.
_SWAP_SHARE = 0.01


def set_building(data: ProblemArrays, work: Workspace, *, evenly: bool) -> None:
    cooling.set_building(data, work, meeting=evenly)
    _go_by_money(data, work, 1.0 if evenly else 0.0)
    work.params["money_weight"] *= cooling.BUILDING.driving.start
    work.params["driving_weight"] *= _DRIVING


def set_annealing(
    data: ProblemArrays, work: Workspace, first: float, done: float, *, held: bool, short: bool
) -> None:
    """As `cooling.set_annealing`. `short` says that a truck makes few stops."""
    stage, overfull = first + (1 - first) * done, 0 < work.best_rank[1] < NEVER
    schedule = _SHORT_ROUTES if short else _LONG_ROUTES
    if work.status[0]["handovers"] > len(data.parcels) / 4 or has_only_jobs(data):
        schedule = _SINGLE_STOPS
    if overfull:
        schedule = schedule._replace(temperature=cooling.OVERFULL.temperature)
    leg = follow(data, work, len(data.trucks), schedule, stage)
    _go_by_money(data, work, 0.0)
    allow_trading(data, work, leg if overfull and stage < KNEE else 0)
    work.params["keep_visits"] = held and done < HELD_FOR


def set_fitting(data: ProblemArrays, work: Workspace) -> None:
    """A parcel grows dearer for as long as it is left out, until it pushes another out."""
    leg = follow(data, work, len(data.trucks), _FITTING, 0.0)
    _go_by_money(data, work, 0.0)
    price_left_out(data, work, _FITTING_PRICE * max(leg, 1) / len(data.trucks))
    work.params["absence_step"], work.params["most_dropped"] = _ABSENCE_STEP, _DROPPED_WHILE_FITTING


def set_polish(data: ProblemArrays, work: Workspace, stage: float) -> None:
    """Under either objective. It goes by the driving where that is the cost."""
    rules = data.rules[0]
    cooling.set_polish(data, work, stage)
    if rules["wants_cheapest"] or rules["has_costs"]:
        _go_by_money(data, work, _TIE_BREAK if rules["wants_cheapest"] else 1.0)
        work.params["driving_weight"] *= _DRIVING


def _go_by_money(data: ProblemArrays, work: Workspace, makespan_weight: float) -> None:
    params, rules = work.params[0], data.rules[0]
    params["money_weight"] = 1 / (rules["money_per_second"] * len(data.trucks))
    params["makespan_weight"] = makespan_weight
    params["push_weight"] = max(makespan_weight, rules["has_duty"])
    params["track_best"], params["swap_share"], params["absence_step"] = True, _SWAP_SHARE, 0
    params["keep_visits"], params["all_wait"] = False, params["all_wait"] and makespan_weight > 0
