"""Time is whole seconds. Clock times count from the midnight before the day starts."""

from collections.abc import Collection, Iterable
from typing import NamedTuple, TypeAlias

Seconds: TypeAlias = int

DAY: Seconds = 24 * 3600
FOREVER: Seconds = 2**32 - 1  # The latest time that a VROOM file can hold.


class Window(NamedTuple):
    """A span of time, both ends included."""

    opens: Seconds = 0
    closes: Seconds = FOREVER


def merge_windows(windows: Iterable[Window]) -> tuple[Window, ...]:
    """In order of time, with those that overlap joined."""
    merged: list[Window] = []
    for window in sorted(windows):
        if merged and window.opens <= merged[-1].closes:
            merged[-1] = Window(merged[-1].opens, max(merged[-1].closes, window.closes))
        else:
            merged.append(window)
    return tuple(merged)


def common_windows(one: Iterable[Window], other: Collection[Window]) -> tuple[Window, ...]:
    """The times that lie in a window of each."""
    pairs = ((max(a.opens, b.opens), min(a.closes, b.closes)) for a in one for b in other)
    return merge_windows(Window(opens, closes) for opens, closes in pairs if opens <= closes)


def clock_text(time: Seconds, *, seconds: bool = False) -> str:
    """`09:05`, or `01:00 (+1 day)` past midnight."""
    days, rest = divmod(time, DAY)
    text = f"{rest // 3600:02}:{rest // 60 % 60:02}" + (f":{rest % 60:02}" if seconds else "")
    return f"{text} (+{days} day{'s' if days > 1 else ''})" if days else text


def clock_texts(one: Seconds, other: Seconds) -> tuple[str, str]:
    """Two times that a sentence compares: with their seconds, if they are under a minute apart."""
    close = abs(one - other) < 60
    return clock_text(one, seconds=close), clock_text(other, seconds=close)


def duration_text(span: Seconds) -> str:
    """`45 s`, `12 min` or `2 h 05 min`."""
    if span < 60:
        return f"{span} s"
    hours, minutes = divmod(round(span / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"
