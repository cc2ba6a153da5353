"""The cells of a fleet's row that tell what its trucks cost, and in which currency."""

from dataclasses import astuple

from mdar_gui.files.tables.columns.cost_headings import names_cents, names_miles
from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.roles import COST_FIELDS, Field
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import parse_number, quoted, reads_either_way
from mdar_gui.files.tables.values.prices import (
    Per,
    Price,
    may_be_same,
    rate_of,
    split_currency,
    split_price,
)
from mdar_gui.model.scenario import Rates, Scenario


class CostCells:
    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._currency = ""  # The first that a cell or its heading names.

    def rates(self, row: Row) -> Rates:
        """An empty cell leaves the rate to the day."""
        return Rates(*(self._rate(row, field) for field in COST_FIELDS))

    def with_currency(self, day: Scenario) -> Scenario:
        """The day in the currency of the rows that were read, if they name one."""
        own, before = self._currency, day.settings.currency
        if not own or (before and may_be_same(own, before)):
            return day
        if before:
            kept = " The day's own rates are not converted." * any(astuple(day.settings.rates))
            self._cells.remark(f"The currency changes from {before} to {own}.{kept}")
        return day.with_settings(currency=own)

    def _rate(self, row: Row, field: Field) -> float | None:
        cells = self._cells
        for column in cells.filled(row, field):
            heading, price = cells.table.headings[column], cells.parse(row, column, split_price)
            self._note_currency(row, column, split_currency(heading)[1])
            self._note_currency(row, column, price.currency)
            if names_cents(heading) and not price.currency:
                price = price._replace(in_cents=True)
            return self._priced(row, column, price, self._per(column, field))
        return None

    def _priced(self, row: Row, column: int, price: Price, per: Per) -> float:
        cells = self._cells
        figure = cells.number(row, column, price.figure)
        if reads_either_way(price.figure) and figure < 1000 and per in (Per.DAY, Per.HOUR):
            # Nobody pays a day in thousandths, whatever the table's decimal mark: refuse "25.000".
            cells.parse(row, column, lambda _: parse_number(price.figure, decimal=None))
        return cells.parse(row, column, lambda _: rate_of(figure, price, per))

    def _per(self, column: int, field: Field) -> Per:
        if field is not Field.COST_PER_KM:
            return Per.DAY if field is Field.COST_PER_DAY else Per.HOUR
        is_miles = self._cells.layout.roles[column].unit == "mi"
        return Per.MILE if is_miles or names_miles(self._cells.table.headings[column]) else Per.KM

    def _note_currency(self, row: Row, column: int, currency: str) -> None:
        self._currency = self._currency or currency
        if currency and not may_be_same(currency, self._currency):
            cause = (
                f"{quoted(row.cell(column))} is in {currency}, but the table also has "
                f"{self._currency}; give all costs in one currency."
            )
            raise RowError(cause, row.number, column)
