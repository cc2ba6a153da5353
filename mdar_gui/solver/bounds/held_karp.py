"""Held and Karp's bound on the fleet's driving, taken as one directed closed walk.

Each working truck drives from its depot to some stop, and from some stop home. The least that
these two legs can take counts as idle time. What is left of all the routes joins into one closed
walk through every stop, at a root that stands for every depot and waypoint.

Charge a penalty (a Lagrange multiplier) u for leaving each node and v for entering it. A tour pays
each once, and is a 1-tree: a spanning tree plus one leg into the root. So the cheapest 1-tree, less
all penalties, is a bound. A subgradient ascent on a graph of near neighbours picks the penalties;
the bound itself is then taken on all legs.

A walk may pass a node twice, to cut a corner where the triangle inequality fails. Before a bound
is taken, penalties are therefore lowered until u(b) ≤ u(a) + d(a, b) and v(a) ≤ v(b) + d(a, b).
Then no leg of a detour is dearer than the whole detour, so the cheapest tree is the same on the
direct legs as on the quickest ways, on which a shortest walk is a tour.
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from mdar_gui.solver.bounds.legs import Legs, dijkstra
from mdar_gui.solver.bounds.network import Network
from mdar_gui.solver.paper.metric import Floats, Indices
from mdar_gui.solver.paper.spanning_tree import ROOT, Tree, spanning_tree

_NEIGHBOURS = 7
# Steps, and the first and last step size as a share of the legs near a node.
_ROUNDS = ((60, 1.5, 0.1), (80, 0.5, 0.04), (140, 0.2, 0.005))
_SHORT_ROUNDS = ((100, 0.6, 0.03), _ROUNDS[-1])
_MOMENTUM = 0.7


class Walk(NamedTuple):
    """Legs between the stops and the root, which is the last node."""

    legs: Legs
    from_root: Floats
    to_root: Floats

    def backwards(self) -> "Walk":
        """Every leg reversed."""
        return Walk(self.legs.backwards(), self.to_root, self.from_root)

    def leaving(self, node: int) -> Floats:
        """The legs from one node to all, each direct or by way of the root."""
        times: Floats = self.from_root + self.to_root[node]
        if node < len(self.legs.rows):
            np.minimum(times[:-1], self.legs.leaving(node), out=times[:-1])
        return times

    def pairs(self, tails: Indices, heads: Indices) -> Floats:
        """Legs element by element."""
        root = len(self.legs.rows)
        direct = self.legs.pairs(tails % root, heads % root)
        direct[(tails == root) | (heads == root)] = np.inf
        return np.asarray(np.minimum(direct, self.to_root[tails] + self.from_root[heads]))


def fleet_walk(network: Network) -> tuple[Walk, Floats]:
    """The walk, and for each truck the time that it cannot spend on the walk or at stops."""
    leads, from_root = _depot_legs(network, network.legs, network.starts)
    tails, to_root = _depot_legs(network, network.legs.backwards(), network.ends)
    walk = Walk(network.legs.among(network.stops), np.append(from_root, 0), np.append(to_root, 0))
    return walk, network.delays + leads + tails


def _depot_legs(network: Network, legs: Legs, depots: Indices) -> tuple[Floats, Floats]:
    """Each truck's least time to any stop, and the least that reaching each stop takes on top."""
    outside = np.union1d(depots, network.waypoints)
    between, at = legs.among(outside), np.searchsorted(outside, depots)
    last_leg = legs.backwards().nearest(network.stops, np.zeros(len(network.stops)), outside)
    leads = between.backwards().propagate(last_leg)[at]
    credit = np.zeros(len(outside))
    credit[at] = -leads
    return leads, legs.nearest(outside, between.propagate(credit), network.stops)


def walk_bounds(walk: Walk, forest: Tree, until: float | None = None) -> Iterator[float]:
    """Bounds on the walk's length, one for each round. `forest` spans the stops from the root.

    The rounds are shortened so as to end by `until`.
    """
    began = time.monotonic()
    graph = _NearGraph(walk, forest)
    evaluation_time = 2.5 * (time.monotonic() - began)  # Both take a few looks at every leg.
    short_of_time = until is not None and until - began < 5 * evaluation_time
    penalties = np.zeros((2, len(walk.to_root)))
    for steps, first_size, last_size in _SHORT_ROUNDS if short_of_time else _ROUNDS:
        sizes = np.geomspace(first_size, last_size, min(steps, 8 * len(walk.to_root)))
        penalties = graph.ascend(penalties, sizes, until and until - evaluation_time)
        bound, partners = _bound_on_all_legs(walk, penalties)
        yield bound
        graph.add(np.arange(len(partners)).repeat(partners.shape[1]), partners.ravel())


def _bound_on_all_legs(walk: Walk, penalties: Floats) -> tuple[float, Indices]:
    """The bound on all legs, and for each node the partners that these penalties make cheap."""
    back, deadline = walk.backwards(), walk.legs.deadline
    exact = np.round(penalties * 64) / 64  # Sums of these have no rounding errors.
    leave = dijkstra(exact[0], walk.leaving, deadline)
    enter = dijkstra(exact[1], back.leaving, deadline)
    cheapest = {}

    def cheaper_direction(node: int) -> Floats:
        outward = walk.leaving(node) + enter + leave[node]
        costs: Floats = np.minimum(outward, back.leaving(node) + leave + enter[node])
        cheapest[node] = _least(costs)
        return costs

    tree = spanning_tree(len(leave), cheaper_direction, deadline)
    closing = (walk.to_root + leave)[:-1].min() + enter[-1]
    bound = float(tree.length.sum() + closing - leave.sum() - enter.sum())
    partners = [cheapest[node] for node in sorted(cheapest)]
    return bound, np.column_stack([partners, np.maximum(tree.parent, 0)])


def _least(costs: Floats) -> Indices:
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
            walk.legs.deadline.check()
            nearest.append(_least(np.minimum(walk.leaving(node), back.leaving(node))))
        near = np.array(nearest)
        reach = np.minimum(walk.pairs(nodes[:, None], near), back.pairs(nodes[:, None], near))
        self._scale = (reach.mean(axis=1) + reach.mean()) / 2
        # With a tour among the pairs, penalties cannot run away.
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

    def ascend(self, penalties: Floats, sizes: Floats, until: float | None) -> Floats:
        """The best penalties met in a subgradient ascent. Steps are skipped to end by `until`."""
        best, best_value = penalties, -np.inf
        direction = np.zeros_like(penalties)
        began, step = time.monotonic(), 0
        while step < len(sizes):
            self._walk.legs.deadline.check()
            value, subgradient = self._one_tree(penalties)
            if value > best_value:
                best, best_value = penalties, value
            if not subgradient.any():
                break
            direction = _MOMENTUM * direction + (1 - _MOMENTUM) * subgradient
            penalties = penalties + sizes[step] * self._scale * direction
            step += 1
            if until is not None:
                spent = (time.monotonic() - began) / max(until - began, 1e-9)
                step = max(step, int(spent * len(sizes)))
        return best

    def _one_tree(self, penalties: Floats) -> tuple[float, Floats]:
        """The bound on this graph, and how often too many each node is left and entered."""
        (leave, enter), count = penalties, self._count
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
        return float(costs[used].sum() + closing.min() - penalties.sum()), degrees - 1.0
