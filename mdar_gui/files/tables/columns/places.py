"""Scores the columns of places: first whose each place is, then which parts belong to it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from mdar_gui.files.tables.columns.assignment import assign
from mdar_gui.files.tables.columns.contents import Contents
from mdar_gui.files.tables.columns.heading import Sense, phrase_of, senses_of
from mdar_gui.files.tables.columns.options import CHOSEN, Columns, Option
from mdar_gui.files.tables.columns.patterns import DOUBTFUL, LIKELY, POSSIBLE, UNSURE, Guess
from mdar_gui.files.tables.columns.roles import COORDINATES, PLACE_FIELDS, End, Field, Kind, Role
from mdar_gui.files.tables.columns.terms import BUSINESS, DELIVERY_SIDE, PICKUP_SIDE
from mdar_gui.files.tables.columns.terms import Term as T
from mdar_gui.files.tables.values.positions import parse_angle, parse_pair
from mdar_gui.model.errors import InputError

PICKUP, DELIVERY = End
_LEAST_MARGIN = 0.07
_NEAR = 3  # How many columns before a plain address may say whose it is.
_STATED = {
    T.PICKUP: (PICKUP, 1.0),
    T.SENDER: (PICKUP, 0.9),
    T.SOURCE: (PICKUP, 0.9),
    T.DELIVERY: (DELIVERY, 1.0),
    T.SHIPPING: (DELIVERY, 0.91),
    T.RECIPIENT: (DELIVERY, 0.9),
}
_PRECEDENCE = (T.BILLING, *_STATED, T.DEPOT, T.SUPPLIER, T.SHOP, T.CUSTOMER)


class Owner(NamedTuple):
    """Whose a column is. `word` tells two businesses apart, or is one that we do not know."""

    term: T = T.NONE
    word: str = ""

    @property
    def end(self) -> End | None:
        """The end that the heading states."""
        return _STATED[self.term][0] if self.term in _STATED else None


PLAIN = Owner()


def owner_of(sense: Sense, *, of_place: bool = False) -> Owner:
    """Beside a place, `from` and `to` name an end of the parcel."""
    terms = sense.terms
    if T.PICKUP in terms and T.DELIVERY in terms:
        return PLAIN
    if of_place and T.BILLING not in terms and terms & (T.FROM | T.TO):
        return Owner(T.PICKUP if terms & (T.FROM | T.PICKUP) else T.DELIVERY)
    term = next((term for term in _PRECEDENCE if term in terms), T.NONE)
    if term & BUSINESS:
        return Owner(term, sense.word_for(term))
    return Owner(term, "" if term else "".join(sense.unknown))


@dataclass(eq=False)
class _Place:
    """The columns that give one owner's address, or else one owner's position."""

    owner: Owner
    is_position: bool
    repeat: int  # How many places with the same headings stand before it.
    columns: dict[int, Guess] = field(default_factory=dict)
    is_filled: bool = False
    end: End | None = None
    score: float = 0.0
    is_used: bool = False

    @property
    def first(self) -> int:
        return min(self.columns)

    @property
    def by_name(self) -> bool:
        return all(guess.by_name for guess in self.columns.values())


class Places:
    """Matches the table's places to the two ends of a parcel, and gives options for their parts."""

    def __init__(self, columns: Columns, *, has_stop_type: bool) -> None:
        self._columns, self._has_stop_type = columns, has_stop_type
        is_fleet = columns.kind is Kind.TRUCKS  # Its places are the ends of routes.
        self.repeated = set() if is_fleet else self._repeated_geometry()
        self._places = [] if is_fleet else self._gather()
        self._match()

    @property
    def used(self) -> list[tuple[int, End]]:
        """The first column and the end of each filled place that is read, from left to right."""
        return [(p.first, p.end or DELIVERY) for p in self._places if p.is_used and p.is_filled]

    def end_of(self, owner: Owner) -> End | None:
        """The end that a shop's or a customer's other columns are about, if that is known."""
        used = (p for p in self._places if p.is_used and p.owner.term == owner.term != T.NONE)
        ends = [p.end for p in sorted(used, key=lambda place: place.owner != owner)]
        return owner.end or next(iter(ends), None)

    def options(self) -> list[Option]:
        if self._columns.kind is Kind.TRUCKS:
            return _route_ends(self._columns)
        options = []
        for place in self._places:
            for column, guess in place.columns.items():
                options.append(self._option(column, guess, place, place.score))
        anchors = {option.column for option in options} | self.repeated
        for column, guess in self._columns.with_fields(*PLACE_FIELDS):
            if column in anchors or guess.by_name:
                continue
            if home := self._home_of(column, guess):
                options.append(self._option(column, guess, *home))
        return options

    def _option(self, column: int, guess: Guess, place: _Place, score: float) -> Option:
        role = self._columns.chosen.get(column, Role(guess.field, place.end))
        # Address lines are joined; "Street" may repeat "Address 1" and "Address 2".
        line = guess.field is Field.ADDRESS and (guess.sense.ordinal or 1, guess.has(T.STREET))
        is_rival = line and self._is_other_address(column, guess, place)
        if column in self._columns.chosen:
            score = CHOSEN
        elif is_rival:
            score = UNSURE if guess.sense.ordinal > 1 else min(score, DOUBTFUL)
        elif not place.is_used:
            score = min(score, DOUBTFUL)
        elif column in place.columns:
            score -= (1 - min(guess.score, 1)) / 100  # Only to rank rivals within the place.
        return Option(column, role, score, (guess.field, role.end, line))

    def _is_other_address(self, column: int, guess: Guess, place: _Place) -> bool:
        """Whether a further line is a street and a number that the first line does not hold."""
        own, first = (self._columns.contents[at] for at in (column, place.first))
        if column == place.first or place.is_position or not own.are_streets:
            return False
        pairs = [pair for pair in zip(own.cells, first.cells, strict=True) if all(pair)]
        differ = all(one not in other and other not in one for one, other in pairs)
        is_everywhere = len(pairs) == len(first.values) or guess.sense.ordinal < 2
        return first.are_streets and bool(pairs) and differ and is_everywhere

    def _gather(self) -> list[_Place]:
        columns, places = self._columns, dict[object, _Place]()
        numbered_towns = {g.sense.ordinal for _, g in columns.with_fields(Field.TOWN)} - {0, 1}
        seen = Counter[tuple[str, Field]]()
        for column, guess in columns.with_fields(Field.ADDRESS, *COORDINATES):
            is_position, ordinal = guess.field in COORDINATES, guess.sense.ordinal
            is_line = not is_position and ordinal > 1 and ordinal not in numbered_towns
            is_second = any(column in place.columns for place in places.values())
            if is_second or column in self.repeated or guess.score <= POSSIBLE:
                continue
            if is_line and column not in columns.chosen:
                continue
            key = phrase_of(columns.table.headings[column]), guess.field
            owner, repeat = self._owner(guess), seen[key] + (ordinal > 1 and not is_line)
            seen[key] += 1
            owner = self._angle_owner(guess) if is_position else owner
            chosen = columns.chosen.get(column)
            group = (owner, is_position, repeat, chosen and ("chosen", chosen.end))
            place = places.setdefault(group, _Place(owner, is_position, repeat))
            place.columns[column] = guess
            place.is_filled |= bool(columns.contents[column].values)
        for place in places.values():
            _drop_names(place)
        return [*places.values(), *self._towns_alone(list(places.values()))]

    def _owner(self, guess: Guess) -> Owner:
        return owner_of(guess.sense, of_place=True) if self._columns.kind is Kind.PARCELS else PLAIN

    def _angle_owner(self, guess: Guess) -> Owner:
        """`Sender lat` goes with `Pickup lon`, unless the pickup has a latitude of its own."""
        owner = self._owner(guess)
        rivals = [self._owner(other).end for _, other in self._columns.with_fields(guess.field)]
        if owner.end and rivals.count(owner.end) == 1:
            return Owner(T.PICKUP if owner.end is PICKUP else T.DELIVERY)
        return owner

    def _towns_alone(self, places: list[_Place]) -> list[_Place]:
        """A town or a postcode is a place of its own only where its end has no other."""
        alone: dict[Owner, _Place] = {}
        for column, guess in self._columns.with_fields(Field.TOWN, Field.POSTCODE):
            owner = self._owner(guess)
            can_serve = (p for p in places if p.owner.end in (owner.end, None))
            if not places or (owner.end and not any(can_serve)):
                place = alone.setdefault(owner, _Place(owner, False, 0))
                place.columns[column] = guess._replace(by_name=bool(places))
                place.is_filled |= bool(self._columns.contents[column].values)
        return list(alone.values())

    def _match(self) -> None:
        scores = {
            (place, (end, place.is_position)): score
            for place in self._places
            for end, score in self._scores(place).items()
        }
        matches = assign(scores)
        lost = {p.owner for p in self._places if p not in matches and not p.is_position}
        for place in self._places:
            match = matches.get(place)
            # A customer's position goes with the customer's address.
            if match and not (place.owner.term is T.CUSTOMER and place.owner in lost):
                place.is_used, place.end = True, match.slot[0]
                is_close = match.margin < _LEAST_MARGIN
                place.score = min(match.score, UNSURE) if is_close else match.score
                continue
            own = [(score, slot[0]) for (other, slot), score in scores.items() if other is place]
            place.score, place.end = max(own, key=lambda pair: pair[0], default=(0.0, None))
        for place in self._places:
            if not place.is_used and self._is_plainly_spare(place):
                place.score = 0.0
        if not any(p.is_used and (p.owner.end or p.end is PICKUP) for p in self._places):
            for place in self._places:  # Each row is one stop, which may yet be a pickup.
                chosen = self._columns.chosen.get(place.first)
                is_kept = place.end is PICKUP
                place.end = chosen.end if chosen else PICKUP if is_kept else None

    def _is_plainly_spare(self, place: _Place) -> bool:
        """A billing or customer address beside the delivery's own is no question.

        Unless it is all that some rows have.
        """
        if place.by_name:
            return any(p.is_used and p.end is place.end for p in self._places)
        delivery = [p for p in self._places if p.is_filled and p.owner.end is DELIVERY]
        if not place.owner.term & (T.BILLING | T.CUSTOMER):
            return False
        if not delivery:
            return place.owner.term is T.BILLING
        own = self._filled_rows([place])
        return own <= self._filled_rows(delivery) or len(own) == 0

    def _filled_rows(self, places: list[_Place]) -> set[int]:
        contents = (self._columns.contents[at] for place in places for at in place.columns)
        return {row for column in contents for row, cell in enumerate(column.cells) if cell}

    def _scores(self, place: _Place) -> dict[End | None, float]:
        if chosen := self._columns.chosen.get(place.first):
            is_own_stop = chosen.end is None and self._is_own_stop()
            return {None if is_own_stop else chosen.end or DELIVERY: CHOSEN}
        if self._columns.kind is not Kind.PARCELS:
            return {DELIVERY: 0.8 - place.repeat / 100}
        others = [p for p in self._places if p is not place and p.is_filled]
        others = [p for p in others if p.owner.term is not T.BILLING]
        if not place.is_filled:
            return {place.owner.end or DELIVERY: LIKELY + 0.01 + 0.01 * bool(place.owner.end)}
        if place.by_name:
            return self._scores_by_name(place, others)
        if place.owner == PLAIN:
            return self._plain_scores(place, others)
        return _owned_scores(place, [other for other in others if not other.by_name])

    def _scores_by_name(self, place: _Place, others: list[_Place]) -> dict[End | None, float]:
        """Words without a house number may be a place, or the name of a person or a channel."""
        end, term = place.owner.end or DELIVERY, place.owner.term
        surer = [p for p in others if not p.by_name and not p.is_position]
        is_taken = any((p.owner.end or DELIVERY) is end for p in surer)
        guess = next(iter(place.columns.values()))
        if guess.field is not Field.ADDRESS:
            return {end: UNSURE}
        if is_taken or not term:
            return {} if is_taken else {end: 0.72}
        if term not in T.PICKUP | T.DELIVERY and any(not p.by_name for p in others):
            is_needed = end is DELIVERY and all(p.owner.end is PICKUP for p in others)
            return {end: UNSURE if is_needed else DOUBTFUL * (end is PICKUP)}
        words = (word for p in others for own in p.columns.values() for word in own.sense.words)
        if guess.sense.word_for(T.PICKUP).startswith("orig") and surer:  # Also of an order.
            return {end: UNSURE if any(word.startswith("dest") for word in words) else DOUBTFUL}
        return {end: 0.75 if term in T.PICKUP | T.DELIVERY else UNSURE}

    def _plain_scores(self, place: _Place, others: list[_Place]) -> dict[End | None, float]:
        if self._is_own_stop():
            return {None: 0.8}
        alike = [p for p in others if p.is_position == place.is_position and not p.by_name]
        twins = [p for p in alike if p.owner == PLAIN]
        stated = {p.owner.end for p in alike if p.owner.end}
        cue = self._cue(place)
        if twins or DELIVERY in stated:
            if cue & (PICKUP_SIDE | BUSINESS):
                return {PICKUP: 0.8}
            if cue & T.BILLING or (cue & T.CUSTOMER and stated):
                return {DELIVERY: 0.0}
            is_numbered = any(g.sense.ordinal for p in (place, *twins) for g in p.columns.values())
            is_first = not twins or (is_numbered and not place.repeat)
            if is_first:
                return {PICKUP: UNSURE, DELIVERY: 0.5}
            return {DELIVERY: 0.9 if cue & DELIVERY_SIDE else 0.8}
        # Beside the ends' addresses, a plain position could be either's; and the other way round.
        unlike = [p for p in others if p.is_position != place.is_position and p.owner.end]
        if PICKUP in stated or not any(p.owner.end is PICKUP for p in unlike):
            return {DELIVERY: 0.8}
        before = [p.owner.end for p in unlike if p.first < place.first]
        is_between = before == [PICKUP] and len(unlike) > 1
        has_address = any(p.owner == PLAIN and p.is_position != place.is_position for p in others)
        return {PICKUP if is_between else DELIVERY: 0.8 if has_address else UNSURE}

    def _cue(self, place: _Place) -> T:
        """The owner in a heading such as `Sender` or `Recipient name` just before the place."""
        taken = {column for other in self._places if not other.by_name for column in other.columns}
        for column in range(place.first - 1, max(place.first - 1 - _NEAR, -1), -1):
            if column in taken:
                break
            senses = senses_of(self._columns.table.headings[column])
            if senses and (term := owner_of(senses[0]).term):
                return term
        return T.NONE

    def _is_own_stop(self) -> bool:
        """Whether plain columns stand for rows of one stop, beside rows with both ends."""
        plain = [p for p in self._places if p.owner == PLAIN]
        stated = [p for p in self._places if p.owner.end and not p.by_name]
        if self._has_stop_type:
            return not any(place.repeat for place in plain)
        has_both_ends = len({place.owner.end for place in stated}) == len(End)
        return has_both_ends and not self._filled_rows(plain) & self._filled_rows(stated)

    def _home_of(self, column: int, guess: Guess) -> tuple[_Place, float] | None:
        """The place that a town, a house number or a further line belongs to, and how surely."""
        owner = self._owner(guess)
        places = [p for p in self._places if not p.is_position and not p.by_name]
        places = places or [place for place in self._places if place.is_used]
        own = [place for place in places if place.owner == owner]
        used = [place for place in self._places if place.is_used]
        if own and owner != PLAIN:
            homes, score = own, 0.9
        elif column in self._columns.chosen:
            homes, score = used, CHOSEN
        elif owner.end:
            homes, score = [place for place in used if (place.end or DELIVERY) is owner.end], 0.85
        elif owner == PLAIN:
            homes, score = places, 0.8
        else:
            homes = [p for p in places if p.owner == PLAIN and owner.term & (T.CUSTOMER | T.SHOP)]
            score = 0.75
        if not homes:
            return None
        before = [place for place in homes if place.first < column]
        home = max(before, key=lambda place: place.first) if before else homes[0]
        if guess.sense.ordinal > 1 and guess.field is not Field.ADDRESS:
            home = next((place for place in homes if place.repeat), home)
        return home, score * self._fit(column, guess, home) * home.is_used

    def _fit(self, column: int, guess: Guess, home: _Place) -> float:
        contents = self._columns.contents
        if guess.field is Field.HOUSE_NUMBER and guess.score < 1:
            # "Nr" is the order's number, unless it stands right beside a street that has none.
            beside = [at for at in home.columns if abs(at - column) == 1]
            is_bare = guess.score < LIKELY
            lacks = not any(contents[at].have_digits for at in home.columns)
            return 1.3 if lacks and (beside or not is_bare) else 0.0
        if guess.field is Field.HOUSE_SUFFIX:
            numbers = self._columns.with_fields(Field.HOUSE_NUMBER)
            return float(
                guess.has(T.HOUSE | T.NUMBER) or any(at == column - 1 for at, _ in numbers)
            )
        return 1.0 if contents[column].values else 0.6

    def _repeated_geometry(self) -> set[int]:
        """A GIS keeps the columns that it made the geometry from."""
        contents, latitudes = self._columns.contents, defaultdict(list)
        for column, guess in self._columns.likely(Field.LATITUDE):
            latitudes[self._owner(guess).end].append(contents[column])
        return {
            column
            for column, guess in self._columns.likely(Field.POSITION)
            if column not in self._columns.chosen
            for end, own in latitudes.items()
            if self._owner(guess).end in (None, end)
            if any(_same_latitudes(contents[column], other) for other in own)
        }


def _route_ends(columns: Columns) -> list[Option]:
    """A driver's home is asked about, since the route may also end there."""
    options = []
    for column, guess in columns.with_fields(*PLACE_FIELDS):
        end = DELIVERY if guess.has(T.TO | T.RETURN) else PICKUP
        role = columns.chosen.get(column, Role(guess.field, end))
        is_stated = column in columns.chosen or guess.has(T.FROM | T.TO | T.RETURN)
        options.append(Option(column, role, guess.score if is_stated else UNSURE, role))
    return options


def _owned_scores(place: _Place, others: list[_Place]) -> dict[End | None, float]:
    term = place.owner.term
    if place.owner.end:
        return {place.owner.end: _STATED[term][1] - place.repeat / 100}
    others = [other for other in others if other.owner != place.owner]
    stated = {other.owner.end for other in others}
    if term is T.CUSTOMER:
        return {DELIVERY: 0.76}
    if term is T.BILLING:
        return {DELIVERY: 0.5 if stated <= {PICKUP} else 0.0}
    if not others or stated == {PICKUP}:
        is_clear = term is T.SHOP or (not term and place.columns[place.first].score > LIKELY)
        return {DELIVERY: 0.72 if is_clear else UNSURE}
    if not term:
        is_contrast = all(other.owner.end is None for other in others)
        is_address = place.columns[place.first].score > LIKELY
        return {PICKUP: 0.55 if is_contrast and is_address else DOUBTFUL}
    if all(other.owner == PLAIN and other.is_position != place.is_position for other in others):
        return {PICKUP if place.is_position else DELIVERY: UNSURE}  # Both may be the shop's.
    is_first = all(place.first < other.first for other in others)
    if term is T.SHOP:
        return {PICKUP: 0.8 + 0.01 * is_first, DELIVERY: 0.72}
    return {PICKUP: 0.88 + 0.01 * is_first, DELIVERY: UNSURE}


def _drop_names(place: _Place) -> None:
    """Beside an address, a `Location` or a `Sender` in words is the name of who is there."""
    if not place.by_name:
        place.columns = {at: guess for at, guess in place.columns.items() if not guess.by_name}


def _same_latitudes(positions: Contents, latitudes: Contents) -> bool:
    try:
        return all(
            abs(parse_pair(position).lat - parse_angle(latitude, "latitude")) < 1e-5
            for position, latitude in zip(positions.cells, latitudes.cells, strict=True)
            if position
        )
    except InputError:
        return False
