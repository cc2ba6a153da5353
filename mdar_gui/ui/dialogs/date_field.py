"""A date that is typed, picked from a calendar, or left empty."""

import datetime

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtGui import QKeySequence, QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QLineEdit, QMenu, QToolButton, QWidgetAction

from mdar_gui.files.tables.values import parse_date
from mdar_gui.ui.common.style import current_theme, icon


class DateField(QLineEdit):
    def __init__(self, date: datetime.date | None) -> None:
        super().__init__(date.isoformat() if date else "")
        self.setPlaceholderText("none, or such as 2026-03-02")
        pick = self.addAction(icon("calendar-outline"), QLineEdit.ActionPosition.TrailingPosition)
        pick.setText("Pick from a calendar")
        pick.setShortcut(QKeySequence("Alt+Down"))
        pick.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        pick.triggered.connect(self._open_calendar)
        self.setClearButtonEnabled(True)

    def date(self) -> datetime.date | None:
        """Raises `InputError` if the text is no date."""
        return parse_date(text) if (text := self.text().strip()) else None

    def _open_calendar(self) -> None:
        menu, calendar = QMenu(self), _calendar()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        if (typed := QDate.fromString(self.text(), Qt.DateFormat.ISODate)).isValid():
            calendar.setSelectedDate(typed)

        def take(date: QDate) -> None:
            self.setText(date.toString(Qt.DateFormat.ISODate))
            menu.close()

        calendar.clicked.connect(take)
        calendar.activated.connect(take)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.setFocus()


def _calendar() -> QCalendarWidget:
    calendar, theme = QCalendarWidget(), current_theme()
    calendar.setAccessibleName("Calendar")
    calendar.setLocale(QLocale(QLocale.Language.English))
    calendar.setFirstDayOfWeek(QLocale.system().firstDayOfWeek())
    calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
    calendar.setStyleSheet(
        f"#qt_calendar_navigationbar {{ background: {theme.surface} }}"
        f"QToolButton {{ color: {theme.text} }} QToolButton::menu-indicator {{ image: none }}"
    )
    calendar.setMinimumSize(calendar.sizeHint() * 1.15)  # Its hint leaves out the style's padding.
    for name, arrow in ("prevmonth", "chevron-left"), ("nextmonth", "chevron-right"):
        if turn := calendar.findChild(QToolButton, f"qt_calendar_{name}"):
            turn.setIcon(icon(arrow))
    for day in Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday:  # Qt's red would read as a fault.
        calendar.setWeekdayTextFormat(day, QTextCharFormat())
    return calendar
