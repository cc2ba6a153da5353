"""Routes for VROOM to start from. It is deterministic, and refuses a start that breaks a rule."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from benchmarks.peers.incumbent import Incumbent
from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Routes, Step
from mdar_gui.model.problem import Problem


def parcels_near(problem: Problem, place: int) -> list[int]:
    """All parcels, by how far their nearer end is from the place."""
    away, parcels = problem.durations[place].tolist(), problem.parcels
    return sorted(
        range(len(parcels)),
        key=lambda p: min(away[parcels[p].pickup.place], away[parcels[p].delivery.place]),
    )


def trimmed(
    best: Incumbent,
    routes: Routes,
    dropped: Collection[int],
    makespan: Seconds | None,
    *,
    from_the_end: bool = False,
) -> Routes:
    """The routes less the `dropped` parcels, and less those that do not fit the shorter shifts.

    A truck that waits for a window is only home sooner if parcels go `from_the_end`.
    """
    problem, kept = best.problem, []
    for truck, whole in enumerate(routes):
        steps = [step for step in whole if step.parcel not in dropped]
        home_by = best.working_hours(problem.trucks[truck], makespan)[0].closes
        while steps and not _in_time(problem, truck, steps, home_by):
            if from_the_end:
                steps = [step for step in steps if step.parcel != steps[-1].parcel]
            else:
                steps = without_dearest(problem, truck, steps)
        kept.append(steps)
    return kept


def without_dearest(problem: Problem, truck: int, steps: Sequence[Step]) -> list[Step]:
    """The steps less the parcel whose two stops are the longest detours."""
    own, drive = problem.trucks[truck], problem.durations.item
    places = [own.start, *(step.place for step in steps), own.end]
    detours = dict.fromkeys((step.parcel for step in steps), 0)
    for step, ((before, here), (_, after)) in zip(steps, pairwise(pairwise(places)), strict=True):
        detours[step.parcel] += drive(before, here) + drive(here, after) - drive(before, after)
    dearest = max(detours, key=detours.__getitem__)
    return [step for step in steps if step.parcel != dearest]


def _in_time(problem: Problem, truck: int, steps: list[Step], home_by: Seconds) -> bool:
    route = best_schedule(problem, truck, steps)
    return route.home.arrive <= home_by and route.on_time
