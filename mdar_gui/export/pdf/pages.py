"""A4 pages filled with rows: where they break, and what each page says at its foot."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from io import BytesIO
from itertools import accumulate
from typing import NamedTuple

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.names import writable
from mdar_gui.export.pdf import text
from mdar_gui.export.pdf.pen import GREY
from mdar_gui.export.pdf.runs import MISSING
from mdar_gui.export.pdf.text import Style
from mdar_gui.model.monitor import Monitor

LEFT: float = 38
RIGHT: float = A4[0] - LEFT
TOP: float = A4[1] - 36
BOTTOM: float = 48
WIDTH = RIGHT - LEFT
HEIGHT = TOP - BOTTOM

_KEPT_WHOLE = HEIGHT / 4  # A taller block is split sooner than leave a large gap before it.
_SPLIT_NEEDS = 120.0  # The tallest heading and two lines.
_FOOT = Style(7.5, colour=GREY)
_UNPRINTABLE = f"{MISSING} marks a letter that no installed font has: see the HTML map."

rl_config.useA85 = False  # Makes files a quarter larger, slowly.


class PageRow(NamedTuple):
    """A strip across the page that is never split. `paint` gets the height of its top edge."""

    height: float
    paint: Callable[[Canvas, float], None]
    words: str = ""  # What it prints of the planner's own text.


class Block(NamedTuple):
    """Rows that belong together, under `heading` on each later page that they run onto."""

    rows: list[PageRow]
    heading: Sequence[PageRow] = ()
    key: int = 0  # For the caller, to tell which blocks a page holds.


def height(rows: Iterable[PageRow]) -> float:
    return sum(row.height for row in rows)


def take_page(blocks: deque[Block], room: float) -> list[Block]:
    """Remove from `blocks` what fits in `room`, which may end with a part of a block."""
    page: list[Block] = []
    while blocks and height(blocks[0].rows) <= room:
        page.append(blocks.popleft())
        room -= height(page[-1].rows)
    if blocks and (not page or (height(blocks[0].rows) > _KEPT_WHOLE and room >= _SPLIT_NEEDS)):
        block = blocks.popleft()
        filled = accumulate(row.height for row in block.rows[:-1])
        count = sum(bottom <= room for bottom in filled)
        page.append(block._replace(rows=block.rows[:count]))
        blocks.appendleft(block._replace(rows=[*block.heading, *block.rows[count:]]))
    return page


def rows_of(blocks: Iterable[Block]) -> list[PageRow]:
    return [row for block in blocks for row in block.rows]


def fill_pages(blocks: Iterable[Block]) -> list[list[PageRow]]:
    """As many full pages as the blocks need."""
    rest = deque(blocks)
    pages = []
    while rest:
        pages.append(rows_of(take_page(rest, HEIGHT)))
    return pages


def pdf_bytes(title: str, pages: Sequence[Sequence[PageRow]], monitor: Monitor) -> bytes:
    """The document, with its title and the page number at the foot of every page."""
    content = BytesIO()
    canvas = Canvas(content, pagesize=A4, pageCompression=True, lang="en")
    canvas.setTitle(writable(title))
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("mDaR Planner")
    for number, rows in enumerate(pages, 1):
        monitor.check()
        top = TOP
        for row in rows:
            row.paint(canvas, top)
            top -= row.height
        text.draw(canvas, LEFT, 28, text.shorten(title, _FOOT, WIDTH / 3), _FOOT)
        text.draw(canvas, RIGHT, 28, f"Page {number} of {len(pages)}", _FOOT, align=1)
        if not all(text.can_print(row.words) for row in rows):
            text.draw(canvas, RIGHT - 70, 28, _UNPRINTABLE, _FOOT, align=1)
        canvas.showPage()
    canvas.save()
    return content.getvalue()
