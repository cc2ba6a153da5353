"""Joins rows into parcels: one row each, or a pickup row and the delivery rows linked to it."""

from collections import defaultdict
from dataclasses import replace

from mdar_gui.files.tables.columns.faults import RowError, TableError
from mdar_gui.files.tables.columns.roles import End, Field
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.orders import leaders_of
from mdar_gui.files.tables.rows.parcel_rows import ParcelRow
from mdar_gui.files.tables.rows.priority_cells import highest
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.model.scenario import EndEntry, ParcelEntry


class Joiner:
    def __init__(self, cells: Cells, amounts: AmountReader) -> None:
        self._cells, self._amounts = cells, amounts
        self._signed = False

    def parcels(self, lines: list[ParcelRow]) -> list[ParcelEntry]:
        """The parcels, in the order of their first rows. One that had no id has an empty one."""
        groups = list(filter(None, map(self._planned, _groups(lines))))
        self._signed = any(
            len(group) == 2 and any(line.is_negative for line in group) for group in groups
        )
        parcels, faults = [], []
        for group in groups:
            try:
                parcels += [self._single(*group)] if len(group) == 1 else self._linked(group)
            except RowError as error:
                faults.append(error.fault)
        if faults:
            raise TableError(self._cells.table, *faults)
        return parcels

    def _planned(self, group: list[ParcelRow]) -> list[ParcelRow]:
        """The rows that are not left out. A pickup goes with its last delivery, and the reverse."""
        kept = [line for line in group if not line.left_out]
        lost = [line for line in group if line.left_out]
        for line in lost:
            self._cells.warn(line.row, f"{line.left_out}, and so not planned.")
        if {_end_of(line) for line in lost} <= {_end_of(line) for line in kept}:
            return kept
        for line in kept:
            self._cells.warn(line.row, "Its other stop is not planned, so neither is this one.")
        return []

    def _linked(self, group: list[ParcelRow]) -> list[ParcelEntry]:
        """A pair; or one pickup for several deliveries, or the reverse, as a parcel for each."""
        sides = [[line for line in group if line.end is end] for end in End]
        (one, *others), many = sorted(sides, key=len) if all(sides) else (group, group)
        places = {line.stop.site for line in many}
        is_spread = len(places) == len(many) == len(group) - 1 > 1
        if others or not is_spread or any(line.is_whole for line in group):
            return [self._pair(group)]
        self._cells.warn(one.row, f"This {one.end} serves several rows; each is a parcel.")
        shared = [
            all(line.amounts[slot] is None for line in many) for slot in range(len(one.amounts))
        ]
        parcels = []
        for number, line in enumerate(many, 1):
            # The one stop's time is spent once, and its size is shared if no other is given.
            stop = replace(one.stop, service=0) if number > 1 and one.stop.service else one.stop
            amounts = [
                amount / len(many) if amount and is_shared else None
                for amount, is_shared in zip(one.amounts, shared, strict=True)
            ]
            entry = replace(one.parcel, pickup=stop, delivery=EndEntry())
            parcel = self._pair([line, one._replace(parcel=entry, amounts=amounts)])
            own = line.parcel.id
            name = f"{own}-{number}" if own and own == one.parcel.id else own
            parcels.append(replace(parcel, id=name))
        return parcels

    def _error(self, line: ParcelRow, field: Field, cause: str) -> RowError:
        return RowError(cause, line.row.number, *self._cells.columns(field)[:1])

    def _single(self, line: ParcelRow) -> ParcelEntry:
        if line.related and not line.is_whole:
            cause = f"There is no other row with the id {quoted(line.related)}."
            raise self._error(line, Field.RELATED, cause)
        for slot, amount in enumerate(line.amounts):
            if amount and amount < 0 and not (self._signed and line.end is End.DELIVERY):
                hint = "" if line.is_whole else ", and no row with this id picks it up"
                cause = f"The size {amount:g} is negative{hint}."
                raise RowError(cause, line.row.number, *self._size_column(slot))
        parcel = replace(line.parcel, size=self._size(line))
        if self._signed and not line.end:
            self._cells.warn(line.row, "No row delivers this parcel, so it is taken to a depot.")
            return replace(parcel, pickup=line.stop, delivery=EndEntry())
        return parcel

    def _pair(self, group: list[ParcelRow]) -> ParcelEntry:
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
        first, second = pickup.parcel, delivery.parcel
        for field, one, other in (
            (Field.DEPOT, first.depot, second.depot),
            (Field.TRUCK, first.pinned_truck, second.pinned_truck),
        ):
            if one and other and one != other:
                cause = f"Row {pickup.row.number} of the same parcel names {quoted(one)}."
                raise self._error(delivery, field, cause)
        return ParcelEntry(
            first.id or second.id,
            pickup.stop,
            delivery.stop,
            self._size(pickup, delivery),
            first.depot or second.depot,
            first.skills | second.skills,
            first.pinned_truck or second.pinned_truck,
            _joined_details(first, second),
            group[0].row.number,
            highest(first.priority, second.priority),
        )

    def _in_order(self, group: list[ParcelRow]) -> tuple[ParcelRow, ParcelRow]:
        """The pickup and the delivery, if that is what these rows are."""
        first, second = group[:2]
        ends = [_end_of(line) for line in group]
        is_pair = len(group) == 2 and not first.is_whole and not second.is_whole
        if is_pair and ends[0] != ends[1]:
            reverse = ends[0] is End.DELIVERY or ends[1] is End.PICKUP
            return (second, first) if reverse else (first, second)
        if is_pair and not any(ends) and (first.related or second.related):
            self._cells.warn(first.row, "Of two linked rows, the first is taken as the pickup.")
            return first, second
        seen: dict[str, ParcelRow] = {}
        for line in group[1:] if len(group) > 2 and ends[0] != ends[1] else group:
            twin = seen.setdefault(line.parcel.id, line)
            if twin is not line and line.parcel.id:
                where = "" if twin.stop.site == line.stop.site else ", which is at another place"
                name, first_row = quoted(line.parcel.id), twin.row.number
                cause = f"The id {name} is a duplicate of row {first_row}{where}."
                raise self._error(line, Field.NAME, cause)
        cause = f"It is linked to row {first.row.number}; a parcel is a pickup and a delivery."
        raise self._error(group[-1], Field.RELATED if group[-1].related else Field.NAME, cause)

    def _size(self, *lines: ParcelRow) -> tuple[float, ...]:
        size = []
        for slot, given in enumerate(zip(*(line.amounts for line in lines), strict=True)):
            stated = [abs(amount) for amount in given if amount is not None]
            size.append(max(stated, default=self._amounts.default_size(slot)))
            column = self._size_column(slot)
            if not stated and column and not self._cells.text(lines[0].row, *column):
                self._cells.warn(lines[0].row, f"The empty cell counts as {size[-1]:g}.", *column)
        return tuple(size)

    def _size_column(self, slot: int) -> tuple[int, ...]:
        column = self._amounts.column_of(slot)
        return () if column is None else (column,)


def _groups(lines: list[ParcelRow]) -> list[list[ParcelRow]]:
    """Rows belong together if they share an id, or one names the other, or both name a third."""
    keys = [line.parcel.id or f"\0{line.row.number}" for line in lines]
    pairs = zip(keys, lines, strict=True)
    leader = leaders_of((key, line.related) for key, line in pairs if line.related)
    groups = defaultdict(list)
    for key, line in zip(keys, lines, strict=True):
        groups[leader(key)].append(line)
    return list(groups.values())


def _end_of(line: ParcelRow) -> End | None:
    return line.end or (End.DELIVERY if line.is_negative else None)


def _joined_details(pickup: ParcelEntry, delivery: ParcelEntry) -> tuple[tuple[str, str], ...]:
    """Notes that the two rows share appear once; the others say which stop they are for."""
    shared = [note for note in pickup.details if note in delivery.details]
    own = [
        (f"{heading} ({end})", text)
        for end, parcel in zip(End, (pickup, delivery), strict=True)
        for heading, text in parcel.details
        if (heading, text) not in shared
    ]
    return (*shared, *own)
