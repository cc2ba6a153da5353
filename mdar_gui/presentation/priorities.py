"""What a plan does with its urgent parcels, and how much what it leaves out matters."""

from collections.abc import Iterable

from mdar_gui.model.plan import LeftOut
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import URGENT
from mdar_gui.presentation.rule_texts import priority_text
from mdar_gui.presentation.wording import REASONS, SEPARATOR, count_text


def urgent_among(day: PlannedDay, parcels: Iterable[str | None]) -> list[str]:
    """Each urgent parcel once. None stands for a stop without a parcel."""
    names = dict.fromkeys(parcels)
    return [name for name in names if name is not None and day.parcels[name].priority >= URGENT]


def left_out_text(day: PlannedDay) -> str:
    """`3 parcels left out`, with `, 1 urgent` or `, 2 with priority` where that is so."""
    names = [left.parcel for left in day.plan.left_out]
    text = f"{count_text(len(names), 'parcel')} left out"
    if urgent := urgent_among(day, names):
        return f"{text}, {len(urgent)} urgent"
    ranked = sum(day.parcels[name].priority > 0 for name in names)
    return f"{text}, {ranked} with priority" if ranked else text


def left_out_by_priority(day: PlannedDay) -> list[tuple[LeftOut, str]]:
    """The most pressing first, each with a label such as `Priority: urgent · No time left`."""

    def label(left: LeftOut) -> str:
        priority, reason = day.parcels[left.parcel].priority, REASONS[left.reason]
        return f"Priority: {priority_text(priority)}{SEPARATOR}{reason}" if priority else reason

    ordered = sorted(day.plan.left_out, key=lambda left: -day.parcels[left.parcel].priority)
    return [(left, label(left)) for left in ordered]
