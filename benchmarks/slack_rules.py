"""What a rule that binds nothing costs the search: `python -m benchmarks.slack_rules [DAY ...]`

Each day is planned plain and with each rule, on one thread for the same wall time. The rules are a
shift of 24 hours on one truck or on all, a window of 24 hours on every stop, and, where the day has
no capacity, room for a quarter of all parcels in each truck.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean

from benchmarks.comparison.days import load_day
from benchmarks.comparison.results import Run
from benchmarks.comparison.running import run_all
from benchmarks.comparison.solvers import OURS, Entry
from benchmarks.comparison.tables import print_checks
from benchmarks.comparison.variants import SLACK_RULES
from benchmarks.markdown import print_table
from benchmarks.shared import RESULTS, SHARED, shared_days

DAYS = ("heidelberg-300", "columbus-200", "porto-1000")


def with_variants(day: str) -> list[str]:
    """The plain day, and one for each rule that changes it."""
    plain = load_day(day)
    return [day, *(f"{day}+{name}" for name, add in SLACK_RULES.items() if add(plain) is not plain)]


def mean_makespan(runs: Sequence[Run]) -> float | None:
    """None unless every run delivered every parcel."""
    makespans = [run.best.makespan for run in runs if run.best and not run.best.left_out]
    return geometric_mean(makespans) if len(makespans) == len(runs) else None


def rows(days: Sequence[str], runs: Sequence[Run]) -> Iterator[list[str]]:
    means = {
        name: mean_makespan([run for run in runs if run.day == name])
        for name in {run.day for run in runs}
    }
    for day in days:
        plain = means[day]
        row = [day, f"{plain:,.0f}" if plain else "no whole plan"]
        for name in (f"{day}+{rule}" for rule in SLACK_RULES):
            if name not in means or not plain:
                row.append("–")
            else:
                row.append(f"{mean / plain:.3f}" if (mean := means[name]) else "no whole plan")
        yield row


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("days", nargs="*", default=DAYS, help=f"shared days; default: {', '.join(DAYS)}")
    add("--seconds", type=float, default=10, help="for each run; default: 10")
    add("--seeds", type=int, default=3, help="runs to average; default: 3")
    add("--jobs", type=int, default=1, help="runs at once; at most one for each idle core")
    add("--out", type=Path, default=RESULTS / "slack_rules.json", help="the raw results")
    options = parser.parse_args()
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    if options.seconds <= 0 or options.seeds < 1 or options.jobs < 1:
        parser.error("--seconds, --seeds and --jobs must be above zero")
    if unknown := set(options.days) - set(known := shared_days()):
        parser.error(f"there is no day {min(unknown)}; choose from {', '.join(known)}")
    days = list(dict.fromkeys(options.days))
    names = [name for day in days for name in with_variants(day)]
    # A day's variants run next to each other, so a drift in the machine's speed hits them alike.
    entries = [
        Entry(name, OURS, options.seconds, seed) for seed in range(options.seeds) for name in names
    ]
    runs = run_all(entries, options.jobs, options.out)
    print_table(
        f"Makespan over the plain day's after {options.seconds:g} s on one thread, "
        f"geometric mean of {options.seeds} seeds",
        ["day", "plain, seconds", *SLACK_RULES],
        rows(days, runs),
    )
    print_checks(runs)
    return any(run.faults for run in runs)


if __name__ == "__main__":
    sys.exit(main())
