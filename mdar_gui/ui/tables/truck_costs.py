"""The trucks' optional columns of costs."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from mdar_gui.model.scenario import Scenario, TruckEntry
from mdar_gui.ui.common.rates import RATES, Rate, currency_after
from mdar_gui.ui.tables.columns import Column, each_row


def columns(scenario: Scenario) -> list[Column[TruckEntry]]:
    return [_column(scenario, rate) for rate in RATES]


def _column(scenario: Scenario, rate: Rate) -> Column[TruckEntry]:
    currency = scenario.settings.currency
    unit = f", in {currency}" * bool(currency)
    return Column(
        f"Cost {rate.words}",
        lambda truck: rate.text(truck.rates),
        partial(_write, rate),
        width=8,
        empty=rate.text(scenario.settings.rates) or "0",
        tip=f"{rate.tip}{unit}. Leave it empty for the cost under Rules.",
        order=lambda truck: rate.figure(scenario.rates_of(truck)) or 0,
        optional=True,
    )


def _write(rate: Rate, scenario: Scenario, texts: Mapping[str, str]) -> Scenario:
    def priced(truck: TruckEntry, text: str) -> TruckEntry:
        return replace(truck, rates=rate.with_text(truck.rates, text))

    currency = scenario.settings.currency
    for text in texts.values():
        currency = currency_after(text, currency)
    return each_row("vehicles", priced)(scenario, texts).with_settings(currency=currency)
