"""The kinds of file that an export can hold."""

from collections.abc import Iterable
from enum import StrEnum

from mdar_gui.model.errors import InputError


class Format(StrEnum):
    """One kind of exported file."""

    CSV = "csv"
    HTML = "html"
    PDF = "pdf"
    GPX = "gpx"
    EXCEL = "xlsx"
    GEOJSON = "geojson"
    GEOPACKAGE = "gpkg"

    @property
    def label(self) -> str:
        """What the files are, in a planner's words."""
        return _LABELS[self]


ALL = tuple(Format)

_LABELS = {
    Format.CSV: "Stop lists (CSV)",
    Format.HTML: "Maps for phones and browsers (HTML)",
    Format.PDF: "Drivers' sheets and sorting lists (PDF)",
    Format.GPX: "Tracks for navigation devices (GPX)",
    Format.EXCEL: "Workbook (Excel)",
    Format.GEOJSON: "Stops and routes for GIS (GeoJSON)",
    Format.GEOPACKAGE: "Stops and routes for GIS (GeoPackage)",
}


def named_formats(names: Iterable[str] | None) -> tuple[Format, ...]:
    """The formats with these names; None means all."""
    if names is None:
        return ALL
    chosen = [name.strip().lower() for name in names if name.strip()]
    for name in chosen:
        if name not in ALL:
            raise InputError(f'There is no format "{name}"; choose from {", ".join(ALL)}.')
    return tuple(map(Format, chosen))
