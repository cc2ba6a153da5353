"""Which plans for one day are worth choosing between, when both the finish and the cost count."""

from collections.abc import Iterable

from mdar_gui.model.planned_day import PlannedDay


def expense(day: PlannedDay) -> tuple[int, ...]:
    """Lower is cheaper. Unlike a plan's cost without rates, it does not depend on the goal."""
    plan = day.plan
    return (plan.cost,) if day.scenario.has_rates else (len(plan.routes), plan.driving)


def earliest_first(days: Iterable[PlannedDay]) -> list[PlannedDay]:
    """By the minute, as the clock is shown: a few seconds are no reason to pay more."""
    return sorted(days, key=lambda day: (day.plan.finish // 60, expense(day), day.plan.handovers))


def unbeaten(days: Iterable[PlannedDay]) -> tuple[PlannedDay, ...]:
    """Those than which no other is as early and cheaper, earliest first. Of equals, the first."""
    curve: list[PlannedDay] = []
    for day in earliest_first(days):
        if not curve or expense(day) < expense(curve[-1]):
            curve.append(day)
    return tuple(curve)
