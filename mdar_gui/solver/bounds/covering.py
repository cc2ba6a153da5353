"""Bounds from linking every stop to a depot: the forest and the tree cover of section 1.3."""

import numpy as np

from mdar_gui.solver.bounds.day import Day
from mdar_gui.solver.bounds.workload import time_to_share
from mdar_gui.solver.paper.spanning_tree import Tree, rooted_tree
from mdar_gui.solver.paper.tree_cover import Forest

_MOST_CELLS = 10**8  # For one search from each depot.


def least_forest(day: Day) -> Tree:
    """The minimum tree of the stops by the quicker direction, with depots and waypoints as root.

    The routes link every stop to that root leg by leg, so it needs no triangle inequality.
    """
    roots = np.union1d(day.starts, day.waypoints)
    forwards = day.legs.among(day.stops)
    backwards = forwards.backwards()
    return rooted_tree(
        day.legs.nearest(roots, np.zeros(len(roots)), day.stops),
        lambda stop: np.minimum(forwards.leaving(stop), backwards.leaving(stop)),
        day.pace,
    )


def forest_bound(day: Day, tree: Tree) -> float:
    """The paper's forest over q, with service."""
    return time_to_share(float(tree.length.sum() + day.services.sum()), day.delays)


def refuted_guess(day: Day, tree: Tree) -> float:
    """One more than a guess that the rooted min-max tree cover refutes."""
    depots, depot_of_truck = np.unique(day.starts, return_inverse=True)
    if day.legs.closed or len(depots) * len(day.legs.rows) ** 2 <= _MOST_CELLS:
        reach = np.array([day.legs.quickest_from(depot)[day.stops] for depot in depots])
        reach = reach[depot_of_truck]
    else:
        nearest = day.legs.quickest_from(depots)[day.stops]
        reach = np.broadcast_to(nearest, (len(day.starts), len(nearest)))
    forest = Forest(tree, reach, day.visits.ravel(), day.services.ravel(), day.pace)
    return forest.smallest_cover().guess
