"""Which parcels no plan can deliver, why a parcel is left out, and what would fix it."""

from dataclasses import replace

import numpy as np

from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.problem import Parcel, ParcelEnd, Problem, Truck


def why_impossible(problem: Problem, index: int) -> LeftOut | None:
    """The reason that the parcel could not be delivered even if it were the only one."""
    if not problem.can_carry[index].any():
        return _no_carrier(problem, index)
    if not (problem.has_windows or problem.has_shift_ends):
        return None
    relay = problem.handover.possible
    if _Race(problem, index, relay=relay, shortcuts=False).is_won():
        return None
    generous = _Race(problem, index, relay=relay, shortcuts=True)
    return None if generous.is_won() else generous.excuse()


def why_unplanned(problem: Problem, index: int) -> LeftOut:
    """The reason for a parcel that may be possible, but for which the search found no room."""
    alone = _Race(problem, index, relay=False, shortcuts=False)
    if not alone.is_won():
        return alone.excuse()
    parcel = problem.parcels[index]
    fixes = ["add a truck"]
    if parcel.pickup.windows or parcel.delivery.windows:
        fixes.append("widen its window")
    fixes.append("lengthen a shift" if problem.has_shift_ends else "start earlier")
    advice = f"{', '.join(fixes[:-1])} or {fixes[-1]}".capitalize()
    message = f"{parcel.name} fits alone, but no truck has time for it beside the rest. {advice}."
    return LeftOut(parcel.name, Reason.NO_TIME, message)


def _no_carrier(problem: Problem, index: int) -> LeftOut:
    parcel, qualified = problem.parcels[index], problem.qualified[index]
    fits_some_truck = (problem.amounts[index] <= problem.capacities).all(axis=1).any()
    if not fits_some_truck:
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


class _Race:
    """One parcel against the clock, with the fleet to itself.

    With `relay`, any truck may finish what another began. With `shortcuts`, a drive may go by way
    of a third place where that is quicker, as it can be in a matrix that was not made from roads.
    """

    def __init__(self, problem: Problem, index: int, *, relay: bool, shortcuts: bool) -> None:
        self._durations, self._shortcuts, self._relay = problem.durations, shortcuts, relay
        self._parcel = problem.parcels[index]
        able = [problem.trucks[truck] for truck in np.flatnonzero(problem.can_carry[index])]
        self._trucks = list({(t.start, t.end, t.shift): t for t in able}.values())

    def is_won(self) -> bool:
        return self._can_finish(self._parcel)

    def excuse(self) -> LeftOut:
        parcel = self._parcel
        pickup, delivery = replace(parcel.pickup, windows=()), replace(parcel.delivery, windows=())
        unhurried = replace(parcel, pickup=pickup, delivery=delivery)
        if missed := self._missed_window():
            return LeftOut(parcel.name, Reason.TIME_WINDOW, missed)
        if self._can_finish(unhurried):
            fault = "has a window so late that no truck could be back before its shift ends"
            fix = "Open the window earlier, or lengthen a shift"
            return LeftOut(parcel.name, Reason.TIME_WINDOW, f"{parcel.name} {fault}. {fix}.")
        truck = min(self._trucks, key=lambda t: self._home(unhurried, t) - t.shift.closes)
        message = (
            f"{parcel.name} alone would keep {truck.name} out until "
            f"{clock_text(self._home(unhurried, truck))}; its shift ends at "
            f"{clock_text(truck.shift.closes)}. Lengthen a shift, or add a truck nearby."
        )
        return LeftOut(parcel.name, Reason.NO_TIME, message)

    def _can_finish(self, parcel: Parcel) -> bool:
        source, target = parcel.pickup.place, parcel.delivery.place
        for first in self._trucks:
            picked = _leave(parcel.pickup, first.shift.opens + self._drive(first.start, source))
            if picked is None or not self._gets_home(first, source, picked):
                continue
            done = _leave(parcel.delivery, picked + self._drive(source, target))
            finishers = self._trucks if self._relay else [first]
            if done is not None and any(self._gets_home(t, target, done) for t in finishers):
                return True
        return False

    def _missed_window(self) -> str:
        parcel = self._parcel
        source, target = parcel.pickup.place, parcel.delivery.place
        arrival = min(t.shift.opens + self._drive(t.start, source) for t in self._trucks)
        visit, verb = parcel.pickup, "picked up"
        if (picked := _leave(visit, arrival)) is not None:
            visit, verb = parcel.delivery, "delivered"
            arrival = picked + self._drive(source, target)
            if _leave(visit, arrival) is not None:
                return ""
        closes = max(window.closes for window in visit.windows)
        exact = arrival - closes < 60
        return (
            f"{parcel.name} must be {verb} by {clock_text(closes, seconds=exact)}, but cannot be "
            f"there before {clock_text(arrival, seconds=exact)}. Widen the window or start earlier."
        )

    def _home(self, parcel: Parcel, truck: Truck) -> Seconds:
        """When the truck would be back from a parcel that has no windows."""
        source, target = parcel.pickup.place, parcel.delivery.place
        drives = self._drive(truck.start, source) + self._drive(source, target)
        service = parcel.pickup.service + parcel.delivery.service
        return truck.shift.opens + drives + service + self._drive(target, truck.end)

    def _gets_home(self, truck: Truck, place: int, time: Seconds) -> bool:
        return time + self._drive(place, truck.end) <= truck.shift.closes

    def _drive(self, source: int, target: int) -> Seconds:
        if self._shortcuts:
            return int(
                (self._durations[source].astype(np.int64) + self._durations[:, target]).min()
            )
        return int(self._durations[source, target])


def _leave(visit: ParcelEnd, arrival: Seconds) -> Seconds | None:
    start = visit.earliest_start(arrival)
    return None if start is None else start + visit.service
