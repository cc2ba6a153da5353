"""The few lines that the command prints about a plan."""

from mdar_gui.model.clock import duration_text
from mdar_gui.model.plan import Action, Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.wording import count_text, distance_text, gain_text, headline


def day_summary(day: PlannedDay, *, miles: bool) -> str:
    """When the day ends, and what it takes."""
    figures = f"{_figures(day.plan)} ({distance_text(day.metres, miles)})."
    return f"{headline(day.plan)}\n{figures}\n{gain_text(day.plan)}".rstrip()


def problem_summary(plan: Plan) -> str:
    """The same in seconds, since a bare problem's times need not be clock times."""
    times = f"Makespan {plan.makespan} s, lower bound {plan.lower_bound} s."
    return f"{times}\n{_figures(plan)}.\n{gain_text(plan)}".rstrip()


def _figures(plan: Plan) -> str:
    delivered = sum(stop.action is Action.DELIVERY for route in plan.routes for stop in route.stops)
    left_out = f" ({len(plan.left_out)} left out)" if plan.left_out else ""
    return (
        f"{count_text(delivered, 'parcel')}{left_out}, {count_text(len(plan.routes), 'truck')}, "
        f"{count_text(plan.handovers, 'hand-over')}, {duration_text(plan.driving)} of driving"
    )
