"""Trucks that drive the same street the same way get a lane each, as on a metro map."""

import numpy as np

from mdar_gui.ui.map.drawing.lines import Indices, Lines, Mask

MOST_LANES = 4  # A wider bundle would cover the next street; further trucks share these.
_GRID = 2.0**31  # Cells across the world, each about a centimetre.
_HEADINGS = 61


def lanes(legs: Lines, trucks: Indices, which: Mask) -> Indices:
    """For each point of `legs`, the lane of the segment that leaves it, counted from the middle.

    Only the legs in `which` take up a lane.
    """
    lane = np.zeros(len(legs.points), np.intp)
    points, joined = legs.gather(np.flatnonzero(which))
    starts = points[:-1][joined[1:]]
    first, second = legs.points[starts], legs.points[starts + 1]
    across, down = (second - first).T
    heading = np.round(np.arctan2(down, across) / np.pi * _HEADINGS).astype(np.int64)
    truck = trucks[np.searchsorted(legs.offsets, starts, side="right") - 1]
    # A stop cuts a segment short, but leaves one of its ends as the other trucks have it.
    for end in (first, second):
        x, y = (end * _GRID).astype(np.int64).T
        stretch = ((x << 31) + y) * (2 * _HEADINGS + 1) + heading  # It wraps round, as hashes do.
        lane[starts] = np.maximum(lane[starts], _rank_within(stretch, truck))
    return lane % MOST_LANES


def _rank_within(groups: Indices, members: Indices) -> Indices:
    """How many different, smaller members each one's group has."""
    order = np.lexsort((members, groups))
    new_group = np.diff(groups[order], prepend=groups[order[:1]]) != 0
    count = np.cumsum(new_group | (np.diff(members[order], prepend=members[order[:1]]) != 0))
    rank = np.empty_like(order)
    rank[order] = count - np.maximum.accumulate(np.where(new_group, count, 0))
    return rank
