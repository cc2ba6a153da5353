"""Runs side by side: a trial is one day and one seed, with a run of each solver."""

from collections.abc import Mapping, Sequence

from benchmarks.comparison.results import Point, Run
from benchmarks.comparison.solvers import TITLES
from benchmarks.comparison.tables import Row

Trials = Mapping[str, Row]  # By the name that a table gives them.
Pair = tuple[Point, Point]


def plain_name(day: str) -> str:
    """Without its variants, which a table's title tells."""
    return day.partition("+")[0]


def trials_of(runs: Sequence[Run], days: Sequence[str]) -> Trials:
    """The runs on these days, in their order."""
    runs = [run for run in runs if run.day in days]
    has_seeds = len({run.seed for run in runs}) > 1
    trials: dict[str, dict[str, Run]] = {}
    for run in sorted(runs, key=lambda run: (days.index(run.day), run.seed)):
        name = plain_name(run.day) + (f", seed {run.seed}" if has_seeds else "")
        trials.setdefault(name, {})[run.solver] = run
    return trials


def solvers_in(trials: Trials) -> list[str]:
    return [solver for solver in TITLES if any(solver in row for row in trials.values())]


def budget_of(trials: Trials) -> str:
    """For a title. Kept runs may have had another time than the new ones."""
    budgets = {run.seconds for row in trials.values() for run in row.values()}
    return f"after {' or '.join(f'{seconds:g}' for seconds in sorted(budgets))} s on one thread"


def plans_of(row: Row) -> dict[str, Point]:
    """The best plan of each solver that has one."""
    return {solver: run.best for solver, run in row.items() if run.best}


def pair(row: Row, ours: str, others: Sequence[str]) -> Pair | None:
    """Our plan, and the best of the others'."""
    plans = plans_of(row)
    theirs = [plans[other] for other in others if other in plans]
    if ours not in plans or not theirs:
        return None
    return plans[ours], min(theirs, key=lambda point: point.rank)


def print_claim(
    claim: str, trials: Trials, ours: str, others: Sequence[str], *, ties: bool
) -> None:
    """Whether ours serves more or has a better goal in each trial; or as good, if `ties` count."""
    pairs = {name: own for name, row in trials.items() if (own := pair(row, ours, others))}
    ranks = {name: (a.rank[:3], b.rank[:3]) for name, (a, b) in pairs.items()}
    lost = [name for name, (a, b) in ranks.items() if a > b]
    level = [name for name, (a, b) in ranks.items() if a == b]
    if pairs:
        verdict = "no" if lost or (level and not ties) else "yes"
        lists = {"Behind": lost, "Level": level}
        details = [f"{word} on: {'; '.join(names)}." for word, names in lists.items() if names]
        ahead = len(pairs) - len(lost) - len(level)
        print(f"{claim}: {verdict}. Ahead on {ahead} of {len(pairs)}.", *details)
