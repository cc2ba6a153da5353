from dataclasses import replace

import pytest

from mdar_gui.files.tables.columns.header import find_table
from mdar_gui.files.tables.columns.layout import guess_layout
from mdar_gui.files.tables.columns.memory import recall_layout, remember_layout
from mdar_gui.files.tables.columns.roles import Field, Kind, Role
from mdar_gui.files.tables.sources.opening import sheets_of_text
from mdar_gui.folders import data_folder

WEIGHT = Role(Field.AMOUNT, measure="weight")


def sheet(text):
    return sheets_of_text(text)[0]


@pytest.fixture
def corrected():
    table = find_table(sheet("id,address,phone,BGW\na,Weg 1,1,5"))
    guess = guess_layout(table, Kind.PARCELS)
    remember_layout(table, replace(guess, roles=(*guess.roles[:3], WEIGHT)))
    return table, guess


def test_a_correction_holds_for_a_file_with_reordered_and_further_columns(corrected):
    _, layout = recall_layout(sheet("Tuesday\nbgw,ID,Address,Phone,window\n7,b,Weg 2,2,9-12"), None)
    assert (layout.roles[0], layout.roles[4]) == (WEIGHT, Role(Field.WINDOW))


def test_a_correction_is_not_forced_on_another_kind_of_file(corrected):
    assert recall_layout(sheet("name,lat,lon,BGW\nA,47.14,9.52,5"), None) is None
    assert recall_layout(corrected[0].sheet, Kind.DEPOTS) is None


def test_going_back_to_the_guess_forgets_the_correction(corrected):
    remember_layout(*corrected)
    assert recall_layout(corrected[0].sheet, None) is None


@pytest.mark.parametrize(
    "junk", ["{", "[]", '{"a": {"kind": "parcels", "swap": false, "columns": {"id": 3}}}']
)
def test_damaged_memory_is_ignored(corrected, junk):
    data_folder("table-columns.json").write_text(junk)
    assert recall_layout(corrected[0].sheet, None) is None
