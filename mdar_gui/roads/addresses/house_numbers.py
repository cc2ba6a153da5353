"""House numbers and their suffixes, on the map and in an address: `57a`, `12 bis`, `12-2`."""

import re
from typing import NamedTuple

from mdar_gui.roads.addresses.folding import fold
from mdar_gui.roads.addresses.words import Part, Word

_SUFFIX_WORDS = ("bis", "ter", "quater", "hs", "huis", "bg", "rood", "zwart", "ii", "iii", "iv")
_ON_THE_MAP = re.compile(
    rf"\D*(\d{{1,6}})(?:[ /-]*((?:[a-z]|{'|'.join(_SUFFIX_WORDS)})\b|\d/\d)| ?[/-] ?(\d{{1,4}}))?"
)
_FRACTIONS = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅓": " 1/3", "–": "-"})
_LONGEST_RANGE = 20


class HouseNumber(NamedTuple):
    """`suffix` is without the dash or slash before it, which people choose freely."""

    number: int
    suffix: str = ""

    def __str__(self) -> str:
        if self.suffix.isdigit():
            return f"{self.number}-{self.suffix}"
        return f"{self.number}{' ' * (len(self.suffix) > 1)}{self.suffix}"


def with_plain_fractions(text: str) -> str:
    """Folding alone would run `12½` together into 121 and 2."""
    return text.translate(_FRACTIONS)


def numbers_on_the_map(text: str) -> list[HouseNumber]:
    """The numbers in `12a`, `76, 76a`, `226 1/2`, `118/2` or `3-7`."""
    numbers = []
    for part in re.split(r"[,;]", fold(with_plain_fractions(text))):
        if (span := re.fullmatch(r" ?(\d{1,6}) ?- ?(\d{1,6})", part)) and (
            0 < int(span[2]) - int(span[1]) <= _LONGEST_RANGE
        ):
            first, last = int(span[1]), int(span[2])
            # The first keeps its tail, since "2-3" may also be the third door of number 2.
            numbers.append(HouseNumber(first, span[2]))
            numbers += map(HouseNumber, [*range(first + 2, last, 2), last])
        elif single := _ON_THE_MAP.match(part):
            numbers.append(HouseNumber(int(single[1]), single[2] or single[3] or ""))
    return numbers


def is_tail(words: list[Word], at: int) -> bool:
    """Whether a number only continues the one before: `12-2`, `12 1/2`, `21205-1234`."""
    word = words[at]
    if not at or word.part is not Part.NUMBER or words[at - 1].part is not Part.NUMBER:
        return False
    if "/" in word.text:
        return True
    # "Hauptstraße 4 - 1000 Altdorf" has a postcode after its dash.
    longest = 4 if len(words[at - 1].text) > 3 and " " not in word.lead else 3
    return word.lead.strip() in ("-", "/") and len(word.text) <= longest


def could_be_suffix(words: list[Word], at: int) -> bool:
    word = words[at]
    if not at or words[at - 1].part is not Part.NUMBER or word.lead.strip() not in ("", "-", "/"):
        return False
    if word.part is Part.NUMBER:
        return is_tail(words, at)
    is_country = any(w.lead == "-" and len(w.text) > 3 for w in words[at + 1 : at + 2])  # D-69117.
    return (len(word.typed) == 1 or word.typed in _SUFFIX_WORDS) and not is_country


def read_number(word: Word, suffix: Word | None, *, before_street: bool) -> HouseNumber:
    if not word.text.isdigit():
        return HouseNumber(int(word.text[:-1]), word.text[-1])
    number = int(word.text)
    if suffix and suffix.text.isdecimal() and before_street:
        # Australia's "3/57 Smith St" and Canada's "1710-821 Main St" name the flat first.
        second = int(suffix.text)
        far_apart = second > 99 and abs(second - number) > _LONGEST_RANGE
        if second > number if "/" in suffix.lead else far_apart:
            return HouseNumber(second)
    return HouseNumber(number, suffix.typed if suffix else "")
