"""Find where one more parcel fits into a truck's route, keeping the order of its other stops."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from operator import gt
from typing import NamedTuple

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import ParcelEnd, Problem


class Slot(NamedTuple):
    """The pickup and the delivery go in front of these steps. Slots sort with the best first."""

    lateness: Seconds  # Above zero if a window or the shift would be missed.
    finish: Seconds
    driving: Seconds  # Added.
    pickup_at: int
    delivery_at: int


def inserted(problem: Problem, steps: Sequence[Step], parcel: int, slot: Slot) -> list[Step]:
    """The route with the parcel's two steps in it."""
    first, second = slot.pickup_at, slot.delivery_at
    pickup = Step(Action.PICKUP, parcel, problem.parcels[parcel].pickup.place)
    delivery = Step(Action.DELIVERY, parcel, problem.parcels[parcel].delivery.place)
    return [*steps[:first], pickup, *steps[first:second], delivery, *steps[second:]]


class RouteTimes:
    """One truck's route on its own. Other trucks count only through `ready`.

    `ready` says when the parcel of each load step was there to be loaded.
    """

    def __init__(
        self, problem: Problem, truck: int, steps: Sequence[Step], ready: Mapping[Step, Seconds]
    ) -> None:
        self._problem = problem
        self._truck = vehicle = problem.trucks[truck]
        self._capacity = problem.capacities[truck]
        self._drive = problem.durations.item
        # Index `i` of the lists below is the state in front of step `i`; the last visit is home.
        self._visits = [*(self._visit(step) for step in steps), ParcelEnd(vehicle.end)]
        self._ready = [*(ready.get(step, 0) for step in steps), 0]
        self._places = [vehicle.start, *(step.place for step in steps)]
        changes = (problem.amounts[s.parcel] * (1 if s.action.boards else -1) for s in steps)
        self._loads = list(accumulate(changes, initial=self._capacity * 0))
        self._leaves = [vehicle.shift.opens]
        for at, place in enumerate(self._places):
            self._leaves.append(self._serve(at, place, self._leaves[-1])[0])
        self._latest, self._work_left = self._look_back()

    def slots(self, parcel: int) -> list[Slot]:
        """Every way to insert the parcel without overloading, the most promising first."""
        room = (self._capacity - self._problem.amounts[parcel]).tolist()
        full = [any(map(gt, load.tolist(), room)) for load in self._loads]
        return sorted(slot for at in range(len(full)) for slot in self._from(at, parcel, full))

    def _from(self, first: int, parcel: int, full: Sequence[bool]) -> Iterator[Slot]:
        pickup = self._problem.parcels[parcel].pickup
        delivery = self._problem.parcels[parcel].delivery
        place = pickup.place
        arrive = self._leaves[first] + self._drive(self._places[first], place)
        leaves, late = _attend(pickup, arrive)
        detour = self._detour(self._places[first], place, first)
        for at in range(first, len(full)):
            if full[at]:
                return
            done, missed = _attend(delivery, leaves + self._drive(place, delivery.place))
            arrive = done + self._drive(delivery.place, self._visits[at].place)
            yield Slot(
                late + missed + max(0, arrive - self._latest[at]),
                max(arrive + self._work_left[at], self._leaves[-1]),
                detour + self._detour(place, delivery.place, at),
                first,
                at,
            )
            leaves, missed = self._serve(at, place, leaves)
            place, late = self._visits[at].place, late + missed

    def _detour(self, origin: int, via: int, at: int) -> Seconds:
        onward = self._visits[at].place
        return self._drive(origin, via) + self._drive(via, onward) - self._drive(origin, onward)

    def _serve(self, at: int, origin: int, leaves: Seconds) -> tuple[Seconds, Seconds]:
        visit = self._visits[at]
        return _attend(visit, max(leaves + self._drive(origin, visit.place), self._ready[at]))

    def _look_back(self) -> tuple[list[Seconds], list[Seconds]]:
        """For each step, the latest arrival that keeps all promises, and the work from there on."""
        latest, work = [self._truck.shift.closes], [0]
        for onward, visit in pairwise(reversed(self._visits)):
            span = visit.service + self._drive(visit.place, onward.place)
            limit = latest[-1] - span
            starts = [min(closes, limit) for opens, closes in visit.windows if opens <= limit]
            latest.append(max(starts, default=-1) if visit.windows else limit)
            work.append(work[-1] + span)
        return latest[::-1], work[::-1]

    def _visit(self, step: Step) -> ParcelEnd:
        if step.action is Action.PICKUP:
            return self._problem.parcels[step.parcel].pickup
        if step.action is Action.DELIVERY:
            return self._problem.parcels[step.parcel].delivery
        return ParcelEnd(step.place, self._problem.handover.service)


def _attend(visit: ParcelEnd, arrive: Seconds) -> tuple[Seconds, Seconds]:
    """When the truck can leave, and by how much it missed the last window."""
    start = visit.earliest_start(arrive)
    if start is None:
        return arrive + visit.service, arrive - max(closes for _, closes in visit.windows)
    return start + visit.service, 0
