"""Many polylines in flat arrays: finding, cutting and thinning them for one view."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QByteArray, QDataStream
from PySide6.QtGui import QPainterPath

from mdar_gui.ui.map.drawing.viewport import Point, Points, Viewport

Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

_PATH_ELEMENT = np.dtype([("joined", ">i4"), ("x", ">f8"), ("y", ">f8")])
_BLEED = 30  # Pixels beyond the view that a wide pen can still reach into it from.
_SLANT = 5  # Pixels before and after a change of lane.


class Strokes(NamedTuple):
    """Polylines in pixels. A point that is not `joined` to the one before starts a new line."""

    points: Points
    joined: Mask

    def path(self, first: int = 0, last: int | None = None) -> QPainterPath:
        """Qt's stream format is the only way to fill a path without a Python call per point."""
        points = self.points[first:last]
        elements = np.empty(len(points), _PATH_ELEMENT)
        elements["joined"] = self.joined[first:last]
        elements["joined"][:1] = 0
        elements["x"], elements["y"] = points.T
        data = QByteArray(struct.pack(">i", len(points)) + elements.tobytes() + bytes(8))
        path = QPainterPath()
        QDataStream(data) >> path
        return path

    def spaced(self, gap: float) -> Points:
        """A point after every `gap` along the lines, laid end to end."""
        steps = np.diff(self.points, axis=0)
        lengths = np.hypot(*steps.T) * self.joined[1:]
        ends = np.cumsum(lengths)
        goals = np.arange(0, ends[-1] if len(ends) else 0, gap)
        segment = np.searchsorted(ends, goals, side="right")
        short = (ends[segment] - goals) / lengths[segment]
        return np.asarray(self.points[segment + 1] - steps[segment] * short[:, None])

    def shifted(self, right: NDArray[np.float64]) -> "Strokes":
        """Moved sideways: `right` has a distance for the segment that leaves each point."""
        if len(self.points) < 2 or not right.any():
            return self
        at = self.points[:, 0] + 1j * self.points[:, 1]
        goes_on = np.roll(self.joined, -1)
        step = (np.roll(at, -1) - at) * goes_on
        leaving = step / np.maximum(np.abs(step), 1e-9)
        arriving = np.roll(leaving, 1)
        after = np.where(goes_on, right, np.roll(right, 1))
        before = np.where(self.joined, np.roll(after, 1), after)
        heading = arriving + leaving
        mitre = heading * (1 * self.joined + goes_on) / np.maximum(np.abs(heading) ** 2, 1)
        # Where the distance changes, the point becomes the two ends of a short slant.
        slant, run = before != after, np.minimum(np.abs(step) / 2, _SLANT)
        first = np.where(slant, arriving * (1j * before - np.roll(run, 1)), 1j * after * mitre)
        both = at[:, None] + np.column_stack((first, leaving * (1j * after + run)))
        used = np.column_stack((np.ones_like(slant), slant))
        points = np.column_stack((both.real[used], both.imag[used]))
        return Strokes(points, np.repeat(self.joined, 1 + slant))


@dataclass(frozen=True, eq=False)
class Lines:
    """Line `i` is the world points `points[offsets[i]:offsets[i + 1]]`."""

    points: Points
    offsets: NDArray[np.int64]

    @classmethod
    def of(cls, lines: Sequence[Points]) -> "Lines":
        offsets = np.cumsum([0, *map(len, lines)], dtype=np.int64)
        return cls(np.concatenate([np.empty((0, 2)), *lines]), offsets)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def line(self, index: int) -> Points:
        return self.points[self.offsets[index] : self.offsets[index + 1]]

    @cached_property
    def corners(self) -> tuple[Points, Points]:
        """The top left and bottom right of each line."""
        if not len(self.points):
            return np.zeros((len(self), 2)), np.zeros((len(self), 2))
        firsts = np.minimum(self.offsets[:-1], len(self.points) - 1)
        return np.minimum.reduceat(self.points, firsts), np.maximum.reduceat(self.points, firsts)

    @cached_property
    def travelled(self) -> NDArray[np.float64]:
        """The distance to each point along all lines, laid end to end."""
        steps = np.hypot(*np.diff(self.points, axis=0, prepend=self.points[:1]).T)
        firsts = self.offsets[:-1]
        steps[firsts[firsts < len(steps)]] = 0
        return np.cumsum(steps)

    @cached_property
    def lengths(self) -> NDArray[np.float64]:
        return self.travelled[self.offsets[1:] - 1] - self.travelled[self.offsets[:-1]]

    def along(self, lines: Indices, distances: NDArray[np.float64]) -> Points:
        """The point at each distance from the start of its line."""
        goal = self.travelled[self.offsets[lines]] + np.clip(distances, 0, self.lengths[lines])
        before = self.segment_at(lines, distances)
        after = np.minimum(before + 1, self.offsets[lines + 1] - 1)
        span = np.maximum(self.travelled[after] - self.travelled[before], 1e-18)
        share = ((goal - self.travelled[before]) / span)[:, None]
        return np.asarray(self.points[before] * (1 - share) + self.points[after] * share)

    def segment_at(self, lines: Indices, distances: NDArray[np.float64]) -> Indices:
        """The index of the last point before each distance from the start of its line."""
        first, last = self.offsets[lines], self.offsets[lines + 1] - 1
        after = np.searchsorted(self.travelled, self.travelled[first] + distances)
        return np.asarray(np.maximum(np.minimum(after, last) - 1, first))

    def within(self, extent: tuple[Point, Point]) -> Mask:
        """Which lines have a bounding box that touches `extent`."""
        return _touch(*self.corners, extent)

    def seen(self, viewport: Viewport) -> Mask:
        return self.within(viewport.extent(_BLEED))

    def rings(self, which: Mask, viewport: Viewport) -> Strokes:
        """The chosen lines whole, without the points that add less than a pixel."""
        index, joined = self.gather(np.flatnonzero(which))
        pixels = viewport.to_pixels(self.points[index])
        keep = _worth_drawing(pixels, joined)
        return Strokes(pixels[keep], joined[keep])

    def strokes(
        self, which: Mask, viewport: Viewport, right: NDArray[np.float64] | None = None
    ) -> Strokes:
        """Like `rings`, but only the segments that come near the view.

        `right` has, for each of `points`, the pixels by which to shift the segment that leaves it.
        """
        index, joined = self.gather(np.flatnonzero(which))
        points = self.points[index]
        starts, ends = points[:-1], points[1:]
        extent = viewport.extent(_BLEED)
        joined[1:] &= _touch(np.minimum(starts, ends), np.maximum(starts, ends), extent)
        used = joined | np.roll(joined, -1)
        pixels, joined = viewport.to_pixels(points[used]), joined[used]
        # Beside the street, a wiggle that is smaller than the shift would turn into a loop.
        keep = _worth_drawing(pixels, joined, 2 if right is None else 4)
        strokes = Strokes(pixels[keep], joined[keep])
        return strokes if right is None else strokes.shifted(right[index[used][keep]])

    def nearest(
        self,
        point: Point,
        reach: float,
        among: Mask | None = None,
        right: NDArray[np.float64] | None = None,
    ) -> int | None:
        """The line that passes closest to `point`, if one comes within `reach`.

        `right` shifts segments as in `strokes`, but by world units.
        """
        (x, y), wide = point, reach + (0 if right is None else right.max(initial=0))
        near = self.within(((x - wide, y - wide), (x + wide, y + wide)))
        lines = np.flatnonzero(near if among is None else near & among)
        index, joined = self.gather(lines)
        if not joined.any():
            return None
        points = self.points[index]
        starts, steps = points[:-1] - point, np.diff(points, axis=0)
        if right is not None:
            aside = right[index[:-1]] / np.maximum(np.hypot(*steps.T), 1e-18)
            starts += steps[:, ::-1] * (-1, 1) * aside[:, None]
        share = -(starts * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-30)
        gaps = np.hypot(*(starts + np.clip(share, 0, 1)[:, None] * steps).T)
        best = int(np.where(joined[1:], gaps, np.inf).argmin())
        return int(lines[(~joined[: best + 1]).sum() - 1]) if gaps[best] <= reach else None

    def gather(self, lines: Indices) -> tuple[Indices, Mask]:
        """The indices of these lines' points, and which are joined to the one before."""
        firsts = self.offsets[lines]
        owner, rank = ranks(self.offsets[lines + 1] - firsts)
        return firsts[owner] + rank, rank > 0


def ranks(counts: NDArray[np.int64]) -> tuple[Indices, Indices]:
    """For groups of these sizes: each member's group, and its place in the group."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def _touch(low: Points, high: Points, extent: tuple[Point, Point]) -> Mask:
    (left, top), (right, bottom) = extent
    across = (high[:, 0] >= left) & (low[:, 0] <= right)
    return across & (high[:, 1] >= top) & (low[:, 1] <= bottom)


def _worth_drawing(pixels: Points, joined: Mask, cell: float = 2) -> Mask:
    cells = np.floor(pixels / cell)
    keep = ~joined | ~np.roll(joined, -1)
    keep[1:] |= (cells[1:, 0] != cells[:-1, 0]) | (cells[1:, 1] != cells[:-1, 1])
    return keep
