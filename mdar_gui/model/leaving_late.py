"""A truck waits at its start, not at a door."""

from collections.abc import Mapping, Sequence

from mdar_gui.model.breaks import best_gaps
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action
from mdar_gui.model.route_schedule import RouteSchedule


def leaving_late(
    earliest: RouteSchedule, due: Mapping[int, Seconds], *, moves_breaks: bool = True
) -> RouteSchedule:
    """The same steps from the last leaving that changes no finish and keeps every window.

    The steps in `due` end by then. No load begins earlier, so a partner may leave late too.
    """
    tasks = [*earliest.times, *(taken.times for taken in earliest.breaks)]
    if all(times.start == times.arrive for times in tasks):
        return earliest
    later = _leaving_at(earliest, earliest.latest_leaving(due), earliest.break_gaps)
    # A break in a later wait can free the time that it took in an earlier one.
    while moves_breaks and later.breaks:
        leaves = later.departures[0] + 1
        gaps = best_gaps(later, due, leaves)
        if gaps is None:
            break
        moved = _leaving_at(earliest, leaves, gaps)
        if moved.home.arrive != earliest.home.arrive:
            break
        later = _leaving_at(earliest, max(leaves, moved.latest_leaving(due)), gaps)
    return later


def _leaving_at(earliest: RouteSchedule, leaves: Seconds, gaps: Sequence[int]) -> RouteSchedule:
    if leaves <= earliest.departures[0]:
        return earliest
    later = RouteSchedule(earliest.problem, earliest.index, break_gaps=gaps, leaves=leaves)
    for step, times in zip(earliest.steps, earliest.times, strict=True):
        later.append(step, times.start if step.action is Action.LOAD else 0)
    return later
