"""Arabic and Hebrew names inside a line of English.

Unicode's own algorithm would swap the groups of a phone number after such a name, and pull the
next phrase's figures in front of it. Here a name ends with its phrase, and a number stays whole.
"""

import re
import unicodedata
from itertools import pairwise

from mdar_gui.presentation.wording import SEPARATOR

# Over one sign per letter: R reads from the right, L from the left, 0 is a digit, a space is
# anything neutral, and + ( ) are themselves.
_NAME = re.compile(r"R(?:[ +]*(?:[R0]|\([ +R0]*\)))*")
_NUMBER = re.compile(r"\+?(?:\(0+\) ?)?0+(?:(?: | ?\(0+\) ?)0+)*")
_SIGNS = {"R": "R", "AL": "R", "L": "L", "EN": "0", "AN": "0"}
_MARKS = {"(": "(", "[": "(", ")": ")", "]": ")", "+": "+", SEPARATOR.strip(): "L"}
_FROM_LEFT, _FROM_RIGHT, _END = "\u2066", "\u2067", "\u2069"


def left_to_right(text: str) -> list[tuple[str, bool]]:
    """The line's pieces as they stand on paper, each with whether it reads from the right."""
    pieces = []
    for english, name in _split(text):
        pieces.append((english, False))
        pieces += reversed([(piece, at % 2 == 0) for at, piece in enumerate(name)])
    return [piece for piece in pieces if piece[0]]


def isolated(text: str) -> str:
    """The text with the unseen marks that make a browser lay it out as on paper."""
    if text.isascii():
        return text
    parts = []
    for english, name in _split(text):
        inner = "".join(f"{_FROM_LEFT}{p}{_END}" if at % 2 else p for at, p in enumerate(name))
        parts += [english, f"{_FROM_RIGHT}{inner}{_END}" if name else ""]
    return "".join(parts)


def _split(text: str) -> list[tuple[str, list[str]]]:
    """Each stretch that reads from the left, and the name after it: words and numbers in turn."""
    signs = _signs(text)
    found, done = [], 0
    for name in _NAME.finditer(signs):
        cuts = [cut for number in _NUMBER.finditer(signs, *name.span()) for cut in number.span()]
        spans = pairwise([name.start(), *cuts, name.end()])
        found.append((text[done : name.start()], [text[start:end] for start, end in spans]))
        done = name.end()
    return [*found, (text[done:], [])]


def _signs(text: str) -> str:
    signs = ["L"]
    for letter in text:
        kind = unicodedata.bidirectional(letter)
        follows = kind in ("NSM", "BN")  # Vowel marks and joiners go with their letter.
        signs.append(signs[-1] if follows else _MARKS.get(letter) or _SIGNS.get(kind, " "))
    return "".join(signs[1:])
