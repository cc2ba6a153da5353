"""How a truck and a stop look in the list of routes."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPixmap
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidgetItem

from mdar_gui.presentation.visits import Visit
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import current_theme, icon
from mdar_gui.ui.common.theme import Theme
from mdar_gui.ui.common.widgets import Index

_Align = Qt.AlignmentFlag
_LEFT = _Align.AlignLeft | _Align.AlignVCenter
_LOOK = Qt.ItemDataRole.UserRole


class RowLook(NamedTuple):
    title: str
    detail: str
    time: str
    colour: str
    number: str = ""  # A stop's number. Trucks have none.
    handover: bool = False
    is_break: bool = False
    urgent: bool = False
    note: str = ""  # A truck's second line.


class RouteItem(QTreeWidgetItem):
    """A truck, or with `visit` one of its stops, or a break at or after that stop."""

    def __init__(
        self, truck: str, look: RowLook, visit: Visit | None = None, tip: str = ""
    ) -> None:
        words = filter(None, [f"{look.number} {look.title}", look.note, look.detail, look.time])
        super().__init__([", ".join(words).strip()])
        self.truck, self.look, self.visit = truck, look, visit
        self.setData(0, _LOOK, list(look))
        self.setToolTip(0, tooltip(tip))
        if visit is None:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    @property
    def parcels(self) -> tuple[str, ...]:
        """Those that dragging the row moves."""
        return self.visit.parcels if self.visit and not self.look.is_break else ()


class RouteRows(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        line = option.fontMetrics.height()
        if index.parent().isValid():
            return QSize(100, 2 * line + 6)
        return QSize(100, line + 13 + line * bool(RowLook(*index.data(_LOOK)).note))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look, theme = RowLook(*index.data(_LOOK)), current_theme()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selected = option.state & QStyle.StateFlag.State_Selected
        painter.fillRect(option.rect, QColor(theme.accent_soft if selected else theme.surface))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(
                QRect(option.rect.topLeft(), QSize(2, option.rect.height())), QColor(theme.accent)
            )
        area = option.rect.adjusted(8, 3, -12, -3)
        if index.parent().isValid():
            _paint_stop(painter, area, look, option.font)
        else:
            _paint_truck(painter, area, look, option)
        painter.restore()


def _paint_truck(
    painter: QPainter, area: QRect, look: RowLook, option: QStyleOptionViewItem
) -> None:
    theme = current_theme()
    if look.note:
        line = option.fontMetrics.height()
        below = QRect(area.left() + 42, area.bottom() - line - 2, area.width() - 42, line)
        _write(painter, below, look.note, option.font, theme.muted)
        area = area.adjusted(0, 0, 0, -line)
    middle = area.center().y()
    expanded = option.state & QStyle.StateFlag.State_Open
    arrow = _arrow(bool(expanded), painter.device().devicePixelRatioF(), theme)
    painter.drawPixmap(QRect(area.left(), middle - 8, 18, 18), arrow)
    _disc(painter, QRect(area.left() + 22, middle - 5, 12, 12), look.colour)
    bold = QFont(option.font)
    bold.setWeight(QFont.Weight.DemiBold)
    area = area.adjusted(42, 0, 0, 0)
    area.setRight(
        area.right() - _write(painter, area, look.time, bold, theme.text, right=True) - 10
    )
    area.setLeft(area.left() + _write(painter, area, look.title, bold, theme.text) + 8)
    _write(painter, area, look.detail, option.font, theme.muted, right=True)


@lru_cache(maxsize=8)
def _arrow(expanded: bool, ratio: float, theme: Theme) -> QPixmap:
    """Kept for each theme, since painting an icon costs as much as the rest of its row."""
    arrow = icon("chevron-down" if expanded else "chevron-right", "muted")
    return arrow.pixmap(QSize(18, 18), ratio)


def _paint_stop(painter: QPainter, area: QRect, look: RowLook, font: QFont) -> None:
    theme = current_theme()
    disc = QRect(area.left() + 17, area.center().y() - 10, 22, 22)
    painter.fillRect(disc.center().x(), area.top() - 3, 2, area.height() + 6, QColor(look.colour))
    _disc(painter, disc, theme.surface if look.is_break else look.colour)
    _disc(painter, disc.adjusted(2, 2, -2, -2), theme.surface)
    if look.is_break:
        icon("coffee", "good").paint(painter, disc.adjusted(2, 2, -2, -2))
    small = QFont(font)
    small.setPixelSize(10 if len(look.number) < 3 else 8)
    small.setBold(True)
    painter.setFont(small)
    painter.setPen(QColor(theme.text))
    painter.drawText(disc, _Align.AlignCenter, look.number)
    upper = area.adjusted(48, 0, 0, -area.height() // 2)
    lower = upper.translated(0, upper.height())
    upper.setRight(
        upper.right() - _write(painter, upper, look.time, font, theme.text, right=True) - 8
    )
    _write(painter, upper, look.title, font, theme.good if look.is_break else theme.text)
    if look.urgent:
        bold = QFont(font)
        bold.setWeight(QFont.Weight.DemiBold)
        lower.setLeft(lower.left() + _write(painter, lower, "Urgent", bold, theme.danger) + 6)
    if look.handover:
        icon("swap-horizontal", "accent").paint(
            painter, QRect(lower.left(), lower.center().y() - 7, 16, 16)
        )
        lower.setLeft(lower.left() + 19)
    _write(painter, lower, look.detail, font, theme.accent if look.handover else theme.muted)


def _disc(painter: QPainter, rect: QRect, colour: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawEllipse(rect)


def _write(
    painter: QPainter, area: QRect, text: str, font: QFont, colour: str, *, right: bool = False
) -> int:
    """Write as much of `text` as fits, and give its width."""
    metrics = QFontMetrics(font)
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, area.width())
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(area, _Align.AlignRight | _Align.AlignVCenter if right else _LEFT, text)
    return metrics.horizontalAdvance(text)
