"""Scores the columns of sizes and capacities, and ties each column of units to its figures."""

from mdar_gui.files.tables.columns.options import Columns, Option
from mdar_gui.files.tables.columns.patterns import DOUBTFUL, UNSURE, Guess
from mdar_gui.files.tables.columns.roles import (
    AMOUNT_FIELDS,
    ANY_MEASURE,
    COUNT,
    DURATION,
    Field,
    Kind,
    Role,
    roles_for,
)
from mdar_gui.files.tables.columns.terms import Term as T


def load_options(columns: Columns, item_rows: list[list[int]]) -> list[Option]:
    """A weight per piece and a weight for the row compete, since one row has one weight.

    `item_rows` are the rows of each order that has several.
    """
    figures = columns.likely(*AMOUNT_FIELDS, Field.SERVICE)
    options = []
    for column, guess in columns.with_fields(*AMOUNT_FIELDS, Field.UNIT):
        role, score = columns.chosen.get(column), guess.score
        if role is None and guess.field is Field.UNIT:
            role, score = _as_unit(columns, column, guess, figures)
        elif role is None:
            role, score = _as_figure(columns, column, guess, [other for _, other in figures])
        is_item = (
            guess.has(T.ITEM) and role.measure == COUNT
        )  # "Item 2 quantity" adds to the first.
        slot = (role.field is Field.UNIT, role.measure, is_item and max(guess.sense.ordinal - 1, 0))
        option = Option(column, role, score, slot)
        if column not in columns.chosen and _is_repeated(columns.contents[column].cells, item_rows):
            option = _for_whole_order(option, guess)
        options.append(option)
    return options


def _is_repeated(cells: list[str], item_rows: list[list[int]]) -> bool:
    figures = [{cells[row] for row in rows} for rows in item_rows]
    filled = [own for own in figures if "" not in own]
    return bool(filled) and all(len(own) == 1 for own in filled)


def _for_whole_order(option: Option, guess: Guess) -> Option:
    """A figure that is the same on all of an order's lines may be the order's, or each line's."""
    is_of_line = guess.has(T.ITEM | T.LINE) or (
        guess.has(T.QUANTITY) and not guess.has(T.TOTAL | T.PARCEL | T.PIECES)
    )
    if option.role.field is not Field.AMOUNT or is_of_line:
        return option
    whole = option.role._replace(field=Field.PER_ORDER)
    is_once = guess.has(T.TOTAL | T.ORDER) and whole in roles_for(Kind.PARCELS)
    doubt = (
        f"is the same in all rows of an order, and is {'counted once' if is_once else 'added up'}"
    )
    score = min(option.score, UNSURE + option.score / 100)  # Rivals keep their order.
    return option._replace(role=whole if is_once else option.role, score=score, doubt=doubt)


def _as_figure(
    columns: Columns, column: int, guess: Guess, others: list[Guess]
) -> tuple[Role, float]:
    role, score = Role(guess.field, measure=guess.measure), guess.score
    if columns.kind is not Kind.PARCELS:
        return role, score
    has_count = any(other.measure in (COUNT, "pallets", ANY_MEASURE) for other in others)
    if guess.has(T.AMOUNT) and score <= UNSURE:
        is_counted = any(other.measure == COUNT for other in others)
        return role, DOUBTFUL if is_counted or _is_money(columns, column) else score
    is_subtotal = guess.measure == COUNT and guess.sense.words == ("items", "total")
    if is_subtotal and columns.mention(T.MONEY):
        return role, DOUBTFUL
    if guess.field is Field.PER_PIECE:
        return role if has_count else role._replace(field=Field.AMOUNT), score * 0.9
    is_bulk = guess.measure in ("weight", "volume")
    if is_bulk and has_count and guess.has(T.ITEM) and not guess.has(T.TOTAL | T.LINE):
        return role._replace(field=Field.PER_PIECE), min(score, UNSURE)  # "Item weight"
    if is_bulk and not guess.has(T.TOTAL):
        return role, score * 0.95 + 0.005 * guess.has(T.LOAD_UNIT)
    if guess.measure == COUNT and guess.has(T.QUANTITY):
        multiplies = any(other.field is Field.PER_PIECE for other in others)
        return role, score + 0.06 * multiplies
    return role, score


def _is_money(columns: Columns, column: int) -> bool:
    """Whether a bare `Amount` stands among money, or is large and belongs to orders."""
    has_total = any(own.terms == T.TOTAL for own in columns.contents)
    is_large = columns.contents[column].mostly(lambda text: len(text) > 1)
    return (
        has_total or columns.mention(T.MONEY | T.CHANNEL) or (is_large and columns.mention(T.ORDER))
    )


def _as_unit(
    columns: Columns, column: int, guess: Guess, figures: list[tuple[int, Guess]]
) -> tuple[Role, float]:
    """A bare `Unit` is for the nearest figures that its cells suit, the left ones first."""
    named = columns.contents[column].unit_measures
    for _, figure in sorted(figures, key=lambda pair: abs(pair[0] + 0.4 - column)):
        measure = DURATION if figure.field is Field.SERVICE else figure.measure
        measure = COUNT if measure == ANY_MEASURE else measure
        is_bare = not guess.measure and not figure.has(T.LOAD_UNIT)
        if measure == guess.measure or (is_bare and (measure == COUNT or measure in named)):
            return Role(Field.UNIT, measure=measure), guess.score
    return Role(Field.UNIT, measure=guess.measure or COUNT), 0.0
