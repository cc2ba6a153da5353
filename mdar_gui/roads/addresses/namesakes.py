"""Choosing between streets of nearly one name. The name decides before the house number does.

Maps lack many houses, so that a street has the number is weak evidence that it is meant.
"""

from typing import NamedTuple

from mdar_gui.roads.addresses.remainder import Remainder
from mdar_gui.roads.addresses.street_names import ONE_SLIP, Fit, Naming
from mdar_gui.roads.addresses.words import Part


class Parse(NamedTuple):
    naming: Naming
    rest: Remainder


def are_namesakes(one: Naming, other: Naming) -> bool:
    return one.street is not other.street and one.street.family == other.street.family


def is_outnamed(parse: Parse, others: list[Parse]) -> bool:
    """Whether the words plainly name another street than this one."""
    return any(
        _explains_more(other, parse) or _is_as_written(other, parse) or _owns_number(other, parse)
        for other in others
        if other.naming.slips <= ONE_SLIP and not other.rest.beside
    )


def _explains_more(other: Parse, parse: Parse) -> bool:
    """`N Broadway` is North Broadway, rather than South Broadway and a stray letter."""
    if not parse.naming.used < other.naming.used:
        return False
    is_literal = other.naming.fit is Fit.LITERAL and are_namesakes(other.naming, parse.naming)
    return is_literal or bool(parse.rest.beside & other.naming.used)


def _is_as_written(other: Parse, parse: Parse) -> bool:
    """`Bergstraße` is not short for Obere Bergstraße where there is a Bergstraße."""
    fits = other.naming.fit, parse.naming.fit
    return fits == (Fit.LITERAL, Fit.STRAINED) and are_namesakes(other.naming, parse.naming)


def _owns_number(other: Parse, parse: Parse) -> bool:
    """`821 Broadway, Baltimore, Maryland` is not number 821 of Maryland Avenue."""
    return (
        Part.TYPE in parse.naming.missing
        and other.naming.cost <= parse.naming.cost + ONE_SLIP
        and other.rest.number_is_adjacent
        and not parse.rest.number_is_adjacent
        and not other.naming.used & parse.naming.used
    )
