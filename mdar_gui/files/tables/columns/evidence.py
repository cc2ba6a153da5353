"""Weighs what a heading suggests against the column's values, and adds what they suggest alone.

A plain heading keeps its role over broken values, so that they are reported rather than dropped.
"""

import re
from collections.abc import Callable, Collection

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.contents import (
    CLOCK,
    FINE_ANGLE,
    Contents,
    is_amount,
    is_cancelled,
    is_street,
)
from mdar_gui.files.tables.columns.heading import Sense, phrase_of, senses_of
from mdar_gui.files.tables.columns.patterns import DOUBTFUL, UNSURE, Guess, guesses_for
from mdar_gui.files.tables.columns.roles import DURATION, Field, Kind
from mdar_gui.files.tables.columns.rule_evidence import RULE_WEIGHERS, cost_guesses, is_open_end
from mdar_gui.files.tables.columns.terms import (
    AGAINST,
    BOUND,
    BUSINESS,
    DELIVERY_SIDE,
    OWNER,
    PAST,
    PICKUP_SIDE,
)
from mdar_gui.files.tables.columns.terms import Term as T
from mdar_gui.files.tables.values.dates import WEEKDAYS, serial_moment
from mdar_gui.files.tables.values.positions import looks_like_position
from mdar_gui.roads.addresses.folding import fold

_STRICT_WINDOWS = ("window", "windows", "tw", "fenster")
_LOADING = ("loading", "unloading", "lade", "entlade", "ablade", "chargement", "dechargement")
_GARMENT_SIZE = re.compile(r"x*[sl]|m|small|medium|large|klein|mittel|gross", re.IGNORECASE)
_HOUSE_NUMBER = re.compile(r"\d{1,5}(?![\d]).{0,8}|s/?n", re.IGNORECASE)
_DAYS_TO_WAIT = re.compile(r"\d ?(\w+ )?(days?|\w*tage?|jours?|d[ií]as?|weeks?)\b", re.IGNORECASE)
_LOADS = {T.WEIGHT: "weight", T.VOLUME: "volume", T.PALLETS: "pallets"}
_OF_STAMPS = PAST | T.MONEY | T.DATE
_LONGEST_SUFFIX = 4


def weighed_guesses(column: Contents, kind: Kind, depots: Collection[str]) -> list[Guess]:
    """The fields that both the heading and the values allow. `depots` are folded names."""
    sense = next(iter(senses_of(column.heading)), Sense(T.NONE))
    if column.are_answers and phrase_of(column.heading) in known.SKILL_WORDS:
        return [Guess(Field.SKILLS, 1, sense)]
    if costs := cost_guesses(column, kind):
        return costs
    are_depots = column.mostly(lambda text: fold(text).rstrip(".") in depots)
    has_own_places = kind is Kind.TRUCKS and column.some(
        lambda text: (
            fold(text).rstrip(".") not in depots and (is_street(text) or looks_like_position(text))
        )
    )
    guesses = []
    for guess in guesses_for(column.heading, kind):
        if guess.field in (Field.DEPOT, Field.END_DEPOT):
            is_place = has_own_places and guess.has(T.FROM | T.TO | T.RETURN | T.CUSTOMER)
            is_place = is_place and not guess.has(T.DEPOT) and not column.are_times
            weighed = None if is_place else _as_depot(guess, column, kind, are_depots)
        elif guess.field is Field.ADDRESS and kind is Kind.TRUCKS:
            weighed = _as_route_end(guess, column)
        elif guess.field is Field.ADDRESS and are_depots:
            is_depot = guess.has(T.DEPOT) and not guess.has(T.ADDRESS | T.PLACE)
            weighed = None if is_depot else guess
        else:
            weighed = _WEIGHERS.get(guess.field, lambda guess, _: guess)(guess, column)
        guesses += [weighed] if weighed else []
    if kind is Kind.PARCELS:
        guesses += _by_values(column, sense)
    if not column.values:  # An empty column yields to a filled one.
        guesses = [guess._replace(score=guess.score * 0.75) for guess in guesses]
    return sorted(guesses, key=lambda guess: -guess.score)


def _by_values(column: Contents, sense: Sense) -> list[Guess]:
    guesses = []
    ends = {end for end, cell in zip(column.ends, column.cells, strict=True) if cell}
    if ends and None not in ends and column.are_answers:
        guesses.append(Guess(Field.STOP_TYPE, 1, sense))  # "Pickup: yes"
    elif len(ends) == 2 and None not in ends and not sense.terms & (T.CHANNEL | T.STATUS):
        guesses.append(Guess(Field.STOP_TYPE, UNSURE, sense))
    if column.unit_measures - {"count"} and not column.all(_GARMENT_SIZE.fullmatch):
        guesses.append(Guess(Field.UNIT, 0.75, sense))
    is_status = column.terms & T.STATUS or sense.words in (("cancelled",), ("canceled",))
    if is_status and column.some(lambda text: is_cancelled(text, column.heading)):
        guesses.append(Guess(Field.STATUS, 1, sense))
    is_load = sense.terms & (T.WEIGHT | T.VOLUME | T.PALLETS) and not sense.terms & (
        AGAINST | T.ID | T.NUMBER
    )
    if is_load and column.are_amounts:
        measures = (name for term, name in _LOADS.items() if term in sense.terms)
        guesses.append(Guess(Field.AMOUNT, DOUBTFUL, sense, next(measures)))
    if column.mostly(CLOCK.search):
        is_other = sense.terms & (AGAINST | T.SHIFT | T.SETUP)
        is_past = sense.terms & _OF_STAMPS and not sense.terms & BOUND
        if column.are_windows and not column.are_moments:
            guesses.append(Guess(Field.WINDOW, DOUBTFUL if is_other else UNSURE, sense))
        elif column.are_moments and not (_is_stamp(sense) or is_past):
            guesses.append(Guess(Field.CLOSES, DOUBTFUL, sense))
    if column.are_streets and not sense.terms and column.all(re.compile(r"[^\W\d]{5}").search):
        guesses.append(Guess(Field.ADDRESS, DOUBTFUL, sense))
    return guesses


def _as_name(guess: Guess, column: Contents) -> Guess | None:
    if column.all(lambda text: text.lower() in ("first", "last", "auto")):
        return None  # "Order" as a place in the sequence.
    return guess


def _as_stop_type(guess: Guess, column: Contents) -> Guess | None:
    return guess if any(column.ends) else None


def _as_angle(guess: Guess, column: Contents) -> Guess | None:
    if guess.sense.unknown or set(guess.sense.words) & set(known.LENGTH_OR_AXIS):
        return guess if column.mostly(lambda text: FINE_ANGLE.search(text) or "°" in text) else None
    return guess


def _as_position(guess: Guess, column: Contents) -> Guess | None:
    if column.are_positions or not (column.values or guess.sense.unknown):
        return guess
    if column.have_words:
        return _as_address(guess._replace(field=Field.ADDRESS, score=guess.score * 0.9), column)
    # Else it is a position in a list.
    return guess if column.mostly(FINE_ANGLE.match) and not guess.sense.unknown else None


def _as_address(guess: Guess, column: Contents) -> Guess | None:
    if column.are_positions and not column.are_times:
        return guess._replace(field=Field.POSITION)
    if guess.sense.unknown:
        return guess if column.are_streets else None
    if guess.has(T.ADDRESS | T.STREET):
        is_number = guess.has(T.NUMBER) and not column.mostly(re.compile(r"[^\W\d]{3}").search)
        return None if is_number or column.mostly(lambda text: "@" in text) else guess
    # "Source", "Shipping" or "Pickup" may as well hold a channel, a price or a time.
    if column.are_streets and not column.have_currency:
        return guess
    is_other = column.are_times or column.are_answers or column.are_prices or column.are_channels
    is_party = guess.sense.terms in BUSINESS | T.CUSTOMER | T.BILLING
    return None if is_other or is_party or not column.have_words else guess._replace(by_name=True)


def _as_town(guess: Guess, column: Contents) -> Guess | None:
    if column.are_positions:
        return guess._replace(field=Field.POSITION)
    return guess._replace(field=Field.ADDRESS) if column.mostly(_ends_in_house_number) else guess


def _ends_in_house_number(text: str) -> bool:
    return bool(re.search(r"[^\W\d]{3}\.? \d{1,3}[a-z]?(,|$)", text)) and len(text) > 8


def _as_house_number(guess: Guess, column: Contents) -> Guess | None:
    return guess if not column.values or column.mostly(_HOUSE_NUMBER.fullmatch) else None


def _as_suffix(guess: Guess, column: Contents) -> Guess | None:
    is_short = not column.values or column.mostly(lambda text: len(text) <= _LONGEST_SUFFIX)
    return guess if is_short else None


def _is_stamp(sense: Sense) -> bool:
    """`Order time` says when the order came in."""
    says_more = sense.terms & (OWNER | BOUND | T.WINDOW) & ~T.CUSTOMER
    return bool(sense.terms & T.ORDER and not says_more)


def _as_window(guess: Guess, column: Contents) -> Guess | None:
    sense = guess.sense
    is_bound = guess.has(BOUND)
    if column.are_windows and not (is_bound and column.are_moments):
        is_clear = guess.has(T.WINDOW | T.TIME | T.SHIFT) or column.have_digits
        return guess if is_clear else None
    if is_bound or sense.unknown or _is_stamp(sense) or column.are_answers:
        return None
    if column.mostly(_DAYS_TO_WAIT.search):
        return None
    is_strict = bool(set(sense.words) & set(_STRICT_WINDOWS)) and not guess.has(T.DATE)
    if is_strict:
        return guess._replace(score=0.8)
    if column.are_dates or (
        column.are_figures and guess.has(T.TIME_UNIT | T.SERVICE | T.STOP | T.DATE)
    ):
        return None
    if column.are_moments and guess.has(PICKUP_SIDE | T.DELIVERY | T.RECIPIENT):
        if set(sense.words) & set(_LOADING) and not column.mostly(CLOCK.search):
            return None
        return guess._replace(field=_lone_bound(guess), score=UNSURE)
    if column.are_moments and sense.is_lesser:  # "Estimated arrival"
        return guess._replace(field=Field.CLOSES, score=DOUBTFUL)
    if guess.has(T.DATE | T.SHIPPING) or not guess.has(T.WINDOW | T.TIME | T.SHIFT):
        return None
    return guess._replace(score=0.72) if column.have_digits or len(sense.words) < 3 else None


def _lone_bound(guess: Guess) -> Field:
    """One time for a pickup is when it is ready; for a delivery, when it is due."""
    return Field.OPENS if guess.has(PICKUP_SIDE) else Field.CLOSES


def _as_bound(guess: Guess, column: Contents) -> Guess | None:
    is_timely = guess.has(T.EARLIEST | T.LATEST | T.READY | T.TIME | T.WINDOW | T.SHIFT)
    if not column.values:
        return guess if is_timely and not (guess.sense.unknown or guess.has(T.DATE)) else None
    if guess.has(T.SHIPPING) and (
        column.are_dates or guess.has(T.DATE) or "by" in guess.sense.words
    ):
        return None if column.are_dates or guess.has(T.DATE) else guess._replace(score=DOUBTFUL)
    is_figure = (
        column.are_figures
        and column.terms & (T.CAPACITY | T.TIME_UNIT)
        and len(guess.sense.words) == 1
    )
    if column.are_answers or column.have_currency or column.are_streets or is_figure:
        return None
    if guess.sense.unknown:
        return guess if column.are_moments and column.mostly(CLOCK.search) else None
    if column.are_moments:
        return guess
    if column.are_windows or column.are_positions or (column.are_prices and not guess.has(T.TIME)):
        return None
    if guess.has(T.DATE):
        return guess._replace(score=DOUBTFUL)
    is_broken = (is_timely and column.have_digits) or not column.have_words
    if is_broken:
        return guess._replace(score=0.72)
    return guess._replace(score=DOUBTFUL) if is_timely and guess.sense.words != ("by",) else None


def _as_date(guess: Guess, column: Contents) -> Guess | None:
    if _is_stamp(guess.sense) or guess.has(T.SHIPPING):
        return None
    if (
        column.are_dates
        or (guess.has(T.DATE) and column.all(serial_moment))
        or (column.mostly(_is_broken_date) and guess.has(T.DATE) and guess.has(OWNER))
    ):
        return guess._replace(score=0.79)
    are_weekdays = len(column.sample) > 1 and column.all(
        lambda text: WEEKDAYS.fullmatch(fold(text))
    )
    return guess._replace(score=DOUBTFUL) if are_weekdays else None


def _is_broken_date(text: str) -> bool:
    return bool(re.fullmatch(r"\d{1,4}([-/.])\d\d?\1\d{2,4}", text))


def _as_service(guess: Guess, column: Contents) -> Guess | None:
    if column.terms & T.SETUP or (column.are_windows and not column.are_durations):
        return None
    is_plain = guess.score > 0.9 and guess.has(T.TIME | T.TIME_UNIT | T.DURATION)
    if not column.values:
        return guess if guess.score > 0.9 else None
    if is_plain:
        return guess if column.some(re.compile(r"\d").search) and not column.have_currency else None
    is_product = column.some(re.compile(r"(24|48|72) ?h.*", re.IGNORECASE).fullmatch)
    is_clock = not guess.has(T.SERVICE | T.DURATION) and column.mostly(CLOCK.search)
    if not column.are_durations or is_product or is_clock:
        return guess if column.are_figures and guess.score > 0.9 else None
    is_vague = guess.sense.terms in T.TIME | PICKUP_SIDE | DELIVERY_SIDE
    if is_vague and column.are_figures and not set(guess.sense.words) & set(_LOADING):
        return guess._replace(score=DOUBTFUL)
    return guess


def _as_amount(guess: Guess, column: Contents) -> Guess | None:
    if guess.has(T.AMOUNT) and not guess.has(T.LOAD_UNIT):
        if column.all(lambda text: is_amount(text) and text[-1].isalpha()):
            return guess._replace(score=0.9)  # "2 kg"
        return None if column.are_prices or not column.are_amounts else guess
    if column.have_currency:
        return None
    if column.are_amounts or not (column.values or guess.sense.unknown):
        is_vague = guess.sense.unknown and guess.score < UNSURE and guess.measure == "count"
        return guess._replace(score=DOUBTFUL) if is_vague else guess
    if column.mostly(_GARMENT_SIZE.fullmatch):
        return guess._replace(score=DOUBTFUL)
    is_plain = column.terms & ~T.LOAD_UNIT in (T.SIZE, T.WEIGHT, T.VOLUME, T.QUANTITY)
    is_meant = is_plain or guess.has(T.CAPACITY) or column.some(is_amount)
    return guess if is_meant and not guess.sense.unknown else None


def _as_unit(guess: Guess, column: Contents) -> Guess | None:
    if guess.measure in ("", DURATION) and column.are_time_units:
        return guess._replace(measure=DURATION)
    return guess if column.unit_measures or (guess.measure and not column.have_digits) else None


def _as_depot(guess: Guess, column: Contents, kind: Kind, are_depots: bool) -> Guess | None:
    if are_depots:
        return guess
    if kind is Kind.PARCELS:
        return None if column.are_streets or column.are_positions else guess
    is_bare = not guess.has(T.DEPOT | T.PLACE | T.ADDRESS)
    return None if is_bare and (column.are_times or not column.have_words) else guess


def _as_route_end(guess: Guess, column: Contents) -> Guess | None:
    """A bare `Start` is more often a time."""
    if guess.has(T.ADDRESS | T.STREET | T.POSITION | T.PLACE):
        return guess
    is_place = column.are_positions or column.some(is_open_end) or column.have_words
    return guess if is_place and (column.all(is_open_end) or not column.are_times) else None


_WEIGHERS: dict[Field, Callable[[Guess, Contents], Guess | None]] = {
    **RULE_WEIGHERS,
    Field.NAME: _as_name,
    Field.STOP_TYPE: _as_stop_type,
    Field.LATITUDE: _as_angle,
    Field.LONGITUDE: _as_angle,
    Field.POSITION: _as_position,
    Field.ADDRESS: _as_address,
    Field.TOWN: _as_town,
    Field.HOUSE_NUMBER: _as_house_number,
    Field.HOUSE_SUFFIX: _as_suffix,
    Field.WINDOW: _as_window,
    Field.OPENS: _as_bound,
    Field.CLOSES: _as_bound,
    Field.DATE: _as_date,
    Field.SERVICE: _as_service,
    Field.AMOUNT: _as_amount,
    Field.PER_PIECE: _as_amount,
    Field.UNIT: _as_unit,
}
