"""Makes one row of the rows that list an order's items, with its address repeated or left empty."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import TypeVar

from mdar_gui.files.tables.columns.faults import RowError, TableError
from mdar_gui.files.tables.columns.heading import terms_in
from mdar_gui.files.tables.columns.roles import Field
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.parcel_rows import ParcelRow
from mdar_gui.files.tables.rows.priority_cells import highest
from mdar_gui.model.scenario import EndEntry

Value = TypeVar("Value")


def merge_items(cells: Cells, amounts: AmountReader, lines: list[ParcelRow]) -> list[ParcelRow]:
    """One row for each order and stop. Rows that only share an id stay apart."""
    merger = _Merger(cells, amounts)
    orders = merger.orders(lines)
    merged, faults = [], []
    for order in orders:
        try:
            merged.append(merger.merged(order))
        except RowError as error:
            faults.append(error.fault)
    if faults:
        raise TableError(cells.table, *faults)
    return merged


class _Merger:
    def __init__(self, cells: Cells, amounts: AmountReader) -> None:
        self._cells, self._amounts = cells, amounts
        self._terms = [terms_in(heading) for heading in cells.table.headings]
        self._items = [at for at in cells.columns(Field.NOTE) if self._terms[at] & Term.ITEM]
        self._has_items = any(terms & Term.ITEM for terms in self._terms)
        self._names_orders = any(self._terms[at] & Term.ORDER for at in cells.columns(Field.NAME))

    def orders(self, lines: list[ParcelRow]) -> list[list[ParcelRow]]:
        """The rows of each order, led by one with a place, in the order of those."""
        orders: list[list[ParcelRow]] = []
        by_id = defaultdict[str, list[list[ParcelRow]]](list)
        early, last_id = [], ""
        for line in lines:
            last_id = line.parcel.id or ("" if line.has_place else last_id)
            others = by_id[last_id] if last_id else [] if line.has_place else orders[-1:]
            if order := next((o for o in reversed(others[-50:]) if self._belongs(line, o)), None):
                order.append(line)
            elif line.has_place:
                orders.append([line])
                by_id[last_id].append(orders[-1])
            else:
                early.append(line)
        for line in early:
            others = [order for order in by_id[line.parcel.id] if self._belongs(line, order)]
            if others:
                others[0].append(line)
            else:
                orders.append([line])
        return orders

    def _belongs(self, line: ParcelRow, order: list[ParcelRow]) -> bool:
        head = order[0]
        if line.is_negative != head.is_negative or line.related not in ("", head.related):
            return False
        if not line.has_place:
            return line.end in (None, head.end) and line.left_out in ("", head.left_out)
        ends = (
            (line.parcel.pickup, head.parcel.pickup),
            (line.parcel.delivery, head.parcel.delivery),
        )
        is_same_stop = all(own.site in (None, other.site) for own, other in ends)
        # The same row twice is a slip, unless the table lists items.
        is_copy = any(line.row.cells == other.row.cells for other in order[-50:])
        is_item = self._has_items or (self._names_orders and not is_copy)
        return is_same_stop and is_item and line.left_out == head.left_out

    def merged(self, order: list[ParcelRow]) -> ParcelRow:
        head = order[0]
        if not head.has_place and not head.left_out:
            raise self._cells.no_site(head.row, "parcel")
        parcel = head.parcel
        for line in order[1:]:
            self._cells.warn(line.row, "This is a further item of an order, and is added to it.")
            other = line.parcel
            parcel = replace(
                parcel,
                pickup=_same_end(parcel.pickup, other.pickup, line, head),
                delivery=_same_end(parcel.delivery, other.delivery, line, head),
                depot=_same(parcel.depot, other.depot, "depot", line, head),
                pinned_truck=_same(parcel.pinned_truck, other.pinned_truck, "truck", line, head),
                skills=parcel.skills | other.skills,
                priority=highest(parcel.priority, other.priority),
            )
        if len(order) == 1:
            return head
        amounts = [self._total(order, slot) for slot in range(len(head.amounts))]
        return head._replace(parcel=replace(parcel, details=_all_notes(order)), amounts=amounts)

    def _names_item(self, line: ParcelRow) -> bool:
        return any(map(line.row.cell, self._items))

    def _total(self, order: list[ParcelRow], slot: int) -> float | None:
        figures = [figure for line in order if (figure := line.amounts[slot]) is not None]
        column = self._amounts.column_of(slot)
        if not figures or column is None:
            return None
        if self._cells.layout.roles[column].field is Field.PER_ORDER:
            for line in order:
                if line.amounts[slot] not in (None, figures[0]):
                    cause = f"This differs from row {order[0].row.number}, which is the same order."
                    raise RowError(cause, line.row.number, column)
            return figures[0]
        is_on_first_only = len(figures) == 1 and order[0].amounts[slot] is not None
        for line in order:
            if line.amounts[slot] is None and not is_on_first_only and self._names_item(line):
                self._cells.warn(line.row, "The empty cell adds nothing to its order.", column)
        # Some shops lead an order's items with a row that names none, and sums them up.
        names_items = list(map(self._names_item, order))
        is_summary = not names_items[0] and all(names_items[1:])
        if is_summary and order[0].amounts[slot] and math.isclose(figures[0], sum(figures[1:])):
            return figures[0]
        return float(f"{math.fsum(figures):.12g}")


def _same(one: Value, other: Value, what: str, line: ParcelRow, head: ParcelRow) -> Value:
    if one and other and one != other:
        cause = f"The {what} differs from row {head.row.number}, which is the same order."
        raise RowError(cause, line.row.number)
    return one if other is None else one or other


def _same_end(one: EndEntry, other: EndEntry, line: ParcelRow, head: ParcelRow) -> EndEntry:
    return EndEntry(
        one.site,
        _same(one.service, other.service, "time at stop", line, head),
        _same(one.windows, other.windows, "time window", line, head),
        _same(one.setup, other.setup, "time per stop", line, head),
    )


def _all_notes(order: list[ParcelRow]) -> tuple[tuple[str, str], ...]:
    texts = defaultdict[str, dict[str, None]](dict)
    for line in order:
        for heading, text in line.parcel.details:
            texts[heading][text] = None
    return tuple((heading, "; ".join(own)) for heading, own in texts.items())
