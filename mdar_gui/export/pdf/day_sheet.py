"""The dispatcher's sheet: what is left out, every route on one map, the trucks and hand-overs."""

from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.backdrop import Backdrop
from mdar_gui.export.common.checklist import TruckDay
from mdar_gui.export.common.handovers import HandoverPoint
from mdar_gui.export.pdf import rows
from mdar_gui.export.pdf.pages import (
    HEIGHT,
    LEFT,
    Block,
    PageRow,
    fill_pages,
    height,
    pdf_bytes,
    rows_of,
)
from mdar_gui.export.pdf.pen import set_fill
from mdar_gui.export.pdf.route_map import fleet_map
from mdar_gui.model.clock import clock_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.outcome import cost_text, gain_text, headline, plan_facts
from mdar_gui.presentation.priorities import left_out_by_priority
from mdar_gui.presentation.wording import SEPARATOR

_TITLE = "The day's plan"
_SHORTEST_MAP, _TALLEST_MAP = 300.0, 460.0
_INDENT = LEFT + 26


def day_sheet(
    day: PlannedDay,
    trucks: Sequence[TruckDay],
    points: Sequence[HandoverPoint],
    backdrop: Backdrop,
    monitor: Monitor,
    *,
    miles: bool,
) -> bytes:
    """The PDF, on one page if that leaves room for a useful map."""
    plan = day.plan
    hours = f"{clock_text(plan.day_start)}–{clock_text(plan.finish)}" if trucks else ""
    top = [
        rows.title(_TITLE, hours),
        *rows.paragraph(headline(day), rows.HEADING),
        *rows.paragraph(SEPARATOR.join(plan_facts(plan))),
        *rows.paragraph(cost_text(day)),
        *rows.paragraph(gain_text(day)),
        rows.space(7),
    ]
    left_out = [
        [rows.heading(left.parcel, label), *rows.paragraph(left.message)]
        for left, label in left_out_by_priority(day)
    ]
    meetings = [[rows.heading(point.name, SEPARATOR.join(point.facts))] for point in points]
    lists = [
        *_section("Left out", left_out),
        *_section("Warnings", [rows.paragraph(warning) for warning in day.warnings]),
        *_section("Trucks", [[_truck(truck)] for truck in trucks]),
        *_section("Hand-over points", meetings),
    ]
    if trucks:
        spare = HEIGHT - height([*top, *rows_of(lists)]) - 1
        room = min(spare, _TALLEST_MAP) if spare >= _SHORTEST_MAP else _TALLEST_MAP
        top.append(fleet_map(trucks, backdrop, room, miles=miles))
    return pdf_bytes(_TITLE, fill_pages([Block(top), *lists]), monitor)


def _section(title: str, entries: list[list[PageRow]]) -> list[Block]:
    """Nothing for no entries. The title stays on the page of the first."""
    return [
        Block([*(() if number else rows.section(title)), *rows.padded(entry)])
        for number, entry in enumerate(entries)
    ]


def _truck(truck: TruckDay) -> PageRow:
    ends = dict.fromkeys([truck.visits[0].name, truck.visits[-1].name])
    aside = SEPARATOR.join([truck.hours, *truck.facts[:3]])
    row = rows.heading(truck.title, aside, after=" to ".join(ends), left=_INDENT)

    def paint(canvas: Canvas, top: float) -> None:
        row.paint(canvas, top)
        set_fill(canvas, truck.colour)
        canvas.roundRect(LEFT, top - 13.5, 19, 5, 2.5, stroke=False, fill=True)

    return row._replace(paint=paint)
