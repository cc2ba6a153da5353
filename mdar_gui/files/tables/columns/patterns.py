"""Which terms make which role: what a heading says before any value is looked at."""

from functools import lru_cache
from typing import NamedTuple

from mdar_gui.files.tables.columns.cost_headings import CostHeading, cost_heading
from mdar_gui.files.tables.columns.heading import Sense, load_unit, phrase_of, senses_of
from mdar_gui.files.tables.columns.roles import (
    ANY_MEASURE,
    COUNT,
    DURATION,
    Field,
    Kind,
)
from mdar_gui.files.tables.columns.terms import (
    BOUND,
    BUSINESS,
    DELIVERY_SIDE,
    GOODS,
    OWNER,
    PAST,
    PICKUP_SIDE,
)
from mdar_gui.files.tables.columns.terms import Term as T
from mdar_gui.files.tables.columns.vocabulary import NAME_ORDER

# A score of 1 is certain. The planner is asked about a role that is given for less than SURE, and
# about a column that gets none though it scored POSSIBLE. No role is given for less than LIKELY.
SURE, LIKELY, POSSIBLE = 0.7, 0.4, 0.25
UNSURE, DOUBTFUL = 0.6, 0.3  # Scores for a role that is given with a question, and one that is not.
_WITH_UNKNOWN_WORD, _LESSER = 0.65, 0.85


class Pattern(NamedTuple):
    """A heading fits if it has one term of each of `needs`, and no other beyond `allows`."""

    field: Field
    needs: tuple[T, ...]
    allows: T = T.NONE
    score: float = 1.0
    measure: str = ""
    tolerant: bool = False  # Whether it bears a word that we do not know.


class Guess(NamedTuple):
    """A field that a column may be. Which end it is about is settled later."""

    field: Field
    score: float
    sense: Sense
    measure: str = ""
    by_name: bool = False  # A place that is given in words without a house number.

    def has(self, terms: T) -> bool:
        return bool(self.sense.terms & terms)


_NAMING = T.ID | T.NUMBER
_WAY = T.FROM | T.TO
_SIDES = PICKUP_SIDE | DELIVERY_SIDE
_OF_PLACE = OWNER | _WAY | GOODS | T.SERVICE | T.PLACE
_OF_ADDRESS = _OF_PLACE | T.ADDRESS
_CLOCK = T.WINDOW | T.TIME | T.DATE
_OF_TIME = (OWNER & ~T.BILLING) | GOODS | _CLOCK | T.SERVICE | T.TIME_UNIT | T.PLACE | BOUND
_OF_STAY = _SIDES | T.CUSTOMER | T.SHOP | GOODS | T.TIME | T.TIME_UNIT | T.SERVICE | T.HOUSE
_OF_LOAD = GOODS | T.ITEM | T.LINE | T.TOTAL | T.SIZE | T.LOAD_UNIT | T.PICKUP | DELIVERY_SIDE
_COUNTS = T.QUANTITY | T.PIECES | T.PACKAGING
_BULK = ((T.WEIGHT, "weight"), (T.VOLUME, "volume"))


def _place_patterns(owner: T) -> list[Pattern]:
    address = owner | T.ADDRESS
    return [
        Pattern(Field.LATITUDE, (T.LATITUDE,), address | T.POSITION, tolerant=True),
        Pattern(Field.LONGITUDE, (T.LONGITUDE,), address | T.POSITION, tolerant=True),
        Pattern(Field.POSITION, (T.POSITION,), address, tolerant=True),
        Pattern(Field.ADDRESS, (T.ADDRESS | T.STREET,), address | T.LINE, tolerant=True),
        Pattern(Field.ADDRESS, (T.STREET, T.NUMBER), address | T.HOUSE, 0.95),
        Pattern(Field.ADDRESS, (T.PLACE,), owner, 0.9, tolerant=True),
        Pattern(Field.HOUSE_NUMBER, (T.HOUSE | T.STREET | T.ADDRESS, T.NUMBER), address),
        Pattern(Field.HOUSE_NUMBER, (T.HOUSE,), address | T.LINE, 0.75),
        Pattern(Field.HOUSE_NUMBER, (T.NUMBER,), owner & ~GOODS, 0.1),  # Unless beside a street.
        Pattern(Field.HOUSE_SUFFIX, (T.SUFFIX,), address | T.HOUSE | T.NUMBER, 0.9),
        Pattern(Field.POSTCODE, (T.POSTCODE,), address | T.ID, tolerant=True),
        Pattern(Field.TOWN, (T.TOWN,), address | T.POSTCODE, tolerant=True),
    ]


def _time_patterns(allows: T, whole: T) -> list[Pattern]:
    """The values choose among these: a window, one of its bounds, or a date."""
    early, late = T.FROM | T.EARLIEST, T.TO | T.LATEST | T.RETURN
    return [
        Pattern(Field.WINDOW, (whole | BOUND,), allows, tolerant=True),
        Pattern(Field.OPENS, (early,), allows & ~late, tolerant=True),
        Pattern(Field.CLOSES, (late & allows,), allows & ~early & ~T.READY, tolerant=True),
    ]


_PARCEL_PATTERNS = [
    Pattern(Field.NAME, (T.ORDER, _NAMING), T.PARCEL | _SIDES | BUSINESS, 0.88, tolerant=True),
    Pattern(Field.NAME, (T.PARCEL | T.ORDER,), _NAMING, 0.86),
    Pattern(Field.NAME, (T.ID,), T.NUMBER, 0.84),
    Pattern(Field.NAME, (_NAMING, T.PICKUP | T.DELIVERY | T.SHIPPING | T.SERVICE), score=0.8),
    Pattern(Field.NAME, (T.ORDER, _NAMING), T.CUSTOMER | T.OTHER, 0.78),
    Pattern(Field.NAME, (T.ORDER,), _SIDES | T.OTHER, 0.76, tolerant=True),
    Pattern(Field.NAME, (T.STOP, T.ID), T.NUMBER, 0.75),
    # These name a parcel only if they lead the table, or link its rows.
    Pattern(
        Field.NAME, (_NAMING,), OWNER | GOODS | T.RELATED | T.PAST | T.CHANNEL, 0.2, tolerant=True
    ),
    Pattern(Field.RELATED, (T.RELATED,), _NAMING | GOODS | T.TO | T.PICKUP | T.DELIVERY),
    Pattern(Field.STOP_TYPE, (T.TYPE,), GOODS),
    *_place_patterns(_OF_PLACE),
    Pattern(Field.ADDRESS, (OWNER | _WAY,), score=0.9, tolerant=True),
    *_time_patterns(_OF_TIME, T.WINDOW | T.TIME | T.DATE | T.PICKUP | T.DELIVERY),
    Pattern(Field.OPENS, (T.READY,), (_OF_TIME | T.ITEM) & ~T.TO, tolerant=True),
    Pattern(Field.CLOSES, (T.READY, T.TO), _OF_TIME & ~T.FROM, UNSURE),
    Pattern(Field.DATE, (T.DATE | T.PICKUP | T.DELIVERY | T.WINDOW,), _OF_TIME & ~BOUND),
    Pattern(Field.SERVICE, (T.DURATION,), _OF_STAY | T.PLACE, tolerant=True),
    Pattern(Field.SERVICE, (T.SERVICE,), _OF_STAY),
    Pattern(Field.SERVICE, (T.TIME, T.STOP | T.TIME_UNIT | T.PLACE), _OF_STAY),
    Pattern(Field.SERVICE, (T.TIME_UNIT, _SIDES | T.STOP | T.HOUSE | T.PLACE), _OF_STAY, 0.9),
    Pattern(Field.SERVICE, (T.TIME_UNIT,), _OF_STAY, UNSURE + 0.05, tolerant=True),
    Pattern(Field.SERVICE, (T.TIME, _SIDES), _OF_STAY, UNSURE),
    Pattern(Field.SERVICE, (T.EACH, T.TIME | T.TIME_UNIT | T.DURATION | T.SERVICE), _OF_STAY),
    Pattern(Field.SETUP, (T.SETUP,), _OF_STAY | T.DURATION),
    Pattern(Field.PRIORITY, (T.PRIORITY | T.URGENT,), GOODS | T.DELIVERY),
    Pattern(Field.UNIT, (T.UNIT, T.DURATION | T.SERVICE | T.TIME), _OF_STAY, measure=DURATION),
    Pattern(Field.UNIT, (T.UNIT,), _OF_LOAD | T.QUANTITY, 0.9, tolerant=True),
    *(Pattern(Field.UNIT, (T.UNIT, term), _OF_LOAD, measure=name) for term, name in _BULK),
    *(
        Pattern(Field.AMOUNT, (term,), _OF_LOAD | _COUNTS, measure=name, tolerant=True)
        for term, name in _BULK
    ),
    *(
        Pattern(Field.PER_PIECE, (term, T.EACH), _OF_LOAD | T.PALLETS, measure=name)
        for term, name in _BULK
    ),
    *(Pattern(Field.AMOUNT, (term,), _OF_LOAD | PAST, 0.88, name) for term, name in _BULK),
    Pattern(Field.PER_PIECE, (T.LOAD_UNIT, T.EACH), _OF_LOAD | T.PALLETS),
    Pattern(Field.AMOUNT, (T.LOAD_UNIT,), _OF_LOAD | T.QUANTITY | T.AMOUNT, 0.95),
    Pattern(Field.AMOUNT, (T.PALLETS,), _OF_LOAD | T.QUANTITY, measure="pallets", tolerant=True),
    Pattern(Field.AMOUNT, (T.QUANTITY, T.OPEN), _OF_LOAD, measure=COUNT),
    Pattern(Field.AMOUNT, (T.PIECES | T.PACKAGING,), _OF_LOAD | _COUNTS | T.ORDERED, 0.92, COUNT),
    Pattern(Field.AMOUNT, (T.QUANTITY, T.PARCEL), _OF_LOAD, 0.92, COUNT),
    Pattern(Field.AMOUNT, (T.QUANTITY,), _OF_LOAD | T.TO | T.ORDERED, 0.88, COUNT, tolerant=True),
    Pattern(Field.AMOUNT, (T.SIZE,), _OF_LOAD, measure=ANY_MEASURE),
    Pattern(Field.AMOUNT, (T.AMOUNT,), T.PARCEL, UNSURE, ANY_MEASURE),
    Pattern(Field.SKILLS, (T.SKILLS,), T.TRUCK),
    Pattern(Field.DEPOT, (T.DEPOT,), T.NAME | T.FROM | _SIDES, 0.95),
    Pattern(Field.TRUCK, (T.TRUCK,), T.ASSIGNED | T.ID | T.TO, 0.9),
    Pattern(Field.TRUCK, (T.PINNED,), T.TRUCK | T.ID | T.TO),
]

_OWN = T.DEPOT | T.TRUCK
_OF_SHIFT = _OWN | T.SHIFT | T.WINDOW | T.TIME | T.SERVICE | T.TIME_UNIT | BOUND | T.RETURN
_OF_CAPACITY = T.TRUCK | T.TOTAL | T.CAPACITY | T.SIZE | T.LOAD_UNIT | T.PARCEL
_OF_BREAK = T.TRUCK | T.DRIVER | T.TIME | T.TIME_UNIT | T.WINDOW
_OF_TODAY = T.TRUCK | T.DRIVER | T.TODAY
_OF_LIMIT = T.TRUCK | T.TOTAL | T.EACH | T.DATE | T.SHIFT
_IN_TIME = T.TIME | T.TIME_UNIT | T.DURATION | T.WINDOW
_FLEET_PATTERNS = [
    Pattern(Field.BREAKS, (T.BREAK,), _OF_BREAK),
    Pattern(Field.BREAK_LENGTH, (T.BREAK, T.DURATION), _OF_BREAK),
    Pattern(Field.BREAK_OPENS, (T.BREAK, T.FROM | T.EARLIEST), _OF_BREAK),
    Pattern(Field.BREAK_CLOSES, (T.BREAK, T.TO | T.LATEST), _OF_BREAK | T.FROM),
    Pattern(Field.OFF, (T.OFF,), _OF_TODAY | T.DATE),
    Pattern(Field.AVAILABLE, (T.ACTIVE | T.READY | T.SHIFT | T.STATUS,), _OF_TODAY, 0.9),
    Pattern(Field.PROFILE, (T.PROFILE | T.TYPE,), T.TRUCK),
    Pattern(Field.PROFILE, (T.TRUCK,), score=0.85),
    Pattern(Field.SPEED, (T.SPEED,), T.TRUCK | T.DRIVING),
    Pattern(Field.SPEED, (T.SPEED,), T.DISTANCE | T.TIME_UNIT | T.LIMIT, DOUBTFUL, tolerant=True),
    Pattern(Field.MAX_STOPS, (T.LIMIT, T.STOPS | T.STOP), _OF_LIMIT | T.QUANTITY | T.NUMBER),
    Pattern(Field.MAX_DRIVING, (T.LIMIT, T.DRIVING), _OF_LIMIT | _IN_TIME),
    Pattern(Field.MAX_DISTANCE, (T.LIMIT, T.DISTANCE), _OF_LIMIT | T.DRIVING | T.TIME_UNIT),
    Pattern(Field.MAX_DISTANCE, (T.RANGE,), _OF_LIMIT | T.LIMIT | T.DISTANCE, 0.9),
    Pattern(Field.ZONES, (T.ZONE,), T.TRUCK | T.NAME | T.DELIVERY | T.SERVICE | T.SHIFT),
    Pattern(Field.TRUCK_COUNT, (T.TRUCKS,), T.QUANTITY | T.SIZE | T.DEPOT),
    Pattern(Field.TRUCK_COUNT, (T.QUANTITY, T.TRUCK), T.DEPOT, 0.98),
    Pattern(Field.TRUCK_COUNT, (T.QUANTITY,), T.DEPOT, 0.85),
    *_time_patterns(_OF_SHIFT, T.SHIFT | T.WINDOW | T.TIME | T.SERVICE),
    *(Pattern(Field.AMOUNT, (term,), _OF_CAPACITY, measure=name) for term, name in _BULK),
    Pattern(Field.AMOUNT, (T.LOAD_UNIT,), _OF_CAPACITY, 0.95),
    Pattern(Field.AMOUNT, (T.PALLETS,), _OF_CAPACITY, measure="pallets"),
    Pattern(Field.AMOUNT, (T.CAPACITY, _COUNTS), _OF_CAPACITY, measure=COUNT),
    Pattern(Field.AMOUNT, (T.CAPACITY,), _OF_CAPACITY | T.AMOUNT, measure=ANY_MEASURE),
    Pattern(Field.AMOUNT, (T.SIZE | T.AMOUNT,), _OF_CAPACITY, 0.85, ANY_MEASURE),
    Pattern(Field.SKILLS, (T.SKILLS,), _OWN),
    Pattern(Field.END_DEPOT, (T.TO | T.RETURN,), _OWN | T.PLACE | T.ADDRESS, 0.9),
    Pattern(Field.END_DEPOT, (T.DELIVERY, T.DEPOT), score=0.9),
]
_ROUTE_END = T.FROM | T.TO | T.RETURN | T.HOME
_OF_ROUTE_END = T.TRUCK | T.DRIVER | T.PLACE | T.ADDRESS | T.STREET | T.POSITION
_PATTERNS = {
    Kind.PARCELS: _PARCEL_PATTERNS,
    Kind.DEPOTS: [*_place_patterns(_OWN | T.PLACE), *_FLEET_PATTERNS],
    Kind.TRUCKS: [
        Pattern(Field.DEPOT, (T.DEPOT,), T.TRUCK | T.NAME | T.FROM | T.CUSTOMER),
        Pattern(Field.DEPOT, (T.FROM | T.PLACE,), T.TRUCK | T.ADDRESS, 0.85),
        Pattern(Field.DRIVER, (T.DRIVER,), T.NAME | T.ASSIGNED, 0.9),
        Pattern(Field.LATITUDE, (T.LATITUDE, _ROUTE_END), _OF_ROUTE_END),
        Pattern(Field.LONGITUDE, (T.LONGITUDE, _ROUTE_END), _OF_ROUTE_END),
        Pattern(Field.ADDRESS, (_ROUTE_END,), _OF_ROUTE_END, 0.8),
        *_FLEET_PATTERNS,
    ],
}


@lru_cache(maxsize=8192)
def guesses_for(heading: str, kind: Kind) -> tuple[Guess, ...]:
    """Every field that the heading may stand for in a table of this kind, the likeliest first."""
    if kind is not Kind.PARCELS and (cost := cost_heading(heading)):
        return _as_cost(cost)
    guesses: list[Guess] = []
    for sense in senses_of(heading):
        named = _as_name(heading, sense, kind) or _as_own_measure(sense, kind)
        guesses += [named] if named else []
        if not named or named.field is Field.NAME:
            guesses += filter(None, (_match(p, sense, heading) for p in _PATTERNS[kind]))
    if kind is Kind.DEPOTS and phrase_of(heading) == "lkw":  # Its plural is the same.
        guesses.append(Guess(Field.TRUCK_COUNT, 0.8, senses_of(heading)[0]))
    return tuple(sorted(guesses, key=lambda guess: -guess.score))


def _match(pattern: Pattern, sense: Sense, heading: str) -> Guess | None:
    allowed = pattern.allows
    for group in pattern.needs:
        if not sense.terms & group:
            return None
        allowed |= group
    if sense.terms & ~allowed or len(sense.unknown) > pattern.tolerant:
        return None
    measure = pattern.measure
    if sense.terms & T.LOAD_UNIT and pattern.field in (Field.AMOUNT, Field.PER_PIECE):
        unit = load_unit(heading)
        if not unit or measure not in ("", unit.measure):
            return None
        measure = unit.measure
    score = (
        pattern.score
        * (_WITH_UNKNOWN_WORD if sense.unknown else 1)
        * (_LESSER if sense.is_lesser else 1)
    )
    return Guess(pattern.field, score, sense, measure)


def _as_cost(cost: CostHeading) -> tuple[Guess, ...]:
    score = 1.0 if cost.is_sure else DOUBTFUL if cost.is_bare else UNSURE
    return tuple(
        Guess(field, score - at / 25, Sense(T.MONEY)) for at, field in enumerate(cost.fields)
    )


def _as_name(heading: str, sense: Sense, kind: Kind) -> Guess | None:
    order = NAME_ORDER[kind]
    for phrase in (phrase_of(heading), "".join(sense.words)):
        if phrase in order:
            score = 1 - order.index(phrase) / 1000 - sense.ordinal / 20
            return Guess(Field.NAME, score, sense._replace(unknown=()))
    return None


def _as_own_measure(sense: Sense, kind: Kind) -> Guess | None:
    """`size_crates`, `Capacity bikes` and `Load 2` make a measure of the planner's own."""
    lead = T.SIZE | T.AMOUNT if kind is Kind.PARCELS else T.CAPACITY
    if not sense.words or sense.words[0] != sense.word_for(lead) or "max" in sense.words[0]:
        return None
    score = UNSURE if sense.terms & T.AMOUNT else 1.0
    if len(sense.words) == 2 and (sense.unknown or sense.terms & T.PACKAGING):
        return Guess(Field.AMOUNT, score, sense, sense.words[1])
    if len(sense.words) == 1 and sense.ordinal > 1:
        return Guess(Field.AMOUNT, score, sense, f"{ANY_MEASURE} {sense.ordinal}")
    return None


def measure_named(name: str) -> str:
    """The measure that a word such as `Gewicht` stands for; else the word."""
    guesses = (guess for guess in guesses_for(name, Kind.PARCELS) if guess.field is Field.AMOUNT)
    own = (guess.measure for guess in guesses if not guess.has(T.PACKAGING))
    return next(own, name) if name.isalpha() else name
