"""Values as the text of a cell, and back. Whatever is shown can be typed in again."""

from collections.abc import Sequence
from typing import TypeVar

from mdar_gui.files.tables.values import looks_like_position, parse_number, parse_position
from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Site

_Amount = TypeVar("_Amount")


def site_doubt(site: Site | None) -> str:
    if site is None:
        return ""
    return site.doubt or ("" if site.position else "This address was not found on the map.")


def read_site(text: str) -> Site | None:
    if not text:
        return None
    return Site(parse_position(text)) if looks_like_position(text) else Site(address=text)


def amount_cell(amounts: Sequence[float | None], unit: int) -> str:
    amount = amounts[unit] if unit < len(amounts) else None
    return "" if amount is None else f"{amount:.12g}"


def read_amount(text: str) -> float | None:
    amount = parse_number(text) if text else None
    if amount is not None and amount < 0:
        raise InputError(f"An amount cannot be negative, as {text} is.")
    return amount


def with_amount(
    amounts: Sequence[_Amount], unit: int, amount: _Amount, *, missing: _Amount
) -> tuple[_Amount, ...]:
    padded = [*amounts, *[missing] * (unit + 1 - len(amounts))]
    padded[unit] = amount
    return tuple(padded)


def capacity_title(units: Sequence[str], unit: int) -> str:
    return "Capacity" if tuple(units) == ("size",) else f"Capacity ({units[unit]})"


def exact_duration(span: Seconds) -> str:
    return f"{span} s" if span % 60 else f"{span // 60} min"


def exact_clock(time: Seconds | None) -> str:
    return "" if time is None else clock_text(time, seconds=bool(time % 60))


def skills_text(skills: frozenset[str]) -> str:
    return ", ".join(sorted(skills))


def read_choice(text: str, names: Sequence[str], noun: str) -> str | None:
    """One of `names`, in any letter case, or None for no text."""
    if not text or text in names:
        return text or None
    for name in names:
        if name.casefold() == text.casefold():
            return name
    raise InputError(f"There is no {noun} called {text}.")
