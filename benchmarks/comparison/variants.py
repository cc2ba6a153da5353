"""Changes to a day, by name: `handling30`, `trucks6`, an objective, or one of `SLACK_RULES`."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mdar_gui.model.clock import DAY, Window
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import ParcelEnd, Problem, Truck

Variant = Callable[[Problem], Problem]


def with_handling(problem: Problem, seconds: int) -> Problem:
    """A hand-over takes `seconds` to unload and as many to load."""
    return replace(problem, handover=replace(problem.handover, service=seconds))


def with_trucks(problem: Problem, count: int) -> Problem:
    """Only the first so many trucks."""
    return replace(problem, trucks=problem.trucks[:count])


def with_one_shift(problem: Problem) -> Problem:
    """The first truck must be home within 24 hours."""
    return replace(problem, trucks=(_home_within_a_day(problem.trucks[0]), *problem.trucks[1:]))


def with_all_shifts(problem: Problem) -> Problem:
    """Every truck must be home within 24 hours."""
    return replace(problem, trucks=tuple(map(_home_within_a_day, problem.trucks)))


def with_all_windows(problem: Problem) -> Problem:
    """Every stop without a window gets one of 24 hours."""
    whole_day = (Window(problem.day_start, problem.day_start + DAY),)

    def timed(end: ParcelEnd) -> ParcelEnd:
        return replace(end, windows=end.windows or whole_day)

    parcels = (
        replace(p, pickup=timed(p.pickup), delivery=timed(p.delivery)) for p in problem.parcels
    )
    return replace(problem, parcels=tuple(parcels))


def with_quarter_capacity(problem: Problem) -> Problem:
    """On a day without a capacity, each truck holds a quarter of all parcels."""
    if problem.capacity_can_bind:
        return problem
    quarter = (len(problem.parcels) + 3) // 4
    return replace(
        problem,
        trucks=tuple(replace(truck, capacity=(quarter,)) for truck in problem.trucks),
        parcels=tuple(replace(parcel, amount=(1,)) for parcel in problem.parcels),
    )


def _home_within_a_day(truck: Truck) -> Truck:
    opens, closes = truck.shift
    return replace(truck, shift=Window(opens, min(closes, opens + DAY)))


# Rules that are meant to bind nothing, so that any change in the makespan is the search's own.
SLACK_RULES: dict[str, Variant] = {
    "one-shift": with_one_shift,
    "all-shifts": with_all_shifts,
    "all-windows": with_all_windows,
    "quarter-capacity": with_quarter_capacity,
}


def variant(name: str) -> Variant:
    """Raises `ValueError` with the choices if there is none of that name."""
    if handling := re.fullmatch(r"handling([0-9]+)", name):
        return partial(with_handling, seconds=int(handling[1]))
    if trucks := re.fullmatch(r"trucks([1-9][0-9]*)", name):
        return partial(with_trucks, count=int(trucks[1]))
    if name in set(Objective):
        return partial(replace, objective=Objective(name))
    if name not in SLACK_RULES:
        numbered = "handling30 (or other seconds)", "trucks6 (or another number)"
        choices = ", ".join([*numbered, *Objective, *SLACK_RULES])
        raise ValueError(f"there is no variant {name}; choose from {choices}")
    return SLACK_RULES[name]
