"""Which of two plans is the better one."""

from typing import NamedTuple

from mdar_gui.model.clock import Seconds


class Rank(NamedTuple):
    """The objective's value. The first field that differs decides, and lower is better."""

    lost_priority: int  # The sum of the priorities that are served, negated.
    left_out: int
    makespan: Seconds
    cost: int  # With default costs, the driving time.
    handovers: int

    @property
    def unserved(self) -> tuple[int, int]:
        return self.lost_priority, self.left_out


def earns_handovers(rank: Rank, direct: Rank, least_gain: Seconds) -> bool:
    """Whether a plan with hand-overs is to be taken over the best one without."""
    if rank.unserved != direct.unserved or not least_gain:
        return rank < direct
    return rank.makespan + least_gain <= direct.makespan
