"""Times and windows with the dates or weekdays that they hold on, before a day is chosen."""

import datetime
import re
from typing import NamedTuple

from mdar_gui.files.tables.values.amounts import plain_signs, quoted
from mdar_gui.files.tables.values.dates import (
    DATE,
    EVERY_DAY,
    WEEKDAYS,
    DateStyle,
    parse_date,
    serial_moment,
    weekdays_of,
)
from mdar_gui.files.tables.values.times import HOUR, parse_clock, window_between, without_zone
from mdar_gui.model.clock import DAY, Seconds, Window, merge_windows
from mdar_gui.model.errors import InputError

_AT_ONCE = (
    r"asap|a\.s\.a\.p\.?|as soon as possible|now|immediate(?:ly)?|sofort|schnellstmoglich"
    r"|so bald wie moglich|des que possible|au plus vite|au plus tot|lo antes posible|cuanto antes"
    r"|ya|o quanto antes|o mais rapido possivel|im?mediat[oa]?|inmediat[oa]"
)
_END_OF_DAY = (
    r"eod|e\.o\.d\.?|cob|eob|end of (?:the )?(?:business )?day|close of business|close|closing"
    r"|feierabend|tagesende|fin de (?:la )?journee|fin(?:al)? del dia|fi(?:m|nal) do dia"
)
_ALL_DAY = (
    r"any|any ?time|all day|flexible|flexibel|open|today|same ?day|no preference|24/7|24 hours"
    r"|ganztags|ganztagig|jederzeit|egal|heute|toute la journee|indifferent|todo el dia"
    r"|cualquier hora|(?:o )?dia todo|qualquer hora(?:rio)?"
)
_NO_LIMIT = re.compile(f"{_AT_ONCE}|{_END_OF_DAY}|{_ALL_DAY}")
_CLOSED = re.compile(r"closed|off|geschlossen|ruhetag|ferme|cerrado|fechado")
_MORNING = re.compile(r"am|a\.m\.|mornings?|vormittags?|morgens|matin|manha")
_AFTERNOON = re.compile(r"pm|p\.m\.|afternoons?|nachmittags?|apres[ -]midi|tarde")
_PART_OF_DAY = re.compile(
    f"{_MORNING.pattern}|{_AFTERNOON.pattern}|evenings?|midday|lunch|abends?|mittags?|soir|manana"
)
_FROM = (
    r"(?:from|after|not before|between|ab|von|nach|zwischen|a partir d(?:e las|e|as)|de|das|desde"
    r"|despues de(?: las)?|apos(?: as)?|apres|entre|>=?)"
)
_UNTIL = (
    r"(?:until|till|to|before|by|no later than|bis spatestens|spatestens|bis|vor|avant|jusqu'a"
    r"|antes d(?:e las|e|as)|hasta(?: las)?|ate(?: as)?|as|a|<=?)"
)
_TIME_STARTS = rf"(?=[\d@]|noon|mi|{_NO_LIMIT.pattern})"
_SEPARATOR = r"[;|&/]|,(?!\d\d(?:$|[ -]))| (?:and|or|und|oder|et|ou|y|o|e) "
_DATE_MARK = re.compile(r"@(\d+)@")


class Moment(NamedTuple):
    """Without a `time` it sets no limit within its day."""

    time: Seconds | None = None
    date: datetime.date | None = None


class Period(NamedTuple):
    opens: Moment = Moment()
    closes: Moment = Moment()
    weekdays: frozenset[int] = EVERY_DAY


def means_at_once(text: str) -> bool:
    """Whether a cell says `ASAP`, which is no time that a plan could miss."""
    return len(text) < 40 and bool(re.fullmatch(_AT_ONCE, plain_signs(text)))


def parse_moment(text: str, style: DateStyle) -> Moment:
    """A time, a date or both. `EOD` and `ASAP` are no limit."""
    if not text.isdecimal() and (
        serial := serial_moment(text)
    ):  # A whole number may be a postcode.
        text = str(serial)
    plain, dates = _mark_dates(text, style)
    plain = re.sub(rf"^(?:{_FROM}|{_UNTIL}) ?{_TIME_STARTS}", "", plain.strip("[]"))
    return _moment(plain, dates, text)


def parse_periods(text: str, style: DateStyle) -> tuple[Period, ...]:
    """Windows, each of which may have dates or weekdays. None is left if a place is closed."""
    plain, dates = _mark_dates(text.replace("\n", ";"), style)
    if not plain or _NO_LIMIT.fullmatch(plain):
        return (Period(),)
    plain = re.sub(r"\b(between|zwischen|entre) (.+?) (?:and|und|et|y|e) ", r"\2-", plain)
    plain = re.sub(r"(@\d+@ ?[\d:]+) ?/ ?(?=@\d+@ ?[\d:]+$)", r"\1-", plain)  # As in ISO 8601.
    plain = re.sub(r"^([^@]+?),? (?:on |am )?(@\d+@)$", r"\2 \1", _without_brackets(plain))
    before, *rules = WEEKDAYS.split(re.sub(r"^(?:today|heute|hoy|hoje),? (?=\d)", "", plain))
    if len(rules) == 2 and not rules[1].strip(" ,;"):  # The weekdays follow their hours.
        return _periods(before, dates, weekdays_of(rules[0]), text)
    periods = _periods(before, dates, EVERY_DAY, text) if before.strip(" ,;") or not rules else ()
    for days, hours in zip(rules[::2], rules[1::2], strict=True):
        named = weekdays_of(days)
        # A later rule is an exception to an earlier one that covers more days.
        periods = tuple(
            period._replace(weekdays=period.weekdays - named) if named < period.weekdays else period
            for period in periods
        ) + _periods(hours, dates, named, text)
    return periods


def parse_windows(text: str) -> tuple[Window, ...]:
    """`9-12`, `9am to 1pm; 14:00-16:00`, `from 9:00` or `until 12:00`. No text is no window."""
    periods = parse_periods(text, DateStyle(month_first=False))
    if not periods or any(
        p.opens.date or p.closes.date or p.weekdays != EVERY_DAY for p in periods
    ):
        raise _no_window(text)
    windows = merge_windows(window_between(p.opens.time, p.closes.time) for p in periods)
    return () if windows == (Window(),) else windows


def _no_window(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} is not a time window such as 9:00-12:00, from 9:00 or until 12:00."
    )


def _mark_dates(text: str, style: DateStyle) -> tuple[str, list[datetime.date]]:
    """Dates hold the marks that part windows, so each is set aside and leaves `@0@` behind."""
    dates: list[datetime.date] = []

    def mark(found: re.Match[str]) -> str:
        dates.append(parse_date(found["date"], style))
        return f"@{len(dates) - 1}@"

    plain = DATE.sub(mark, without_zone(plain_signs(text).replace("@", " "), text))
    return re.sub(r"(@\d+@)(?:t|,|:| at| um)? ?(?=[\w(\[])", r"\1 ", plain), dates


def _without_brackets(plain: str) -> str:
    """`[9:00, 12:00]`, `(9-12)` and `Morning (9-12)` as `9:00-12:00` and `9-12`."""
    plain = re.sub(r"[<{]([^<>{}]+)[>}]", r"[\1]", plain.replace('"', ""))
    plain = re.sub(r"[\[(] ?'?([\d@ :.apm]+)'? ?, ?'?([\d@ :.apm]+)'? ?[\])]", r"[\1-\2]", plain)
    plain = re.sub(rf"\((?:{_PART_OF_DAY.pattern}|preferred|fixed|fix)\)", "", plain)
    plain = re.sub(rf"(^|[;,] ?|@ )(?:{_PART_OF_DAY.pattern}):? ?(?=[\[(]?\d)", r"\1", plain)
    plain = re.sub(r"^(?:slot|window|tour|zeitfenster) ?\w? ?(?=[\[(]\d)", "", plain)
    plain = re.sub(r"[\[(]([^\[\]()+]*)[\])] ?(?=[\[(])", r"\1;", plain)
    return re.sub(r"[\[\]]", "", re.sub(r"\(([^()+]*)\)", r"\1", plain))


def _periods(
    hours: str, dates: list[datetime.date], weekdays: frozenset[int], text: str
) -> tuple[Period, ...]:
    parts = [part.strip() for part in re.split(_SEPARATOR, hours) if part.strip()]
    if not parts:
        raise _no_window(text)
    periods, date = [], None
    for part in parts:
        if _CLOSED.fullmatch(part):
            continue
        opens, closes = _ends(part, dates, text)
        date = opens.date or closes.date or date  # One date may lead several windows.
        if date and not closes.date:
            closes = closes._replace(date=date)
        periods.append(Period(opens._replace(date=date), closes, weekdays))
    return tuple(periods)


def _ends(span: str, dates: list[datetime.date], text: str) -> tuple[Moment, Moment]:
    date = None
    if lead := re.match(r"@(\d+)@ ?(?:- (?=[^@]+-))?(?![ -]*@|[^@]*-[^@]*@)", span):
        date, span = dates[int(lead[1])], span[lead.end() :]
    if not span or _NO_LIMIT.fullmatch(span) or (date and re.fullmatch(r"0?0:00(:00)?", span)):
        return Moment(None, date), Moment()
    if _MORNING.fullmatch(span):
        return Moment(None, date), Moment(12 * HOUR)
    if _AFTERNOON.fullmatch(span):
        return Moment(12 * HOUR, date), Moment()
    starts = re.match(rf"{_FROM} ?{_TIME_STARTS}", span)
    ends = re.split(
        rf" ?(?:->|-+|\.\.+|~|→) ?|(?:^| ){_UNTIL} ?{_TIME_STARTS}(?!ny)",
        span[starts.end() :] if starts else span,
    )
    if len(ends) == 1 and starts:
        ends.append("")
    if len(ends) != 2 or not any(ends):
        raise _no_window(text)
    opens, closes = (_moment(end, dates, end) for end in ends)
    has_half = [re.search(r"[ap]\.? ?m\.?$", end) for end in ends]
    if opens.time and closes.time and has_half[1] and not has_half[0] and not closes.date:
        afternoon = opens.time + 12 * HOUR  # In "1-3pm" both times are in the afternoon.
        opens = opens._replace(time=afternoon) if afternoon <= closes.time else opens
    return opens._replace(date=opens.date or date), closes


def _moment(plain: str, dates: list[datetime.date], text: str) -> Moment:
    marks = _DATE_MARK.findall(plain)
    if len(marks) > 1:
        raise InputError(f"{quoted(text)} is not a time of day such as 9:30.")
    clock, date = _DATE_MARK.sub("", plain).strip(" ,"), dates[int(marks[0])] if marks else None
    if not clock or _NO_LIMIT.fullmatch(clock):
        return Moment(None, date)
    if numbered := re.fullmatch(r"day (\d),? (.+)", clock):  # The first is day 0.
        return Moment(parse_clock(numbered[2]) + int(numbered[1]) * DAY, date)
    return Moment(parse_clock(clock if marks or clock != plain_signs(text) else text), date)
