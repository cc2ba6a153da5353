"""Which of two plans is the better one."""

from typing import NamedTuple

from mdar_gui.model.clock import Seconds


class Rank(NamedTuple):
    """The objective's value. The first field that differs decides, and lower is better."""

    left_out: int
    makespan: Seconds
    driving: Seconds
    handovers: int
