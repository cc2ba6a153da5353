"""The rules of one truck's day: driving, set-up, service, windows, breaks, the load and limits.

Whatever times or weighs a route in Python asks here. The search's `evaluate` package is the
compiled counterpart, and property tests hold the two together.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import UNLIMITED, Break, ParcelEnd, Problem
from mdar_gui.model.profiles import Shortcut

Travel: TypeAlias = Callable[[int, int], Seconds]


class Times(NamedTuple):
    """The truck waits from `arrive` to `start` and works until `depart`."""

    arrive: Seconds
    start: Seconds
    depart: Seconds
    late: Seconds = 0  # By how much the last window, or the end of the shift, is missed.


class TakenBreak(NamedTuple):
    """`left` is how much of the gap's drive is still to do."""

    gap: int
    times: Times
    left: Seconds


class Usage(NamedTuple):
    """What a truck's limits are on. `driving` is not rounded leg by leg."""

    tasks: int
    driving: Seconds
    metres: int


def task_of(problem: Problem, step: Step) -> ParcelEnd:
    """Where, when and for how long the step is to be served."""
    if step.action.hands_over:
        return ParcelEnd(step.place, problem.handover.service, setup=problem.handover.setup)
    parcel = problem.parcels[step.parcel]
    return parcel.pickup if step.action.boards else parcel.delivery


def direct_steps(problem: Problem, parcel: int) -> tuple[Step, Step]:
    """The parcel's pickup and its delivery."""
    ends = problem.parcels[parcel]
    return (
        Step(Action.PICKUP, parcel, ends.pickup.place),
        Step(Action.DELIVERY, parcel, ends.delivery.place),
    )


def ends_a_job(problem: Problem, step: Step) -> bool:
    """Whether the step is the second of a job's two, which nothing may part from the first."""
    return step.action is Action.DELIVERY and problem.parcels[step.parcel].job is not None


def serve(
    task: ParcelEnd | Break, arrive: Seconds, ready: Seconds = 0, setup: Seconds = 0
) -> Times:
    """Serve as early as the windows allow, and not before the parcel is there at `ready`."""
    start, late = max(arrive, ready), 0
    if task.windows:
        if starts := [max(start, opens) for opens, closes in task.windows if start <= closes]:
            start = min(starts)
        else:
            late = start - max(closes for _, closes in task.windows)
    return Times(arrive, start, start + setup + task.service, late)


def latest_arrival(task: ParcelEnd | Break, depart_by: Seconds, setup: Seconds = 0) -> Seconds:
    """The inverse of `serve`. Negative if no arrival is early enough."""
    start_by = depart_by - task.service - setup
    starts = [min(closes, start_by) for opens, closes in task.windows if opens <= start_by]
    return max(starts, default=-1) if task.windows else start_by


def drive_with_breaks(
    leaves: Seconds, drive: Seconds, breaks: Sequence[Break], gap: int = 0
) -> tuple[Seconds, list[TakenBreak]]:
    """The arrival after a drive with these breaks in it. The truck drives until each may begin."""
    taken = []
    for rest in breaks:
        start = serve(rest, leaves).start
        if start > leaves and rest is breaks[-1]:  # Rather at the next stop than by the road.
            there = serve(rest, leaves + drive)
            start = start if there.late or there.start > there.arrive else there.start
        driven = min(drive, start - leaves)
        times, drive = serve(rest, leaves + driven, start), drive - driven
        taken.append(TakenBreak(gap, times, drive))
        leaves = times.depart
    return leaves + drive, taken


def fits(room: NDArray[np.int64], amount: NDArray[np.int64] | int = 0) -> NDArray[np.bool_]:
    """For each row of `RouteSchedule.room`, whether the truck can take this much more."""
    return np.asarray((room >= amount).all(axis=-1))


def room_at(rest: Break, load: NDArray[np.int64]) -> NDArray[np.int64]:
    """How much more than `load` may be aboard during the break."""
    most = np.full(len(load), UNLIMITED)
    most[: len(rest.max_load)] = rest.max_load[: len(load)]
    return np.asarray(most - load)


class RouteSchedule:
    """A truck's steps, each as early as possible. It reports what is late, and carries on.

    Other trucks count only through `ready`: when a load's parcel may be taken. *Gap* `i` is the
    drive to step `i`, and the last gap is the drive home.

    Each break falls into its gap of `break_gaps`. Without those it is put off until its time of
    `break_times`, or else for as long as may be; `breaks.best_schedule` finds the best gaps.
    """

    def __init__(
        self,
        problem: Problem,
        truck: int,
        steps: Iterable[Step] = (),
        ready: Mapping[Step, Seconds] | None = None,
        *,
        shortcut: Shortcut | None = None,
        break_times: Sequence[Seconds] = (),
        break_gaps: Sequence[int] | None = None,
        leaves: Seconds | None = None,
    ) -> None:
        self.problem, self.index, self.truck = problem, truck, problem.trucks[truck]
        self.travel: Travel = problem.travel_of(truck, shortcut)
        self._shortcut = shortcut
        self.steps: list[Step] = []
        self.times: list[Times] = []
        self.ready: list[Seconds] = []
        self.places = [self.truck.start]  # Where each gap begins,
        self.departures = [self.truck.shift.opens if leaves is None else leaves]  # and when.
        self._breaks: list[TakenBreak] = []  # Before the last gap.
        self._break_gaps = break_gaps
        self._break_limits = self.truck.break_limits(break_times) if break_gaps is None else []
        for step in steps:
            self.append(step, ready.get(step, 0) if ready else 0)

    def append(self, step: Step, ready: Seconds = 0) -> Times:
        origin, leaves = self.places[-1], self.departures[-1]
        times = self.drive_to(step, origin, leaves, ready)
        if len(self._breaks) < len(self.truck.breaks) and not ends_a_job(self.problem, step):
            times = self._after_breaks(step, times, ready)
        self.steps.append(step)
        self.times.append(times)
        self.ready.append(ready)
        self.places.append(step.place)
        self.departures.append(times.depart)
        return times

    def pop(self) -> None:
        for column in (self.steps, self.times, self.ready, self.places, self.departures):
            column.pop()
        self._breaks = [taken for taken in self._breaks if taken.gap < len(self.steps)]

    def task(self, step: Step) -> ParcelEnd:
        """The step's task as this truck serves it."""
        task = task_of(self.problem, step)
        return task.for_type(self.truck.type) if task.by_type else task

    def serve_at(self, step: Step, origin: int, arrive: Seconds, ready: Seconds = 0) -> Times:
        """Set-up is spent only on coming from another place."""
        task = self.task(step)
        return serve(task, arrive, ready, task.setup if origin != step.place else 0)

    def drive_to(self, step: Step, origin: int, leaves: Seconds, ready: Seconds = 0) -> Times:
        """The step's times if the truck left `origin` for it at `leaves`, with no break."""
        return self.serve_at(step, origin, leaves + self.travel(origin, step.place), ready)

    @property
    def home(self) -> Times:
        arrive = self._way_home()[0]
        return Times(arrive, arrive, arrive, max(0, arrive - self.truck.shift.closes))

    @property
    def breaks(self) -> list[TakenBreak]:
        """The truck's first breaks, in order. It is home in time to do without the others."""
        return self._breaks + self._way_home()[1]

    @property
    def break_gaps(self) -> tuple[int, ...]:
        return tuple(taken.gap for taken in self.breaks)

    @property
    def on_time(self) -> bool:
        is_late = self.home.late or any(times.late for times in self.times)
        return not (is_late or (self.truck.breaks and any(own.times.late for own in self.breaks)))

    @property
    def keeps_limits(self) -> bool:
        """Whether the truck stays in its zone and within its limits. Load is not among them."""
        truck = self.truck
        if not truck.may_stop_at(self.places[1:]):
            return False
        limits = truck.limits
        return not truck.has_limits or all(
            limit is None or used <= limit for used, limit in zip(self.usage(), limits, strict=True)
        )

    @property
    def is_sound(self) -> bool:
        """Whether the truck keeps all of its rules."""
        return self.on_time and self.keeps_limits and bool(fits(self.room()).all())

    def drives(self) -> list[Seconds]:
        """The driving time of each gap."""
        return [self.travel(*ends) for ends in pairwise([*self.places, self.truck.end])]

    def usage(self) -> Usage:
        profile = self.problem.profile_of(self.index)
        tasks = (s for s in self.steps if not (s.action.hands_over or ends_a_job(self.problem, s)))
        return Usage(
            sum(1 for _ in tasks),
            math.floor(self._sum_of(profile.durations) / self.truck.speed),
            self._sum_of(profile.distances),
        )

    def cost(self) -> float:
        """Of a truck that works."""
        profile, rates = self.problem.profile_of(self.index), self.truck.costs
        driving = self._sum_of(profile.durations) / self.truck.speed
        hourly = rates.per_hour * (
            driving if profile.costs is None else self._sum_of(profile.costs)
        )
        if rates.per_task_hour:
            tasks = [*self.times, *(taken.times for taken in self.breaks)]
            hourly += rates.per_task_hour * sum(times.depart - times.start for times in tasks)
        hourly += rates.per_duty_hour * (self.home.arrive - self.departures[0])
        return rates.fixed + hourly / 3600 + rates.per_km * self._sum_of(profile.distances) / 1000

    def latest_arrivals(self) -> list[Seconds]:
        """For each gap, the latest end that keeps every later window and the shift."""
        return self._latest(self.truck.shift.closes, {})[1:]

    def latest_leaving(self, due: Mapping[int, Seconds]) -> Seconds:
        """When the truck may set out, to be home no later and end the steps in `due` by then."""
        return self._latest(self.home.arrive, due)[0]

    def loads(self) -> NDArray[np.int64]:
        """[gap, unit]: the amount aboard. A job's goods ride from the start, or to the end."""
        problem, parcels = self.problem, [step.parcel for step in self.steps]
        boards = np.array([step.action.boards for step in self.steps], np.bool_)[:, None]
        changes = np.where(boards, problem.amounts[parcels], -problem.amounts[parcels])
        first = np.zeros(problem.unit_count, np.int64)
        if problem.has_job_loads:
            brought, taken = (amounts[parcels] for amounts in problem.job_amounts)
            changes += np.where(boards, -brought, taken)
            first = (brought * boards).sum(axis=0)
        return np.vstack([first, first + changes.cumsum(axis=0)])

    def room(self) -> NDArray[np.int64]:
        """[gap, unit]: the capacity that is left; negative where the truck is overloaded."""
        room = self.problem.capacities[self.index] - (loads := self.loads())
        for rest, taken in zip(self.truck.breaks, self.breaks, strict=False):
            if rest.max_load:
                room[taken.gap] = np.minimum(room[taken.gap], room_at(rest, loads[taken.gap]))
        return np.asarray(room)

    def _sum_of(self, matrix: NDArray[np.int32] | None) -> int:
        places = [*self.places, self.truck.end]
        if matrix is None:
            return 0
        if self._shortcut:
            return sum(self._shortcut(matrix, *ends) for ends in pairwise(places))
        return int(matrix[places[:-1], places[1:]].sum(dtype=np.int64))

    def _after_breaks(self, step: Step, times: Times, ready: Seconds) -> Times:
        """The step's times after the breaks that are due before it, which are noted."""
        gap, first, origin = len(self.steps), len(self._breaks), self.places[-1]
        drive, taken = times.arrive - self.departures[-1], list[TakenBreak]()
        for last in range(first, len(self.truck.breaks)):
            if not self._is_due(last, gap, times):
                break
            breaks = self.truck.breaks[first : last + 1]
            arrive, taken = drive_with_breaks(self.departures[-1], drive, breaks, gap)
            times = self.serve_at(step, origin, arrive, ready)
        self._breaks += taken
        return times

    def _is_due(self, number: int, gap: int, times: Times) -> bool:
        """Whether a break comes before the step that would else have these times."""
        if self._break_gaps is not None:
            return number < len(self._break_gaps) and self._break_gaps[number] <= gap
        planned, latest = self._break_limits[number]
        return times.start > planned or times.depart > latest

    def _way_home(self) -> tuple[Seconds, list[TakenBreak]]:
        """A break that can still start once the truck is home is not taken."""
        leaves, owed = self.departures[-1], self.truck.breaks[len(self._breaks) :]
        drive = self.travel(self.places[-1], self.truck.end)
        arrive, taken = leaves + drive, list[TakenBreak]()
        while any(rest.latest_start < arrive for rest in owed[len(taken) :]):
            arrive, taken = drive_with_breaks(
                leaves, drive, owed[: len(taken) + 1], len(self.steps)
            )
        return arrive, taken

    def _latest(self, home_by: Seconds, due: Mapping[int, Seconds]) -> list[Seconds]:
        """The latest leaving, and then each gap's latest end, with the breaks in their gaps."""
        breaks = list(zip(self.truck.breaks, self.breaks, strict=False))
        latest = [home_by]
        for gap, drive in reversed(list(enumerate(self.drives()))):
            leave_by, start_by = latest[-1] - drive, latest[-1]
            while breaks and breaks[-1][1].gap == gap:
                rest = breaks.pop()[0]
                leave_by, start_by = leave_by - rest.service, latest_arrival(rest, start_by)
            leave_by = min(leave_by, start_by, due.get(gap - 1, leave_by))
            if gap:
                task = self.task(self.steps[gap - 1])
                moved = self.places[gap - 1] != self.places[gap]
                leave_by = latest_arrival(task, leave_by, task.setup * moved)
            latest.append(leave_by)
        return latest[::-1]
