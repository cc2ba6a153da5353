"""Which parcels no plan can deliver, why a parcel is left out, and what would fix it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from mdar_gui.model.clock import FOREVER, clock_text, clock_texts
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.problem import Problem, Truck
from mdar_gui.model.route_schedule import RouteSchedule, fits
from mdar_gui.solver.common.best_case import BestCase
from mdar_gui.solver.common.lone_parcel import IdleFleet, LoneParcel
from mdar_gui.solver.common.obstacles import BREAKS, LIMITS, ZONES, lifted, obstacles, zone_fault


class Reasons:
    """For one problem. A parcel is impossible if no truck, relay or shortcut fits it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._fleet = IdleFleet(problem)
        self._best_case = BestCase(problem)

    def why_impossible(self, parcel: int) -> LeftOut | None:
        """The reason that no plan can deliver the parcel, whatever else it delivers."""
        problem = self._problem
        if not problem.can_carry[parcel].any():
            return _no_carrier(problem, parcel)
        if not (problem.has_clock or problem.has_limits):
            return None
        alone = self._fleet.with_only(parcel)
        if parted := _parted_by_zones(alone):
            return parted
        if alone.journey():
            return None
        helped = self._best_case.of(alone)
        if helped.journey() or not helped.tries_every_relay():
            return None
        return _no_journey(helped)

    def why_unplanned(self, parcel: int) -> LeftOut:
        """The reason for a parcel that may be possible, but for which the search found no room."""
        alone, ends = self._fleet.with_only(parcel), self._problem.parcels[parcel]
        rides = alone.journey()
        if not rides:
            alone = LoneParcel(self._problem.with_parcels([parcel]), 0, alone.kinds)
            return _parted_by_zones(alone) or _no_journey(alone)
        fits_alone = "fits alone" if len(rides) == 1 else "fits alone if it is handed over"
        fault, fixes = "no time was found for it beside the rest", self._fixes(alone)
        if not self._problem.has_clock:
            fault = "no truck was found with room for it beside the rest"
        if ends.priority < self._top_priority:
            fault = "the day is too full, and parcels of a higher priority come first"
            fixes.insert(0, "raise its priority")
        message = f"{ends.name} {fits_alone}, but {fault}. {_either(fixes)}."
        return LeftOut(ends.name, Reason.NO_TIME, message)

    @cached_property
    def _top_priority(self) -> int:
        return max(parcel.priority for parcel in self._problem.parcels)

    def _fixes(self, alone: LoneParcel) -> list[str]:
        """What would give more room to the trucks that may serve either end of the parcel."""
        ends = self._problem.parcels[alone.parcel]
        near = {*alone.trucks_at(ends.pickup.place), *alone.trucks_at(ends.delivery.place)}
        trucks = [self._problem.trucks[truck] for truck in near]
        limits = zip(
            ("stops", "driving time", "distance"), *(t.limits for t in trucks), strict=True
        )
        limited = [name for name, *own in limits if any(limit is not None for limit in own)]
        has_shift_ends = any(truck.shift.closes < FOREVER for truck in trucks)
        has_windows = bool(ends.pickup.windows or ends.delivery.windows)
        fixes = {
            "add a truck": True,
            "widen its window": has_windows,
            f"raise the limit on {' and '.join(limited)}": bool(limited),
            "widen a zone": len(near) < len(alone.kinds),
            **dict.fromkeys(_more_time(self._problem, trucks), True),
            "start earlier": has_windows and not has_shift_ends,
        }
        return [fix for fix, helps in fixes.items() if helps]


def _more_time(problem: Problem, trucks: Sequence[Truck]) -> list[str]:
    """How these trucks could stay out longer, by what ends their day."""
    finishes = {problem.finish_for(truck) for truck in trucks if truck.shift.closes < FOREVER}
    later = [f"allow a finish after {clock_text(time)}" for time in finishes if time is not None]
    return ["lengthen a shift"] * (None in finishes) + later


def _either(fixes: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(fixes[:-1]), fixes[-1]))).capitalize()


def _parted_by_zones(alone: LoneParcel) -> LeftOut | None:
    name, fault = alone.problem.parcels[alone.parcel].name, zone_fault(alone)
    return LeftOut(name, Reason.UNREACHABLE, f"{name} {fault}") if fault else None


def _no_journey(alone: LoneParcel) -> LeftOut:
    """The reason for the only parcel of a problem, for which no journey was found."""
    (ends,) = alone.problem.parcels
    rules, rides = obstacles(alone)
    if not rules:
        is_direct = alone.trucks_at(ends.pickup.place, ends.delivery.place)
        aside = [BREAKS, LIMITS] if is_direct else [BREAKS, LIMITS, ZONES]
        return _too_late(alone.under(lifted(alone.problem, aside)))
    faults = ", and ".join(rule.fault(alone, rides) for rule in rules)
    fix = " and ".join(rule.fix for rule in rules).capitalize()
    otherwise, reason = "add a truck nearby", Reason.NO_TIME
    if any(rule.takes_time for rule in rules):
        finishes = (alone.problem.finish_for(ride.truck) for ride in rides)
        if _unhurried(alone).journey():
            otherwise, reason = "widen its window", Reason.TIME_WINDOW
        elif finish := next(filter(None, finishes), None):
            otherwise = f"allow a finish after {clock_text(finish)}"
    return LeftOut(ends.name, reason, f"{ends.name} does not fit: {faults}. {fix}, or {otherwise}.")


def _unhurried(alone: LoneParcel) -> LoneParcel:
    (ends,) = alone.problem.parcels
    pickup, delivery = replace(ends.pickup, windows=()), replace(ends.delivery, windows=())
    parcel = replace(ends, pickup=pickup, delivery=delivery)
    return alone.under(replace(alone.problem, parcels=(parcel,)))


def _too_late(alone: LoneParcel) -> LeftOut:
    """The reason where nothing but windows and shifts is in the way."""
    (ends,), rides = alone.problem.parcels, list(alone.direct_rides())
    if missed := _missed_window(rides, "" if alone.shortcut else " by the direct way"):
        return LeftOut(ends.name, Reason.TIME_WINDOW, f"{ends.name} {missed}")
    may_relay = alone.problem.handover.possible and ends.job is None
    relay = ", and no relay was found that fits" if may_relay else ""
    unhurried = _unhurried(alone)
    if unhurried.journey():
        trucks = [alone.problem.trucks[truck] for truck in alone.trucks_at()]
        longer = " or ".join(_more_time(alone.problem, trucks)) or "lengthen a shift"
        finish = next(filter(None, map(alone.problem.finish_for, trucks)), None)
        in_time = f"by the day's finish at {clock_text(finish)}" if finish else ""
        keeping = f"and be back {in_time}" if finish else "within its shift"
        fault = f"has a window that no truck could keep {keeping}"
        fix = f"Widen the window, or {longer}"
        misses_window = any(times.late for ride in rides for times in ride.times)
        if not misses_window and any(ride.on_time for ride in unhurried.direct_rides()):
            back = in_time or "before its shift ends"
            fault = f"has a window so late that no truck could be back {back}"
            fix = f"Open the window earlier, or {longer}"
        return LeftOut(ends.name, Reason.TIME_WINDOW, f"{ends.name} {fault}{relay}. {fix}.")
    ride = min(unhurried.direct_rides(), key=lambda ride: ride.home.late)
    finish = alone.problem.finish_for(ride.truck)
    home, closes = clock_texts(ride.home.arrive, finish or ride.truck.shift.closes)
    rule = "the day must finish by" if finish else "its shift ends at"
    fix = "Allow a later finish" if finish else "Lengthen a shift"
    message = (
        f"{ends.name} alone would keep {ride.truck.name} out until {home}; {rule} "
        f"{closes}{relay}. {fix}, or add a truck nearby."
    )
    return LeftOut(ends.name, Reason.NO_TIME, message)


def _missed_window(rides: list[RouteSchedule], how: str) -> str:
    """What to say if even the first truck to get there, whatever its shift, would be late."""
    first = min(rides, key=lambda ride: (ride.times[0].late, ride.times[1].arrive))
    verbs = ("served",) * 2 if first.problem.parcels[0].job else ("picked up", "delivered")
    for times, verb in zip(first.times, verbs, strict=True):
        if times.late:
            due, there = clock_texts(times.start - times.late, times.start)
            return (
                f"must be {verb} by {due}, but cannot be there before {there}{how}. "
                "Widen the window or start earlier."
            )
    return ""


def _no_carrier(problem: Problem, index: int) -> LeftOut:
    parcel, qualified = problem.parcels[index], problem.qualified[index]
    if not fits(problem.capacities, problem.peak_amounts[index]).any():
        return _too_big(problem, index, list(range(len(problem.trucks))), "the largest truck")
    if qualified.any():
        which = f"the largest truck with {_listed(parcel.skills)}"
        if parcel.pinned is not None:
            which = f"{problem.trucks[parcel.pinned].name}, to which it is pinned,"
        return _too_big(problem, index, np.flatnonzero(qualified).tolist(), which)
    if parcel.pinned is not None:
        truck = problem.trucks[parcel.pinned]
        fault = f"{_listed(parcel.skills - truck.skills)}, which {truck.name} lacks. Unpin it"
    elif unknown := parcel.skills.difference(*(truck.skills for truck in problem.trucks)):
        fault = f"{_listed(unknown)}, which no truck has. Give a truck that skill"
    else:
        fault = f"{_listed(parcel.skills)}, and no one truck has them all. Give one all of them"
    return LeftOut(parcel.name, Reason.SKILLS, f"{parcel.name} needs {fault}.")


def _too_big(problem: Problem, index: int, trucks: list[int], which: str) -> LeftOut:
    name, amounts = problem.parcels[index].name, problem.peak_amounts[index]
    largest = problem.capacities[trucks].max(axis=0)
    for unit in np.flatnonzero(amounts > largest)[:1].tolist():
        size = _size_text(problem, unit, amounts[unit])
        fault = f"{size}; {which} takes {problem.amount_text(unit, largest[unit])}"
        break
    else:
        sizes = [_size_text(problem, unit, amount) for unit, amount in enumerate(amounts) if amount]
        fault = f"{' and '.join(sizes)}; no one truck that may carry it takes all of that"
    return LeftOut(name, Reason.TOO_BIG, f"{name} {fault}. Split it, or add a larger truck.")


def _size_text(problem: Problem, unit: int, amount: int) -> str:
    figure = problem.amount_text(unit, amount)
    if unit < len(problem.units):
        name = problem.units[unit].name
    else:
        name = "weight" if problem.unit_count == 1 else f"amount {unit + 1}"
    return f"weighs {figure}" if name.lower() == "weight" else f"has {name} {figure}"


def _listed(skills: frozenset[str]) -> str:
    return " and ".join(f"skill {skill}" if skill.isdigit() else skill for skill in sorted(skills))
