"""The compiled searches of a hierarchy whose states are numbered by rank."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined, kernel
from mdar_gui.roads.arrays import Flags, Floats
from mdar_gui.roads.paths.links import NEVER, Links
from mdar_gui.roads.paths.search import (
    IN,
    LOW_HALF,
    MS,
    OTHER,
    OUT,
    VIA,
    EdgeLists,
    Search,
    forget,
    pop,
    reach,
)


@kernel
def spread(lists: EdgeLists, side: int, marked: Flags) -> None:
    """Mark every state above a marked one."""
    for state in range(len(marked)):
        if marked[state]:
            for edge in range(lists.start[2 * state + side], lists.end[2 * state + side]):
                marked[lists.edges[edge, OTHER]] = True


@kernel
def sweep(
    lists: EdgeLists,
    weights: NDArray[Any],
    up: int,
    starts: Links,
    ends: Links,
    wanted: Flags,
    touched: Flags,
    ms: NDArray[Any],
    block: NDArray[Any],
) -> None:
    """Fill `block[end, start]` by one pass up the ranks and one down, with a lane for each start.

    This is RPHAST (Delling, Goldberg and Werneck, 2011): the way down visits only `wanted` states.
    `weights` are the edges' times, whole or with their lengths; `ms` and `block` have their type.
    """
    for lane in range(len(starts.offsets) - 1):
        for link in range(starts.offsets[lane], starts.offsets[lane + 1]):
            _touch(ms, touched, starts.state[link])
            ms[starts.state[link], lane] = starts.ms[link]
    for state in range(len(touched)):
        if touched[state]:
            for edge in range(lists.start[2 * state + up], lists.end[2 * state + up]):
                _touch(ms, touched, lists.edges[edge, OTHER])
                _relax(ms[lists.edges[edge, OTHER]], ms[state], weights[edge])
    for state in range(len(touched) - 1, -1, -1):
        if wanted[state]:
            _touch(ms, touched, np.int32(state))
            for edge in range(lists.start[2 * state + 1 - up], lists.end[2 * state + 1 - up]):
                _relax(ms[state], ms[lists.edges[edge, OTHER]], weights[edge])
    for end in range(len(block)):
        for lane in range(block.shape[1]):
            block[end, lane] = NEVER
        for link in range(ends.offsets[end], ends.offsets[end + 1]):
            _relax(block[end], ms[ends.state[link]], ends.ms[link])


@inlined
def _touch(ms: NDArray[Any], touched: Flags, state: int | np.int32) -> None:
    if not touched[state]:
        touched[state] = True
        for lane in range(ms.shape[1]):
            ms[state, lane] = NEVER


@inlined
def _relax(best: NDArray[Any], before: NDArray[Any], ms: float) -> None:
    for lane in range(len(best)):
        best[lane] = min(best[lane], best.dtype.type(before[lane] + ms))


@kernel
def measure(lists: EdgeLists, own: Floats, lengths: Floats) -> None:
    """Fill each edge's length, from the `own` length of every state that it leaves."""
    for state in range(len(own)):  # Upwards, since a shortcut's halves are kept further down.
        for side in range(2):
            for edge in range(lists.start[2 * state + side], lists.end[2 * state + side]):
                other, via = int(lists.edges[edge, OTHER]), lists.edges[edge, VIA]
                tail, head = (state, other) if side == OUT else (other, state)
                if via < 0:
                    lengths[edge] = own[tail]
                else:
                    first, second = _edge(lists, tail, via), _edge(lists, via, head)
                    lengths[edge] = lengths[first] + lengths[second]


@kernel
def climb(lists: EdgeLists, side: int, stops: Links, row: int, search: Search) -> None:
    """Dijkstra from one stop to all states above it."""
    forget(search)
    for link in range(stops.offsets[row], stops.offsets[row + 1]):
        reach(search, stops.state[link], stops.ms[link], -1)
    while search.heap[0]:
        key = pop(search.heap)
        ms, state = key >> 32, key & LOW_HALF
        if ms == search.ms[state]:
            for edge in range(lists.start[2 * state + side], lists.end[2 * state + side]):
                reach(search, lists.edges[edge, OTHER], ms + lists.edges[edge, MS], state)


@kernel
def join(
    lists: EdgeLists,
    outward: Search,
    inward: Search,
    waiting: NDArray[np.int32],
    path: NDArray[np.int32],
) -> tuple[int, int]:
    """Write the quickest path of two climbs, without shortcuts; return its time and size."""
    best, top = NEVER, -1
    for at in range(1, outward.seen[0] + 1):
        state = outward.seen[at]
        if outward.ms[state] + inward.ms[state] < best:
            best, top = outward.ms[state] + inward.ms[state], state
    if top < 0:
        return best, 0
    count, state = 0, top
    while state >= 0:
        waiting[count], state = state, outward.before[state]
        count += 1
    path[0], size, count = waiting[count - 1], 1, count - 1
    while count or inward.before[top] >= 0:
        if not count:
            waiting[0] = top = inward.before[top]
            count = 1
        via = lists.edges[_edge(lists, path[size - 1], waiting[count - 1]), VIA]
        if via < 0:
            path[size] = waiting[count - 1]
            size, count = size + 1, count - 1
        else:
            waiting[count] = via
            count += 1
    return best, size


@inlined
def _edge(lists: EdgeLists, tail: int, head: int) -> int:
    """An edge is kept with its lower end."""
    edge: int = lists.start[2 * tail + OUT if tail < head else 2 * head + IN]
    while lists.edges[edge, OTHER] != max(tail, head):
        edge += 1
    return edge
