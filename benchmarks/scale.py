"""5,000 parcels and 100 trucks on Porto, with every core: `python -m benchmarks.scale`

The clock starts when the travel times are ready and the kernels compiled. Memory is the peak of a
new process that loads the day and solves it; `benchmarks/roads.py` measures the travel times.
"""

import argparse
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.comparison.replay import Replay, ReplayError
from benchmarks.made_up_days import HUGE_DAY, made_up_day
from benchmarks.markdown import print_table
from benchmarks.measuring import peak_mb
from benchmarks.shared import SHARED
from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan
from mdar_gui.model.problem import Problem
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search import warm_up
from mdar_gui.solver.solve import solve

CANCEL_AFTER = (0.02, 0.2, 0.4, 0.5, 0.7, 0.95)  # Shares of the budget, to meet different stages.


def fill_caches() -> None:
    made_up_day(HUGE_DAY)
    warm_up.wait(None, Monitor())


def described(plan: Plan) -> str:
    return (
        f"makespan {plan.makespan:,} s, {plan.handovers:,} hand-overs, "
        f"{len(plan.left_out):,} left out"
    )


def cancelled_run(problem: Problem, options: SolveOptions, after: float) -> tuple[str, str]:
    doing = ["nothing yet"]
    monitor = Monitor(lambda activity, _: None if monitor.cancelled else doing.append(activity))
    timer, due = threading.Timer(after, monitor.cancel), time.monotonic() + after
    timer.start()
    try:
        solve(problem, options, monitor=monitor, on_plan=lambda _: None)
        kept = "with a plan"
    except Cancelled:
        kept = "before the first plan"
    # From when it was due, so that a wait for the GIL counts too.
    return (
        f"Cancel at {after:g} s ({doing[-1]}) to return",
        f"{time.monotonic() - due:.2f} s, {kept}",
    )


def rows(options: SolveOptions) -> Iterator[tuple[str, str]]:
    problem = made_up_day(HUGE_DAY)
    warm_up.wait(None, Monitor())
    first: list[tuple[float, Plan]] = []
    began = time.monotonic()

    def note(plan: Plan) -> None:
        if not first:
            first.append((time.monotonic() - began, plan))

    last = solve(problem, options, on_plan=note)
    took = time.monotonic() - began
    yield "First plan", f"{first[0][0]:.1f} s; {described(first[0][1])}"
    yield f"Last plan, given {options.seconds:g} s", f"{took:.1f} s; {described(last)}"
    yield "Its lower bound", f"{last.lower_bound:,} s"
    yield "Peak memory", f"{peak_mb():,.0f} MB"
    for share in CANCEL_AFTER:
        yield cancelled_run(problem, options, share * options.seconds)
    replay = Replay(HUGE_DAY, problem)
    try:
        replay.point(first[0][1], 0)
        replay.point(last, 0)
    except ReplayError as fault:
        sys.exit(f"A plan fails the check: {fault}")
    yield "Replaying the first and the last plan", "both pass every check"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30, help="default: 30")
    seconds = parser.parse_args().seconds
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    with ProcessPoolExecutor(1, get_context("spawn")) as elsewhere:
        elsewhere.submit(fill_caches).result()
    options = SolveOptions(seconds=seconds)
    title = f"5,000 parcels and 100 trucks, {options.thread_count} threads"
    print_table(title, [HUGE_DAY, "result"], rows(options))


if __name__ == "__main__":
    main()
