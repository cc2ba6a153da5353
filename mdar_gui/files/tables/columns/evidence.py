"""What a column's values say about it, where its heading could mean several things."""

import re
from collections.abc import Callable

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.headings import Meaning, meaning_of, phrase_of
from mdar_gui.files.tables.columns.roles import ANY_MEASURE, FIELDS, End, Field, Kind, Role
from mdar_gui.files.tables.values.positions import looks_like_position
from mdar_gui.files.tables.values.times import DATE, parse_clock, parse_windows
from mdar_gui.model.errors import InputError
from mdar_gui.roads.addresses.folding import fold

_SAMPLE = 50
_LETTER = re.compile(r"[^\W\d]")
_PRICE = re.compile(r"[$€£]? ?\d[\d.,']*[.,]\d\d ?[$€£]?|.*[$€£].*")


def mostly(values: list[str], read: Callable[[str], object]) -> bool:
    """Whether `read` accepts most of the values. The rest will be named as faults later."""
    sample, accepted = values[:_SAMPLE], 0
    for value in sample:
        try:
            accepted += read(value) not in (False, None)
        except InputError:
            continue
    return accepted > len(sample) / 2


def answer(text: str) -> bool | None:
    """What a cell such as `yes`, `x` or `FALSE` says, if it is one."""
    return known.ANSWERS.get(fold(text))


def stop_type(text: str, heading: str) -> End | None:
    """The end that a cell names: `P`, `Drop-off`, or `yes` under the heading `Pickup`."""
    asked, said = known.STOP_TYPES.get(phrase_of(heading)), answer(text)
    if asked and said is not None:
        return asked if said else next(end for end in End if end is not asked)
    return known.STOP_TYPES.get(phrase_of(text))


def column_meaning(table: Table, column: int, kind: Kind) -> Meaning | None:
    """The heading's meaning, unless the values speak against it."""
    heading = table.headings[column]
    meaning, phrase = meaning_of(heading, kind), phrase_of(heading)
    values = [v for v in table.values(column) if v.lower() not in known.NOTHING_WORDS]
    if values and all(answer(value) is not None for value in values):
        if phrase in known.SKILL_WORDS:
            return Meaning(Role(Field.SKILLS))
        if phrase in known.STOP_TYPES and meaning and meaning.by_values:
            return Meaning(Role(Field.STOP_TYPE))
    if not meaning or (meaning.by_values and not values):
        return None
    role: Role | None = meaning.role
    if meaning.by_values and _are_times(values):
        role = meaning.by_values
    elif meaning.role.field in (Field.ADDRESS, Field.POSITION, Field.TOWN) and values:
        role = _place_role(meaning.role, values)
    if not role or role.field not in FIELDS[kind]:
        return None
    return None if _is_namesake(role, heading, values) else meaning._replace(role=role)


def _is_namesake(role: Role, heading: str, values: list[str]) -> bool:
    """Whether the column only shares its heading with one that planning uses."""
    phrase = phrase_of(heading)
    if role.field is Field.STOP_TYPE:
        return not any(stop_type(value, heading) for value in values)
    if phrase in known.LENGTH_OR_AXIS:
        return not mostly(values, re.compile(r"[.,]\d{3}|°").search)
    if not values:
        return False
    if role.field is Field.NAME:  # "Order" as a place in the sequence.
        return all(value.lower() in ("first", "last", "auto") for value in values)
    if role.field is Field.SERVICE:  # "Service: Express".
        return phrase in known.SERVICE_OR_PRODUCT and not re.search(r"\d", "".join(values))
    if role.field in (Field.OPENS, Field.CLOSES):  # "Due" as a day.
        return all(map(DATE.fullmatch, values))
    is_price = all(map(_PRICE.fullmatch, values))
    if role.field is Field.AMOUNT:
        return is_price and role.measure == ANY_MEASURE and "amount" in phrase
    return is_price and phrase in known.POSTAGE_WORDS


def _are_times(values: list[str]) -> bool:
    """Figures that are no positions count as times, even broken ones, to be reported as such."""
    could_be_places = mostly(values, re.compile(r"[^\W\d]|\d[.,]\d{3,}\D+\d|°").search)
    return (
        not could_be_places
        or mostly(values, lambda text: parse_clock(text) >= 0)
        or mostly(values, parse_windows)
    )


def _place_role(role: Role, values: list[str]) -> Role | None:
    if mostly(values, looks_like_position):
        return role._replace(field=Field.POSITION)
    if role.field is not Field.POSITION:
        return role
    # Else it is a position in a list.
    return role._replace(field=Field.ADDRESS) if mostly(values, _LETTER.search) else None
