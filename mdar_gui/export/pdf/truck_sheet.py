"""A driver's sheet. A long route gets a cover, and on every page a map of that page's stops."""

from collections import deque
from collections.abc import Sequence

import numpy as np
from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.backdrop import Backdrop, project
from mdar_gui.export.common.checklist import ChecklistEntry, TruckDay
from mdar_gui.export.pdf import rows
from mdar_gui.export.pdf.pages import (
    HEIGHT,
    LEFT,
    RIGHT,
    Block,
    PageRow,
    fill_pages,
    height,
    pdf_bytes,
    rows_of,
    take_page,
)
from mdar_gui.export.pdf.route_map import draw_badge, route_map
from mdar_gui.model.clock import clock_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.presentation.visits import Visit, stop_count
from mdar_gui.presentation.wording import SEPARATOR, navigation_link

_MOST_STOPS_FOR_ONE_MAP = 16
_MOST_HANDOVERS_ON_COVER = 8
_ONLY_MAP_HEIGHT = 330.0
_PAGE_MAP_HEIGHT = 275.0
_INDENT = LEFT + 26

_WORTH_A_CLOSER_MAP = 1.5
_WORTH_A_NEW_PAGE = 3.0
_FEWEST_ON_A_PAGE = 4


def truck_sheet(truck: TruckDay, backdrop: Backdrop, monitor: Monitor, *, miles: bool) -> bytes:
    """The PDF with the truck's map and what to do at each stop."""

    def whole_map(room: float) -> PageRow:
        return route_map(truck.visits, truck.colour, backdrop, room, miles=miles)

    def page_map(first: int, last: int, room: float) -> PageRow:
        # From the stop before, to show the drive to the page's first.
        visits = truck.visits[max(first - 1, 0) : last + 1]
        focus = close_up(visits, truck.visits[first : last + 1])
        return route_map(visits, truck.colour, backdrop, room, miles=miles, focus=focus)

    top = [
        rows.title(truck.title, truck.hours, truck.colour),
        *rows.paragraph(SEPARATOR.join(truck.facts + truck.limits)),
        rows.space(7),
    ]
    blocks = deque(_block(entry, truck) for entry in truck.entries)
    if stop_count(truck.visits) <= _MOST_STOPS_FOR_ONE_MAP:
        whole = whole_map(_ONLY_MAP_HEIGHT)
        return pdf_bytes(truck.name, fill_pages([Block([*top, whole]), *blocks]), monitor)

    notice = [*_handovers_at_a_glance(truck), *_breaks_at_a_glance(truck)]
    room = max(HEIGHT - height(top) - height(notice) - 1, _ONLY_MAP_HEIGHT)
    pages = fill_pages([Block([*top, whole_map(room)]), Block(notice)])
    while blocks:
        if height(blocks[0].rows) > HEIGHT:  # A long loading list needs no map.
            pages.append(rows_of(take_page(blocks, HEIGHT)))
            continue
        page = _take_stops(blocks, truck)
        room = min(HEIGHT - height(rows_of(page)), _ONLY_MAP_HEIGHT)
        pages.append([page_map(page[0].key, page[-1].key, room), *rows_of(page)])
    return pdf_bytes(truck.name, pages, monitor)


def _take_stops(blocks: deque[Block], truck: TruckDay) -> list[Block]:
    """Remove from `blocks` what goes under one map."""
    room = HEIGHT - _PAGE_MAP_HEIGHT
    fitting = take_page(blocks.copy(), room)
    count = page_length([truck.visits[block.key] for block in fitting])
    if count < len(fitting):
        return [blocks.popleft() for _ in range(count)]
    return take_page(blocks, room)


def _handovers_at_a_glance(truck: TruckDay) -> list[PageRow]:
    found = [entry for entry in truck.entries if entry.visit.is_handover]
    shown = [
        _heading(entry.visit, entry.heading, f"until {clock_text(entry.visit.depart)}", truck)
        for entry in found[:_MOST_HANDOVERS_ON_COVER]
    ]
    more = len(found) - len(shown)
    return [*shown, *rows.paragraph(f"And {more} more in the list." if more else "", left=_INDENT)]


def _breaks_at_a_glance(truck: TruckDay) -> list[PageRow]:
    return [
        row
        for entry in truck.entries
        for sentence in (*entry.breaks_first, *entry.breaks_after)
        for row in rows.notice(f"Stop {entry.visit.label}: {sentence}", left=_INDENT)
    ]


def _block(entry: ChecklistEntry, truck: TruckDay) -> Block:
    visit = entry.visit
    aside = SEPARATOR.join(filter(None, [entry.drive, entry.load]))
    lines = [_heading(visit, entry.heading, aside, truck, entry.position)]
    if not entry.tasks:
        lines = rows.padded(lines)
    for sentence in entry.breaks_first:
        lines += rows.notice(sentence, left=_INDENT)
    for task in entry.tasks:
        lines += rows.checklist(task, left=_INDENT)
    lines += rows.padded(rows.paragraph(entry.timing, rows.STRONG, left=_INDENT))
    for sentence in entry.breaks_after:
        lines += rows.notice(sentence, left=_INDENT)
    continued = _heading(visit, f"{visit.name}, continued", "", truck)
    return Block(lines, [continued], visit.number)


def _heading(visit: Visit, words: str, aside: str, truck: TruckDay, after: str = "") -> PageRow:
    row = rows.heading(words, aside, after=after, left=_INDENT, shaded=visit.is_handover)

    def paint(canvas: Canvas, top: float) -> None:
        row.paint(canvas, top)
        draw_badge(canvas, LEFT + 11, top - 11, 8, visit, truck.colour)
        link = navigation_link(visit.position, cycles=truck.cycles)
        canvas.linkURL(link, (LEFT, top - row.height, RIGHT, top))

    return row._replace(paint=paint)


def close_up(shown: Sequence[Visit], listed: Sequence[Visit]) -> Sequence[Visit]:
    """Leaves out long drives at either end, which the cover shows, if they crowd the stops."""
    doors = _between_doors(listed)
    return doors if len(doors) > 1 and _span(shown) > _WORTH_A_CLOSER_MAP * _span(doors) else shown


def page_length(fitting: Sequence[Visit]) -> int:
    """How many of the visits that would fit to list: fewer if the rest lie in another district."""

    def wider_part(count: int) -> float:
        return max(_span(_between_doors(part)) for part in (fitting[:count], fitting[count:]))

    counts = range(len(fitting) - 1, _FEWEST_ON_A_PAGE - 1, -1)
    best = min(counts, key=wider_part, default=None)
    if best and _span(_between_doors(fitting)) > _WORTH_A_NEW_PAGE * wider_part(best):
        return best
    return len(fitting)


def _between_doors(visits: Sequence[Visit]) -> Sequence[Visit]:
    """From the first to the last visit that is neither at home nor a hand-over."""
    doors = [at for at, visit in enumerate(visits) if not (visit.is_base or visit.is_handover)]
    return visits[doors[0] : doors[-1] + 1] if doors else ()


def _span(visits: Sequence[Visit]) -> float:
    positions = [visit.position for visit in visits]
    return float(np.ptp(project(positions), axis=0).max()) if positions else 0.0
