import threading

import shiboken6
from PySide6.QtCore import QObject

from mdar_gui.model.errors import InputError
from mdar_gui.ui.common.workers import run_task, stop_tasks, tasks_running


def settle(qtbot):
    qtbot.waitUntil(lambda: not tasks_running())


def test_work_runs_off_the_qt_thread_and_reports_on_it(qtbot):
    seen, owner = [], QObject()
    run_task(
        owner,
        lambda monitor: threading.current_thread(),
        on_result=lambda worker: seen.extend([worker, threading.current_thread()]),
    )
    settle(qtbot)
    assert [thread is threading.main_thread() for thread in seen] == [False, True]


def test_our_own_errors_arrive_as_sentences(qtbot):
    def work(monitor):
        raise InputError("The file is empty.")

    seen, owner = [], QObject()
    run_task(owner, work, on_error=seen.append, on_finished=lambda: seen.append("finished"))
    settle(qtbot)
    assert seen == ["finished", "The file is empty."]


def test_other_errors_are_raised_on_the_qt_thread(qtbot):
    owner = QObject()
    with qtbot.captureExceptions() as raised:
        run_task(owner, lambda monitor: 1 / 0, on_error=print)
        settle(qtbot)
    assert [kind for kind, *_ in raised] == [ZeroDivisionError]


def test_a_flood_of_progress_reaches_the_window_as_its_last_report(qtbot):
    flooded = threading.Event()

    def work(monitor):
        for step in range(1000):
            monitor.report("Counting", step)
        flooded.set()

    seen, owner = [], QObject()
    run_task(owner, work, on_progress=lambda activity, done: seen.append(done))
    flooded.wait()
    settle(qtbot)
    assert seen == [999]


def test_cancelled_work_finishes_without_a_result(qtbot):
    seen, owner = [], QObject()
    run_task(
        owner,
        lambda monitor: monitor.sleep(60),
        on_result=seen.append,
        on_error=seen.append,
        on_finished=lambda: seen.append("finished"),
    ).cancel()
    settle(qtbot)
    assert seen == ["finished"]


def test_a_deleted_owner_hears_nothing(qtbot):
    seen, owner = [], QObject()
    run_task(owner, lambda monitor: 1, on_result=seen.append)
    shiboken6.delete(owner)
    settle(qtbot)
    assert seen == []


def test_stopping_all_tasks_leaves_no_thread(qtbot):
    before, owner = threading.active_count(), QObject()
    for _ in range(3):
        run_task(owner, lambda monitor: monitor.sleep(60))
    assert stop_tasks()
    assert threading.active_count() == before
    settle(qtbot)
