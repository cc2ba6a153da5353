"""The rules of a working day as text that reads back as the same rule."""

from collections.abc import Iterable

from mdar_gui.model.clock import Seconds
from mdar_gui.model.scenario import HIGH, LOW, URGENT, BreakEntry

_PRIORITIES = {LOW: "low", 0: "", HIGH: "high", URGENT: "urgent"}


def breaks_text(breaks: Iterable[BreakEntry]) -> str:
    """`30 min 11:30-13:30; 15 min after 6 h`, or `none`."""
    return "; ".join(map(_break_text, breaks)) or "none"


def priority_text(priority: int) -> str:
    """A word where there is one, and nothing for the usual priority."""
    return _PRIORITIES.get(priority, str(priority))


def speed_text(speed: float) -> str:
    """`60%`, and nothing for a truck without a speed of its own."""
    return "" if speed == 1 else f"{100 * speed:.9g}%"


def exact_duration_text(span: Seconds) -> str:
    """`2 min 30 s`: not rounded, since 2:30 may have been meant as hours or as minutes."""
    parts = zip((span // 3600, span // 60 % 60, span % 60), ("h", "min", "s"), strict=True)
    return " ".join(f"{figure} {unit}" for figure, unit in parts if figure) or "0 min"


def _break_text(entry: BreakEntry) -> str:
    length = exact_duration_text(entry.duration)
    if entry.window is None:
        return f"{length} after {exact_duration_text(entry.after or 0)}"
    opens, closes = map(typed_clock_text, entry.window)
    if opens == closes:
        return f"{length} at {opens}"
    return f"{length} {opens}-{closes}"


def typed_clock_text(time: Seconds) -> str:
    """Hours run on past midnight, as in a table."""
    return f"{time // 3600:02}:{time // 60 % 60:02}" + (f":{time % 60:02}" if time % 60 else "")
