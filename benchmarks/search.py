"""Our search beside OR-Tools, VROOM and PyVRP: `python -m benchmarks.search [DAY ...]`

Each run has one thread, the same wall time and a process of its own. The peers, which come with
the `benchmarks` extra, start from our plain insertion plan at no cost in time; `peers/` says how
each is steered. Every plan is replayed by the product, by `tests/replay.py` and by
`../shared/tools/check_plan.py`. The exit status is 1 if a plan fails or a solver crashes.

The groups of days are `shared`, `made-up`, `fresh` and `unseen`. A day or a group can take a
variant: `porto-500+handling30` has 30 s to unload and 30 s to load at a hand-over.
"""

import argparse
import sys
from itertools import chain
from pathlib import Path

from benchmarks.comparison.plot import draw_plot
from benchmarks.comparison.results import load_runs
from benchmarks.comparison.running import run_all
from benchmarks.comparison.solvers import QUICK, TITLES, Entry
from benchmarks.comparison.tables import print_checks, print_tables
from benchmarks.comparison.variants import variant
from benchmarks.made_up_days import MADE_UP_DAYS, UNSEEN_DAYS
from benchmarks.shared import RESULTS, SHARED, shared_days


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("days", nargs="*", default=["shared"], help="days or groups; default: shared")
    add("--solvers", nargs="*", choices=TITLES, default=list(TITLES), help="default: all")
    add("--seconds", type=float, default=30, help="for each run; default: 30")
    add("--seed", type=int, default=0, help="of every solver but OR-Tools, which has none")
    add("--jobs", type=int, default=1, help="runs at once; at most one for each idle core")
    add("--out", type=Path, help="the raw results, with the plot beside them; default: in results/")
    add("--keep", action="store_true", help="keep the runs in that file that are not made again")
    options = parser.parse_args()
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    if options.seconds <= 0 or options.jobs < 1:
        parser.error("--seconds and --jobs must be above zero")
    groups = {"shared": shared_days(), "made-up": MADE_UP_DAYS, "unseen": UNSEEN_DAYS}
    groups["fresh"] = [f"{day}@1" for day in MADE_UP_DAYS]  # Never choose settings on these.
    known, days = [*groups, *chain(*groups.values())], []
    for name, *changes in (day.split("+") for day in options.days):
        if name not in known:
            parser.error(f"there is no day {name}; choose from {', '.join(known)}")
        try:
            for change in changes:
                variant(change)
        except ValueError as error:
            parser.error(str(error))
        days += ["+".join([day, *changes]) for day in groups.get(name, [name])]
    options.out = options.out or RESULTS / f"{'+'.join(options.days)}.json"
    options.days = list(dict.fromkeys(days))
    return options


def main() -> int:
    options = read_options()
    # The last days are the largest and the likeliest to overrun, so they go first.
    entries = {
        (day, solver): Entry(day, solver, 1 if solver == QUICK else options.seconds, options.seed)
        for day in reversed(options.days)
        for solver in options.solvers
    }
    earlier = load_runs(options.out) if options.keep else []
    kept = [run for run in earlier if (run.day, run.solver) not in entries]
    runs = run_all(list(entries.values()), options.jobs, options.out, kept)
    days = {day: {run.solver: run for run in runs if run.day == day} for day in options.days}
    if not any(days.values()):
        sys.exit("There are no runs to show; name some --solvers, or --keep earlier runs.")
    print_tables(days)
    print_checks(runs)
    draw_plot(days, plot := options.out.with_suffix(".png"))
    print(f"\nRaw results: {options.out}\nPlot: {plot}", file=sys.stderr)
    return any(run.faults for run in runs)


if __name__ == "__main__":
    sys.exit(main())
