"""The solvers that are compared, each on one thread unless its name says otherwise."""

import importlib
from collections.abc import Callable
from typing import NamedTuple

from benchmarks.peers.incumbent import Incumbent
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan
from mdar_gui.model.problem import Problem
from mdar_gui.planning.rules import Rules
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search import warm_up
from mdar_gui.solver.solve import solve

OURS, DIRECT, QUICK = "ours", "ours-direct", "ours-1s"
PEERS = ("ortools", "vroom", "pyvrp")
COST_PEERS = ("vroom", "pyvrp")  # Those that are also steered toward a low cost.
TITLES = {
    "ortools": "OR-Tools",
    "vroom": "VROOM",
    "pyvrp": "PyVRP",
    QUICK: "ours, 1 s",
    DIRECT: "ours, no hand-overs",
    OURS: "ours",
}
Report = Callable[[Plan], None]


class Entry(NamedTuple):
    """One run to be made."""

    day: str
    solver: str
    seconds: float
    seed: int = 0
    threads: int = 1


def under_own_rules(problem: Problem, solver: str) -> Problem:
    return problem if solver in (OURS, QUICK) else Rules(handovers="none").on_problem(problem)


def prepare(entry: Entry, problem: Problem, on_plan: Report) -> Callable[[], Plan]:
    """Do what is off the clock, such as importing and compiling, and return the timed part."""
    problem = under_own_rules(problem, entry.solver)
    if entry.solver in PEERS:
        return _prepare_peer(entry, problem, on_plan)
    warm_up.wait(None, Monitor())
    options = SolveOptions(seconds=entry.seconds, seed=entry.seed, threads=entry.threads)
    return lambda: solve(problem, options, on_plan=on_plan)


def _prepare_peer(entry: Entry, problem: Problem, on_plan: Report) -> Callable[[], Plan]:
    peer = importlib.import_module(f"benchmarks.peers.with_{entry.solver}")
    best = Incumbent(problem, entry.seconds, entry.seed, on_plan)

    def run() -> Plan:
        best.start_clock()
        peer.improve(best)
        return best.plan

    return run
