from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.export.pdf.pages import HEIGHT, Block, PageRow, fill_pages, height

CONTINUED = PageRow(20, print, "continued")


@given(st.lists(st.lists(st.floats(5, 95), min_size=1, max_size=40), max_size=12))
def test_every_row_is_printed_once_in_order_on_a_page_with_room_for_it(heights):
    blocks = [
        Block(
            [PageRow(tall, print, f"{block} {row}") for row, tall in enumerate(rows)], [CONTINUED]
        )
        for block, rows in enumerate(heights)
    ]
    pages = fill_pages(blocks)
    printed = [row for page in pages for row in page if row != CONTINUED]
    assert printed == [row for block in blocks for row in block.rows]
    assert all(0 < height(page) < HEIGHT + 1e-6 for page in pages)
