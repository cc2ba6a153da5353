"""The rules of one truck's day: driving, service, windows, the shift and the load.

Whatever times or weighs a route in Python asks here. The search's `evaluate` package is the
compiled counterpart, and property tests hold the two together.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import ParcelEnd, Problem

Travel: TypeAlias = Callable[[int, int], Seconds]


class Times(NamedTuple):
    """The truck waits from `arrive` to `start` and works until `depart`."""

    arrive: Seconds
    start: Seconds
    depart: Seconds
    late: Seconds = 0  # By how much the last window, or the end of the shift, is missed.


def task_of(problem: Problem, step: Step) -> ParcelEnd:
    """Where, when and for how long the step is to be served."""
    if step.action.hands_over:
        return ParcelEnd(step.place, problem.handover.service)
    parcel = problem.parcels[step.parcel]
    return parcel.pickup if step.action.boards else parcel.delivery


def direct_steps(problem: Problem, parcel: int) -> tuple[Step, Step]:
    """The parcel's pickup and its delivery."""
    ends = problem.parcels[parcel]
    return (
        Step(Action.PICKUP, parcel, ends.pickup.place),
        Step(Action.DELIVERY, parcel, ends.delivery.place),
    )


def serve(task: ParcelEnd, arrive: Seconds, ready: Seconds = 0) -> Times:
    """Serve as early as the windows allow, and not before the parcel is there at `ready`."""
    start, late = max(arrive, ready), 0
    if task.windows:
        if starts := [max(start, opens) for opens, closes in task.windows if start <= closes]:
            start = min(starts)
        else:
            late = start - max(closes for _, closes in task.windows)
    return Times(arrive, start, start + task.service, late)


def latest_arrival(task: ParcelEnd, depart_by: Seconds) -> Seconds:
    """The inverse of `serve`. Negative if no arrival is early enough."""
    start_by = depart_by - task.service
    starts = [min(closes, start_by) for opens, closes in task.windows if opens <= start_by]
    return max(starts, default=-1) if task.windows else start_by


def fits(room: NDArray[np.int64], amount: NDArray[np.int64] | int = 0) -> NDArray[np.bool_]:
    """For each row of `RouteSchedule.room`, whether the truck can take this much more."""
    return np.asarray((room >= amount).all(axis=-1))


class RouteSchedule:
    """A truck's steps, each as early as possible. It reports what is late, and carries on.

    Other trucks count only through `ready`: when a load's parcel has been unloaded. *Gap* `i` is
    the drive to step `i`, and the last gap is the drive home.
    """

    def __init__(
        self,
        problem: Problem,
        truck: int,
        steps: Iterable[Step] = (),
        ready: Mapping[Step, Seconds] | None = None,
        *,
        travel: Travel | None = None,
    ) -> None:
        self.problem, self.index, self.truck = problem, truck, problem.trucks[truck]
        self.travel: Travel = travel or problem.durations.item
        self.steps: list[Step] = []
        self.times: list[Times] = []
        self.places = [self.truck.start]  # Where each gap begins,
        self.departures = [self.truck.shift.opens]  # and when.
        for step in steps:
            self.append(step, ready.get(step, 0) if ready else 0)

    def append(self, step: Step, ready: Seconds = 0) -> Times:
        times = self.drive_to(step, self.places[-1], self.departures[-1], ready)
        self.steps.append(step)
        self.times.append(times)
        self.places.append(step.place)
        self.departures.append(times.depart)
        return times

    def pop(self) -> None:
        for column in (self.steps, self.times, self.places, self.departures):
            column.pop()

    def drive_to(self, step: Step, origin: int, leaves: Seconds, ready: Seconds = 0) -> Times:
        """The step's times if the truck left `origin` for it at `leaves`. Changes nothing."""
        return serve(task_of(self.problem, step), leaves + self.travel(origin, step.place), ready)

    @property
    def home(self) -> Times:
        arrive = self.departures[-1] + self.travel(self.places[-1], self.truck.end)
        return Times(arrive, arrive, arrive, max(0, arrive - self.truck.shift.closes))

    @property
    def on_time(self) -> bool:
        return not (self.home.late or any(times.late for times in self.times))

    def drives(self) -> list[Seconds]:
        """The driving time of each gap."""
        ends = zip(self.departures, [*self.times, self.home], strict=True)
        return [times.arrive - leaves for leaves, times in ends]

    def latest_arrivals(self) -> list[Seconds]:
        """For each gap, the latest end that keeps every later window and the shift."""
        latest = [self.truck.shift.closes]
        for step, drive in zip(reversed(self.steps), reversed(self.drives()), strict=False):
            latest.append(latest_arrival(task_of(self.problem, step), latest[-1] - drive))
        return latest[::-1]

    def loads(self) -> NDArray[np.int64]:
        """[gap, unit]: the amount aboard."""
        changes = self.problem.amounts[[step.parcel for step in self.steps]]
        changes[[not step.action.boards for step in self.steps]] *= -1
        return np.vstack([np.zeros(self.problem.unit_count, np.int64), changes.cumsum(axis=0)])

    def room(self) -> NDArray[np.int64]:
        """[gap, unit]: the capacity that is left; negative where the truck is overloaded."""
        return np.asarray(self.problem.capacities[self.index] - self.loads())
