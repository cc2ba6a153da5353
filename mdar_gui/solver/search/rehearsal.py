"""Call each kernel of the search once, which compiles it or loads it from the cache."""

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search.outlines import through_hubs
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.runs import Start, sketched
from mdar_gui.solver.search.towns import town_of


def rehearse() -> None:
    parcels, trucks = (Parcel("parcel", ParcelEnd(0), ParcelEnd(1)),), (Truck("truck", 0, 0),)
    problem = Problem(np.ones((2, 2), np.int32), trucks, parcels, HandoverRules((0,)))
    day, start = pack(problem, Monitor()), Start(through_hubs(problem, [[0]]), meeting=True)
    sketched(day, town_of(day, Monitor()), start, Allowance(0.0, 0), 0, lambda _: False)
