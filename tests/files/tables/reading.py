"""Reads text as the import dialog does before any correction, into a day with two depots."""

from pathlib import Path

import pytest

from mdar_gui.files.tables.columns.kinds import best_table, guess_kind
from mdar_gui.files.tables.columns.layout import guess_layout
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.rows.merging import import_table
from mdar_gui.files.tables.sources.opening import sheets_of_bytes, sheets_of_text
from mdar_gui.model.clock import FOREVER, Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Depot, Scenario, Site, TruckEntry
from mdar_gui.presentation.parcel_sentences import parcel_sentence

TABLES = Path(__file__).parents[2] / "data" / "tables"
VADUZ, SCHAAN = Position(47.14, 9.52), Position(47.165, 9.51)
DAY = Scenario(
    (Depot("North", Site(SCHAAN, "Bahnweg 2")), Depot("South", Site(VADUZ))),
    (TruckEntry("Van 1", "North"),),
)


def read(content, kind=None, *, day=DAY, add=False, date=None):
    opener = sheets_of_bytes if isinstance(content, bytes) else sheets_of_text
    table = best_table(opener(content, "day.csv"), kind and Kind(kind))
    depots = [depot.name for depot in day.depots]
    layout = guess_layout(table, Kind(kind) if kind else guess_kind(table), depots=depots)
    return import_table(day, table, layout, add=add, date=date)


def orders(content):
    return read(content, "parcels").scenario.orders


def order(content):
    (only,) = orders(content)
    return only


def warnings(content, kind="parcels"):
    return " ".join(read(content, kind).warnings)


def questions(content):
    return [question.text for question in read(content, "parcels").questions]


def sentences(content, **options):
    """Each parcel in words, without the pickup if that is at a depot."""
    day = read(content, "parcels", **options).scenario
    texts = (parcel_sentence(parcel, day.settings.units) for parcel in day.orders)
    return [text.removeprefix("Collect at the nearest depot, ") for text in texts]


def refusal(content, kind="parcels", **options):
    with pytest.raises(InputError) as caught:
        read(content, kind, **options)
    return str(caught.value)


def hours(opens, closes=None):
    return Window(round(opens * 3600), FOREVER if closes is None else round(closes * 3600))
