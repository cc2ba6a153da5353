"""Held and Karp's bound on the shortest closed walk through all nodes, for directed times.

Charge a price u for leaving each node and v for entering it. A tour pays every price once, and is
a spanning tree plus one leg into the root. So the cheapest such tree and leg, less all prices, is
a bound, whatever the prices. They are raised where that tree has too many legs and lowered where
it has too few, on a graph of near neighbours; the bound itself is then taken on all legs.

A walk may pass a node twice, to cut a corner where the triangle inequality fails. Before a bound
is taken, prices are therefore lowered until u(b) ≤ u(a) + d(a, b) and v(a) ≤ v(b) + d(a, b). Then
no leg of a detour is dearer than the whole detour, so the cheapest tree is the same on the direct
legs as on the quickest ways, on which a shortest walk is a tour.
"""

import time
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from mdar_gui.solver.bounds.closed_walk import Walk
from mdar_gui.solver.bounds.legs import settled
from mdar_gui.solver.paper.metric import Indices, Numbers
from mdar_gui.solver.paper.spanning_tree import ROOT, Tree, spanning_tree

_NEIGHBOURS = 7
# Steps, and the first and last step size as a share of the legs near a node.
_ROUNDS = ((60, 1.5, 0.1), (80, 0.5, 0.04), (140, 0.2, 0.005))
_HURRIED_ROUNDS = ((100, 0.6, 0.03), _ROUNDS[-1])
_MOMENTUM = 0.7


def walk_bounds(walk: Walk, forest: Tree, deadline: float | None = None) -> Iterator[float]:
    """Bounds on the walk's length, one for each round. `forest` spans the stops from the root.

    The rounds are shortened so as to end by `deadline`.
    """
    began = time.monotonic()
    graph = _NearGraph(walk, forest)
    proving = 2.5 * (time.monotonic() - began)  # Both take a few looks at every leg.
    hurried = deadline is not None and deadline - began < 5 * proving
    prices = np.zeros((2, len(walk.to_root)))
    for steps, first_size, last_size in _HURRIED_ROUNDS if hurried else _ROUNDS:
        sizes = np.geomspace(first_size, last_size, min(steps, 8 * len(walk.to_root)))
        prices = graph.ascend(prices, sizes, deadline and deadline - proving)
        bound, partners = _proven(walk, prices)
        yield bound
        graph.add(np.arange(len(partners)).repeat(partners.shape[1]), partners.ravel())


def _proven(walk: Walk, prices: Numbers) -> tuple[float, Indices]:
    """The bound on all legs, and for each node the partners that these prices make cheap."""
    back, pace = walk.backwards(), walk.legs.pace
    exact = np.round(prices * 64) / 64  # Sums of these have no rounding errors.
    leave, enter = settled(exact[0], walk.leaving, pace), settled(exact[1], back.leaving, pace)
    cheapest = {}

    def cheaper_direction(node: int) -> Numbers:
        outward = walk.leaving(node) + enter + leave[node]
        costs: Numbers = np.minimum(outward, back.leaving(node) + leave + enter[node])
        cheapest[node] = _least(costs)
        return costs

    tree = spanning_tree(len(leave), cheaper_direction, pace)
    closing = (walk.to_root + leave)[:-1].min() + enter[-1]
    bound = float(tree.length.sum() + closing - leave.sum() - enter.sum())
    return bound, np.column_stack(
        [[cheapest[node] for node in sorted(cheapest)], np.maximum(tree.parent, 0)]
    )


def _least(costs: Numbers) -> Indices:
    count = min(_NEIGHBOURS + 1, len(costs))  # One of them may be the node itself.
    # Several times quicker than `argpartition`.
    low: Indices = (costs <= np.partition(costs, count - 1)[count - 1]).nonzero()[0]
    return low if len(low) == count else low[costs[low].argsort(kind="stable")[:count]]


class _NearGraph:
    """Pairs of nodes that a cheap tree is likely to use, each with its two legs."""

    def __init__(self, walk: Walk, forest: Tree) -> None:
        self._walk = walk
        self._count = count = len(walk.to_root)
        self._keys: Indices = np.empty(0, dtype=np.intp)
        nodes, back, nearest = np.arange(count), walk.backwards(), []
        for node in range(count):
            walk.legs.pace.check()
            nearest.append(_least(np.minimum(walk.leaving(node), back.leaving(node))))
        near = np.array(nearest)
        reach = np.minimum(walk.pairs(nodes[:, None], near), back.pairs(nodes[:, None], near))
        self._scale = (reach.mean(axis=1) + reach.mean()) / 2
        # With a tour among the pairs, prices cannot run away.
        tour = np.array([count - 1, *forest.preorder()])
        parents = np.where(forest.parent == ROOT, count - 1, forest.parent)
        self.add(
            np.concatenate([nodes.repeat(near.shape[1]), nodes[:-1], tour]),
            np.concatenate([near.ravel(), parents, np.roll(tour, 1)]),
        )

    def add(self, firsts: Indices, seconds: Indices) -> None:
        keys = np.minimum(firsts, seconds) * self._count + np.maximum(firsts, seconds)
        self._keys = np.union1d(self._keys, keys[firsts != seconds])
        self._low, self._high = np.divmod(self._keys, self._count)
        self._up = self._walk.pairs(self._low, self._high)
        self._down = self._walk.pairs(self._high, self._low)
        self._rows = np.searchsorted(self._low, np.arange(self._count + 1)).astype(np.int32)

    def ascend(self, prices: Numbers, sizes: Numbers, deadline: float | None) -> Numbers:
        """The best prices met in a subgradient ascent. Steps are skipped to end by `deadline`."""
        best, best_value = prices, -np.inf
        heading = np.zeros_like(prices)
        began, step = time.monotonic(), 0
        while step < len(sizes):
            self._walk.legs.pace.check()
            value, surplus = self._cheapest_tree(prices)
            if value > best_value:
                best, best_value = prices, value
            if not surplus.any():
                break
            heading = _MOMENTUM * heading + (1 - _MOMENTUM) * surplus
            prices = prices + sizes[step] * self._scale * heading
            step += 1
            if deadline is not None:
                spent = (time.monotonic() - began) / max(deadline - began, 1e-9)
                step = max(step, int(spent * len(sizes)))
        return best

    def _cheapest_tree(self, prices: Numbers) -> tuple[float, Numbers]:
        """The bound on this graph, and how often too many each node is left and entered."""
        (leave, enter), count = prices, self._count
        up = self._up + leave[self._low] + enter[self._high]
        down = self._down + leave[self._high] + enter[self._low]
        costs = np.minimum(up, down)
        weights = costs - costs.min() + 1  # SciPy takes a weight of 0 for no edge.
        graph = csr_array((weights, self._high.astype(np.int32), self._rows.copy()), (count, count))
        tree = minimum_spanning_tree(graph, overwrite=True)
        lows = np.arange(count).repeat(np.diff(tree.indptr))
        used = np.searchsorted(self._keys, lows * count + tree.indices)
        closing = (self._walk.to_root + leave)[:-1] + enter[-1]
        upward = up[used] <= down[used]
        tails = np.append(np.where(upward, lows, tree.indices), closing.argmin())
        heads = np.append(np.where(upward, tree.indices, lows), count - 1)
        degrees = np.array([np.bincount(ends, minlength=count) for ends in (tails, heads)])
        return float(costs[used].sum() + closing.min() - prices.sum()), degrees - 1.0
