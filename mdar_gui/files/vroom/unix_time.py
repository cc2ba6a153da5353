"""Give a shift to trucks that have none, in a problem whose clock counts from 1970."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from mdar_gui.model.clock import FOREVER, Seconds, Window
from mdar_gui.model.problem import Break, ParcelEnd, Problem

_UNIX_TIME = 10**8  # In 1973. No clock that starts with the day, week or year gets this far.


def with_shift_starts(problem: Problem, shiftless: Collection[int]) -> Problem:
    """These trucks start just early enough to miss no window for it, and with the first shift."""
    ends = [end for parcel in problem.parcels for end in (parcel.pickup, parcel.delivery)]
    breaks = [rest for truck in shiftless for rest in problem.trucks[truck].breaks]
    shifts = [t.shift.opens for at, t in enumerate(problem.trucks) if at not in shiftless]
    tasks: list[ParcelEnd | Break] = [*ends, *breaks]
    openings = [*shifts, *(window.opens for task in tasks for window in task.windows)]
    if not shiftless or max(openings, default=0) < _UNIX_TIME:
        return problem
    starts = [*shifts, *_starts_for_windows(problem, shiftless)]
    for truck in shiftless:
        own = problem.trucks[truck].breaks
        starts += [
            _first_time(rest) - sum(r.service for r in own[:at]) for at, rest in enumerate(own)
        ]
    shift = Window(max(0, min(starts)))
    trucks = (
        replace(t, shift=shift) if at in shiftless else t for at, t in enumerate(problem.trucks)
    )
    return replace(problem, trucks=tuple(trucks))


def _starts_for_windows(problem: Problem, trucks: Collection[int]) -> Iterator[Seconds]:
    """For each truck, in time for any window after all the work that may have to come before it.

    Work that no window follows can as well be done afterwards, since these shifts do not end.
    """
    timed, early = [], []
    for parcel in problem.parcels:
        ends = parcel.pickup, parcel.delivery
        timed += [end for end in ends if _first_time(end) < FOREVER]
        for at, end in enumerate(ends):
            is_due = any(_first_time(later) < FOREVER for later in ends[at:])
            if is_due and not (end.windows and end.windows[0].opens):
                early.append(end)
    if not timed:
        return
    times, places = np.array([_first_time(end) for end in timed]), [end.place for end in timed]
    for at in trucks:
        truck, matrix = problem.trucks[at], problem.profile_of(at).durations
        visited = sorted({end.place for end in early} - {truck.start})
        longest = matrix[truck.start].copy()
        for place in visited:
            np.maximum(longest, matrix[place], out=longest)
        drives = np.ceil(longest / truck.speed).astype(np.int64)
        tasks = [end.for_type(truck.type) for end in early]
        lead = sum(task.setup + task.service for task in tasks) + drives[visited].sum()
        yield int((times - drives[places]).min() - lead)


def _first_time(task: ParcelEnd | Break) -> Seconds:
    """When its first window opens; or when that closes, if it is only a deadline."""
    opens, closes = task.windows[0] if task.windows else Window()
    return opens or closes
