"""What words mean beside their neighbours: the `E` of `E Main St`, `E Street`, `Apt E` or `12E`."""

import re
from collections.abc import Iterator
from itertools import groupby

from mdar_gui.roads.addresses.flats import is_flat_word, is_floor_word
from mdar_gui.roads.addresses.house_numbers import with_plain_fractions
from mdar_gui.roads.addresses.words import Part, Word, words_of

_NUMBER_SIGN = re.compile(r"\bn\.? ?[º°]", re.IGNORECASE)
_END_OF_GLUED_NUMBER = re.compile(r"(?<=\d\d)(?=[^\W\d]{2})(?!(?:st|nd|rd|th)\b)", re.IGNORECASE)
# British and Canadian postcodes would fall apart into directions and house numbers.
_LETTERED_POSTCODE = re.compile(
    r"\b(?:[a-z]{1,2}\d[a-z\d]? ?\d(?!st|nd|rd|th)[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d)\b",
    re.IGNORECASE,
)


def name_words(name: str) -> list[Word]:
    """The words of a street's name on the map."""
    words = _with_whole_directions([word._replace(segment=0) for word in words_of(name)])
    if (at := _place_of_sign(words)) is not None:
        words[at] = words[at]._replace(part=Part.SIGN)
    for at in range(1, len(words) - 1):
        if words[at].typed == "e" and words[at - 1].part is words[at + 1].part is Part.NAME:
            words[at] = words[at]._replace(part=Part.FILLER)  # "Costa e Silva".
    return words


def address_words(text: str) -> list[Word]:
    """The words of an address as someone typed it."""
    text = _NUMBER_SIGN.sub("no ", _LETTERED_POSTCODE.sub(" ", with_plain_fractions(text)))
    text = _END_OF_GLUED_NUMBER.sub(" ", text)  # `words_of` would cut "12bis" after the 1.
    words: list[Word] = []
    for _, grouped in groupby(words_of(text), key=lambda word: word.segment):
        segment = list(_with_numbers_taken_apart(list(grouped)))
        segment = _with_whole_directions([_in_context(segment, at) for at in range(len(segment))])
        if words and [word.part for word in segment] == [Part.DIRECTION]:  # "K Street, NW".
            segment = [segment[0]._replace(segment=words[-1].segment)]
        words += segment
    return words


def _with_numbers_taken_apart(words: list[Word]) -> Iterator[Word]:
    """`821N` may hold a direction, and `2/1` is a fraction only after another number."""
    for at, word in enumerate(words):
        head, last = word.text[:-1], word.text[-1]
        if word.part is not Part.NUMBER:
            yield word
        elif last in "nsew":
            yield word._replace(text=head, typed=head)
            yield Word(last, Part.DIRECTION, last, word.segment)
        elif "/" in head and not (at and words[at - 1].part is Part.NUMBER):
            yield word._replace(text=head[0], typed=head[0])
            yield Word(last, Part.NUMBER, last, word.segment, "/")
        else:
            yield word


def _in_context(words: list[Word], at: int) -> Word:
    word = words[at]
    following = words[at + 1] if at + 1 < len(words) else None
    if word.typed == "no" and following and following.part is Part.NUMBER:
        return word._replace(part=Part.ASIDE)
    if word.typed in ("no", "so") and following:  # "821 No. Broadway".
        return word._replace(text=word.typed[0], part=Part.DIRECTION)
    is_ordinal = word.part is Part.NAME and word.text[0].isdigit()
    if is_ordinal and following and is_floor_word(following):
        return word._replace(part=Part.ASIDE)
    if len(word.typed) == 1 and word.part is not Part.NUMBER and _names_a_flat(words, at):
        return word._replace(part=Part.ASIDE)
    return word


def _names_a_flat(words: list[Word], at: int) -> bool:
    """The letter of `#E`, `Apt E` or `Apt 4E`."""
    start = at - 1 if at and words[at - 1].part is Part.NUMBER and not words[at].lead else at
    return "#" in words[start].lead or (start > 0 and is_flat_word(words[start - 1]))


def _with_whole_directions(words: list[Word]) -> list[Word]:
    """`N.E.` and `North East` are one direction, except in `North East Avenue`."""
    whole: list[Word] = []
    for at, word in enumerate(words):
        first = whole[-1] if whole else word
        is_name = [other.part for other in words[at + 1 : at + 2]] == [Part.TYPE]
        if (
            first.part is word.part is Part.DIRECTION
            and first.text + word.text in ("ne", "nw", "se", "sw")
            and first.lead
            and not is_name
        ):
            whole[-1] = first._replace(text=first.text + word.text, typed=first.typed + word.typed)
        else:
            whole.append(
                word._replace(text="s", part=Part.DIRECTION) if word.typed == "sued" else word
            )
    return whole


def _place_of_sign(words: list[Word]) -> int | None:
    """The word that is the name itself, in `F Street`, `West North Avenue` or `Rua E`."""
    signs = [
        at
        for at, word in enumerate(words)
        if word.part is Part.DIRECTION or (word.part is Part.NAME and len(word.typed) == 1)
    ]
    kinds = [at for at, word in enumerate(words) if word.part is Part.TYPE]
    if signs and len(kinds) == 2 == len(words) - len(signs):
        return kinds[0]  # "East Lane Avenue".
    if len(kinds) != 1 or len(signs) != len(words) - 1:
        return None
    return next((at for at in (kinds[0] - 1, kinds[0] + 1) if at in signs), None)
