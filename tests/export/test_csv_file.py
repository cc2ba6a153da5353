import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.export.csv_file import csv_bytes
from mdar_gui.export.tables import ExportTable


def read_back(*cells, delimiter=","):
    text = csv_bytes(ExportTable([str(at) for at in range(len(cells))], [list(cells)])).decode(
        "utf-8-sig"
    )
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))[1]


@pytest.mark.parametrize("formula", ["=1+2", "+1", "-1+2", "@SUM(A1)", "\t=1", " =1", "＝1"])
def test_text_that_a_spreadsheet_would_run_is_marked_as_text(formula):
    assert read_back(formula) == [f"'{formula}"]


def test_numbers_and_harmless_text_are_untouched():
    assert read_back(-8.5, 0.1 + 0.2, None, "007", "{{7*7}}") == [
        "-8.5",
        "0.3",
        "",
        "007",
        "{{7*7}}",
    ]


def test_a_spreadsheet_that_splits_at_semicolons_finds_no_formula():
    assert read_back("a;=1+2", delimiter=";") == ["a;=1+2"]


@given(st.text("'=+-@ \t\r\n\",;aé"))
def test_the_documented_rule_gives_back_any_text(text):
    _, field = read_back(1, text)
    assert re.sub(r"^'(?='*[\s=+\-@＝＋－＠])", "", field) == text
