"""What each truck costs the solver: the planner's rates, or else a price that saves trucks."""

from dataclasses import astuple, replace

from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import Problem
from mdar_gui.model.profiles import Costs
from mdar_gui.model.scenario import CENTS, Rates, Scenario

_DEAREST_TRUCK = 10**9  # A problem.json's prices have 32 bits.
_DRIVES_PER_PARCEL = 4  # To its two ends, and to either half of a hand-over.
_NOTABLE_ROUNDING = 0.02


def counts_trucks(scenario: Scenario) -> bool:
    """Whether the goal is the lowest cost, with no rates to tell what that is."""
    return scenario.settings.objective == Objective.COST and not scenario.has_rates


def with_costs(problem: Problem, scenario: Scenario, warnings: list[str]) -> Problem:
    """The problem with the scenario's goal and its trucks' costs. This may add a warning."""
    objective = Objective(scenario.settings.objective)
    if scenario.has_rates:
        rates = [scenario.rates_of(truck) for truck in scenario.working_trucks]
        costs = [_in_cents(own) for own in rates]
        warnings += _rounding(rates)
    elif counts_trucks(scenario):
        costs = [Costs(fixed=_above_all_driving(problem))] * len(problem.trucks)
    else:
        return problem
    trucks = (replace(t, costs=own) for t, own in zip(problem.trucks, costs, strict=True))
    return replace(problem, trucks=tuple(trucks), objective=objective)


def _in_cents(rates: Rates) -> Costs:
    day, km, driving, work, duty = (_cents(rate) for rate in astuple(rates))
    return Costs(fixed=day, per_hour=driving, per_task_hour=work, per_km=km, per_duty_hour=duty)


def _cents(rate: float) -> int:
    """Whole, since VROOM takes no other prices; but what costs something never becomes free."""
    return max(1, round(rate * CENTS)) if rate else 0


def _rounding(rates: list[Rates]) -> list[str]:
    for rate in sorted({rate for own in rates for rate in astuple(own)}):
        if abs((counted := _cents(rate) / CENTS) - rate) > _NOTABLE_ROUNDING * rate:
            return [f"Rates are rounded to two decimals, so {rate:.4g} counts as {counted:.2f}."]
    return []


def _above_all_driving(problem: Problem) -> int:
    """More seconds than a day of nothing but longest drives takes.

    As a power of ten, it leaves the trucks and the driving apart in the digits of a plan's cost.
    """
    longest = max(int(profile.durations.max()) for profile in problem.all_profiles)
    slowest = min(truck.speed for truck in problem.trucks)
    seconds = int(_DRIVES_PER_PARCEL * len(problem.parcels) * longest / slowest)
    return min(int(10 ** len(str(seconds))), _DEAREST_TRUCK)
