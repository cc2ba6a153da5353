"""How a table is described: its rows, and how each column is read and written as text."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from mdar_gui.model.errors import InputError
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.ui.common.selection import Selection

Row = TypeVar("Row")
Rows: TypeAlias = Literal["orders", "vehicles", "depots"]  # A field of the scenario.
# Puts text into one column, for rows given by name. Raises `InputError` if any is unreadable.
Writer: TypeAlias = Callable[[Scenario, Mapping[str, str]], Scenario]

TICKED = "yes"  # The text of a ticked cell.
_NUMBER = re.compile(r"(\d{1,15}(?:\.\d+)?)", re.ASCII)


@dataclass(frozen=True)
class Column(Generic[Row]):
    """`width` is in characters. `empty` stands in for an empty cell and says what that means.

    An `optional` column is out of sight until a row has text in it, or the planner asks for it.
    """

    title: str
    text: Callable[[Row], str]
    write: Writer | None = None
    width: int = 10
    empty: str = ""
    tip: str = ""
    choices: Sequence[str] = ()
    order: Callable[[Row], float] | None = None
    colour: Callable[[Row], str | None] | None = None
    doubt: Callable[[Row], str] | None = None
    gloss: Callable[[Row], str] | None = None  # Shown before the text, and not edited with it.
    usual: Callable[[Row], str] | None = None  # In place of `empty`, where that differs by row.
    optional: bool = False
    tick: bool = False
    free_text: bool = False  # Whether it takes other text than its `choices`.

    def when_empty(self, row: Row) -> str:
        return self.usual(row) if self.usual else self.empty

    def shown(self, row: Row) -> str:
        text = self.text(row)
        gloss = self.gloss(row) if self.gloss else ""
        return f"{gloss} · {text}" if gloss else text

    def sort_key(self, row: Row) -> Any:
        """By `order`, or as people sort text: P2 before P10."""
        if self.order:
            return self.order(row)
        parts: list[Any] = _NUMBER.split(self.shown(row).casefold())
        parts[1::2] = map(float, parts[1::2])
        return parts


@dataclass(frozen=True)
class TableSpec(Generic[Row]):
    """`kind` is the part of the selection that the rows' names belong to."""

    title: str
    kind: Literal["parcels", "depots", "trucks"]
    name: Callable[[Row], str]
    rows: Callable[[Scenario, PlannedDay | None], Sequence[Row]]
    columns: Callable[[Scenario, PlannedDay | None], list[Column[Row]]]
    greyed: Callable[[Row], bool] = lambda row: False

    def selection(self, names: Sequence[str]) -> Selection:
        return Selection(**{self.kind: frozenset(names)})

    def selected(self, selection: Selection) -> frozenset[str]:
        names: frozenset[str] = getattr(selection, self.kind)
        return names


def each_row(field: Rows, change: Callable[[Any, str], Any]) -> Writer:
    """A writer for a column whose cells concern only their own row."""

    def write(scenario: Scenario, texts: Mapping[str, str]) -> Scenario:
        def changed(row: Any) -> Any:
            name = row.id if field == "orders" else row.name
            try:
                return change(row, texts[name]) if name in texts else row
            except InputError as error:
                raise InputError(f"{name}: {error}") if len(texts) > 1 else error from None

        rows: dict[str, Any] = {field: tuple(map(changed, getattr(scenario, field)))}
        return replace(scenario, **rows)

    return write


def each_value(rows: Rows, field: str, read: Callable[[str], object]) -> Writer:
    """A writer for a column that shows one field of its row."""
    return each_row(rows, lambda row, text: replace(row, **{field: read(text)}))


def in_turn(change: Callable[[Scenario, str, str], Scenario]) -> Writer:
    """A writer for a column whose cells reach into the rest of the scenario."""

    def write(scenario: Scenario, texts: Mapping[str, str]) -> Scenario:
        for name, text in texts.items():
            scenario = change(scenario, name, text)
        return scenario

    return write
