"""Clock times and durations as people and spreadsheets write them."""

import re

from mdar_gui.files.tables.values.amounts import parse_number, plain_signs, quoted
from mdar_gui.files.tables.values.dates import DATE
from mdar_gui.model.clock import DAY, FOREVER, Seconds, Window, clock_text
from mdar_gui.model.errors import InputError

MINUTE: Seconds = 60
HOUR: Seconds = 3600
_LATEST: Seconds = 7 * DAY

_UNIT_SPELLINGS = {
    1: "s sec secs second seconds sek sekunden secondes seg segundos",
    MINUTE: "m mn min mins minute minutes minuten minuto minutos",
    HOUR: "h hr hrs hour hours std stunde stunden heure heures hora horas",
}
TIME_UNITS = {word: unit for unit, words in _UNIT_SPELLINGS.items() for word in words.split()}

_DATE_AND_CLOCK = re.compile(DATE.pattern + r"(?:t|,? )(?=\d)")
_NAMED_TIMES = {"noon": 12, "midday": 12, "mittag": 12, "midi": 12, "midnight": 24, "minuit": 24}
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?:[:.,]| ?h ?| uhr )(?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:\.\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|h|hs|hrs?|uhr|horas?|heures?|o'clock)?",
    re.ASCII,
)
_LATER_DAY = re.compile(r" ?\(?\+ ?(\d) ?(?:d|days?)?\)?$")
_ZONED = re.compile(
    r"(?P<clock>(?P<stamp>t)?(?P<hour>\d\d?):\d\d(?P<seconds>:\d\d(?:\.\d+)?)?)"
    r"(?P<zone> ?(?:z|utc|gmt)\b| ?\+\d\d:?\d\d|(?:-\d\d:| ?-\d\d)\d\d(?![:\d]))"
)
_DURATION_PART = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z]*)\.? ?", re.ASCII)


def parse_clock(text: str) -> Seconds:
    """`9:00`, `9.00`, `9h30`, `0930`, `9am`, `25:00`, `01:00 (+1 day)`, or 0.375 of a day."""
    clock = plain_signs(text)
    if DATE.fullmatch(clock):
        raise InputError(
            f"{quoted(text)} is a date, not a time; a spreadsheet turns 9-12 into one unless "
            "it is written 9:00-12:00."
        )
    clock = without_zone(clock, text)
    if dated := _DATE_AND_CLOCK.match(clock):
        clock = clock[dated.end() :]
    later = _LATER_DAY.search(clock)
    time = _time_of_day(clock[: later.start()] if later else clock, text)
    return time + (int(later[1]) * DAY if later else 0)


def without_zone(plain: str, text: str) -> str:
    """Dated times without their offsets, which are taken for the local one unless they are 0."""

    def local(found: re.Match[str]) -> str:
        zone = found["zone"].strip()
        if re.fullmatch(r"z|utc|gmt|\+00:?00", zone):
            if re.fullmatch(r"t?00:00(:00(\.0+)?)?", found["clock"]):
                return found["clock"]  # A date that a program wrote as an instant.
            raise InputError(f"{quoted(text)} is in universal time; write the local time.")
        # In "9:00-12:00" the second figure ends a window.
        is_offset = found["seconds"] or int(zone[1:3]) < min(int(found["hour"]), 12)
        is_stamp = found["seconds"] or found["stamp"]
        return found["clock"] if zone[0] == "+" or (is_offset and is_stamp) else found[0]

    return _ZONED.sub(local, plain) if DATE.search(plain) else plain


def _time_of_day(clock: str, text: str) -> Seconds:
    if clock in _NAMED_TIMES:
        return _NAMED_TIMES[clock] * HOUR
    if re.fullmatch(r"0[.,]\d+|1[.,]\d{3,}", clock) and not re.fullmatch(r"0.(\d0|15|45)", clock):
        return round(float(clock.replace(",", ".")) * DAY)
    if re.fullmatch(r"\d\d?[.,]5", clock):
        raise InputError(f"{quoted(text)} could mean {clock[:-2]}:30 or {clock[:-2]}:50.")
    if re.fullmatch(r"\d\d?[.,]\d", clock):
        clock += "0"  # A spreadsheet keeps 9.30 as 9.3.
    clock = re.sub(r"^([01]?\d|2[0-4])(\d\d)(?![\d.,])", r"\1:\2", clock)
    if found := _CLOCK.fullmatch(clock):
        hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
        last_hour = 12 if found["half"] else 47 if found["minute"] else 24
        if hour <= last_hour and minute < 60 and second < 60:
            if found["half"]:
                hour = hour % 12 + (12 if found["half"] == "p" else 0)
            return hour * HOUR + minute * MINUTE + second
    raise InputError(f"{quoted(text)} is not a time of day such as 9:30.")


def window_between(opens: Seconds | None, closes: Seconds | None) -> Window:
    """A window from two times, either of which may be missing. It may close at midnight."""
    if closes == 0:
        closes = DAY if opens else None
    window = Window(opens or 0, FOREVER if closes is None else closes)
    if window.closes < window.opens:
        afternoon = window.closes < 12 * HOUR and window.opens < window.closes + 12 * HOUR
        when, later = ("in the afternoon", 12 * HOUR) if afternoon else ("the next day", DAY)
        hours, minutes = divmod((window.closes + later) // MINUTE, 60)
        raise InputError(
            f"The window ends at {clock_text(window.closes)}, before it starts at "
            f"{clock_text(window.opens)}; if it ends {when}, write {hours}:{minutes:02}."
        )
    return window


def parse_duration(text: str, *, unit: Seconds = MINUTE, minutes_first: bool = False) -> Seconds:
    """`5`, `90 s`, `1 h 30 min`, `0:05` or `PT5M`.

    Bare numbers are `unit`s, and `0:05` is hours and minutes unless `minutes_first`.
    """
    span = plain_signs(text).removeprefix("pt")
    if span.startswith("-"):
        raise InputError(f"{quoted(text)} is a negative duration.")
    if found := re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?( ?min)?", span):
        # A spreadsheet takes 2:30 for hours and minutes, and adds :00.
        was_retyped = minutes_first and found[3] == "00" and int(found[1]) > 0
        if ((found[4] or minutes_first) and not found[3]) or was_retyped:
            seconds = float(int(found[1]) * MINUTE + int(found[2]))
        else:
            seconds = int(found[1]) * HOUR + int(found[2]) * MINUTE + int(found[3] or 0)
    elif re.search(r"[a-df-z]", span):
        seconds = _sum_of_parts(span, text)
    else:
        seconds = parse_number(text) * unit
    if seconds > _LATEST:
        raise InputError(f"{quoted(text)} is longer than a week.")
    if 0 < seconds < 0.5:
        raise InputError(f"{quoted(text)} is less than a second.")
    return round(seconds)


def _sum_of_parts(span: str, text: str) -> float:
    seconds, at, last_unit = 0.0, 0, 60 * HOUR
    while at < len(span):
        part = _DURATION_PART.match(span, at)
        # In "1h30" the bare number is in the next smaller unit.
        unit = part and (TIME_UNITS.get(part[2]) if part[2] else at and last_unit // 60)
        if not part or not unit or unit >= last_unit:
            raise InputError(f"{quoted(text)} is not a duration such as 5, 90 s or 1 h 30 min.")
        seconds += parse_number(part[1]) * unit
        at, last_unit = part.end(), unit
    return seconds
