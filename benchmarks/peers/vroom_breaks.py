"""A break as a job at a place of its own.

VROOM places a break by a rule of thumb, so it finds many sound routes late. The job stands where
the route has its break. It only guides VROOM: the routes that come back are timed afresh.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds
from mdar_gui.model.route_schedule import RouteSchedule


class Anchor(NamedTuple):
    """In the route's `gap`, `driven` past one place and with `left` to go to another."""

    gap: int
    past: int
    driven: Seconds
    left: Seconds
    ahead: int

    def write(self, matrix: NDArray[np.uint32], place: int) -> None:
        """Make this the matrix's `place`."""
        matrix[:, place] = matrix[:, self.past] + self.driven
        matrix[place] = matrix[self.ahead] + self.left
        matrix[place, place] = 0


def anchor_of(route: RouteSchedule) -> Anchor:
    """At home, if the truck is back before it owes the break."""
    places = [*route.places, route.truck.end]
    gap, _, left = route.breaks[0] if route.breaks else (len(route.steps), None, 0)
    past, ahead = places[gap : gap + 2]
    driven = route.travel(past, ahead) - left
    if driven and left:
        return Anchor(gap, past, driven, left, ahead)
    stop = past if left else ahead
    return Anchor(gap, stop, 0, 0, stop)
