"""Planning the sample just after installing, and again: `python -m benchmarks.first_run`

Each is a new process, the first with an empty cache. The clock starts at the call that the Plan
button makes, so it covers the travel times and tracing the plan's streets. Nothing has begun to
compile before that, though in the window it would have.
"""

import os
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.markdown import print_table
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.sample import sample_document
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search import warm_up

OPTIONS = SolveOptions(seconds=3)


def plan_the_sample() -> dict[str, str]:
    sample = sample_document()
    shown: list[tuple[float, int]] = []
    ready: list[float] = []
    began = time.monotonic()

    def show(day: PlannedDay) -> None:
        shown.append((time.monotonic() - began, day.plan.makespan))

    def await_kernels() -> None:
        warm_up.wait(None, Monitor())
        ready.append(time.monotonic() - began)

    watcher = threading.Thread(target=await_kernels)
    watcher.start()
    day = Planner(sample.road_map).plan(sample.scenario, OPTIONS, on_plan=show)
    took = time.monotonic() - began
    watcher.join()
    return {
        "First plan shown": "{:.1f} s, makespan {:,} s".format(*shown[0]) if shown else "none",
        "Search kernels compiled or loaded": f"{ready[0]:.1f} s",
        f"Done, given {OPTIONS.seconds:g} s": f"{took:.1f} s, makespan {day.plan.makespan:,} s",
    }


def in_new_process() -> dict[str, str]:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(plan_the_sample).result()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ["MDAR_CACHE_DIR"] = cache
        first, later = in_new_process(), in_new_process()
    print_table(
        "Time from pressing Plan on the sample",
        ["", "first run", "later run"],
        ([what, first[what], later[what]] for what in first),
    )
