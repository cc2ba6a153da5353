"""What a run achieved, and the JSON file that keeps it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import msgspec

from mdar_gui.files.atomic import replacing
from mdar_gui.model.objective import Objective, Rank


class Point(NamedTuple):
    """A plan, and how long after the start it was found."""

    seconds: float
    left_out: int
    makespan: int
    cost: int  # With default costs, the driving time.
    handovers: int
    priority: int = 0  # The sum over the parcels that are served.
    trucks: int = 0  # That work.
    driving: int = 0
    objective: Objective = Objective.MAKESPAN

    @property
    def rank(self) -> Rank:
        return self.objective.rank(
            -self.priority, self.left_out, self.makespan, self.cost, self.handovers
        )


@dataclass
class Run:
    """`plans` holds those that passed every check, in order; `faults` tells of the others."""

    day: str
    solver: str
    seconds: float
    seed: int
    threads: int
    parcels: int
    elapsed: float = 0.0
    cpu_seconds: float | None = None  # Unknown if the run was killed or failed.
    killed: bool = False
    obstacle: str | None = None  # Why a peer was not run on this day.
    plans: list[Point] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def best(self) -> Point | None:
        return self.plans[-1] if self.plans else None


def save_runs(path: Path, runs: Iterable[Run]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        file.write(b"[\n%s\n]\n" % b",\n".join(map(msgspec.json.encode, runs)))


def load_runs(path: Path) -> list[Run]:
    return msgspec.json.decode(path.read_bytes(), type=list[Run]) if path.exists() else []
