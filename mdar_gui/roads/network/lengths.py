"""The length of each quickest drive, from the same search that finds its time.

A cost is whole milliseconds, with the decimetres as its fraction. Both add up exactly in a
float, and the fraction only decides between drives that take equally long.
"""

from dataclasses import fields, replace
from typing import Self

import numpy as np

from mdar_gui.roads.arrays import Floats, Ints, row_of_each
from mdar_gui.roads.network.turn_graph import TurnGraph

_DECIMETRE = 2.0**-25  # Exact for drives of up to 3,000 km and 3 days.


class MeasuredGraph(TurnGraph):
    """A turn graph in which every time carries its length."""

    @classmethod
    def of(cls, graph: TurnGraph) -> Self:
        turns = graph.turns
        ms = turns.ms + state_fractions(graph)[row_of_each(turns.offsets)]
        measured = replace(graph, turns=turns._replace(ms=ms))
        return cls(*(getattr(measured, field.name) for field in fields(measured)))

    def _driven_ms(self, arc: Ints, share: Floats) -> Ints:
        metres = self.segments.metres[arc >> 1] * np.where(arc & 1, 1 - share, share)
        return np.asarray(super()._driven_ms(arc, share) + _fraction(metres))


def state_fractions(graph: TurnGraph) -> Floats:
    """What leaving each state adds to a cost."""
    return _fraction(graph.segments.metres[graph.arc_of >> 1])


def metres_of(costs: Floats) -> Floats:
    return np.asarray(costs % 1 / _DECIMETRE / 10)


def _fraction(metres: Floats) -> Floats:
    return np.asarray(np.round(10 * metres) * _DECIMETRE)
