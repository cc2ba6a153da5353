import csv
import re
from collections import Counter
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QMenu, QWidget

from mdar_gui.files.scenario_file import Document
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.state.actions import MENUS, SPECS
from tests.ui.dispatcher import answer, fill_in, name_file, words
from tests.ui.map.gestures import drag, tooltip_at
from tests.ui.map.town import at, corner, town_day, town_scenario


def test_from_an_empty_day_to_exported_files_through_save_and_reopen(launch, town_file, tmp_path):
    user = launch()
    with user.answering(fill_in({"OpenStreetMap file": str(town_file)}, "Load the roads")):
        user.press("Open an OpenStreetMap file")
    assert "No parcels yet" in words(user.window)

    for name, where in ("West", corner(0, 3)), ("East", corner(8, 3)):
        user.press("Depot")
        with user.answering(fill_in({"Name": name, "Trucks": "1", "Capacity": "2"}, "Add depot")):
            user.click_map(where)
    user.press("Parcel")
    for end in (1, 1), (2, 5), (7, 1), (6, 5), (3, 0), (5, 6):
        user.click_map(corner(*end))
    user.press("Select")
    drag(user.map, user.map.to_screen(corner(2, 5)), user.map.to_screen(corner(2, 4)))
    user.click_map(corner(5, 6))
    user.keys("Del")
    assert [order.id for order in user.day.orders] == ["P1", "P2"]

    user.press("Plan")
    user.wait_for_the_search()
    assert user.carriers("P1") == {"Truck 1"} and user.carriers("P2") == {"Truck 2"}
    result = re.search(r"All trucks back by 08:\d\d\.\nNo plan can finish", words(user.sidebar))
    assert result
    with user.answering(name_file(tmp_path / "Monday")):
        user.press("Save")
    assert user.window.windowTitle().startswith("Monday.mdar")
    saved = user.day
    user.keys("Ctrl+Q")
    assert not user.window.isVisible()

    user = launch()
    user.press("Monday")
    assert user.day == saved and result[0] in words(user.sidebar)
    with user.answering(answer("Export", "2 parcels delivered")):
        user.press("Export for drivers…")
    folder = tmp_path / "Monday routes"
    assert {path.suffix for path in (folder / "trucks").iterdir()} >= {".csv", ".html", ".pdf"}
    assert (folder / "map.html").exists() and "Monday routes" in user.notice
    sheet = min((folder / "trucks").glob("*.csv")).read_text(encoding="utf-8-sig")
    (delivery,) = [row for row in csv.reader(sheet.splitlines()) if "delivery" in row]
    assert "P1" in delivery and ("Elm Road" in delivery or "Avenue 2" in delivery)


def test_the_sample_opens_ready_to_plan(newcomer):
    newcomer.keys("Space")
    assert "8 trucks at 4 depots" in words(newcomer.sidebar)
    assert "Press Plan" in words(newcomer.sidebar)
    assert newcomer.window.windowTitle().startswith("Sample day")


def test_the_map_the_table_and_the_timeline_share_one_selection(planner):
    table = planner.tab("Trucks")
    planner.click_map(at("A from"))
    assert planner.tabs.current_table.view.selected_names() == ["A"]
    assert planner.tabs.timeline.lanes.selection.parcels == {"A"}
    assert "Red takes it on at Hub" in words(planner.window.statusBar())
    planner.tab("Trucks")
    planner.click_cell("Red", "Truck")
    assert planner.map.scene.selection == Selection(trucks=frozenset({"Red"}))
    assert planner.sidebar.routes.currentItem().truck == "Red" and table.isVisible()


def test_playback_moves_the_map_and_ends_with_its_tab(planner):
    planner.press("Play the day")
    assert planner.map.scene.playing
    planner.tab("Parcels")
    assert not planner.map.scene.playing


def test_a_day_is_made_and_planned_with_the_keyboard_alone(user):
    user.keys("Ctrl+N", "P", "Left", "Return", "Right", "Right", "Return", "Escape", "F5")
    user.wait_for_the_search()
    assert len(user.day.orders) == 1 and user.carriers("P1")
    panels = [user.tabs, user.sidebar, user.map]
    for panel in panels:
        user.keys("F6")
        assert panel.isAncestorOf(QApplication.focusWidget())


def test_names_are_shown_as_typed_and_never_as_markup(newcomer, gridton):
    day = town_day(town_scenario(parcel="<b>x</b>", truck="<i>R&D</i>", depot="<img src=a>"))
    newcomer.session.open(Document(gridton, day.scenario, day), name="a[*]b")
    newcomer.tab("Parcels")
    viewport, point = newcomer.cell_point("<b>x</b>", "Parcel")
    newcomer.right_click(viewport, point, "Pin to", "<i>R&D</i>")
    assert newcomer.notice.startswith("Pinned <b>x</b> to <i>R&D</i>.")
    assert "<b>x</b>: <i>R&D</i> picks it up" in words(newcomer.window.statusBar())
    routes = newcomer.sidebar.routes
    first = routes.visualItemRect(routes.topLevelItem(0)).center().toPointF()
    assert tooltip_at(routes.viewport(), first).startswith("<i>R&D</i> drives")
    assert newcomer.window.windowHandle().title().startswith("a[*]b")
    labels = newcomer.window.findChildren(QLabel)
    ours = [label for label in labels if not label.inherits("QTipLabel")]
    assert {label.textFormat() for label in ours} == {Qt.TextFormat.PlainText}


def test_whatever_takes_the_keyboard_has_a_name_for_screen_readers(planner):
    nameless = []
    for at_tab in range(planner.tabs.count()):
        planner.tabs.setCurrentIndex(at_tab)
        for part in planner.window.findChildren(QWidget):
            takes_keys = part.focusPolicy() & Qt.FocusPolicy.TabFocus and not part.focusProxy()
            caption = part.text() if isinstance(part, QAbstractButton) else ""
            if part.isVisible() and takes_keys and not (part.accessibleName() or caption):
                nameless.append(part)
    assert nameless == []


def test_every_action_is_in_a_menu_with_keys_of_its_own(newcomer):
    actions = newcomer.window.context.actions
    menus = newcomer.window.menuBar().findChildren(QMenu)
    listed = {action for menu in menus for action in menu.actions()}
    assert [name for name in SPECS if actions[name] not in listed] == []
    keys = Counter(keys.toString() for name in SPECS for keys in actions[name].shortcuts())
    assert "" not in keys and max(keys.values()) == 1
    for titles in [MENUS, *([action.text() for action in menu.actions()] for menu in menus)]:
        letters = re.findall("&(.)", " ".join(titles).lower())
        assert len(letters) == len(set(letters)), titles


def test_the_window_never_outgrows_a_small_laptop(newcomer, gridton):
    window, day = newcomer.window, town_day()
    window.resize(1280, 640)
    window.begin(None, sample=False)
    window.context.session.open(Document(gridton, town_scenario(parcel="edited"), day))
    newcomer.sidebar.begin_search()
    for at_tab in range(newcomer.tabs.count()):
        newcomer.tabs.setCurrentIndex(at_tab)
        newcomer.qtbot.wait(1)
        assert window.size().toTuple() == (1280, 640)


def test_a_large_day_is_shown_and_painted_a_moment_after_it_opens(newcomer, gridton):
    scenario = town_scenario()
    orders = tuple(replace(scenario.orders[0], id=f"P{number}") for number in range(400))
    newcomer.session.open(Document(gridton, replace(scenario, orders=orders)))
    assert newcomer.window.welcome.isVisible()
    newcomer.wait_until(lambda: newcomer.map.settled and newcomer.window.updatesEnabled())
    assert newcomer.window.day_page.isVisible() and not newcomer.window.welcome.isVisible()
    assert newcomer.window.day_page.tabs.tabText(0) == "Parcels (400)"
