"""What a plan achieves, in words: when it ends, what it costs and what hand-overs gain."""

from collections.abc import Callable
from functools import partial

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.cost_shares import cost_per_parcel, delivered_count
from mdar_gui.model.objective import Objective, Rank
from mdar_gui.model.plan import Action, Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.money import WITHOUT_RATES, money_text
from mdar_gui.presentation.wording import count_text


def headline(day: PlannedDay) -> str:
    """`All trucks back by 11:42. No plan can finish before 10:20.`"""
    return " ".join(filter(None, headline_parts(day)))


def headline_parts(day: PlannedDay) -> tuple[str, str]:
    """The result in the day's goal, and a second sentence that may be empty."""
    plan = day.plan
    if not plan.routes:
        lack = "No parcel can be delivered." if plan.left_out else "There is nothing to deliver."
        return lack, ""
    finish = f"All trucks {finish_word(plan)} by {clock_text(plan.finish)}."
    if plan.objective is Objective.COST:
        return f"{'The day costs ' * day.scenario.has_rates}{expense_text(day)}.", finish
    if not plan.lower_bound:
        return finish, ""
    if plan.lower_bound >= plan.makespan:
        return finish, "No plan can finish earlier."
    return finish, f"No plan can finish before {clock_text(plan.day_start + plan.lower_bound)}."


def finish_word(*plans: Plan) -> str:
    """Trucks are `back`, or only `done` if one of them ends at a door."""
    return "done" if any(map(_ends_at_a_door, plans)) else "back"


def expense_text(day: PlannedDay) -> str:
    """`€412.30`, or without rates `3 trucks, 5 h 10 min of driving`."""
    plan = day.plan
    if day.scenario.has_rates:
        return money_text(plan.cost, day.scenario)
    return f"{count_text(len(plan.routes), 'truck')}, {duration_text(plan.driving)} of driving"


def cost_figures(day: PlannedDay) -> dict[str, str]:
    """The cost `in all`, and its means `per truck` and `per parcel`. Empty without rates."""
    plan = day.plan
    if not (plan.routes and day.scenario.has_rates):
        return {}
    cents = {
        "in all": plan.cost,
        "per truck": plan.cost / len(plan.routes),
        "per parcel": cost_per_parcel(plan),
    }
    return {name: money_text(figure, day.scenario) for name, figure in cents.items()}


def cost_text(day: PlannedDay) -> str:
    """The same as a sentence, or what stands in for money. Empty if cost plays no part."""
    if figures := cost_figures(day):
        return f"Cost: {', '.join(f'{figure} {name}' for name, figure in figures.items())}."
    return WITHOUT_RATES if day.plan.routes and day.plan.objective is Objective.COST else ""


def goal_text(day: PlannedDay) -> str:
    """`earliest finish`, or `lowest cost by 17:00`."""
    settings = day.scenario.settings
    goal = "lowest cost" if settings.objective is Objective.COST else "earliest finish"
    return goal if settings.finish_by is None else f"{goal} by {clock_text(settings.finish_by)}"


def saving_text(day: PlannedDay, other: Rank) -> str:
    """By how much the day's goal is better met than in another plan for it; empty if it is not."""
    plan = day.plan
    if plan.objective is Objective.MAKESPAN:
        sooner = other.makespan - plan.makespan
        return duration_text(sooner) if sooner > 0 else ""
    if other.cost <= plan.cost:
        return ""
    if day.scenario.has_rates:
        return money_text(other.cost - plan.cost, day.scenario)
    # Such a cost is the driving time, and for each truck more than all of the driving.
    per_truck = (plan.cost - plan.driving) // max(len(plan.routes), 1)
    if per_truck and (fewer := other.cost // per_truck - len(plan.routes)):
        return count_text(fewer, "truck")
    return f"{duration_text(other.cost - plan.cost)} of driving"


def gain_text(day: PlannedDay, direct: Rank | None = None) -> str:
    """What hand-overs gain over `direct`, or the best plan found without them, if one was."""
    plan, direct = day.plan, direct or day.plan.direct
    if direct is None:
        return ""
    money = partial(money_text, scenario=day.scenario) if day.scenario.has_rates else None
    return _gain_text(plan, direct, saving_text(day, direct), money)


def problem_gain_text(plan: Plan) -> str:
    """The same for a bare problem, whose costs are plain numbers."""
    if plan.direct is None:
        return ""
    saved = plan.direct.goal - plan.rank.goal
    saving = f"{saved} in cost" if plan.objective is Objective.COST else duration_text(abs(saved))
    return _gain_text(plan, plan.direct, saving * (saved > 0), None)


def plan_facts(plan: Plan) -> list[str]:
    """The plan's totals as short phrases."""
    facts = [
        count_text(len(plan.routes), "truck"),
        f"{count_text(delivered_count(plan), 'parcel')} delivered",
        count_text(plan.handovers, "hand-over"),
        f"{duration_text(plan.driving)} driving",
    ]
    return (
        [*facts, f"{count_text(len(plan.left_out), 'parcel')} left out"] if plan.left_out else facts
    )


def _gain_text(plan: Plan, direct: Rank, saving: str, money: Callable[[int], str] | None) -> str:
    if not plan.routes:
        return ""
    if not plan.handovers:
        return "No hand-over was worth it."
    if (more := direct.left_out - len(plan.left_out)) > 0:
        return f"Hand-overs deliver {count_text(more, 'more parcel')}."
    if plan.priority > -direct.lost_priority:
        return "Hand-overs deliver parcels of higher priority."
    if plan.objective is Objective.COST:
        return f"Hand-overs save {saving or 'nothing'}."
    gain = f"Hand-overs end the day {saving or 'no'} sooner"
    if money is None or not (saved := direct.cost - plan.cost):
        return f"{gain}."
    return (
        f"{gain}, and save {money(saved)}." if saved > 0 else f"{gain}, for {money(-saved)} more."
    )


def _ends_at_a_door(plan: Plan) -> bool:
    """Whether some truck stays where it made its last delivery, away from every truck's start."""
    starts = {route.stops[0].place for route in plan.routes}
    return any(
        last.action is Action.DELIVERY and last.place == end.place and end.place not in starts
        for *_, last, end in (route.stops for route in plan.routes)
    )
