"""What a solution costs in money, and what an insertion adds to that."""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import resting
from mdar_gui.solver.search.evaluate.handovers import handling
from mdar_gui.solver.search.evaluate.usage import added_usage, measure_usage
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.trips import is_idle, used_trips
from mdar_gui.solver.search.state.workspace import Workspace


@subkernel
def money_of(data: ProblemArrays, solution: Solution, work: Workspace) -> float:
    """Breaks and duty go by the times as they stand; duty needs the latest times too."""
    money = 0.0
    if data.rules[0].has_duty:
        _note_spare_time(solution, work)
    for trip in used_trips(solution):
        if is_idle(solution, trip):
            continue
        record = solution.trips[trip]
        money += _trip_money(data, solution, work, trip)
        if record.after == NONE:
            rates, first, end = data.rates[record.truck], record.truck, work.times[trip].end
            breaks = resting(solution.rests[first], work.times[first].start, end)
            money += rates.fixed + rates.per_task_second * breaks
            if rates.per_duty_second:
                money += rates.per_duty_second * (end - _leaving(work, first))
    return money


@inlined
def note_fixed_costs(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    fixed = 0.0
    for truck in range(len(data.trucks)):
        fixed += 0.0 if is_idle(solution, truck) else data.rates[truck].fixed
    work.status[0].fixed = fixed


@inlined
def keeps_fleet_limit(work: Workspace) -> bool:
    return bool(work.status[0].fixed <= work.params[0].most_fixed)


@inlined
def opening_price(data: ProblemArrays, solution: Solution, work: Workspace, truck: int) -> float:
    """The price of sending out a truck that is idle; infinite if the fleet is held to less."""
    params, status, fixed = work.params[0], work.status[0], data.rates[truck].fixed
    price = float(params.driving_weight * solution.trips[truck].driving)
    if not params.money_weight:
        return price
    if status.fixed + fixed > params.most_fixed:
        return math.inf
    money = _trip_money(data, solution, work, truck) + (0.0 if status.waives_fixed else fixed)
    return float(price + params.money_weight * money)


@inlined
def least_price_per_second(data: ProblemArrays, work: Workspace, truck: int) -> float:
    """Of driving. Nearly no detour is cheaper, so the gap searches prune by it."""
    params = work.params[0]
    return float(params.driving_weight + params.money_weight * data.rates[truck].least_per_second)


@inlined
def task_price(data: ProblemArrays, work: Workspace, truck: int, seconds: int) -> float:
    return float(work.params[0].money_weight * data.rates[truck].per_task_second * seconds)


@inlined
def handling_price(data: ProblemArrays, work: Workspace, giver: int, taker: int) -> float:
    """Of handing one parcel from one truck to another."""
    if not work.params[0].money_weight:
        return 0.0
    one, other = data.rates[giver], data.rates[taker]
    rate = one.per_task_second + one.per_duty_second + other.per_task_second + other.per_duty_second
    return float(work.params[0].money_weight * rate * handling(data, 1))


@subkernel
def added_money(
    data: ProblemArrays,
    solution: Solution,
    trip: int,
    stops: tuple[int, int],
    gaps: tuple[int, int],
    times: tuple[int, int, float],
) -> float:
    """For these stops in these gaps. `times` are the added driving, service and duty."""
    driving, service, duty = times
    rates = data.rates[solution.trips[trip].truck]
    money = rates.per_task_second * service + rates.per_duty_second * duty
    if rates.is_by_time:
        return float(money + rates.per_matrix_second * driving)
    seconds, metres, price, setup = added_usage(data, solution, trip, stops, gaps)
    money += rates.per_matrix_second * seconds + rates.per_metre * metres
    return float(money + rates.per_price * price + rates.per_task_second * setup)


@inlined
def _trip_money(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> float:
    record = solution.trips[trip]
    rates = data.rates[record.truck]
    tasks = record.service + handling(data, record.loads + record.unloads)
    if rates.is_by_time:
        return float(rates.per_matrix_second * record.driving + rates.per_task_second * tasks)
    measure_usage(data, solution, work, trip)
    usage = work.usage[trip]
    money = rates.per_matrix_second * usage.seconds + rates.per_metre * usage.metres
    return float(
        money + rates.per_price * usage.price + rates.per_task_second * (tasks + usage.setup)
    )


@inlined
def _note_spare_time(solution: Solution, work: Workspace) -> None:
    """By how much each trip could end later, with no other trip starting later for it."""
    for trip in used_trips(solution):
        record, times = solution.trips[trip], work.times[trip]
        times.spare = 0 if record.after == NONE else NEVER
        if record.before != NONE:
            last = work.times[record.before]
            last.spare = min(last.spare, times.start - last.end)
        for i in range(record.loads):
            giver = work.times[solution.handovers[trip, i].giver]
            giver.spare = min(giver.spare, max(0, times.start - work.ready[trip, i]))


@inlined
def _leaving(work: Workspace, truck: int) -> int:
    """About when the truck sets out: see `model.leaving_late`."""
    times = work.times[truck]
    return int(max(times.start, min(times.latest_start, times.start + times.waiting + times.spare)))
