"""The trucks' costs as the kernels read them."""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.problem import Problem
from mdar_gui.solver.search.state import arrays
from mdar_gui.solver.search.state.arrays import Records

_SAMPLE = 64  # Places, between which a typical drive is measured.
_CHEAPEST_DETOUR = 0.6  # Of a typical one, where time is not all that is paid for.
_WORKING_DAY = 8 * 3600


def rates_of(problem: Problem, *, has_setup: bool) -> tuple[Records, float]:
    """Each truck's rates, and what a second of driving costs on a typical truck; never 0."""
    rates, typical = np.zeros(len(problem.trucks), arrays.RATES), []
    for index, (own, truck) in enumerate(zip(rates, problem.trucks, strict=True)):
        profile, costs = problem.profile_of(index), truck.costs
        if profile.costs is None:
            own["per_matrix_second"] = costs.per_hour / 3600 / truck.speed
        else:
            own["per_price"] = costs.per_hour / 3600
        own["fixed"], own["per_metre"] = costs.fixed, costs.per_km / 1000
        own["per_task_second"] = costs.per_task_hour / 3600
        own["per_duty_second"] = costs.per_duty_hour / 3600
        is_simple = not (has_setup or costs.per_km) and profile.costs is None and truck.speed == 1
        other = own["per_metre"] * _total(profile.distances) + own["per_price"] * _total(
            profile.costs
        )
        per_second = truck.speed * (
            own["per_matrix_second"] + other / (_total(profile.durations) or 1)
        )
        own["is_by_time"] = is_simple
        own["least_per_second"] = per_second * (1 if is_simple else _CHEAPEST_DETOUR)
        typical.append(per_second + own["per_duty_second"])
    others = rates["per_task_second"].mean() + rates["fixed"].mean() / _WORKING_DAY
    return rates, float(np.mean(typical) or others or 1)


def _total(matrix: NDArray[np.int32] | None) -> int:
    step = 0 if matrix is None else 1 + len(matrix) // _SAMPLE
    return 0 if matrix is None else int(matrix[::step, ::step].sum(dtype=np.int64))
