"""A route's breaks as its driver meets them: each is told with the last visit before it begins."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Action, Stop
from mdar_gui.presentation.visits import Visit, break_text, leg_lines


class TimedBreak(NamedTuple):
    """`is_first` says that it comes before all parcels of its visit."""

    stop: Stop
    where: str
    is_first: bool = False

    @property
    def title(self) -> str:
        return break_text(self.stop)

    @property
    def sentence(self) -> str:
        """`30 min break 11:30–12:00, by the road after 4 min of driving.`"""
        hours = f"{clock_text(self.stop.start)}–{clock_text(self.stop.depart)}"
        return f"{self.title} {hours}, {self.where}."


def breaks_by_visit(visits: Sequence[Visit]) -> list[list[TimedBreak]]:
    """For each visit of a route, the breaks there and on the drive from there."""
    found = [list(_breaks_at(visit)) for visit in visits]
    for own, (_, visit) in zip(found, pairwise(visits), strict=False):
        for stop in visit.road_breaks:
            driven = duration_text(round(visit.share_driven(stop.arrive) * visit.driving))
            own.append(TimedBreak(stop, f"by the road after {driven} of driving"))
    return found


def position_on_road(before: Visit, visit: Visit, stop: Stop) -> Position:
    """Where a break between two visits falls, if the truck keeps an even speed."""
    (line,) = leg_lines([before, visit])
    steps = np.diff(line, axis=0) * (1, math.cos(math.radians(visit.position.lat)))
    along = np.concatenate([[0], np.hypot(*steps.T).cumsum()])
    reached = visit.share_driven(stop.arrive) * along[-1]
    return Position(*(float(np.interp(reached, along, degrees)) for degrees in line.T))


def _breaks_at(visit: Visit) -> Iterator[TimedBreak]:
    for at, stop in enumerate(visit.stops):
        if stop.action is Action.BREAK:
            done, to_do = (
                any(other.parcel is not None for other in part)
                for part in (visit.stops[:at], visit.stops[at:])
            )
            if to_do:
                where = f"here, {'between' if done else 'before'} the parcels"
            else:
                where = "here, before finishing" if visit.is_end else "here, before driving on"
            yield TimedBreak(stop, where, to_do and not done)
