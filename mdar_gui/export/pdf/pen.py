"""Colours and paths as PDF's own operators. ReportLab's are too slow for a city's streets."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.backdrop import Points

INK = "#111111"
GREY = "#505050"
WHITE = "#FFFFFF"

_UNIT_CIRCLE = (
    "1 0 m 1 .552 .552 1 0 1 c -.552 1 -1 .552 -1 0 c "
    "-1 -.552 -.552 -1 0 -1 c .552 -1 1 -.552 1 0 c"
)
_STEPS_PER_POINT = 5  # Whole numbers are quicker to write and pack smaller.
_POINTS_AT_ONCE = 20_000  # Formatting holds the GIL.


def set_fill(canvas: Canvas, colour: str) -> None:
    canvas.addLiteral(f"{_shares(colour)} rg")


def set_stroke(canvas: Canvas, colour: str, width: float) -> None:
    canvas.addLiteral(f"{_shares(colour)} RG {width:.2f} w")


def draw_disc(canvas: Canvas, x: float, y: float, radius: float, colour: str) -> None:
    place = f"{radius:.2f} 0 0 {radius:.2f} {x:.2f} {y:.2f} cm"
    canvas.addLiteral(f"q {_shares(colour)} rg {place} {_UNIT_CIRCLE} f Q")


def draw_lines(
    canvas: Canvas,
    points: Points,
    line_of_point: NDArray[np.int64] | None = None,
    *,
    stroke: tuple[str, float] | None = None,
    fill: str | None = None,
) -> None:
    """Stroke the lines with a colour and a width, fill them, or both."""
    lines = np.zeros(len(points)) if line_of_point is None else line_of_point
    steps = (points * _STEPS_PER_POINT).round().astype(np.int64)
    begins = np.diff(lines, prepend=-1) != 0
    needed = begins | np.diff(steps, axis=0, prepend=0).any(axis=1)
    rows = np.column_stack([steps, np.where(begins, ord("m"), ord("l"))])[needed]
    if not len(rows):
        return
    canvas.addLiteral(f"q {1 / _STEPS_PER_POINT} 0 0 {1 / _STEPS_PER_POINT} 0 0 cm")
    if stroke:
        set_stroke(canvas, stroke[0], stroke[1] * _STEPS_PER_POINT)
    if fill:
        set_fill(canvas, fill)
    for first in range(0, len(rows), _POINTS_AT_ONCE):
        part = rows[first : first + _POINTS_AT_ONCE]
        canvas.addLiteral(("%d %d %c\n" * len(part)) % tuple(part.ravel().tolist()))
    canvas.addLiteral("b Q" if stroke and fill else "f Q" if fill else "S Q")


@cache
def _shares(colour: str) -> str:
    return " ".join(f"{share / 255:.3f}" for share in bytes.fromhex(colour[1:]))
