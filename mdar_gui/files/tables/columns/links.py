"""Scores the columns that name a row, or tie it to another: ids, references and stop types."""

import re
from collections import defaultdict

from mdar_gui.files.tables.columns.heading import Sense, phrase_of
from mdar_gui.files.tables.columns.options import CHOSEN, Columns, Option
from mdar_gui.files.tables.columns.patterns import LIKELY, SURE, UNSURE, Guess
from mdar_gui.files.tables.columns.roles import End, Field, Kind, Role
from mdar_gui.files.tables.columns.terms import AGAINST, OWNER
from mdar_gui.files.tables.columns.terms import Term as T
from mdar_gui.files.tables.columns.vocabulary import CUSTOMER_NAMES

_RANKED = 0.9  # Above this, a heading is one of the usual names of an id.
_LINKS_ROWS = 1.05
_SHOP_ORDER = re.compile(r"#[\w-]*\d[\w-]*")


class Links:
    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        types = sorted(columns.with_fields(Field.STOP_TYPE), key=lambda pair: -pair[1].score)
        self.has_stop_type = bool(types)
        self.item_rows: list[list[int]] = []  # Of each order that has several; set by `options`.
        self._places: list[tuple[str, ...]] = []
        self._ends = columns.contents[types[0][0]].ends if types else []

    def options(self, place_columns: list[int]) -> list[Option]:
        """`place_columns` are the first of each place that is read."""
        columns = self._columns
        contents = [columns.contents[column].cells for column in place_columns]
        self._places = list(zip(*contents, strict=True)) or [()] * len(columns.table.rows)
        names = self._names()
        related = [(at, guess.score) for at, guess in columns.with_fields(Field.RELATED)]
        if columns.kind is Kind.PARCELS and not any(
            columns.contents[at].values for at, _ in related
        ):
            related += self._pointers(names)
            names = names if related else self._with_link(names)
        self.item_rows = self._item_rows(names)
        is_linked = bool(related) or any(map(self._pairs_rows, names))
        types = [
            (at, max(guess.score, 0.9) if is_linked else guess.score)
            for at, guess in columns.with_fields(Field.STOP_TYPE)
        ]
        scored = {Field.NAME: names.items(), Field.RELATED: related, Field.STOP_TYPE: types}
        return [
            Option(column, Role(field), score, field)
            for field, scores in scored.items()
            for column, score in scores
        ]

    def _item_rows(self, names: dict[int, float]) -> list[list[int]]:
        best = max(names, key=names.__getitem__, default=None)
        if best is None or names[best] <= LIKELY:
            return []
        rows = defaultdict(list)
        stop: tuple[object, object] = (None, None)
        for row, cell in enumerate(self._columns.contents[best].cells):
            is_further = not any(self._places[row]) and cell in ("", stop[0])
            stop = stop if is_further else (cell or row, self._places[row])
            rows[stop].append(row)
        return [own for own in rows.values() if len(own) > 1]

    def _names(self) -> dict[int, float]:
        columns, names = self._columns, dict[int, float]()
        for column, guess in columns.with_fields(Field.NAME):
            is_usual = guess.score > _RANKED or not columns.contents[column].values
            is_usual = is_usual or columns.kind is not Kind.PARCELS
            score = guess.score if is_usual or self._could_be_ids(column) else 0.0
            names[column] = max(names.get(column, 0.0), max(score, SURE) * (score > LIKELY))
        for column, own in enumerate(columns.contents):
            is_name = phrase_of(own.heading) in CUSTOMER_NAMES and column not in columns.chosen
            if columns.kind is not Kind.PARCELS or not is_name:
                continue
            if own.all(_SHOP_ORDER.fullmatch):
                names[column] = 1.01
            elif len(set(own.values)) == len(own.cells):
                names[column] = SURE - 0.001 - column / 1e5  # Only where there is no other id.
        if not any(score > LIKELY and columns.contents[at].values for at, score in names.items()):
            first = [guess for at, guess in columns.with_fields(Field.NAME) if at == 0]
            if first and not _is_of_customer(first[0]) and self._could_be_ids(0):
                names[0] = SURE  # "Invoice no" or "Case ID".
        for column, score in names.items():
            if not columns.contents[column].values and score < CHOSEN:
                names[column] = min(score, LIKELY + 0.01)
        return names

    def _could_be_ids(self, column: int) -> bool:
        """Codes, of which none stands for two different stops of one kind."""
        own = self._columns.contents[column]
        stops = defaultdict(set)
        for row, cell in enumerate(own.cells):
            if cell and any(self._places[row]):
                stops[cell, self._ends[row] if self._ends else None].add(self._places[row])
        is_repeated = len(set(own.values)) < len(own.values)
        is_explained = self.has_stop_type or self._columns.mention(T.ITEM) or not is_repeated
        is_explained = is_explained or not all(map(any, self._places))
        is_code = own.have_digits and not (own.are_dates or own.have_currency)
        return is_code and is_explained and all(len(places) == 1 for places in stops.values())

    def _with_link(self, names: dict[int, float]) -> dict[int, float]:
        """An id of each row's own yields to a reference that ties rows together."""
        best = max(names, key=names.__getitem__, default=None)
        if best is not None and names[best] > LIKELY:
            own = self._columns.contents[best]
            is_kept = names[best] >= CHOSEN or self._pairs_rows(best)
            if is_kept or (not self._ends and len(set(own.values)) < len(own.values)):
                return names
        for column, guess in self._references():
            if self._pairs_rows(column):
                is_named = guess.has(T.ID | T.NUMBER | T.ORDER | T.PARCEL | T.RELATED)
                return {column: _LINKS_ROWS if is_named else UNSURE}
            is_piece = best is not None and self._columns.contents[best].terms & T.PARCEL
            if (
                guess.has(T.ORDER)
                and names.get(column)
                and not is_piece
                and self._joins_items(column)
            ):
                return names | {column: _LINKS_ROWS}
        return names

    def _references(self) -> list[tuple[int, Guess]]:
        """The columns that may refer to a job, the likeliest first."""
        columns = self._columns
        named = [
            (at, guess) for at, guess in columns.with_fields(Field.NAME) if guess.score < CHOSEN
        ]
        unknown = [
            (at, Guess(Field.NAME, 0.0, Sense(own.terms)))
            for at, own in enumerate(columns.contents)
            if not columns.guesses[at] and not own.terms & (AGAINST | OWNER | T.ITEM | T.DATE)
            if own.have_digits and not (own.are_times and own.some(lambda text: ":" in text))
        ]
        return sorted(named, key=lambda pair: (-pair[1].score, pair[1].has(OWNER))) + unknown

    def _pairs_rows(self, column: int) -> bool:
        """Whether most values stand both in a pickup row and in a delivery row."""
        ends = defaultdict(set)
        for cell, end in zip(self._columns.contents[column].cells, self._ends, strict=False):
            if cell and end:
                ends[cell].add(end)
        paired = sum(len(own) == len(End) for own in ends.values())
        rarer = min(map(self._ends.count, End))
        return paired > 0 and paired >= min(rarer, len(ends)) / 2

    def _joins_items(self, column: int) -> bool:
        own = self._columns.contents[column]
        has_items = self._columns.mention(T.ITEM) or not all(map(any, self._places))
        return has_items and len(set(own.values)) < len(own.values) and self._could_be_ids(column)

    def _pointers(self, names: dict[int, float]) -> list[tuple[int, float]]:
        """A column in which one end's rows give the ids of the other's."""
        best = max(names, key=names.__getitem__, default=None)
        if best is None or not self._ends or self._pairs_rows(best):
            return []
        end_of = dict(zip(self._columns.contents[best].cells, self._ends, strict=True))
        for column, _ in self._references():
            pairs = zip(self._columns.contents[column].cells, self._ends, strict=True)
            fits = [end_of.get(cell) not in (None, end) for cell, end in pairs if cell]
            if column != best and fits and all(fits):
                return [(column, _LINKS_ROWS)]
        return []


def _is_of_customer(guess: Guess) -> bool:
    """One customer may have several parcels."""
    is_account = guess.has(T.BILLING) and "account" in guess.sense.words
    return is_account or guess.has(OWNER & ~T.BILLING | T.STOP)
