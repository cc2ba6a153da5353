"""A random hierarchically well-separated tree (Fakcharoenphol, Rao and Talwar), for section 3.1.

Shuffle the places and draw a radius. At each level, halve the radius and send every place to the
first place in the shuffled order that is within it; places that have agreed so far form a cluster.

Guarantee: no distance shrinks, and each grows by O(log n) in expectation. There are O(log Δ)
levels for a longest distance of Δ seconds. Time: O(n² log Δ).
"""

import math
from typing import NamedTuple

import numpy as np

from mdar_gui.solver.paper.metric import Floats, Indices, Metric, Places, row_chunks


class Embedding(NamedTuple):
    """`clusters[level, i]` names the cluster of the i-th place; no two levels share a name.

    Level 0 is one cluster of everything. A cluster's edges to its children are as long as its
    diameter can be, twice `radii[level]`.
    """

    clusters: Indices
    radii: Floats

    def common_level(self, firsts: Indices, seconds: Indices) -> Indices:
        """The level of each pair's nearest common ancestor."""
        return np.asarray((self.clusters[:, firsts] == self.clusters[:, seconds]).sum(axis=0) - 1)

    def common_ancestor(self, firsts: Indices, seconds: Indices) -> Indices:
        """The smallest cluster that holds both of each pair."""
        return self.clusters[self.common_level(firsts, seconds), firsts]


def embed(metric: Metric, places: Places, rng: np.random.Generator) -> Embedding:
    """Embed distinct `places`. Those no time apart share a leaf."""
    stops = np.asarray(places, dtype=np.intp)
    shuffled = rng.permutation(stops)
    farthest = max(float(metric.pairs(shuffled[0], stops).max()), 1)
    # From a radius that reaches everything down to one below a second.
    exponents = np.arange(math.ceil(math.log2(farthest)), -2, -1)
    radii = 2.0 ** (rng.random() + exponents)
    centres = np.empty((len(radii), len(stops)), dtype=np.intp)
    for chunk in row_chunks(len(stops), len(stops)):
        distances = metric.table(stops[chunk], shuffled)
        for level, radius in enumerate(radii):
            centres[level, chunk] = (distances <= radius).argmax(axis=1)
    clusters = np.zeros_like(centres)
    for level in range(1, len(radii)):
        paths = clusters[level - 1] * len(stops) + centres[level]
        clusters[level] = np.unique(paths, return_inverse=True)[1] + clusters[level - 1].max() + 1
    return Embedding(clusters, radii)
