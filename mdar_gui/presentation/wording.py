"""The words and figures that the window and every export share."""

import math
import re
from collections.abc import Iterable, Sequence

from mdar_gui.model.clock import FOREVER, Window, clock_text
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Reason
from mdar_gui.model.scenario import Site

ATTRIBUTION = "© OpenStreetMap contributors"
SEPARATOR = " · "
METRES_PER_MILE = 1609.344
METRES_PER_FOOT = 0.3048
_LONGEST_SYMBOL = 3
_NAME_AND_SYMBOL = re.compile(r".+ \((.+)\)")  # As imported tables give it: `weight (kg)`.

REASONS = {
    Reason.TOO_BIG: "Too big",
    Reason.SKILLS: "No truck has the skills",
    Reason.TIME_WINDOW: "Window cannot be met",
    Reason.NO_TIME: "No time left",
    Reason.OFF_ROAD: "Far from any road",
    Reason.UNREACHABLE: "Cannot be reached",
    Reason.ADDRESS_NOT_FOUND: "Address not found",
}


def distance_text(metres: float, miles: bool = False, *, exact: bool = False) -> str:
    """`350 m`, or `353 m` if `exact`, or `12.4 km`; with `miles`, `450 ft` or `7.7 mi`."""
    if miles:
        if metres < METRES_PER_MILE / 10:
            return f"{round(metres / METRES_PER_FOOT, -1):.0f} ft"
        return f"{metres / METRES_PER_MILE:,.1f} mi"
    rounded = round(metres, 0 if exact else -1)
    return f"{rounded:.0f} m" if rounded < 1000 else f"{metres / 1000:,.1f} km"


def round_distance(most_metres: float, miles: bool) -> tuple[float, str]:
    """For a scale bar: the longest round distance that fits, in metres and as text."""
    units = ((METRES_PER_MILE, "mi"), (METRES_PER_FOOT, "ft")) if miles else ((1e3, "km"), (1, "m"))
    size, name = units[0] if most_metres >= units[0][0] else units[1]
    power = math.pow(10, math.floor(math.log10(most_metres / size)))
    count = next((power * step for step in (5, 2) if power * step * size <= most_metres), power)
    return count * size, f"{count:g} {name}"


def count_text(count: int, noun: str) -> str:
    """`1 parcel` or `14 parcels`."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def amount_text(amounts: Sequence[float], units: Sequence[str]) -> str:
    """`12.5 kg, volume 2`, without the amounts that are 0."""
    pairs = zip(amounts, units, strict=False)
    return ", ".join(measure_text(amount, unit) for amount, unit in pairs if amount)


def measure_text(amount: float, unit: str) -> str:
    """`12.5 kg` or `volume 2`: a symbol follows its figure, and any other heading leads it."""
    if named := _NAME_AND_SYMBOL.fullmatch(unit):
        return f"{amount:.12g} {named[1]}"
    return f"{amount:.12g} {unit}" if len(unit) <= _LONGEST_SYMBOL else f"{unit} {amount:.12g}"


def windows_text(windows: Iterable[Window]) -> str:
    """`09:00–12:00 or from 14:00`; empty when any time will do."""
    return " or ".join(_window_text(window) for window in windows if window != Window())


def position_text(position: Position) -> str:
    """`49.41234, 8.69012`, which any navigation app accepts."""
    return f"{position.lat:.5f}, {position.lon:.5f}"


def navigation_link(position: Position, *, cycles: bool) -> str:
    """Opens Google Maps with directions: its app on a phone that has it, else its web page."""
    destination = f"{position.lat:.6f}%2C{position.lon:.6f}"
    mode = "bicycling" if cycles else "driving"
    return f"https://www.google.com/maps/dir/?api=1&destination={destination}&travelmode={mode}"


def _window_text(window: Window) -> str:
    if window.closes >= FOREVER:
        return f"from {clock_text(window.opens)}"
    if window.opens <= 0:
        return f"by {clock_text(window.closes)}"
    return f"{clock_text(window.opens)}–{clock_text(window.closes)}"


def natural_order(name: str) -> str:
    """A sort key that puts `Truck 9` before `Truck 10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())


def site_text(site: Site | None) -> str:
    """The address, else the position."""
    if site is None:
        return ""
    return site.address or (position_text(site.position) if site.position else "")
