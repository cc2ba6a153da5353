"""Joins rows into parcels: one row each, two linked rows, or one id twice with opposite signs."""

from collections import defaultdict
from dataclasses import replace

from mdar_gui.files.tables.columns.faults import RowError, TableError
from mdar_gui.files.tables.columns.roles import End, Field
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.parcel_rows import Entry
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.model.scenario import Call, Order


class Joiner:
    def __init__(self, cells: Cells, amounts: AmountReader) -> None:
        self._cells, self._amounts = cells, amounts
        self._signed = False

    def orders(self, entries: list[Entry]) -> list[Order]:
        """The parcels, in the order of their first rows. One that had no id has an empty one."""
        groups = _groups(entries)
        self._signed = any(len(group) == 2 and any(map(_is_negative, group)) for group in groups)
        orders, faults = [], []
        for group in groups:
            try:
                orders.append(self._single(*group) if len(group) == 1 else self._pair(group))
            except RowError as error:
                faults.append(error.fault)
        if faults:
            raise TableError(self._cells.table, *faults)
        return orders

    def _error(self, entry: Entry, field: Field, cause: str) -> RowError:
        return RowError(cause, entry.row.number, *self._cells.columns(field)[:1])

    def _single(self, entry: Entry) -> Order:
        if entry.related and not entry.is_whole:
            cause = f"There is no other row with the id {quoted(entry.related)}."
            raise self._error(entry, Field.RELATED, cause)
        for slot, amount in enumerate(entry.amounts):
            if amount and amount < 0 and not (self._signed and entry.end is End.DELIVERY):
                hint = "" if entry.is_whole else ", and no row with this id picks it up"
                cause = f"The size {amount:g} is negative{hint}."
                raise RowError(cause, entry.row.number, *self._size_column(slot))
        order = replace(entry.order, size=self._size(entry))
        if self._signed and not entry.end:
            self._cells.warn(entry.row, "No row delivers this parcel, so it is taken to a depot.")
            return replace(order, pickup=entry.stop, delivery=Call())
        return order

    def _pair(self, group: list[Entry]) -> Order:
        pickup, delivery = self._in_order(group)
        sizes = zip(pickup.amounts, delivery.amounts, strict=True)
        for slot, (loaded, unloaded) in enumerate(sizes):
            if loaded and loaded < 0:
                cause = f"The size {loaded:g} is negative, but this row is the pickup."
                raise RowError(cause, pickup.row.number, *self._size_column(slot))
            if loaded and unloaded and loaded != abs(unloaded):
                cause = (
                    f"The size is {abs(unloaded):g} here but {loaded:g} in row {pickup.row.number}."
                )
                raise RowError(cause, delivery.row.number, *self._size_column(slot))
        first, second = pickup.order, delivery.order
        for field, one, other in (
            (Field.DEPOT, first.depot, second.depot),
            (Field.TRUCK, first.pinned_truck, second.pinned_truck),
        ):
            if one and other and one != other:
                cause = f"Row {pickup.row.number} of the same parcel names {quoted(one)}."
                raise self._error(delivery, field, cause)
        return Order(
            first.id or second.id,
            pickup.stop,
            delivery.stop,
            self._size(pickup, delivery),
            first.depot or second.depot,
            first.skills | second.skills,
            first.pinned_truck or second.pinned_truck,
            _joined_details(first, second),
            group[0].row.number,
        )

    def _in_order(self, group: list[Entry]) -> tuple[Entry, Entry]:
        """The pickup and the delivery, if that is what these rows are."""
        first, second = group[:2]
        ends = [entry.end or (End.DELIVERY if _is_negative(entry) else None) for entry in group]
        is_pair = len(group) == 2 and not first.is_whole and not second.is_whole
        if is_pair and ends[0] != ends[1]:
            reverse = ends[0] is End.DELIVERY or ends[1] is End.PICKUP
            return (second, first) if reverse else (first, second)
        if is_pair and not any(ends) and (first.related or second.related):
            self._cells.warn(first.row, "Of two linked rows, the first is taken as the pickup.")
            return first, second
        seen: dict[str, Entry] = {}
        for entry in group[1:] if len(group) > 2 and ends[0] != ends[1] else group:
            twin = seen.setdefault(entry.order.id, entry)
            if twin is not entry and entry.order.id:
                cause = f"The id {quoted(entry.order.id)} is a duplicate of row {twin.row.number}."
                raise self._error(entry, Field.NAME, cause)
        cause = f"It is linked to row {first.row.number}; a parcel is a pickup and a delivery."
        raise self._error(group[-1], Field.RELATED if group[-1].related else Field.NAME, cause)

    def _size(self, *entries: Entry) -> tuple[float, ...]:
        size = []
        for slot, given in enumerate(zip(*(entry.amounts for entry in entries), strict=True)):
            stated = [abs(amount) for amount in given if amount is not None]
            size.append(max(stated, default=self._amounts.default_size(slot)))
            if not stated and (column := self._size_column(slot)):
                self._cells.warn(entries[0].row, f"The empty cell counts as {size[-1]:g}.", *column)
        return tuple(size)

    def _size_column(self, slot: int) -> tuple[int, ...]:
        column = self._amounts.column_of(slot)
        return () if column is None else (column,)


def _groups(entries: list[Entry]) -> list[list[Entry]]:
    """Rows belong together if they share an id, or one names the other, or both name a third."""
    leader: dict[str, str] = {}

    def find(name: str) -> str:
        while leader.setdefault(name, name) != name:
            leader[name] = leader[leader[name]]
            name = leader[name]
        return name

    keys = [entry.order.id or f"\0{entry.row.number}" for entry in entries]
    for key, entry in zip(keys, entries, strict=True):
        if entry.related:
            leader[find(key)] = find(entry.related)
    groups = defaultdict(list)
    for key, entry in zip(keys, entries, strict=True):
        groups[find(key)].append(entry)
    return list(groups.values())


def _is_negative(entry: Entry) -> bool:
    return any(amount and amount < 0 for amount in entry.amounts)


def _joined_details(pickup: Order, delivery: Order) -> tuple[tuple[str, str], ...]:
    """Notes that the two rows share appear once; the others say which stop they are for."""
    shared = [note for note in pickup.details if note in delivery.details]
    own = [
        (f"{heading} ({end})", text)
        for end, order in zip(End, (pickup, delivery), strict=True)
        for heading, text in order.details
        if (heading, text) not in shared
    ]
    return (*shared, *own)
