"""Roles that a script gives by heading, typed or in a file that the dialog saved."""

import json

import pytest

from mdar_gui.files.tables.columns.header import find_table
from mdar_gui.files.tables.columns.layout import guess_layout
from mdar_gui.files.tables.columns.mapping import role_name, role_named, save_mapping
from mdar_gui.files.tables.columns.roles import End, Field, Kind, Role, roles_for
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.files.tables.sources.opening import sheets_of_text
from mdar_gui.model.errors import InputError
from tests.files.tables.reading import DAY


@pytest.fixture
def read(tmp_path):
    def read_text(text, columns=None, mappings=()):
        (tmp_path / "day.csv").write_text(text, encoding="utf-8")
        return read_tables(DAY, parcels=tmp_path / "day.csv", columns=columns, mappings=mappings)

    return read_text


@pytest.mark.parametrize("kind", Kind)
def test_every_role_has_a_name_of_its_own_that_gives_it_back(kind):
    own = [Role(Field.AMOUNT, measure=measure) for measure in ("crates", "size 2")]
    for role in [*roles_for(kind), *own]:
        assert role_named(role_name(role, kind), kind) == role


def test_the_other_columns_are_read_around_a_role_that_is_given(read):
    text = "Customer address,Customer city,Delivery address\nWeg 1,Vaduz,Weg 2"
    reading = read(text, {"customer ADDRESS": "pickup_address"})
    assert "Collect at Weg 1, Vaduz, deliver at Weg 2." in reading.account
    assert (reading.questions, reading.warnings) == ((), ())


def test_a_role_may_bring_its_unit(read):
    columns = {"a": "earliest_s", "b": "service_s", "c": "weight_g"}
    account = read("address,a,b,c\nWeg 1,32400,90,500", columns).account
    assert "Weg 1 from 09:00 (1 min 30 s); 500 g." in account


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Nimi;Osoite\nA;Tie 1\n", {"Osoite": "address", "Nimi": "id"}),
        ("A\tTie 1\tKatu 2\n", {"B": "address", "A": "id"}),
    ],
)
def test_roles_serve_a_table_in_another_language_or_without_headings(read, text, columns):
    assert "A: Collect at the nearest depot, deliver at Tie 1." in read(text, columns).account


def test_the_answer_that_a_question_names_settles_it(read):
    text = "Address,Delivery address,Wann\nWeg 1,Weg 2,9:00-12:00"
    asked = read(text)
    answered = read(text, {question.column: question.role for question in asked.questions})
    assert (len(asked.questions), answered.questions) == (2, ())
    assert answered.scenario == asked.scenario


@pytest.fixture
def saved(tmp_path):
    table = find_table(sheets_of_text("Job,Where,Street,Street,BGW,Later\n1,x,Weg 1,Weg 2,5,")[0])
    chosen = {2: Role(Field.ADDRESS, End.PICKUP), 4: Role(Field.AMOUNT, measure="weight")}
    save_mapping(tmp_path / "m.json", table, guess_layout(table, Kind.PARCELS, chosen=chosen))
    return tmp_path / "m.json"


def test_a_saved_mapping_reads_the_next_file_and_yields_to_what_is_typed(read, saved):
    text = "Job,Where,Street,Street,BGW,Later,kg\n7,x,Weg 3,Weg 4,2,9:00-12:00,9"
    reading = read(text, mappings=[saved])
    assert (
        "7: Collect at Weg 3, deliver at Weg 4 between 09:00 and 12:00; weight 2."
        in reading.account
    )
    assert "; 9 kg." in read(text, {"kg": "weight"}, [saved]).account


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"Ready": "pickup_earliest"}, 'No table has a column "Ready"; day.csv has "address", "b"'),
        ({"b": "pickup_early"}, 'no role in a table of parcels; did you mean "pickup_earliest"'),
        ({"b": "weight_l"}, '"weight_l" is no role'),
        ({"b": "weight_unit"}, "no column has figures in this unit"),
    ],
)
def test_a_wrong_heading_or_role_is_named(read, columns, cause):
    with pytest.raises(InputError, match=cause):
        read("address,b\nWeg 1,9:00", columns)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{", "not valid JSON"),
        ([], 'it needs a "kind"'),
        ({"kind": "parcels", "columns": {"b": 3}}, 'it needs a "kind"'),
        ({"kind": "parcels", "columns": {"b": "hue"}}, '"hue" is no role'),
        ({"kind": "parcels", "columns": {"other": "id"}}, "has none of the headings"),
        ({"kind": "trucks", "columns": {}}, "no such table is given"),
        ({"version": 2}, "newer mDaR Planner"),
    ],
)
def test_a_mapping_that_does_not_fit_is_refused(read, tmp_path, content, cause):
    (tmp_path / "m.json").write_text(content if isinstance(content, str) else json.dumps(content))
    with pytest.raises(InputError, match=cause):
        read("address,b\nWeg 1,9:00", mappings=[tmp_path / "m.json"])
