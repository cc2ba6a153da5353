"""The examples of docs/tables.md are read as it says."""

import re
from pathlib import Path

import pytest

from mdar_gui.files.tables import values
from mdar_gui.files.tables.values.amounts import split_unit
from tests.files.tables.reading import read, warnings

PAGE = (Path(__file__).parents[3] / "docs" / "tables.md").read_text(encoding="utf-8")
PARSERS = {
    "number": lambda text: values.parse_number(split_unit(text)[0]),
    "position": values.parse_position,
    "time": values.parse_clock,
    "window": values.parse_windows,
    "duration": values.parse_duration,
}


def test_each_example_table_is_read_without_an_unused_column():
    examples = re.findall(r"```csv (\w+)\n(.*?)```", PAGE, re.DOTALL)
    assert [read(text, kind).count for kind, text in examples] == [2, 2, 1, 2, 2]
    assert not any("not used" in warnings(text, kind) for kind, text in examples)


@pytest.mark.parametrize("kind", PARSERS)
def test_each_example_value_is_read(kind):
    (line,) = re.findall(rf"^\| {kind} \|.*", PAGE, re.MULTILINE)
    examples = re.findall("`(.+?)`", line)
    assert examples and all(map(PARSERS[kind], examples))
