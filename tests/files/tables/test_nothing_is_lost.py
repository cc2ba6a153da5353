"""Whatever the headings, every column is accounted for and no window is wider than its cells."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from mdar_gui.files.tables.columns.header import find_table
from mdar_gui.files.tables.columns.layout import guess_layout
from mdar_gui.files.tables.columns.roles import SPARE_FIELDS, Field, Kind
from mdar_gui.files.tables.rows.merging import import_table
from mdar_gui.files.tables.sources.opening import sheets_of_text
from mdar_gui.model.clock import FOREVER
from mdar_gui.model.errors import InputError
from tests.files.tables.reading import DAY

OWNERS = [
    "",
    "",
    "Pickup",
    "Delivery",
    "Customer",
    "Store",
    "Billing",
    "Requested",
    "Zorp",
    "Order",
]
# For each kind of column: its headings, and two cells that mean something different.
KINDS = {
    "place": (["address", "street", "location", "Anschrift"], "Weg {}", "Pfad {}"),
    "window": (["window", "slot", "hours", "Zeitfenster", "blah"], "8:0{}-17:00", "9:0{}-16:00"),
    "opens": (["from", "ready at", "earliest", "window start", "opens"], "8:1{}", "9:1{}"),
    "closes": (["by", "until", "latest", "deadline", "window end"], "17:1{}", "16:1{}"),
    "load": (["weight", "kg", "qty", "boxes", "volume", "size", "amount"], "1{}", "2{}"),
    "stay": (["duration", "service (min)"], "1{}", "2{}"),
}


@st.composite
def columns(draw, kinds=tuple(KINDS)):
    """Headings with their kind, a cell, and another that could stand in its place."""
    found = {}
    for at, kind in enumerate(draw(st.lists(st.sampled_from(kinds), min_size=1, max_size=6))):
        words, cell, other = KINDS[kind]
        heading = f"{draw(st.sampled_from(OWNERS))} {draw(st.sampled_from(words))}".strip()
        found[heading] = kind, cell.format(at), other.format(at)
    if draw(st.booleans()):
        found = {"Collect at": ("place", "Hof 1", "Hof 2"), **found}
    return found | {"Deliver to": ("place", "Gasse 1", "Gasse 2")}


def read(cells):
    """The one row's layout and import, or None if it is refused."""
    table = find_table(sheets_of_text(f"id;{';'.join(cells)}\na;{';'.join(cells.values())}")[0])
    layout = guess_layout(table, Kind.PARCELS)
    try:
        return layout, import_table(DAY, table, layout)
    except InputError:
        return None


def told(imported):
    return " ".join([*imported.warnings, *(question.text for question in imported.questions)])


@settings(max_examples=300)
@given(columns())
def test_every_column_changes_the_parcel_or_is_named_to_the_planner(drawn):
    cells = {heading: cell for heading, (_, cell, _) in drawn.items()}
    if not (before := read(cells)):
        return
    layout, imported = before
    (parcel,) = imported.scenario.orders
    for (heading, (_, cell, other)), role in zip(drawn.items(), layout.roles[1:], strict=True):
        is_named = f'"{heading}"' in told(imported)
        if role.field in SPARE_FIELDS:
            assert is_named and (heading, cell) in parcel.details
        elif not is_named:
            after = read(cells | {heading: other})
            assert after is None or after[1].scenario.orders != (parcel,), heading


@settings(max_examples=300)
@given(columns(("window", "opens", "closes")))
def test_a_window_is_never_wider_than_any_of_its_cells(drawn):
    if not (result := read({heading: cell for heading, (_, cell, _) in drawn.items()})):
        return
    layout, imported = result
    (parcel,) = imported.scenario.orders
    for (heading, (kind, cell, _)), role in zip(drawn.items(), layout.roles[1:], strict=True):
        if kind == "place":
            continue
        if role.field in SPARE_FIELDS:
            assert f'"{heading}"' in told(imported)
            continue
        times = [
            int(hour) * 3600 + int(minute) * 60 for hour, minute in re.findall(r"(\d+):(\d+)", cell)
        ]
        limits = {"window": times, "opens": [*times, FOREVER], "closes": [0, *times]}[kind]
        windows = (parcel.pickup if role.end == "pickup" else parcel.delivery).windows
        assert role.field in (Field.WINDOW, Field.OPENS, Field.CLOSES) and windows, heading
        assert all(limits[0] <= opens and closes <= limits[1] for opens, closes in windows), heading


@given(
    st.lists(
        st.tuples(st.integers(-1, 1), st.integers(6, 18), st.integers(0, 40)),
        min_size=1,
        max_size=5,
    )
)
def test_a_dated_row_is_planned_within_its_times_or_reported(spans):
    def stamp(hour):
        return f"2026-03-{10 + hour // 24:02} {hour % 24}:30"

    hours = [(day * 24 + start, day * 24 + start + length) for day, start, length in spans]
    rows = "\n".join(f"{at},Weg 1,{stamp(a)},{stamp(b)}" for at, (a, b) in enumerate(hours))
    table = find_table(sheets_of_text(f"id,address,earliest,latest\n{rows}")[0])
    imported = import_table(DAY, table, guess_layout(table, Kind.PARCELS))
    planned = {int(parcel.id): parcel for parcel in imported.scenario.orders}
    midnight = (imported.scenario.settings.date.day - 10) * 24
    for at, (first, last) in enumerate(hours):
        if at not in planned:
            assert (
                "and so not planned" in told(imported)
                and not first < midnight + 24 > last >= midnight
            )
            continue
        ((opens, closes),) = planned[at].delivery.windows or [(0, FOREVER)]
        assert opens >= (first - midnight) * 3600 + 1800
        assert min(closes, 48 * 3600) <= (last - midnight) * 3600 + 1800
