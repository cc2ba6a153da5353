"""Breaks, as spans in which a truck's clock stands still.

A solution plans each break for one time. A drive pauses for it, and a wait goes on through it. A
task that is under way is finished first if the break may start so late, which delays the truck just
as a pause would; else the task waits until the break is over. So a time alone tells which breaks
have been taken, and leaving later never arrives earlier.
"""

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Records


@inlined
def has_breaks(data: ProblemArrays, truck: int) -> bool:
    return break_count(data, truck) > 0


@inlined
def break_count(data: ProblemArrays, truck: int) -> int:
    return int(data.trucks[truck].break_count)


@inlined
def after(rests: Records, time: int, seconds: int) -> int:
    """When so many seconds of work are done, from `time` on."""
    end = time + seconds
    for number in range(len(rests)):
        rest = rests[number]
        if time < rest.end and end > rest.start:
            end += rest.end - max(time, rest.start)
    return int(end)


@inlined
def before(rests: Records, end: int, seconds: int) -> int:
    """The inverse of `after`."""
    time = end - seconds
    for number in range(len(rests) - 1, -1, -1):
        rest = rests[number]
        if time < rest.end and end > rest.start:
            time -= min(end, rest.end) - rest.start
    return int(time)


@inlined
def resting(rests: Records, first: int, last: int) -> int:
    """The seconds of breaks between two times."""
    seconds = 0
    for number in range(len(rests)):
        seconds += max(0, min(last, rests[number].end) - max(first, rests[number].start))
    return int(seconds)


@inlined
def working(rests: Records, first: int, last: int) -> int:
    return int(last - first - resting(rests, first, last))


@inlined
def clear_start(rests: Records, start: int, seconds: int, step: int) -> int:
    """The first start from `start` on, for work that can pause after at most `step` seconds."""
    for number in range(len(rests)):
        rest = rests[number]
        if start < rest.end and start + seconds > rest.start:
            if start > rest.start or min(start + seconds, rest.start + step) > rest.latest:
                start = rest.end
            else:
                seconds += rest.end - rest.start
    return int(start)


@inlined
def clear_start_by(rests: Records, start: int, seconds: int) -> int:
    """The last start up to `start` that `clear_start` keeps, for a task that cannot pause."""
    for number in range(len(rests) - 1, -1, -1):
        rest = rests[number]
        if start < rest.end:
            start = min(start, rest.start, max(rest.start, rest.latest) - seconds)
    return int(start)


@inlined
def held_until(rests: Records, stop: int) -> int:
    """A pickup may wait for the end of a break that allows only so much aboard."""
    time = -NEVER
    for number in range(len(rests)):
        time = rests[number].end if rests[number].holds_back == stop else time
    return int(time)
