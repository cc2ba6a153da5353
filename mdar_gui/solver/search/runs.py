"""The kinds of run that a race is made of. Each is the work of one thread."""

import time
from typing import NamedTuple

import numpy as np

from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.drafts import draft_of
from mdar_gui.solver.search.kernels.halves.layout import Town
from mdar_gui.solver.search.kernels.layout import Day, Draft
from mdar_gui.solver.search.outlines import Outline
from mdar_gui.solver.search.searcher import Result, Searcher, Watcher
from mdar_gui.solver.search.sketcher import Sketcher

# A long sketch soon stops gaining, so the longer the run, the more of it the general search gets,
# and the earlier the stage from which it goes on.
_STEPS_PER_PARCEL, _SKETCH_SHARES, _STAGES_AFTER = (100, 500), (0.85, 0.4), (0.65, 0.5)


class Start(NamedTuple):
    """`meeting` says that most trucks hand over many parcels; `stage` is where cooling begins.

    Without `sketch`, the general search does all the work, even on a day that could be sketched.
    """

    outline: Outline
    meeting: bool
    stage: float = 0.0
    sketch: bool = True


def annealed(
    day: Day, start: Start, allowance: Allowance, seed: int, watcher: Watcher
) -> Result | None:
    searcher = Searcher(day, draft_of(day, start.outline), seed, watcher)
    searcher.run(allowance, meeting=start.meeting, stage=start.stage)
    return searcher.result()


def sketched(
    day: Day, town: Town, start: Start, allowance: Allowance, seed: int, watcher: Watcher
) -> Result | None:
    """Sketch the start's one meeting, and let the general search bend that shape where it pays."""
    began = time.monotonic()
    sketcher = Sketcher(day, town, start.outline, seed, watcher)
    steps_per_parcel = cooling.steps_in(day, allowance) / len(day.amounts)
    share = float(np.interp(steps_per_parcel, _STEPS_PER_PARCEL, _SKETCH_SHARES))
    after = float(np.interp(steps_per_parcel, _STEPS_PER_PARCEL, _STAGES_AFTER))
    if not sketcher.run(allowance.part(share), start.stage):
        return None
    searcher = Searcher(day, sketcher.draft(), seed, watcher)
    seconds = allowance.seconds - (time.monotonic() - began)
    rest = allowance.part(1 - share)._replace(seconds=seconds)
    searcher.run(rest, meeting=True, stage=max(start.stage, after), held=False)
    return searcher.result()


def polished(
    day: Day, draft: Draft, allowance: Allowance, seed: int, watcher: Watcher
) -> Result | None:
    searcher = Searcher(day, draft, seed, watcher)
    searcher.polish(allowance)
    return searcher.result()
