"""Matches addresses against the loaded map, offline, and says how sure each match is."""

import math
import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Site
from mdar_gui.presentation.wording import distance_text
from mdar_gui.roads.addresses.folding import fold
from mdar_gui.roads.addresses.gazetteer import Gazetteer, Points
from mdar_gui.roads.addresses.house_numbers import HouseNumber
from mdar_gui.roads.addresses.namesakes import Parse, are_namesakes, is_outnamed
from mdar_gui.roads.addresses.phrases import address_words
from mdar_gui.roads.addresses.remainder import Remainder, RemainderReader
from mdar_gui.roads.addresses.spots import CLOSE_ENOUGH, AddressSpot, middle, spots_on
from mdar_gui.roads.addresses.street_names import FAR_FETCHED, ONE_SLIP, Fit, Naming, StreetFinder
from mdar_gui.roads.addresses.words import Part, words_of
from mdar_gui.roads.features import Streets
from mdar_gui.roads.road_map import RoadMap

NOT_FOUND = "No street on the map has this name."

_RIVAL_MARGIN = 0.8  # A reading that costs less than this much more is as likely to be meant.
_WORTH_PLACING = 2.5  # Names that cost this much more than the best are not followed up.
_OUTNAMED = 2.5  # More than a street gains by having the very house.
_NEXT_DOOR = 10  # A street with a number this close probably has the one that is asked for too.
_DOUBTFUL = 0.6  # The highest confidence of a match that has a doubt.


class _Reading(NamedTuple):
    cost: float
    naming: Naming
    rest: Remainder
    spot: AddressSpot


class AddressIndex:
    """Forgives case, accents, abbreviations, word order and small typing errors."""

    def __init__(self, road_map: RoadMap) -> None:
        self._gazetteer = Gazetteer(road_map.streets, road_map.houses, road_map.towns)
        self._finder = StreetFinder(self._gazetteer.streets)
        self._remainders = RemainderReader(self._gazetteer, road_map.name)
        self._matches: dict[str, Site] = {}

    def match(self, text: str) -> Site:
        """The likeliest place. Without one, the site has no position and `doubt` says why."""
        if text not in self._matches:
            self._matches[text] = self._best(text)
        return self._matches[text]

    def _best(self, text: str) -> Site:
        readings = self._readings(text)
        if not readings:
            return Site(None, text, 0.0, NOT_FOUND)
        best = readings[0]
        doubt = " ".join(
            filter(None, (self._name_doubt(best), self._rival(readings), best.spot.doubt))
        )
        cost = best.naming.cost + best.spot.cost + 0.2 * best.rest.cost
        confidence = math.exp(-cost / 8) * (_DOUBTFUL if doubt else 1.0)
        return Site(self._gazetteer.position(best.spot.point), text, round(confidence, 2), doubt)

    def suggest(self, text: str, limit: int = 8) -> list[tuple[str, Position]]:
        """Houses, streets and towns for text that may still be half typed, best first."""
        found = [(self._label(r), r.spot.point) for r in self._readings(text)]
        starts = [word.typed for word in words_of(text) if word.part is not Part.NUMBER]
        begun = self._beginning_with(starts, limit) if starts else []
        has_number = len(starts) < len(words_of(text))
        if not found and not begun:  # At least show where to look.
            named = (key for key, _ in self._remainders.town_mentions(words_of(text)))
            found = [(t.name, t.points[0]) for t in map(self._gazetteer.towns.__getitem__, named)]
        points = dict[str, Position]()
        for label, point in [*found, *begun] if has_number else [*begun, *found]:
            points.setdefault(label, self._gazetteer.position(point))
        return list(points.items())[:limit]

    def _beginning_with(self, starts: list[str], limit: int) -> list[tuple[str, Points]]:
        def fits(name: str) -> bool:
            words = fold(name).replace("-", " ").split()
            return all(
                any(word.startswith(start) for word in words) or start in words[-1]
                for start in starts
            )

        def rank(name: str) -> tuple[bool, int]:
            return not fold(name).startswith(starts[0]), len(name)

        towns = [town for town in self._gazetteer.towns.values() if fits(town.name)]
        streets = [street for street in self._gazetteer.streets if fits(street.name)]
        found = [(town.name, town.name, town.points[0]) for town in towns]
        for street in sorted(streets, key=lambda street: rank(street.name))[:limit]:
            points = map(middle, self._gazetteer.stretches(street))
            found += [(street.name, self._in_town(street.name, point), point) for point in points]
        return [(label, point) for name, label, point in sorted(found, key=lambda f: rank(f[0]))]

    def _readings(self, text: str) -> list[_Reading]:
        """Every way to read the address, likeliest first."""
        words = self._finder.with_spaces(address_words(text))
        mentions = self._remainders.town_mentions(words)
        parses = [
            Parse(naming, self._remainders.read(words, naming, mentions))
            for naming in self._finder.namings(words)
        ]
        # A town's name alone is no street, however like one it is.
        parses = [
            Parse(naming, rest)
            for naming, rest in parses
            if not (naming.cost and any(naming.used <= places for _, places in mentions))
            or (rest.number is not None and not rest.cost)
            or naming.street.has_house(rest.number)
        ]
        least = min((naming.cost + rest.cost for naming, rest in parses), default=0.0)
        readings = []
        for parse in parses:
            naming, rest = parse
            if (cost := naming.cost + rest.cost) <= least + _WORTH_PLACING:
                cost += _OUTNAMED * is_outnamed(parse, parses)
                readings += [
                    _Reading(cost + spot.cost, naming, rest, spot)
                    for spot in spots_on(naming.street, rest, self._gazetteer)
                    if _is_plausible(naming, rest, spot)
                ]
        return sorted(readings, key=lambda reading: reading.cost)

    def _name_doubt(self, reading: _Reading) -> str:
        """One slip is forgiven if the street then has that very number."""
        _, naming, rest, spot = reading
        if naming.slips > (ONE_SLIP if spot.is_exact else 0.4) or rest.beside:
            return f'The nearest name on the map is "{naming.street.name}".'
        confirmed = rest.towns or rest.postcode in self._gazetteer.postcodes
        if rest.after and self._gazetteer.towns and not confirmed:
            return f'"{rest.after[-1].typed.title()}" is not a town on this map.'
        return ""

    def _rival(self, readings: list[_Reading]) -> str:
        best = readings[0]
        for other in readings[1:]:
            if other.cost > best.cost + _RIVAL_MARGIN and not _is_open_namesake(best, other):
                continue
            apart = math.dist(other.spot.point, best.spot.point)
            # A rougher guess at the same street does not speak against a better one.
            rougher = (
                other.naming.street is best.naming.street
                and other.spot.doubt
                and not other.spot.is_exact
            )
            if apart > (10 if rougher else 1) * CLOSE_ENOUGH:
                return f"It could also be {self._label(other)}, {distance_text(apart)} away."
        return ""

    def _label(self, reading: _Reading) -> str:
        name, rest, spot = reading.naming.street.name, reading.rest, reading.spot
        if spot.house and rest.number is not None:
            name = f"{name} {HouseNumber(rest.number, rest.suffix)}"
        return self._in_town(name, spot.point)

    def _in_town(self, name: str, point: Points) -> str:
        return ", ".join(filter(None, (name, self._gazetteer.nearest_town(point))))


def _is_open_namesake(best: _Reading, other: _Reading) -> bool:
    """Whether the address leaves open which of two streets, such as North and South, it means."""
    if best.naming.fit is Fit.LITERAL or not are_namesakes(best.naming, other.naming):
        return False
    if other.rest.beside or other.cost > best.cost + _WORTH_PLACING:
        return False
    house, number = other.spot.house, other.rest.number or 0
    is_likely_there = house is not None and abs(house.number - number) <= _NEXT_DOOR
    number_settles_it = best.spot.is_exact and not is_likely_there
    return other.naming.fit is Fit.LITERAL or not number_settles_it


def _is_plausible(naming: Naming, rest: Remainder, spot: AddressSpot) -> bool:
    """No answer is better than a street that is only a little like the one that was asked for."""
    if rest.beside and naming.slips + len(rest.beside) > 2.5:
        return False
    if spot.is_astray and naming.slips >= 1:
        return False
    return spot.is_exact or naming.slips < FAR_FETCHED


_indexes: WeakKeyDictionary[Streets, AddressIndex] = WeakKeyDictionary()
_building = threading.Lock()


def index_of(road_map: RoadMap) -> AddressIndex:
    """The map's index, built once and kept for as long as the map is."""
    with _building:
        if road_map.streets not in _indexes:
            _indexes[road_map.streets] = AddressIndex(road_map)
        return _indexes[road_map.streets]
