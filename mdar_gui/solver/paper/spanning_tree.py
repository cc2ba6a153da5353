"""Minimum spanning trees of complete graphs, by Prim's algorithm, in O(n²) time and O(n) space.

networkx and SciPy want the graph's n² edges in memory, which a day of 10,000 places cannot spare.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Floats, Indices

ROOT = -1


class Tree(NamedTuple):
    """Each node's parent (or `ROOT`) and the length of the edge to it."""

    parent: Indices
    length: Floats

    def preorder(self) -> list[int]:
        """The nodes in the order in which a walk around the tree first meets them."""
        children: list[list[int]] = [[] for _ in range(len(self.parent) + 1)]
        for node, parent in enumerate(self.parent.tolist()):
            children[parent].append(node)
        order, stack = [], children[ROOT]
        while stack:
            order.append(node := stack.pop())
            stack += children[node]
        return order


def rooted_tree(
    to_root: Floats, distances_from: Callable[[int], Floats], deadline: Deadline
) -> Tree:
    """The minimum tree on the nodes and one root, which may stand for many depots at once."""
    count = len(to_root)
    tree = Tree(np.full(count, ROOT, dtype=np.intp), np.zeros(count))
    nearest = to_root.astype(np.float64)
    outside = np.ones(count, dtype=np.bool_)
    for _ in range(count):
        deadline.check()
        node = int(nearest.argmin())
        tree.length[node] = nearest[node]
        nearest[node], outside[node] = np.inf, False
        distances = distances_from(node)
        closer = ((distances < nearest) & outside).nonzero()[0]
        nearest[closer] = distances[closer]
        tree.parent[closer] = node
    return tree


def spanning_tree(count: int, distances_from: Callable[[int], Floats], deadline: Deadline) -> Tree:
    """The minimum tree on `count` nodes, hanging from node 0."""
    to_root = np.full(count, np.inf)
    to_root[0] = 0
    return rooted_tree(to_root, distances_from, deadline)
