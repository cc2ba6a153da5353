"""The built-in city with its two made-up days."""

from dataclasses import replace
from functools import cache

from mdar_gui.files.scenario_file import Document
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.files.tables.values import parse_breaks, parse_clock
from mdar_gui.files.zones import read_zones
from mdar_gui.folders import resource
from mdar_gui.model.scenario import NEW_DAY_IN_WINDOW, Rates, Scenario
from mdar_gui.roads.reading.sources import sample_roads


@cache
def sample_document() -> Document:
    """La Serena and Coquimbo, Chile, with 120 parcels for 8 trucks at 4 depots."""
    tables = resource("sample")
    day, *_ = read_tables(Scenario(), depots=tables / "depots.csv", parcels=tables / "parcels.csv")
    return _on_sample_roads(day)


@cache
def working_day_document() -> Document:
    """The same city with 180 parcels for vans and bikes that have shifts, lunch and a zone."""
    folder = resource("sample", "working-day")
    settings = replace(
        NEW_DAY_IN_WINDOW,
        setup=300,
        service=60,
        breaks=parse_breaks("30 min 11:30-12:30"),
        urgent_by=parse_clock("10:00"),
        rates=Rates(per_day=35, per_km=0.25, per_duty_hour=9),
        currency="US$",
    )
    day, *_ = read_tables(
        Scenario(settings=settings, zones=read_zones(folder / "zones.geojson")),
        depots=folder / "depots.csv",
        trucks=folder / "trucks.csv",
        parcels=folder / "parcels.csv",
    )
    return _on_sample_roads(day)


def _on_sample_roads(day: Scenario) -> Document:
    # Row numbers would point to a table that the planner has never seen.
    parcels = tuple(replace(parcel, row=None) for parcel in day.orders)
    return Document(sample_roads(), replace(day, orders=parcels))
