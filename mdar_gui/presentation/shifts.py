"""A truck's shift, and how its hours divide."""

from collections.abc import Sequence

from mdar_gui.model.clock import FOREVER, Seconds, Window, duration_text
from mdar_gui.model.scenario import Settings, TruckEntry
from mdar_gui.presentation.visits import Visit
from mdar_gui.presentation.wording import SEPARATOR

WORTH_A_NOTE: Seconds = 60


def shift_of(truck: TruckEntry, settings: Settings) -> Window:
    """A truck without a shift of its own starts with the day, and has no end."""
    return Window(
        settings.day_start if truck.shift_start is None else truck.shift_start,
        FOREVER if truck.shift_end is None else truck.shift_end,
    )


def starts_late(shift: Window, start: Visit) -> bool:
    """Whether the truck starts after its shift does, since it would otherwise only wait."""
    return start.arrive - shift.opens >= WORTH_A_NOTE


def truck_and_driver(truck: TruckEntry) -> str:
    """`<truck> · <driver>`, or the name of the truck alone."""
    return SEPARATOR.join(filter(None, [truck.name, truck.driver]))


def time_facts(visits: Sequence[Visit]) -> list[str]:
    """The route's driving, and its waiting and breaks if it has any, as short phrases."""
    waiting = sum(visit.waiting for visit in visits)
    resting = duration_text(sum(visit.resting for visit in visits))
    breaks = sum(len(visit.breaks) for visit in visits)
    facts = [f"{duration_text(sum(visit.driving for visit in visits))} driving"]
    if waiting >= WORTH_A_NOTE:
        facts.append(f"{duration_text(waiting)} waiting")
    if breaks:
        facts.append(f"{resting} break" if breaks == 1 else f"{resting} in {breaks} breaks")
    return facts
