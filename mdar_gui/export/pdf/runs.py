"""Cut a line into runs of one font, in the order in which they stand on paper."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from mdar_gui.export.common.direction import left_to_right
from mdar_gui.export.pdf.installed_fonts import UNITS, InstalledFont, font_for
from mdar_gui.folders import resource

MISSING = "\ufffd"

_PLAIN = re.compile("[ -~·À-ž–]*")
_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")


class Run(NamedTuple):
    """Text in the bundled font, or `outlines` from an installed one. `width` is at size 1."""

    text: str
    width: float
    outlines: str = ""


@lru_cache(maxsize=20_000)
def runs(text: str, bold: bool) -> tuple[Run, ...]:
    """A letter that no font has becomes `MISSING`."""
    if _PLAIN.fullmatch(text):
        return (_bundled_run(text, bold),)
    found: list[Run] = []
    for piece, right_to_left in left_to_right(unicodedata.normalize("NFC", text)):
        parts = [
            _run("".join(letters for _, letters in group), font, bold, right_to_left)
            for font, group in groupby(_with_fonts(piece, bold), key=lambda pair: pair[0])
        ]
        found += reversed(parts) if right_to_left else parts
    return tuple(found)


def clusters(word: str) -> list[str]:
    """Each letter with its accents, vowel signs and joiners."""
    found: list[str] = []
    for letter in word:
        if found and unicodedata.category(letter) in ("Mn", "Mc", "Me", "Cf"):
            found[-1] += letter
        else:
            found.append(letter)
    return found


@cache
def bundled_font(bold: bool) -> TTFont:
    """Noto Sans, which has the Latin, Greek and Cyrillic scripts."""
    name = "NotoSans-Bold" if bold else "NotoSans-Regular"
    font = TTFont(name, str(resource("fonts", f"{name}.ttf")))
    pdfmetrics.registerFont(font)
    return font


def _with_fonts(piece: str, bold: bool) -> list[tuple[InstalledFont | None, str]]:
    """Each cluster with its font, which is None for the bundled one."""
    bundled = bundled_font(bold).face.charToGlyph
    pairs = []
    font = None
    for cluster in clusters(piece):
        seen = "".join(filter(_is_seen, cluster))
        if all(
            letter.isspace() or (letter.isprintable() and ord(letter) in bundled) for letter in seen
        ):
            font, cluster = None, " " if seen.isspace() else seen
        elif not (font and all(map(font.has, seen))):  # A word keeps its font, so that it joins.
            fonts = (font_for(letter, bold) for letter in seen if letter.isprintable())
            font = next((each for each in fonts if each and all(map(each.has, seen))), None)
            cluster = cluster if font else MISSING
        pairs.append((font, cluster))
    return pairs


def _is_seen(letter: str) -> bool:
    """False for marks of direction and joining, and for those that select a letter's variant."""
    selects = "\ufe00" <= letter <= "\ufe0f" or "\U000e0100" <= letter <= "\U000e01ef"
    return not selects and unicodedata.category(letter) != "Cf"


def _run(text: str, font: InstalledFont | None, bold: bool, right_to_left: bool) -> Run:
    if font is None:
        return _bundled_run(text[::-1].translate(_MIRRORED) if right_to_left else text, bold)
    outlines, width = font.shape(text, right_to_left=right_to_left)
    # In the order on paper: that is how PDF readers expect text that they search and copy.
    return Run(text[::-1] if right_to_left else text, width / UNITS, outlines)


def _bundled_run(text: str, bold: bool) -> Run:
    return Run(text, bundled_font(bold).stringWidth(text, 1))
