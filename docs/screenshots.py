"""Makes the pictures in docs/images from the samples. Takes about four minutes, and no display.

python docs/screenshots.py
"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from mdar_gui.export.formats import ALL
from mdar_gui.model.plan import Action
from mdar_gui.model.scenario import Rates
from mdar_gui.ui.commands.exporting import ExportDialog
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.workers import stop_tasks
from mdar_gui.ui.dialogs.rules import RulesDialog
from mdar_gui.ui.importing.dialog import ImportDialog
from mdar_gui.ui.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"
ORDERS = """Order,Address,Delivery address,Date,Delivery window,Weight (kg)
1041,Argos,Las Brisas,2026-03-16,9-12,2
1042,El Ciprés,Miraflores,2026-03-16,14:00-17:00,4.5
1043,Argos,Miraflores,2026-03-16,EOD,1
1044,El Ciprés,Las Brisas,2026-03-17,9-12,12
"""


def wait_until(condition: Callable[[], bool]) -> None:
    loop = QEventLoop()
    while True:
        QTimer.singleShot(200, loop.quit)
        loop.exec()
        if condition():
            return


def take_pictures(window: MainWindow) -> None:
    context, tabs = window.context, window.day_page.tabs
    session, view = context.session, context.map

    def run(action: str) -> None:
        context.actions[action].trigger()
        wait_until(lambda: not context.jobs.busy)

    def save(name: str, widget: QWidget = window) -> None:
        wait_until(lambda: view.settled or not view.isVisible())
        widget.grab().save(str(IMAGES / f"{name}.png"), quality=0)

    context.preferences.theme = "light"
    window.resize(900, 600)
    window.show()
    save("welcome")
    window.resize(1440, 960)
    run("sample")
    run("plan")
    save("window")

    day = session.day
    stops = [(route.truck, stop) for route in day.plan.routes for stop in route.stops]
    truck, handed = next((pair for pair in stops if pair[1].action is Action.UNLOAD), stops[1])
    window.resize(1366, 768)
    tabs.open_tab(tabs.parcels)
    session.select(Selection(parcels=frozenset([handed.parcel])))
    view.fit_selection()
    save("parcel")

    context.preferences.theme = "dark"
    tabs.open_tab(tabs.timeline_tab)
    session.select(Selection(trucks=frozenset([truck])))
    view.fit_selection()
    save("truck")

    context.preferences.theme = "light"
    session.select(Selection())
    formats = [kind for kind in ALL if kind not in context.preferences.skipped_formats]
    save("export", ExportDialog(window, day, Path("Monday routes"), formats))
    with tempfile.TemporaryDirectory() as folder:
        (orders := Path(folder) / "orders.csv").write_text(ORDERS, encoding="utf-8")
        importing = ImportDialog(window, session.scenario, session.road_map)
        importing.resize(1280, 680)
        importing.show()
        importing.open_source(orders)
        wait_until(lambda: importing.preview is not None and importing.page.map.settled)
        save("import", importing)
        importing.reject()
    window.resize(1366, 860)
    run("compare")
    save("compare", tabs)
    rates = Rates(per_day=20, per_km=0.25, per_duty_hour=9)
    session.edit("Costs", session.scenario.with_settings(rates=rates, currency="US$"))
    run("plan_again")
    run("early_or_cheap")
    save("early-or-cheap", tabs)

    session.open(None)
    window.resize(1440, 960)
    run("working_day")
    run("plan")
    tabs.open_tab(tabs.trucks)
    save("working-day")
    save("rules", RulesDialog(window, session.scenario))


def main() -> None:
    with tempfile.TemporaryDirectory() as settings:
        os.environ.update(MDAR_DATA_DIR=settings, QT_QPA_PLATFORM="offscreen")
        application = QApplication(sys.argv)
        window = MainWindow()
        take_pictures(window)
        window.context.session.open(None)
        window.close()
        stop_tasks()
        application.quit()


if __name__ == "__main__":
    main()
