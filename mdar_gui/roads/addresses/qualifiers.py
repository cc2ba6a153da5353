"""Words that tell a street from its namesakes: North and South, Obere and Untere, Old and New."""

import re

from mdar_gui.roads.addresses.words import Part, Word

# A paragraph holds opposites, and each line or part of a line the words for one of them.
_OPPOSITES = """
    north nord noord norte nordlich nordliche nordlicher
    south sud sued zuid sul sur sudlich sudliche sudlicher
    east ost oost est este leste oriente ostlich ostliche ostlicher
    west ouest oeste poniente westlich westliche westlicher
    northeast nordost nordeste noreste; northwest nordwest noroeste
    southeast sudost sudeste sureste; southwest sudwest sudoeste suroeste

    upper ober obere oberer oberes oberen ob haut haute alta alto cima arriba boven
    lower unter untere unterer unteres unteren unt nieder bas basse baja bajo baixa baixo abajo
    middle mittel mittlere mittlerer mittleres mittleren

    old alt alte alter altes alten oud oude vieux vieille viejo vieja velho velha
    new neu neue neuer neues neuen nieuw nieuwe nouveau nouvelle nuevo nueva novo nova

    great gross grosse grosser grosses grossen gr grote grand grande
    little klein kleine kleiner kleines kleinen kl petit petite pequeno pequena

    vorder vordere vorderer vorderes vorderen; hinter hintere hinterer hinteres hinteren

    inner innere innerer inneres; outer ausser aussere ausserer ausseres
"""


def _opposites_by_word() -> dict[str, frozenset[str]]:
    return {
        word: frozenset(paragraph.replace(";", " ").split()) - set(same)
        for paragraph in _OPPOSITES.split("\n\n")
        for same in map(str.split, re.split(r"[;\n]", paragraph))
        for word in same
    }


_OPPOSITES_OF = _opposites_by_word()


def is_qualifier(word: Word) -> bool:
    return word.part is Part.DIRECTION or (word.part is Part.NAME and word.typed in _OPPOSITES_OF)


def are_opposed(one: str, other: str) -> bool:
    """Whether only a qualifier differs, as in `este` and `oeste` or `northwood` and `southwood`."""
    return any(
        other.endswith(one[cut:]) and other.removesuffix(one[cut:]) in _OPPOSITES_OF[one[:cut]]
        for cut in range(3, len(one) + 1)
        if one[:cut] in _OPPOSITES_OF
    )


def touches(words: list[Word], at: int, name: frozenset[int]) -> bool:
    """Whether a word is close enough to qualify a name. The `NE` of `Main St Omaha NE` is not."""
    nearest = min(name, key=lambda place: abs(place - at))
    between = words[min(at, nearest) + 1 : max(at, nearest)]
    return words[at].segment == words[nearest].segment and all(
        word.part is not Part.NAME for word in between
    )
