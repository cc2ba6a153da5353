"""The tables of the published instances."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import mean

from benchmarks.comparison.results import Point
from benchmarks.comparison.solvers import DIRECT, OURS, PEERS, TITLES
from benchmarks.comparison.tables import Row, cell
from benchmarks.comparison.trials import (
    Trials,
    budget_of,
    pair,
    plain_name,
    plans_of,
    print_claim,
    solvers_in,
)
from benchmarks.markdown import print_table
from benchmarks.shared import Published
from mdar_gui.model.objective import Objective

# The optima are of exact distances, and the instances round each leg. A parcel may add four legs.
_ROUNDING_PER_PARCEL = 2
Records = Mapping[str, Published]


def print_windows(trials: Trials, records: Records) -> None:
    print_table(
        f"Trucks / driving {budget_of(trials)}; with the record's trucks, the driving over it",
        ["instance", "record", *_titles(trials), "ahead, without hand-overs"],
        (
            [name, f"{record.trucks} / {record.driving:,}", *cells, _leaders(row)]
            for name, row, record, cells in _lines(trials, records, _trucks_and_driving)
        ),
    )
    print_table(
        "Against the records. Trucks count where every parcel is served, and driving where the "
        "trucks are also the record's",
        [
            "solver",
            "parcels served",
            "served whole",
            "trucks, mean",
            "equal trucks",
            "driving, mean",
            "driving, worst",
        ],
        (_summary(trials, records, solver) for solver in solvers_in(trials)),
    )
    print()
    print_claim("Without hand-overs, ahead of the peers", trials, DIRECT, PEERS, ties=False)
    _print_handover_gains(trials)


def print_record_fleet(trials: Trials, records: Records, objective: Objective) -> None:
    lines = _lines(trials, records, lambda plan, _: "some" if plan.left_out else "none")
    print_table(
        f"Parcels left out with the record's trucks, seeking the least {objective}, "
        f"{budget_of(trials)}",
        ["instance", "trucks", *_titles(trials)],
        [
            *([name, str(record.trucks), *cells] for name, _, record, cells in lines),
            ["parcels served", "", *(_served(trials, solver) for solver in solvers_in(trials))],
        ],
    )


def print_transfers(trials: Trials, records: Records) -> None:
    rows, reached = [], []
    for name, row, record, cells in _lines(trials, records, _driving):
        verdict = ["–", "–"]
        if OURS in row:
            ours = row[OURS].best
            most = record.driving + _ROUNDING_PER_PARCEL * row[OURS].parcels
            reached.append(bool(ours and not ours.left_out and ours.driving <= most))
            verdict = [str(ours.handovers) if ours else "–", "yes" if reached[-1] else "NO"]
        rows.append([name, f"{record.driving:,}", *cells, *verdict])
    print_table(
        f"Driving {budget_of(trials)}, and over the optimum. The peers do not hand over",
        ["instance", "optimum", *_titles(trials), "our hand-overs", "reached"],
        rows,
    )
    print(
        "\nA plan may be below the optimum, whose idle trucks drive from start to end, and whose "
        "trucks call at a transfer point once at most. "
        f"It may be above by {_ROUNDING_PER_PARCEL} for each parcel, as each leg is rounded."
    )
    if reached:
        print(f"Ours reaches the optimum on {sum(reached)} of {len(reached)}.")


def _lines(
    trials: Trials, records: Records, figure: Callable[[Point, Published], str]
) -> Iterator[tuple[str, Row, Published, list[str]]]:
    """Each trial with its record, and a cell for each solver."""
    solvers = solvers_in(trials)
    for name, row in trials.items():
        record = _record_of(row, records)
        cells = [cell(row.get(s), lambda plan, own=record: figure(plan, own)) for s in solvers]
        yield name, row, record, cells


def _record_of(row: Row, records: Records) -> Published:
    return records[plain_name(next(iter(row.values())).day)]


def _titles(trials: Trials) -> list[str]:
    return [TITLES[solver] for solver in solvers_in(trials)]


def _driving(plan: Point, record: Published) -> str:
    compares = not plan.left_out and record.trucks in (None, plan.trucks)
    return f"{plan.driving:,}" + (
        f" ({plan.driving / record.driving - 1:+.2%})" if compares else ""
    )


def _trucks_and_driving(plan: Point, record: Published) -> str:
    return f"{plan.trucks} / {_driving(plan, record)}"


def _leaders(row: Row) -> str:
    ranks = {solver: plan.rank[:3] for solver, plan in plans_of(row).items() if solver != OURS}
    if len(ranks) < 2:
        return "–"
    return " = ".join(TITLES[s] for s in TITLES if ranks.get(s) == min(ranks.values()))


def _served(trials: Trials, solver: str) -> str:
    runs = [row[solver] for row in trials.values() if solver in row]
    served = sum(run.parcels - run.best.left_out for run in runs if run.best)
    return f"{served:,} of {sum(run.parcels for run in runs):,}"


def _summary(trials: Trials, records: Records, solver: str) -> list[str]:
    rows = [row for row in trials.values() if solver in row]
    plans = [(row[solver].best, _record_of(row, records)) for row in rows]
    whole = [(plan, record) for plan, record in plans if plan and not plan.left_out]
    trucks = [plan.trucks / record.trucks for plan, record in whole if record.trucks]
    driving = [plan.driving / own.driving for plan, own in whole if plan.trucks == own.trucks]
    return [
        TITLES[solver],
        _served(trials, solver),
        f"{len(whole)} of {len(rows)}",
        _excess(trucks, mean),
        f"{len(driving)} of {len(rows)}",
        _excess(driving, mean),
        _excess(driving, max),
    ]


def _excess(ratios: Sequence[float], summary: Callable[[Sequence[float]], float]) -> str:
    return f"{summary(ratios) - 1:+.2%}" if ratios else "–"


def _print_handover_gains(trials: Trials) -> None:
    pairs = {name: own for name, row in trials.items() if (own := pair(row, OURS, (DIRECT,)))}
    if pairs:
        print_table(
            "Ours with hand-overs at the depot, against ours without",
            ["instance", "hand-overs", "parcels served", "trucks", "driving"],
            (
                [
                    name,
                    str(ours.handovers),
                    f"{direct.left_out - ours.left_out:+}",
                    f"{ours.trucks - direct.trucks:+}",
                    f"{ours.driving / direct.driving - 1:+.2%}" if direct.driving else "–",
                ]
                for name, (ours, direct) in pairs.items()
            ),
        )
