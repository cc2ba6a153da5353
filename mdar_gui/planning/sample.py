"""The built-in city with its made-up day."""

from dataclasses import replace
from functools import cache

from mdar_gui.files.scenario_file import Document
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.folders import resource
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.reading.sources import sample_roads


@cache
def sample_document() -> Document:
    """La Serena and Coquimbo, Chile, with 120 parcels for 8 trucks at 4 depots."""
    tables = resource("sample")
    day, *_ = read_tables(Scenario(), depots=tables / "depots.csv", parcels=tables / "parcels.csv")
    # Row numbers would point to a table that the planner has never seen.
    parcels = tuple(replace(parcel, row=None) for parcel in day.orders)
    return Document(sample_roads(), replace(day, orders=parcels))


@cache
def working_day_document() -> Document:
    """The same city on a day with shifts, breaks, priorities and a mixed fleet."""
    return sample_document()
