"""The kinds of run that a race is made of. Each is the work of one thread."""

import time
from typing import NamedTuple

from mdar_gui.solver.budget import Allowance
from mdar_gui.solver.search.drafts import draft_of
from mdar_gui.solver.search.kernels.halves.layout import Town
from mdar_gui.solver.search.kernels.layout import Day, Draft
from mdar_gui.solver.search.outlines import Outline
from mdar_gui.solver.search.searcher import Result, Searcher, Watcher
from mdar_gui.solver.search.sketcher import Sketcher

_SKETCH_SHARE = 0.85
_AFTER_A_SKETCH = 0.65  # The stage from which the general search goes on.


class Start(NamedTuple):
    """`meeting` says that most trucks hand over many parcels; `stage` is where cooling begins."""

    outline: Outline
    meeting: bool
    stage: float = 0.0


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
    if not sketcher.run(allowance.part(_SKETCH_SHARE), start.stage):
        return None
    searcher = Searcher(day, draft_of(day, sketcher.outline()), seed, watcher)
    seconds = allowance.seconds - (time.monotonic() - began)
    rest = allowance.part(1 - _SKETCH_SHARE)._replace(seconds=seconds)
    searcher.run(rest, meeting=True, stage=max(start.stage, _AFTER_A_SKETCH), held=False)
    return searcher.result()


def polished(
    day: Day, draft: Draft, allowance: Allowance, seed: int, watcher: Watcher
) -> Result | None:
    searcher = Searcher(day, draft, seed, watcher)
    searcher.polish(allowance)
    return searcher.result()
