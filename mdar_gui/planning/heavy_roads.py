"""A heavy truck among vans: it has its own roads, so it reaches some stops elsewhere or never."""

from dataclasses import replace

from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import OFF_ROAD_METRES
from mdar_gui.model.problem import Problem, Truck
from mdar_gui.planning.places import DayPlaces
from mdar_gui.presentation.wording import count_text, distance_text
from mdar_gui.roads.network.router import Snap

_AT_THE_JUNCTION_METRES = 25


def with_heavy_roads(
    problem: Problem, snaps: list[Snap], day_places: DayPlaces, junctions: range
) -> Problem:
    """The problem with the trucks of the second profile kept from stops that they cannot reach.

    `snaps` are where such a truck stands for each place. This may add a warning.
    """
    barred = {
        place
        for place, snap in enumerate(snaps)
        if snap.cut_off
        or snap.metres_away > (_AT_THE_JUNCTION_METRES if place in junctions else OFF_ROAD_METRES)
    }
    heavy = [truck for truck in problem.trucks if truck.profile]
    bases = {place for truck in heavy for place in _ends(truck, snaps)}
    if not (barred := barred - bases):
        return problem
    if stops := barred.difference(junctions):
        day_places.warnings.append(
            f"Heavy trucks such as {heavy[0].name} cannot reach {count_text(len(stops), 'stop')}, "
            f"as at {problem.place_name(min(stops))}; only the other vehicles go there."
        )
    everywhere = frozenset(range(problem.place_count))
    trucks = (
        replace(t, places=(everywhere if t.places is None else t.places) - barred)
        if t.profile
        else t
        for t in problem.trucks
    )
    return replace(problem, trucks=tuple(trucks))


def _ends(truck: Truck, snaps: list[Snap]) -> list[int]:
    """Its start and its end, which are served from the gate of their ground."""
    ends = [place for place in (truck.start, truck.end) if place >= 0]
    for place in ends:
        if (away := snaps[place].metres_away) > OFF_ROAD_METRES:
            raise InputError(
                f"{truck.name} starts or ends {distance_text(away)} from the nearest road that a "
                "heavy truck may use; move it, or make it a van."
            )
    return ends
