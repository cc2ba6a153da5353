"""An import while the planner is still deciding. Each decision gives a new one. No widgets here."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self

from mdar_gui.files.tables.columns.faults import Question
from mdar_gui.files.tables.columns.header import Table, find_table, table_under
from mdar_gui.files.tables.columns.kinds import best_table, guess_kind
from mdar_gui.files.tables.columns.layout import Layout, guess_layout
from mdar_gui.files.tables.columns.memory import recall_layout
from mdar_gui.files.tables.columns.roles import (
    PLACE_FIELDS,
    REPEATABLE,
    SPARE_FIELDS,
    Kind,
    Role,
    spare_role,
)
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.sources.opening import open_sheets, sheets_of_text


class Correction(NamedTuple):
    """A cell that the planner retyped. `row` is the number beside it."""

    sheet: int
    row: int
    column: int
    original: str
    text: str


@dataclass(frozen=True)
class PendingImport:
    """`sheets` and `table` hold the corrections already. `depots` are the names of the day's."""

    sheets: tuple[Sheet, ...]
    table: Table
    layout: Layout
    depots: tuple[str, ...] = ()
    path: Path | None = None
    add: bool = False
    skip_faults: bool = False
    remembered: Mapping[int, Role] = field(default_factory=dict)  # Chosen for an earlier file.
    corrections: tuple[Correction, ...] = ()
    date: datetime.date | None = None  # The one that the planner took from the table's.
    confirmed: frozenset[Question] = frozenset()

    @property
    def sheet_index(self) -> int:
        return next(at for at, sheet in enumerate(self.sheets) if sheet is self.table.sheet)

    @property
    def originals(self) -> dict[tuple[int, int], str]:
        """What the file has in each corrected cell of this table, by row number and column."""
        sheet = self.sheet_index
        return {(c.row, c.column): c.original for c in self.corrections if c.sheet == sheet}

    def is_open(self, question: Question) -> bool:
        if question.columns:
            return question.columns[0] not in self.layout.chosen
        return question not in self.confirmed

    def on_sheet(self, sheet: Sheet, kind: Kind | None = None) -> "PendingImport":
        guess = _guessed(self.sheets, sheet, kind, self.depots)
        return replace(guess, path=self.path, add=self.add, corrections=self.corrections)

    def under_row(self, header_row: int | None) -> Self:
        table = table_under(self.table.sheet, header_row)
        layout = guess_layout(table, self.layout.kind, depots=self.depots)
        return replace(self, table=table, layout=layout, remembered={})

    def in_encoding(self, encoding: str) -> "PendingImport":
        """The file read again. Only a text file has an encoding, and it is one sheet."""
        assert self.path
        pending = begin_import(self.path, self.depots, self.layout.kind, encoding)
        for cell in self.corrections:
            pending = pending._retyped(cell.row, cell.column, cell.text)
        return replace(pending, add=self.add)._around(pending.layout.chosen)

    def with_role(self, column: int, role: Role) -> Self:
        """The other columns are guessed again around those that the planner has chosen.

        A role that only one column can have is taken from the column that had it.
        """
        if role == self.layout.roles[column]:
            return self._keeping(column)

        def is_rival(at: int, other: Role) -> bool:
            return at != column and other[:3] == role[:3] and role.field not in REPEATABLE

        kept = {at: own for at, own in self.layout.chosen.items() if not is_rival(at, own)}
        chosen = self._without_outdated_notes(kept | {column: role}, column)
        remembered = {at: own for at, own in self.remembered.items() if chosen.get(at) == own}
        pending = replace(self, remembered=remembered)._around(chosen)
        rivals = [at for at, own in enumerate(pending.layout.roles) if is_rival(at, own)]
        spares = dict.fromkeys(rivals, spare_role(self.layout.kind))
        return pending._around(chosen | spares) if spares else pending

    def confirming(self, question: Question) -> Self:
        if question.columns:
            return self._keeping(question.columns[0])
        return replace(self, confirmed=self.confirmed | {question})

    def with_cell(self, number: int, column: int, text: str) -> Self:
        return self._retyped(number, column, text)._around(self.layout.chosen)

    def swapping(self, swap: bool) -> Self:
        return replace(self, layout=replace(self.layout, swap=swap))

    def _around(self, chosen: Mapping[int, Role]) -> Self:
        layout = guess_layout(self.table, self.layout.kind, chosen=chosen, depots=self.depots)
        return replace(self, layout=replace(layout, swap=self.layout.swap))

    def _keeping(self, column: int) -> Self:
        """Nothing is read differently. One answer serves all the columns of a place."""
        roles, own = self.layout.roles, self.layout.roles[column]
        kept = {
            at: role
            for at, role in enumerate(roles)
            if at == column or (role.end == own.end and {role.field, own.field} <= {*PLACE_FIELDS})
        }
        return replace(self, layout=replace(self.layout, chosen={**self.layout.chosen, **kept}))

    def _without_outdated_notes(self, chosen: dict[int, Role], changed: int) -> dict[int, Role]:
        """A column that is only remembered as a note is set free if the change gives it a use."""
        notes = {at for at, role in self.remembered.items() if role.field in SPARE_FIELDS}
        if not (notes := notes - {changed}):
            return chosen
        before, after = (
            self._around({at: role for at, role in own.items() if at not in notes}).layout.roles
            for own in (self.layout.chosen, chosen)
        )
        return {at: own for at, own in chosen.items() if at not in notes or before[at] == after[at]}

    def _retyped(self, number: int, column: int, text: str) -> Self:
        old = next((row for row in self.table.sheet.rows if row.number == number), None)
        table, at = self.table.with_cell(number, column, text), self.sheet_index
        if old is None or not table.sheet.rows:  # A sheet needs a row.
            return self
        original = self.originals.get((number, column), old.cell(column))
        others = [cell for cell in self.corrections if cell[:3] != (at, number, column)]
        own = [Correction(at, number, column, original, text)] if text.strip() != original else []
        sheets = (*self.sheets[:at], table.sheet, *self.sheets[at + 1 :])
        return replace(self, sheets=sheets, table=table, corrections=(*others, *own))


def begin_import(
    source: Path | str,
    depots: tuple[str, ...],
    kind: Kind | None = None,
    encoding: str | None = None,
) -> PendingImport:
    """The first guess at a file, or at pasted text, which is added to the day by default."""
    path = source if isinstance(source, Path) else None
    sheets = open_sheets(path, encoding=encoding) if path else sheets_of_text(str(source))
    remembered = (sheet for sheet in sheets if recall_layout(sheet, kind, depots))
    sheet = next(remembered, None) or best_table(sheets, kind).sheet
    return replace(_guessed(sheets, sheet, kind, depots), path=path, add=path is None)


def _guessed(
    sheets: tuple[Sheet, ...], sheet: Sheet, kind: Kind | None, depots: tuple[str, ...]
) -> PendingImport:
    if recalled := recall_layout(sheet, kind, depots):
        table, layout = recalled
        return PendingImport(sheets, table, layout, depots, remembered=layout.chosen)
    table = find_table(sheet)
    layout = guess_layout(table, kind or guess_kind(table), depots=depots)
    return PendingImport(sheets, table, layout, depots)
