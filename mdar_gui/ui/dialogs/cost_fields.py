"""The day's rates and its currency, as a part of the rules."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QVBoxLayout

from mdar_gui.files.scenario_values import check_currency
from mdar_gui.model.scenario import Scenario, Settings
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.rates import RATES, currency_after
from mdar_gui.ui.common.widgets import column
from mdar_gui.ui.dialogs.form import fields, value_of


class CostFields:
    def __init__(self, settings: Settings) -> None:
        self._currency = QLineEdit(settings.currency, placeholderText="such as € or CHF")
        self._rates = {
            rate: QLineEdit(rate.text(settings.rates), placeholderText="0") for rate in RATES
        }
        for rate, field in self._rates.items():
            field.setToolTip(rate.tip)

    def layout(self) -> QVBoxLayout:
        rows = ((rate.words.capitalize(), field) for rate, field in self._rates.items())
        form = fields(*rows, ("Currency", self._currency))
        return column(label("COSTS OF A TRUCK", "section"), form)

    def applied(self, scenario: Scenario) -> Scenario:
        """The scenario with what the fields hold."""
        rates, currency = scenario.settings.rates, self._currency.text().strip()
        value_of(self._currency, check_currency)
        for rate, field in self._rates.items():
            rates = value_of(field, partial(rate.with_text, rates))
            currency = value_of(field, partial(currency_after, currency=currency))
        return scenario.with_settings(rates=rates, currency=currency)
