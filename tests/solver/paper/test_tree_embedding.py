import math

import networkx as nx
import numpy as np

from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.tree_embedding import embed
from tests.solver.paper.instances import random_spaces, space_of, tree_distance


def tree_distances(times, rng):
    places = np.arange(len(times))
    firsts, seconds = np.indices(times.shape).reshape(2, -1)
    return tree_distance(embed(Metric(times), places, rng), firsts, seconds).reshape(times.shape)


def test_the_tree_never_shortens_a_distance():
    for rng, (_, times) in random_spaces(15, 40):
        stretched = tree_distances(times, rng)
        assert (stretched >= times).all()
        assert not stretched.diagonal().any()


def test_clusters_nest_and_halve_in_diameter():
    for rng, (_, times) in random_spaces(6, 40):
        clusters, radii = embed(Metric(times), np.arange(len(times)), rng)
        together = clusters[:, :, None] == clusters[:, None, :]
        assert together[0].all()
        assert (together[1:] <= together[:-1]).all()
        assert np.allclose(radii[1:], radii[:-1] / 2)
        assert ((times * together).max(axis=(1, 2)) <= 2 * radii).all()
        assert len(radii) <= math.log2(times.max()) + 3


def test_the_mean_stretch_is_logarithmic_though_each_tree_cuts_a_ring_somewhere():
    times, rng = space_of(nx.cycle_graph(128)).times, np.random.default_rng(0)
    nodes = np.arange(128)
    draws = np.array(
        [
            tree_distance(embed(Metric(times), nodes, rng), nodes, np.roll(nodes, 1))
            for _ in range(150)
        ]
    )
    limit = 16 / math.log(2) * (1 / (nodes + 1)).sum()
    assert draws.mean(axis=0).max() <= limit < draws.max(axis=1).min()
