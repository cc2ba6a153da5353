"""The graph that routes are found in: its states are arcs, and its edges are legal turns."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.arrays import Flags, Floats, Ints, items_of
from mdar_gui.roads.network import restrictions
from mdar_gui.roads.network.arcs import Arcs, arcs_for
from mdar_gui.roads.network.segments import Segments, cut_into_segments
from mdar_gui.roads.network.spots import Spots
from mdar_gui.roads.network.turns import Turns, possible_turns
from mdar_gui.roads.paths.links import Links, links_of
from mdar_gui.roads.road_map import RoadMap


@dataclass(frozen=True, eq=False)
class TurnGraph:
    """The largest part of the roads in which a vehicle can get from anywhere to anywhere.

    A truck arrives at a stop in the same state of an arc as it leaves from, so a route through
    several stops is as legal as each leg. Streets that are closed to through traffic have two
    states: one for heading out from a stop, and one for heading in, which never leads out again.
    """

    segments: Segments
    arcs: Arcs
    turns: Links  # From each state to the next, in milliseconds between their starts.
    arc_of: Ints  # Per state.
    inbound: Ints  # Per arc: its state, or -1 if the arc is not part of the graph.
    outbound: Ints  # Per arc: the same state, unless it is closed to through traffic.
    restricted: Flags  # Per arc: whether some turn at its end is restricted.

    @property
    def usable(self) -> Flags:
        """(segments, 2): whether each direction is part of the graph."""
        return self.inbound.reshape(-1, 2) >= 0

    def departures(self, stops: Spots) -> Links:
        """For each stop, the states that a truck can enter next, and after how long."""
        stop, arc, driven_ms = self._arcs_at(stops)
        row, turn = items_of(self.turns.offsets, self.outbound[arc])
        ms = self.turns.ms[turn] - driven_ms[row]
        return links_of(
            len(stops.segment), stop[row], self.turns.state[turn], ms, self.turns.ms.dtype
        )

    def arrivals(self, stops: Spots) -> Links:
        """For each stop, the states that it lies on, and how long after their start."""
        stop, arc, driven_ms = self._arcs_at(stops)
        states = np.concatenate([self.inbound[arc], self.outbound[arc]])
        ms = np.tile(driven_ms, 2)
        return links_of(len(stops.segment), np.tile(stop, 2), states, ms, self.turns.ms.dtype)

    def ms_along(self, starts: Spots, ends: Spots) -> Floats:
        """The time from each start to its end without leaving the segment; infinite if it must."""
        arcs = 2 * starts.segment[:, None] + (0, 1)
        ms = self._driven_ms(arcs, ends.share[:, None]) - self._driven_ms(
            arcs, starts.share[:, None]
        )
        ahead = np.column_stack([starts.share <= ends.share, starts.share >= ends.share])
        possible = ahead & starts.directions & ends.directions & (self.inbound[arcs] >= 0)
        possible &= (starts.segment == ends.segment)[:, None]
        return np.asarray(np.where(possible, ms, np.inf).min(axis=1))

    def _arcs_at(self, stops: Spots) -> tuple[Ints, Ints, Ints]:
        stop, direction = np.nonzero(
            (self.inbound.reshape(-1, 2)[stops.segment] >= 0) & stops.directions
        )
        arc = 2 * stops.segment[stop] + direction
        return stop, arc, self._driven_ms(arc, stops.share[stop])

    def _driven_ms(self, arc: Ints, share: Floats) -> Ints:
        driven = np.where(arc & 1, 1 - share, share)
        return np.asarray(np.round(self.arcs.drive_ms[arc] * driven), dtype=np.int64)


def build_turn_graph(road_map: RoadMap, rules: RoadRules, monitor: Monitor) -> TurnGraph:
    """Raises `InputError` if the vehicle cannot get around on these roads at all."""
    segments = cut_into_segments(road_map)
    arcs = arcs_for(road_map, segments, rules)
    monitor.check()
    turns = possible_turns(road_map, segments, arcs, rules.profile)
    banned = restrictions.banned_paths(road_map, segments, turns, rules.profile)
    turns, arc_of = restrictions.without(banned, turns, len(arcs.open))
    monitor.check()

    metres = segments.metres[arc_of >> 1]
    connected = _largest_part(turns, metres)
    if not connected.any():
        raise InputError(
            f"No road of {road_map.name} lets this vehicle drive somewhere and back; "
            "check its measures and the closed streets."
        )
    turns = turns.where(connected[turns.before] & connected[turns.after])
    public = ~arcs.local[arc_of]
    through = _largest_part(turns.where(public[turns.before] & public[turns.after]), metres)

    states, side_states = np.flatnonzero(connected), np.flatnonzero(connected & ~through)
    inbound = np.full(len(arc_of) + 1, -1)  # The extra entry maps -1 to itself.
    inbound[states] = np.arange(len(states))
    outbound = inbound.copy()
    outbound[side_states] = len(states) + np.arange(len(side_states))
    heading_in = turns.where(~through[turns.after])
    heading_out = turns.where(~through[turns.before] | through[turns.after])
    links = links_of(
        len(states) + len(side_states),
        np.concatenate([inbound[heading_in.before], outbound[heading_out.before]]),
        np.concatenate([inbound[heading_in.after], outbound[heading_out.after]]),
        np.concatenate([heading_in.ms, heading_out.ms]),
    )

    stop_state = np.full(len(arcs.open), -1)
    arcs_present, first = np.unique(arc_of[states], return_index=True)
    stop_state[arcs_present] = states[first]
    restricted = np.zeros(len(arcs.open), dtype=np.bool_)
    restricted[[arc for path in banned for arc in path[:-1]]] = True
    arc_of = arc_of[np.concatenate([states, side_states])]
    return TurnGraph(
        segments, arcs, links, arc_of, inbound[stop_state], outbound[stop_state], restricted
    )


def _largest_part(turns: Turns, metres: Floats) -> Flags:
    """The states of the strongly connected part with the greatest length of road."""
    count = len(metres)
    matrix = csr_array((np.ones(len(turns.ms)), (turns.before, turns.after)), shape=(count, count))
    parts, part = connected_components(matrix, connection="strong")
    circular = np.zeros(parts, dtype=np.bool_)
    circular[part[turns.before[part[turns.before] == part[turns.after]]]] = True
    best = np.argmax(np.where(circular, np.bincount(part, weights=metres), -1))
    return np.asarray((part == best) & circular[best])
