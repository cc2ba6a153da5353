"""The sheet for whoever works at a hand-over point: which piles to make, and who brings what."""

from collections import Counter

from mdar_gui.export.common.checklist import Item, Task, handling_notes
from mdar_gui.export.common.handovers import HandoverPoint
from mdar_gui.export.pdf import rows
from mdar_gui.export.pdf.pages import LEFT, Block, fill_pages, pdf_bytes
from mdar_gui.model.clock import clock_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action, Stop
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import Visit
from mdar_gui.presentation.wording import SEPARATOR, count_text, natural_order, position_text

_INDENT = LEFT + 4
_VERBS = {Action.UNLOAD: "Leaves", Action.LOAD: "Takes"}


def sorting_list(day: PlannedDay, point: HandoverPoint, monitor: Monitor) -> bytes:
    """The PDF: a pile per truck that takes parcels on, then each truck in order of arrival."""
    hours, *counts = point.facts
    about = ["Sorting list", *counts, position_text(point.position)]
    top = [
        rows.title(point.name, hours),
        *rows.paragraph(SEPARATOR.join(about)),
        *rows.section("Piles to make"),
        *rows.checklist(_piles(point), left=_INDENT),
    ]
    first, *later = [_block(day, visit) for visit in point.visits]
    first = first._replace(rows=[*rows.section("Trucks in order of arrival"), *first.rows])
    pages = fill_pages([Block(top), first, *later])
    return pdf_bytes(f"Sorting list: {point.name}", pages, monitor)


def _piles(point: HandoverPoint) -> Task:
    sizes = Counter(handover.taker for handover in point.handovers)
    takers = (visit for visit in point.visits if Action.LOAD in visit.by_action())
    departures: dict[str, list[str]] = {}
    for visit in takers:
        departures.setdefault(visit.truck, []).append(clock_text(visit.depart))
    items = [
        Item(truck, f"{count_text(sizes[truck], 'parcel')}, departs {' and '.join(times)}")
        for truck, times in sorted(departures.items(), key=lambda pair: natural_order(pair[0]))
    ]
    return Task("", items)


def _block(day: PlannedDay, visit: Visit) -> Block:
    groups = {action: stops for action, stops in visit.by_action().items() if action in _VERBS}
    work = ", ".join(f"{_VERBS[action].lower()} {len(stops)}" for action, stops in groups.items())
    words = f"{clock_text(visit.arrive)} {visit.truck}: {work}"
    aside = f"here until {clock_text(visit.depart)}"
    lines = [rows.heading(words, aside, left=_INDENT, shaded=True)]
    for action, stops in groups.items():
        # By id, since that is what a worker reads off the parcel in hand.
        items = [_item(day, s) for s in sorted(stops, key=lambda s: natural_order(str(s.parcel)))]
        lines += rows.checklist(Task(_VERBS[action], items), left=_INDENT)
    return Block(
        lines, [rows.heading(f"{visit.truck}, continued", aside, left=_INDENT, shaded=True)]
    )


def _item(day: PlannedDay, stop: Stop) -> Item:
    parcel = day.parcels[str(stop.parcel)]
    other = f"{'for' if stop.action is Action.UNLOAD else 'from'} {stop.partner}"
    return Item(parcel.id, SEPARATOR.join([other, *handling_notes(day, parcel)]))
