"""The options and the course of a benchmark that runs several solvers with several seeds."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path

from benchmarks.comparison.results import Run, load_runs
from benchmarks.comparison.running import run_all
from benchmarks.comparison.solvers import Entry
from benchmarks.comparison.tables import print_checks, print_obstacles
from benchmarks.shared import RESULTS, SHARED


def add_run_options(parser: ArgumentParser, solvers: Sequence[str], seconds: float) -> None:
    """Without `--solvers`, that option is None: the default depends on the others."""
    add = parser.add_argument
    add("--solvers", nargs="*", choices=solvers, help="default: all that apply")
    add("--seconds", type=float, default=seconds, help=f"for each run; default: {seconds:g}")
    add("--seeds", type=int, nargs="+", default=[0], help="a run with each; default: 0")
    add("--jobs", type=int, choices=(1, 2), default=1, help="runs at once; default: 1")
    add("--out", type=Path, help="the raw results; default: in results/")
    add("--keep", action="store_true", help="keep the runs in that file that are not made again")


def parse_run_options(parser: ArgumentParser) -> Namespace:
    options = parser.parse_args()
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    if not options.seconds > 0 or min(options.seeds) < 0:
        parser.error("--seconds must be above zero, and no seed below zero")
    return options


def chosen_days(
    parser: ArgumentParser, names: Sequence[str], groups: Mapping[str, Sequence[str]]
) -> list[str]:
    """Each day that is named, or in a group that is."""
    known = [*groups, *chain(*groups.values())]
    if unknown := set(names) - set(known):
        parser.error(f"there is no day {min(unknown)}; choose from {', '.join(known)}")
    return list(dict.fromkeys(chain(*(groups.get(name, [name]) for name in names))))


def results_file(prefix: str, names: Sequence[str]) -> Path:
    return RESULTS / f"{prefix}-{'+'.join(names)[:200]}.json"


def make_runs(
    options: Namespace, days: Sequence[str], tasks: Iterable[tuple[str, str]]
) -> list[Run]:
    """A run of each day and solver in `tasks` with each seed, and those on `days` that are kept."""
    entries = {
        (day, solver, seed): Entry(day, solver, options.seconds, seed)
        for day, solver in tasks
        for seed in options.seeds
    }
    earlier = load_runs(options.out) if options.keep else []
    kept = [run for run in earlier if (run.day, run.solver, run.seed) not in entries]
    by_seed = sorted(entries.values(), key=lambda entry: entry.seed)
    runs = [run for run in run_all(by_seed, options.jobs, options.out, kept) if run.day in days]
    if not runs:
        sys.exit("There are no runs to show; name some --solvers, or --keep earlier runs.")
    return runs


def conclude(options: Namespace, runs: Sequence[Run]) -> int:
    """Print what follows the tables, and return the exit status."""
    print_obstacles(runs)
    print_checks(runs)
    print(f"\nRaw results: {options.out}", file=sys.stderr)
    return any(run.faults for run in runs)
