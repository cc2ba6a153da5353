"""The rules that routes must obey whatever the clock says. `timing` adds windows and shifts."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.journeys import Ride
from mdar_gui.model.plan import LeftOut, Routes, Step
from mdar_gui.model.problem import Problem


def check_routes(
    problem: Problem, routes: Routes, rides: Mapping[int, list[Ride]], left_out: Iterable[LeftOut]
) -> None:
    """Raise `InvalidPlanError` at the first broken rule."""
    if len(routes) != len(problem.trucks):
        raise InvalidPlanError(f"There are {len(routes)} routes for {len(problem.trucks)} trucks.")
    excused = {item.parcel for item in left_out}
    for index, parcel in enumerate(problem.parcels):
        if (index in rides) == (parcel.name in excused):
            state = "both planned and" if index in rides else "neither planned nor"
            raise InvalidPlanError(f"{parcel.name} is {state} left out.")
    for index, journey in rides.items():
        _check_journey(problem, index, journey)
    for truck, steps in enumerate(routes):
        _check_places(problem, steps)
        _check_load(problem, truck, steps)


def _check_journey(problem: Problem, index: int, journey: list[Ride]) -> None:
    parcel = problem.parcels[index]
    limit = problem.handover.max_per_parcel
    if limit is not None and len(journey) - 1 > limit:
        raise InvalidPlanError(
            f"{parcel.name} would be handed over more often than the limit of {limit}."
        )
    if parcel.pinned is None and not parcel.skills:
        return
    for ride in journey:
        truck = problem.trucks[ride.truck]
        if parcel.pinned not in (None, ride.truck):
            raise InvalidPlanError(f"{parcel.name} is pinned to another truck than {truck.name}.")
        if lacking := parcel.skills - truck.skills:
            raise InvalidPlanError(
                f"{parcel.name} needs {', '.join(sorted(lacking))}, which {truck.name} lacks."
            )


def _check_places(problem: Problem, steps: Sequence[Step]) -> None:
    for action, index, place in steps:
        parcel = problem.parcels[index]
        if action.hands_over:
            if not problem.handover.allows(place):
                raise InvalidPlanError(
                    f"{parcel.name} may not be handed over at {problem.place_name(place)}."
                )
        elif place != (parcel.pickup if action.boards else parcel.delivery).place:
            raise InvalidPlanError(f"The {action} of {parcel.name} is at the wrong place.")


def _check_load(problem: Problem, truck: int, steps: Sequence[Step]) -> None:
    if not steps or not problem.capacity_can_bind:
        return
    signs = np.array([1 if step.action.boards else -1 for step in steps])
    loads = np.cumsum(problem.amounts[[step.parcel for step in steps]] * signs[:, None], axis=0)
    for at, unit in np.argwhere(loads > problem.capacities[truck])[:1].tolist():
        raise InvalidPlanError(
            f"{problem.trucks[truck].name} would hold {problem.amount_text(unit, loads[at, unit])} "
            f"after taking on {problem.parcels[steps[at].parcel].name}; "
            f"it takes {problem.amount_text(unit, problem.capacities[truck, unit])}."
        )
