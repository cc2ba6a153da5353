"""Days with breaks, set-up, windows and priorities: `python -m benchmarks.working_days [DAY ...]`

The runs are made and replayed as in `benchmarks.search`. A peer sits out a day with a rule that it
cannot state, and the output names the rule. The exit status is 1 if a plan fails a check or a
solver crashes. With `--objective cost`, every solver seeks the cheapest day; OR-Tools sits out.

The groups of days are `shared`, from `../shared/working-days`, and `fresh`, which the search was
not tuned on.
"""

import argparse
import gzip
import sys
from itertools import product
from pathlib import Path

from benchmarks.comparison.command import (
    add_run_options,
    chosen_days,
    conclude,
    make_runs,
    parse_run_options,
    results_file,
)
from benchmarks.comparison.days import problem_file
from benchmarks.comparison.solvers import COST_PEERS, DIRECT, OURS, PEERS
from benchmarks.comparison.trials import trials_of
from benchmarks.comparison.working_tables import print_working_tables
from benchmarks.fresh_working_days import FRESH_WORKING_DAYS
from benchmarks.shared import working_day_files
from mdar_gui.model.objective import Objective


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("days", nargs="*", default=["shared"], help="days or groups; default: shared")
    add("--objective", choices=[own.value for own in Objective], default="makespan")
    add_run_options(parser, (*PEERS, DIRECT, OURS), seconds=30)
    add("--write", type=Path, metavar="DIR", help="only write each day to DIR/DAY/problem.json")
    options = parse_run_options(parser)
    options.objective = Objective(options.objective)
    is_cost = options.objective is Objective.COST
    if options.solvers is None:
        options.solvers = (*(COST_PEERS if is_cost else PEERS), DIRECT, OURS)
    options.out = options.out or results_file(
        "working-cost" if is_cost else "working", options.days
    )
    groups = {"shared": list(working_day_files()), "fresh": FRESH_WORKING_DAYS}
    options.days = chosen_days(parser, options.days, groups)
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
    days = options.days
    if options.objective is Objective.COST:
        days = [f"{day}+cost" for day in days]
    runs = make_runs(options, days, product(days, options.solvers))
    print_working_tables(trials_of(runs, days), options.objective)
    return conclude(options, runs)


if __name__ == "__main__":
    sys.exit(main())
