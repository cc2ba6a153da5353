"""Costs as the planner writes them."""

from mdar_gui.model.scenario import CENTS, Scenario

WITHOUT_RATES = "No costs are entered, so cheapest means fewest trucks, then least driving."


def money_text(cents: float, scenario: Scenario, *, decimals: int = 2) -> str:
    """`€1,204.50` or `CHF 1,204.50`. Only for a day with rates: other days' costs are no money."""
    currency = scenario.settings.currency
    return f"{currency}{' ' * currency[-1:].isalpha()}{cents / CENTS:,.{decimals}f}"
