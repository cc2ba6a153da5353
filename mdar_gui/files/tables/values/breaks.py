"""Breaks as people write them: how long, and between which times or how far into the shift."""

import re
from contextlib import suppress

from mdar_gui.files.tables.values.amounts import plain_signs, quoted
from mdar_gui.files.tables.values.periods import parse_windows
from mdar_gui.files.tables.values.times import HOUR, MINUTE, parse_clock, parse_duration
from mdar_gui.model.clock import FOREVER, Seconds, Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import BreakEntry

_LONGEST: Seconds = 5 * HOUR  # A larger figure before a time, as in "12 h - 13 h", is a time too.

_NONE = re.compile(
    r"0( min)?|-|no|none|no breaks?|nein|keine?( pausen?)?|non|aucune?( pause)?|sans pause"
    r"|ningun[oa]?|sin (pausas?|descansos?)|nao|nenhuma?|sem (pausas?|intervalos?)"
)
_NAME = re.compile(
    r"\b(?:lunch|breaks?|rest|coffee|tea|meal|dinner|breakfast|(?:mittags|fruhstucks|kaffee)?pause"
    r"|mittag(?:essen)?|fruhstuck|dejeuner|repas|pausa|descanso|almuerzo|comida|colacion|almoco"
    r"|intervalo|cafe|for|fur|pour|para|por)\b:?"
)
_AFTER = re.compile(
    r"(.+?),? (?:(?:spatestens |au plus tard )?(?:after|nach|apres|tras|apos)|despues de|depois de"
    r"|within|a las(?= \d+ horas de)) (.+?)"
    r"(?: (?:of |de )?(?:work|shift|duty|arbeit|arbeitszeit|travail|service|trabajo|trabalho))?"
)
_AT = re.compile(r"(?:at|um|a las?|as?|@) ?([^-]+)")
_LENGTH = re.compile(r"(?:\d+(?:[.,]\d+)? ?[a-z]*\.? ?){1,3}|\d:[0-5]\d")
_IN_MINUTES = re.compile(r"\d ?m")


def parse_breaks(text: str) -> tuple[BreakEntry, ...]:
    """`30 min 11:30-13:30`, `30 min after 6 h` or `lunch 12:00-12:30`, parted by `;`, or `none`."""
    if _NONE.fullmatch(plain_signs(text)):
        return ()
    parts = re.split(r"[;|\n]| \+ ", text)
    return tuple(entry for part in parts if part.strip() for entry in _listed(part.strip()))


def _listed(text: str) -> list[BreakEntry]:
    """A comma may part two breaks, or the length of one from its times."""
    pieces = re.split(r", | (?:and|und|et|y|e|&) (?=\d+ ?min)", text)
    if len(pieces) > 1:
        with suppress(InputError):
            return [_one_break(piece) for piece in pieces]
    return [_one_break(text)]


def _one_break(text: str) -> BreakEntry:
    plain = _NAME.sub(" ", plain_signs(text)).replace("'", " min")
    plain = " ".join(re.sub(r"\((?!\+)([^()]*)\)", r" \1 ", plain).split()).strip(" ,:")
    plain = re.sub(r"^(?:de|of) (?=\d+ ?m)|(?<= )(?:de|of) (?=entre|apres|apos|despues)", "", plain)
    if found := _AFTER.fullmatch(plain):
        return _after(found[1], found[2], text)
    words = plain.split()
    for cut in range(1, len(words)):
        head, tail = (" ".join(side).strip(",:") for side in (words[:cut], words[cut:]))
        for length, times in ((head, tail), (tail, head)):
            with suppress(InputError):
                if (duration := _length(length)) and (window := _start(times, length)):
                    return BreakEntry(duration, window)
    with suppress(InputError):
        if (span := _span(plain)) and span.opens and 0 < span.closes - span.opens <= _LONGEST:
            return BreakEntry(span.closes - span.opens, Window(span.opens, span.opens))
    if _length(plain):
        raise InputError(
            f"{quoted(text)} does not say when; add the times between which the break starts, "
            "as in 30 min 11:30-13:30, or write 30 min after 6 h."
        )
    raise _no_break(text)


def _after(length: str, worked: str, text: str) -> BreakEntry:
    duration = _length(length)
    if not duration:
        raise _no_break(text)
    if not re.search(r"\d ?[hms]", worked):
        raise InputError(
            f"{quoted(text)} could mean a time of day or hours of work; write "
            "30 min 11:30-13:30 or 30 min after 6 h."
        )
    with suppress(InputError):
        if after := parse_duration(re.sub(r"(:\d\d) ?h$", r"\1", worked)):
            return BreakEntry(duration, after=after)
    raise _no_break(text)


def _length(plain: str) -> Seconds | None:
    if _LENGTH.fullmatch(plain):
        with suppress(InputError):
            duration = parse_duration(plain)
            return duration if MINUTE <= duration <= _LONGEST else None
    return None


def _start(times: str, length: str) -> Window | None:
    """When a break may start. After a bare `1:00`, the words `to 1:30` only end a span."""
    is_surely_a_length = bool(_IN_MINUTES.search(length))
    if is_surely_a_length:
        times = times.removeprefix("- ")
    if found := _AT.fullmatch(times):
        with suppress(InputError):
            at = parse_clock(found[1])
            return Window(at, at) if is_surely_a_length or "h" in length else None
    if re.fullmatch(r"\d\d?[:h]\d\d", times) and is_surely_a_length:
        return Window(parse_clock(times), parse_clock(times))
    window = _span(times)
    return window if window and (window.opens or is_surely_a_length) else None


def _span(plain: str) -> Window | None:
    """One window that closes: a break that can always be put off would never be taken."""
    windows = parse_windows(plain)
    return windows[0] if len(windows) == 1 and windows[0].closes < FOREVER else None


def _no_break(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} is not a break such as 30 min 11:30-13:30, 30 min after 6 h or "
        "12:00-12:30."
    )
