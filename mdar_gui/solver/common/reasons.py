"""Which parcels no plan can deliver, why a parcel is left out, and what would fix it."""

from dataclasses import replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds, clock_texts
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule, Travel, fits
from mdar_gui.solver.common.lone_parcel import IdleFleet, LoneParcel

_CLOSURE_LIMIT = 200  # Places. With more, a shortcut may pass only one other place.


class Reasons:
    """For one problem. A parcel is impossible if no truck, relay or shortcut fits it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._fleet = IdleFleet(problem)
        self._shortcut = cache(self._quickest_way)

    def why_impossible(self, parcel: int) -> LeftOut | None:
        """The reason that the parcel could not be delivered even if it were the only one."""
        problem = self._problem
        if not problem.can_carry[parcel].any():
            return _no_carrier(problem, parcel)
        if not problem.has_clock or self._fleet.with_only(parcel).journey():
            return None
        # In a matrix that was not made from roads, other stops can be on a quicker way.
        generous = self._fleet.with_only(parcel, self._shortcut)
        if generous.journey() or not generous.tries_every_relay():
            return None
        return self._too_late(parcel, self._shortcut)

    def why_unplanned(self, parcel: int) -> LeftOut:
        """The reason for a parcel that may be possible, but for which the search found no room."""
        rides, ends = self._fleet.with_only(parcel).journey(), self._problem.parcels[parcel]
        if not rides:
            return self._too_late(parcel)
        fixes = ["add a truck"]
        if ends.pickup.windows or ends.delivery.windows:
            fixes.append("widen its window")
        fixes.append("lengthen a shift" if self._problem.has_shift_ends else "start earlier")
        advice = f"{', '.join(fixes[:-1])} or {fixes[-1]}".capitalize()
        alone = "fits alone" if len(rides) == 1 else "fits alone if it is handed over"
        message = f"{ends.name} {alone}, but no time was found for it beside the rest. {advice}."
        return LeftOut(ends.name, Reason.NO_TIME, message)

    def _too_late(self, parcel: int, travel: Travel | None = None) -> LeftOut:
        """The reason for a parcel for which no journey was found, with shortcuts or without."""
        ends, alone = self._problem.parcels[parcel], self._fleet.with_only(parcel, travel)
        rides = alone.direct_rides()
        if missed := _missed_window(rides, "" if travel else " by the direct way"):
            return LeftOut(ends.name, Reason.TIME_WINDOW, f"{ends.name} {missed}")
        relay = ", and no relay was found that fits" if self._problem.handover.possible else ""
        pickup, delivery = replace(ends.pickup, windows=()), replace(ends.delivery, windows=())
        relaxed = replace(self._problem, parcels=(replace(ends, pickup=pickup, delivery=delivery),))
        unhurried = LoneParcel(relaxed, 0, [ride.index for ride in rides], travel)
        if unhurried.journey():
            fault = "has a window that no truck could keep within its shift"
            fix = "Widen the window, or lengthen a shift"
            misses_window = any(times.late for ride in rides for times in ride.times)
            if not misses_window and any(ride.on_time for ride in unhurried.direct_rides()):
                fault = "has a window so late that no truck could be back before its shift ends"
                fix = "Open the window earlier, or lengthen a shift"
            return LeftOut(ends.name, Reason.TIME_WINDOW, f"{ends.name} {fault}{relay}. {fix}.")
        ride = min(unhurried.direct_rides(), key=lambda ride: ride.home.late)
        home, closes = clock_texts(ride.home.arrive, ride.truck.shift.closes)
        message = (
            f"{ends.name} alone would keep {ride.truck.name} out until {home}; its shift ends at "
            f"{closes}{relay}. Lengthen a shift, or add a truck nearby."
        )
        return LeftOut(ends.name, Reason.NO_TIME, message)

    def _quickest_way(self, origin: int, destination: int) -> Seconds:
        return int((self._closure[origin].astype(np.int64) + self._closure[:, destination]).min())

    @cached_property
    def _closure(self) -> NDArray[np.integer]:
        durations: NDArray[np.integer] = self._problem.durations
        for via in range(len(durations) if len(durations) <= _CLOSURE_LIMIT else 0):
            through = durations[:, via, None].astype(np.int64) + durations[via]
            durations = np.minimum(durations, through)
        return durations


def _missed_window(rides: list[RouteSchedule], how: str) -> str:
    """What to say if even the first truck to get there, whatever its shift, would be late."""
    first = min(rides, key=lambda ride: ride.times[0].arrive)
    for times, verb in zip(first.times, ("picked up", "delivered"), strict=True):
        if times.late:
            due, there = clock_texts(times.start - times.late, times.start)
            return (
                f"must be {verb} by {due}, but cannot be there before {there}{how}. "
                "Widen the window or start earlier."
            )
    return ""


def _no_carrier(problem: Problem, index: int) -> LeftOut:
    parcel, qualified = problem.parcels[index], problem.qualified[index]
    if not fits(problem.capacities, problem.amounts[index]).any():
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
    name, amounts = problem.parcels[index].name, problem.amounts[index]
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
