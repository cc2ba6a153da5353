"""Bounds from linking every stop to a depot: the forest and the tree cover of section 1.3."""

import numpy as np

from mdar_gui.solver.bounds.network import Network
from mdar_gui.solver.paper.spanning_tree import Tree, rooted_tree
from mdar_gui.solver.paper.tree_cover import Forest

_MOST_CELLS = 10**8  # For one search from each depot.


def least_forest(network: Network) -> Tree:
    """The minimum tree of the stops by the quicker direction, with depots and waypoints as root.

    The routes link every stop to that root leg by leg, so it needs no triangle inequality.
    """
    roots = np.union1d(network.starts, network.waypoints)
    forwards = network.legs.among(network.stops)
    backwards = forwards.backwards()
    return rooted_tree(
        network.legs.nearest(roots, np.zeros(len(roots)), network.stops),
        lambda stop: np.minimum(forwards.leaving(stop), backwards.leaving(stop)),
        network.deadline,
    )


def forest_bound(network: Network, tree: Tree) -> float:
    """The paper's forest over q, with service."""
    return network.shifts.makespan_for(float(tree.length.sum()) + network.work_at_stops)


def refuted_guess(network: Network, tree: Tree) -> float:
    """One more than a guess that the rooted min-max tree cover refutes."""
    depots, depot_of_truck = np.unique(network.starts, return_inverse=True)
    if network.legs.closed or len(depots) * len(network.legs.rows) ** 2 <= _MOST_CELLS:
        reach = np.array([network.legs.quickest_from(depot)[network.stops] for depot in depots])
        reach = reach[depot_of_truck]
    else:
        nearest = network.legs.quickest_from(depots)[network.stops]
        reach = np.broadcast_to(nearest, (len(network.starts), len(nearest)))
    forest = Forest(tree, reach, network.visits.ravel(), network.services.ravel(), network.deadline)
    return forest.smallest_cover().guess
