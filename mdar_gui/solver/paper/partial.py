"""`Partial` (section 3.2): share one truck's tour among a fleet that could finish by B.

1. Where the depots' spanning tree has an edge longer than 3B, solve each side alone.
2. Build one truck's tour of all loads.
3. Cut it into at most one piece per truck,
4. and give up the loads that are aboard at a cut.
5. Find a contracting set S of pieces: one with at most |S|/2 trucks Γ(S) within 2B.
6. Match the other pieces to the other trucks, at most two to each.
7. Pass the loads of S to Γ(S), recursively.
8. The matched trucks drive their pieces twice: to the hand-overs, then from them.

Guarantee: if the trucks can serve the loads by B, then with `proven_loads_per_cut` one call takes
at most (16 + 16ρ)B and serves a share α^(lg min(q, 2m)) ≥ 1/4 of them, for α = 1 - 1/(1 + lg m).
O(log m) calls serve all: Theorem 3 with the tree's tour, Theorem 4 with the cover's. A load is
handed over at most once. Time: one tour and one flow for each of O(log q) levels of recursion.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.loads import Load, LoadTrip, Tour, ends_of
from mdar_gui.solver.paper.metric import Floats, Indices, Metric
from mdar_gui.solver.paper.schedule import ParcelEvent, Schedule
from mdar_gui.solver.paper.spanning_tree import ROOT, spanning_tree
from mdar_gui.solver.paper.tour_cutting import Timetable, timetable

TourOf: TypeAlias = Callable[[tuple[Load, ...], int], Tour]
Cut: TypeAlias = Callable[[Timetable, int], list[Tour]]


class GuessTooLow(Exception):
    """Some load is out of the trucks' reach, so they cannot finish by B."""


@dataclass(frozen=True)
class Partial:
    """`guess` is B. `tour_of` is step 2 and `cut` steps 3 and 4; both get the number of trucks."""

    problem: Problem
    metric: Metric
    guess: float
    tour_of: TourOf
    cut: Cut

    def serve_all(self, trucks: Sequence[int], loads: Sequence[Load]) -> Schedule:
        """Call `serve_some` on what is left until nothing is."""
        schedule: Schedule = []
        while loads:
            schedule += (latest := self.serve_some(trucks, loads))
            served = {event.parcel for event in latest}
            loads = [load for load in loads if load.parcels[0] not in served]
        return schedule

    def serve_some(self, trucks: Sequence[int], loads: Sequence[Load]) -> Schedule:
        """Steps 1 to 8."""
        if not loads:
            return []
        if not trucks:
            raise GuessTooLow
        if len(sides := self._far_apart(trucks)) > 1:
            return self._serve_apart(sides, loads)
        tour = self.tour_of(tuple(loads), len(trucks))
        if len(trucks) == 1:
            return _drive({trucks[0]: tour})
        pieces = self.cut(timetable(self.metric, tour, self.problem.handover.service), len(trucks))
        distances = np.array([self._distances(trucks, piece) for piece in pieces])
        near = distances <= 2 * self.guess
        contracting = contracting_set(near)
        busy = near[contracting].any(axis=0)

        surplus = [pieces[at] for at in np.flatnonzero(contracting)]
        passed_on = {event.load for piece in surplus for trip in piece for event in trip}
        fleet = np.array(trucks)
        recursion = self.serve_some(fleet[busy].tolist(), [x for x in loads if x in passed_on])

        others = np.ix_(~contracting, ~busy)
        delays = [self.problem.trucks[t].shift.opens - self.problem.day_start for t in trucks]
        matched = fleet[~busy][two_matching(near[others], (2 * distances + delays)[others])]
        work: dict[int, Tour] = defaultdict(list)
        for at, truck in zip(np.flatnonzero(~contracting), matched.tolist(), strict=True):
            work[truck] += [[e for e in trip if e.load not in passed_on] for trip in pieces[at]]
        return recursion + _drive(work)

    def _depots(self, trucks: Sequence[int]) -> list[int]:
        return [self.problem.trucks[truck].start for truck in trucks]

    def _far_apart(self, trucks: Sequence[int]) -> list[list[int]]:
        """Step 1, at every long edge at once."""
        table = self.metric.table(self._depots(trucks), self._depots(trucks))
        tree = spanning_tree(len(trucks), table.__getitem__, self.metric.deadline)
        side_of: dict[int, int] = {}
        sides = defaultdict(list)
        for at in tree.preorder():
            apart = tree.parent[at] == ROOT or tree.length[at] > 3 * self.guess
            side_of[at] = at if apart else side_of[tree.parent[at]]
            sides[side_of[at]].append(trucks[at])
        return [sorted(side) for side in sides.values()]

    def _serve_apart(self, sides: list[list[int]], loads: Sequence[Load]) -> Schedule:
        ends = ends_of(loads)
        away = np.array([self.metric.table(self._depots(s), ends).min(axis=0) for s in sides])
        farther_end = away.reshape(len(sides), -1, 2).max(axis=2)
        if farther_end.min(axis=0).max() > self.guess:
            raise GuessTooLow
        side_of = farther_end.argmin(axis=0)
        return [
            event
            for at, side in enumerate(sides)
            for event in self.serve_some(side, list(compress(loads, side_of == at)))
        ]

    def _distances(self, trucks: Sequence[int], piece: Tour) -> Floats:
        places = list({event.place for trip in piece for event in trip})
        return np.asarray(self.metric.table(self._depots(trucks), places).min(axis=1))


def contracting_set(near: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Step 5: S, for a table that says which piece (row) is near which truck (column).

    S is the largest set that maximises |S| - 2|Γ(S)|: the source's side of one minimum cut.
    Guarantee: |Γ(S)| ≤ |S|/2, and any other pieces T have more than |T|/2 trucks outside Γ(S),
    which is all that the proof asks of a maximal set. Time: one maximum flow.
    """
    pieces, trucks = near.shape
    source, sink = pieces + trucks, pieces + trucks + 1
    room = np.zeros((sink + 1, sink + 1), dtype=np.int32)
    room[source, :pieces] = 1
    room[:pieces, pieces:source] = 2 * near  # More than can flow, so never part of the cut.
    room[pieces:source, sink] = 2
    network = csr_array(room)
    residual = (network - maximum_flow(network, source, sink).flow) > 0
    reaches_sink = breadth_first_order(residual.T, sink, return_predecessors=False)
    return ~np.isin(np.arange(pieces), reaches_sink)


def two_matching(near: NDArray[np.bool_], costs: Floats) -> Indices:
    """Step 6: a near truck for each piece, at most two to a truck. Hall's condition must hold.

    Of all such matchings, this one gives the fewest trucks a second piece, and then costs least.
    """
    first = np.where(near, costs, np.inf)
    _, slots = linear_sum_assignment(np.hstack([first, first + costs.sum() + 1]))
    return np.asarray(slots % near.shape[1])


def _drive(work: dict[int, Tour]) -> Schedule:
    """Step 8. A trip is left for the second round only if it waits for another trip."""
    first_round: Schedule = []
    second_round: Schedule = []
    for truck, trips in work.items():
        set_down: set[Load] = set()
        for trip in trips:
            if all(event.load in set_down for event in trip if event.boards and event.is_handover):
                first_round += _events(truck, trip)
                set_down.update(event.load for event in trip)
            else:
                second_round += _events(truck, trip)
    return first_round + second_round


def _events(truck: int, trip: LoadTrip) -> Schedule:
    return [
        ParcelEvent(truck, p, boards, place) for load, boards, place in trip for p in load.parcels
    ]
