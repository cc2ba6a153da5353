"""The columns for where a truck starts and ends: a depot, a site of its own, or a stop."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial

from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Scenario, Site, TruckEntry
from mdar_gui.presentation.wording import site_text
from mdar_gui.ui.common import cells
from mdar_gui.ui.tables.columns import Column, each_row

_FIRST_STOP, _LAST_STOP = "first stop", "last stop"
_MISTYPED = 0.8  # Text that is this much like a depot's name is not taken for an address.


def end_columns(scenario: Scenario) -> list[Column[TruckEntry]]:
    depots = [depot.name for depot in scenario.depots]
    tip = "A depot, an address or position such as the driver's home, or: "
    return [
        Column(
            "Starts at",
            lambda t: _FIRST_STOP if t.open_start else site_text(t.start_site) or t.depot,
            each_row("vehicles", partial(_with_start, depots)),
            width=17,
            tip=tip + _FIRST_STOP,
            choices=[*depots, _FIRST_STOP],
            free_text=True,
            doubt=lambda truck: cells.site_doubt(truck.start_site),
        ),
        Column(
            "Ends at",
            lambda t: _LAST_STOP if t.open_end else site_text(t.end_site) or t.end_depot or "",
            each_row("vehicles", partial(_with_end, depots)),
            width=17,
            empty="where it starts",
            usual=lambda t: "its depot" if t.start_site or t.open_start else "where it starts",
            tip=tip + _LAST_STOP,
            choices=["", *depots, _LAST_STOP],
            free_text=True,
            doubt=lambda truck: cells.site_doubt(truck.end_site),
        ),
    ]


def _with_start(depots: Sequence[str], truck: TruckEntry, text: str) -> TruckEntry:
    if not text:
        raise InputError("A truck needs a depot to start from, an address, or its first stop.")
    depot, site = _read(text, depots, _FIRST_STOP)
    return replace(
        truck, depot=depot or truck.depot, start_site=site, open_start=not (depot or site)
    )


def _with_end(depots: Sequence[str], truck: TruckEntry, text: str) -> TruckEntry:
    depot, site = _read(text, depots, _LAST_STOP)
    return replace(
        truck, end_depot=depot, end_site=site, open_end=bool(text) and not (depot or site)
    )


def _read(text: str, depots: Sequence[str], stop: str) -> tuple[str | None, Site | None]:
    """A depot or a site; neither for no text, or for the words `stop`."""
    names = {name.casefold(): name for name in (stop, *depots)}
    if text.casefold() in names:
        is_depot = names[text.casefold()] in depots
        return cells.read_choice(text, depots, "depot") if is_depot else None, None
    if text.casefold() in (_FIRST_STOP, _LAST_STOP):
        raise InputError(f"A route starts at its {_FIRST_STOP} and ends at its {_LAST_STOP}.")
    if close := get_close_matches(text.casefold(), names, 1, _MISTYPED):
        raise InputError(f"There is no depot called {text}. Did you mean {names[close[0]]}?")
    return None, cells.read_site(text)
