import pytest

from mdar_gui.files.tables.values import (
    parse_clock,
    parse_duration,
    parse_number,
    parse_position,
    parse_skills,
    parse_windows,
)
from mdar_gui.model.errors import InputError
from tests.files.tables.reading import hours


@pytest.mark.parametrize(
    ("value", "spellings"),
    [
        (2.5, ["2.5", "2,5", " 2.50 ", "２.５", "25e-1"]),
        (1234.5, ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1\u00a0234.5"]),
        (-3, ["-3", "−3", "3-", "(3)"]),
    ],
)
def test_numbers_are_read_in_any_style(value, spellings):
    assert {parse_number(text) for text in spellings} == {value}


@pytest.mark.parametrize("text", ["", "two", "inf", "nan", "1e99", "1.2.3", "1½", "1,234", "1_0"])
def test_what_is_not_plainly_one_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("hour", "spellings"),
    [
        (9, ["9", "9:00", "9.00", "9am", "9 a.m.", "09:00:00", "9h", "9 Uhr", "0900", "0.375"]),
        (21.5, ["21:30", "9:30 PM", "21h30", "21.3", "2026-03-02 21:30", "2026-03-02T21:30+01:00"]),
        (0.5, ["12:30 am", "0.30"]),
        (12, ["12pm", "noon"]),
        (25, ["25:00", "01:00 (+1 day)"]),
    ],
)
def test_times_are_read_in_any_style(hour, spellings):
    assert {parse_clock(text) for text in spellings} == {hour * 3600}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9.5", "9:30 or 9:50"),
        ("9:75", "not a time of day"),
        ("13pm", "not a time of day"),
        ("2026-09-12", "is a date"),
        ("2026-03-02T09:00Z", "universal time"),
    ],
)
def test_a_time_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_clock(text)


@pytest.mark.parametrize(
    ("windows", "spellings"),
    [
        ([(9, 12)], ["9-12", "9:00 – 12:00", "9am to noon", "von 9 bis 12 Uhr", "de 9h à 12h"]),
        ([(9, 12)], ["between 9 and 12", "das 9 às 12", "9-11; 10-12"]),
        ([(13, 15)], ["1-3pm"]),
        ([(11, 13)], ["11-1pm"]),
        ([(9, 12), (14, 16)], ["9-12, 14-16", "14-16 / 9-12", "9-12\n14-16"]),
        ([(9, None)], ["from 9", "ab 9:00", ">9"]),
        ([(0, 12)], ["until 12", "bis 12:00", "by noon"]),
        ([(18, 24)], ["18:00-00:00"]),
        ([], ["", "any time"]),
    ],
)
def test_windows_are_read_in_any_style(windows, spellings):
    assert {parse_windows(text) for text in spellings} == {tuple(hours(*w) for w in windows)}


@pytest.mark.parametrize(("text", "advice"), [("9-5", "17:00"), ("22:00-2:30", "26:30")])
def test_a_backwards_window_says_how_to_write_it(text, advice):
    with pytest.raises(InputError, match=f"before it starts.*write {advice}"):
        parse_windows(text)


@pytest.mark.parametrize(
    ("seconds", "spellings"),
    [
        (300, ["5", "5 min", "0:05", "00:05:00", "300 s", "PT5M"]),
        (5400, ["1 h 30 min", "1h30", "1,5 h", "1:30"]),
    ],
)
def test_durations_are_read_in_any_style(seconds, spellings):
    assert {parse_duration(text) for text in spellings} == {seconds}


@pytest.mark.parametrize(
    "text",
    [
        "-29.925, -71.25",
        "-29,925; -71,25",
        "-29.925 -71.25",
        "(-29.925,-71.25)",
        "29.925°S 71.25°W",
        "W 71.25, S 29.925",
        "29°55'30\"S 71°15'00\"W",
        "29° 55.5′ S, 71° 15′ W",
        "POINT (-71.25 -29.925)",
        "geo:-29.925,-71.25",
    ],
)
def test_positions_are_read_in_any_style(text):
    assert parse_position(text) == pytest.approx((-29.925, -71.25))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("47,14", "not a position"),
        ("151.2, -33.9", "swapped"),
        ("47.1 N 9.5 O", "east in German and west in French"),
        ("47.1 N 9.5 S", "not a position"),
    ],
)
def test_a_position_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_position(text)


def test_skills_ignore_case_and_spacing():
    assert parse_skills("Cooling;  Tail  lift,") == {"cooling", "tail lift"}
