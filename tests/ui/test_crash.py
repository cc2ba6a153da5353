import sys

from PySide6.QtCore import QCoreApplication

from mdar_gui.folders import data_folder
from mdar_gui.ui.common.workers import run_task
from mdar_gui.ui.crash import CrashReporter, log_path
from tests.ui.dispatcher import answer


def test_an_unexpected_error_shows_a_dialog_writes_a_log_and_keeps_the_work(user, monkeypatch):
    reporter = CrashReporter(user.window, user.window.autosaver.save_now)
    monkeypatch.setattr(sys, "excepthook", reporter.report)
    user.type_in_cell("A", "Size", "3")
    with user.answering(answer("Carry on", "ZeroDivisionError")):
        run_task(user.window, lambda _: 1 / 0)
    assert "1 / 0" in log_path().read_text(encoding="utf-8")
    assert user.parcel("A").size == (3,)
    user.wait_until(lambda: list(data_folder("autosave").glob("*/*.mdar")))


def test_an_error_that_keeps_coming_back_does_not_bar_the_window(user):
    reporter, error = CrashReporter(user.window, lambda: None), ValueError("in painting")
    with user.answering(answer("Carry on")):
        reporter.report(ValueError, error, None)
    reporter.report(ValueError, error, None)
    QCoreApplication.processEvents()
    assert not user.failures and log_path().read_text(encoding="utf-8").count("in painting") == 1
