"""The paper's two examples: the star of section 2 and the high-girth graph of section 2.3."""

import math
from dataclasses import replace
from itertools import permutations, product

import networkx as nx
import numpy as np
import pytest

from mdar_gui.model.problem import HandoverRules
from mdar_gui.solver.bounds.lower import lower_bounds
from mdar_gui.solver.common.options import Method
from tests.solver.paper.instances import METHODS, day, planned, space_of


def star(leaves):
    trips = permutations(range(1, leaves + 1), 2)
    return day(space_of(nx.star_graph(leaves)), [0] * leaves, trips)


def projective_plane(order):
    """Points against lines: regular, of degree `order` + 1 and girth 6."""
    points = [p for p in product(range(order), repeat=3) if next(filter(None, p), 0) == 1]
    on_line = np.argwhere(np.dot(points, np.transpose(points)) % order == 0)
    return nx.convert_node_labels_to_integers(
        nx.Graph((on_line + np.array([0, len(points)])).tolist())
    )


@pytest.mark.parametrize("leaves", [3, 4, 9, 16])
@pytest.mark.parametrize("method", [Method.SPANNER, Method.SPARSE_COVER])
def test_the_star_takes_four_with_hand_overs_which_is_the_best_possible(method, leaves):
    assert planned(star(leaves), method).makespan == 4 == max(lower_bounds(star(leaves)).values())


@pytest.mark.parametrize("method", METHODS)
def test_the_star_takes_twice_the_root_of_its_size_without_hand_overs(method):
    plan = planned(replace(star(16), handover=HandoverRules()), method)
    assert plan.handovers == 0
    assert plan.makespan >= 2 * math.sqrt(16)


def test_on_a_graph_of_high_girth_every_plan_is_far_above_the_papers_bounds():
    graph = projective_plane(5)
    girth, depots = nx.girth(graph), len(graph)
    # In under g - 1 a truck drives out and back along at most (g - 2) / 2 edges: too few.
    assert (girth, depots * (girth - 2) // 2 < graph.number_of_edges()) == (6, True)
    problem = day(space_of(graph), range(depots), graph.edges)
    bounds = lower_bounds(problem)
    assert (bounds["longest_ride"], bounds["tree_cover"], bounds["forest"]) == (1, 0, 0)
    makespans = {method: planned(problem, method).makespan for method in METHODS}
    assert min(makespans.values()) >= girth - 1
    assert makespans[Method.SPANNER] <= 8 * (math.ceil(math.log2(depots)) + 1)
