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
