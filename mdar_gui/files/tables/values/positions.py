"""Latitudes and longitudes: decimal or in degrees and minutes, in two cells or in one."""

import re
from typing import Literal, NamedTuple

from mdar_gui.files.tables.values.amounts import plain_signs, quoted
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position

Axis = Literal["latitude", "longitude"]

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsewo])? ?(?P<sign>[+-])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?[':] ?| )(?P<seconds>{_NUMBER}) ?\"?| ?')?| ?°)?"
    r" ?(?P<after>[nsewo])?",
    re.ASCII,
)
_DECIMAL = re.compile(r"[+-]?(\d{1,3}(\.\d*)?|\.\d+)([eE][+-]?\d\d?)?", re.ASCII)
_MARKS = str.maketrans({"º": "°", "˚": "°", "′": "'", "´": "'", "″": '"', "”": '"', "“": '"'})
_WKT_POINT = re.compile(r"point(?: ?z)? ?\( ?(\S+) (\S+)(?: \S+)? ?\)")
_MAP_LINK = re.compile(r"(?:geo:|https?://\S*?(?:[?&](?:q|ll|query)=|@))(-?[\d.]+,-?[\d.]+)\S*")


class _Angle(NamedTuple):
    degrees: float
    axis: Axis | None  # Known when a hemisphere was given.


def parse_position(text: str) -> Position:
    """`47.14, 9.52`, `47,14; 9,52`, `47°8'24"N 9°31'12"E`, `POINT (9.52 47.14)` or a map link."""
    return on_earth(parse_pair(text))


def parse_pair(text: str) -> Position:
    """The two angles of one cell, which need not be in range yet."""
    pair = _tidy(text)
    if point := _WKT_POINT.fullmatch(pair):
        pair = f"{point[2]};{point[1]}"
    elif link := _MAP_LINK.fullmatch(pair):
        pair = link[1]
    pair = pair.strip("()[] ")
    readings = set()
    for cut in re.finditer(r" ?[,;/|] ?| |(?<=[nsewo])(?=[\d+-])", pair):
        first, second = _angle(pair[: cut.start()]), _angle(pair[cut.end() :])
        if first and second and not (first.axis and first.axis == second.axis):
            if first.axis == "longitude" or second.axis == "latitude":
                first, second = second, first
            readings.add(Position(first.degrees, second.degrees))
    # "47,14" is one number with a decimal comma, not two.
    if len(readings) != 1 or re.fullmatch(r"[+-]?\d+,\d+", pair):
        raise InputError(f"{quoted(text)} is not a position such as 47.1410, 9.5215.")
    return readings.pop()


def parse_angle(text: str, axis: Axis) -> float:
    """One latitude or longitude, which need not be in range yet."""
    angle = _angle(text if _DECIMAL.fullmatch(text) else _tidy(text))
    if angle is None:
        spoilt = re.fullmatch(r"-?(\d{4,}([.,]\d+)?|\d{1,3}([.,]\d{3}){2,})", text)
        hint = "; it has lost its decimal mark or is not in degrees" if spoilt else ""
        raise InputError(f"{quoted(text)} is not a {axis}{hint}.")
    if angle.axis not in (None, axis):
        raise InputError(f"{quoted(text)} is a {angle.axis}: latitude and longitude are swapped.")
    return angle.degrees


def on_earth(position: Position) -> Position:
    """The position, if its angles are in range."""
    lat, lon = position
    if abs(lat) > 90:
        hint = ": latitude and longitude look swapped" if abs(lon) <= 90 and abs(lat) <= 180 else ""
        raise InputError(f"The latitude {lat:g} is not between -90 and 90{hint}.")
    if abs(lon) > 180:
        raise InputError(f"The longitude {lon:g} is not between -180 and 180.")
    return position


def looks_like_position(text: str) -> bool:
    """Whether a cell that may hold an address was meant as a position, even a broken one."""
    return bool(
        re.fullmatch(r"(?i)point ?z? ?\(.*|geo:.*|https?:.*", text)
        or (re.search(r"\d[.,]\d|[°º]", text) and not re.search(r"[^\W\d_º]{2}", text))
    )


def _tidy(text: str) -> str:
    return plain_signs(text.translate(_MARKS)).replace("''", '"')


def _angle(text: str) -> _Angle | None:
    if _DECIMAL.fullmatch(text):
        return _Angle(float(text), None)
    found = _ANGLE.fullmatch(text)
    if not found or (found["before"] and found["after"]):
        return None
    parts = [
        found[part].replace(",", ".") for part in ("degrees", "minutes", "seconds") if found[part]
    ]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    side = found["before"] or found["after"]
    if side == "o":
        raise InputError(
            f"{quoted(text.upper())} is east in German and west in French or Spanish; write E or W."
        )
    if found["sign"] == "-" and side in ("n", "e"):
        return None
    negative = found["sign"] == "-" or side in ("s", "w")
    axis: Axis | None = None if not side else "latitude" if side in "ns" else "longitude"
    return _Angle(-degrees if negative else degrees, axis)
