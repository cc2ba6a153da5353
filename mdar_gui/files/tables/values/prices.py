"""Sums of money as people write them: `€ 0,35`, `$45/h` or `45p per mile`."""

import re
from enum import StrEnum
from typing import NamedTuple

from mdar_gui.files.tables.values.amounts import parse_number, plain_signs, quoted
from mdar_gui.files.tables.values.driving import DISTANCE_UNITS
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import LARGEST_RATE


class Per(StrEnum):
    """What a price is for."""

    DAY = "day"
    KM = "kilometre"
    MILE = "mile"
    HOUR = "hour"


_KM_PER_MILE = DISTANCE_UNITS["mi"] / DISTANCE_UNITS["km"]
_SPELLINGS = {
    Per.DAY: "d day daily tag tages jour journee journalier dia diario diaria",
    Per.KM: "km kms kilometre kilometer kilometro quilometro kilometrique",
    Per.MILE: "mi mile miles meile milla milha",
    Per.HOUR: "h hr hour hours hourly std stunde stunden heure horaire hora horario",
}
PER_OF = {word: per for per, words in _SPELLINGS.items() for word in words.split()}
CENT_WORDS = ("c", "p", "ct", "cts", "cent", "cents", "pence", "centimes", "centavos")

_SIGNS = {"eur": "€", "euro": "€", "euros": "€", "gbp": "£", "usd": "$", "us$": "$", "fr": "CHF"}
_SIGNS |= {"kr": "kr", "zł": "zł", "kč": "Kč"}
_WITH_DOLLAR_SIGN = "ARS|AUD|BRL|CAD|CLP|COP|HKD|MXN|NZD|SGD|UYU"
_CURRENCY = re.compile(
    r"(?<![^\W\d_])(?:(?:us|r|ca?|au?|nz)\$|(?:euros?|eur|gbp|usd|chf|fr|kr|zł|kč|czk|dkk|huf|inr"
    rf"|jpy|nok|pln|sek|zar|{_WITH_DOLLAR_SIGN})(?![^\W\d_])\.?)|[$€£¥₹₺₩₪]",
    re.IGNORECASE,
)
_PRICE = re.compile(
    r"(?P<figure>[-+(]? ?[\d.,' ]*\d(?:e[-+]?\d+)?\)?)(?:[.,]-+)? ?"
    rf"(?P<cents>{'|'.join(CENT_WORDS)})? ?"
    r"(?:(?:/|per|pro|par|por|je|an?) ?(?P<per>[a-z]+))?\.?"
)


class Price(NamedTuple):
    """A cell taken apart. The figure stays text, since a table has its own decimal mark."""

    figure: str
    currency: str = ""
    per: Per | None = None
    in_cents: bool = False


def split_currency(text: str) -> tuple[str, str]:
    """The text without its currency, and that in its usual spelling; "" if it names none."""
    names = [name.rstrip(".").lower() for name in _CURRENCY.findall(text)]
    name = max(names, key=len, default="")  # "$45 CAD"
    return (_CURRENCY.sub(" ", text), _SIGNS.get(name, name.upper())) if name else (text, "")


def may_be_same(one: str, other: str) -> bool:
    """Whether two spellings can mean one currency, as `$` and `CAD` do."""
    sign, code = sorted((split_currency(name)[1] or name for name in (one, other)), key=len)
    if sign == "$":
        return "$" in code or code in _WITH_DOLLAR_SIGN.split("|")
    return sign == code or (sign == "kr" and code.endswith("K")) or (sign, code) == ("R$", "BRL")


def split_price(text: str) -> Price:
    rest, currency = split_currency(text)
    found = _PRICE.fullmatch(plain_signs(rest))
    if not found:
        raise InputError(f"{quoted(text)} is not a cost such as 45 or € 0.35.")
    if found["per"] and found["per"] not in PER_OF:
        raise InputError(f"{quoted(text)} is not a cost per day, kilometre, mile or hour.")
    figure = found["figure"].replace("- ", "-")
    # A spreadsheet's own number has no doubtful mark, and says so by its type.
    figure = text if figure == text else figure
    return Price(figure, currency, PER_OF.get(found["per"]), bool(found["cents"]))


def rate_of(figure: float, price: Price, per: Per) -> float:
    """Per day, kilometre or hour. `per` is what the price is for unless it says so itself."""
    own = price.per or per
    if own is not per and {own, per} != {Per.KM, Per.MILE}:
        raise InputError(f"This is a cost per {own}, but the cost per {per} belongs here.")
    rate = figure / (100 if price.in_cents else 1) / (_KM_PER_MILE if own is Per.MILE else 1)
    if not 0 <= rate <= LARGEST_RATE:
        fault = "negative" if rate < 0 else f"above the limit of {LARGEST_RATE:,}"
        raise InputError(f"The cost {figure:.12g} is {fault}.")
    return round(rate, 6)


def parse_rate(text: str, per: Per) -> float | None:
    """No text is None."""
    if not text:
        return None
    price = split_price(text)
    return rate_of(parse_number(price.figure), price, per)
