"""Printed maps: of a route, of the part of it that one page lists, and of all routes."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.backdrop import Backdrop, Points, project
from mdar_gui.export.common.checklist import TruckDay
from mdar_gui.export.pdf import text
from mdar_gui.export.pdf.frame import MapFrame
from mdar_gui.export.pdf.pages import LEFT, WIDTH, PageRow
from mdar_gui.export.pdf.pen import GREY, INK, WHITE, draw_disc, draw_lines, set_fill, set_stroke
from mdar_gui.export.pdf.scenery import draw_names, draw_scenery, write_name
from mdar_gui.export.pdf.text import Style
from mdar_gui.presentation.visits import Visit, track
from mdar_gui.presentation.wording import (
    ATTRIBUTION,
    round_distance,
)

_CAPTION = Style(7, colour=GREY)
_LANDMARK = Style(8, bold=True)
_CAPTION_HEIGHT = 20.0
_ARROW = np.array([(4, 0), (-3, 2.9), (-1.5, 0), (-3, -2.9)]) @ [1, 1j]
_ARROW_SPACING = 48.0
_BADGE = 6.5
# Where a badge may stand relative to its stop, nearest first.
_OFFSETS = np.array(
    [(0.0, 0.0)]
    + [
        (reach * math.cos(turn), reach * math.sin(turn))
        for reach in (12, 19, 27, 36, 46)
        for turn in np.linspace(0, math.tau, reach // 2 + 2, endpoint=False) + reach
    ]
)

_EDGE = 0.5


def route_map(
    visits: Sequence[Visit],
    colour: str,
    backdrop: Backdrop,
    height: float,
    *,
    miles: bool,
    focus: Sequence[Visit] = (),
) -> PageRow:
    """The drive along these consecutive visits. With `focus`, the rest may run off the edge."""

    def draw(canvas: Canvas, frame: MapFrame) -> None:
        line = frame.on_page(project(track(visits)))
        draw_lines(canvas, line, stroke=(WHITE, 3.6))
        draw_lines(canvas, line, stroke=(colour, 2))
        _draw_arrows(canvas, line)
        _draw_stops(canvas, frame, visits, colour)
        frame.reserve_dots(_along(line, 1)[0])

    return _map(project(track(focus or visits)), draw, backdrop, height, miles)


def fleet_map(
    trucks: Sequence[TruckDay], backdrop: Backdrop, height: float, *, miles: bool
) -> PageRow:
    """Every route in its truck's colour, with the depots and the hand-over points named."""
    lines = [project(track(truck.visits)) for truck in trucks]
    visits = [visit for truck in trucks for visit in truck.visits]
    landmarks = {visit.place: visit for visit in visits if visit.is_base}
    landmarks |= {visit.place: visit for visit in visits if visit.is_handover}

    def draw(canvas: Canvas, frame: MapFrame) -> None:
        for truck, line in zip(trucks, lines, strict=True):
            draw_lines(canvas, frame.on_page(line), stroke=(truck.colour, 1))
        spots = frame.on_page(project([visit.position for visit in landmarks.values()]))
        frame.reserve(spots, 5)
        for (x, y), visit in zip(spots.tolist(), landmarks.values(), strict=True):
            draw_badge(canvas, x, y, 4.5, visit, INK, labelled=False)
        for spot, visit in zip(spots, landmarks.values(), strict=True):
            name = text.shorten(visit.name, _LANDMARK, 120)
            for side in (-11, 11):
                if write_name(canvas, frame, name, _LANDMARK, spot + np.array([0, side])):
                    break
        for line in lines:
            frame.reserve_dots(_along(frame.on_page(line), 1)[0])

    return _map(np.concatenate(lines), draw, backdrop, height, miles)


def _map(
    shown: Points,
    draw: Callable[[Canvas, MapFrame], None],
    backdrop: Backdrop,
    height: float,
    miles: bool,
) -> PageRow:
    def paint(canvas: Canvas, top: float) -> None:
        frame = MapFrame(shown, WIDTH, height - _CAPTION_HEIGHT)
        canvas.saveState()
        canvas.translate(LEFT, top - frame.size[1])
        _draw_caption(canvas, frame, miles)
        outline = canvas.beginPath()
        outline.rect(0, 0, *frame.size)
        canvas.saveState()
        canvas.clipPath(outline, stroke=False)
        canvas.setLineCap(1)
        canvas.setLineJoin(1)
        draw_scenery(canvas, frame, backdrop)
        draw(canvas, frame)
        draw_names(canvas, frame, backdrop)
        canvas.restoreState()
        set_stroke(canvas, GREY, 0.6)
        canvas.drawPath(outline)
        canvas.restoreState()

    return PageRow(height, paint)


def _draw_arrows(canvas: Canvas, line: Points) -> None:
    centres, headings = _along(line, _ARROW_SPACING)
    corners = ((centres @ [1, 1j])[:, None] + np.exp(1j * headings)[:, None] * _ARROW).ravel()
    points = np.column_stack([corners.real, corners.imag])
    draw_lines(canvas, points, np.arange(len(points)) // len(_ARROW), stroke=(WHITE, 0.4), fill=INK)


def _along(line: Points, spacing: float) -> tuple[Points, Points]:
    """Evenly spaced points on the line, and the angle of travel at each."""
    walked = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    marks = np.arange(spacing / 2, walked[-1], spacing)
    behind, ahead = (
        np.column_stack([np.interp(marks + shift, walked, axis) for axis in line.T])
        for shift in (-2, 2)
    )
    return (behind + ahead) / 2, np.arctan2(*(ahead - behind).T[::-1])


def _draw_stops(canvas: Canvas, frame: MapFrame, visits: Sequence[Visit], colour: str) -> None:
    """Crowded badges step aside on a thread; a stop with no room left around it stays a dot."""
    stops = frame.on_page(project([visit.position for visit in visits]))
    landmarks = [visit.is_handover or visit.is_home for visit in visits]
    crowded = [(abs(stops - stop).max(axis=1) < _BADGE + 2).sum() > 1 for stop in stops]
    frame.reserve(stops[crowded], 1.5)
    shown = np.flatnonzero(frame.holds(stops)).tolist()
    spots = {
        at: frame.claim_one_of(stops[at] + _OFFSETS, _BADGE)
        for at in sorted(shown, key=lambda at: (crowded[at], not landmarks[at]))
    }
    set_stroke(canvas, INK, 0.5)
    for at, spot in spots.items():
        if spot is None or (spot != stops[at]).any():
            draw_disc(canvas, stops[at, 0], stops[at, 1], 1.5, INK)
            canvas.line(*stops[at], *(stops[at] if spot is None else spot))
    for at, spot in spots.items():
        if spot is not None:
            draw_badge(canvas, spot[0], spot[1], _BADGE, visits[at], colour)


def _draw_caption(canvas: Canvas, frame: MapFrame, miles: bool) -> None:
    metres, words = round_distance(90 * frame.metres_per_point, miles)
    length = metres / frame.metres_per_point
    set_stroke(canvas, GREY, 0.6)
    canvas.lines([(0, -9, length, -9), (0, -9, 0, -5), (length, -9, length, -5)])
    text.draw(canvas, length + 4, -9.5, words, _CAPTION)
    text.draw(canvas, frame.size[0], -9.5, ATTRIBUTION, _CAPTION, align=1)


def draw_badge(
    canvas: Canvas,
    x: float,
    y: float,
    radius: float,
    visit: Visit,
    colour: str,
    *,
    labelled: bool = True,
) -> None:
    """A dark square for a hand-over, a dark disc for the start and the end, else a ring."""
    dark = visit.is_handover or visit.is_home
    if visit.is_handover:
        set_fill(canvas, INK)
        set_stroke(canvas, WHITE, _EDGE)
        canvas.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius / 5, fill=True)
    elif dark:
        draw_disc(canvas, x, y, radius + _EDGE, WHITE)
        draw_disc(canvas, x, y, radius, INK)
    else:
        draw_disc(canvas, x, y, radius + _EDGE, colour)
        draw_disc(canvas, x, y, radius * 0.9, WHITE)
    if labelled:
        size = radius * min(1.1, 2.7 / len(visit.label))
        style = Style(size, bold=True, colour=WHITE if dark else INK)
        text.draw(canvas, x, y - 0.36 * size, visit.label, style, align=0.5)
