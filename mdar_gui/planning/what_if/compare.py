"""The day under each rule for hand-overs, and by each of the paper's methods."""

from collections.abc import Iterator
from dataclasses import dataclass

from mdar_gui.model.errors import MethodError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Handovers, Scenario
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.what_if.series import Series
from mdar_gui.solver.common.options import Method, SolveOptions

_RULES = {
    Handovers.NONE: "No hand-overs",
    Handovers.DEPOTS: "Hand-overs at depots and marked points",
    Handovers.ANYWHERE: "Hand-overs anywhere",
}
_PAPER = {
    Method.SPANNER: "Paper: spanner",
    Method.SPARSE_COVER: "Paper: sparse cover",
    Method.PARTIAL: "Paper: partial",
    Method.PARTIAL_MINOR_FREE: "Paper: partial, minor-free",
}


@dataclass(frozen=True)
class Comparison:
    """One way to plan the day, or why it cannot be used. `day.scenario` has that way's rules."""

    label: str
    day: PlannedDay | None
    why_not: str = ""


def compare_methods(
    planner: Planner, scenario: Scenario, options: SolveOptions, *, monitor: Monitor | None = None
) -> Iterator[Comparison]:
    """The day without hand-overs, with them, and by each of the paper's methods alone."""
    series = Series(planner, options, monitor, len(_RULES) + len(_PAPER))
    stricter = None
    for handovers, label in _RULES.items():
        variant = scenario.with_settings(handovers=handovers)
        day = series.plan(label, variant)
        if stricter and stricter.plan.rank < day.plan.rank:
            # A plan under stricter rules is also a plan under these.
            day = series.plan(label, variant, start=stricter, extra=True)
        stricter = day
        yield Comparison(label, day)
    if scenario.settings.handovers == Handovers.NONE:
        scenario = scenario.with_settings(handovers=Handovers.DEPOTS)
    for method, label in _PAPER.items():
        try:
            row = Comparison(label, series.plan(label, scenario, method=method))
        except MethodError as refusal:
            row = Comparison(label, None, str(refusal))
        yield row
