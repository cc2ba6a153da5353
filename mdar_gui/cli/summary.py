"""The few lines that the command prints about a plan."""

from mdar_gui.model.clock import duration_text
from mdar_gui.model.cost_shares import cost_per_parcel, delivered_count
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.outcome import cost_text, gain_text, headline, problem_gain_text
from mdar_gui.presentation.wording import count_text, distance_text


def day_summary(day: PlannedDay, *, miles: bool) -> str:
    """When the day ends, and what it takes."""
    figures = f"{_figures(day.plan)} ({distance_text(day.metres, miles)})."
    return "\n".join(filter(None, [headline(day), figures, cost_text(day), gain_text(day)]))


def problem_summary(plan: Plan) -> str:
    """The same in plain numbers, since a bare problem has neither clock times nor a currency."""
    cost = f"Cost {plan.cost}, {cost_per_parcel(plan):.1f} per parcel."
    if plan.objective is Objective.COST:
        result = f"{cost} Makespan {plan.makespan} s."
    else:
        result = f"Makespan {plan.makespan} s, lower bound {plan.lower_bound} s."
        result += f" {cost}" * (plan.cost != plan.driving)
    return f"{result}\n{_figures(plan)}.\n{problem_gain_text(plan)}".rstrip()


def _figures(plan: Plan) -> str:
    left_out = f" ({len(plan.left_out)} left out)" if plan.left_out else ""
    return (
        f"{count_text(delivered_count(plan), 'parcel')}{left_out}, "
        f"{count_text(len(plan.routes), 'truck')}, "
        f"{count_text(plan.handovers, 'hand-over')}, {duration_text(plan.driving)} of driving"
    )
