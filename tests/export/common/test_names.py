import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.export.common.names import file_stems
from mdar_gui.presentation.wording import natural_order


@pytest.mark.parametrize(
    ("names", "stems"),
    [
        (["Truck 1", "São João", "東京"], ["Truck 1", "São João", "東京"]),
        (["../a", "a/b", "a_b", "a:b"], ["_a", "a_b (2)", "a_b", "a_b (3)"]),
        (["van", "VAN", "Van."], ["van", "VAN (2)", "Van (3)"]),
        (["CON", "nul.x", "com1", "Conrad"], ["_CON", "_nul.x", "_com1", "Conrad"]),
        (["", "..", "-rf"], ["_", "_ (2)", "_-rf"]),
        (["é", "e\u0301"], ["é", "é (2)"]),
    ],
)
def test_names_change_only_as_far_as_some_system_needs(names, stems):
    assert file_stems(names) == stems


@given(st.lists(st.text() | st.text("aAß./\\ é\u0301", max_size=3) | st.just("語" * 200)))
def test_any_names_give_distinct_short_files_in_one_folder(names):
    stems = file_stems(names)
    assert len({unicodedata.normalize("NFD", stem).lower() for stem in stems}) == len(names)
    for stem in stems:
        assert 0 < len(stem.encode()) < 100
        assert stem.isprintable()
        assert stem == stem.strip(". ")
        assert not set(stem) & set('<>:"/\\|?*')


def test_numbers_in_names_sort_by_value():
    assert sorted(["Van 10", "van 9", "Bike"], key=natural_order) == ["Bike", "van 9", "Van 10"]
