"""Uses the window as a person does: by what is written on it, with the mouse and the keys."""

import warnings
from contextlib import contextmanager

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QMenuBar, QWidget

from mdar_gui.ui.dialogs.waiting import Waiting
from tests.ui.map.gestures import LEFT, PLAIN, Key, click

PATIENCE_MS = 300_000  # The first plan of a fresh checkout waits for the compiler.
_CLOSING_MS = 20_000


def _bare(text):
    return text.replace("&&", "\0").replace("&", "").replace("\0", "&")


def press_button(scope, name):
    buttons = [b for b in scope.findChildren(QAbstractButton) if b.isVisible()]
    named = [b for b in buttons if name in (_bare(b.text()), b.accessibleName())]
    assert named, f"no {name!r} among {[b.text() for b in buttons]}"
    assert named[0].isEnabled(), f"{name!r} is disabled"
    QTest.mouseClick(named[0], LEFT, pos=QPoint(10, named[0].height() // 2))


def field(scope, name):
    parts = scope.findChildren(QWidget)
    return next(part for part in parts if part.accessibleName() == name and part.isVisible())


def type_into(widget, text):
    QTest.keySequence(widget, QKeySequence("Ctrl+A"))
    QTest.keyClick(widget, Key.Key_Backspace)
    QTest.keyClicks(widget, text)


def words(scope):
    """All that the visible labels say."""
    return "\n".join(label.text() for label in scope.findChildren(QLabel) if label.isVisible())


def answer(name, saying=""):
    """Press a button of a dialog that says this."""

    def reply(dialog):
        assert saying in words(dialog)
        press_button(dialog, name)

    return reply


def fill_in(values, then):
    def reply(dialog):
        for name, text in values.items():
            type_into(field(dialog, name), text)
        press_button(dialog, then)

    return reply


def name_file(path):
    def reply(dialog):
        line = dialog.findChild(QLineEdit, "fileNameEdit")
        line.setFocus()
        QApplication.clipboard().setText(str(path))
        for keys in "Ctrl+A", "Ctrl+V":
            QTest.keySequence(line, QKeySequence(keys))
        QTest.keyClick(line, Key.Key_Return)

    return reply


def choose(menu, *path):
    """Go through a menu that is open."""
    for name in path:
        named = [action for action in menu.actions() if _bare(action.text()) == name]
        assert named, f"no {name!r} among {[action.text() for action in menu.actions()]}"
        if isinstance(menu, QMenuBar):
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(named[0]).center())
        else:
            for _ in menu.actions():
                if menu.activeAction() is not named[0]:
                    QTest.keyClick(menu, Key.Key_Down)
            assert menu.activeAction() is named[0], f"{name!r} is disabled"
            QTest.keyClick(menu, Key.Key_Return)
        menu = named[0].menu()


class Dispatcher:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.session, self.map = window.context.session, window.context.map
        self.tabs, self.sidebar = window.day_page.tabs, window.day_page.sidebar
        self._replies, self._answered, self.failures = [], [], []
        self._watch = QTimer(window, interval=10)
        self._watch.timeout.connect(lambda: QTimer.singleShot(0, window, self._answer_dialog))
        self._watch.start()

    @property
    def day(self):
        return self.session.scenario

    @property
    def plan(self):
        return self.session.day.plan

    @property
    def notice(self):
        notices = self.window.context.notices
        return notices.message.text() if notices.isVisible() else ""

    def parcel(self, name):
        return next(order for order in self.day.orders if order.id == name)

    def truck(self, name):
        return next(truck for truck in self.day.vehicles if truck.name == name)

    def carriers(self, parcel):
        routes = self.plan.routes
        return {r.truck for r in routes if any(stop.parcel == parcel for stop in r.stops)}

    @contextmanager
    def answering(self, *replies):
        """Each reply is called with the next dialog that opens. Any other dialog is a failure."""
        self._replies, self._answered = list(replies), []
        yield
        self.wait_until(lambda: not self._replies or self.failures)
        if self.failures:
            raise self.failures.pop(0)
        self.activate()

    def activate(self):
        QApplication.processEvents()  # A menu that has just closed may still hold the keys.
        self.window.activateWindow()
        QApplication.processEvents()
        self.wait_until(lambda: self.window.isActiveWindow() or not self.window.isVisible())

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def wait_for_the_search(self):
        self.wait_until(lambda: not self.window.context.jobs.busy)

    def press(self, name):
        press_button(self.window, name)

    def keys(self, *sequences):
        for keys in sequences:
            self.activate()
            QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))
            QApplication.processEvents()

    def menu(self, title, *path):
        choose(self.window.menuBar(), title, *path)

    def right_click(self, widget, point, *path):
        QTest.mouseClick(widget, Qt.MouseButton.RightButton, pos=point)
        if not QApplication.activePopupWidget():
            reason = QContextMenuEvent.Reason.Mouse
            event = QContextMenuEvent(reason, point, widget.mapToGlobal(point))
            QApplication.sendEvent(widget, event)
        choose(QApplication.activePopupWidget(), *path)

    def drop(self, *paths):
        files, copy = QMimeData(), Qt.DropAction.CopyAction
        files.setUrls([QUrl.fromLocalFile(path) for path in paths])
        with warnings.catch_warnings(action="ignore"):  # Older Qt has only this constructor.
            arriving = QDragEnterEvent(QPoint(9, 9), copy, files, LEFT, PLAIN)
        QApplication.sendEvent(self.window, arriving)
        QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), copy, files, LEFT, PLAIN))

    def click_map(self, position, modifiers=PLAIN):
        click(self.map, self.map.to_screen(position), modifiers)

    def tab(self, title):
        bar = self.tabs.tabBar()
        at = next(at for at in range(bar.count()) if bar.tabText(at).startswith(title))
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(at).center())
        return self.tabs.currentWidget()

    def cell(self, row, title):
        """The index of a cell of the table in front."""
        model = self.tabs.current_table.model
        return model.index(model.names.index(row), [c.title for c in model.columns].index(title))

    def cell_point(self, row, title):
        view, index = self.tabs.current_table.view, self.cell(row, title)
        view.scrollTo(index)
        return view.viewport(), view.visualRect(index).center()

    def click_cell(self, row, title, modifiers=PLAIN):
        viewport, point = self.cell_point(row, title)
        self.tabs.current_table.view.setFocus()
        QTest.mouseClick(viewport, LEFT, modifiers, point)

    def columns(self):
        return [column.title for column in self.tabs.current_table.model.columns]

    def reveal(self, *titles):
        for title in titles:
            self.press("Columns")
            choose(QApplication.activePopupWidget(), title)

    def tick(self, row, title):
        view, index = self.tabs.current_table.view, self.cell(row, title)
        box = view.visualRect(index)
        QTest.mouseClick(view.viewport(), LEFT, pos=QPoint(box.left() + 12, box.center().y()))
        QApplication.processEvents()

    def type_in_cell(self, row, title, text):
        self.click_cell(row, title)
        self.type_here(text)

    def type_here(self, text):
        self.keys("Return")
        editor = self.window.focusWidget()
        if isinstance(editor, QLineEdit):
            type_into(editor, text)
            self.keys("Return")
        else:
            QTest.keyClicks(editor, text[0])
        QApplication.processEvents()
        QApplication.processEvents()

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, Waiting) or dialog in self._answered:
            return
        if not self.window.isVisible():
            return
        self._answered.append(dialog)
        try:
            assert self._replies, f"an unexpected dialog: {words(dialog)}"
            self._replies.pop(0)(dialog)
            self.qtbot.waitUntil(lambda: not dialog.isVisible(), timeout=_CLOSING_MS)
        except Exception as failure:
            self.failures.append(failure)
            dialog.done(0)
