"""Parcels in words, so that a planner sees at once whether a table was understood."""

import datetime
from collections.abc import Sequence

from mdar_gui.model.clock import FOREVER, Window, clock_text
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Settings
from mdar_gui.presentation.rule_texts import exact_duration_text, priority_text
from mdar_gui.presentation.wording import amount_text, count_text, site_text

SHOWN_PARCELS = 3


def parcel_sentence(parcel: ParcelEntry, units: Sequence[str]) -> str:
    """`Collect at Uferstraße 79 from 09:00, deliver at Plöck 57a between 14:00 and 17:00`."""
    depot = f"depot {parcel.depot}" if parcel.depot else "the nearest depot"
    stops = f"Collect at {_stop(parcel.pickup, depot)}, deliver at {_stop(parcel.delivery, depot)}"
    is_one_piece = amount_text(parcel.size, units) in ("size 1", "count 1")
    extras = (
        "" if is_one_piece else amount_text(parcel.size, units),
        f"needs {' and '.join(sorted(parcel.skills))}" if parcel.skills else "",
        f"only on {parcel.pinned_truck}" if parcel.pinned_truck else "",
        f"priority {priority_text(parcel.priority)}" if parcel.priority else "",
    )
    return "; ".join(filter(None, (stops, *extras)))


def first_parcels(parcels: Sequence[ParcelEntry], units: Sequence[str]) -> list[str]:
    """A line for each of the first few, and for the first with a window if they have none."""
    shown = list(parcels[:SHOWN_PARCELS])
    timed = next((p for p in parcels if p.pickup.windows or p.delivery.windows), None)
    shown += [timed] if timed and timed not in shown else []
    return [f"{parcel.id}: {parcel_sentence(parcel, units)}." for parcel in shown]


def table_account(source: str, parcels: Sequence[ParcelEntry], settings: Settings) -> str:
    """How a table of parcels was read, as the command line and the library tell it."""
    date = f" for {date_text(settings.date)}" if settings.date else ""
    lines = first_parcels(parcels, settings.units)
    such = ", such as" if len(lines) < len(parcels) else ""
    return "\n  ".join([f"{source} has {count_text(len(parcels), 'parcel')}{date}{such}:", *lines])


def date_text(date: datetime.date) -> str:
    """`Monday 2 March 2026`."""
    return f"{date:%A} {date.day} {date:%B %Y}"


def _stop(end: EndEntry, depot: str) -> str:
    when = " or ".join(_when(window) for window in end.windows if window != Window())
    times = (
        f"{exact_duration_text(end.setup)} per stop" if end.setup else "",
        exact_duration_text(end.service) + " per parcel" * bool(end.setup) if end.service else "",
    )
    stay = f"({' and '.join(filter(None, times))})" if any(times) else ""
    return " ".join(filter(None, (site_text(end.site) or depot, when, stay)))


def _when(window: Window) -> str:
    if window.closes >= FOREVER:
        return f"from {clock_text(window.opens)}"
    if window.opens <= 0:
        return f"by {clock_text(window.closes)}"
    return f"between {clock_text(window.opens)} and {clock_text(window.closes)}"
