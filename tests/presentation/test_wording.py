from dataclasses import replace

import pytest

from mdar_gui.model.clock import Window
from mdar_gui.model.plan import Reason
from mdar_gui.presentation.wording import (
    REASONS,
    amount_text,
    distance_text,
    gain_text,
    headline,
    windows_text,
)
from tests.export.days import HOUR, relay_day, working_day


@pytest.mark.parametrize(
    ("bound", "ending"),
    [(0, ""), (1800, " No plan can finish before 08:30."), (4320, " No plan can finish earlier.")],
)
def test_the_headline_gives_the_finish_and_the_bound_as_clock_times(bound, ending):
    plan = replace(relay_day().plan, bounds={"any": bound})
    assert headline(plan) == f"All trucks back by 09:12.{ending}"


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


def test_trucks_are_not_said_to_be_back_if_one_ends_at_its_last_door():
    plan = working_day().plan
    assert headline(plan) == "All trucks done by 13:20."
    assert headline(replace(plan, routes=plan.routes[::2])) == "All trucks back by 13:20."


@pytest.mark.parametrize(
    ("direct", "gain"),
    [
        ({"makespan": 4320 + 47 * 60}, "end the day 47 min sooner"),
        ({"left_out": 4, "makespan": 60}, "deliver 3 more parcels"),
        ({"lost_priority": -10, "left_out": 0}, "deliver parcels of higher priority"),
        ({"cost": 10**6}, "end the day no sooner"),
    ],
)
def test_the_gain_is_against_the_best_plan_without_hand_overs(direct, gain):
    plan = replace(relay_day().plan, priority=100)
    assert gain_text(replace(plan, direct=plan.rank._replace(**direct))) == f"Hand-overs {gain}."


def test_no_gain_is_claimed_without_hand_overs_or_without_a_plan_to_compare():
    assert gain_text(working_day().plan) == "No hand-over was worth it."
    assert gain_text(relay_day().plan) == ""
