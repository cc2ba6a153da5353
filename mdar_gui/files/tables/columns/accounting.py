"""Accounts for every column once the roles are given: it is used, passed on, or questioned."""

from collections.abc import Iterator, Mapping

from mdar_gui.files.tables.columns.faults import Question
from mdar_gui.files.tables.columns.options import CHOSEN, Columns, Option
from mdar_gui.files.tables.columns.patterns import POSSIBLE, SURE, UNSURE
from mdar_gui.files.tables.columns.roles import PLACE_FIELDS, Field, Kind, Role, spare_role
from mdar_gui.files.tables.columns.terms import FOR_PEOPLE, Term
from mdar_gui.files.tables.sheet import GENERATED_HEADINGS

_LEAST_LEAD = 0.02


def with_doubt(given: Option, options: list[Option]) -> Option:
    """The option, made unsure if its column scored about as well for another field."""
    own = (option for option in options if option.column == given.column)
    rivals = (option.score for option in own if option.role.field is not given.role.field)
    is_close = any(abs(given.score - score) < _LEAST_LEAD for score in rivals)
    return given._replace(score=min(given.score, UNSURE)) if is_close else given


def twins(columns: Columns, given: Mapping[int, Option], options: list[Option]) -> list[Option]:
    """The options of columns that nothing tells from the one with their role, but their cells.

    They get that role too, so that the table is refused until the planner has chosen.
    """
    return [
        option
        for option in options
        if option.column not in given and option.role.field is not Field.NAME
        for rival in given.values()
        if rival.slot == option.slot and rival.score < CHOSEN
        if columns.table.headings[rival.column] == columns.table.headings[option.column]
        if _differ(columns, option.column, rival.column) and option.score > POSSIBLE
    ]


def questions(
    columns: Columns, given: Mapping[int, Option], options: list[Option]
) -> Iterator[Question]:
    """One for each role that is not sure, and each column that might have had one."""
    table, kind = columns.table, columns.kind
    asked: set[object] = set()
    for column, own in enumerate(columns.contents):
        name, option = table.column_name(column), given.get(column)
        if not own.values or column in columns.chosen:
            continue
        if option:
            # A customer's name as the id changes no plan, and one question serves a whole place.
            is_mere_name = option.role.field is Field.NAME and option.score > SURE - 0.01
            subject = option.role.end if option.role.field in PLACE_FIELDS else option.slot
            if option.score < SURE and not is_mere_name and subject not in asked:
                asked.add(subject)
                doubt = option.doubt or f"is read as the {_words(option.role, kind)}"
                yield Question(f"{name} {doubt}.", (column,))
            continue
        possible = [o for o in options if o.column == column and o.score > POSSIBLE]
        best = max(possible, key=lambda option: option.score, default=None)
        if best is None or best.role.field in (Field.NAME, Field.LONGITUDE):
            continue
        rival = next((other.column for other in given.values() if other.slot == best.slot), None)
        text = f"{name} may be the {_words(best.role, kind)}, but"
        if rival is None:
            yield Question(f"{text} is {_fate(kind)}.", (column,))
        elif _differ(columns, column, rival) and rival not in columns.chosen:
            text = f"{text} {table.column_name(rival)} is read as that, and it is {_fate(kind)}."
            yield Question(text, (column, rival))


def unused(columns: Columns, roles: list[Role], asked: set[int]) -> list[str]:
    """One sentence on the filled columns that planning does without, unless they are for people."""
    table, spare = columns.table, spare_role(columns.kind)
    names = [
        table.column_name(column)
        for column, own in enumerate(columns.contents)
        if roles[column] == spare and own.values and own.heading not in GENERATED_HEADINGS
        if column not in asked
        and column not in columns.chosen
        and not _is_for_people(columns, column)
    ]
    sentence = f"{table.source}: not used for planning and {_fate(columns.kind)}"
    return [f"{sentence}: {', '.join(names)}."] if names else []


def _is_for_people(columns: Columns, column: int) -> bool:
    own = columns.contents[column]
    is_party = own.terms in (Term.CUSTOMER, Term.RECIPIENT)
    return bool(own.terms & FOR_PEOPLE or (is_party and not own.are_streets))


def _differ(columns: Columns, one: int, other: int) -> bool:
    """Whether a column holds anything that the other does not."""
    pairs = zip(columns.contents[one].cells, columns.contents[other].cells, strict=True)
    return any(cell and cell != rival for cell, rival in pairs)


def _words(role: Role, kind: Kind) -> str:
    if role.field is Field.STOP_TYPE:
        return "word that tells a pickup from a delivery"
    if role.field is Field.NAME:
        return "id that links a pickup to its delivery"
    if role.field is Field.LATITUDE:
        role = role._replace(field=Field.POSITION)
    return role.label(kind).lower()


def _fate(kind: Kind) -> str:
    return "passed on to the drivers" if kind is Kind.PARCELS else "left out"
