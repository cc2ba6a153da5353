"""Takes a heading apart into words, and its words into terms."""

import re
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mdar_gui.files.tables.columns.terms import (
    AGAINST,
    LAST_WORDS,
    LESSER_WORDS,
    OFTEN_MISSPELT,
    ORDINALS,
    PER_WORDS,
    TERMS_OF,
    Term,
)
from mdar_gui.files.tables.values.amounts import LOAD_UNITS, LoadUnit
from mdar_gui.files.tables.values.times import TIME_UNITS
from mdar_gui.model.clock import Seconds
from mdar_gui.roads.addresses.folding import fold

_LONGEST = 80
_MOST_SENSES = 16
_LONGEST_PHRASE = 4
_SHORT_PARTS = ("id", "nr", "no", "tw", "kg", "to", "by")
_JOINTS = ("", "s", "n", "en", "es")  # German puts these between the parts of a compound.
_COUNTED = Term.PIECES | Term.PACKAGING | Term.PALLETS | Term.TRUCKS
_SINGLE = Term.ITEM | Term.UNIT | Term.PARCEL | Term.PIECES | Term.PALLETS | Term.PACKAGING
_MEASURED = {Term.WEIGHT, Term.VOLUME, Term.DURATION}


class Sense(NamedTuple):
    """One way to understand a heading. `ordinal` is the 2 of `Window 2`, and else 0."""

    terms: Term
    words: tuple[str, ...] = ()  # Those that say something.
    unknown: tuple[str, ...] = ()
    ordinal: int = 0
    is_lesser: bool = False

    def word_for(self, term: Term) -> str:
        """The first word that stands for one of these terms."""
        return next((w for w in self.words if any(t & term for t in TERMS_OF.get(w, ()))), "")


def heading_words(heading: str) -> list[str]:
    """`pickupLat_2 (°)` as `pickup`, `lat`, `2`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][A-Za-z])", " ", heading[:_LONGEST])
    text = re.sub(r"\b(pick|drop|ship)[\W_]+(up|off|to)(?![a-z])", r"\1\2", fold(spaced))
    text = re.sub(r"\bn ?°|^#$", "no ", text)
    return re.findall(r"(?:m|cm|dm|ft)3|[^\W\d_]+|\d+", text)


def phrase_of(heading: str) -> str:
    """A heading in a form that survives retyping."""
    return "".join(heading_words(heading))


def load_unit(heading: str) -> LoadUnit | None:
    """The unit in a heading such as `Weight (kg)`."""
    words = _parts(re.sub(r"\b[lL]['’]", "", heading))
    return next((LOAD_UNITS[word] for word in reversed(words) if word in LOAD_UNITS), None)


def time_unit(heading: str) -> Seconds | None:
    """The unit in a heading such as `service_min` or `Seconds at stop`."""
    words = _parts(re.sub(r"\(s\)(?<=\w\(s\))|'s\b", "", heading))
    if words[:1] and words[0] not in ("minutes", "seconds", "minuten", "sekunden", "minutos"):
        words = words[1:]
    return next((TIME_UNITS[word] for word in reversed(words) if word in TIME_UNITS), None)


def counts_minutes_first(heading: str) -> bool:
    """Whether a heading says that `2:30` is minutes and seconds."""
    return bool(re.search(r"(?<![a-z:])(mm?|min)[:_ ]?(ss?|se[ckg])(?![a-z])", fold(heading)))


@lru_cache(maxsize=8192)
def senses_of(heading: str) -> tuple[Sense, ...]:
    """Each way to understand the heading; several where a word has several meanings."""
    if len(heading) > _LONGEST:
        return ()
    text = re.sub(r"(?<=\w)\(s\)|\(\W*(?:pcs|refund)\)|\b[lL]['’]", " ", heading, flags=re.I)
    text = re.sub(r"(?<=\w) ?#(?! ?\d)|^# ?(?=[^\W\d])", " no ", text)
    text = re.sub(r"[$€£]", " price ", re.sub(r"(?i)/ ?(?=st[kü]|unit|item|p[ci])", " per ", text))
    parts = _parts(re.sub(r"(?i)^(second|2nd)(?=[\W_]+\w)", "2", text))  # Not the unit of time.
    ordinals = [int(w[:4]) if w.isdecimal() else ORDINALS[w] for w in parts if _is_ordinal(w)]
    words = [word for word in parts if not _is_ordinal(word)]
    options = [_options(words, at) for at in range(len(words))]
    senses, is_lesser = [], any(word in LESSER_WORDS for word in words)
    for choice in islice(product(*options), _MOST_SENSES):
        terms, said, unknown = Term.NONE, [], []
        for word, term in zip(words, choice, strict=True):
            terms |= term or Term.NONE
            said += [word] if term is not Term.NONE else []
            unknown += [word] if term is None else []
        ordinal = ordinals[0] if ordinals and ordinals[0] < 80 else 0  # Not a year, nor "WGS 84".
        senses.append(Sense(terms, tuple(said), tuple(unknown), ordinal, is_lesser))
    return tuple(dict.fromkeys(senses))


def terms_in(heading: str) -> Term:
    """Every term that the heading may hold."""
    terms = Term.NONE
    for sense in senses_of(heading):
        terms |= sense.terms
    return terms


def _is_ordinal(word: str) -> bool:
    return word.isdecimal() or word in ORDINALS


def _options(words: list[str], at: int) -> tuple[Term | None, ...]:
    """What a word can mean where it stands. None is an unknown word."""
    word, is_last = words[at], at == len(words) - 1
    terms: tuple[Term, ...] = TERMS_OF.get(word, ())
    later = [term for other in words[at + 1 :] for term in TERMS_OF.get(other, ())]
    if is_last and word in LAST_WORDS:
        is_at = at and Term.READY in TERMS_OF.get(words[at - 1], ())  # "Prêt à"
        return (Term.NONE if is_at else LAST_WORDS[word],)
    if at and words[at - 1] in PER_WORDS and _is_single(word):
        return (Term.EACH | (Term.PALLETS if Term.PALLETS in terms else Term.NONE),)
    if at and words[at - 1] in PER_WORDS and Term.STOP in terms:
        return (Term.STOP, Term.SETUP)
    if word in ("unit", "stuck", "piece", "box", "case", "carton") and (
        Term.WEIGHT in later or Term.VOLUME in later
    ):
        return (Term.EACH,)
    if word in ("value", "wert") and at and {*TERMS_OF.get(words[at - 1], ())} & _MEASURED:
        return (Term.NONE,)  # "Weight value" stands beside "Weight unit".
    if word == "position" and any(term & (Term.WEIGHT | Term.QUANTITY) for term in later):
        return (Term.LINE,)
    if Term.NUMBER in terms and any(term & _COUNTED for term in later) and words[at + 1] != "colis":
        return (Term.QUANTITY,)  # "Number of boxes" counts them, but "Pallet no" names one.
    if Term.NONE in terms and len(terms) > 1:  # "y" and "no" join words, or else mean more.
        joins = 0 < at < len(words) - 1 and words[at + 1] not in ("coord", "coordinate")
        return terms if joins else terms[1:]
    if word in LOAD_UNITS and (at or len(word) > 1) and not (terms and not is_last):
        return (Term.LOAD_UNIT,)
    if word in TIME_UNITS and (at or not terms) and (at or len(word) > 1):
        is_unit = word == "min" and is_last and words[at - 1] not in ("tw", "window")
        return (Term.TIME_UNIT,) if is_unit else (Term.TIME_UNIT, *terms)
    if len(words) == 2 and at == 0 and word in ("p", "o", "d"):  # As in "p_lat".
        is_axis = Term.LATITUDE in later or Term.LONGITUDE in later
        return (Term.DELIVERY if word == "d" else Term.PICKUP,) if is_axis else terms or (None,)
    return terms or (None,)


def _is_single(word: str) -> bool:
    return not _is_known(word) or any(term & _SINGLE for term in TERMS_OF.get(word, ()))


@lru_cache(maxsize=8192)
def _parts(heading: str) -> list[str]:
    """Words that are one idea are joined, as `not before`, and compounds are taken apart."""
    words, parts, at = heading_words(heading), list[str](), 0
    while at < len(words):
        for length in range(min(_LONGEST_PHRASE, len(words) - at), 0, -1):
            phrase = "".join(words[at : at + length])
            is_idea = phrase in TERMS_OF or phrase in ORDINALS
            if length == 1 or (is_idea and len(phrase) > 3 and len(words[at + length - 1]) > 1):
                parts += [phrase] if _is_known(phrase) else _taken_apart(phrase)
                at += length
                break
    return parts


def _is_known(word: str) -> bool:
    return word in TERMS_OF or word in LOAD_UNITS or word in TIME_UNITS or _is_ordinal(word)


def _taken_apart(word: str) -> tuple[str, ...]:
    """`Auftragszeitfenster` as `auftrag`, `zeit`, `fenster`. Only its start may be unknown."""
    for spelling in dict.fromkeys([word, re.sub("([aou])e", r"\1", word), _without_joint(word)]):
        if parts := _compound(spelling):
            return parts
    # The first letter must be right: a height is no weight.
    for other in OFTEN_MISSPELT:
        if other[0] == word[0] and OSA.distance(word, other) == 1:
            return (other,)
    for cut in range(3, len(word) - 3):
        parts = _compound(word[cut:])
        if (
            parts
            and len(parts[0]) > 3
            and not any(t & AGAINST for t in TERMS_OF.get(parts[-1], ()))
        ):
            return (word[:cut], *parts)
    return (word,)


def _without_joint(word: str) -> str:
    """The `Auftrags` of `Auftrags-ID`."""
    return re.sub(r"(?<=trag|.ung)s$", "", word)


@lru_cache(maxsize=8192)
def _compound(word: str) -> tuple[str, ...]:
    """The fewest known parts that make up the whole word, or nothing."""
    if _is_part(word):
        return (word,)
    found = []
    for cut in range(2, len(word) - 1):
        if not _is_part(word[:cut]):
            continue
        for joint in _JOINTS:
            if word[cut:].startswith(joint) and (rest := _compound(word[cut + len(joint) :])):
                found.append((word[:cut], *rest))
    return min(reversed(found), key=len, default=())


def _is_part(word: str) -> bool:
    is_word = word in TERMS_OF and (TERMS_OF[word] != (Term.NONE,) or len(word) > 3)
    is_other = word in ("und", "geo", "min", "minuten") or word in ORDINALS
    return word in _SHORT_PARTS or (len(word) > 2 and (is_word or is_other))
