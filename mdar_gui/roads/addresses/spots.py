"""Where on a street an address could be: at its house, between its neighbours, or just along it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mdar_gui.roads.addresses.gazetteer import Gazetteer, House, Points, Street, distances
from mdar_gui.roads.addresses.remainder import Remainder

CLOSE_ENOUGH = 100.0  # Metres within which a driver will find the door.
_SAME_RUN = 700.0  # Numbered houses further apart than this say little of what lies between.
_FEW_DOORS = 20
_WITHIN_TOWN = 500.0
_OUT_OF_TOWN = 2500.0


class AddressSpot(NamedTuple):
    """`cost` is on the scale of `street_names`. `house` is the nearest that is on the map."""

    point: Points
    cost: float
    doubt: str = ""
    house: House | None = None
    is_exact: bool = False
    is_astray: bool = False  # Far from the town that the address names.


def spots_on(street: Street, rest: Remainder, gazetteer: Gazetteer) -> list[AddressSpot]:
    """Every place on the street that the rest of the address allows, each with its cost."""
    spots: list[AddressSpot] = []
    if rest.number is not None:
        spots += _numbered(street.houses, rest.number, rest.suffix)
    hint = gazetteer.towns[rest.towns[0]].points if rest.towns else None
    hint = gazetteer.postcodes.get(rest.postcode) if hint is None else hint
    spots += [_along(street, stretch, rest, hint) for stretch in gazetteer.stretches(street)]
    return [_weighed_by_town(spot, rest, gazetteer) for spot in spots]


def _numbered(houses: list[House], number: int, suffix: str) -> Iterator[AddressSpot]:
    doors = [house for house in houses if house.number == number]
    very = [door for door in doors if door.suffix == suffix]
    for door in doors:
        if door.suffix == suffix:
            yield AddressSpot(door.point, 0.0, "", door, is_exact=True)
        # Where 57a is on the map, the 57 down the same street is no rival to it.
        elif all(math.dist(door.point, other.point) > _SAME_RUN for other in very):
            yield AddressSpot(door.point, 0.3, "", door, is_exact=True)
    same_side = [house for house in houses if house.number % 2 == number % 2]
    for neighbours, cost in ((same_side, 1.3), (houses, 1.5)):
        lower = sorted((h for h in neighbours if h.number < number), key=lambda h: -h.number)[:3]
        upper = sorted((h for h in neighbours if h.number > number), key=lambda h: h.number)[:3]
        for below in lower:
            above = next((h for h in upper if math.dist(h.point, below.point) < _SAME_RUN), None)
            if above:
                yield _between(below, above, number, cost, one_side=neighbours is same_side)
    nearest = min(houses, key=lambda house: abs(house.number - number), default=None)
    if nearest and 0 < abs(nearest.number - number) <= max(12, number / 20):
        doubt = f"Number {number} is not on the map; it is placed at number {nearest.number}."
        yield AddressSpot(nearest.point, 1.8, doubt, nearest)


def _between(
    below: House, above: House, number: int, cost: float, *, one_side: bool
) -> AddressSpot:
    share = (number - below.number) / (above.number - below.number)
    span = math.dist(below.point, above.point)
    sure = one_side and span <= CLOSE_ENOUGH and above.number - below.number <= _FEW_DOORS
    doubt = (
        f"Number {number} is not on the map; it is placed between {below.number} and "
        f"{above.number}."
    )
    point = below.point + share * (above.point - below.point)
    cost += 0.3 * span / _SAME_RUN + 1e-4 * min(above.number - below.number, 100)
    return AddressSpot(point, cost, "" if sure else doubt, below if share < 0.5 else above)


def middle(points: Points) -> Points:
    """The point of a street that is nearest to its centre."""
    return np.asarray(points[distances(points, points.mean(axis=0)).argmin()])


def _along(street: Street, stretch: Points, rest: Remainder, town: Points | None) -> AddressSpot:
    part = stretch
    if town is not None:  # A long road through several towns: take the part in this one.
        away = distances(stretch, town.mean(axis=0))
        part = stretch[away <= away.min() + 2 * _WITHIN_TOWN]
    point = middle(part)
    reach = float(distances(stretch, point).max())
    why = (
        "There is no house number"
        if rest.number is None
        else f"Number {rest.number} is not on the map"
    )
    if not street.lines:
        doubt = f"{why}; it is placed at another house of that street."
    elif reach > CLOSE_ENOUGH:
        doubt = f"{why}; it is placed along the street, up to {round(reach, -1):,.0f} m off."
    else:
        # On a short street any door is near, unless its numbers show that another is meant.
        is_stranger = rest.number is not None and street.houses
        doubt = f"{why}, nor is any number near it." if is_stranger else ""
    return AddressSpot(point, 2.2 - min(len(stretch), 100) / 1000, doubt)


def _weighed_by_town(spot: AddressSpot, rest: Remainder, gazetteer: Gazetteer) -> AddressSpot:
    cost, doubt, house = spot.cost, "", spot.house
    if rest.towns:
        towns = [gazetteer.towns[key] for key in rest.towns]
        aways = [float(distances(town.points, spot.point).min()) for town in towns]
        away = min(aways)
        spot = spot._replace(is_astray=away > 2 * _OUT_OF_TOWN)
        cost += min(4.0, max(0.0, sum(aways) / len(aways) - _WITHIN_TOWN) / 1000)
        if house and house.town and house.town not in rest.towns:
            cost += 0.4 if away < _WITHIN_TOWN else 2.0
            if away >= _WITHIN_TOWN:
                doubt = f"It is in {gazetteer.towns[house.town].name}, not {towns[0].name}."
        elif away > _OUT_OF_TOWN:
            doubt = f"It lies {away / 1000:.0f} km from {towns[0].name}."
    if rest.postcode in gazetteer.postcodes:
        away = float(distances(gazetteer.postcodes[rest.postcode], spot.point).min())
        cost += min(1.0 if rest.towns else 3.0, max(0.0, away - _WITHIN_TOWN) / 1000)
        if away > _OUT_OF_TOWN and not rest.towns:
            doubt = f"It lies {away / 1000:.0f} km from the postcode {rest.postcode}."
    if house and house.postcode and rest.postcode not in ("", house.postcode):
        cost += 0.5
        if not rest.towns:
            doubt = doubt or f"Its postcode on the map is {house.postcode}, not {rest.postcode}."
    return spot._replace(cost=cost, doubt=" ".join(filter(None, (doubt, spot.doubt))))
