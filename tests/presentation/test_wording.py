import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.plan import Reason
from mdar_gui.presentation.wording import (
    REASONS,
    amount_text,
    distance_text,
    windows_text,
)
from tests.export.days import HOUR


@pytest.mark.parametrize(
    ("metres", "miles", "text"),
    [
        (347, False, "350 m"),
        (996, False, "1.0 km"),
        (100, True, "330 ft"),
        (16093, True, "10.0 mi"),
    ],
)
def test_distances_are_rounded_as_people_say_them(metres, miles, text):
    assert distance_text(metres, miles) == text


def test_amounts_use_a_units_symbol_where_it_has_one():
    units = "weight (kg)", "m³", "pallets", "crates"
    assert amount_text((12.5, 0.3, 2, 0), units) == "12.5 kg, 0.3 m³, pallets 2"


def test_open_ended_windows_name_one_time():
    windows = [Window(closes=9 * HOUR), Window(23 * HOUR, 25 * HOUR), Window(opens=30 * HOUR)]
    assert windows_text(windows) == "by 09:00 or 23:00–01:00 (+1 day) or from 06:00 (+1 day)"


def test_every_reason_has_words():
    assert set(REASONS) == set(Reason)
