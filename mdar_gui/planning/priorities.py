"""What a parcel's priority means to the solver: its worth, and a deadline if it is urgent."""

from collections.abc import Mapping
from dataclasses import replace

from mdar_gui.model.clock import Window, clock_text, common_windows
from mdar_gui.model.problem import Parcel, Problem
from mdar_gui.model.scenario import LOW, URGENT, ParcelEntry, Scenario
from mdar_gui.planning.consistency import parcel_name
from mdar_gui.solver.common.lone_parcel import IdleFleet


def worths(scenario: Scenario) -> dict[str, int]:
    """By parcel, from 0 to `URGENT`. On a day with low ones, the others move up to make room."""
    lift = -LOW if any(parcel.priority == LOW for parcel in scenario.orders) else 0
    return {parcel.id: min(parcel.priority + lift, URGENT) for parcel in scenario.orders}


def with_deadline(
    problem: Problem, scenario: Scenario, warnings: list[str]
) -> tuple[Problem, frozenset[str]]:
    """The problem with urgent parcels due by the day's deadline, and those whose window it cut.

    One that cannot be there in time keeps its own windows, with a warning: late beats never.
    """
    deadline = scenario.settings.urgent_by
    if deadline is None:
        return problem, frozenset()
    urgent = {entry.id: entry for entry in scenario.orders if entry.priority == URGENT}
    due = tuple(_due(p, deadline) if p.name in urgent else p for p in problem.parcels)
    hurried, relaxed = IdleFleet(replace(problem, parcels=due)), IdleFleet(problem)
    parcels, cut = list(problem.parcels), set()
    for at, parcel in enumerate(due):
        own = problem.parcels[at].delivery.windows
        if parcel.name not in urgent or (own and own == parcel.delivery.windows):
            continue
        if not parcel.delivery.windows:
            cause = f"its window opens only at {clock_text(own[0].opens)}"
            warnings.append(_missed(urgent, parcel, deadline, cause))
        elif hurried.with_only(at).journey():
            parcels[at] = parcel
            cut.add(parcel.name)
        elif relaxed.with_only(at).journey():
            cause = "even a truck with nothing else to do would come later"
            warnings.append(_missed(urgent, parcel, deadline, cause))
    return replace(problem, parcels=tuple(parcels)), frozenset(cut)


def _due(parcel: Parcel, deadline: int) -> Parcel:
    windows = common_windows(parcel.delivery.windows or [Window()], [Window(0, deadline)])
    return replace(parcel, delivery=replace(parcel.delivery, windows=windows))


def _missed(urgent: Mapping[str, ParcelEntry], parcel: Parcel, deadline: int, cause: str) -> str:
    return (
        f"{parcel_name(urgent[parcel.name])} is urgent, but cannot be delivered by "
        f"{clock_text(deadline)}: {cause}. It is planned without that deadline."
    )
