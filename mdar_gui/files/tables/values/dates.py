"""Dates and days of the week as people and programs write them."""

import datetime
import re
from collections.abc import Iterable
from typing import NamedTuple

from mdar_gui.files.tables.values.amounts import plain_signs, quoted
from mdar_gui.model.clock import DAY
from mdar_gui.model.errors import InputError

_MONTH_NAMES = (
    "january januar janner janvier enero janeiro jan janv ene",
    "february februar fevrier febrero fevereiro feb fev fevr",
    "march marz maerz mars marzo marco mar mrz",
    "april avril abril apr avr abr",
    "may mai mayo maio",
    "june juni juin junio junho jun",
    "july juli juillet julio julho jul juil",
    "august aout agosto aug ago",
    "september septembre septiembre setembro sep sept set",
    "october oktober octobre octubre outubro oct okt out",
    "november novembre noviembre novembro nov",
    "december dezember decembre diciembre dezembro dec dez dic",
)
_WEEKDAY_NAMES = (
    "monday montag lundi lunes segunda-feira segunda mon mo lun lu seg",
    "tuesday dienstag mardi martes terca-feira terca tues tue tu di mar ma ter",
    "wednesday mittwoch mercredi miercoles quarta-feira quarta wed we mi mer mie qua",
    "thursday donnerstag jeudi jueves quinta-feira quinta thurs thur thu th do jeu jue qui",
    "friday freitag vendredi viernes sexta-feira sexta fri fr ven vie sex",
    "saturday samstag samedi sabado sat sa sam sab",
    "sunday sonntag dimanche domingo sun su so dim dom",
)
_MONTHS = {name: at for at, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEKDAYS = {name: at for at, names in enumerate(_WEEKDAY_NAMES) for name in names.split()}
EVERY_DAY = frozenset(range(7))
_WEEKDAY_SETS = {
    **dict.fromkeys(("daily", "every day", "taglich", "tous les jours"), EVERY_DAY),
    **dict.fromkeys(("weekdays", "wochentags", "en semaine", "dias uteis"), frozenset(range(5))),
    "werktags": frozenset(range(6)),
    **dict.fromkeys(("weekends", "weekend", "wochenende"), frozenset((5, 6))),
}


def _any_of(names: Iterable[str]) -> str:
    return rf"(?<![a-z])(?:{'|'.join(sorted(names, key=len, reverse=True))})(?![a-z])\.?"


_MONTH, _WEEKDAY = _any_of(_MONTHS), _any_of(_WEEKDAYS)
_YEAR = r"(?:\d{4}|(?<=-)\d\d(?![:.]\d))"
DATE = re.compile(
    rf"(?:{_WEEKDAY},? )?(?<![\d:])(?P<date>\d{{4}}[-/.]\d\d?[-/.]\d\d?"
    r"|\d\d?(?P<mark>[-/.])\d\d?(?P=mark)\d{4}|\d\d?/\d\d?/\d\d"
    r"|\d\d?\.\d\d?\.\d\d(?=,? \d)"  # Without a time after it, this is a time with seconds.
    rf"|\d\d?(?:st|nd|rd|th|er|\.)?(?:[ -]| de )?{_MONTH}(?:,? |-| de ){_YEAR}"
    rf"|{_MONTH}[ -]\d\d?(?:st|nd|rd|th)?(?:,? |-){_YEAR}"
    # Without a year, a date must lead the cell: else "mar 9-12" is a Tuesday's hours.
    r"|(?:^|(?<=[a-z.,] ))\d\d?\.\d\d?\.(?=$|,? \d)"
    rf"|(?:^|(?<=[a-z.,] ))(?:\d\d?(?:st|nd|rd|th|er|\.)?(?: de)? {_MONTH}(?=$|,? \d)"
    rf"|{_MONTH} \d\d?(?:st|nd|rd|th)?(?=$|, \d| \d\d?[:ap])))(?![\d:])"
)
_SERIAL_ZERO = datetime.datetime(1899, 12, 30)
_SHORT_DATE = re.compile(r"\d\d?\.\d\d?\.\d\d")
_THROUGH = r" ?(?:-|to|bis|au?) ?"
_ONE_OR_RUN = rf"(?:{_WEEKDAY}(?:{_THROUGH}{_WEEKDAY})?|{_any_of(_WEEKDAY_SETS)})"
WEEKDAYS = re.compile(rf"({_ONE_OR_RUN}(?:(?: ?[,+&/] ?| and | und ){_ONE_OR_RUN})*):?")


class DateStyle(NamedTuple):
    """How to read what a date leaves open. One without a year is the nearest to `near`."""

    month_first: bool | None = None
    near: datetime.date | None = None


def parse_date(text: str, style: DateStyle | None = None) -> datetime.date:
    """`2026-03-02`, `2.3.2026` or `2 March 2026`. `02/03/2026` is refused without a style."""
    month_first, near = style or DateStyle()
    plain = plain_signs(text)
    found = DATE.fullmatch(plain)
    date = found["date"] if found else plain if _SHORT_DATE.fullmatch(plain) else ""
    readings = _readings(date, near)
    if not readings:
        raise InputError(f"{quoted(text)} is not a date such as 2026-03-02.")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if month_first is None:
        raise InputError(f"{quoted(text)} could mean {readings[False]} or {readings[True]}.")
    return readings[month_first]


def serial_moment(text: str) -> datetime.datetime | None:
    """A spreadsheet's count of days, which is what a date becomes when it loses its format."""
    if not re.fullmatch(r"[45]\d{4}([.,]\d+)?", text):
        return None
    seconds = round(float(text.replace(",", ".")) * DAY)
    return _SERIAL_ZERO + datetime.timedelta(seconds=seconds)


def dates_in(text: str) -> list[dict[bool, datetime.date]]:
    """For each date in a cell, what it is with the month first (True) and with the day first."""
    plain = plain_signs(text[:200])
    texts = [plain] if _SHORT_DATE.fullmatch(plain) else [f["date"] for f in DATE.finditer(plain)]
    return [readings for date in texts if (readings := _readings(date, None))]


def _readings(date: str, near: datetime.date | None) -> dict[bool, datetime.date]:
    figures = [int(figure) for figure in re.findall(r"\d+", date)]
    if not figures:
        return {}
    month = re.search(_MONTH, date)
    if len(figures) + bool(month) == 2:
        near = near or datetime.date.today()
        years = (_readings(f"{date} {near.year + step}", near) for step in (0, 1, -1))
        return min(filter(None, years), key=lambda own: abs(own[False] - near), default={})
    if month:
        orders = dict.fromkeys(
            (False, True), (figures[1], _MONTHS[month[0].strip(".")], figures[0])
        )
    elif re.match(r"\d{4}", date):
        orders = dict.fromkeys((False, True), (figures[0], figures[1], figures[2]))
    else:
        first, second, year = figures
        month_first = (year, second, first) if "." in date else (year, first, second)
        orders = {False: (year, second, first), True: month_first}
    readings = {}
    for order, (year, month_number, day) in orders.items():
        try:
            readings[order] = datetime.date(year + 2000 * (year < 100), month_number, day)
        except ValueError:
            continue
    return readings


def weekdays_of(text: str) -> frozenset[int]:
    """What `WEEKDAYS` found, such as `mo-we, fr`, with Monday as 0."""
    days: set[int] = set()
    for part in re.findall(_ONE_OR_RUN, text):
        if part.strip(".") in _WEEKDAY_SETS:
            days |= _WEEKDAY_SETS[part.strip(".")]
            continue
        ends = [_WEEKDAYS[name.strip(".")] for name in re.findall(_WEEKDAY, part)]
        days |= {(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)}
    return frozenset(days)


def weekday_name(weekday: int) -> str:
    return _WEEKDAY_NAMES[weekday].split()[0].capitalize()
