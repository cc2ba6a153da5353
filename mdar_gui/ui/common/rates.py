"""A truck's five rates as the window names, shows and reads them."""

from dataclasses import replace
from typing import NamedTuple

from mdar_gui.files.tables.values.prices import Per, may_be_same, parse_rate, split_currency
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Rates


class Rate(NamedTuple):
    field: str  # Of `Rates`.
    words: str
    per: Per
    tip: str

    def figure(self, rates: Rates) -> float | None:
        figure: float | None = getattr(rates, self.field)
        return figure

    def text(self, rates: Rates) -> str:
        """`45`, `0.30`, or as many decimals as were entered."""
        if (figure := self.figure(rates)) is None:
            return ""
        return f"{figure:.2f}" if figure % 1 and round(figure, 2) == figure else f"{figure:.15g}"

    def with_text(self, rates: Rates, text: str) -> Rates:
        return replace(rates, **{self.field: parse_rate(text, self.per)})


RATES = (
    Rate("per_day", "per day", Per.DAY, "Paid if the truck works at all"),
    Rate("per_km", "per km", Per.KM, "Such as 0.35, or 0.58/mi for a rate per mile"),
    Rate("per_driving_hour", "per hour driving", Per.HOUR, "For the time at the wheel"),
    Rate("per_work_hour", "per hour at stops", Per.HOUR, "For stops, hand-overs and breaks"),
    Rate("per_duty_hour", "per hour on duty", Per.HOUR, "From leaving to coming home: the wage"),
)


def currency_after(text: str, currency: str) -> str:
    """The day's currency once a rate such as `€ 45` is typed: the first that is named."""
    typed = split_currency(text)[1]
    if typed and currency and not may_be_same(typed, currency):
        raise InputError(f"The day's costs are in {currency}, not in {typed}.")
    return currency or typed
