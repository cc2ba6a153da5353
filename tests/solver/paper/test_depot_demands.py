from dataclasses import replace

import networkx as nx

from mdar_gui.model.problem import HandoverRules
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.deadline import NO_DEADLINE
from mdar_gui.solver.paper.depot_demands import Reduction
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.schedule import to_routes
from mdar_gui.solver.paper.spanner import spanner_exchange
from mdar_gui.solver.paper.subproblems import subproblems
from tests.solver.exact import optimum
from tests.solver.paper.instances import (
    day,
    handover_places,
    planned,
    random_day,
    random_spaces,
    simulate,
    space_of,
)


def reduced(problem):
    """The guess, the whole schedule, and the day between depots with its own schedule."""
    metric, between, exchange = Metric(problem.durations), list(problem.parcels), []

    def recorded(demands):
        for index, source, target, _, _ in demands:
            parcel = between[index]
            pickup, delivery = (
                replace(parcel.pickup, place=source),
                replace(parcel.delivery, place=target),
            )
            between[index] = replace(parcel, pickup=pickup, delivery=delivery)
        exchange.extend(spanner_exchange(metric, demands))
        return exchange

    reduction = Reduction(problem, metric, *subproblems(problem))
    cover = reduction.forest.smallest_cover()
    schedule = reduction.schedule(cover, recorded)
    return cover.guess, schedule, replace(problem, parcels=tuple(between)), exchange


def test_collecting_and_delivering_add_at_most_eight_guesses_each_to_the_exchange():
    for rng, space in random_spaces(15, 50):
        problem = random_day(rng, space, trucks=rng.integers(1, 10), parcels=30)
        guess, schedule, between, exchange = reduced(problem)
        makespan, moved = simulate(problem, schedule)
        assert len(moved) == 30
        assert makespan <= 16 * guess + simulate(between, exchange)[0]
        assert (
            make_plan(problem, to_routes(problem, schedule, NO_DEADLINE), method="").makespan
            <= makespan
        )


def test_the_day_between_depots_takes_at_most_seventeen_times_the_optimum():
    exchanges = 0
    for rng, space in random_spaces(15, 9):
        problem = random_day(rng, space, trucks=2, parcels=1)
        guess, _, between, exchange = reduced(problem)
        exchanges += bool(exchange)
        assert guess <= (best := optimum(problem))
        assert optimum(between) <= 17 * best
    assert exchanges >= 3


def test_a_parcel_whose_ends_coincide_is_still_visited():
    problem = day(space_of(nx.path_graph(9)), [0, 8], [(2, 2), (7, 7)])
    plan = planned(problem, Method.SPANNER)
    assert [route.finish for route in plan.routes] == [4, 2]


def test_a_depot_that_takes_no_hand_overs_is_replaced_by_the_nearest_point():
    problem = day(space_of(nx.path_graph(9)), [0, 8], [(1, 7), (7, 1)], rules=HandoverRules((4,)))
    plan = planned(problem, Method.SPANNER)
    assert handover_places(plan) == {"P0": [4], "P1": [4]}
    assert plan.makespan == 8
