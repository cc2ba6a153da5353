"""The few lines that the command prints about a plan."""

import os
import sys
from collections.abc import Sequence

from mdar_gui.cli.endings import printable
from mdar_gui.model.clock import duration_text
from mdar_gui.model.plan import Action, Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.wording import count_text, distance_text, headline

_MOST_LISTED = 10


def day_summary(day: PlannedDay, *, miles: bool) -> str:
    """When the day ends, and what it takes."""
    return f"{headline(day.plan)}\n{_figures(day.plan)} ({distance_text(day.metres, miles)})."


def problem_summary(plan: Plan) -> str:
    """The same in seconds, since a bare problem's times need not be clock times."""
    return f"Makespan {plan.makespan} s, lower bound {plan.lower_bound} s.\n{_figures(plan)}."


def tell(text: str) -> None:
    """Print on standard output. A reader that has left, as `head` does, is no failure."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # For the flush at exit.


def warn(label: str, sentences: Sequence[str], *, most: int = _MOST_LISTED) -> None:
    """List the first few on standard error."""
    for sentence in sentences[:most]:
        print(f"{label}: {printable(sentence)}", file=sys.stderr)
    if len(sentences) > most:
        print(f"{label}: and {len(sentences) - most:,} more.", file=sys.stderr)


def _figures(plan: Plan) -> str:
    delivered = sum(stop.action is Action.DELIVERY for route in plan.routes for stop in route.stops)
    left_out = f" ({len(plan.left_out)} left out)" if plan.left_out else ""
    return (
        f"{count_text(delivered, 'parcel')}{left_out}, {count_text(len(plan.routes), 'truck')}, "
        f"{count_text(plan.handovers, 'hand-over')}, {duration_text(plan.driving)} of driving"
    )
