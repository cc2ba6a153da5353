"""Refuse routes that break a rule, with a sentence that names it."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mdar_gui.model.clock import clock_texts, duration_text
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.journeys import Ride
from mdar_gui.model.plan import LeftOut, Routes, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule, fits, task_of


def check_journeys(
    problem: Problem, routes: Routes, rides: Mapping[int, list[Ride]], left_out: Iterable[LeftOut]
) -> None:
    """Raise `InvalidPlanError` unless each parcel goes by trucks and places that it may use."""
    if len(routes) != len(problem.trucks):
        raise InvalidPlanError(f"There are {len(routes)} routes for {len(problem.trucks)} trucks.")
    excused = {item.parcel for item in left_out}
    for index, parcel in enumerate(problem.parcels):
        if (index in rides) == (parcel.name in excused):
            state = "both planned and" if index in rides else "neither planned nor"
            raise InvalidPlanError(f"{parcel.name} is {state} left out.")
    for index, journey in rides.items():
        _check_journey(problem, index, journey)
    for steps in routes:
        _check_places(problem, steps)


def check_schedule(schedule: RouteSchedule) -> None:
    """Raise `InvalidPlanError` if the truck is overloaded, late, or beyond its zone or a limit."""
    problem, name = schedule.problem, schedule.truck.name
    _check_load(schedule)
    if not schedule.keeps_limits:
        raise InvalidPlanError(f"{name} would {limit_fault(schedule)}.")
    for times in (taken.times for taken in schedule.breaks if taken.times.late):
        starts, latest = clock_texts(times.start, times.start - times.late)
        raise InvalidPlanError(f"{name} would begin its break at {starts}; it is due by {latest}.")
    for step, times in zip(schedule.steps, schedule.times, strict=True):
        if times.late:
            arrives, closes = clock_texts(times.start, times.start - times.late)
            raise InvalidPlanError(
                f"{name} would reach the {step.action} of {problem.parcels[step.parcel].name} at "
                f"{arrives}, after its window closes at {closes}."
            )
    if schedule.home.late:
        finish = schedule.problem.finish_for(schedule.truck)
        home, ends = clock_texts(schedule.home.arrive, finish or schedule.truck.shift.closes)
        rule = "but the day must finish by" if finish else "after its shift ends at"
        raise InvalidPlanError(f"{name} would be back at {home}, {rule} {ends}.")


def limit_fault(schedule: RouteSchedule) -> str:
    """What a truck that does not keep its limits would do, as `drive 14 km; its limit is 12 km`."""
    truck, used = schedule.truck, schedule.usage()
    for place in schedule.places[1:]:
        if truck.places is not None and place not in truck.places:
            return f"stop at {schedule.problem.place_name(place)}, outside its zone"
    if truck.max_tasks is not None and used.tasks > truck.max_tasks:
        return f"make {used.tasks} pickups and deliveries; its limit is {truck.max_tasks}"
    if truck.max_driving is not None and used.driving > truck.max_driving:
        is_close = used.driving - truck.max_driving < 60
        texts = [
            f"{s} s" if is_close else duration_text(s) for s in (used.driving, truck.max_driving)
        ]
        return f"drive for {texts[0]}; its limit is {texts[1]}"
    return f"drive {used.metres / 1000:g} km; its limit is {(truck.max_metres or 0) / 1000:g} km"


def _check_load(schedule: RouteSchedule) -> None:
    problem, name, room = schedule.problem, schedule.truck.name, schedule.room()
    for gap in np.flatnonzero(~fits(room))[:1].tolist():
        unit = int((room[gap] < 0).argmax())
        load = schedule.loads()[gap, unit]
        holds, takes = (problem.amount_text(unit, most) for most in (load, load + room[gap, unit]))
        if load <= problem.capacities[schedule.index, unit]:
            raise InvalidPlanError(f"{name} would hold {holds} at its break; it may hold {takes}.")
        when = "on setting out"
        if gap:
            when = f"after taking on {problem.parcels[schedule.steps[gap - 1].parcel].name}"
        takes = problem.amount_text(unit, problem.capacities[schedule.index, unit])
        raise InvalidPlanError(f"{name} would hold {holds} {when}; it takes {takes}.")


def _check_journey(problem: Problem, index: int, journey: list[Ride]) -> None:
    parcel = problem.parcels[index]
    limit = problem.handover.max_per_parcel
    if limit is not None and len(journey) - 1 > limit:
        raise InvalidPlanError(
            f"{parcel.name} would be handed over more often than the limit of {limit}."
        )
    if parcel.job is not None and (len(journey) > 1 or journey[0].off != journey[0].on + 1):
        raise InvalidPlanError(f"{parcel.name} is one visit, and would be parted.")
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
    for step in steps:
        name = problem.parcels[step.parcel].name
        if step.action.hands_over:
            if not problem.handover.allows(step.place) or step.place >= problem.real_place_count:
                raise InvalidPlanError(
                    f"{name} may not be handed over at {problem.place_name(step.place)}."
                )
        elif step.place != task_of(problem, step).place:
            raise InvalidPlanError(f"The {step.action} of {name} is at the wrong place.")
