"""Which of two plans is the better one."""

from enum import StrEnum
from typing import NamedTuple

from mdar_gui.model.clock import Seconds


class Rank(NamedTuple):
    """The objective's value. The first field that differs decides, and lower is better."""

    lost_priority: int  # The sum of the priorities that are served, negated.
    left_out: int
    goal: int  # The makespan or the cost, whichever the objective puts first.
    makespan: Seconds
    cost: int  # With default costs, the driving time.
    handovers: int

    @property
    def unserved(self) -> tuple[int, int]:
        return self.lost_priority, self.left_out


class Objective(StrEnum):
    """What counts most among plans that serve the same."""

    MAKESPAN = "makespan"
    COST = "cost"

    def rank(
        self, lost_priority: int, left_out: int, makespan: Seconds, cost: int, handovers: int
    ) -> Rank:
        goal = cost if self is Objective.COST else makespan
        return Rank(lost_priority, left_out, goal, makespan, cost, handovers)


def earns_handovers(rank: Rank, direct: Rank, least_gain: int) -> bool:
    """Whether a plan with hand-overs is to be taken over the best one without."""
    if rank.unserved != direct.unserved or not least_gain:
        return rank < direct
    return rank.goal + least_gain <= direct.goal
