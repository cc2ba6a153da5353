"""Who drives a truck, when it starts, and how its hours divide."""

from collections.abc import Sequence

from mdar_gui.model.clock import Seconds, Window, duration_text
from mdar_gui.model.scenario import TruckEntry
from mdar_gui.presentation.visits import Visit, break_text
from mdar_gui.presentation.wording import SEPARATOR

WORTH_A_NOTE: Seconds = 60


def starts_late(shift: Window, start: Visit) -> bool:
    """Whether the truck starts after its shift does, since it would otherwise only wait."""
    return start.arrive - shift.opens >= WORTH_A_NOTE


def truck_and_driver(truck: TruckEntry) -> str:
    """`<truck> · <driver>`, or the name of the truck alone."""
    return SEPARATOR.join(filter(None, [truck.name, truck.driver]))


def time_facts(visits: Sequence[Visit]) -> list[str]:
    """The route's driving, and its waiting and breaks if it has any, as short phrases."""
    waiting = sum(visit.waiting for visit in visits)
    breaks = [stop for visit in visits for stop in visit.breaks]
    facts = [f"{duration_text(sum(visit.driving for visit in visits))} driving"]
    if waiting >= WORTH_A_NOTE:
        facts.append(f"{duration_text(waiting)} waiting")
    if breaks:
        facts.append(break_text(*breaks))
    return facts
