from datetime import date

import pytest

from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.ui.importing import file_choice
from tests.ui.dispatcher import press_button
from tests.ui.importing.hands import choose, choose_role, click, pick_role
from tests.ui.importing.sight import DAY, ids, questions, roles, sentences

UNSURE = "id,Address,Delivery address\na,Hauptstr. 4,Hauptstr. 8"
ITEMS = "Order,Address,Item,Weight\n1,Hauptstr. 4,Tea,2\n1,Hauptstr. 4,Mug,2"
TWO_DAYS = (
    "id,address,delivery date\n"
    "a,Hauptstr. 4,2026-03-02\nb,Hauptstr. 8,2026-03-02\nc,Hauptstr. 8,2026-03-03"
)


def test_an_unsure_guess_holds_up_the_import_until_it_is_confirmed(opened, settled):
    dialog = opened(UNSURE)
    menu, before = dialog.page.grid.menus[1], sentences(dialog)
    assert questions(dialog) == menu.accessibleDescription() != ""
    assert dialog.status.text() == "Answer 1 question first."
    assert not dialog.finish.isEnabled() and not dialog.save_columns.isEnabled()
    press_button(dialog, "That is right")
    assert settled(dialog).finish.isEnabled() and sentences(dialog) == before
    assert questions(dialog) == menu.accessibleDescription() == dialog.status.text() == ""


@pytest.mark.parametrize("role", ["Note for the driver", "Pickup address"])
def test_a_question_leads_to_its_columns_menu_where_any_role_answers_it(opened, settled, role):
    dialog = opened(UNSURE)
    press_button(dialog, "Change…")
    pick_role(role)
    assert settled(dialog).finish.isEnabled() and roles(dialog)[1] == role


@pytest.mark.parametrize(
    "table",
    [
        UNSURE,
        ITEMS,
    ],
    ids=["about a heading", "about the rows"],
)
def test_a_confirmed_guess_is_not_asked_about_tomorrow(opened, settled, table):
    dialog = opened(table)
    press_button(dialog, "That is right")
    click(settled(dialog).finish)
    assert opened(table.replace("4", "6")).finish.isEnabled()


def test_a_figure_that_items_repeat_can_be_counted_once_from_now_on(opened, settled):
    dialog = opened(ITEMS)
    assert "added up" in questions(dialog)
    choose_role(dialog.page.grid.menus[3], "Weight per order")
    click(settled(dialog).finish)
    again = opened(ITEMS)
    assert again.finish.isEnabled() and again.preview.day.orders[0].size[-1] == 2


def test_the_likeliest_of_several_dates_must_be_confirmed(opened, settled):
    dialog = opened(TWO_DAYS)
    assert "Monday 2 March 2026" in sentences(dialog) and not dialog.finish.isEnabled()
    press_button(dialog, "That is right")
    assert ids(settled(dialog)) == ["a", "b"] and dialog.finish.isEnabled()


def test_choosing_a_date_answers_the_question_and_takes_its_rows(opened, settled):
    dialog = opened(TWO_DAYS)
    choose(dialog.page.understood.date.menu, "Tuesday 3 March 2026 (1 row)")
    assert ids(settled(dialog)) == ["c"] and dialog.finish.isEnabled()
    assert dialog.preview.day.settings.date == date(2026, 3, 3)


def test_a_chosen_date_goes_with_its_column(opened, settled):
    dialog = opened(TWO_DAYS)
    choose(dialog.page.understood.date.menu, "Tuesday 3 March 2026 (1 row)")
    choose_role(settled(dialog).page.grid.menus[2], "Leave out")
    assert ids(settled(dialog)) == ["a", "b", "c"] and dialog.preview.day.settings.date is None


def test_the_days_own_date_picks_its_rows_without_a_question(opened):
    dialog = opened(TWO_DAYS, DAY.on_date(date(2026, 3, 3)))
    assert ids(dialog) == ["c"] and dialog.finish.isEnabled()
    assert dialog.page.understood.date.isVisible()


def test_a_table_for_one_date_offers_no_choice(opened):
    dialog = opened("id,address,delivery date\na,Hauptstr. 4,2026-03-02")
    assert dialog.finish.isEnabled() and not dialog.page.understood.date.isVisible()


def test_saved_columns_let_a_script_read_the_file_alike(opened, settled, tmp_path, monkeypatch):
    dialog = opened("id,address,BGW\na,Hauptstr. 4,2.5")
    choose_role(dialog.page.grid.menus[2], "Weight")
    monkeypatch.setattr(file_choice, "choose_new_file", lambda *_: tmp_path / "shop.json")
    click(settled(dialog).save_columns)
    assert dialog.status.text() == "Saved shop.json."
    read = read_tables(DAY, parcels=tmp_path / "day.csv", mappings=[tmp_path / "shop.json"])
    assert read.scenario.orders[0].size == (2.5,)
