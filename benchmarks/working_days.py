"""Days with breaks, set-up, windows and priorities: `python -m benchmarks.working_days [DAY ...]`

The runs are made and replayed as in `benchmarks.search`. A peer sits out a day with a rule that it
cannot state, and the output names the rule. The exit status is 1 if a plan fails a check or a
solver crashes.

The groups of days are `shared`, from `../shared/working-days`, and `fresh`, which the search was
not tuned on.
"""

import argparse
import gzip
import sys
from itertools import chain, product
from pathlib import Path

from benchmarks.comparison.days import problem_file
from benchmarks.comparison.results import load_runs
from benchmarks.comparison.running import run_all
from benchmarks.comparison.solvers import DIRECT, OURS, PEERS, Entry
from benchmarks.comparison.tables import print_checks
from benchmarks.comparison.working_tables import print_working_tables
from benchmarks.fresh_working_days import FRESH_WORKING_DAYS
from benchmarks.shared import RESULTS, SHARED, working_day_files

SOLVERS = (*PEERS, DIRECT, OURS)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("days", nargs="*", default=["shared"], help="days or groups; default: shared")
    add("--solvers", nargs="*", choices=SOLVERS, default=SOLVERS, help="default: all")
    add("--seconds", type=float, default=30, help="for each run; default: 30")
    add("--seeds", type=int, nargs="+", default=[0], help="a run with each; default: 0")
    add("--jobs", type=int, choices=(1, 2), default=1, help="runs at once; default: 1")
    add("--out", type=Path, help="the raw results; default: in results/")
    add("--keep", action="store_true", help="keep the runs in that file that are not made again")
    add("--write", type=Path, metavar="DIR", help="only write each day to DIR/DAY/problem.json")
    options = parser.parse_args()
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    if options.seconds <= 0 or min(options.seeds) < 0:
        parser.error("--seconds must be above zero, and no seed below zero")
    groups = {"shared": list(working_day_files()), "fresh": FRESH_WORKING_DAYS}
    known = [*groups, *chain(*groups.values())]
    if unknown := set(options.days) - set(known):
        parser.error(f"there is no day {min(unknown)}; choose from {', '.join(known)}")
    options.out = options.out or RESULTS / f"working-{'+'.join(options.days)[:200]}.json"
    options.days = list(dict.fromkeys(chain(*(groups.get(day, [day]) for day in options.days))))
    return options


def write_day(day: str, folder: Path) -> None:
    source, target = problem_file(day), folder / day / "problem.json"
    assert source
    target.parent.mkdir(parents=True, exist_ok=True)
    text = source.read_bytes()
    target.write_bytes(gzip.decompress(text) if source.suffix == ".gz" else text)
    print(target)


def main() -> int:
    options = read_options()
    if options.write:
        for day in options.days:
            write_day(day, options.write)
        return 0
    entries = {
        (day, solver, seed): Entry(day, solver, options.seconds, seed)
        for seed, day, solver in product(options.seeds, options.days, options.solvers)
    }
    earlier = load_runs(options.out) if options.keep else []
    kept = [run for run in earlier if (run.day, run.solver, run.seed) not in entries]
    runs = run_all(list(entries.values()), options.jobs, options.out, kept)
    if not (runs := [run for run in runs if run.day in options.days]):
        sys.exit("There are no runs to show; name some --solvers, or --keep earlier runs.")
    print_working_tables(runs, options.days)
    print_checks(runs)
    print(f"\nRaw results: {options.out}", file=sys.stderr)
    return any(run.faults for run in runs)


if __name__ == "__main__":
    sys.exit(main())
