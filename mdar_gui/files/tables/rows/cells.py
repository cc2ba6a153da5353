"""Reads a table's cells by their roles, tying every fault and warning to its row and column."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import TypeVar

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.contents import answer
from mdar_gui.files.tables.columns.faults import Fault, Question, RowError, TableError, rows_text
from mdar_gui.files.tables.columns.header import Table, data_above, plain_fields
from mdar_gui.files.tables.columns.heading import load_unit, time_unit
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.layout_check import check_layout
from mdar_gui.files.tables.columns.roles import (
    AMOUNT_FIELDS,
    PLACE_FIELDS,
    STAY_FIELDS,
    End,
    Field,
)
from mdar_gui.files.tables.rows.screening import RowScreen
from mdar_gui.files.tables.sheet import UNCALCULATED, Row
from mdar_gui.files.tables.values import parse_skills
from mdar_gui.files.tables.values.amounts import (
    LOAD_UNITS,
    LoadUnit,
    decimal_mark_of,
    parse_number,
    quoted,
    reads_either_way,
)
from mdar_gui.files.tables.values.times import TIME_UNITS
from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.addresses.folding import fold

T = TypeVar("T")

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-ZÜ/0¡¿]+[!?]|#+)")
_CODES = (Field.NAME, Field.RELATED, Field.POSTCODE, Field.HOUSE_NUMBER)
_NUMERIC = (Field.LATITUDE, Field.LONGITUDE, *AMOUNT_FIELDS, *STAY_FIELDS)


class Cells:
    """A table seen through a layout. It gathers the warnings of whoever reads from it."""

    def __init__(self, table: Table, layout: Layout, monitor: Monitor | None = None) -> None:
        self.table, self.layout = table, layout
        self._monitor = monitor or Monitor()
        self._columns: dict[tuple[Field, End | None], list[int]] = defaultdict(list)
        for column, role in enumerate(layout.roles):
            self._columns[role.field, role.end].append(column)
        self._warned: dict[tuple[str, int | None], list[int]] = defaultdict(list)
        self._marks: dict[int, str | None] = {}
        self._remarks = list(layout.remarks)
        self._is_heard = True
        self.questions: list[Question] = list(layout.questions)
        check_layout(table, layout)

    def columns(self, field: Field, *ends: End | None) -> list[int]:
        """The columns with this field, at any of these ends or else at none."""
        if len(ends) < 2:
            return self._columns[field, ends[0] if ends else None]
        return [column for end in ends for column in self._columns[field, end]]

    def load_unit(self, column: int) -> LoadUnit | None:
        """The unit that the planner gave the column, or else its heading's."""
        given = LOAD_UNITS.get(self.layout.roles[column].unit)
        return given or load_unit(self.table.headings[column])

    def time_unit(self, column: int) -> Seconds | None:
        given = TIME_UNITS.get(self.layout.roles[column].unit)
        return given or time_unit(self.table.headings[column])

    def unit_column(self, measure: str) -> int | None:
        """The column that gives, row by row, the unit of this measure."""
        units = self.columns(Field.UNIT)
        return next((at for at in units if self.layout.roles[at].measure == measure), None)

    def no_site(self, row: Row, thing: str) -> RowError:
        """The error for a row that does not say where its parcel or depot is."""
        column = next(at for at, role in enumerate(self.layout.roles) if role.field in PLACE_FIELDS)
        return RowError(f"The {thing} has neither a position nor an address.", row.number, column)

    def each_row(self, read: Callable[[Row], T]) -> list[T]:
        """What `read` makes of each row, or a `TableError` with the faults of all of them."""
        results, faults = [], []
        screen = RowScreen(self.table, self.layout, self.warn)
        for row in self.table.rows:
            self._monitor.check()
            try:
                if screen.admits(row):
                    results.append(read(row))
            except RowError as error:
                faults.append(error.fault)
        if faults:
            raise TableError(self.table, *faults)
        if not results:
            raise TableError(self.table, Fault(f"There are headings but no {self.layout.kind}."))
        return results

    def text(self, row: Row, column: int) -> str:
        """A cell that matters for planning. Marks such as `-` and `n/a` count as empty."""
        cell = row.cell(column)
        if cell == UNCALCULATED:
            cause = "The formula has no result yet; open the file in a spreadsheet and save it."
            raise RowError(cause, row.number, column)
        if cell[:1] == "#" and _SPREADSHEET_ERROR.fullmatch(cell):
            raise RowError(f"The spreadsheet shows {cell} instead of a value.", row.number, column)
        is_name = self.layout.roles[column].field is Field.NAME
        return "" if cell.lower() in known.NOTHING_WORDS and not is_name else cell

    def filled(self, row: Row, field: Field, *ends: End | None) -> list[int]:
        return [column for column in self.columns(field, *ends) if self.text(row, column)]

    def first(self, row: Row, field: Field, *ends: End | None) -> str:
        """The field's text in this row, on one line, or ""."""
        columns = self.filled(row, field, *ends)
        text = " ".join(row.cell(columns[0]).split()) if columns else ""
        if field is Field.POSTCODE and re.fullmatch(r"\d\d?[., ']\d{3}", text):
            return re.sub(r"\D", "", text)
        return text[:-2] if columns and columns[0] in self._floated else text

    def parse(self, row: Row, column: int, parser: Callable[[str], T]) -> T:
        try:
            return parser(self.text(row, column))
        except InputError as error:
            raise RowError(str(error), row.number, column) from error

    def number(self, row: Row, column: int, text: str) -> float:
        """A number such as 1,234 is read by the decimal mark of the numbers around it."""
        if not reads_either_way(text):
            return self.parse(row, column, lambda _: parse_number(text))
        if column not in self._marks:
            self._marks[column] = self._mark_in([column])
        proven = self._marks[column] or self._table_mark
        is_plain_csv = self.table.sheet.separator == ","
        mark = proven or ("." if is_plain_csv else None)
        if mark and mark not in text:
            text = re.sub("[.,]", "", text)
            self.warn(row, "The mark in the number is read as a thousands mark.", column)
        elif mark and not self._marks[column] and not (is_plain_csv and proven == "."):
            self.warn(row, "The mark in the number is read as a decimal mark.", column)
        return self.parse(row, column, lambda _: parse_number(text, decimal=mark))

    def skills(self, row: Row) -> frozenset[str]:
        """A column lists skills, or says yes or no to the one that is its heading."""
        names = []
        for column in self.filled(row, Field.SKILLS):
            text, heading = row.cell(column), self.table.headings[column]
            is_list = not heading or Field.SKILLS in plain_fields(heading, self.layout.kind)
            said = None if is_list else answer(text)
            names.append(text if said is None else heading.rstrip("?") if said else "")
        return parse_skills(",".join(names))

    def choice(self, row: Row, field: Field, names: Mapping[str, str], noun: str) -> str | None:
        """The depot or truck that a cell names. `names` comes from `by_spelling`."""
        name = self.first(row, field)
        if not name:
            return None
        if found := names.get(name) or names.get(loosely(name)):
            return found
        others = ", ".join(map(quoted, list(dict.fromkeys(names.values()))[:4]))
        hint = f"the day has {others}" if others else f"add the {noun}s first"
        cause = f"There is no {noun} {quoted(name)}; {hint}."
        raise RowError(cause, row.number, *self.filled(row, field))

    def warn(self, row: Row, cause: str, column: int | None = None) -> None:
        """Rows that share a cause are told in one sentence."""
        if self._is_heard and row.number not in self._warned[cause, column][-2:]:
            self._warned[cause, column].append(row.number)

    def remark(self, sentence: str) -> None:
        """A warning about the whole table."""
        self._remarks.append(f"{self.table.source}: {sentence[0].lower()}{sentence[1:]}")

    @contextmanager
    def unheard(self) -> Iterator[None]:
        """For a look ahead at rows that will be read again."""
        self._is_heard = False
        try:
            yield
        finally:
            self._is_heard = True

    def warnings(self) -> list[str]:
        sentences = [*self.table.sheet.warnings, *self._remarks]
        if above := data_above(self.table):
            where = f"{self.table.source}, {rows_text(above)}"
            sentences.append(f"{where}: above the headings, and so not read.")
        for (cause, column), rows in self._warned.items():
            where = "" if column is None else f", column {self.table.column_name(column)}"
            cause = cause[0].lower() + cause[1:]
            sentences.append(f"{self.table.source}, {rows_text(sorted(set(rows)))}{where}: {cause}")
        return sentences

    @cached_property
    def _floated(self) -> set[int]:
        """Columns of codes that a program took for numbers, and wrote as `9490.0` throughout."""
        return {
            column
            for column, role in enumerate(self.layout.roles)
            if role.field in _CODES
            and all(re.fullmatch(r"\d+[.,]0", cell) for cell in self.table.values(column))
        }

    @cached_property
    def _table_mark(self) -> str | None:
        numeric = [at for at, role in enumerate(self.layout.roles) if role.field in _NUMERIC]
        return self._mark_in(numeric)

    def _mark_in(self, columns: list[int]) -> str | None:
        cells = (cell for column in columns for cell in self.table.values(column))
        marks = {
            decimal_mark_of(re.sub(r" ?[^\W\d]+3?$", "", c) if c[-1] > "9" else c) for c in cells
        }
        marks.discard(None)
        return marks.pop() if len(marks) == 1 else None


def loosely(name: str) -> str:
    return fold(name).rstrip(".")


def by_spelling(names: Iterable[str]) -> dict[str, str]:
    """Names, to be found as they are written or `loosely`."""
    exact = {name: name for name in names}
    return {loosely(name): name for name in exact} | exact
