"""What a heading says about its column, before any value is looked at."""

import re
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.roles import (
    ADDRESS_PARTS,
    ANY_MEASURE,
    CALL_FIELDS,
    PLACE_FIELDS,
    REPEATABLE,
    End,
    Field,
    Kind,
    Role,
)
from mdar_gui.files.tables.values.amounts import LOAD_UNITS, LoadUnit
from mdar_gui.files.tables.values.times import HOUR, TIME_UNITS
from mdar_gui.model.clock import Seconds
from mdar_gui.roads.addresses.folding import fold

_LONGEST = 80
_ASIDES = ("optional", "required", "deg", "degrees", "decimal", "wgs", "dd", "hh", "mm", "ss")
_END_OF = {word: end for end, words in known.END_WORDS.items() for word in words}
_INITIALS = {"p": End.PICKUP, "o": End.PICKUP, "d": End.DELIVERY}  # As in "p_lat".
# German joins its words: Lieferadresse, Abholzeit.
_JOINED = re.compile(
    r"(pickup|delivery|dropoff|abhol|liefer|zustell|absender|empfanger|ziel|start)(?=[a-z]{3})"
    r"(?!ung|ing|depot)"
)


class Meaning(NamedTuple):
    """A heading's role. Of two columns with one role, the lower `rank` keeps it.

    `by_values` marks a heading such as "From" or "Pickup", which may hold places or times: the role
    is then the one for places, and `by_values` is the role for times.
    """

    role: Role
    rank: int = 0
    by_values: Role | None = None


def heading_words(heading: str) -> list[str]:
    """`pickupLat_2 (°)` as `pickup`, `lat`, `2`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][A-Za-z])", " ", heading[:_LONGEST])
    text = re.sub(r"\b(pick|drop|ship)[\W_]+(up|off|to)(?![a-z])", r"\1\2", fold(spaced))
    text = re.sub(r"\bn ?°|^#$", "no ", text)
    return re.findall(r"(?:m|cm|dm|ft)3|[^\W\d_]+|\d+", text)


def phrase_of(heading: str) -> str:
    """A heading as the vocabulary would list it."""
    return "".join(heading_words(heading))


def load_unit(heading: str) -> LoadUnit | None:
    """The unit in a heading such as `Weight (kg)`."""
    words = heading_words(re.sub(r"\b[lL]['’]", "", heading))
    return next((LOAD_UNITS[word] for word in reversed(words) if word in LOAD_UNITS), None)


def time_unit(heading: str) -> Seconds | None:
    """The unit in a heading such as `service_min`."""
    words = heading_words(heading)[1:]
    return next((TIME_UNITS[word] for word in reversed(words) if word in TIME_UNITS), None)


def is_for_people(heading: str) -> bool:
    """Whether this is plainly a note, a phone number or the like."""
    return any(word in known.NOTE_WORDS for word in heading_words(heading))


@lru_cache(maxsize=4096)
def meaning_of(heading: str, kind: Kind) -> Meaning | None:
    """What the heading means in a table of this kind, if it is known."""
    if len(heading) > _LONGEST:
        return None
    words = [word for word in heading_words(heading.replace("(pcs)", "")) if word not in _ASIDES]
    return _of_words(words, heading, kind) or _of_words([*map(_respelt, words)], heading, kind)


def _respelt(word: str) -> str:
    """The first letter must be right: a height is no weight."""
    near = (other for other in known.OFTEN_MISSPELT if OSA.distance(word, other) == 1)
    return next((other for other in near if other[0] == word[0]), word)


def _of_words(words: list[str], heading: str, kind: Kind) -> Meaning | None:
    plain = [word for word in words if not word.isdigit()]
    if amount := _amount(words, heading, kind):
        return amount
    bare = list(plain)
    while len(bare) > 1 and bare[-1] in TIME_UNITS:
        bare.pop()
    meaning = _meaning(bare, kind) or _meaning(plain, kind)
    if meaning and meaning.role.field is Field.WINDOW and kind is Kind.PARCELS:
        # "Pickup time (min)" is a length of time.
        lasts = bare != plain and bare[-1] in known.LENGTH_OF_TIME and time_unit(heading) != HOUR
        return (
            meaning._replace(role=meaning.role._replace(field=Field.SERVICE)) if lasts else meaning
        )
    if meaning and words != plain and meaning.role.field not in REPEATABLE:
        return meaning._replace(rank=meaning.rank + 100)
    return meaning


def _meaning(words: list[str], kind: Kind) -> Meaning | None:
    if len(words) == 2 and words[0] in _INITIALS and kind is Kind.PARCELS:
        axis = _phrase(words[1:], kind)
        if axis and axis.role.field in (Field.LATITUDE, Field.LONGITUDE):
            return Meaning(axis.role._replace(end=_INITIALS[words[0]]))
    if whole := _phrase(words, kind):
        return whole
    if kind is not Kind.PARCELS:
        rest = [word for word in words if word not in ("depot", "truck", "vehicle")]
        return _phrase(rest, kind) or _from_or_to(rest, kind)
    words = [part for word in words for part in _JOINED.split(word, maxsplit=1) if part]
    ends = {_END_OF[word] for word in words if word in _END_OF}
    if len(ends) != 1:
        return None if ends else _from_or_to(words, kind)
    end, rest = ends.pop(), [word for word in words if word not in _END_OF]
    if not rest:
        return Meaning(Role(Field.ADDRESS, end), by_values=Role(Field.WINDOW, end))
    if rest[0] in ("location", "address", "position", "point") and _phrase(rest[1:], kind):
        rest = rest[1:]  # pickup.location.lat
    meaning = _phrase(rest, kind) or _from_or_to(rest, kind)
    if meaning and meaning.by_values:  # "Pickup from"
        return Meaning(Role(Field.ADDRESS, end), by_values=meaning.by_values._replace(end=end))
    if meaning and meaning.role.field in CALL_FIELDS:
        return meaning._replace(role=meaning.role._replace(end=end))
    if meaning and rest[-1] in known.BARE_NUMBER_WORDS:
        return Meaning(Role(Field.HOUSE_NUMBER, end))
    if meaning and meaning.role.field in (Field.NAME, Field.DEPOT):
        return meaning._replace(rank=meaning.rank + 100)
    return None


def _phrase(words: list[str], kind: Kind) -> Meaning | None:
    for kept in (words, [word for word in words if word not in known.SMALL_WORDS]):
        if found := known.PHRASES[kind].get("".join(kept)):
            return Meaning(Role(found[0]), found[1])
    # "City/Town" says one thing twice.
    each = [known.PHRASES[kind].get(word) for word in words]
    if len(each) == 2 and each[0] and each[1] and each[0][0] is each[1][0] in ADDRESS_PARTS:
        return Meaning(Role(each[0][0]), each[0][1])
    return None


def _from_or_to(words: list[str], kind: Kind) -> Meaning | None:
    """Headings with a direction: `From`, `to_lat`, `Time window from`, `Shift end`."""
    sides = (
        (known.FROM_WORDS, End.PICKUP, Field.OPENS),
        (known.TO_WORDS, End.DELIVERY, Field.CLOSES),
    )
    # "de" is "of" as well as "from", so the words that say more go first.
    for word in sorted(words, key=lambda word: word in known.SMALL_WORDS):
        for side_words, end, bound in sides:
            if word not in side_words:
                continue
            rest = [other for other in words if other != word]
            if not rest and kind is Kind.PARCELS:
                return Meaning(Role(Field.ADDRESS, end), by_values=Role(bound))
            if not rest:
                depot = Field.DEPOT if end is End.PICKUP else Field.END_DEPOT
                return Meaning(Role(depot), by_values=Role(bound))
            inner = _phrase(rest, kind)
            if inner and inner.role.field in (Field.WINDOW, bound):
                return Meaning(Role(bound))
            if inner and inner.role.field in PLACE_FIELDS and kind is Kind.PARCELS:
                return Meaning(Role(inner.role.field, end), inner.rank)
    return None


def _amount(words: list[str], heading: str, kind: Kind) -> Meaning | None:
    """`Weight (kg)`, `size_crates`, `Load 2`, `Capacity`, `Max volume`."""
    unit = load_unit(heading)
    fillers = (*known.SMALL_WORDS, *LOAD_UNITS, *known.OWNER_WORDS)
    if kind is Kind.PARCELS and len(words) > 1:
        # "Number of boxes" counts them, but "Pallet no" and "N° colis" name one.
        if words[-1] in known.BARE_NUMBER_WORDS or _phrase(words, kind):
            return None
        things = [word for word in words if word not in (*fillers, *known.HOW_MANY_WORDS)]
        if (counted := known.MEASURE_OF.get("".join(things))) in ("count", "pallets"):
            return Meaning(Role(Field.AMOUNT, measure=counted))
    words = [word for word in words if word not in fillers]
    leads = known.SIZE_WORDS if kind is Kind.PARCELS else known.CAPACITY_WORDS
    rest = [word for word in words if word not in leads]
    measure = known.MEASURE_OF.get("".join(rest))
    if rest == words:
        if kind is not Kind.PARCELS and measure == "count":
            return None  # That counts trucks.
        if not measure and not (unit and not words and len(heading_words(heading)[-1]) > 1):
            return None
    elif not measure and rest:
        if len(rest) > 1 or words[0] not in leads or words[0] in ("max", "maximum"):
            return None
        if rest[0] in known.NOTE_WORDS or _phrase(rest, kind) or rest[0] in known.NO_MEASURES:
            return None
        measure = f"{ANY_MEASURE} {rest[0]}" if rest[0].isdigit() else rest[0]
    if measure in (None, ANY_MEASURE, f"{ANY_MEASURE} 1"):
        measure = unit.measure if unit else ANY_MEASURE
    return Meaning(Role(Field.AMOUNT, measure=measure or ANY_MEASURE), rank=int("amount" in words))
