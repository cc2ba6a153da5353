"""Published instances of the cheapest day: `python -m benchmarks.published FAMILY [INSTANCE ...]`

The runs are made and replayed as in `benchmarks.search`. The solver `ours` may hand over, and
`ours-direct` may not. The exit status is 1 if a plan fails a check or a solver crashes.
"""

import argparse
import sys
from itertools import chain, product

from benchmarks.comparison.command import (
    add_run_options,
    chosen_days,
    conclude,
    make_runs,
    parse_run_options,
    results_file,
)
from benchmarks.comparison.published_tables import (
    print_record_fleet,
    print_transfers,
    print_windows,
)
from benchmarks.comparison.results import Run
from benchmarks.comparison.solvers import COST_PEERS, DIRECT, OURS
from benchmarks.comparison.trials import trials_of
from benchmarks.shared import published
from mdar_gui.model.objective import Objective

_FAMILIES = {
    "windows": ("pickup and delivery with windows, against the records", 60),
    "transfers": ("pickup and delivery with transfers, against the proven optima", 5),
}


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.set_defaults(handovers=False, record_fleet=False)
    families = parser.add_subparsers(dest="family", required=True)
    for family, (about, seconds) in _FAMILIES.items():
        own = families.add_parser(family, help=about, description=about)
        own.add_argument("instances", nargs="*", default=["all"], help="default: all")
        add_run_options(own, (*COST_PEERS, DIRECT, OURS), seconds)
    add = families.choices["windows"].add_argument
    add("--handovers", action="store_true", help="also run ours with hand-overs at the depot")
    add(
        "--record-fleet", action="store_true", help="only the record's trucks, under each objective"
    )
    options = parse_run_options(parser)
    if options.solvers is None:
        peers = () if options.record_fleet else COST_PEERS
        options.solvers = [*peers, DIRECT if options.family == "windows" else OURS]
    if options.handovers:
        options.solvers.append(OURS)
    prefix = "record-fleet" if options.record_fleet else options.family
    options.out = options.out or results_file(prefix, options.instances)
    groups = {"all": list(published(options.family))}
    options.instances = chosen_days(parser, options.instances, groups)
    return options


def against_published(options: argparse.Namespace) -> list[Run]:
    days = options.instances
    runs = make_runs(options, days, product(days, options.solvers))
    show = print_windows if options.family == "windows" else print_transfers
    show(trials_of(runs, days), published(options.family))
    return runs


def with_record_fleet(options: argparse.Namespace) -> list[Run]:
    """A peer runs only under the cost objective, where its steering suits these instances."""
    records = published(options.family)
    days = {
        objective: [
            f"{name}+trucks{records[name].trucks}+{objective}" for name in options.instances
        ]
        for objective in Objective
    }
    tasks = [
        (day, solver)
        for objective, solver in product(Objective, options.solvers)
        if objective is Objective.COST or solver not in COST_PEERS
        for day in days[objective]
    ]
    runs = make_runs(options, list(chain(*days.values())), tasks)
    for objective, own in days.items():
        if trials := trials_of(runs, own):
            print_record_fleet(trials, records, objective)
    return runs


def main() -> int:
    options = read_options()
    runs = with_record_fleet(options) if options.record_fleet else against_published(options)
    return conclude(options, runs)


if __name__ == "__main__":
    sys.exit(main())
