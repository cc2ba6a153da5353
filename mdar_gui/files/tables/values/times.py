"""Clock times, time windows and durations as people and spreadsheets write them."""

import re

from mdar_gui.files.tables.values.amounts import parse_number, plain_signs, quoted
from mdar_gui.model.clock import DAY, FOREVER, Seconds, Window, clock_text, merge_windows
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

DATE = re.compile(r"\b(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])\d\d?\2\d{4}|\d\d?/\d\d?/\d\d)(?!\d)")
_DATE_AND_CLOCK = re.compile(DATE.pattern + r"(?:t|,? )(?=\d)")
_NAMED_TIMES = {"noon": 12, "midday": 12, "mittag": 12, "midi": 12, "midnight": 24, "minuit": 24}
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?:[:.,]| ?h ?| uhr )(?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:\.\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|h|hs|hrs?|uhr|horas?|heures?|o'clock)?",
    re.ASCII,
)
_LATER_DAY = re.compile(r" ?\(?\+ ?(\d) ?(?:d|days?)?\)?$")
_HALF = re.compile(r"([ap])\.? ?m\.?$")
_FROM = (
    r"(?:from|after|between|ab|von|nach|zwischen|a partir d(?:e|as)|de|das|desde|apres|entre|>=?)"
)
_UNTIL = r"(?:until|till|to|before|by|bis|vor|avant|jusqu'a|antes de|hasta|ate|as|a|<=?)"
_ANY_TIME = re.compile(r"|any|any ?time|all day|ganztags|jederzeit|toute la journee|todo el dia")
_DURATION_PART = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z]*)\.? ?", re.ASCII)


def parse_clock(text: str) -> Seconds:
    """`9:00`, `9.00`, `9h30`, `0930`, `9am`, `25:00`, `01:00 (+1 day)`, or 0.375 of a day."""
    clock = plain_signs(text)
    if DATE.fullmatch(clock):
        raise InputError(
            f"{quoted(text)} is a date, not a time; a spreadsheet turns 9-12 into one unless "
            "it is written 9:00-12:00."
        )
    if dated := _DATE_AND_CLOCK.match(clock):
        clock = clock[dated.end() :]
        if re.search(r"(z|utc|gmt|\+00:?00)$", clock):
            raise InputError(f"{quoted(text)} is in universal time; write the local time.")
        clock = re.sub(r"[+-]\d\d:?\d\d$", "", clock)
    later = _LATER_DAY.search(clock)
    time = _time_of_day(clock[: later.start()] if later else clock, text)
    return time + (int(later[1]) * DAY if later else 0)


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


def parse_windows(text: str) -> tuple[Window, ...]:
    """`9-12`, `9am to 1pm; 14:00-16:00`, `from 9:00` or `until 12:00`. No text is no window."""
    spans = plain_signs(text.replace("\n", ";"))
    if _ANY_TIME.fullmatch(spans):
        return ()
    if DATE.fullmatch(spans):
        parse_clock(text)  # Says how a spreadsheet came to make a date of it.
    spans = re.sub(r"\b(between|zwischen|entre) (.+?) (?:and|und|et|y|e) ", r"\2-", spans)
    parts = re.split(r"[;|&/]|,(?!\d\d(?:$|[ -]))| (?:and|or|und|oder|et|ou|y|o|e) ", spans)
    return merge_windows([_window(part.strip(), text) for part in parts if part.strip()])


def _window(span: str, text: str) -> Window:
    starts = re.match(rf"{_FROM} ?(?=[\dnm])", span)
    ends = re.split(
        rf" ?(?:-+|\.\.+|~) ?|(?:^| ){_UNTIL} ?(?=\d|noon|mi)",
        span[starts.end() :] if starts else span,
    )
    if len(ends) == 1 and starts:
        ends.append("")
    if len(ends) != 2 or not any(ends) or DATE.search(span):
        raise InputError(
            f"{quoted(text)} is not a time window such as 9:00-12:00, from 9:00 or until 12:00."
        )
    opens = parse_clock(ends[0]) if ends[0] else None
    closes = parse_clock(ends[1]) if ends[1] else None
    if opens and closes and not _HALF.search(ends[0]) and _HALF.search(ends[1]):
        afternoon = opens + 12 * HOUR  # In "1-3pm" both times are in the afternoon.
        opens = afternoon if afternoon <= closes else opens
    return window_between(opens, closes)


def window_between(opens: Seconds | None, closes: Seconds | None) -> Window:
    """A window from two times, either of which may be missing. It may close at midnight."""
    if opens and closes == 0:
        closes = DAY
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


def parse_duration(text: str, *, unit: Seconds = MINUTE) -> Seconds:
    """`5`, `90 s`, `1 h 30 min`, `0:05` (hours and minutes) or `PT5M`. Bare numbers are `unit`s."""
    span = plain_signs(text).removeprefix("pt")
    if span.startswith("-"):
        raise InputError(f"{quoted(text)} is a negative duration.")
    if found := re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?( ?min)?", span):
        if found[4] and not found[3]:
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
