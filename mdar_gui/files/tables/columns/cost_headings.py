"""Which of a truck's costs a heading names.

Costs have words of their own, since `km`, `hour` and `day` mean limits and times everywhere else.
"""

import re
from enum import Flag, auto
from functools import lru_cache
from typing import NamedTuple

from mdar_gui.files.tables.columns.heading import heading_words
from mdar_gui.files.tables.columns.roles import Field
from mdar_gui.files.tables.values.prices import CENT_WORDS, PER_OF, Per, split_currency


class _Word(Flag):
    FILLER = 0
    MONEY = auto()
    WAGE = auto()
    PER = auto()
    FIXED = auto()
    DISTANCE = auto()
    DAY = auto()
    HOUR = auto()
    DRIVING = auto()
    AT_STOPS = auto()
    DUTY = auto()
    WORKING = auto()  # More often the whole shift than the time at stops.
    OTHER = auto()  # A cost that a plan does not count.
    UNKNOWN = auto()


W = _Word
_SPELLINGS = {
    W.FILLER: """of the on in at a an de du d l la le el del da do en im am truck vehicle van
        fahrzeug vehicule vehiculo veiculo net netto ht used use running operating variable total
        time zeit temps tiempo tempo betriebs fuel""",
    W.MONEY: """cost costs rate rates price fee fees allowance rent rental hire kosten preis satz
        pauschale geld miete cout couts tarif taux prix frais forfait indemnite coste costes costo
        costos precio tarifa custo custos preco valor""",
    W.WAGE: "wage wages pay salary lohn gehalt salaire salario sueldo",
    W.PER: "per pro par por je",
    W.FIXED: "fixed fix fixe fixes fijo fijos fixo fixos flat standing",
    W.DISTANCE: "distance mileage strecke distancia",
    W.DRIVING: "driving drive driven travel fahr fahrt lenk conduite conduccion conducao",
    W.AT_STOPS: "work task tasks service stops handling stand servicio servico",
    W.DUTY: """duty shift driver labour labor staff fahrer personal einsatz schicht chauffeur
        conducteur conductor motorista turno""",
    W.WORKING: "working worked arbeits travail trabajo trabalho",
    W.OTHER: """max maximum min minimum limit cap budget overtime waiting extra month monthly monat
        monats mois mes year yearly annual jahr jahres week weekly woche minute stop parcel
        delivery kg 100""",
}
_PER_WORDS = {Per.DAY: W.DAY, Per.KM: W.DISTANCE, Per.MILE: W.DISTANCE, Per.HOUR: W.HOUR}
_MEANINGS = {
    **{word: _PER_WORDS[per] for word, per in PER_OF.items()},
    **{word: W.MONEY for word in CENT_WORDS if len(word) > 1},
    **{word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()},
}
_PART = re.compile("|".join(sorted((w for w in _MEANINGS if len(w) > 2), key=len, reverse=True)))
_BASES = W.FIXED | W.DAY | W.DISTANCE | W.HOUR
_BY_HOUR = {
    W.DRIVING: Field.COST_PER_DRIVING_HOUR,
    W.AT_STOPS: Field.COST_PER_WORK_HOUR,
    W.DUTY | W.WAGE: Field.COST_PER_DUTY_HOUR,
}
_LONGEST = 80


class CostHeading(NamedTuple):
    """`fields` has the likeliest first, and none for money that a plan does not count."""

    fields: tuple[Field, ...] = ()
    is_sure: bool = False
    is_bare: bool = False  # It does not say what the money is for.


@lru_cache(maxsize=8192)
def cost_heading(heading: str) -> CostHeading | None:
    """None for a heading that is not about money."""
    words = _words(heading)
    meant = W.MONEY if split_currency(heading)[1] else W.FILLER
    for word in words:
        meant |= _MEANINGS.get(word, W.UNKNOWN)
    says_money = bool(meant & (W.MONEY | W.WAGE))
    # "Per km" is a cost, but "km per day" is not.
    opens_as_rate = bool(words) and bool(_MEANINGS.get(words[0], W.FILLER) & (W.PER | W.FIXED))
    if not says_money and not (opens_as_rate and meant & _BASES and not meant & W.UNKNOWN):
        return None
    if meant & W.OTHER:
        return CostHeading()
    found = _by_basis(meant)
    is_vague = meant & W.UNKNOWN or not (says_money or meant & (W.DISTANCE | W.HOUR))
    return found._replace(is_sure=False) if is_vague else found


def names_miles(heading: str) -> bool:
    """`Mileage` is in miles, unless the heading says otherwise."""
    words = _words(heading)
    named = {PER_OF.get(word) for word in words}
    return Per.MILE in named or ("mileage" in words and Per.KM not in named)


def names_cents(heading: str) -> bool:
    return any(len(word) > 1 and word in CENT_WORDS for word in _words(heading))


def _by_basis(meant: _Word) -> CostHeading:
    if sum(bool(meant & basis) for basis in (W.DAY, W.DISTANCE, W.HOUR)) > 1:
        return CostHeading()
    if meant & W.DISTANCE:
        return CostHeading((Field.COST_PER_KM,), True)
    hourly = tuple(field for words, field in _BY_HOUR.items() if meant & words)
    if meant & W.HOUR and hourly:
        return CostHeading(hourly, len(hourly) == 1)
    if meant & W.HOUR:
        other = Field.COST_PER_WORK_HOUR if meant & W.WORKING else Field.COST_PER_DRIVING_HOUR
        return CostHeading((Field.COST_PER_DUTY_HOUR, other))
    if meant & (W.DAY | W.FIXED):
        return CostHeading((Field.COST_PER_DAY,), True)
    if meant & W.UNKNOWN:
        return CostHeading()
    return CostHeading(hourly or (Field.COST_PER_DAY,), is_bare=not meant & W.WAGE)


def _words(heading: str) -> list[str]:
    """With compounds such as `Stundenlohn` taken apart."""
    text = " ".join(heading_words(split_currency(heading[:_LONGEST])[0].replace("/", " per ")))
    text = re.sub(r"\b[cp] per\b", "cents per", text).replace("pay load", "payload")
    # Elsewhere a charge is a French load, or a battery's.
    text = re.sub(r"\b(daily|day|fixed|standing|hourly|mileage) charges?\b", r"\1 cost", text)
    text = re.sub(r"^charges? per\b", "cost per", text)
    words: list[str] = []
    for word in text.split():
        parts = _PART.findall(word)
        words += parts if "".join(parts) == word else [word]
    return words
