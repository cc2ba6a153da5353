"""What the parts of one file must agree on: its places, and its number of units."""

from mdar_gui.files.scenario_values import check_count
from mdar_gui.files.vroom.json_fields import ANY_NUMBER, Fields, label, position, whole_number
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import MAX_PARCELS, MAX_UNITS
from mdar_gui.model.problem import UNLIMITED

LARGEST_AMOUNT = UNLIMITED // (2 * MAX_PARCELS)


class Places:
    """The rows of the matrices; or, without a `count` of those, the coordinates as they come."""

    def __init__(self, count: int | None) -> None:
        self._count = count
        self._numbers: dict[Position, int] = {}

    @property
    def positions(self) -> list[Position]:
        """Those found so far, in the order of their numbers."""
        return list(self._numbers)

    def find(self, fields: Fields, key: str) -> int | None:
        """The place in `start`, `end` or `location`, or in its `_index`; None if there is none."""
        index_key = f"{key}_index"
        coordinates, index = fields.get(key), fields.get(index_key)
        if coordinates is None and index is None:
            return None
        if self._count is None:
            given = fields.require(key, "without `matrices`, every place needs coordinates")
            point = position(given, fields.name_of(key))
            return self._numbers.setdefault(point, len(self._numbers))
        index = fields.require(index_key, "with `matrices`, every place needs its row in them")
        return self.index(index, fields.name_of(index_key))

    def of_task(self, task: Fields) -> int:
        if (place := self.find(task, "location")) is None:
            key = "location" if self._count is None else "location_index"
            raise InputError(f"`{task.name_of(key)}` is missing; every stop needs a place.")
        return place

    def index(self, value: object, path: str) -> int:
        if self._count is None:
            raise InputError(f"`{path}` is a row of the matrices, but the problem has none.")
        place = whole_number(value, path, ANY_NUMBER)
        if place >= self._count:
            raise InputError(
                f"`{path}` is {place}, but the matrix has places 0 to {self._count - 1}."
            )
        return place


class Amounts:
    """Every amount has as many units as the first."""

    def __init__(self) -> None:
        self._first: tuple[str, int] | None = None

    def read(self, fields: Fields, key: str, most: int = LARGEST_AMOUNT) -> tuple[int, ...]:
        amount, path = fields.wholes(key, most), fields.name_of(key)
        if amount:
            check_count(len(amount), MAX_UNITS, f"units in `{path}`")
            first, length = self._first = self._first or (path, len(amount))
            if len(amount) != length:
                raise InputError(f"`{path}` has {len(amount)} units, but `{first}` has {length}.")
        return amount

    def room(self, fields: Fields, key: str) -> tuple[int, ...]:
        """A limit on the load."""
        return tuple(min(limit, UNLIMITED) for limit in self.read(fields, key, ANY_NUMBER))


def name_of(named: Fields, numbered: Fields) -> str:
    """The `name` of the one, or else the `id` of the other."""
    number = numbered.text("id")
    return named.text("name") or number or label(numbered.require("id"), numbered.name_of("id"))


def skills_of(fields: Fields) -> frozenset[str]:
    return frozenset(label(*item) for item in fields.items("skills"))
