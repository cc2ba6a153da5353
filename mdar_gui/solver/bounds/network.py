"""A problem as the bounds see it: arrays over the places that a truck can ever stop at."""

import numpy as np

from mdar_gui.model.problem import Problem
from mdar_gui.solver.bounds.legs import legs_between
from mdar_gui.solver.bounds.sharing import Shifts
from mdar_gui.solver.bounds.workload import may_serve, parcel_ends, service_times, work_at_stops
from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Indices


class Network:
    """Nodes number the `stops` (places with a pickup or delivery) first, then the other places.

    `waypoints` are the other places at which a truck could cut a corner by handing over. Arrays of
    shape (parcels, 2) hold the pickup and the delivery. Times count from the start of the day.
    """

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.problem, self.deadline = problem, deadline
        visited = [end.place for end in parcel_ends(problem)]
        starts = [truck.start for truck in problem.trucks]
        ends = [truck.end for truck in problem.trucks]
        points = _handover_places(problem)
        stops = np.unique(visited)
        others = np.setdiff1d(np.concatenate([starts, ends, points]), stops)
        places = np.concatenate([stops, others])
        node_of = np.zeros(problem.place_count, dtype=np.intp)
        node_of[places] = np.arange(len(places))

        self.legs = legs_between(problem.least_durations, places, deadline)
        self.stops: Indices = np.arange(len(stops))
        self.starts: Indices = node_of[starts]
        self.ends: Indices = node_of[ends]
        passable = points[:0] if self.legs.closed else node_of[points]
        self.waypoints: Indices = passable[passable >= len(stops)]
        self.visits: Indices = node_of[visited].reshape(-1, 2)
        self.services = service_times(problem)
        self.may_serve = may_serve(problem)
        self.work_at_stops = work_at_stops(problem)
        self.shifts = Shifts(problem)
        self.delays = self.shifts.delays


def _handover_places(problem: Problem) -> Indices:
    rules = problem.handover
    if rules.possible and rules.anywhere:
        return np.arange(problem.real_place_count)
    return np.array(rules.points if rules.possible else (), dtype=np.intp)
