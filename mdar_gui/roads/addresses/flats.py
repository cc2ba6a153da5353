"""Flats, suites and floors, whose numbers are neither the house's nor a postcode."""

from mdar_gui.roads.addresses.words import Part, Word, texts_of

_FLAT_WORDS = texts_of(
    "apt apartment appartement app appt suite ste unit room rm flat bldg building box pmb lot "
    "dept office buzzer top tur stiege whg wohnung zimmer raum postfach bat batiment porte bus "
    "depto dpto departamento oficina piso puerta apto apartamento sala loja bloco conj"
)
_FLOOR_WORDS = texts_of("floor fl flr level og stock etage andar esq dto")
WORDS_OF_THE_INSIDE = _FLAT_WORDS | _FLOOR_WORDS
_NUMBER_WORDS = texts_of("no nr num")


def is_flat_word(word: Word) -> bool:
    return word.text in _FLAT_WORDS


def is_floor_word(word: Word) -> bool:
    return word.text in _FLOOR_WORDS


def numbers_a_flat(words: list[Word], at: int, street: frozenset[int]) -> bool:
    """Whether a word beside this number says that it is that of a flat or a floor."""

    def neighbour(place: int) -> Word | None:
        is_near = 0 <= place < len(words) and words[place].segment == words[at].segment
        return words[place] if is_near and place not in street else None

    before, after = neighbour(at - 1), neighbour(at + 1)
    # "Apt No. 4" and "Apt B12", but not "Apt B 12 Main St".
    if before and (
        before.text in _NUMBER_WORDS or (before.part is Part.ASIDE and words[at].lead in ("", "-"))
    ):
        before = neighbour(at - 2)
    if before and is_flat_word(before):
        return True
    # Beside the street stands its number, even in "Dorf 35 FL"; "FL 9490" is a postcode.
    if len(words[at].text) > 2 or any(
        place in street and words[place].segment == words[at].segment for place in (at - 1, at + 1)
    ):
        return False
    return any(word and is_floor_word(word) for word in (before, after))
