import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.files.tables.values import (
    parse_breaks,
    parse_distance,
    parse_priority,
    parse_profile,
    parse_speed,
)
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import HIGH, LOW, URGENT, BreakEntry
from mdar_gui.presentation.rule_texts import breaks_text, priority_text, speed_text

HOUR = 3600
LUNCH = BreakEntry(1800, Window(41400, 48600))
AT_NOON = BreakEntry(1800, Window(12 * HOUR, 12 * HOUR))
AFTER_SIX = BreakEntry(1800, after=6 * HOUR)
SPELLINGS = {
    (LUNCH,): "30 min 11:30-13:30|30 11:30 – 13:30|30min between 11:30 and 13:30|0:30 11:30-13:30"
    "|Lunch: 30 min, 11:30am-1:30pm|11:30-13:30 (30 min)|30 min (11:30-13:30)|30' 11.30-13.30"
    "|30 Min. Pause zwischen 11:30 und 13:30 Uhr|pause de 30 min entre 11h30 et 13h30"
    "|30 minutos de 11:30 a 13:30|30 min de almoço entre 11:30 e 13:30|30 min - 11:30-13:30",
    (AT_NOON,): "lunch 12:00-12:30|12:00 - 12:30|12:00 to 12:30|30 min at 12:00|30 min 12:00"
    "|Mittagspause 12:00 bis 12:30|12h à 12h30|30 min um 12 Uhr|almuerzo de 12:00 a 12:30",
    (AFTER_SIX,): "30 min after 6 h|30 minutes after 6 hours of work|30 Min nach 6 Std."
    "|30 min après 6 h|30 min después de 6 horas|30 min após 6h|30 min break after 6:00 h",
    (BreakEntry(HOUR, Window(12 * HOUR, 14 * HOUR)),): "1 h 12-14|1 h 12:00-14:00|1h 12h-14h",
    (BreakEntry(1800, Window(13 * HOUR, 13 * HOUR)),): "1:00 - 1:30 pm|1 to 1:30 pm",
    (BreakEntry(2700, after=16200),): "45 min after 4,5 h|45 min after 4 h 30 min",
    (LUNCH, AFTER_SIX): "30 min 11:30-13:30; 30 min after 6 h|30 min 11:30-13:30, 30 min after 6 h",
    (): "none|Keine|aucune|ninguno|sem pausa|0|",
}


@pytest.mark.parametrize(
    ("text", "meant"),
    [(text, meant) for meant, texts in SPELLINGS.items() for text in texts.split("|")],
)
def test_breaks_are_read_as_people_write_them(text, meant):
    assert parse_breaks(text) == meant


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("30 min", "does not say when"),
        ("30 min after 12:00", "a time of day or hours of work"),
        ("30 min from 12:00", "is not a break"),
        ("30 min 13:30-11:30", "is not a break"),
        ("30 min every 4 h", "is not a break"),
        ("45 min after 4.5 h driving", "is not a break"),
        ("8:00-17:00", "is not a break"),
        ("lunch", "is not a break"),
    ],
)
def test_an_unclear_break_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_breaks(text)


@given(st.integers(1, 300), st.integers(1, 1800), st.integers(0, 600), st.booleans())
def test_a_break_reads_back_from_its_text(minutes, opens, width, is_by_clock):
    window = Window(60 * opens, 60 * (opens + width))
    entry = BreakEntry(60 * minutes, *((window, None) if is_by_clock else (None, 60 * opens)))
    assert parse_breaks(breaks_text([entry, LUNCH])) == (entry, LUNCH)


def test_priorities_are_words_or_numbers():
    meant = {"": 0, "Normal": 0, "M": 0, "L": LOW, "niedrig": LOW, "1 - High": HIGH, "3": 3}
    meant |= {"high priority": HIGH, "C": URGENT, "Express": URGENT, "ASAP": URGENT, "P1": URGENT}
    assert {text: parse_priority(text) for text in meant} == meant
    assert all(parse_priority(priority_text(p)) == p for p in range(LOW, URGENT + 1))


def test_speeds_distances_and_kinds_of_vehicle():
    assert [parse_speed(text) for text in ("", "60 %", "0,6", "x1.2")] == [1, 0.6, 0.6, 1.2]
    assert all(parse_speed(speed_text(n / 100)) == n / 100 for n in range(5, 501))
    metres = [parse_distance(text) for text in ("80", "80,5 km", "50 mi", "800 m")]
    assert metres == [80_000, 80_500, 80_467, 800]
    assert [parse_profile(text) for text in ("Cargo bike", "LKW", "vélo")] == [
        "bike",
        "truck",
        "bike",
    ]


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_priority, "101", "from 0 to 100"),
        (parse_priority, "2.5", "whole number"),
        (parse_priority, "A", "low, normal, high, urgent"),
        (parse_speed, "15 km/h", "write 50%"),
        (parse_speed, "80", "50% or 0.5"),
        (parse_speed, "0", "from 5%"),
        (parse_distance, "-3", "not a distance"),
        (parse_distance, "3 h", "not a distance"),
        (parse_profile, "boat", "van, truck or bike"),
    ],
)
def test_a_wrong_value_is_refused_with_advice(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)
