"""The rooted min-max tree cover, or nurse station location, that section 2.1 starts from.

Source: Even, Garg, Könemann, Ravi and Sinha, as cited by the paper. For a guess B:

1. Take the minimum spanning tree with all depots contracted, and refute B if an edge is longer.
2. Cut it into pieces of weight B to 2B, and a leftover lighter than B at each depot.
3. Match the pieces to trucks within B of them, and refute B if that is impossible.

Guarantee: each truck's tree (a leftover, a link and a piece) weighs under 4B, and a refuted B is
below the optimum. Time: O(n²) for the tree, then O(nq + q³) for each of O(log B) guesses.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Floats, Indices
from mdar_gui.solver.paper.spanning_tree import ROOT, Tree


class Cover(NamedTuple):
    """For each truck, its nodes in the order of a walk around its tree, and that tree's weight."""

    guess: int
    walks: list[list[int]]
    weights: list[float]


class Forest:
    """A minimum forest from the depots, to be shared out among their trucks.

    `tree` spans the places from the contracted depots, and `reach[truck, place]` is the length of
    a link. The nodes are the places, then the tasks, then one root per truck. A task (a pickup or
    delivery) hangs from its place by an edge as long as its service, so service is shared out too.
    """

    def __init__(
        self, tree: Tree, reach: Floats, task_places: Indices, services: Floats, deadline: Deadline
    ) -> None:
        self._deadline = deadline
        self._reach = reach
        self.first_task = len(tree.parent)
        self._first_root = self.first_task + len(task_places)
        self._place = np.concatenate([np.arange(self.first_task), task_places])
        parent = np.where(tree.parent == ROOT, self._first_root + reach.argmin(axis=0), tree.parent)
        whole = Tree(
            np.concatenate([parent, task_places, np.full(len(reach), ROOT)]),
            np.concatenate([tree.length, services, np.zeros(len(reach))]),
        )
        self._parent: list[int] = whole.parent.tolist()
        self._length: list[float] = whole.length.tolist()
        self._order = [node for node in whole.preorder() if node < self._first_root]

    def smallest_cover(self) -> Cover:
        """The cover at a guess B such that B - 1 is refuted: within 4 of the optimum."""
        guess = int(max(*self._length, self._reach.min(axis=0).max()))
        refuted = guess - 1
        while (best := self.cover(guess)) is None:
            refuted, guess = guess, 2 * guess + 1
        while best.guess - refuted > 1:
            guess = (refuted + best.guess) // 2
            if found := self.cover(guess):
                best = found
            else:
                refuted = guess
        return best

    def cover(self, guess: int) -> Cover | None:
        """Trees lighter than 4 × `guess`, or None if no trees as light as `guess` exist."""
        self._deadline.check()
        trucks = len(self._reach)
        if max(self._length) > guess:
            return None
        parts, weights = self._cut(max(guess, 1))
        pieces = parts[trucks:]
        if len(pieces) > trucks:
            return None
        links = np.array([self._reach[:, self._place[piece]].min(axis=1) for piece in pieces])
        links = links.reshape(len(pieces), trucks)
        # Of all matchings, one that keeps heavy trees light.
        costs = (links + np.array(weights[trucks:])[:, None] + weights[:trucks]) ** 2
        try:
            matched = linear_sum_assignment(np.where(links <= guess, costs, np.inf))
        except ValueError:
            return None
        for piece, truck in zip(*matched, strict=True):
            nodes = pieces[piece]
            entry = int(self._reach[truck, self._place[nodes]].argmin())
            parts[truck] += nodes[entry:] + nodes[:entry]
            weights[truck] += links[piece, truck] + weights[trucks + piece]
        return Cover(guess, parts[:trucks], weights[:trucks])

    def _cut(self, guess: int) -> tuple[list[list[int]], list[float]]:
        """The nodes and weight of each truck's leftover, then of each piece.

        A node belongs to the part that holds the edge to its parent.
        """
        trucks = len(self._reach)
        part_of = {self._first_root + truck: truck for truck in range(trucks)}
        hanging = [0.0] * len(self._parent)
        uncut: dict[int, list[int]] = {}
        weights: list[float] = []
        for node in reversed(self._order):
            parent, branch = self._parent[node], hanging[node] + self._length[node]
            if branch >= guess:
                part_of[node] = trucks + len(weights)
                weights.append(branch)
                continue
            uncut.setdefault(parent, []).append(node)
            hanging[parent] += branch
            if hanging[parent] >= guess:
                part_of.update(dict.fromkeys(uncut.pop(parent), trucks + len(weights)))
                weights.append(hanging[parent])
                hanging[parent] = 0
        parts: list[list[int]] = [[] for _ in range(trucks + len(weights))]
        for node in self._order:
            parts[part_of.setdefault(node, part_of[self._parent[node]])].append(node)
        return parts, hanging[self._first_root :] + weights
