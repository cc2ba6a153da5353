"""Which streets the words of an address could name, and at what cost in slips.

A cost of 1 is about one mistyped letter.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum
from itertools import groupby
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from mdar_gui.roads.addresses.gazetteer import Street
from mdar_gui.roads.addresses.house_numbers import could_be_suffix
from mdar_gui.roads.addresses.qualifiers import are_opposed, is_qualifier, touches
from mdar_gui.roads.addresses.words import Part, Word, simplified, unglued, without_direction

_MISSING = {
    Part.NAME: 2.0,
    Part.SIGN: 2.0,
    Part.NUMBER: 3.0,
    Part.TYPE: 0.5,
    Part.DIRECTION: 0.5,
    Part.FILLER: 0.3,
}
ONE_SLIP = 1.15
FAR_FETCHED = 2.4  # Slips that are believed only if the street has the very house.
_MOST_COST = 3.1
_SHORTLIST = 25


class Fit(Enum):
    """How the address gives the words that tell a street from its namesakes."""

    LITERAL = "literal"
    LOOSE = "loose"  # A direction is left out, moved, or run into the house number.
    STRAINED = "strained"  # A word such as Obere is left out, or `E Street` is read as East Street.


class Naming(NamedTuple):
    """`used` are the places in the address of the words that name the street."""

    street: Street
    cost: float
    used: frozenset[int]
    slips: float  # The share of the cost that is due to the name proper.
    missing: frozenset[Part]
    fit: Fit
    lacks_qualifier: bool


class _Piece(NamedTuple):
    """One word of the address, or several that should have been written as one."""

    text: str
    typed: str
    places: frozenset[int]
    part: Part
    is_strict: bool = False  # A slip in it could turn one street into its namesake.


class StreetFinder:
    def __init__(self, streets: list[Street]) -> None:
        self._streets_with: dict[str, list[Street]] = defaultdict(list)
        for street in streets:
            for text in {word.text for form in _forms(street) for word in _telling(form)}:
                self._streets_with[text].append(street)
        self._vocabulary = list(self._streets_with)
        self._like: dict[str, list[tuple[str, float]]] = {}

    def with_spaces(self, words: list[Word]) -> list[Word]:
        """A word that no street has is cut in two if that leaves a name that one has."""
        spaced: list[Word] = []
        for word in words:
            is_strange = word.part is Part.NAME and word.text not in self._streets_with
            spaced += next(self._cuts(word), [word]) if is_strange else [word]
        return spaced

    def _cuts(self, word: Word) -> Iterator[tuple[Word, Word]]:
        yield from (pair for pair in unglued(word) if pair[0].text in self._streets_with)
        for direction, name in without_direction(word):
            streets = self._streets_with.get(name.text, ())
            if any(other.part is Part.DIRECTION for street in streets for other in street.words):
                yield direction, name

    def namings(self, words: list[Word]) -> Iterator[Naming]:
        """A street's name lies within one segment of the address, in any order."""
        for _, places in groupby(range(len(words)), key=lambda place: words[place].segment):
            pieces = _pieces(words, list(places))
            for street in self._shortlist(pieces):
                tries = (_align(street, form, pieces, words) for form in _forms(street))
                if best := min(filter(None, tries), key=lambda naming: naming.cost, default=None):
                    yield best

    def _shortlist(self, pieces: list[_Piece]) -> list[Street]:
        """The streets that share the rarest words with the address, shortest names first."""
        merit: dict[Street, float] = defaultdict(float)
        for text in dict.fromkeys(piece.text for piece in pieces):
            best: dict[Street, float] = {}
            for known, edits in self._words_like(text):
                streets = self._streets_with[known]
                weight = 1 / (1 + 2 * edits) / (1 + math.log(len(streets)) / 4)
                for street in streets:
                    best.setdefault(street, weight)
            for street, weight in best.items():
                merit[street] += weight
        texts = {piece.text for piece in pieces}
        likely = heapq.nlargest(8 * _SHORTLIST, merit, key=lambda s: (merit[s], -len(s.words)))
        return heapq.nlargest(
            _SHORTLIST,
            likely,
            key=lambda s: merit[s] - 0.05 * sum(word.text not in texts for word in s.words),
        )

    def _words_like(self, text: str) -> list[tuple[str, float]]:
        if text not in self._like:
            edits = 0 if text[0].isdigit() or len(text) < 3 else 1 if len(text) < 5 else 2
            found = process.extract(
                text, self._vocabulary, scorer=OSA.distance, score_cutoff=edits, limit=12
            )
            self._like[text] = [(known, distance) for known, distance, _ in found]
        return self._like[text]


def _telling(form: list[Word]) -> list[Word]:
    """The words that tell a street from others: all of them in a name such as `The Avenue`."""
    proper = [word for word in form if word.part in (Part.NAME, Part.NUMBER, Part.SIGN)]
    return proper or [word for word in form if word.part is not Part.TYPE] or form


def _forms(street: Street) -> list[list[Word]]:
    """The name in words, with its proper words run together, and wholly run together."""
    forms = [street.words]
    if any(word.part is Part.SIGN and len(word.typed) == 1 for word in street.words):
        return forms  # Run together, `F Street` would be one slip from any "street".
    proper = [word for word in street.words if word.part is not Part.TYPE]
    for joined in (proper, street.words):
        if len(joined) > 1:
            typed = "".join(word.typed for word in joined)
            rest = [word for word in street.words if word not in joined]
            forms.append([Word(simplified(typed), Part.NAME, typed), *rest])
    return forms


def _pieces(words: list[Word], places: list[int]) -> list[_Piece]:
    pieces = [
        _Piece(words[at].text, words[at].typed, frozenset([at]), words[at].part)
        for at in places
        if words[at].part is not Part.ASIDE
    ]
    for length in (2, 3):
        for start in range(len(places) - length + 1):
            run = places[start : start + length]
            if _may_be_one_word([words[at] for at in run]):
                typed = "".join(words[at].typed for at in run)
                strict = any(is_qualifier(words[at]) or len(words[at].typed) == 1 for at in run)
                pieces.append(_Piece(simplified(typed), typed, frozenset(run), Part.NAME, strict))
    return pieces


def _may_be_one_word(run: list[Word]) -> bool:
    """`North Wood` may be Northwood, but `N Ash` is not Nash."""
    if any(word.part in (Part.NUMBER, Part.ASIDE) for word in run):
        return False
    letters = [word for word in run if len(word.typed) == 1]
    return len(letters) == len(run) or all(word.part is not Part.DIRECTION for word in letters)


def _align(
    street: Street, form: list[Word], pieces: list[_Piece], words: list[Word]
) -> Naming | None:
    """Give each word of the name the piece most like it; the longest words choose first."""
    used: frozenset[int] = frozenset()
    cost = slips = 0.0
    found: dict[Word, _Piece] = {}
    telling = _telling(form)
    for word in sorted(form, key=lambda word: (word not in telling, -len(word.text))):
        if word not in telling and not used:
            return None
        offers = [
            (slip, min((abs(a - b) for a in piece.places for b in used), default=0), index)
            for index, piece in enumerate(pieces)
            if not piece.places & used
            and (slip := _slip(word, piece, bool(used))) is not None
            and _stands_right(word, piece, words, used)
        ]
        if offers:
            slip, distance, index = min(offers)
            found[word] = pieces[index]
            used |= pieces[index].places
            cost += 0.3 * (distance > 2)
        else:
            slip = _MISSING[Part.NAME if word in telling and len(word.text) > 1 else word.part]
        cost += slip
        slips += slip * (word in telling)
        if cost > _MOST_COST:
            return None
    if not used:
        return None
    # Run-together forms are a last resort: they blur which words were there.
    cost += 0.1 * (form is not street.words)
    absent = [word for word in form if word not in found]
    missing = frozenset(word.part for word in absent)
    fit = _fit(form, found, words)
    cost += 0.2 * (fit is Fit.LOOSE and Part.DIRECTION not in missing)
    return Naming(street, cost, used, slips, missing, fit, any(map(is_qualifier, absent)))


def _stands_right(word: Word, piece: _Piece, words: list[Word], used: frozenset[int]) -> bool:
    """A direction stands by its name, and a letter is a name only beside a word like Street."""
    at = min(piece.places)
    if word.part is Part.DIRECTION and used:
        return touches(words, at, used)
    if word.part is Part.SIGN and len(piece.typed) == 1:
        around = words[max(at - 1, 0) : at] + words[at + 1 : at + 2]
        return any(w.part is Part.TYPE and w.segment == words[at].segment for w in around)
    if word.part is Part.NAME and len(piece.typed) == 1 and could_be_suffix(words, at) and used:
        return at < min(used) and not is_qualifier(word)  # "Bergstraße 4 a" is not the Alte one.
    return True


def _fit(form: list[Word], found: dict[Word, _Piece], words: list[Word]) -> Fit:
    fit = Fit.LITERAL
    name = next(word for word in _telling(form) if word in found)
    for word in form:
        piece = found.get(word)
        if word.part is Part.DIRECTION:
            if not piece:
                fit = Fit.LOOSE
                continue
            at = min(piece.places)
            is_moved = (form.index(word) < form.index(name)) != (at < min(found[name].places))
            is_glued = at > 0 and words[at - 1].part is Part.NUMBER and not words[at].lead
            fit = Fit.LOOSE if is_moved or is_glued else fit
        elif _is_initial_of_sign(word, piece) if piece else is_qualifier(word):
            return Fit.STRAINED
    return fit


def _is_initial_of_sign(word: Word, piece: _Piece) -> bool:
    return word.part is Part.SIGN and len(piece.typed) == 1 < len(word.typed)


def _slip(word: Word, piece: _Piece, anchored: bool) -> float | None:
    """The cost of taking `piece` for `word`, or None if it cannot be."""
    if piece.text == word.text:
        is_spelt_out = word.part is Part.SIGN and len(word.typed) == 1 < len(piece.typed)
        return FAR_FETCHED if is_spelt_out else 0.1 * (len(piece.places) - 1)
    if piece.is_strict:
        return None
    if Part.NUMBER in (word.part, piece.part) or word.text[0].isdigit():
        return 0.3 if word.text.rstrip("stndrh") == piece.text else None
    if word.part is not Part.NAME:
        mistyped = len(word.typed) > 3 and OSA.distance(word.typed, piece.typed) < 2
        cut_short = len(piece.typed) > 1 and word.typed.startswith(piece.typed)
        is_like = piece.part is Part.NAME and (mistyped or cut_short)
        return 0.3 if is_like and not are_opposed(word.typed, piece.typed) else None
    edits = min(OSA.distance(word.text, piece.text), OSA.distance(word.typed, piece.typed))
    if edits <= 2 and are_opposed(word.typed, piece.typed):
        return None
    if edits <= (len(word.typed) > 2) + (len(word.typed) > 7):
        return edits + 0.5 * (len(word.typed) < 5) + 0.6 * (len(piece.places) - 1)
    if edits == 2 and len(word.typed) > 4 and len(piece.places) == 1:
        return FAR_FETCHED
    if anchored and len(piece.places) == 1 and word.typed.startswith(piece.typed):
        return 0.8  # An initial, or a word cut short.
    return None
