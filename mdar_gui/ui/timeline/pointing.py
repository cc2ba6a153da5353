"""What lies under the pointer on the timeline, and the words for it."""

from PySide6.QtCore import QPointF

from mdar_gui.model.clock import FOREVER, clock_text, duration_text
from mdar_gui.model.plan import Action, Stop
from mdar_gui.presentation.priorities import urgent_among
from mdar_gui.presentation.shifts import time_facts, truck_and_driver
from mdar_gui.presentation.visits import stop_count
from mdar_gui.presentation.wording import amount_text, count_text
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.map.drawing.day_shapes import Service
from mdar_gui.ui.timeline.grid import TimelineGrid
from mdar_gui.ui.timeline.rows import TimelineRows

_REACH = 3  # Pixels.
_DOINGS = {
    Action.PICKUP: "Pick up {parcel}",
    Action.DELIVERY: "Deliver {parcel}",
    Action.UNLOAD: "Leave {parcel} for {partner}",
    Action.LOAD: "Take {parcel} from {partner}",
}


def service_at(
    rows: TimelineRows, grid: TimelineGrid, point: QPointF, selection: Selection
) -> Service | None:
    """The stop under `point`. Where several are within reach, a selected parcel's comes first."""
    row = grid.row_at(point.y())
    if row is None or point.x() < grid.left:
        return None
    time = grid.time(point.x())

    def gap(service: Service) -> float:
        return max(service.stop.start - time, time - service.stop.depart, 0)

    near = [s for s in rows.services(row) if gap(s) * grid.pixels_per_second <= _REACH]
    return min(near, key=lambda s: (s.stop.parcel not in selection.parcels, gap(s)), default=None)


def describe(rows: TimelineRows, grid: TimelineGrid, point: QPointF, selection: Selection) -> str:
    """Plain text, a fact a line."""
    if service := service_at(rows, grid, point, selection):
        return describe_service(rows, service)
    if rows.bound is not None and abs(grid.x(rows.bound) - point.x()) <= _REACH:
        return f"No plan can finish before {clock_text(rows.bound)}."
    row = grid.row_at(point.y())
    if row is None:
        return ""
    time, visits = grid.time(point.x()), rows.visits(row)
    if point.x() < grid.left or not visits or not visits[0].arrive <= time < visits[-1].depart:
        return describe_truck(rows, row)
    for rest in rows.breaks(row):
        if rest.stop.start <= time < rest.stop.depart:
            where = next(visit for visit in reversed(visits) if visit.arrive <= time)
            return f"{where.truck}, stop {where.label}: {where.name}\n{rest.sentence}"
    visit = next(visit for visit in visits if time < visit.depart)
    if time >= visit.arrive:
        return f"{visit.truck} waits {duration_text(visit.waiting)}\n{visit.sentence}"
    load = _load(rows, visits[visit.number - 1].stops[-1])
    return f"{visit.truck} drives {duration_text(visit.driving)} to {visit.name}\n{load}"


def describe_service(rows: TimelineRows, service: Service) -> str:
    stop, visit = service
    doing = _DOINGS[stop.action].format(parcel=stop.parcel, partner=stop.partner)
    doing += " (urgent)" * len(urgent_among(rows.shapes.day, [stop.parcel]))
    there = visit.sentence if len(visit.parcels) > 1 else visit.name
    where = f"{visit.truck}, stop {visit.label}\n{there}"
    return f"{clock_text(stop.start)} {doing}\n{where}\nThen {_load(rows, stop)}"


def describe_truck(rows: TimelineRows, row: int) -> str:
    name, visits = truck_and_driver(rows.trucks[row]), rows.visits(row)
    if not visits:
        return f"{name} {rows.idle_text(row)}."
    lines = [
        f"{name}, {'done' if visits[-1].is_open else 'back'} at {clock_text(visits[-1].depart)}",
        ", ".join([count_text(stop_count(visits), "stop"), *time_facts(visits)]),
    ]
    shift, late = rows.shift(row), rows.late_start(row)
    if late is not None or shift.opens > rows.span[0] or shift.closes < FOREVER:
        until = f" to {clock_text(shift.closes)}" if shift.closes < FOREVER else ""
        lines.append(f"Shift from {clock_text(shift.opens)}{until}")
    if late is not None:
        lines.append(f"Starts at {clock_text(late)}: any earlier would only mean waiting")
    return "\n".join(lines)


def _load(rows: TimelineRows, stop: Stop) -> str:
    amount = amount_text(stop.load, rows.shapes.day.scenario.settings.units)
    return f"{count_text(stop.aboard, 'parcel')} aboard" + (f" ({amount})" if amount else "")
