"""Make each run in a new process, kill it if it overruns, and replay every plan that it sent."""

import multiprocessing
import os
import pickle
import sys
import time
import traceback
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from multiprocessing.connection import Connection
from pathlib import Path

from benchmarks.comparison.days import load_day
from benchmarks.comparison.replay import Replay, ReplayError
from benchmarks.comparison.results import Point, Run, save_runs
from benchmarks.comparison.solvers import PEERS, Entry, prepare, under_own_rules
from benchmarks.peers.obstacles import obstacle
from mdar_gui.model.plan import Plan

_OVERRUN = 3  # Times its budget, after which a run is killed.
_LEAST_PATIENCE = 10  # Seconds.


def run_all(entries: Sequence[Entry], jobs: int, path: Path, kept: Sequence[Run] = ()) -> list[Run]:
    """`kept` and the new runs, which are also written to `path` as each one ends."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    runs, pool = list(kept), ThreadPoolExecutor(jobs)
    try:
        for done, future in enumerate(as_completed([pool.submit(_run, e) for e in entries]), 1):
            runs.append(run := future.result())
            save_runs(path, runs)
            best = run.best and _summary(run.best)
            outcome = run.faults or run.obstacle or best or "no plan"
            print(f"{done}/{len(entries)} {run.day}, {run.solver}: {outcome}", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return runs


def _summary(plan: Point) -> str:
    return f"{plan.objective} {plan.rank.goal:,}, {plan.trucks} trucks, {plan.left_out} left out"


def _run(entry: Entry) -> Run:
    problem = load_day(entry.day)
    run = Run(**entry._asdict(), parcels=len(problem.parcels))
    if entry.solver in PEERS:
        run.obstacle = obstacle(entry.solver, problem)
        if run.obstacle:
            return run
    found = _watch(entry, run)
    replay = Replay(entry.day, under_own_rules(problem, entry.solver))
    for seconds, pickled in found:
        plan = pickle.loads(pickled)
        try:
            run.plans.append(replay.point(plan, round(seconds, 3)))
        except ReplayError as fault:
            run.faults.append(str(fault))
    return run


def _watch(entry: Entry, run: Run) -> list[tuple[float, bytes]]:
    """The plans with their times. Fills in how the run ended."""
    context = multiprocessing.get_context("spawn")
    inbox, outbox = context.Pipe(duplex=False)
    child = context.Process(target=_solve, args=(entry, outbox))
    child.start()
    outbox.close()
    found, deadline, patience = [], None, max(_OVERRUN * entry.seconds, _LEAST_PATIENCE)
    try:
        while inbox.poll(deadline and max(0, deadline - time.monotonic())):
            match inbox.recv():
                case ("started",):
                    deadline = time.monotonic() + patience
                case ("plan", seconds, pickled):
                    found.append((seconds, pickled))
                case ("ended", elapsed, cpu_seconds):
                    run.elapsed, run.cpu_seconds, deadline = elapsed, cpu_seconds, None
                case ("failed", cause):
                    run.faults.append(cause)
        run.killed, run.elapsed = True, patience
    except EOFError:
        if run.cpu_seconds is None and not run.faults:
            run.faults.append("The solver's process died.")
    finally:
        child.kill()
        child.join()
    return found


def _solve(entry: Entry, outbox: Connection) -> None:
    """A peer sends plans at once, as it may be killed; ours does not spend its second on that."""
    held: list[tuple[float, Plan]] = []

    def send_held() -> None:
        for seconds, plan in held:
            outbox.send(("plan", seconds, pickle.dumps(plan)))
        held.clear()

    def note(plan: Plan) -> None:
        held.append((time.monotonic() - began, plan))
        if entry.solver in PEERS:
            send_held()

    try:
        work = prepare(entry, load_day(entry.day), note)
        outbox.send(("started",))
        began, cpu_before = time.monotonic(), time.process_time()
        note(work())
        outbox.send(("ended", time.monotonic() - began, time.process_time() - cpu_before))
        send_held()
    except Exception:
        outbox.send(("failed", traceback.format_exc(limit=-2)))
