"""A problem as the bounds see it: arrays over the places that a truck can ever stop at."""

import numpy as np

from mdar_gui.model.problem import Problem
from mdar_gui.solver.bounds.legs import legs_between
from mdar_gui.solver.bounds.workload import shift_delays
from mdar_gui.solver.paper.metric import Indices
from mdar_gui.solver.paper.pace import Deadline


class Day:
    """Nodes number the `stops` (places with a pickup or delivery) first, then the other places.

    `waypoints` are the other places at which a truck could cut a corner by handing over. Arrays of
    shape (parcels, 2) hold the pickup and the delivery. Times count from the start of the day.
    """

    def __init__(self, problem: Problem, pace: Deadline) -> None:
        self.problem, self.pace = problem, pace
        visits = [visit for parcel in problem.parcels for visit in (parcel.pickup, parcel.delivery)]
        visited = [visit.place for visit in visits]
        starts = [truck.start for truck in problem.trucks]
        ends = [truck.end for truck in problem.trucks]
        points = _handover_places(problem)
        stops = np.unique(visited)
        places = np.concatenate(
            [stops, np.setdiff1d(np.concatenate([starts, ends, points]), stops)]
        )
        node_of = np.zeros(problem.place_count, dtype=np.intp)
        node_of[places] = np.arange(len(places))

        self.legs = legs_between(problem.durations, places, pace)
        self.stops: Indices = np.arange(len(stops))
        self.starts: Indices = node_of[starts]
        self.ends: Indices = node_of[ends]
        passable = points[:0] if self.legs.closed else node_of[points]
        self.waypoints: Indices = passable[passable >= len(stops)]
        self.visits: Indices = node_of[visited].reshape(-1, 2)
        self.services = np.array([v.service for v in visits], dtype=np.float64).reshape(-1, 2)
        self.delays = shift_delays(problem)


def _handover_places(problem: Problem) -> Indices:
    rules = problem.handover
    if rules.possible and rules.anywhere:
        return np.arange(problem.place_count)
    return np.array(rules.points if rules.possible else (), dtype=np.intp)
