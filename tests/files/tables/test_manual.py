"""The examples of docs/tables.md are read as it says."""

import re
from pathlib import Path

import pytest

from mdar_gui.files.tables import values
from mdar_gui.files.tables.columns.mapping import role_named
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.values.amounts import split_unit
from mdar_gui.files.tables.values.dates import DateStyle
from mdar_gui.files.tables.values.periods import parse_periods
from tests.files.tables.reading import read, warnings

PAGE = (Path(__file__).parents[3] / "docs" / "tables.md").read_text(encoding="utf-8")
PARSERS = {
    "number": lambda text: values.parse_number(split_unit(text)[0]),
    "position": values.parse_position,
    "time": values.parse_clock,
    "window": values.parse_windows,
    "dated window": lambda text: parse_periods(text, DateStyle()),
    "date": values.parse_date,
    "duration": values.parse_duration,
}


def test_each_example_table_is_read_without_an_unused_column():
    examples = re.findall(r"```csv (\w+)\n(.*?)```", PAGE, re.DOTALL)
    assert [read(text, kind).count for kind, text in examples] == [2, 2, 1, 1, 2, 2]
    assert not any("not used" in warnings(text, kind) for kind, text in examples)


@pytest.mark.parametrize("kind", PARSERS)
def test_each_example_value_is_read(kind):
    (line,) = re.findall(rf"^\| {kind} \|.*", PAGE, re.MULTILINE)
    examples = re.findall("`(.+?)`", line)
    assert examples and all(map(PARSERS[kind], examples))


def test_each_role_that_the_manual_names_can_be_given():
    table = PAGE.partition("| role | also written |")[2].partition("\n\n")[0]
    firsts = (line.split("|")[1] for line in table.splitlines()[2:])
    names = [name for cell in firsts for name in re.findall("`(.+?)`", cell)]
    assert len(names) > 30 and all(role_named(name, Kind.PARCELS) for name in names)
