"""Scores the columns of times: which end of the parcel each is about."""

from mdar_gui.files.tables.columns.options import CHOSEN, Columns, Option
from mdar_gui.files.tables.columns.patterns import DOUBTFUL, LIKELY, SURE, UNSURE, Guess
from mdar_gui.files.tables.columns.places import Places, owner_of
from mdar_gui.files.tables.columns.roles import STAY_FIELDS, TIME_FIELDS, End, Field, Kind, Role
from mdar_gui.files.tables.columns.terms import BUSINESS, OWNER
from mdar_gui.files.tables.columns.terms import Term as T

_BOUNDS = {
    Field.WINDOW: {Field.OPENS, Field.CLOSES},
    Field.OPENS: {Field.OPENS},
    Field.CLOSES: {Field.CLOSES},
    Field.SERVICE: {Field.SERVICE},
    Field.SETUP: {Field.SETUP},
    Field.DATE: {Field.DATE},
}


def time_options(columns: Columns, places: Places, *, has_stop_type: bool) -> list[Option]:
    """Times do not compete: all that limit one stop hold together. Dates and durations do."""
    scorer = _Scorer(columns, places, has_stop_type)
    options = []
    for column, guess in columns.with_fields(*_BOUNDS):
        for end, score in scorer.scores(column, guess).items():
            role = columns.chosen.get(column, Role(guess.field, end))
            slot = (guess.field, role.end, column if guess.field in TIME_FIELDS else None)
            options.append(Option(column, role, score, slot))
    return options


class _Scorer:
    def __init__(self, columns: Columns, places: Places, has_stop_type: bool) -> None:
        self._columns, self._places, self._has_stop_type = columns, places, has_stop_type
        self._has_both_ends = len({end for _, end in places.used}) == len(End)
        self._likely = columns.likely(*_BOUNDS)

    def scores(self, column: int, guess: Guess) -> dict[End | None, float]:
        if column in self._columns.chosen:
            return {None: CHOSEN}
        if self._columns.kind is not Kind.PARCELS:
            return {None: guess.score}
        end = self._stated_end(column, guess)
        if guess.sense.is_lesser and self._has_firmer_twin(column, guess):
            return {end: min(guess.score, DOUBTFUL)}
        if guess.score < SURE and end and self._is_covered(column, guess, end, surely=True):
            return {end: min(guess.score, DOUBTFUL)}
        if end:
            return {end: guess.score}
        if guess.field is Field.DATE:
            return {None: self._plain_date_score(column, guess)}
        is_covered = self._is_covered(column, guess, End.DELIVERY)
        if not self._has_both_ends:
            is_spare = guess.score < SURE and self._is_covered(column, guess, None, surely=True)
            return {None: min(guess.score, DOUBTFUL) if is_spare else guess.score}
        if self._follows_pickup(column) and not self._is_covered(column, guess, End.PICKUP):
            if guess.field in STAY_FIELDS and not is_covered:
                return {None: guess.score}
            return {End.PICKUP: guess.score if is_covered else min(guess.score, UNSURE)}
        is_open = is_covered and not self._is_covered(column, guess, End.PICKUP, plain_too=True)
        is_unsure = is_open and guess.field in TIME_FIELDS
        return {None: min(guess.score, UNSURE) if is_unsure else guess.score}

    def _has_firmer_twin(self, column: int, guess: Guess) -> bool:
        """`Confirmed slot` beside `Requested slot`."""
        others = (other for at, other in self._likely if at != column and not other.sense.is_lesser)
        return any((o.field, o.sense.terms) == (guess.field, guess.sense.terms) for o in others)

    def _stated_end(self, column: int, guess: Guess) -> End | None:
        if chosen := self._columns.chosen.get(column):
            return chosen.end
        owner = owner_of(guess.sense)
        if owner.end:
            return owner.end
        if guess.has(T.READY) and self._is_ready_to_collect():
            return End.PICKUP
        if owner.term & T.CUSTOMER and self._has_both_ends:
            return End.DELIVERY
        if owner.term & BUSINESS:
            is_sender = self._has_both_ends or owner.term & (T.SUPPLIER | T.DEPOT)
            own = self._places.end_of(owner)
            return own or (End.PICKUP if is_sender and not self._has_stop_type else None)
        return None

    def _is_ready_to_collect(self) -> bool:
        """In the routing literature, `Ready time` and `Due time` are the one stop's window."""
        stated = (
            owner_of(guess.sense).end for _, guess in self._likely if guess.field in TIME_FIELDS
        )
        has_window = any(g.field is Field.WINDOW and not g.has(T.READY) for _, g in self._likely)
        if self._has_stop_type:
            return False
        return self._has_both_ends or End.DELIVERY in stated or has_window

    def _follows_pickup(self, column: int) -> bool:
        """Whether the column stands between the pickup's place and the delivery's."""
        before = [end for first, end in sorted(self._places.used) if first < column]
        return bool(before) and End.DELIVERY not in before

    def _is_covered(
        self,
        column: int,
        guess: Guess,
        end: End | None,
        *,
        surely: bool = False,
        plain_too: bool = False,
    ) -> bool:
        """Whether another column already gives this end the same kind of limit."""
        for at, other in self._likely:
            if at == column or not _BOUNDS[guess.field] & _BOUNDS[other.field]:
                continue
            is_firm = other.score >= SURE and not other.sense.is_lesser
            if surely and not (is_firm and other.sense.ordinal == guess.sense.ordinal):
                continue
            if (
                other.sense.ordinal != guess.sense.ordinal
                and other.sense.words == guess.sense.words
            ):
                continue  # "Window 2" is an alternative to "Window".
            own = self._stated_end(at, other)
            if own is None and self._has_both_ends:
                is_early = self._follows_pickup(at)
                counts = plain_too or (self._follows_pickup(column) and not is_early)
                own = (End.PICKUP if is_early else End.DELIVERY) if counts else None
                if own is None:
                    continue
            if (own or End.DELIVERY) is (end or End.DELIVERY):
                return True
        return False

    def _plain_date_score(self, column: int, guess: Guess) -> float:
        """A bare `Date` may be the day of the delivery, or of the sale."""
        if guess.score <= LIKELY or guess.has(OWNER | T.SERVICE | T.STOP | T.WINDOW):
            return guess.score
        if any(other.field in TIME_FIELDS for _, other in self._likely):
            return 0.75
        is_one_day = len(self._columns.contents[column].sample) == 1
        if self._columns.mention(T.MONEY):
            return 0.0 if is_one_day else DOUBTFUL
        return 0.75 if is_one_day else UNSURE
