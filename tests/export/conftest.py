import pytest

from mdar_gui.export.contents import export_day
from mdar_gui.export.formats import ALL
from mdar_gui.roads.reading.sources import open_roads
from tests.export.days import HOSTILE, HOUR, named_day, relay_day, town_xml, working_day


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """Its southern streets have names that would break a careless template."""
    path = tmp_path_factory.mktemp("roads") / "town.osm"
    path.write_text(town_xml(["{{7*7}} Way", "</script> Way", "Unit {#4} Way"]), encoding="utf-8")
    return open_roads(path)


@pytest.fixture(scope="session")
def export(town, tmp_path_factory):
    """Exports a day into a new folder, in the formats named or else in all."""

    def run(day, *formats, **options):
        folder = tmp_path_factory.mktemp("export")
        export_day(day, town, folder, formats=formats or ALL, **options)
        return folder

    return run


@pytest.fixture(scope="session")
def relay(export):
    return export(relay_day())


@pytest.fixture(scope="session")
def night(export):
    return export(relay_day(23 * HOUR))


@pytest.fixture(scope="session")
def hostile(export):
    return export(named_day(HOSTILE))


@pytest.fixture(scope="session")
def working(export):
    return export(working_day())
