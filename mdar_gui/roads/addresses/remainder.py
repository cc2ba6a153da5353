"""What an address says besides its street: house number, postcode, town, and words left over."""

import re
from collections import Counter
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from mdar_gui.roads.addresses.flats import WORDS_OF_THE_INSIDE, numbers_a_flat
from mdar_gui.roads.addresses.gazetteer import Gazetteer
from mdar_gui.roads.addresses.house_numbers import (
    HouseNumber,
    could_be_suffix,
    is_tail,
    read_number,
)
from mdar_gui.roads.addresses.qualifiers import is_qualifier, touches
from mdar_gui.roads.addresses.street_names import Naming
from mdar_gui.roads.addresses.words import Part, Word, texts_of

_HARMLESS = texts_of(
    "no nr num numero bis usa us uk united states america kingdom deutschland germany schweiz "
    "switzerland suisse osterreich austria liechtenstein france espana spain portugal brasil "
    "brazil chile mexico canada suomi finland nederland netherlands belgie belgique belgium "
    "italia italy ireland australia"
)

_PLAIN_NUMBER = re.compile(r"\d{1,9}[a-z]?")

TownMentions = list[tuple[str, frozenset[int]]]


class Remainder(NamedTuple):
    """`beside` are the places of unknown words at the street's name; `after` follow the name."""

    number: int | None
    suffix: str
    number_is_adjacent: bool
    postcode: str
    towns: list[str]
    beside: frozenset[int]
    after: list[Word]
    cost: float


class RemainderReader:
    def __init__(self, gazetteer: Gazetteer, map_name: str) -> None:
        self._gazetteer = gazetteer
        self._town_keys = list(gazetteer.towns)
        self._harmless = _HARMLESS | texts_of(map_name) | WORDS_OF_THE_INSIDE
        lengths = Counter(map(len, gazetteer.postcodes))
        self._postcode_length = max(lengths, key=lengths.__getitem__, default=0)

    def town_mentions(self, words: list[Word]) -> TownMentions:
        """Every run of words that could be a town, longest first."""
        mentions = []
        for length in (3, 2, 1):
            for start in range(len(words) - length + 1):
                run = words[start : start + length]
                text = "".join(word.text for word in run)
                if run[0].segment != run[-1].segment or any(w.part is Part.NUMBER for w in run):
                    continue
                edits = int(len(text) > 4 and min(len(word.text) for word in run) > 1)
                found = process.extractOne(
                    text, self._town_keys, scorer=OSA.distance, score_cutoff=edits
                )
                if found:
                    mentions.append((found[0], frozenset(range(start, start + length))))
        return mentions

    def read(self, words: list[Word], naming: Naming, mentions: TownMentions) -> Remainder:
        free = set(range(len(words))) - naming.used
        towns, town_places = [], set[int]()
        for town, places in mentions:
            if places <= free:
                towns.append(town)
                town_places |= places
                free -= places
        numbers = self._numbers(words, naming, free)
        codes = [at for at in numbers if self._is_postcode(words, naming, at, numbers, town_places)]
        place = next((at for at in numbers if at not in codes), None)
        door = None
        if place is not None:
            suffix = words[place + 1] if _has_suffix(words, naming, place, free) else None
            door = read_number(words[place], suffix, before_street=place < min(naming.used))
            free -= {place + 1} if suffix else set()
        unknown = [at for at in sorted(free) if self._is_unknown(words, naming, at)]
        before = min(naming.used) - 1
        if Part.TYPE in naming.missing and before in free and words[before].part is Part.FILLER:
            unknown.append(before)  # "Im Feld" is not short for "Feldstrasse".
        beside = frozenset(at for at in unknown if _is_beside(words, naming, at))
        after = [at for at in unknown if at > max(naming.used) and len(words[at].text) > 2]
        return Remainder(
            door.number if door else None,
            door.suffix if door else "",
            place is not None and _remoteness(words, naming, place) == (False, 0),
            self._postcode(words, codes, town_places),
            towns,
            beside,
            [words[at] for at in after],
            0.6 * len(unknown) + 0.9 * len(beside),
        )

    def _numbers(self, words: list[Word], naming: Naming, free: set[int]) -> list[int]:
        """The places of what could be the house number or a postcode, likeliest house first."""

        def rank(at: int) -> tuple[bool, tuple[bool, int], bool, bool, int]:
            # In "21231 Gough 1925" both are as near to the street, but one is a postcode.
            text = words[at].text
            is_code = text in self._gazetteer.postcodes and "#" not in words[at].lead
            is_only_code = is_code and not (text.isdigit() and naming.street.has_house(int(text)))
            distance = min(abs(at - place) for place in naming.used)
            is_marked = "#" in words[at].lead
            return is_only_code, _remoteness(words, naming, at), is_code, is_marked, distance

        numbers = (
            at
            for at in sorted(free)
            if words[at].part is Part.NUMBER
            and _PLAIN_NUMBER.fullmatch(words[at].text)
            and not (is_tail(words, at) and at - 1 in free)
            and not numbers_a_flat(words, at, naming.used)
        )
        return sorted(numbers, key=rank)

    def _is_unknown(self, words: list[Word], naming: Naming, at: int) -> bool:
        word = words[at]
        if word.part is Part.DIRECTION and len(word.typed) == 1 and not naming.lacks_qualifier:
            following = [other.part for other in words[at + 1 : at + 2]]
            # "N 7" is number 7, and a letter on a line of its own is a flat.
            is_number_sign = word.text == "n" and following == [Part.NUMBER]
            is_alone = "," in word.lead and at > 0 and words[at - 1].segment == word.segment
            return not (is_number_sign or is_alone)
        return (
            word.part not in (Part.NUMBER, Part.FILLER, Part.ASIDE)
            and word.text not in self._harmless
            and not word.text[0].isdigit()
        )

    def _postcode(self, words: list[Word], codes: list[int], town_places: set[int]) -> str:
        """Of several, the one that stands by the town. The others are flats."""
        known = self._gazetteer.postcodes

        def is_by_town(at: int) -> bool:
            near = town_places & {at - 1, at + 1}
            return any(words[place].segment == words[at].segment for place in near)

        codes = [
            at
            for at in codes
            if len(words[at].text) >= self._postcode_length
            or words[at].text in known
            or is_by_town(at)
        ]
        if not codes:
            return ""
        code = words[max(codes, key=lambda at: (is_by_town(at), words[at].text in known, at))].text
        # The long form without its dash: ZIP+4, or Brazil's eight digits.
        return code[:5] if len(code) > 7 else code

    def _is_postcode(
        self, words: list[Word], naming: Naming, at: int, numbers: list[int], town_places: set[int]
    ) -> bool:
        text = words[at].text
        if len(text) < 4 or not text.isdigit() or "#" in words[at].lead:
            return False
        if at == numbers[0] and naming.street.has_house(int(text)):
            return False
        if text in self._gazetteer.postcodes:
            return True
        apart = _remoteness(words, naming, at)[0]
        before_town = at + 1 in town_places and words[at + 1].segment == words[at].segment
        return len(text) > 5 or at != numbers[0] or (apart and (len(text) > 4 or before_town))


def _remoteness(words: list[Word], naming: Naming, at: int) -> tuple[bool, int]:
    """Whether a number is in another segment than the street, and how many words lie between."""
    nearest = min(naming.used, key=lambda place: abs(place - at))
    between = (
        place
        for place in range(min(at, nearest) + 1, max(at, nearest))
        if words[place].part is not Part.DIRECTION and not could_be_suffix(words, place)
    )
    return words[at].segment != words[nearest].segment, sum(1 for _ in between)


def _is_beside(words: list[Word], naming: Naming, at: int) -> bool:
    """Whether a word seems to belong to the street's name, as the `N` of `Broadway 821 N` does."""
    if naming.lacks_qualifier and is_qualifier(words[at]):
        return touches(words, at, naming.used)
    in_segment = words[at].segment == words[min(naming.used)].segment
    return in_segment and bool(naming.used & {at - 1, at + 1})


def _has_suffix(words: list[Word], naming: Naming, at: int, free: set[int]) -> bool:
    if at + 1 not in free or not could_be_suffix(words, at + 1):
        return False
    number, suffix = words[at], words[at + 1]
    if suffix.part is not Part.DIRECTION:
        return True
    # The E of "12 E" is a direction wherever it can be one.
    is_attached = suffix.lead != " " or at > max(naming.used)
    if Part.DIRECTION not in naming.missing and is_attached:
        return True
    return number.text.isdigit() and naming.street.has_door(
        HouseNumber(int(number.text), suffix.typed)
    )
