"""Which positions lie in a zone, or near it."""

from collections.abc import Sequence

import numpy as np

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Zone
from mdar_gui.roads import earth
from mdar_gui.roads.arrays import Flags, Floats

_ON_THE_LINE_M = 0.01  # A door on the border of two zones lies in both.
_PAIRS_AT_ONCE = 1_000_000


def in_zone(zone: Zone, positions: Sequence[Position], *, margin: float = 0) -> Flags:
    """For each position, whether it is inside the zone or at most `margin` metres from it."""
    points = np.array(positions, dtype=np.float64).reshape(-1, 2)
    inside, margin = np.zeros(len(points), dtype=np.bool_), max(margin, _ON_THE_LINE_M)
    for polygon in zone.polygons:
        rings = [_flat(np.array(ring), polygon[0][0]) for ring in polygon]
        starts = np.concatenate(rings)
        ends = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
        flat = _flat(points, polygon[0][0])
        in_box = (flat >= starts.min(axis=0) - margin) & (flat <= starts.max(axis=0) + margin)
        near = np.flatnonzero(in_box.all(axis=1))
        for some in np.array_split(near, 1 + len(near) * len(starts) // _PAIRS_AT_ONCE):
            inside[some] |= _within(flat[some], starts, ends, margin)
    return inside


def _flat(points: Floats, origin: Position) -> Floats:
    """Metres north and east of `origin`. Lines that are straight in GeoJSON stay straight."""
    north, east = (points - origin).T
    east = ((east + 180) % 360 - 180) * np.cos(np.radians(origin.lat))
    return np.asarray(np.radians(np.column_stack([north, east])) * earth.RADIUS_M)


def _within(points: Floats, starts: Floats, ends: Floats, margin: float) -> Flags:
    """A ray from a point inside crosses the outline and the holes an odd number of times."""
    north, east = (points[:, None, axis] - starts[:, axis] for axis in (0, 1))
    up, across = (ends - starts).T
    passes = (points[:, :1] < starts[:, 0]) != (points[:, :1] < ends[:, 0])
    crossings = (passes & ((north * across - east * up) * up > 0)).sum(axis=1)
    share = np.clip((north * up + east * across) / np.maximum(up**2 + across**2, 1e-12), 0, 1)
    away = np.hypot(north - share * up, east - share * across).min(axis=1)
    return np.asarray((crossings % 2 == 1) | (away <= margin))
