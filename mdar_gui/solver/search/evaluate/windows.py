"""Time windows and shifts: when a stop can be left, and by when it must be reached."""

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays


@inlined
def departure(data: ProblemArrays, stop: int, arrival: int) -> int:
    """When the truck can leave the stop; NEVER or later if every window has closed."""
    record = data.stops[stop]
    for window in range(record.first_window, record.last_window + 1):
        if arrival <= data.windows[window, 1]:
            return int(max(arrival, data.windows[window, 0]) + record.service)
    return NEVER


@inlined
def latest_arrival(data: ProblemArrays, stop: int, depart_by: int) -> int:
    """The inverse of `departure`. Negative if no arrival is early enough."""
    record = data.stops[stop]
    start_by = depart_by - record.service
    for window in range(record.last_window, record.first_window - 1, -1):
        if data.windows[window, 0] <= start_by:
            return int(min(start_by, data.windows[window, 1]))
    return -1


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
    """For how long from `time` on the stop's first window stays open; negative if it is shut."""
    window = data.windows[data.stops[stop].first_window]
    return int(window[1] - time) if window[0] <= time else -1


@inlined
def shift_start(data: ProblemArrays, truck: int) -> int:
    return int(data.trucks[truck].opens)


@inlined
def shift_end(data: ProblemArrays, truck: int) -> int:
    return int(data.trucks[truck].closes)
