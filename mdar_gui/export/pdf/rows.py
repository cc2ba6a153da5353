"""The kinds of row that the sheets are made of."""

from collections.abc import Sequence
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.checklist import Item, Task
from mdar_gui.export.pdf import text
from mdar_gui.export.pdf.pages import LEFT, RIGHT, WIDTH, PageRow
from mdar_gui.export.pdf.pen import GREY, INK, set_fill, set_stroke
from mdar_gui.export.pdf.text import Style
from mdar_gui.presentation.wording import SEPARATOR

BODY = Style(9)
STRONG = Style(9, bold=True)
QUIET = Style(8.5, colour=GREY)
HEADING = Style(10.5, bold=True)

_SECTION = Style(12.5, bold=True)
_TITLE = Style(20, bold=True)
_ASIDE_WIDTH = WIDTH * 0.45
_VERB_WIDTH = 38.0
_BOX = 7.5
_AFTER_BOX = 12.0
_GAP = 5.0
_GUTTER = 12.0
_MOST_COLUMNS = 5
_MOST_HEADING_LINES = 6


class _Line(NamedTuple):
    """One line of a parcel's cell: the id or a part of it, then notes."""

    parcel: str
    notes: str
    has_box: bool


def space(height: float) -> PageRow:
    return PageRow(height, lambda canvas, top: None)


def padded(rows: list[PageRow]) -> list[PageRow]:
    """The rows with a little room after the last, which a page break cannot part from it."""
    return [*rows[:-1], *(last._replace(height=last.height + 4) for last in rows[-1:])]


def paragraph(words: str, style: Style = BODY, *, left: float = LEFT) -> list[PageRow]:
    """A row per line; none for no words."""

    def row(line: str) -> PageRow:
        def paint(canvas: Canvas, top: float) -> None:
            text.draw(canvas, left, top - style.size, line, style)

        return PageRow(style.leading, paint, line)

    return [row(line) for line in text.wrap(words, style, RIGHT - left) if line]


def notice(words: str, *, left: float) -> list[PageRow]:
    """Bold words in a frame, for what must not be overlooked; none for no words."""
    lines = [line for line in text.wrap(words, STRONG, RIGHT - left - 2 * _GAP) if line]
    inner = len(lines) * STRONG.leading + 4

    def paint(canvas: Canvas, top: float) -> None:
        set_stroke(canvas, INK, 0.8)
        width = max(text.width(line, STRONG) for line in lines) + 2 * _GAP
        canvas.roundRect(left, top - 1 - inner, width, inner, 3)
        for number, line in enumerate(lines):
            text.draw(canvas, left + _GAP, top - 12 - number * STRONG.leading, line, STRONG)

    return [PageRow(inner + 5, paint, words)] if lines else []


def title(words: str, aside: str, colour: str = INK) -> PageRow:
    """The top of a first page, over a bar of colour."""
    aside_style = Style(13, bold=True)
    name = text.shorten(words, _TITLE, WIDTH - text.width(aside, aside_style) - 20)

    def paint(canvas: Canvas, top: float) -> None:
        text.draw(canvas, LEFT, top - 17, name, _TITLE)
        text.draw(canvas, RIGHT, top - 17, aside, aside_style, align=1)
        set_fill(canvas, colour)
        canvas.rect(LEFT, top - 28, WIDTH, 3, stroke=False, fill=True)

    return PageRow(33, paint, words)


def heading(
    words: str, aside: str, *, after: str = "", left: float = LEFT, shaded: bool = False
) -> PageRow:
    """Bold words under a rule, with quiet remarks `after` them and `aside` at the right."""
    asides = _at_most(_aside_lines(aside), QUIET, _ASIDE_WIDTH)
    room = RIGHT - left - max(text.width(line, QUIET) for line in asides) - 14
    lines = _at_most(text.wrap(words, HEADING, room), HEADING, room)
    after = text.shorten(after, QUIET, room)
    indent = text.width(lines[-1], HEADING) + 8
    if after and indent + text.width(after, QUIET) > room:
        lines, indent = [*lines, ""], 0
    height = max(len(lines), len(asides)) * HEADING.leading + (8 if shaded else 5)

    def paint(canvas: Canvas, top: float) -> None:
        def baseline(line: int) -> float:
            return top - 14.5 - line * HEADING.leading

        if shaded:
            set_fill(canvas, "#E6E6E6")
            canvas.rect(LEFT, top - height + 1, WIDTH, height - 1, stroke=False, fill=True)
        set_stroke(canvas, *((INK, 0.8) if shaded else ("#BBBBBB", 0.4)))
        canvas.line(LEFT, top, RIGHT, top)
        for number, line in enumerate(lines):
            text.draw(canvas, left, baseline(number), line, HEADING)
        text.draw(canvas, left + indent, baseline(len(lines) - 1), after, QUIET)
        for number, line in enumerate(asides):
            text.draw(canvas, RIGHT - 3, baseline(number), line, QUIET, align=1)

    return PageRow(height, paint, f"{words} {after} {aside}")


def section(words: str) -> list[PageRow]:
    return [space(12), *paragraph(words, _SECTION), space(3)]


def checklist(task: Task, *, left: float) -> list[PageRow]:
    """The verb, then a box to tick for each parcel, in as many columns as fit."""
    start = left + _VERB_WIDTH if task.verb else left
    widest = max(_natural_width(item) for item in task.items) + _GUTTER
    columns = min(max(int((RIGHT + _GUTTER - start) / widest), 1), _MOST_COLUMNS)
    step = (RIGHT + _GUTTER - start) / columns
    cells = [_cell(item, step - _GUTTER - _AFTER_BOX) for item in task.items]
    if columns == 1:
        strips = [[line] for cell in cells for line in cell]
    else:
        firsts = [cell[0] for cell in cells]
        strips = [firsts[at : at + columns] for at in range(0, len(firsts), columns)]
    verbs = [task.verb, *[""] * (len(strips) - 1)]
    pairs = zip(verbs, strips, strict=True)
    return padded([_checklist_row(verb, strip, left, start, step) for verb, strip in pairs])


def _aside_lines(aside: str) -> list[str]:
    """One line, or else the first phrase above the others."""
    if text.width(aside, QUIET) <= _ASIDE_WIDTH:
        return [aside]
    parts = aside.split(SEPARATOR, 1)
    return [line for part in parts for line in text.wrap(part, QUIET, _ASIDE_WIDTH)]


def _at_most(lines: list[str], style: Style, room: float) -> list[str]:
    """A heading is never split between pages, so it must stay short."""
    last = _MOST_HEADING_LINES - 1
    if len(lines) <= _MOST_HEADING_LINES:
        return lines
    return [*lines[:last], text.shorten(" ".join(lines[last:]), style, room)]


def _natural_width(item: Item) -> float:
    # The spare point keeps rounding from wrapping a cell that was measured to fit.
    return _AFTER_BOX + text.width(item.parcel, STRONG) + _GAP + text.width(item.notes, BODY) + 1


def _cell(item: Item, room: float) -> list[_Line]:
    *above, last = text.wrap(item.parcel, STRONG, room)
    first, *below = text.wrap(item.notes, BODY, room, indent=text.width(last, STRONG) + _GAP)
    pairs = [*((line, "") for line in above), (last, first), *(("", line) for line in below)]
    return [_Line(parcel, notes, number == 0) for number, (parcel, notes) in enumerate(pairs)]


def _checklist_row(
    verb: str, lines: Sequence[_Line], left: float, start: float, step: float
) -> PageRow:
    def paint(canvas: Canvas, top: float) -> None:
        baseline = top - 9.5
        text.draw(canvas, left, baseline, verb, BODY)
        set_stroke(canvas, INK, 0.5)
        for column, line in enumerate(lines):
            x = start + column * step
            if line.has_box:
                canvas.rect(x, baseline - 0.5, _BOX, _BOX)
            text.draw(canvas, x + _AFTER_BOX, baseline, line.parcel, STRONG)
            indent = text.width(line.parcel, STRONG) + _GAP if line.parcel else 0
            text.draw(canvas, x + _AFTER_BOX + indent, baseline, line.notes, BODY)

    return PageRow(12.5, paint, "".join(line.parcel + line.notes for line in lines))
