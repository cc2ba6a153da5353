"""Match pieces to nearby trucks, two to a truck (steps 5 and 6 of `Partial`)."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from mdar_gui.solver.paper.metric import Indices, Numbers


def contracting_set(near: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The paper's S, for a table that says which piece (row) is near which truck (column).

    S is the largest set that maximises |S| - 2|Γ(S)|: the source's side of one minimum cut.
    Guarantee: |Γ(S)| ≤ |S|/2, and any other pieces T have more than |T|/2 trucks outside Γ(S),
    which is all that the proof asks of a maximal set. Time: one maximum flow.
    """
    pieces, trucks = near.shape
    source, sink = pieces + trucks, pieces + trucks + 1
    room = np.zeros((sink + 1, sink + 1), dtype=np.int32)
    room[source, :pieces] = 1
    room[:pieces, pieces:source] = 2 * near  # More than can flow, so never part of the cut.
    room[pieces:source, sink] = 2
    network = csr_array(room)
    residual = (network - maximum_flow(network, source, sink).flow) > 0
    reaches_sink = breadth_first_order(residual.T, sink, return_predecessors=False)
    return ~np.isin(np.arange(pieces), reaches_sink)


def two_matching(near: NDArray[np.bool_], costs: Numbers) -> Indices:
    """A near truck for each piece, at most two pieces to a truck. Hall's condition must hold.

    Of all such matchings, this one gives the fewest trucks a second piece, and then costs least.
    """
    first = np.where(near, costs, np.inf)
    _, slots = linear_sum_assignment(np.hstack([first, first + costs.sum() + 1]))
    return np.asarray(slots % near.shape[1])
