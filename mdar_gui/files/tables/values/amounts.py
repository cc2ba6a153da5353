"""Numbers as people write them, with or without a unit."""

import math
import re
import unicodedata
from typing import NamedTuple

from mdar_gui.files.tables.sheet import Exact
from mdar_gui.model.errors import InputError
from mdar_gui.roads.addresses.folding import fold

LARGEST = 1e9


class LoadUnit(NamedTuple):
    """`factor` turns the unit into kilograms or cubic metres."""

    symbol: str
    measure: str
    factor: float


_UNIT_SPELLINGS = {
    LoadUnit("kg", "weight", 1): "kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes",
    LoadUnit("g", "weight", 1e-3): "g gr gram grams gramm gramme grammes gramos gramas",
    LoadUnit("t", "weight", 1e3): "t tonne tonnes tonnen toneladas",
    LoadUnit("lb", "weight", 0.45359237): "lb lbs pound pounds",
    LoadUnit("oz", "weight", 0.45359237 / 16): "oz ounce ounces",
    LoadUnit("m³", "volume", 1): "m3 cbm",
    LoadUnit("l", "volume", 1e-3): "l ltr litre litres liter liters litros dm3",
    LoadUnit("cm³", "volume", 1e-6): "cm3 ccm ml",
    LoadUnit("ft³", "volume", 0.028316846592): "ft3 cuft cft",
}
LOAD_UNITS = {word: unit for unit, words in _UNIT_SPELLINGS.items() for word in words.split()}
_PIECES = re.compile(
    r"x|ea|each|pcs?|pces?|pieces?|st|stk|stck|stuck|units?|un|uds?|unidade?s?|unites?|parcels?"
    r"|items?|box(es)?|colis|[ck]olli|[ck]artons?|ctns?|packs?|packages?|pakete?|crates?|kisten?"
    r"|cases?|bags?|trays?|bottles?|cajas?|caixas?|bultos?"
)
_PALLETS = re.compile(r"pall?et(s|te[sn]?|es?)?|pal|plts?|epal")
_LISTED_PIECES = (re.compile(r"[^\W\d][\w-]*=(\d+)[ ,;]*"), re.compile(r"\|quantity:(\d+)\b"))

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")
_EITHER_WAY = re.compile(r"[+(-]?[1-9]\d{0,2}[.,]\d{3}[)-]?")
_BOOKKEEPERS_MINUS = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_WITH_UNIT = re.compile(r"(.*?\d)\s*([a-df-z][a-z ]*3?)\.?")
_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'"})


def quoted(text: str) -> str:
    """A cell as a message shows it."""
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= 40 else f'"{line[:37]}..."'


def plain_signs(text: str) -> str:
    """Lower case, with ordinary digits, dashes and spaces. No real value is 200 letters long."""
    if len(text) > 200:
        raise InputError(f"{quoted(text)} is too long for this kind of value.")
    return " ".join(fold(text).translate(_LOOK_ALIKES).split())


def parse_number(text: str, *, decimal: str | None = ".") -> float:
    """`2.5`, `2,5`, `1 200` or `1.234,5`.

    Only a form such as `1,234` needs `decimal`, the table's decimal mark. It is read as a decimal
    fraction if it has that mark and is refused otherwise.
    """
    number = plain_signs(text)
    if booked := _BOOKKEEPERS_MINUS.fullmatch(number):
        number = f"-{booked[1] or booked[2]}"
    vulgar = any(unicodedata.category(sign) == "No" for sign in text)
    if reads_either_way(text) and decimal not in set(number):
        whole, part = re.split("[.,]", number)
        fraction = (part.rstrip("0") or "0") if part.endswith("0") else f"{part}0"
        raise InputError(
            f"{quoted(text)} could mean {whole}{part} or a little over {whole}; "
            f"write {whole}{part} or {whole}.{fraction}."
        )
    if _PLAIN.fullmatch(number) and not vulgar:
        value = float(number.replace(",", "."))
    elif (grouped := _GROUPED.fullmatch(number)) and not vulgar:
        value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
    else:
        raise InputError(f"{quoted(text)} is not a number.")
    if not math.isfinite(value) or abs(value) > LARGEST:
        raise InputError(f"{quoted(text)} is too large.")
    return value + 0.0  # No negative zero.


def reads_either_way(text: str) -> bool:
    """Whether the mark in `text` could be a decimal mark as well as a thousands mark."""
    return not isinstance(text, Exact) and bool(_EITHER_WAY.fullmatch(text.strip()))


def decimal_mark_of(text: str) -> str | None:
    """The decimal mark that this number proves, if it proves one."""
    if isinstance(text, Exact) or len(text) > 40 or reads_either_way(text):
        return None
    if _PLAIN.fullmatch(text):
        return next((mark for mark in ".," if mark in text), None)
    if grouped := _GROUPED.fullmatch(text):
        return grouped[3] or {".": ",", ",": "."}.get(grouped[2])
    return None


def split_unit(text: str) -> tuple[str, LoadUnit | None]:
    """`2,5 kg` as its number and its unit. Anything else comes back whole."""
    if text[-1:] in "012456789":  # A 3 may end "m3".
        return text, None
    if len(text) < 40 and (found := _WITH_UNIT.fullmatch(plain_signs(text))):
        word = found[2].replace(" ", "")
        if measure_of_unit(word):
            return found[1], LOAD_UNITS.get(word)
    return text, None


def unit_word(text: str) -> str:
    """A cell that names a unit, such as `Kg.` or `m³`, as the tables of units spell it."""
    return fold(text[:40]).replace(" ", "").rstrip(".")


def measure_of_unit(word: str) -> str | None:
    """`weight` for `kg`, `count` for `pcs`; None if the word is no unit."""
    if word in LOAD_UNITS:
        return LOAD_UNITS[word].measure
    return "count" if _PIECES.fullmatch(word) else "pallets" if _PALLETS.fullmatch(word) else None


def listed_pieces(text: str) -> int | None:
    """The sum of a packed list, as `crate=2 envelope=3` or `name:Tea|quantity:2;...`."""
    by_name, by_key = _LISTED_PIECES
    is_by_name = len(text) < 500 and not by_name.sub("", text)
    counts = (by_name if is_by_name else by_key).findall(text)
    return sum(int(count[:9]) for count in counts) if counts else None


def convert(amount: float, source: LoadUnit | None, target: LoadUnit | None) -> float:
    """An amount in another unit of the same measure. Without both units it stays as it is."""
    if source is None or target is None or source == target:
        return amount
    return float(f"{amount * source.factor / target.factor:.9g}")
