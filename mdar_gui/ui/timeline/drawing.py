"""Paints the timeline: the axis, a bar and a load per truck, hand-over links and the bound."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QPolygonF

from mdar_gui.model.clock import clock_text
from mdar_gui.ui.common.axes import ticks, time_step
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.style import icon, pen, translucent
from mdar_gui.ui.common.theme import Theme
from mdar_gui.ui.map.drawing.lines import Strokes
from mdar_gui.ui.map.drawing.look import HANDOVER, fleet_colour, fleet_dashes, mix
from mdar_gui.ui.timeline.grid import AXIS_HEIGHT, TimelineGrid
from mdar_gui.ui.timeline.rows import Link, TimelineRows

NAME_INDENT = 32  # Pixels, for the sample of the truck's line on the map.
_FEW_LINKS = 24  # With more, they are drawn faintly.
_FEW_RIDES = 10
_SMALLEST_ICON = 11  # Pixels.
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


def driving_colour(colour: str, theme: Theme) -> QColor:
    return QColor(mix(theme.surface, colour, 0.42))


def waiting_brush(theme: Theme) -> QBrush:
    return QBrush(QColor(theme.muted), Qt.BrushStyle.BDiagPattern)


def break_colour(theme: Theme) -> QColor:
    return QColor(mix(theme.surface, theme.good, 0.16))


def off_shift_colour(theme: Theme) -> QColor:
    return translucent(theme.muted, 0.2)


def late_start_pen(theme: Theme) -> QPen:
    return pen(theme.muted, 1.5, (0.5, 2.5))


def load_colour(theme: Theme) -> QColor:
    return QColor(mix(theme.surface, theme.muted, 0.42))


def link_colour(theme: Theme) -> str:
    return HANDOVER if theme.dark else "#8a6d00"


@dataclass(frozen=True)
class Drawing:
    painter: QPainter
    rows: TimelineRows
    grid: TimelineGrid
    theme: Theme
    selection: Selection

    def paint(self) -> None:
        painter, grid = self.painter, self.grid
        painter.setClipRect(QRectF(0, AXIS_HEIGHT, grid.width, grid.height))
        for row in grid.visible_rows:
            self._name(row)
        self._axis()
        painter.setClipRect(grid.bars)
        chosen = self._chosen_trucks()
        for row in grid.visible_rows:
            self._shift(row)
            self._load(row)
            self._bar(row)
            self._breaks(row)
            if chosen and self.rows.trucks[row].name not in chosen:
                painter.fillRect(grid.row_rect(row), translucent(self.theme.surface, 0.62))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._bound()
        self._links()
        self._rides()
        for row in grid.visible_rows:
            self._finish(row)

    def _chosen_trucks(self) -> frozenset[str]:
        journeys = self.rows.shapes.day.journeys
        parcels = self.selection.parcels & journeys.keys()
        return self.selection.trucks | {ride.truck for p in parcels for ride in journeys[p]}

    def _name(self, row: int) -> None:
        painter, rect, name = self.painter, self.grid.row_rect(row), self.rows.trucks[row].name
        if name in self.selection.trucks:
            painter.fillRect(rect, QColor(self.theme.accent_soft))
        elif row % 2:
            painter.fillRect(rect, translucent(self.theme.raised, 0.6))
        line = pen(fleet_colour(row, self.theme), 3, fleet_dashes(row))
        line.setCapStyle(Qt.PenCapStyle.FlatCap)
        painter.setPen(line)
        painter.drawLine(QPointF(6, rect.center().y()), QPointF(27, rect.center().y()))
        room = self.grid.left - NAME_INDENT
        text = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, room)
        painter.setPen(QColor(self.theme.muted if self.rows.trucks[row].off else self.theme.text))
        box = QRectF(NAME_INDENT, rect.top(), room, rect.height())
        painter.drawText(box, _MIDDLE | Qt.TextFlag.TextSingleLine, text)

    def _axis(self) -> None:
        painter, grid, border = self.painter, self.grid, QColor(self.theme.border)
        painter.setClipping(False)
        painter.fillRect(QRectF(0, AXIS_HEIGHT - 1, grid.width, 1), border)
        painter.setPen(QColor(self.theme.muted))
        first, last = max(grid.time(grid.left), 0), grid.time(grid.width)
        room = painter.fontMetrics().horizontalAdvance(clock_text(int(last))) + 36
        for time in ticks(first, last, time_step(max(room / grid.pixels_per_second, 60))):
            x = round(grid.x(time))
            painter.fillRect(QRectF(x, AXIS_HEIGHT - 4, 1, grid.height), border)
            if x + room / 2 - 18 < grid.width:
                box = QRectF(x - room / 2, 0, room, AXIS_HEIGHT - 3)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, clock_text(int(time)))

    def _shift(self, row: int) -> None:
        """Shade the hours outside it, and dot those from its start until the truck's."""
        painter, grid, rect = self.painter, self.grid, self.grid.row_rect(row)
        opens, closes = self.rows.shift(row)
        before, after = QRectF(rect), QRectF(rect)
        before.setRight(grid.x(opens) if opens > self.rows.span[0] else 0)
        after.setLeft(min(grid.x(closes), grid.width))
        for shaded in [rect] if self.rows.trucks[row].off else [before, after]:
            painter.fillRect(shaded.intersected(rect), off_shift_colour(self.theme))
        if (start := self.rows.late_start(row)) is None:
            return
        gap, words = grid.block(row, opens, start), clock_text(start)
        needed = painter.fontMetrics().horizontalAdvance(words) + 9
        if gap.width() > needed:
            painter.setPen(QColor(self.theme.muted))
            box = QRectF(gap.right() - needed, gap.center().y() - 20, needed, 40)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)
            gap.setRight(box.left())
        painter.setPen(late_start_pen(self.theme))
        y = gap.center().y()
        painter.drawLine(QPointF(max(gap.left(), 0), y), QPointF(min(gap.right(), grid.width), y))

    def _breaks(self, row: int) -> None:
        """Hollow, so that no truck's colour can be taken for one."""
        for rect in self.grid.blocks(row, self.rows.tracks[row].resting, 3):
            self.painter.setPen(pen(self.theme.good))
            self.painter.setBrush(break_colour(self.theme))
            self.painter.drawRect(rect.adjusted(0, 0, -1, -1))
            if _SMALLEST_ICON <= rect.height() < rect.width() - 2:
                icon("coffee", "good").paint(self.painter, rect.toRect())

    def _load(self, row: int) -> None:
        empty, full = self.grid.load_band(row)
        times, fullness = self.rows.tracks[row].load.T
        x = np.repeat(self.grid.x(0) + times * self.grid.pixels_per_second, 2)
        y = empty + (full - empty) * np.roll(np.repeat(fullness, 2), 1)  # It ends empty.
        outline = Strokes(np.column_stack((x, y)), np.ones(len(x), np.bool_))
        self.painter.fillPath(outline.path(), load_colour(self.theme))

    def _bar(self, row: int) -> None:
        track, colour = self.rows.tracks[row], fleet_colour(row, self.theme)
        blocks = partial(self.grid.blocks, row)
        handing = blocks(track.handing, 3)
        self.painter.setPen(Qt.PenStyle.NoPen)
        for brush, rects in (
            (driving_colour(colour, self.theme), blocks(track.driving, inset=2)),
            (waiting_brush(self.theme), blocks(track.waiting)),
            (QColor(colour), blocks(track.serving, 2)),
            (QColor(link_colour(self.theme)), [r.adjusted(-1, -1, 1, 1) for r in handing]),
            (QColor(HANDOVER), handing),
        ):
            self.painter.setBrush(brush)
            self.painter.drawRects(rects)

    def _finish(self, row: int) -> None:
        visits, rect = self.rows.visits(row), self.grid.row_rect(row)
        home = visits[-1].depart if visits else self.grid.start
        last = bool(visits) and home // 60 == self.rows.span[1] // 60
        font = self.painter.font()
        font.setBold(last)
        self.painter.setFont(font)
        self.painter.setPen(QColor(self.theme.text if last else self.theme.muted))
        rect.setLeft(self.grid.x(home) + 5)
        idle = self.rows.idle_text(row).removeprefix("is ").capitalize()
        self.painter.drawText(rect, _MIDDLE, clock_text(home) if visits else idle)

    def _bound(self) -> None:
        if self.rows.bound is not None:
            x = self.grid.x(self.rows.bound)
            self.painter.setPen(pen(self.theme.good, 1.6, (3, 2)))
            self.painter.drawLine(QPointF(x, AXIS_HEIGHT), QPointF(x, self.grid.height))

    def _links(self) -> None:
        """Among very many links, those that leave the view would only be a curtain over it."""
        links, shown = self.rows.links, self.grid.visible_rows
        if self.selection.trucks or self.selection.parcels:
            links = [link for link in links if self._is_chosen(link)]
        ends_needed = 1 if len(links) <= 2 * _FEW_LINKS else 2
        links = [
            link for link in links if (link.giver in shown) + (link.taker in shown) >= ends_needed
        ]
        few = len(links) <= _FEW_LINKS
        colour = translucent(link_colour(self.theme), 0.85 if few else 0.3)
        self.painter.setPen(pen(colour))
        for link in links:
            self._link(link, colour, arrow=few)

    def _is_chosen(self, link: Link) -> bool:
        names = self.rows.trucks[link.giver].name, self.rows.trucks[link.taker].name
        selection = self.selection
        return bool(selection.trucks.intersection(names) or selection.parcels & link.parcels)

    def _link(self, link: Link, colour: QColor, *, arrow: bool) -> None:
        down = link.taker > link.giver
        way = 1 if down else -1
        (giving, height), (taking, _) = map(self.grid.bar_band, (link.giver, link.taker))
        start = QPointF(self.grid.x(link.left), giving + height * down)
        end = QPointF(self.grid.x(link.taken), taking + height * (link.taker < link.giver))
        arriving = -1 if link.taker < link.giver else 1
        bend = max(abs(end.y() - start.y()) / 2, 8)
        curve = QPainterPath(start)
        curve.cubicTo(start + QPointF(0, way * bend), end - QPointF(0, arriving * bend), end)
        self.painter.strokePath(curve, self.painter.pen())
        if arrow:
            self.painter.setBrush(colour)
            wings = [end + QPointF(side, -4 * arriving) for side in (-2.5, 2.5)]
            self.painter.drawPolygon(QPolygonF([end, *wings]))

    def _rides(self) -> None:
        """Frame each stretch on which a chosen parcel is aboard."""
        shapes = self.rows.shapes
        rides = [ride for p in self.selection.parcels for ride in shapes.day.journeys.get(p, ())]
        self.painter.setPen(pen(self.theme.text, 1.5))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        for truck, on, off in rides:
            row = shapes.fleet[truck]
            if row in self.grid.visible_rows:
                stretches = [(on.start, off.depart)]
                if len(rides) > _FEW_RIDES:  # Frames would merge: mark just the stops.
                    stretches = [(end.start, end.depart) for end in (on, off)]
                for begin, end in stretches:
                    frame = self.grid.block(row, begin, end, 3).adjusted(-1, -1, 1, 1)
                    self.painter.drawRoundedRect(frame, 2, 2)
