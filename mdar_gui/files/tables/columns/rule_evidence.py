"""Weighs the headings of a working day's rules, such as priorities and limits, by their values."""

import re
from collections.abc import Callable
from contextlib import suppress

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.contents import Contents, answer
from mdar_gui.files.tables.columns.heading import phrase_of
from mdar_gui.files.tables.columns.patterns import DOUBTFUL, SURE, UNSURE, Guess, guesses_for
from mdar_gui.files.tables.columns.roles import COST_FIELDS, Field, Kind
from mdar_gui.files.tables.columns.terms import Term as T
from mdar_gui.files.tables.values import parse_breaks, parse_priority
from mdar_gui.files.tables.values.driving import named_profile
from mdar_gui.files.tables.values.prices import split_price
from mdar_gui.model.errors import InputError

# What to ask about a role that is not sure, in place of whether it is right.
DOUBTS = {
    Field.PRIORITY: "is read as the priority, where a larger number matters more; if 1 comes "
    "first, it is the rank",
    Field.COST_PER_DUTY_HOUR: "is read as the cost per hour on duty, from leaving to coming home; "
    "it may be for the hours of driving alone, or for those at stops",
}


def is_open_end(text: str) -> bool:
    """`anywhere` or `last stop`, where a truck's start or end is asked for."""
    return phrase_of(text) in known.OPEN_ENDS


def works(text: str) -> bool | None:
    """What a word such as `active` or `sick` says about a truck, if it is one."""
    return known.TRUCK_STATES.get(phrase_of(text))


def cost_guesses(column: Contents, kind: Kind) -> list[Guess]:
    """A fleet's cells such as `$45/h` say what their heading leaves out, whatever else it means."""
    prices = []
    for text in column.sample:
        with suppress(InputError):
            prices.append(split_price(text))
    marked = [price for price in prices if price.currency or price.in_cents]
    if kind is Kind.PARCELS or 2 * len(marked) <= len(column.sample):
        return []
    heading = f"{column.heading} cost {marked[0].per or ''}"
    return [guess for guess in guesses_for(heading, kind) if guess.field in COST_FIELDS]


def _as_cost(guess: Guess, column: Contents) -> Guess | None:
    """A `Rate` may as well be a tariff's name."""
    return guess if guess.score > SURE or not column.values or column.have_digits else None


def _as_priority(guess: Guess, column: Contents) -> Guess | None:
    if column.are_answers or not column.values:
        return guess
    if not column.mostly(lambda text: parse_priority(text) is not None):
        return guess._replace(score=DOUBTFUL) if guess.has(T.PRIORITY) else None
    may_be_ranks = "1" in column.sample and column.all(re.compile("[1-5]").fullmatch)
    return guess._replace(score=UNSURE) if may_be_ranks else guess


def _as_setup(guess: Guess, column: Contents) -> Guess | None:
    """`Parking` may as well tell the driver where."""
    is_timed = guess.has(T.TIME | T.TIME_UNIT | T.DURATION | T.SERVICE)
    if not column.values:
        return guess if is_timed or phrase_of(column.heading) == "setup" else None
    if column.have_currency or (column.are_answers and not (is_timed or column.are_figures)):
        return None
    return guess if column.are_durations or (is_timed and column.have_digits) else None


def _as_breaks(guess: Guess, column: Contents) -> Guess | None:
    if column.are_durations and not column.some(parse_breaks):
        is_clock = column.mostly(re.compile(r"\d\d:\d\d").fullmatch) and not column.mostly(
            re.compile("0[01]").match
        )
        return guess._replace(field=Field.BREAK_OPENS if is_clock else Field.BREAK_LENGTH)
    return guess._replace(score=DOUBTFUL) if column.are_answers else guess


def _as_state(guess: Guess, column: Contents) -> Guess | None:
    """`Available` may as well hold hours, and a `Status` anything."""
    if guess.has(T.STATUS):
        return guess if column.all(lambda text: works(text) is not None) else None
    if not column.values:
        return None if guess.has(T.READY | T.SHIFT) else guess
    is_state = column.mostly(lambda text: answer(text) is not None or works(text) is not None)
    return guess if is_state or not (column.have_digits or guess.has(T.SHIFT)) else None


def _as_profile(guess: Guess, column: Contents) -> Guess | None:
    if guess.has(T.PROFILE) or column.all(named_profile):
        return guess
    is_partly = guess.has(T.TYPE) and column.some(named_profile)
    return guess._replace(score=DOUBTFUL) if is_partly else None


RULE_WEIGHERS: dict[Field, Callable[[Guess, Contents], Guess | None]] = {
    Field.PRIORITY: _as_priority,
    Field.SETUP: _as_setup,
    Field.BREAKS: _as_breaks,
    Field.OFF: _as_state,
    Field.AVAILABLE: _as_state,
    Field.PROFILE: _as_profile,
    **dict.fromkeys(COST_FIELDS, _as_cost),
}
