"""Take checked values out of a JSON object, naming the field when one is wrong."""

import difflib
import json
from collections.abc import Mapping
from typing import Any

from mdar_gui.model.clock import FOREVER, Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position

ANY_NUMBER = 2**64 - 1

_REMARKS = {
    "description",
    "name",
    "comment",
    "note",
    "notes",
    "remarks",
    "meta",
    "metadata",
    "$schema",
}
_KEEP = "remove it, or start its name with `_` if it is only a note."


class Fields:
    """One JSON object. `finish` refuses every field that nobody asked for; null is absent."""

    def __init__(self, value: object, path: str) -> None:
        if not isinstance(value, dict):
            raise InputError(f"`{path}` must be an object, not {_shown(value)}.")
        self.path = path
        self._values = {key: item for key, item in value.items() if item is not None}
        self._asked: set[str] = set()

    def name_of(self, key: str) -> str:
        """The field's path from the top of the file."""
        return f"{self.path}.{key}" if self.path else key

    def get(self, key: str) -> Any:
        """The field as it stands, or None."""
        self._asked.add(key)
        return self._values.get(key)

    def require(self, key: str, advice: str = "") -> Any:
        """The field as it stands."""
        if (value := self.get(key)) is None:
            raise InputError(f"`{self.name_of(key)}` is missing{advice and '; ' + advice}.")
        return value

    def whole(self, key: str, most: int) -> int:
        """A whole number from 0 to `most`; 0 if absent."""
        value = self.get(key)
        return 0 if value is None else whole_number(value, self.name_of(key), most)

    def limit(self, key: str, most: int) -> int | None:
        """A whole number; None if absent, or if it is `most` or more and so never binds."""
        value = self.get(key)
        number = most if value is None else whole_number(value, self.name_of(key), ANY_NUMBER)
        return number if number < most else None

    def number(self, key: str, default: float, least: float, most: float) -> float:
        """A number that need not be whole."""
        value = self.get(key)
        if value is None:
            return default
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not (is_number and least <= value <= most):
            raise InputError(
                f"`{self.name_of(key)}` must be a number from {least} to {most}, "
                f"not {_shown(value)}."
            )
        return float(value)

    def windows(self) -> tuple[Window, ...]:
        """`time_windows`, in order."""
        return tuple(sorted(window(*item) for item in self.items("time_windows")))

    def names(self) -> list[str]:
        """The names of the fields that are present."""
        return list(self._values)

    def objects(self, key: str) -> list["Fields"]:
        """A list of objects; empty if absent."""
        return [Fields(*item) for item in self.items(key)]

    def wholes(self, key: str, most: int) -> tuple[int, ...]:
        """A list of whole numbers from 0 to `most`; empty if absent."""
        return tuple(whole_number(item, path, most) for item, path in self.items(key))

    def items(self, key: str) -> list[tuple[Any, str]]:
        """The entries of a list, each with its path; none if absent."""
        value, path = self.get(key), self.name_of(key)
        if value is not None and not isinstance(value, list):
            raise InputError(f"`{path}` must be a list, not {_shown(value)}.")
        return [(item, f"{path}[{at}]") for at, item in enumerate(value or ())]

    def section(self, key: str) -> "Fields":
        """An object inside this one; empty if absent."""
        value = self.get(key)
        return Fields({} if value is None else value, self.name_of(key))

    def text(self, key: str) -> str:
        """A name, which may be written as a number; "" if absent."""
        value = self.get(key)
        return "" if value is None else label(value, self.name_of(key))

    def finish(
        self, *, harmless: tuple[str, ...] = (), neutral: Mapping[str, object] | None = None
    ) -> None:
        """Refuse the remaining fields, unless `harmless` or set to their `neutral` value."""
        neutral = neutral or {}
        for key, value in self._values.items():
            if key in self._asked or key in harmless or is_remark(key):
                continue
            if key not in neutral:
                close = difflib.get_close_matches(key.lower(), sorted(self._asked), n=1, cutoff=0.7)
                advice = f"did you mean `{close[0]}`?" if close else _KEEP
                raise InputError(f"`{self.name_of(key)}` is not a field that we know; {advice}")
            if value != neutral[key]:
                raise unsupported(self.name_of(key))


def is_remark(key: str) -> bool:
    """Whether a field of this name only describes, wherever it stands."""
    return key in _REMARKS or key.startswith("_")


def unsupported(path: str) -> InputError:
    """The refusal of one of VROOM's fields."""
    return InputError(f"`{path}` would change the plan and is not supported; remove it.")


def whole_number(value: object, path: str, most: int) -> int:
    """`value` as an integer from 0 to `most`. 600.0 is whole."""
    value = _without_point(value)
    if isinstance(value, bool) or not isinstance(value, int) or value < 0:
        raise InputError(f"`{path}` must be a whole number, 0 or more, not {_shown(value)}.")
    if value > most:
        raise InputError(f"`{path}` is {_shown(value)}, above the limit of {most}.")
    return value


def label(value: object, path: str) -> str:
    """`value` as text that can be written to any file."""
    value = _without_point(value)
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"`{path}` must be text or a whole number, not {_shown(value)}.")
    return str(value).encode(errors="replace").decode()


def window(value: object, path: str) -> Window:
    """`[opens, closes]` in seconds."""
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(f"`{path}` must be two times in seconds, not {_shown(value)}.")
    opens, closes = (whole_number(time, path, FOREVER) for time in value)
    if closes < opens:
        raise InputError(f"`{path}` ends at {closes}, before it starts at {opens}.")
    return Window(opens, closes)


def position(value: object, path: str) -> Position:
    """`[longitude, latitude]` in degrees."""
    match value:
        case [int() | float() as lon, int() | float() as lat, *_] if (
            abs(lon) <= 180 and abs(lat) <= 90
        ):
            return Position(lat=lat, lon=lon)
    raise InputError(f"`{path}` must be [longitude, latitude], not {_shown(value)}.")


def _without_point(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _shown(value: object) -> str:
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:37] + "..."
