from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action, Step
from mdar_gui.solver.search import warm_up
from mdar_gui.solver.search.annealer import Annealer
from mdar_gui.solver.search.crossover import best_parents, crossed
from mdar_gui.solver.search.outlines import Trip, solution_of
from mdar_gui.solver.search.packing import pack
from tests.solver.random_days import plain_day


def test_a_child_collects_like_one_parent_and_delivers_like_the_other():
    def route(parcel):
        actions = Action.PICKUP, Action.UNLOAD, Action.LOAD, Action.DELIVERY
        return [Step(action, parcel, 0) for action in actions]

    (child,) = crossed([route(1)], [route(2)])
    assert [step.parcel for step in child] == [1, 2, 2, 2]


def test_the_quickest_collecting_is_paired_with_the_quickest_delivering_at_the_same_hub():
    warm_up.wait(None, Monitor())
    data = pack(plain_day(0, parcels=20, trucks=1), Monitor())

    def solution(hub, pickups, deliveries):
        first, second = list(range(0, 2 * pickups, 2)), list(range(1, 2 * deliveries, 2))
        outline = [[Trip(0, hub, first), Trip(hub, 0, second)]]
        return Annealer(data, solution_of(data, outline), 0, lambda _: False).solution

    solutions = [solution(1, 20, 2), solution(2, 1, 1), solution(1, 2, 20)]
    assert best_parents(solutions) == [(2, 0), (0, 2)]
