"""The text of one cell as a value, or an `InputError` that says why not.

Imported tables and the window's own tables both read their cells with these.
"""

import re
import unicodedata

from mdar_gui.files.tables.values.amounts import parse_number
from mdar_gui.files.tables.values.breaks import parse_breaks
from mdar_gui.files.tables.values.dates import parse_date
from mdar_gui.files.tables.values.driving import parse_distance, parse_profile, parse_speed
from mdar_gui.files.tables.values.periods import parse_windows
from mdar_gui.files.tables.values.positions import looks_like_position, parse_position
from mdar_gui.files.tables.values.priorities import parse_priority
from mdar_gui.files.tables.values.times import parse_clock, parse_duration

__all__ = [
    "looks_like_position",
    "parse_breaks",
    "parse_clock",
    "parse_date",
    "parse_distance",
    "parse_duration",
    "parse_number",
    "parse_position",
    "parse_priority",
    "parse_profile",
    "parse_skills",
    "parse_speed",
    "parse_windows",
]


def parse_skills(text: str) -> frozenset[str]:
    """`Cooling; tail lift` as two skills, in lower case so that parcels and trucks agree."""
    parts = re.split(r"[,;|\n]", unicodedata.normalize("NFKC", text))
    skills = (" ".join(part.split()).lower().rstrip(".") for part in parts)
    return frozenset(filter(None, skills))
