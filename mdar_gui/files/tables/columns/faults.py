"""What is wrong or unsure in a table, tied to its rows and columns for the dialog to point at."""

from typing import NamedTuple

from mdar_gui.files.tables.columns.header import Table
from mdar_gui.model.errors import InputError


class Fault(NamedTuple):
    """`row` is None for a fault of the whole table."""

    cause: str
    row: int | None = None
    columns: tuple[int, ...] = ()
    swapped: bool = False  # Exchanging latitude and longitude would mend it.

    def sentence(self, table: Table) -> str:
        """Such as `Row 4, column "size": the size -2 is negative.`"""
        where = [] if self.row is None else [f"row {self.row}"]
        if self.columns:
            names = " and ".join(map(table.column_name, self.columns))
            where.append(f"column{'s' if len(self.columns) > 1 else ''} {names}")
        cause = self.cause[0].lower() + self.cause[1:]
        return f"{', '.join(where)}: {cause}" if where else cause


class Question(NamedTuple):
    """A guess that changes the plan and is not sure. It is about the first of `columns`, if any."""

    text: str
    columns: tuple[int, ...] = ()


class RowError(Exception):
    """Ends the reading of one row. The other rows are still read, to report every fault."""

    def __init__(self, cause: str, row: int, *columns: int, swapped: bool = False) -> None:
        super().__init__(cause)
        self.fault = Fault(cause, row, columns, swapped)


class TableError(InputError):
    """A table cannot be read. The message tells the first fault; `faults` holds them all."""

    def __init__(self, table: Table, *faults: Fault) -> None:
        self.faults = tuple(sorted(faults, key=lambda fault: fault.row or 0))
        first, others = self.faults[0], len(self.faults) - 1
        joint = ":" if first.row is None and not first.columns else ","
        message = f"{table.source}{joint} {first.sentence(table)}"
        if others:
            more = "1 more row has a fault" if others == 1 else f"{others} more rows have faults"
            message = f"{message.removesuffix('.')} ({more})."
        super().__init__(message)


def rows_text(rows: list[int]) -> str:
    """`row 4`, `rows 4, 7 and 9` or `rows 4, 7, 9 and 12 more`."""
    if len(rows) == 1:
        return f"row {rows[0]}"
    shown = rows[:-1] if len(rows) <= 4 else rows[:3]
    last = rows[-1] if len(rows) <= 4 else f"{len(rows) - 3} more"
    return f"rows {', '.join(map(str, shown))} and {last}"
