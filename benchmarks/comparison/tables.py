"""The comparison's tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import geometric_mean

from benchmarks.comparison.results import Point, Run
from benchmarks.comparison.solvers import DIRECT, OURS, PEERS, QUICK, TITLES
from benchmarks.markdown import print_table
from mdar_gui.model.objective import Objective

_LATE = 1.1  # A run that took more than this times its budget says so.
_QUICK_PARCELS = 300  # One second is only meant to beat the peers on days up to this size.
_QUICK_TITLE = f"{TITLES[QUICK]} (up to {_QUICK_PARCELS} parcels)"
Row = Mapping[str, Run]  # One day's runs, by solver.
Outcome = tuple[int, int]  # Parcels left out, and makespan.
Pairs = Mapping[str, tuple[Outcome | None, Outcome | None]]  # By heading: one to set over another.


def print_tables(days: Mapping[str, Row]) -> None:
    solvers = [solver for solver in TITLES if any(solver in row for row in days.values())]
    headings = ["day", *(TITLES[solver] for solver in solvers)]
    budgets = {run.seconds for row in days.values() for run in row.values() if run.solver != QUICK}
    given = " or ".join(f"{seconds:g}" for seconds in sorted(budgets)) or "1"
    print_table(
        f"Makespan in seconds, after {given} s on one thread",
        [*headings, "our hand-overs"],
        (
            [day, *(cell(row.get(solver)) for solver in solvers), _handovers(row)]
            for day, row in days.items()
        ),
    )
    _print_ratios(
        "Makespan against the best peer's; below zero is shorter",
        {day: _against_peers(row) for day, row in days.items()},
    )
    print_table(
        "Seconds that each run took: wall time (processor time)",
        headings,
        ([day, *(_took(row.get(solver)) for solver in solvers)] for day, row in days.items()),
    )


def print_checks(runs: Sequence[Run]) -> None:
    passed, faults = sum(len(run.plans) for run in runs), sum(len(run.faults) for run in runs)
    print(f"\n{passed:,} plans passed every check; there were {faults} faults.")
    for run in runs:
        for fault in run.faults:
            print(f"- {run.day}, {run.solver}: {fault}")


def print_obstacles(runs: Sequence[Run]) -> None:
    for solver, obstacle in sorted({(run.solver, run.obstacle) for run in runs if run.obstacle}):
        print(f"{TITLES[solver]} is not run where {obstacle}.")


def goal_text(plan: Point) -> str:
    """The makespan, or the cost and the trucks."""
    return (
        f"{plan.cost:,} / {plan.trucks}"
        if plan.objective is Objective.COST
        else f"{plan.makespan:,}"
    )


def cell(run: Run | None, figure: Callable[[Point], str] = goal_text) -> str:
    """The best plan's figure, and whatever qualifies it."""
    if run and run.obstacle:
        return "not run"
    if run is None or run.best is None:
        return "no plan" if run else "–"
    remarks = {
        f"{run.best.left_out} left out": run.best.left_out,
        f"priorities {run.best.priority:,}": run.best.priority,
        "only its warm start": run.solver in PEERS and run.best.rank[:3] == run.plans[0].rank[:3],
        f"{'killed at' if run.killed else 'took'} {run.elapsed:.1f} s": (
            run.elapsed > _LATE * run.seconds
        ),
        "FAULT": run.faults,
    }
    said = ", ".join(remark for remark, applies in remarks.items() if applies)
    return figure(run.best) + (f" ({said})" if said else "")


def _handovers(row: Row) -> str:
    best = _best(row, OURS)
    return f"{best.handovers:,}" if best else "–"


def _took(run: Run | None) -> str:
    if run is None:
        return "–"
    if run.cpu_seconds is None:
        return f"{run.elapsed:.1f} (killed)" if run.killed else "failed"
    return f"{run.elapsed:.1f} ({run.cpu_seconds:.1f})"


def _best(row: Row, solver: str) -> Point | None:
    return row[solver].best if solver in row else None


def _outcome(row: Row, *solvers: str) -> Outcome | None:
    plans = (_best(row, solver) for solver in solvers)
    return min(((plan.left_out, plan.makespan) for plan in plans if plan), default=None)


def _quick_outcome(row: Row) -> Outcome | None:
    return _outcome(row, QUICK) if QUICK in row and row[QUICK].parcels <= _QUICK_PARCELS else None


def _against_peers(row: Row) -> Pairs:
    peer = _outcome(row, *PEERS)
    return {
        TITLES[OURS]: (_outcome(row, OURS), peer),
        TITLES[DIRECT]: (_outcome(row, DIRECT), peer),
        _QUICK_TITLE: (_quick_outcome(row), peer),
    }


def _print_ratios(title: str, days: Mapping[str, Pairs]) -> None:
    """Makespans are only compared, and averaged, where as many parcels are delivered."""
    columns: dict[str, dict[str, tuple[Outcome, Outcome]]] = {}
    for day, pairs in days.items():
        for heading, (one, other) in pairs.items():
            if one and other:
                columns.setdefault(heading, {})[day] = one, other

    def rows() -> Iterator[list[str]]:
        for day in days:
            yield [day, *(_ratio(*c[day]) if day in c else "–" for c in columns.values())]
        ratios = [[a[1] / b[1] for a, b in c.values() if a[0] == b[0]] for c in columns.values()]
        for name, summary in (("geometric mean", geometric_mean), ("worst", max)):
            yield [name, *(f"{summary(some) - 1:+.1%}" if some else "–" for some in ratios)]

    if columns:
        print_table(title, ["day", *columns], rows())
        if any(a[0] != b[0] for column in columns.values() for a, b in column.values()):
            print("\nThe last two rows cover only days with equally many parcels delivered.")


def _ratio(one: Outcome, other: Outcome) -> str:
    change, more = f"{one[1] / other[1] - 1:+.1%}", other[0] - one[0]
    return f"{abs(more)} {'more' if more > 0 else 'fewer'} delivered ({change})" if more else change
