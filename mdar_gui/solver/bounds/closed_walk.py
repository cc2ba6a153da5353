"""The whole fleet's driving as one closed walk through every stop.

Each working truck drives from its depot to some stop, and from some stop home. The least that
these two legs can take is set aside as idle time. What is left of all the routes joins into one
closed walk, at a root that stands for every depot and waypoint.
"""

from typing import NamedTuple

import numpy as np

from mdar_gui.solver.bounds.day import Day
from mdar_gui.solver.bounds.legs import Legs
from mdar_gui.solver.paper.metric import Indices, Numbers


class Walk(NamedTuple):
    """Legs between the stops and the root, which is the last node."""

    legs: Legs
    from_root: Numbers
    to_root: Numbers

    def backwards(self) -> "Walk":
        """Every leg reversed."""
        return Walk(self.legs.backwards(), self.to_root, self.from_root)

    def leaving(self, node: int) -> Numbers:
        """The legs from one node to all, each direct or by way of the root."""
        times: Numbers = self.from_root + self.to_root[node]
        if node < len(self.legs.rows):
            np.minimum(times[:-1], self.legs.leaving(node), out=times[:-1])
        return times

    def pairs(self, tails: Indices, heads: Indices) -> Numbers:
        """Legs element by element."""
        root = len(self.legs.rows)
        direct = self.legs.pairs(tails % root, heads % root)
        direct[(tails == root) | (heads == root)] = np.inf
        return np.asarray(np.minimum(direct, self.to_root[tails] + self.from_root[heads]))


def fleet_walk(day: Day) -> tuple[Walk, Numbers]:
    """The walk, and for each truck the time that it cannot spend on the walk or at stops."""
    leads, from_root = _set_aside(day, day.legs, day.starts)
    tails, to_root = _set_aside(day, day.legs.backwards(), day.ends)
    walk = Walk(day.legs.among(day.stops), np.append(from_root, 0), np.append(to_root, 0))
    return walk, day.delays + leads + tails


def _set_aside(day: Day, legs: Legs, depots: Indices) -> tuple[Numbers, Numbers]:
    """Each truck's least time to any stop, and the least that reaching each stop takes on top."""
    outside = np.union1d(depots, day.waypoints)
    between, at = legs.among(outside), np.searchsorted(outside, depots)
    last_leg = legs.backwards().nearest(day.stops, np.zeros(len(day.stops)), outside)
    leads = between.backwards().spread(last_leg)[at]
    credit = np.zeros(len(outside))
    credit[at] = -leads
    return leads, legs.nearest(outside, between.spread(credit), day.stops)
