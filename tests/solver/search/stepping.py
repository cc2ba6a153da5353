"""Drive the general search's kernels one step at a time."""

from dataclasses import replace

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.search import cooling, cost_cooling, warm_up
from mdar_gui.solver.search.annealer import Annealer, Outcome
from mdar_gui.solver.search.moves.anneal import ANNEAL, BUILD
from mdar_gui.solver.search.outlines import break_times_in, solution_of, through_hubs
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.state.arrays import NONE
from tests.solver.random_days import day_with_every_rule, plain_day, working_day


class Stepper(Annealer):
    def __init__(self, problem, visits=(), seed=0):
        warm_up.wait(None, Monitor())
        self.problem, self.data = problem, pack(problem, Monitor())
        outline = through_hubs(problem, [visits] * len(problem.trucks))
        super().__init__(self.data, solution_of(problem, self.data, outline), seed, lambda _: False)
        cooling.set_annealing(self.data, self.work, 0.3, 0.0, meeting=False, held=True)
        self.params, self.status = self.work.params[0], self.work.status[0]
        self.params["temperature"], self.params["least_makespan"] = 2000, 30_000

    def insert(self, parcel):
        self.work.stop_scratch[0] = parcel
        self.advance(BUILD, 0, 1)

    def routes(self):
        return Outcome(self.rank, self.solution).routes(self.data)

    def plan(self):
        left_out = [
            LeftOut(parcel.name, Reason.NO_TIME, "")
            for parcel, journey in zip(self.problem.parcels, self.solution.journeys, strict=True)
            if not journey["linked"]
        ]
        breaks = break_times_in(self.problem, self.solution)
        return make_plan(
            self.problem, self.routes(), method="", left_out=left_out, break_times=breaks
        )

    def trips_of(self, truck):
        trips = [truck]
        while (after := self.solution.trips[trips[-1]]["after"]) != NONE:
            trips.append(after)
        return trips

    def stops_of(self, trip):
        return self.solution.slots[trip, 1 : self.solution.trips[trip]["stops"] + 1]["stop"]


def hot_stepper(seed, *, timed=True, rules=None, objective=Objective.MAKESPAN):
    """So hot, and so fond of hand-overs, that moves of every kind are accepted."""
    problem = day_with_every_rule(seed, most_parcels=14, timed=timed)
    if rules is not None:
        problem = working_day(seed, rules=rules, most_parcels=14, timed=timed)
    carried = np.flatnonzero(problem.can_carry.any(axis=1))
    if not len(carried):
        problem, carried = plain_day(seed, parcels=5), range(5)
    problem = replace(problem.with_parcels(carried), objective=objective)
    stepper = Stepper(problem, (), seed)
    if problem.objective is Objective.COST:
        cost_cooling.set_annealing(stepper.data, stepper.work, 0.0, 0.0, held=False, short=False)
        stepper.params["temperature"], stepper.params["swap_share"] = 2000, 0.1
    stepper.params["handover_price"], stepper.params["exchange_share"] = -1500, 0.4
    for parcel in range(len(carried)):
        stepper.insert(parcel)
    stepper.advance(ANNEAL)
    return stepper
