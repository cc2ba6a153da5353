"""What more threads buy in the same wall time: `python -m benchmarks.cores [DAY ...]`

One run at a time, with one thread and with one for each core. Busy cores are processor time over
wall time.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import product
from statistics import geometric_mean, mean

from benchmarks.comparison.results import Run
from benchmarks.comparison.running import run_all
from benchmarks.comparison.solvers import OURS, Entry
from benchmarks.comparison.tables import print_checks
from benchmarks.markdown import print_table
from benchmarks.shared import RESULTS, SHARED, shared_days
from mdar_gui.solver.common.options import SolveOptions

DAYS = ("porto-alegre-200", "heidelberg-300", "porto-1000")


def rows(days: Sequence[str], runs: Sequence[Run]) -> Iterator[list[str]]:
    for day in days:
        alone = [run for run in runs if run.day == day and run.threads == 1]
        together = [run for run in runs if run.day == day and run.threads > 1]
        if not all(run.cpu_seconds and run.plans for run in alone + together):
            yield [day, "a run failed or was killed", "", "", "", ""]
            continue
        one, many = (
            geometric_mean(run.plans[-1].makespan for run in some) for some in (alone, together)
        )
        busy = (mean((r.cpu_seconds or 0) / r.elapsed for r in some) for some in (alone, together))
        yield [
            day,
            f"{one:,.0f}",
            f"{many:,.0f}",
            f"{many / one - 1:+.1%}",
            *map("{:.2f}".format, busy),
        ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="*", default=DAYS, help=f"default: {', '.join(DAYS)}")
    parser.add_argument("--seconds", type=float, default=5, help="for each run; default: 5")
    parser.add_argument("--seeds", type=int, default=3, help="runs to average; default: 3")
    options, cores = parser.parse_args(), SolveOptions().thread_count
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    if options.seconds <= 0 or options.seeds < 1 or cores < 2:
        parser.error("this needs --seconds and --seeds above zero, and at least two cores")
    if unknown := set(options.days) - set(known := shared_days()):
        parser.error(f"there is no day {min(unknown)}; choose from {', '.join(known)}")
    entries = [
        Entry(day, OURS, options.seconds, seed, threads)
        for day, seed, threads in product(options.days, range(options.seeds), (1, cores))
    ]
    runs = run_all(entries, 1, RESULTS / "cores.json")
    print_table(
        f"Makespan after {options.seconds:g} s, geometric mean of {options.seeds} seeds",
        ["day", "1 thread", f"{cores} threads", "change", "busy cores, 1", f"busy cores, {cores}"],
        rows(options.days, runs),
    )
    print_checks(runs)
    return any(run.faults for run in runs)


if __name__ == "__main__":
    sys.exit(main())
