"""A truck's working hours and its breaks, from what was entered for it and for the day."""

from itertools import pairwise

from mdar_gui.model.clock import DAY, FOREVER, Seconds, Window, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.problem import Break
from mdar_gui.model.scenario import BreakEntry, Settings, TruckEntry

EARLY_BREAK: Seconds = 2 * 3600  # How much sooner a break "after 6 h" may start.


def shift_of(truck: TruckEntry, settings: Settings) -> Window:
    """The truck's working hours, with the day's start and no end where it gives none."""
    opens = settings.day_start if truck.shift_start is None else truck.shift_start
    return Window(opens) if truck.shift_end is None else Window(opens, truck.shift_end)


def breaks_of(truck: TruckEntry, settings: Settings) -> tuple[Break, ...]:
    """Those that fall into its shift, in order. Raises `InputError` if they cannot be taken."""
    shift, timed = shift_of(truck, settings), []
    for entry in settings.breaks if truck.breaks is None else truck.breaks:
        opens, closes = _start_of(entry, shift)
        if closes < opens:
            raise InputError(
                f"A break of {truck.name} starts by {clock_text(closes)}, but not before "
                f"{clock_text(opens)}; exchange the two times."
            )
        if closes < shift.opens and truck.breaks is not None:
            raise InputError(
                f"A break of {truck.name} starts by {clock_text(closes)}, before its shift "
                f"starts at {clock_text(shift.opens)}; move or remove the break."
            )
        if shift.opens < closes and opens < shift.closes:
            timed.append((closes, max(opens, shift.opens), entry.duration))
    breaks = tuple(
        Break(number, duration, (Window(opens, closes),))
        for number, (closes, opens, duration) in enumerate(sorted(timed), 1)
    )
    _check_room(breaks, truck.name)
    return breaks


def _start_of(entry: BreakEntry, shift: Window) -> Window:
    if entry.window is None:
        latest = min(shift.opens + (entry.after or 0), FOREVER)
        return Window(latest - EARLY_BREAK, latest)
    opens, closes = entry.window
    is_tonight = closes < shift.opens and opens + DAY < shift.closes < FOREVER
    return Window(opens + DAY, closes + DAY) if is_tonight else entry.window


def _check_room(breaks: tuple[Break, ...], truck: str) -> None:
    free = 0
    for first, second in pairwise(breaks):
        free = max(free, first.windows[0].opens) + first.service
        if free > second.latest_start:
            raise InputError(
                f"A break of {truck} starts by {clock_text(second.latest_start)}, but the one "
                f"before it lasts until {clock_text(free)}; move or remove one of them."
            )
