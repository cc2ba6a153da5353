import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.export.common.direction import isolated, left_to_right

# In these cases capitals stand for Hebrew letters, so that the order on the screen is plain.
HEBREW = str.maketrans("ABCD", "אבגד")
MIRRORED = str.maketrans("()", ")(")


@pytest.mark.parametrize(
    ("typed", "on_paper"),
    [
        ("for AB CD, take 2", "for DC BA, take 2"),
        ("08:12 AB 15, CD", "08:12 DC ,15 BA"),
        ("AB 12 (CD 3): start", "(3 DC) 12 BA: start"),
        ("from AB · 12 kg", "from BA · 12 kg"),
        ("AB: +972 (3) 123 4567", "+972 (3) 123 4567 :BA"),
        ("AB 09:00–12:30", "09:00–12:30 BA"),
    ],
)
def test_names_read_from_the_right_and_their_numbers_from_the_left(typed, on_paper):
    pieces = left_to_right(typed.translate(HEBREW))
    laid = "".join(text[::-1].translate(MIRRORED) if turned else text for text, turned in pieces)
    assert laid == on_paper.translate(HEBREW)


@given(st.text("אب\u064e1٣a ()+·:"))
def test_no_letter_is_lost_or_added(text):
    assert sorted("".join(piece for piece, _ in left_to_right(text))) == sorted(text)
    assert isolated(text).translate(dict.fromkeys([0x2066, 0x2067, 0x2069])) == text
