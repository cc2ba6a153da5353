"""The kinds of run that the search is made of. Each is the work of one thread."""

import time

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.solver.common.budget import Allowance
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.annealer import Annealer, Outcome, Watcher
from mdar_gui.solver.search.meeting_annealer import MeetingAnnealer
from mdar_gui.solver.search.outlines import solution_of, through_hubs
from mdar_gui.solver.search.packing import pack
from mdar_gui.solver.search.starts import Start
from mdar_gui.solver.search.state.arrays import ProblemArrays, Solution

# The one-meeting search soon stops gaining, so the longer the run, the more of it the general
# search gets, and the earlier the stage from which it goes on.
_STEPS_PER_PARCEL, _ONE_MEETING_SHARES, _STAGES_AFTER = (100, 500), (0.85, 0.4), (0.65, 0.5)


def run_general(
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    annealer = Annealer(data, solution_of(problem, data, start.outline), seed, watcher)
    annealer.run(allowance, meeting=start.meeting, stage=start.stage)
    return annealer.outcome()


def run_one_meeting(
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    """Anneal the start's one meeting, and let the general search repair and improve on that."""
    began, steps = time.monotonic(), cooling.steps_per_parcel(data, allowance)
    share = float(np.interp(steps, _STEPS_PER_PARCEL, _ONE_MEETING_SHARES))
    stage = float(np.interp(steps, _STEPS_PER_PARCEL, _STAGES_AFTER))
    meeting = MeetingAnnealer(problem, data, start.outline, seed, watcher)
    if not meeting.run(allowance.part(share), start.stage):
        return None
    annealer = Annealer(data, meeting.general_solution(), seed, watcher)
    rest = allowance.part(1 - share)._replace(seconds=allowance.seconds - time.monotonic() + began)
    annealer.run(rest, meeting=True, stage=max(start.stage, stage), held=False)
    return annealer.outcome()


def run_polish(
    data: ProblemArrays, solution: Solution, allowance: Allowance, seed: int, watcher: Watcher
) -> Outcome | None:
    annealer = Annealer(data, solution, seed, watcher)
    annealer.polish(allowance)
    return annealer.outcome()


def compile_all() -> None:
    """Call each kernel once, which compiles it or loads it from the cache."""
    parcels, trucks = (Parcel("parcel", ParcelEnd(0), ParcelEnd(1)),), (Truck("truck", 0, 0),)
    problem = Problem(1 - np.eye(2, dtype=np.int32), trucks, parcels, HandoverRules((0,)))
    start = Start(through_hubs(problem, [[0]]), meeting=True)
    run_one_meeting(problem, pack(problem, Monitor()), start, Allowance(0, 0), 0, lambda _: False)
