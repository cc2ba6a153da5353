"""Time windows and shifts: when a stop can be left, and by when it must be reached."""

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.evaluate.breaks import (
    after,
    before,
    clear_start,
    clear_start_by,
    held_until,
)
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Records


@inlined
def departure(data: ProblemArrays, rests: Records, stop: int, arrival: int, seconds: int) -> int:
    """When the truck can leave after `seconds` of work; NEVER or later if it is too late."""
    if not len(rests):
        return _start(data, stop, arrival) + seconds
    start = _start(data, stop, max(arrival, held_until(rests, stop)))
    while start < NEVER:
        clear = clear_start(rests, start, seconds, seconds)
        if clear == start:
            break
        start = _start(data, stop, clear)
    return after(rests, start, seconds)


@inlined
def latest_arrival(
    data: ProblemArrays, rests: Records, stop: int, depart_by: int, seconds: int
) -> int:
    """The inverse of `departure`. Negative if no arrival is early enough."""
    start = _start_by(data, stop, before(rests, depart_by, seconds))
    while start >= 0:
        clear = clear_start_by(rests, start, seconds)
        if clear == start:
            break
        start = _start_by(data, stop, clear)
    return start if start >= held_until(rests, stop) else -1


@inlined
def _start(data: ProblemArrays, stop: int, arrival: int) -> int:
    record = data.stops[stop]
    for window in range(record.first_window, record.last_window + 1):
        if arrival <= data.windows[window, 1]:
            return int(max(arrival, data.windows[window, 0]))
    return NEVER


@inlined
def _start_by(data: ProblemArrays, stop: int, time: int) -> int:
    record = data.stops[stop]
    for window in range(record.last_window, record.first_window - 1, -1):
        if data.windows[window, 0] <= time:
            return int(min(time, data.windows[window, 1]))
    return -1


@inlined
def break_window(data: ProblemArrays, truck: int, number: int, share: float) -> tuple[int, int]:
    """One of the windows in which the break may start: the first for a `share` of 0."""
    record = data.breaks[truck, number]
    window = record.first_window + int(share * (record.last_window + 1 - record.first_window))
    return data.windows[window, 0], data.windows[window, 1]


@inlined
def has_window(data: ProblemArrays, stop: int) -> bool:
    return bool(data.stops[stop].first_window)


@inlined
def earliest_start(data: ProblemArrays, stop: int) -> int:
    return int(data.windows[data.stops[stop].first_window, 0])


@inlined
def latest_start(data: ProblemArrays, stop: int) -> int:
    return int(data.windows[data.stops[stop].last_window, 1])


@inlined
def open_until(data: ProblemArrays, stop: int, time: int) -> int:
    """When the stop's first window closes; negative if it has not opened by `time`."""
    window = data.windows[data.stops[stop].first_window]
    return int(window[1]) if window[0] <= time else -1


@inlined
def shift_start(data: ProblemArrays, truck: int) -> int:
    return int(data.trucks[truck].opens)


@inlined
def shift_end(data: ProblemArrays, truck: int) -> int:
    return int(data.trucks[truck].closes)
