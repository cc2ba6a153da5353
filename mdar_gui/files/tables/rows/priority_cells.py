"""A row's priority: a word, a number, a rank, a yes under `Urgent`, or `ASAP` as its time."""

from mdar_gui.files.tables.columns.contents import Contents, answer
from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.heading import terms_in
from mdar_gui.files.tables.columns.roles import TIME_FIELDS, Field
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.files.tables.values.periods import means_at_once
from mdar_gui.files.tables.values.priorities import parse_priority
from mdar_gui.model.scenario import HIGH, URGENT

_RANKS = 9  # Rank 1 is worth nine times rank 9, and none is urgent.
_FROM = Term.READY | Term.EARLIEST | Term.FROM


def highest(*priorities: int) -> int:
    """Of those that are stated. A parcel is low only if nothing says more."""
    return max(filter(None, priorities), default=0)


class PriorityCells:
    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._terms = [terms_in(heading) for heading in cells.table.headings]
        roles = enumerate(cells.layout.roles)
        self._times = [at for at, role in roles if role.field in TIME_FIELDS]
        columns = cells.columns(Field.PRIORITY)
        self._ticks = {at for at in columns if Contents(cells.table, at).are_answers}

    def read(self, row: Row) -> int:
        cells = self._cells
        return highest(
            *(self._priority(row, column) for column in cells.filled(row, Field.PRIORITY)),
            *(self._rank(row, column) for column in cells.filled(row, Field.RANK)),
            *(self._at_once(row, at) for at in self._times if means_at_once(row.cell(at))),
        )

    def _priority(self, row: Row, column: int) -> int:
        text, is_urgent = row.cell(column), Term.URGENT in self._terms[column]
        is_tick = answer(text) is not None and (
            not text.isdecimal() or (is_urgent and column in self._ticks)
        )
        if is_tick:
            return (URGENT if is_urgent else HIGH) if answer(text) else 0
        return self._cells.parse(row, column, parse_priority)

    def _rank(self, row: Row, column: int) -> int:
        rank = self._cells.number(row, column, row.cell(column))
        if not (rank.is_integer() and 1 <= rank <= _RANKS):
            cause = f"{quoted(row.cell(column))} is not a rank from 1 to {_RANKS}."
            raise RowError(cause, row.number, column)
        return _RANKS + 1 - int(rank)

    def _at_once(self, row: Row, column: int) -> int:
        """A parcel that is ready now need not be in a hurry."""
        if self._terms[column] & _FROM:
            self._cells.warn(row, "As soon as possible sets no time; write one if it must.", column)
            return 0
        cause = "As soon as possible sets no time but makes it urgent, with the day's deadline."
        self._cells.warn(row, cause, column)
        return URGENT
