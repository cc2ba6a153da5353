"""Values as the text of a cell, and back. Whatever is shown can be typed in again."""

import re
from collections.abc import Sequence
from typing import TypeVar

from mdar_gui.files.tables.values import (
    looks_like_position,
    parse_duration,
    parse_number,
    parse_position,
)
from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import HIGH, LOW, URGENT, Site
from mdar_gui.presentation.rule_texts import exact_duration_text, priority_text

_Amount = TypeVar("_Amount")
BREAK_EXAMPLES = "30 min 11:30-13:30, or 30 min after 6 h"
PRIORITIES = tuple(map(priority_text, (URGENT, HIGH, 0, LOW)))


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


def exact_duration(span: Seconds | None) -> str:
    if span is None:
        return ""
    return f"{span} s" if span % 60 and span < 120 else exact_duration_text(span)


def read_duration(text: str) -> Seconds | None:
    return parse_duration(text) if text else None


def read_count(text: str, things: str) -> int | None:
    number = read_amount(text)
    if number is not None and number % 1:
        raise InputError(f"The number of {things} must be whole, not {text}.")
    return None if number is None else int(number)


def exact_clock(time: Seconds | None) -> str:
    return "" if time is None else clock_text(time, seconds=bool(time % 60))


def skills_text(skills: frozenset[str]) -> str:
    return ", ".join(sorted(skills))


def read_choices(text: str, names: Sequence[str], noun: str) -> frozenset[str]:
    """Some of `names`, apart by commas or semicolons, which a name may hold too."""
    found, rest = set(), text.casefold()
    while rest := rest.lstrip(",; "):
        fitting = [n for n in names if re.match(rf"{re.escape(n.casefold())} *([,;]|$)", rest)]
        if not fitting:
            unknown = re.split("[,;]", text[-len(rest) :])[0].strip()
            raise InputError(f"There is no {noun} called {unknown}.")
        name = max(fitting, key=lambda name: (len(name), name in text))
        found.add(name)
        rest = rest[len(name.casefold()) :]
    return frozenset(found)


def read_choice(text: str, names: Sequence[str], noun: str) -> str | None:
    """One of `names`, in any letter case, or None for no text."""
    if not text or text in names:
        return text or None
    for name in names:
        if name.casefold() == text.casefold():
            return name
    raise InputError(f"There is no {noun} called {text}.")
