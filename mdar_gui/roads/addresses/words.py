"""Addresses and street names as comparable words: `N. Main Str.` equals `North Mainstraße`."""

import re
from collections.abc import Iterator
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mdar_gui.roads.addresses.folding import fold


class Part(Enum):
    """What a word does in an address."""

    NAME = "name"
    TYPE = "type"  # Street, avenue, rua.
    DIRECTION = "direction"
    FILLER = "filler"  # Of, de, im.
    NUMBER = "number"
    SIGN = "sign"  # A letter or direction that is the name itself: E Street, North Avenue.
    ASIDE = "aside"  # Never of a street's name: the letter of a flat, the ordinal of a floor.


class Word(NamedTuple):
    """`text` is the form that is compared, and `typed` the form before it was shortened."""

    text: str
    part: Part
    typed: str
    segment: int = 0  # Commas and line breaks divide an address into segments.
    lead: str = ""  # The spaces and signs before it, from a comma on if it begins a segment.


# The first of each line stands for the rest.
_TYPES = """
    st street str strasse strt saint sankt; av avenue ave aven avenida avda avn; rd road
    dr drive drv doctor doktor doutor docteur; ln lane; ct court crt; pl place platz plaza plz
    blvd boulevard bd boul bvd bulevar blv; sq square; ter terrace terr; cir circle circ; wy way
    pkwy parkway pky; hwy highway; aly alley allee; cres crescent; cl close calle c cll; trl trail
    gasse gass; weg; r rua rue; tv travessa trav; estr estrada; pc praca pca; lg largo lgo
    psje pasaje pje; cam camino caminho; ctra carretera; ch chemin; rte route; imp impasse
    al alameda; pso paseo
"""
_DIRECTIONS = (
    "n north nord; s south sud; e east; w west; ne northeast; nw northwest; se "
    "southeast; sw southwest"
)
_TITLES = """
    mount mt; fort ft; santa sta; santo sto; sainte ste; general gral gen; professor prof profesor
    presidente pres pdte president; coronel cel; engenheiro eng; senhora sra; burgermeister bgm
    1st first; 2nd second; 3rd third; 4th fourth; 5th fifth; 6th sixth; 7th seventh; 8th eighth
    9th ninth; 10th tenth
"""
_FILLERS = (
    "the of de del des du d l la le los las el da do das dos y im in am an auf der dem den zum zur"
)
_JOINED_TYPE = re.compile(r"(.{2,}?)(stras+e|str|gas+e?|weg|platz|pl|allee)")
_TOKEN = re.compile(
    r"\d+(?:st|nd|rd|th)\b|\d/\d\b|\d+[a-z]?(?![^\W\d])|\d+"
    r"|[^\W\d_]+(?:[01][^\W\d_]{2,})*"  # Inside a word, a 0 or 1 is a misread letter.
)
_LONGEST = 300


def _short_forms(table: str, part: Part) -> dict[str, tuple[str, Part]]:
    groups = (group.split() for group in re.split(r"[;\n]", table))
    return {spelling: (group[0], part) for group in groups for spelling in group}


_KNOWN = {
    **_short_forms(_TITLES, Part.NAME),
    **_short_forms(_TYPES, Part.TYPE),
    **_short_forms(_DIRECTIONS, Part.DIRECTION),
    **{word: (word, Part.FILLER) for word in _FILLERS.split()},
}


def words_of(text: str) -> list[Word]:
    """The words of an address or a name, in order."""
    plain = re.sub(r"(?<=\w)['`´](?=\w)", "", fold(text[:_LONGEST].replace("º", " ")))
    words = []
    for segment, piece in enumerate(re.split(r"[,;\n()]", plain)):
        line, end = f",{piece}", 0
        for token in _TOKEN.finditer(line):
            lead, end = line[end : token.start()], token.end()
            for at, word in enumerate(_words_in(token[0])):
                words.append(word._replace(segment=segment, lead="" if at else lead))
    return words


def texts_of(words: str) -> frozenset[str]:
    """A list of words in the form in which they are compared."""
    return frozenset(word.text for line in words.split() for word in words_of(line))


def unglued(word: Word) -> Iterator[tuple[Word, Word]]:
    """Each way to take a word such as `maindr` for a name and a kind of street."""
    for cut in range(3, len(word.typed) - 1):
        head, end = _words_in(word.typed[:cut]), word.typed[cut:]
        tail = _KNOWN.get("str" if OSA.distance(end, "str") == 1 and end not in _KNOWN else end)
        if tail and tail[1] is Part.TYPE and len(head) == 1:
            yield (
                head[0]._replace(segment=word.segment, lead=word.lead),
                Word(*tail, end, word.segment),
            )


def without_direction(word: Word) -> Iterator[tuple[Word, Word]]:
    """Each way to take a word such as `nwolfe` for a direction and a name."""
    for cut in range(1, len(word.typed) - 2):
        start, name = word.typed[:cut], _words_in(word.typed[cut:])
        if start in _KNOWN and _KNOWN[start][1] is Part.DIRECTION and _is_one_name(name):
            direction = Word(*_KNOWN[start], start, word.segment, word.lead)
            yield direction, name[0]._replace(segment=word.segment)


def _is_one_name(words: tuple[Word, ...]) -> bool:
    return [word.part for word in words] == [Part.NAME]


def key_of(text: str) -> str:
    """The same for two spellings that differ only in case, accents, spacing or abbreviations.

    Corrections are saved under this key, so it must stay the same for any text.
    """
    return "".join(
        f" {word.text} " if word.part is Part.NUMBER else word.text for word in words_of(text)
    )


@lru_cache(maxsize=50_000)
def _words_in(token: str) -> tuple[Word, ...]:
    return tuple(_split(token))


def _split(token: str) -> Iterator[Word]:
    if token in _KNOWN:
        yield Word(*_KNOWN[token], token)
    elif token[0].isdigit():
        yield Word(token, Part.NAME if token[-2:].isalpha() else Part.NUMBER, token)
    elif joined := _JOINED_TYPE.fullmatch(token):
        yield from _split(joined[1])
        yield Word(*_KNOWN.get(joined[2], _KNOWN["gasse" if "g" in joined[2] else "st"]), joined[2])
    elif cut := _mistyped_strasse(token):
        yield from _split(token[:cut])
        yield Word(*_KNOWN["st"], token[cut:])
    else:
        yield Word(simplified(token), Part.NAME, token)


def _mistyped_strasse(token: str) -> int:
    cuts = (len(token) - length for length in (7, 6, 8))
    return next((at for at in cuts if at > 1 and OSA.distance(token[at:], "strasse") < 2), 0)


def simplified(token: str) -> str:
    """Without the letters that vary between spellings: `Mueller` and `Muler` are one."""
    return re.sub(r"(\D)\1+", r"\1", re.sub(r"(?<=[aou])e", "", token))
